<?xml version="1.0"?>
<!-- Summit's fat tree is non-blocking, so only the nodes' own links limit the traffic. Messages
     up to 64 KiB are eager, and copied at both ends. Larger ones begin with a handshake. -->
<platform version="4.1">
  <config>
    <prop id="network/latency-factor" value="0:1;65552:{{handshake}}"/>
    <prop id="network/bandwidth-factor" value="0:{{small_factor}};4112:{{eager_factor}};65552:1"/>
    <prop id="network/TCP-gamma" value="0"/>
    <prop id="network/crosstraffic" value="no"/>
    <prop id="smpi/async-small-thresh" value="65537"/>
    <prop id="smpi/send-is-detached-thresh" value="65537"/>
    <prop id="smpi/os" value="0:{{overhead}}:{{copy}}"/>
    <prop id="smpi/ois" value="0:{{overhead}}:{{copy}};65536:{{overhead}}:0"/>
    <prop id="smpi/or" value="0:{{overhead}}:{{copy}}"/>
    <prop id="smpi/simulate-computation" value="no"/>
  </config>
  <cluster id="summit" prefix="node" suffix="" radical="0-9215" core="42" speed="1Gf"
           bw="{{bandwidth}}" lat="{{latency}}" loopback_bw="10GBps" loopback_lat="0"/>
</platform>
