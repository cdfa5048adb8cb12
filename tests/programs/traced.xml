<?xml version="1.0"?>
<!-- A thousand bytes take a microsecond, and so do a thousand flops. -->
<platform version="4.1">
  <config>
    <prop id="network/crosstraffic" value="no"/>
    <prop id="smpi/simulate-computation" value="no"/>
  </config>
  <zone id="lab" routing="Full">
    <host id="ant" speed="1Gf,500Mf" core="2"/>
    <host id="bee" speed="1Gf,500Mf"/>
    <link id="wire" bandwidth="1GBps" latency="0" sharing_policy="SPLITDUPLEX"/>
    <route src="ant" dst="bee"><link_ctn id="wire" direction="UP"/></route>
  </zone>
</platform>
