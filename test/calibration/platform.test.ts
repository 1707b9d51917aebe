import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { calibrate } from "../../calibration/calibrate.ts";
import { predictTime } from "../../calibration/measurement.ts";
import { EXACT, root, scratch, smpi, smpirun } from "../support/commands.ts";
import { asCsv, ETHERNET, logSpaced, measure } from "./networks.ts";

const PINGPONG_TS = `import { phantom, world, wtime } from "smpi";
for (const size of process.argv.slice(2).map(Number)) {
  const start = wtime();
  if (world.rank === 0) await world.send(phantom(size), 1);
  await world.recv(phantom(size));
  if (world.rank === 1) await world.send(phantom(size), 0);
  else console.log((wtime() - start) / 2);
}`;

const PINGPONG_C = `#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
int main(int argc, char **argv) {
  int rank;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  for (int i = 1; i < argc; i++) {
    int size = atoi(argv[i]);
    char *message = SMPI_SHARED_MALLOC(size + 1);
    double start = MPI_Wtime();
    if (rank == 0) MPI_Send(message, size, MPI_BYTE, 1, 0, MPI_COMM_WORLD);
    MPI_Recv(message, size, MPI_BYTE, 1 - rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    if (rank == 1) MPI_Send(message, size, MPI_BYTE, 0, 0, MPI_COMM_WORLD);
    else printf("%.12g\\n", (MPI_Wtime() - start) / 2);
    SMPI_SHARED_FREE(message);
  }
  return MPI_Finalize();
}`;

const xml = (config, links, routes = '<route src="a" dst="b"><link_ctn id="l"/></route>') => `<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1"> <!-- not this <config> -->
${config}
\t<zone id="z" routing="Full">
\t\t<host id="a" speed="1Gf"/><host id="b" speed="1Gf"/>
\t\t${links}
\t\t${routes}
\t</zone>
</platform>
`;
const props = (settings) =>
  `\t<config>\n${Object.entries(settings)
    .map(([id, value]) => `\t\t<prop id="${id}" value="${value}"/>\n`)
    .join("")}\t</config>`;
const LINK = '<link id="l" bandwidth="1Gbps" latency="20us"/>';
const oneWay = (src, dst, link) => `<route src="${src}" dst="${dst}" symmetrical="NO"><link_ctn id="${link}"/></route>`;

/** Flat, then proportional to size, on a route so long that a 4 MiB window would limit it. */
const WIDE_AREA = [
  [0, 0.02, 0],
  [100_000, 16 * 4e-7, 4e-7],
  [1_000_000, 0.5, 1e-9],
];

const CASES = [
  ["a new cluster", ETHERNET],
  ["a new cluster with extreme lines", WIDE_AREA],
  ["a shared link", ETHERNET, xml("", LINK)],
  ["a route limited by its window", ETHERNET, xml(props({ "network/TCP-gamma": 1000, "smpi/bw-factor": "0:3" }), LINK)],
  ["overheads", ETHERNET, xml(props({ "smpi/os": "0:5e-6:1e-9;700:9e-6:2e-9", "smpi/or": "0:3e-6:0" }), LINK)],
  [
    "directions that differ",
    ETHERNET,
    xml("", `${LINK}<link id="m" bandwidth="10Mbps" latency="1ms"/>`, oneWay("a", "b", "l") + oneWay("b", "a", "m")),
  ],
  ["a profile in another folder", ETHERNET, xml("", LINK.replace("/>", ' latency_file="traces/l.txt"/>'))],
];

async function calibrated(lines, platform, between = ["a", "b"]) {
  const folder = scratch({
    "data.csv": asCsv(measure(lines, logSpaced(60, 26))),
    "pingpong.ts": PINGPONG_TS,
    hosts: platform ? "a\nb\n" : "node-0\nnode-1\n",
    "site/in.xml": platform ?? "",
    "site/traces/l.txt": "1e9 1\n",
  });
  const at = (name) => path.join(folder, name);
  const existing = platform && { file: at("site/in.xml"), between };
  const { fit } = await calibrate([at("data.csv")], { output: at("out.xml"), existing });
  return { folder, segments: fit.segments, written: readFileSync(at("out.xml")) };
}

/** `simulate` gets the folder and smpirun's flags, and gives the printed times. */
async function expectFittedTimes(lines, platform, program, simulate) {
  const { folder, segments } = await calibrated(lines, platform);
  const edges = [...segments.slice(1).map(({ from }) => from), 701, 65536];
  const sizes = [0, 1, ...edges.flatMap((size) => [size - 1, size]), 2 ** 28];
  const flags = ["-np", 2, "-platform", "out.xml", "-hostfile", "hosts", ...EXACT, program, ...sizes];
  const times = simulate(folder, flags.map(String)).trim().split("\n");
  expect(times).toHaveLength(sizes.length);
  for (const [i, size] of sizes.entries())
    expect(times[i] / predictTime(segments, size), `${size} B`).toBeCloseTo(1, 4);
}

describe("a calibrated platform", () => {
  test.each(CASES)("gives the fitted times: %s", (_, lines, platform) =>
    expectFittedTimes(lines, platform, "pingpong.ts", (cwd, flags) => smpirun(flags, { cwd }).stdout),
  );

  test("gives them in SimGrid too", async ({ skip }) => {
    skip(!existsSync("/usr/bin/smpicc"), "SimGrid is not installed");
    const build = scratch({ "pingpong.c": PINGPONG_C });
    execFileSync("/usr/bin/smpicc", ["pingpong.c", "-o", "pingpong"], { cwd: build });
    const simgrid = (cwd, flags) => execFileSync("/usr/bin/smpirun", flags, { cwd, encoding: "utf8", stdio: "pipe" });
    for (const [, lines, platform] of CASES)
      await expectFittedTimes(lines, platform, path.join(build, "pingpong"), simgrid);
  });

  test("closes the loop: the benchmark on a simulated platform gives that platform's times back", () => {
    const cwd = scratch({ "true.xml": xml("", LINK), "pingpong.ts": PINGPONG_TS });
    const run = (platform, ...program) => smpirun(["-np", 2, "-platform", platform, ...EXACT, ...program], { cwd });
    const measured = run("true.xml", path.join(root, "benchmarks/pingpong.ts"), "--repeats", 1, "--warmup", 0);
    writeFileSync(path.join(cwd, "measured"), measured.stdout);
    expect(smpi(["calibrate", "measured", "-o", "fitted.xml"], { cwd }).code).toBe(0);
    const sizes = [0, ...logSpaced(500, 28)];
    const [truth, fitted] = ["true.xml", "fitted.xml"].map((platform) => run(platform, "pingpong.ts", ...sizes).lines);
    expect(fitted).toHaveLength(sizes.length);
    expect(sizes.filter((_, i) => Math.abs(fitted[i] / truth[i] - 1) > 0.01)).toEqual([]);
  });
});

describe("an existing platform", () => {
  const ENCODINGS = {
    "UTF-8 with a mark": (text) => Buffer.from(`\uFEFF${text}`),
    "Latin-1": (text) => Buffer.from(text, "latin1"),
    "UTF-16LE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
    "UTF-16BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  };

  test.each(Object.keys(ENCODINGS))("keeps every other byte in %s", async (name) => {
    const config = (inserted, prop) =>
      `  <config>${inserted}\n    <!-- réglé: <prop id="smpi/bw-factor" value="2"/> -->\n    ${prop}\n    <prop id="smpi/test" value="0"/>\n  </config>`;
    const saved = (inserted, prop) => ENCODINGS[name](xml(config(inserted, prop), LINK).replaceAll("\n", "\r\n"));
    const plain = (await calibrated(ETHERNET, xml("", LINK))).written.toString();
    const [latency, bandwidth] = [...plain.matchAll(/factor" value="(.*?)"/g)].map((match) => match[1]);
    const { written } = await calibrated(ETHERNET, saved("", "<prop value='2'  id = 'network/latency-factor' />"));
    const inserted = `\n    <prop id="smpi/bw-factor" value="${bandwidth}"/>`;
    expect(written).toEqual(saved(inserted, `<prop value='${latency}'  id = 'smpi/lat-factor' />`));
  });

  test("is changed in place without -o, and a second time changes nothing", () => {
    const cwd = scratch({ "data.csv": asCsv(measure(ETHERNET, logSpaced(30))), "p.xml": xml("", LINK) });
    const [once, twice] = [1, 2].map(() => {
      smpi(["calibrate", "data.csv", "--platform", "p.xml", "--between", "a,b"], { cwd });
      return readFileSync(path.join(cwd, "p.xml"), "utf8");
    });
    expect(once).toContain("smpi/lat-factor");
    expect(once.replace(/\n\t<config>.*<\/config>/s, "")).toBe(xml("", LINK));
    expect(twice).toBe(once);
  });

  test.each([
    ["an unknown host", xml("", LINK), /no host "bb"\nDid you mean "b"/, ["a", "bb"]],
    ["a route with no latency", xml("", LINK.replace("20us", "0us")), /has no latency/],
    ["overheads above the measurements", xml(props({ "smpi/os": "0:1:0" }), LINK), /smpi\/os .* cost more/],
    ["LogGOPS", xml(props({ "network/model": "LogGOPS" }), LINK), /no factors/],
  ])("refuses %s", async (_, platform, message, between) => {
    await expect(calibrated(ETHERNET, platform, between)).rejects.toThrow(message);
  });
});
