<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <config>
    <prop id="smpi/simulate-computation" value="no"/>
  </config>
  <!-- Four rows of four PCs. Each has a cable to its four neighbours, and the edges wrap round. -->
  <cluster id="torus" prefix="pc" radical="0-15" suffix="" speed="1Gf" bw="1Gbps" lat="5us"
           topology="TORUS" topo_parameters="4,4"/>
</platform>
