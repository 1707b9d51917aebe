// Whole-process time and peak memory on clusters of 1,000,000 and of 100 hosts. The target is a time ratio under 2.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { formatBytes, formatSeconds, formatTable } from "../../src/support/format.ts";
import { packageFile } from "../../src/support/package-files.ts";

interface Cost {
  readonly seconds: number;
  readonly bytes: number;
}

const RUNS = 7;
const REPORT_MEMORY =
  'process.on("exit", () => require("node:fs").writeSync(2, "\\npeak " + process.resourceUsage().maxRSS));';
const PROGRAM = 'import { world } from "smpi";\nawait world.barrier();\n';

/** The `topo_parameters` for 100 and for 1,000,000 hosts. */
const SHAPES: Record<string, [string, string]> = {
  FLAT: ["", ""],
  TORUS: ["5,5,4", "100,100,100"],
  FAT_TREE: ["2;10,10;1,5;1,1", "3;100,100,100;1,50,50;1,1,1"],
  DRAGONFLY: ["5,1;2,1;5,1;2", "100,1;10,1;100,1;10"],
};

const COMMANDS: Record<string, (platform: string) => string[]> = {
  "smpi platform": (platform: string): string[] => [packageFile("bin", "smpi.js"), "platform", platform],
  "smpirun -np 16": (platform: string): string[] => [
    packageFile("bin", "smpirun.js"),
    "-np",
    "16",
    "-platform",
    platform,
    "app.ts",
  ],
};

const folder: string = mkdtempSync(path.join(os.tmpdir(), "smpi-platform-load-"));

function writePlatform(hosts: number, topology: string, parameters: string): string {
  const cluster = `<cluster id="c" prefix="n" suffix="" radical="0-${hosts - 1}" speed="1Gf" bw="10Gbps" lat="2us"
    topology="${topology}" topo_parameters="${parameters}"/>`;
  writeFileSync(path.join(folder, `${hosts}.xml`), `<platform version="4.1">${cluster}</platform>`);
  return `${hosts}.xml`;
}

function measure(args: string[]): Cost {
  const start = performance.now();
  const run = spawnSync(process.execPath, ["--require", "./memory.cjs", ...args], { cwd: folder, encoding: "utf8" });
  if (run.status !== 0) throw new Error(run.stderr);
  return { seconds: (performance.now() - start) / 1000, bytes: Number(run.stderr.split("peak ").at(-1)) * 1024 };
}

function median(costs: Cost[]): Cost {
  return costs.toSorted((a, b) => a.seconds - b.seconds)[costs.length >> 1];
}

function compare(small: string[], large: string[]): string[] {
  const rounds = Array.from({ length: RUNS }, () => [measure(small), measure(large)]);
  const [few, many] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  const cells = [few, many].map(({ seconds, bytes }) => `${formatSeconds(seconds)}, ${formatBytes(bytes)}`);
  return [...cells, (many.seconds / few.seconds).toFixed(2), (many.bytes / few.bytes).toFixed(2)];
}

try {
  writeFileSync(path.join(folder, "memory.cjs"), REPORT_MEMORY);
  writeFileSync(path.join(folder, "app.ts"), PROGRAM);
  const rows = [["command", "topology", "100 hosts", "1,000,000 hosts", "time ratio", "memory ratio"]];
  for (const [topology, [few, many]] of Object.entries(SHAPES)) {
    const [small, large] = [writePlatform(100, topology, few), writePlatform(1e6, topology, many)];
    for (const [name, command] of Object.entries(COMMANDS)) {
      rows.push([name, topology, ...compare(command(small), command(large))]);
    }
  }
  console.log(formatTable(rows));
} finally {
  rmSync(folder, { recursive: true });
}
