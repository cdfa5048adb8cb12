<?xml version="1.0"?>
<!-- The least that a model can have: one latency and one bandwidth. -->
<platform version="4.1">
  <config>
    <prop id="network/latency-factor" value="1"/>
    <prop id="network/bandwidth-factor" value="1"/>
    <prop id="network/TCP-gamma" value="0"/>
    <prop id="network/crosstraffic" value="no"/>
    <prop id="smpi/simulate-computation" value="no"/>
  </config>
  <cluster id="summit" prefix="node" suffix="" radical="0-9215" core="42" speed="1Gf"
           bw="{{bandwidth}}" lat="{{latency}}" loopback_bw="10GBps" loopback_lat="0"/>
</platform>
