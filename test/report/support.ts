import { readFileSync } from "node:fs";
import path from "node:path";
import { platform } from "../simulator/platforms.ts";
import { simulate } from "../support/commands.ts";

export const IMPORTS = 'import { compute, sleep, SUM, waitAll, world } from "smpi"; const { rank, size } = world;\n';

/** Computes on line 4 and passes a message round a ring on line 5. */
export const ring = ({
  flops = "1e5",
  bytes = 8,
  rounds = 10,
} = {}) => `${IMPORTS}const [out, into] = [new Uint8Array(${bytes}), new Uint8Array(${bytes})];
for (let round = 0; round < ${rounds}; round++) {
  await compute(${flops});
  await world.sendrecv(out, (rank + 1) % size, 0, into, (rank + size - 1) % size, 0);
}`;

/** Six hosts h0... each on its own link l0... to a switch; `odd` gives the attributes in which h4 or l4 differs. */
export function star({ name = "h4", link = "l4", speed = "1Gf", ...odd } = {}) {
  const numbers = [0, 1, 2, 3, 4, 5];
  const [hostOf, linkOf] = [(i) => (i === 4 ? name : `h${i}`), (i) => (i === 4 ? link : `l${i}`)];
  const attributes = (i) =>
    Object.entries({ bandwidth: "100MBps", latency: "10us", ...(i === 4 && odd) }).map(
      ([key, value]) => `${key}="${value}"`,
    );
  return platform(`<zone id="z" routing="Floyd">
    ${numbers.map((i) => `<host id="${hostOf(i)}" speed="${i === 4 ? speed : "1Gf"}"/>`).join("")}<router id="switch"/>
    ${numbers.map((i) => `<link id="${linkOf(i)}" ${attributes(i).join(" ")}/>`).join("")}
    ${numbers.map((i) => `<route src="${hostOf(i)}" dst="switch"><link_ctn id="${linkOf(i)}"/></route>`).join("")}
  </zone>`);
}

/** Runs a program with -report. `headline` and `answer` are the plain text of the page's heading and header. */
export function report(source, { platform: xml, flags = [], np = 6, ...options } = {}) {
  const onPlatform = xml ? ["-platform", "platform.xml"] : [];
  const files = xml ? { "platform.xml": xml } : {};
  const run = simulate(source, { np, files, flags: ["-report", "run.html", ...onPlatform, ...flags], ...options });
  const file = path.join(run.folder, "run.html");
  const page = readFileSync(file, "utf8");
  const textOf = (tag) => new RegExp(`<${tag}.*?</${tag}>`, "s").exec(page)[0].replace(/<.*?>/g, "");
  return { ...run, file, page, headline: textOf("h1"), answer: textOf("header") };
}
