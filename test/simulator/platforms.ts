export const platform = (body) => `<?xml version="1.0"?>\n<platform version="4.1">${body}</platform>`;

/** Four hosts of 1 Gf; a message crosses two links of 100 MB/s and 50 µs. */
export const cluster = (attributes = "") =>
  platform(`<cluster id="c" prefix="n" radical="0-3" suffix="" speed="1Gf" bw="100MBps" lat="50us" ${attributes}/>`);

/** Hosts a and b of 1 Gf, and one link of 1 MB/s with no latency. */
export const pair = ({ b = "", wire = "" } = {}) =>
  platform(`<zone id="z" routing="Full">
    <host id="a" speed="1Gf"/><host id="b" speed="1Gf" ${b}/>
    <link id="wire" bandwidth="1MBps" latency="0" ${wire}/>
    <route src="a" dst="b"><link_ctn id="wire"/></route>
  </zone>`);

/** No factors and no cross-traffic, so that times can be worked out by hand. */
export const PLAIN = ["--cfg=network/model:CM02", "--cfg=network/crosstraffic:no"];
