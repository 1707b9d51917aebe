// What ten times the ranks, requests or rounds cost in the MPI layer. Linear growth gives ratios of 10 at most.
// usage: npx tsx benchmarks/speed/mpi-scaling.ts
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { formatBytes, formatTable, significant } from "../../src/support/format.ts";
import { packageFile } from "../../src/support/package-files.ts";

interface Workload {
  /** May use `n`. */
  readonly body: string;
  readonly n: number;
  /** By default, `n`. */
  readonly ranks?: number;
}

const WORKLOADS: Record<string, Workload> = {
  "split by ranks": { n: 6554, body: "await world.split(rank % 3, (rank * 7919) % n);" },
  "grid and row by ranks": { n: 6554, body: "await (await world.createCart(dimsCreate(n, 2))).sub([false, true]);" },
  "pending receives": {
    n: 10_000,
    ranks: 2,
    body: `const cells = new Int32Array(n);
      const post = (i) => (rank === 0 ? world.irecv(cells.subarray(i, i + 1), 1, i) : world.isend(cells.subarray(0, 1), 0, i));
      await waitAll(Array.from(cells, (_, i) => post(i)));`,
  },
  "allreduceValue by rounds": {
    n: 2000,
    ranks: 16,
    body: "for (let i = 0; i < n; i++) await world.allreduceValue(i, SUM);",
  },
};

const folder: string = mkdtempSync(path.join(os.tmpdir(), "smpi-mpi-scaling-"));
const program: string = path.join(folder, "app.ts");

function measure(ranks: number, n: number): { seconds: number; bytes: number } {
  const flags = ["-quiet", "-np", String(ranks), "--cfg=smpi/simulate-computation:no"];
  const start = performance.now();
  const kibibytes = execFileSync(process.execPath, [packageFile("bin", "smpirun.js"), ...flags, program, String(n)]);
  return { seconds: (performance.now() - start) / 1000, bytes: 1024 * Number(kibibytes) };
}

const rows: string[][] = [["workload", "n", "wall time at 10 n", "ratio", "peak memory at 10 n", "ratio"]];
for (const [name, { body, n, ranks }] of Object.entries(WORKLOADS)) {
  writeFileSync(
    program,
    `import { dimsCreate, SUM, waitAll, world } from "smpi";
    const { rank } = world, n = Number(process.argv[2]);
    ${body}
    await world.reduceValue(0, SUM);
    if (rank === 0) console.log(process.resourceUsage().maxRSS);`,
  );
  // The first run fills the transformer's cache.
  const [, small, large] = [2, n, 10 * n].map((size) => measure(ranks ?? size, size));
  const ratios = [large.seconds / small.seconds, large.bytes / small.bytes].map((ratio) => significant(ratio));
  rows.push([name, String(n), `${significant(large.seconds)} s`, ratios[0], formatBytes(large.bytes), ratios[1]]);
}
rmSync(folder, { recursive: true });
console.log(formatTable(rows));
