<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Gigabit Ethernet around a 10 Gb/s backbone. -->
<platform version="4.1">
  <cluster id="ethernet" prefix="node-" suffix="" radical="0-511" speed="10Gf"
           bw="1Gbps" lat="24us" bb_bw="10Gbps" bb_lat="0" loopback_bw="10GBps" loopback_lat="0"/>
</platform>
