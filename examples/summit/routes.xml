<?xml version="1.0"?>
<!-- protocols.xml, with two views of the one fat tree. Eager messages keep to fixed routes, which
     can collide: their runs take the hosts of nodes.txt, where a rack has 18 nodes and 18 uplinks.
     Large messages spread over all routes, so only the nodes' own links limit them: their runs have
     no hostfile, and take the hosts of the first cluster. -->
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
  <zone id="summit" routing="Full">
    <cluster id="spread" prefix="adaptive" suffix="" radical="0-511" core="42" speed="1Gf"
             bw="{{bandwidth}}" lat="{{latency}}" loopback_bw="10GBps" loopback_lat="0"/>
    <cluster id="fixed" prefix="node" suffix="" radical="0-9395" core="42" speed="1Gf"
             topology="FAT_TREE" topo_parameters="2;324,29;1,18;1,1"
             bw="{{bandwidth}}" lat="{{latency}}" loopback_bw="10GBps" loopback_lat="0"/>
  </zone>
</platform>
