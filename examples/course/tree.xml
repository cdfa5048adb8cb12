<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <config>
    <prop id="smpi/simulate-computation" value="no"/>
  </config>
  <!-- Four racks of four PCs. Each rack's switch has one cable to the top switch. -->
  <cluster id="tree" prefix="pc" radical="0-15" suffix="" speed="1Gf" bw="1Gbps" lat="5us"
           topology="FAT_TREE" topo_parameters="2;4,4;1,1;1,1"/>
</platform>
