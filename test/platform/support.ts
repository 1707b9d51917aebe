import path from "node:path";
import { loadPlatform } from "../../src/platform/load.ts";
import { scratch } from "../support/commands.ts";

const PROLOG = '<?xml version="1.0"?>\n<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">\n';

/** The body starts on line 3. */
export const document = (body, version = "4.1") => `${PROLOG}<platform version="${version}">${body}</platform>\n`;

export const cluster = (attributes = "", radical = "0-3") =>
  `<cluster id="c" prefix="n" suffix="" radical="${radical}" speed="1Gf" bw="1GBps" lat="2us" ${attributes}/>`;

export const hosts = (...ids) => ids.map((id) => `<host id="${id}" speed="1Gf"/>`).join("");
export const links = (...ids) => ids.map((id) => `<link id="${id}" bandwidth="1GBps" latency="1us"/>`).join("");
export const uses = (...ids) => ids.map((id) => `<link_ctn id="${id}"/>`).join("");
export const route = (from, to, ...ids) => `<route src="${from}" dst="${to}">${uses(...ids)}</route>`;
export const zone = (id, routing, ...content) => `<zone id="${id}" routing="${routing}">${content.join("")}</zone>`;

/** Loads `content` as the file p.xml, beside `files`. */
export async function loadFile(content, files = {}) {
  const folder = scratch({ "p.xml": content, ...files });
  const notices = [];
  const platform = await loadPlatform(path.join(folder, "p.xml"), (notice) => notices.push(notice));
  return Object.assign(platform, { notices, folder });
}

export const load = (body, files) => loadFile(document(body), files);

/** The names of the links between two hosts, with a space between them. */
export function way(platform, from, to) {
  const found = [];
  platform.route(platform.findHost(from), platform.findHost(to), found);
  return found.map((link) => platform.linkName(link)).join(" ");
}
