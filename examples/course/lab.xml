<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <config>
    <!-- Only smpi_execute_flops takes time to compute, so every run gives the same figures. -->
    <prop id="smpi/simulate-computation" value="no"/>
  </config>
  <!-- Eight PCs, each with its own cable to one switch. -->
  <cluster id="lab" prefix="pc" radical="0-7" suffix="" speed="1Gf" bw="1Gbps" lat="25us"/>
</platform>
