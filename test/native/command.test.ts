import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { dependencies } from "../../package.json";
import { detectLauncher } from "../../src/native/launcher.ts";
import { node, root, scratch, simulate, smpi } from "../support/commands.ts";
import { describeEachMpi, implementations } from "./mpi.ts";

const DEBIAN_LIBRARIES = ["libmpi.so.40", "libmpich.so.12"];
const OWN_STACK = /\bdist\/|node:internal/;

describeEachMpi(({ name, native }) => {
  test.runIf(process.platform === "linux" && implementations.every(({ installed }) => installed))(
    "SMPI_LIBMPI overrides the search, and must suit the launcher",
    () => {
      const [own, other] = name === "MPICH" ? DEBIAN_LIBRARIES.toReversed() : DEBIAN_LIBRARIES;
      expect(native("", { env: { SMPI_LIBMPI: own } }).code).toBe(0);
      const { code, stderr } = native("", { np: 1, env: { SMPI_LIBMPI: other } });
      expect([code, stderr]).toEqual([2, expect.stringContaining(`but ${name}'s mpirun started this process`)]);
    },
  );

  test("ranks are real processes with real clocks, and blocks and memory are their own", () => {
    const source = `
      import { compute, processorName, sampleDelay, sampleFlops, sampleGlobal, sampleLocal } from "smpi";
      import { sharedMalloc, sleep, world, wtime } from "smpi";
      let ran = 0;
      for (let i = 0; i < 5; i++) {
        sampleLocal({ iterations: 1 }, () => { ran++; });
        sampleGlobal({ iterations: 1 }, () => { ran++; });
        sampleFlops(1e15, () => { ran++; });
        sampleDelay(1e6, () => { ran++; });
      }
      const mine = sharedMalloc(Int32Array, 2).fill(world.rank + 1);
      await world.sendrecv(mine.subarray(0, 1), 1 - world.rank, 0, mine.subarray(1), 1 - world.rank, 0);
      const [start, date] = [wtime(), Date.now()];
      await sleep(0.02);
      await compute(2e7);
      const waited = wtime() - start >= 0.04 && Date.now() - date >= 39;
      const facts = { ran, mine: [...mine], waited, date, pid: process.pid, host: processorName(), args: process.argv.slice(2) };
      const all = await world.gatherValue(facts);
      if (all) console.log(JSON.stringify(all));`;
    const before = Date.now();
    const { code, stdout, stderr } = native(source, { args: ["-np", "--help", "--cfg=smpi/host-speed:1Gf"] });
    expect(code, stderr).toBe(0);
    const [first, second] = JSON.parse(stdout);
    expect(first).toMatchObject({ ran: 20, mine: [1, 2], waited: true, args: ["-np", "--help"] });
    expect(second).toMatchObject({ ran: 20, mine: [2, 1] });
    expect(first.pid).not.toBe(second.pid);
    expect(first.date).toBeGreaterThan(before);
    expect(os.hostname()).toContain(first.host);
  });

  test("an exception aborts the job with its stack, after the output so far", () => {
    const source = `import { world } from "smpi";
      function explode() {
        throw new RangeError("out of luck");
      }
      if (world.rank === 1) {
        console.log("last words");
        explode();
      }
      await world.barrier();`;
    const { code, stdout, stderr } = native(source);
    expect(code).toBe(1);
    expect(stdout).toContain("last words\n");
    expect(stderr).toMatch(/rank 1 on \S+ failed: RangeError: out of luck\n {2}at explode \(app.ts:3\)/);
    expect(stderr).not.toMatch(OWN_STACK);
  });

  test("abort ends the other ranks with its code", () => {
    const { code, stderr } = native(
      `import { abort, world } from "smpi"; if (world.rank) abort(7); await world.barrier();`,
    );
    expect([code, stderr]).toEqual([7, expect.stringContaining("called abort(7)")]);
  });

  test("a rank that exits with 0 still delivers what it sent, and leftovers do not hang the job", () => {
    const source = `import { world } from "smpi";
      const data = new Float64Array(100_000).fill(world.rank + 3);
      if (world.rank === 0) {
        await world.bsend(data, 1);
        world.isend(data, 1, 8);
        setInterval(() => {}, 1000);
        process.exit(0);
      }
      await new Promise((resolve) => setTimeout(resolve, 50));
      await world.recv(data, 0, 0);
      process.on("exit", () => console.log(data.at(-1)));`;
    const { code, stdout, stderr } = native(source, { flags: ["-tag-output"] });
    expect({ code, stdout }, stderr).toEqual({ code: 0, stdout: "[1] 3\n" });
    expect(stderr).toContain("rank 1 never received 1 message; the first is from 0, tag 8, 800 kB");
    expect(stderr).toMatch(/rank 0 never completed 1 request; .* at app.ts:5/);
  });
});

describeEachMpi(
  ({ native, environment }) => {
    test.each([
      ["a rejection that nothing handles", `Promise.reject(new Error("stray"));`, 1, /Error: stray/],
      ["an exit code", "process.exitCode = 256;", 1, /exited with code 256/],
      ["an await that cannot end", "await new Promise(() => {});", 1, /nothing can settle/],
    ])("%s fails the job", (_, statement, code, message) => {
      const run = native(`import { world } from "smpi"; if (world.rank) { ${statement} } else await world.barrier();`);
      expect([run.code, run.stderr]).toEqual([code, expect.stringMatching(message)]);
    });

    test.each([
      ["const = 1;", [], /app.ts:1/g],
      ["", ["--cfg=smpi/bcast:nonesuch"], /"nonesuch"/g],
    ])("bad input is reported once: %s %s", (source, flags, message) => {
      const { code, stderr } = native(source, { flags });
      expect([code, stderr.match(message)?.length], stderr).toEqual([2, 1]);
      expect(stderr).not.toMatch(OWN_STACK);
    });

    test("a chosen algorithm combines in the same order as in the simulator", () => {
      const source = `
        import { createOp, world } from "smpi";
        const trail = createOp((input, inout) => inout.forEach((x, i) => { inout[i] = 7 * input[i] + x * x; }), { commutative: true });
        const result = new Float64Array(3);
        await world.allreduce(new Float64Array(3).fill(world.rank + 1), result, trail);
        if (world.rank === 0) console.log(result.join(), Math.random());`;
      const options = { np: 3, flags: ["--cfg=smpi/allreduce:ring"] };
      const { stdout } = native(source, options);
      expect(stdout).toBe(simulate(source, options).stdout);
      expect(stdout).not.toBe(simulate(source, { np: 3 }).stdout);
    });

    test("timers fire during a loop of polls, and during a loop of messages", () => {
      const source = `
        import { world } from "smpi";
        for (const step of [() => world.iprobe(), () => Promise.all([world.recvValue(), world.sendValue(1, 0)])]) {
          let fired = false;
          setTimeout(() => { fired = true; }, 2);
          while (!fired) await step();
        }`;
      expect(native(source, { np: 1 }).code).toBe(0);
    });

    test("without a launcher the job is one rank", () => {
      const { code, stdout, stderr } = smpi(["native", "examples/ring.ts"], { env: environment(1) });
      expect({ code, stdout }, stderr).toEqual({ code: 0, stdout: "the token came back with 0\n" });
    });
  },
  [implementations.find(({ installed }) => installed) ?? implementations[0]],
);

describe("with no usable library", () => {
  test.each(["/nowhere/libmpi.so", "libm.so.6"])("SMPI_LIBMPI=%s is refused with what to install", (SMPI_LIBMPI) => {
    const { code, stderr } = smpi(["native", "examples/ring.ts"], { env: { SMPI_LIBMPI } });
    expect(code).toBe(2);
    expect(stderr).toContain(`cannot use SMPI_LIBMPI=${SMPI_LIBMPI}`);
    expect(stderr).toContain("apt install openmpi-bin");
  });

  test("a missing koffi is named, and the simulator does without it", () => {
    const folder = scratch();
    for (const name of ["bin", "package.json"])
      cpSync(path.join(root, name), path.join(folder, name), { recursive: true });
    const filter = (file) => !/test-cache|types/.test(path.relative(root, file));
    cpSync(path.join(root, "dist"), path.join(folder, "dist"), { recursive: true, filter });
    for (const name of Object.keys(dependencies)) {
      mkdirSync(path.dirname(path.join(folder, "node_modules", name)), { recursive: true });
      symlinkSync(path.join(root, "node_modules", name), path.join(folder, "node_modules", name));
    }
    const env = { NODE_PATH: "" };
    const refused = node([path.join(folder, "bin/smpi.js"), "native", "examples/ring.ts"], { env });
    expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining("npm install koffi")]);
    expect(node([path.join(folder, "bin/smpirun.js"), "-np", 2, "examples/ring.ts"], { env }).code).toBe(0);
  });
});

test.each([
  [["-np", "4", "app.ts"], /-np belongs to mpirun/],
  [["-platform", "x.xml", "app.ts"], /unknown option/],
  [["-trace-ti", "-trace-file", "app.ts", "app.ts"], /would overwrite a program/],
  [[], /missing required argument/],
])("bad usage: %j", (words, message) => {
  const { code, stderr } = smpi(["native", ...words]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each([
  [{}, undefined],
  [{ SLURM_PROCID: "0", SLURM_NTASKS: "8" }, undefined],
  [{ SLURM_STEP_NUM_TASKS: "2", OMPI_COMM_WORLD_SIZE: "8", PMIX_RANK: "0" }, [["Open MPI"], 8]],
  [{ SLURM_STEP_NUM_TASKS: "2", MPI_LOCALNRANKS: "4", PMI_RANK: "0", PMI_SIZE: "8" }, [["MPICH"], 8]],
  [{ SLURM_STEP_NUM_TASKS: "8", PMIX_RANK: "0" }, [["Open MPI", "MPICH"], 8]],
  [{ SLURM_STEP_NUM_TASKS: "8", PMI_RANK: "0", PMI_SIZE: "8" }, [["MPICH", "Open MPI"], 8]],
])("the launcher is told from %j", (environment, expected) => {
  const launcher = detectLauncher(environment);
  expect(launcher && [launcher.families, launcher.size]).toEqual(expected);
});
