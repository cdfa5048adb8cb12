<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <!-- Eight hosts of four cores. Each has a gigabit link to a switch that carries 10 Gb/s in all. -->
  <cluster id="cluster" prefix="node-" suffix="" radical="0-7" speed="10Gf" core="4"
           bw="1Gbps" lat="25us" bb_bw="10Gbps" bb_lat="5us"
           loopback_bw="10GBps" loopback_lat="0.2us"/>
</platform>
