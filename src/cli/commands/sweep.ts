import { detectLauncher } from "../../native/launcher.ts";
import { exitCodeOf } from "../../support/terminal.ts";

async function sweepLocally(args: string[]): Promise<number> {
  const [{ sweep }, { LOCAL_POOL }] = await Promise.all([
    import("../../sweep/sweep.ts"),
    import("../../sweep/run/child.ts"),
  ]);
  return sweep(args, LOCAL_POOL);
}

/** Rank 0 alone reads the flags, speaks and writes files. */
async function sweepOverRanks(args: string[]): Promise<number> {
  const { MpiPool, serve } = await import("../../sweep/run/mpi-pool.ts");
  const session = await (await import("../../native/session.ts")).openSession();
  if (session.world.rank > 0) {
    await serve(session.world);
    await session.close();
    return 0;
  }
  const { COMMAND, sweep } = await import("../../sweep/sweep.ts");
  const pool = new MpiPool(session.world);
  try {
    // Bad input is reported before closing, since a launcher may drop output once the job has ended.
    return await exitCodeOf(COMMAND, () => sweep(args, pool));
  } finally {
    await pool.close();
    await session.close();
  }
}

export function run(args: string[]): Promise<number> {
  const launcher = detectLauncher();
  return launcher === undefined || launcher.size === 1 ? sweepLocally(args) : sweepOverRanks(args);
}
