<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- 1,024 hosts in a dragonfly of 100 Gb/s links: 8 groups of 4 chassis of 8 routers with 4 hosts each.
     All figures are nominal: bandwidths are line rates, the rest are round numbers. None is measured. -->
<platform version="4.1">
  <cluster id="dragonfly" prefix="node-" radical="0-1023" suffix="" speed="2Gf"
           bw="100Gbps" lat="400ns" loopback_bw="10GBps" loopback_lat="200ns"
           topology="DRAGONFLY" topo_parameters="8,4;4,2;8,1;4"/>
</platform>
