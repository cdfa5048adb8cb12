<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <config>
    <!-- What a core of the machine that runs the simulation counts for. While it equals the
         hosts' speed, a computation lasts as long in the simulation as it really did. -->
    <prop id="smpi/host-speed" value="{speed}"/>
{options}  </config>
  <zone id="world" routing="Full">
    <!-- prefix, radical  the hosts' names
         speed, core      the operations per second of a core, and the cores of a host
         bw, lat          the bandwidth of a cable, each way, and its latency
         loopback_*       the same between two ranks of one host
         topology         {wiring} -->
    <cluster id="cluster" prefix="host" radical="0-{last}" suffix=""
             speed="{speed}" core="{cores}"
             bw="{bandwidth}" lat="{latency}"
             loopback_bw="20GBps" loopback_lat="200ns"
             {network}/>
  </zone>
</platform>
