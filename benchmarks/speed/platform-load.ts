// Whole-process time and peak memory on clusters of 1,000,000 and of 100 hosts. The target is a time ratio under 2.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { formatBytes, formatSeconds, formatTable } from "../../src/support/format.ts";
import { fastest, type Measurement, measureOurs, scratchFolder } from "../measure.ts";

const RUNS = 7;
const folder: string = scratchFolder({ "app.ts": 'import { world } from "smpi";\nawait world.barrier();\n' });

/** The `topo_parameters` for 100 and for 1,000,000 hosts. */
const SHAPES: Record<string, [string, string]> = {
  FLAT: ["", ""],
  TORUS: ["5,5,4", "100,100,100"],
  FAT_TREE: ["2;10,10;1,5;1,1", "3;100,100,100;1,50,50;1,1,1"],
  DRAGONFLY: ["5,1;2,1;5,1;2", "100,1;10,1;100,1;10"],
};

const COMMANDS: Record<string, (platform: string) => Measurement> = {
  "smpi platform": (platform: string): Measurement => measureOurs("smpi", ["platform", platform], folder),
  "smpirun -np 16": (platform: string): Measurement =>
    measureOurs("smpirun", ["-np", 16, "-platform", platform, "app.ts"], folder),
};

function writePlatform(hosts: number, topology: string, parameters: string): string {
  const cluster = `<cluster id="c" prefix="n" suffix="" radical="0-${hosts - 1}" speed="1Gf" bw="10Gbps" lat="2us"
    topology="${topology}" topo_parameters="${parameters}"/>`;
  writeFileSync(path.join(folder, `${hosts}.xml`), `<platform version="4.1">${cluster}</platform>`);
  return `${hosts}.xml`;
}

const rows: string[][] = [["command", "topology", "100 hosts", "1,000,000 hosts", "time ratio", "memory ratio"]];
for (const [topology, shapes] of Object.entries(SHAPES)) {
  const platforms = [writePlatform(100, topology, shapes[0]), writePlatform(1e6, topology, shapes[1])];
  for (const [name, command] of Object.entries(COMMANDS)) {
    const [few, many] = platforms.map((platform) => fastest(RUNS, () => command(platform)));
    const costs = [few, many].map(
      ({ wallSeconds, peakBytes }) => `${formatSeconds(wallSeconds)}, ${formatBytes(peakBytes)}`,
    );
    const ratios = [many.wallSeconds / few.wallSeconds, many.peakBytes / few.peakBytes];
    rows.push([name, topology, ...costs, ...ratios.map((ratio) => ratio.toFixed(2))]);
  }
}
console.log(formatTable(rows));
