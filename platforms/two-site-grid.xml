<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Two unequal clusters of 64 hosts, joined by a 10 Gb/s wide-area link with 5 ms of latency.
     All figures are nominal: bandwidths are line rates, the rest are round numbers. None is measured. -->
<platform version="4.1">
  <zone id="grid" routing="Full">
    <cluster id="east" prefix="east-" radical="0-63" suffix="" speed="2Gf"
             bw="10Gbps" lat="5us" loopback_bw="10GBps" loopback_lat="200ns" router_id="east-gateway"/>
    <cluster id="west" prefix="west-" radical="0-63" suffix="" speed="1Gf"
             bw="1Gbps" lat="10us" loopback_bw="10GBps" loopback_lat="200ns" router_id="west-gateway"/>

    <link id="wide-area" bandwidth="10Gbps" latency="5ms" sharing_policy="SPLITDUPLEX"/>

    <zoneRoute src="east" dst="west" gw_src="east-gateway" gw_dst="west-gateway">
      <link_ctn id="wide-area" direction="UP"/>
    </zoneRoute>
  </zone>
</platform>
