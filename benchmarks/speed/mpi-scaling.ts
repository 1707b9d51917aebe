// What ten times the ranks, requests or rounds cost in the MPI layer. Linear growth gives ratios of 10 at most.
// usage: npx tsx benchmarks/speed/mpi-scaling.ts
import { formatBytes, formatSeconds, formatTable, significant } from "../../src/support/format.ts";
import { measureOurs, scratchFolder, UNTIMED } from "../measure.ts";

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

const rows: string[][] = [["workload", "n", "wall time at 10 n", "ratio", "peak memory at 10 n", "ratio"]];
for (const [name, { body, n, ranks }] of Object.entries(WORKLOADS)) {
  const folder = scratchFolder({
    "app.ts": `import { dimsCreate, SUM, waitAll, world } from "smpi";
      const { rank } = world, n = Number(process.argv[2]);
      ${body}`,
  });
  // The first run fills the transformer's cache.
  const [, small, large] = [2, n, 10 * n].map((size) =>
    measureOurs("smpirun", ["-np", ranks ?? size, ...UNTIMED, "app.ts", size], folder),
  );
  const ratios = [large.wallSeconds / small.wallSeconds, large.peakBytes / small.peakBytes].map((ratio) =>
    significant(ratio),
  );
  rows.push([name, String(n), formatSeconds(large.wallSeconds), ratios[0], formatBytes(large.peakBytes), ratios[1]]);
}
console.log(formatTable(rows));
