<?xml version="1.0"?>
<platform version="4.1">
  <zone id="lab" routing="Full">
    <host id="server" speed="1Gf">
      <disk id="fast" read_bw="200MBps" write_bw="100MBps"/>
      <disk id="slow" read_bw="20MBps" write_bw="10MBps">
        <prop id="mount" value="/simulated-archive"/>
        <prop id="content" value="archive.txt"/>
      </disk>
    </host>
    <host id="client" speed="1Gf">
      <prop id="remote_disk" value="/simulated-archive:slow:server"/>
    </host>
    <link id="cable" bandwidth="50MBps" latency="0s"/>
    <route src="server" dst="client"><link_ctn id="cable"/></route>
  </zone>
</platform>
