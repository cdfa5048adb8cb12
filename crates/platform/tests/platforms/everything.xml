<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <config>
    <prop id="network/TCP-gamma" value="0"/>
    <prop id="network/TCP-gamma" value="1"/>
  </config>
  <zone id="world" routing="Floyd">
    <zone id="lab" routing="Dijkstra">
      <host id="zoé" speed="2Gf, 1Gf" core="4"pstate="1.0">
        <prop id="owner" value="R&amp;D"/>
        <prop id="remote_disk" value="/shared:big:file server"/>
      </host>
      <host id="file server" speed="1Gf">
        <disk id="big" read_bw="200MBps" write_bw="80MBps">
          <prop id="size" value="2TB"/>
          <prop id="mount" value="/data"/>
        </disk>
      </host>
      <router id="door"/>
      <link id="desk" bandwidth="1Gbps" latency="10us" sharing_policy="SPLITDUPLEX"/>
      <link id="rack" bandwidth="10Gbps" latency="5us" sharing_policy="FATPIPE"/>
      <route src="zoé" dst="door"><link_ctn id="desk" direction="UP"/></route>
      <route src="file server" dst="door"><link_ctn id="rack"/></route>
      <bypassRoute src="zoé" dst="file server"><link_ctn id="rack"/></bypassRoute>
      <trace id="load" periodicity="10">
        0 1
        5 0.5
      </trace>
      <trace_connect trace="load" element="zoé" kind="SPEED"/>
    </zone>
    <zone id="room" routing="Cluster">
      <cabinet id="left" prefix="l" suffix="" radical="1-2" speed="1Gf" bw="1Gbps" lat="1us"/>
      <host id="front" speed="1Gf"/>
      <link id="patch" bandwidth="1Gbps"/>
      <host_link id="front" up="patch" down="patch"/>
      <router id="hatch"/>
      <backbone id="spine" bandwidth="10Gbps" latency="2us"/>
    </zone>
    <zone id="net" routing="Vivaldi">
      <peer id="home" speed="1Gf" bw_in="8Mbps" bw_out="1Mbps" coordinates="0 0 1"/>
      <peer id="away" speed="1Gf" bw_in="8Mbps" bw_out="1Mbps" coordinates="3 4 2"/>
    </zone>
    <zone id="cafe" routing="Wifi">
      <prop id="access_point" value="box"/>
      <host id="laptop" speed="1Gf"/>
      <host id="phone" speed="1Gf"/>
      <router id="box"/>
      <link id="air" bandwidth="54Mbps,36Mbps" sharing_policy="WIFI"/>
    </zone>
    <cluster id="flat" prefix="f" suffix=".org" radical="1-2,9" speed="1Gf" bw="1Gbps" lat="1us"
             bb_bw="2Gbps" limiter_link="1Gbps" loopback_bw="9Gbps"/>
    <cluster id="ring" prefix="r" suffix="" radical="0-5" speed="1Gf" bw="1Gbps" lat="1us"
             topology="TORUS" topo_parameters="3,2"/>
    <cluster id="tree" prefix="t" suffix="" radical="0-3" speed="1Gf" bw="1Gbps" lat="1us"
             topology="FAT_TREE" topo_parameters="2;2,2;1,2;1,2"/>
    <cluster id="fly" prefix="d" suffix="" radical="0-7" speed="1Gf" bw="1Gbps" lat="1us"
             topology="DRAGONFLY" topo_parameters="2,3;2,2;2,1;1"/>
    <link id="wan" bandwidth="100Mbps" latency="5ms"/>
    <zoneRoute src="lab" dst="room" gw_src="door" gw_dst="hatch"><link_ctn id="wan"/></zoneRoute>
    <zoneRoute src="lab" dst="cafe" gw_src="door" gw_dst="box"><link_ctn id="wan"/></zoneRoute>
    <zoneRoute src="room" dst="flat" gw_src="front" gw_dst="fflat_router.org">
      <link_ctn id="wan"/>
    </zoneRoute>
    <bypassZoneRoute src="ring" dst="tree" gw_src="r0" gw_dst="t0">
      <link_ctn id="flat_backbone"/>
    </bypassZoneRoute>
  </zone>
</platform>
