<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- 512 hosts in an 8 x 8 x 8 torus, with 40 Gb/s between neighbours.
     All figures are nominal: bandwidths are line rates, the rest are round numbers. None is measured. -->
<platform version="4.1">
  <cluster id="torus" prefix="node-" radical="0-511" suffix="" speed="2Gf"
           bw="40Gbps" lat="300ns" loopback_bw="10GBps" loopback_lat="200ns"
           topology="TORUS" topo_parameters="8,8,8"/>
</platform>
