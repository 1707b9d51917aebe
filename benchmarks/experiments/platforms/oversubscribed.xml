<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Gigabit Ethernet on a switch that carries only 1.5 Gb/s in all, so that messages contend. -->
<platform version="4.1">
  <cluster id="oversubscribed" prefix="node-" suffix="" radical="0-15" speed="10Gf"
           bw="1Gbps" lat="24us" bb_bw="1.5Gbps" bb_lat="0"/>
</platform>
