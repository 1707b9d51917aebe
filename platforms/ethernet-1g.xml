<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- 256 hosts in 4 Gigabit Ethernet cabinets, each with a 10 Gb/s uplink to a core switch.
     All figures are nominal: bandwidths are line rates, the rest are round numbers. None is measured. -->
<platform version="4.1">
  <zone id="room" routing="Floyd">
    <cluster id="cabinet-0" prefix="node-" radical="0-63" suffix="" speed="2Gf"
             bw="1Gbps" lat="10us" bb_bw="64Gbps" bb_lat="2us" loopback_bw="10GBps" loopback_lat="200ns"
             router_id="switch-0"/>
    <cluster id="cabinet-1" prefix="node-" radical="64-127" suffix="" speed="2Gf"
             bw="1Gbps" lat="10us" bb_bw="64Gbps" bb_lat="2us" loopback_bw="10GBps" loopback_lat="200ns"
             router_id="switch-1"/>
    <cluster id="cabinet-2" prefix="node-" radical="128-191" suffix="" speed="2Gf"
             bw="1Gbps" lat="10us" bb_bw="64Gbps" bb_lat="2us" loopback_bw="10GBps" loopback_lat="200ns"
             router_id="switch-2"/>
    <cluster id="cabinet-3" prefix="node-" radical="192-255" suffix="" speed="2Gf"
             bw="1Gbps" lat="10us" bb_bw="64Gbps" bb_lat="2us" loopback_bw="10GBps" loopback_lat="200ns"
             router_id="switch-3"/>
    <zone id="core" routing="Full"><router id="core-switch"/></zone>

    <link id="uplink-0" bandwidth="10Gbps" latency="5us" sharing_policy="SPLITDUPLEX"/>
    <link id="uplink-1" bandwidth="10Gbps" latency="5us" sharing_policy="SPLITDUPLEX"/>
    <link id="uplink-2" bandwidth="10Gbps" latency="5us" sharing_policy="SPLITDUPLEX"/>
    <link id="uplink-3" bandwidth="10Gbps" latency="5us" sharing_policy="SPLITDUPLEX"/>

    <zoneRoute src="cabinet-0" dst="core" gw_src="switch-0" gw_dst="core-switch">
      <link_ctn id="uplink-0" direction="UP"/>
    </zoneRoute>
    <zoneRoute src="cabinet-1" dst="core" gw_src="switch-1" gw_dst="core-switch">
      <link_ctn id="uplink-1" direction="UP"/>
    </zoneRoute>
    <zoneRoute src="cabinet-2" dst="core" gw_src="switch-2" gw_dst="core-switch">
      <link_ctn id="uplink-2" direction="UP"/>
    </zoneRoute>
    <zoneRoute src="cabinet-3" dst="core" gw_src="switch-3" gw_dst="core-switch">
      <link_ctn id="uplink-3" direction="UP"/>
    </zoneRoute>
  </zone>
</platform>
