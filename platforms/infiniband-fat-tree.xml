<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- 1,024 hosts on a non-blocking fat tree of 100 Gb/s InfiniBand: 32 leaf and 16 spine switches of 64 ports.
     All figures are nominal: bandwidths are line rates, the rest are round numbers. None is measured. -->
<platform version="4.1">
  <cluster id="fabric" prefix="node-" radical="0-1023" suffix="" speed="2Gf"
           bw="100Gbps" lat="500ns" loopback_bw="10GBps" loopback_lat="200ns"
           topology="FAT_TREE" topo_parameters="2;32,32;1,16;1,2"/>
</platform>
