<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- The nodes of ethernet.xml on a 100 Gb/s crossbar. -->
<platform version="4.1">
  <cluster id="infiniband" prefix="node-" suffix="" radical="0-511" speed="10Gf"
           bw="100Gbps" lat="0.5us" loopback_bw="10GBps" loopback_lat="0"/>
</platform>
