import { spawnSync } from "node:child_process";
import { describe, test } from "vitest";
import { LOCAL_MPIS } from "../../benchmarks/local-mpi.ts";
import { bin, root, scratch } from "../support/commands.ts";

function implementationOf(mpi) {
  /** Runs `node ARGS` on `np` ranks, over shared memory; `options` are those of spawnSync. */
  const mpirun = (np, args, { env, medium, ...options } = {}) => {
    const words = [...mpi.flags, "--bind-to", "none", "-np", np, process.execPath, ...args].map(String);
    const {
      status: code,
      stdout,
      stderr,
    } = spawnSync(mpi.mpirun, words, {
      cwd: root,
      encoding: "utf8",
      timeout: 170_000,
      env: { ...process.env, ...mpi.environment(np, medium), ...env },
      ...options,
    });
    return { code, stdout, stderr, lines: stdout.split("\n").filter(Boolean) };
  };
  /** Runs `source` as app.ts, beside `files`. */
  const native = (source, { np = 2, flags = [], args = [], files = {}, ...options } = {}) => {
    const folder = scratch({ "app.ts": source, ...files });
    return { ...mpirun(np, [bin.smpi, "native", ...flags, "app.ts", ...args], { cwd: folder, ...options }), folder };
  };
  return { name: mpi.name, installed: mpi.mpirun !== undefined, environment: mpi.environment, mpirun, native };
}

export const implementations = LOCAL_MPIS.map(implementationOf);

/** Calls `body` with each implementation. One that is missing is skipped, or fails if SMPI_REQUIRE_MPI is set. */
export function describeEachMpi(body, chosen = implementations) {
  for (const mpi of chosen) {
    if (mpi.installed) describe(mpi.name, () => body(mpi));
    else if (process.env.SMPI_REQUIRE_MPI) {
      test(mpi.name, () => {
        throw new Error(`SMPI_REQUIRE_MPI is set, and ${mpi.name} is not installed`);
      });
    } else {
      console.warn(`${mpi.name} is not installed: its tests are skipped`);
      test.skip(mpi.name);
    }
  }
}
