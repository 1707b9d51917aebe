import { appendFileSync, cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LOCAL_MPIS } from "../../benchmarks/local-mpi.ts";
import { packageFile } from "../../src/support/package-files.ts";
import { describeEachMpi } from "../native/mpi.ts";
import { bin } from "../support/commands.ts";
import { UNTIMED, until, untilGone, workplace } from "./sweeps.ts";

const SWEEP = ["-np", "1..5", UNTIMED, "app.ts"];
const ranksOf = (items) => items.map(({ ranks }) => Number(ranks)).sort();

let undisturbed = null;
/** The files of the sweep when it runs locally, one run at a time, in another folder. */
function reference() {
  if (!undisturbed) {
    const { sweep, read, rows } = workplace();
    expect(sweep(["-j", 1, ...SWEEP]).code).toBe(1);
    expect(rows().map(({ status }) => status)).toEqual(["ok", "ok", "exception", "ok", "ok"]);
    undisturbed = [read("sweep.csv"), read("sweep.svg")];
  }
  return undisturbed;
}

/** A sweep whose run on 2 ranks never ends, once all others have their rows. */
async function stuckSweep(flags, options) {
  const place = workplace({ "hold-2": "" });
  const running = place.begin([...flags, ...SWEEP], options);
  await until(() => expect([place.rows().length, place.starts().length]).toEqual([4, 5]));
  return { ...place, ...running };
}

async function expectResumes({ at, read, starts, sweep, folder }) {
  await untilGone(starts().flatMap(({ pid, sweep: parent }) => [pid, parent]));
  rmSync(at("hold-2"));
  expect(sweep(SWEEP).code).toBe(1);
  expect(ranksOf(starts())).toEqual([1, 2, 2, 3, 4, 5]);
  expect([read("sweep.csv"), read("sweep.svg")]).toEqual(reference());
  expect(readdirSync(folder).sort()).toEqual(["app.ts", "starts.log", "sweep.csv", "sweep.svg", "work.ts"]);
}

test("after SIGKILL no child is left, and resuming neither repeats nor loses a row", async () => {
  const stuck = await stuckSweep(["-j", 2]);
  const second = stuck.sweep(SWEEP);
  expect(second.stderr).toContain(`another sweep (process ${stuck.child.pid} on`);
  expect(second.code).toBe(2);
  stuck.child.kill("SIGKILL");
  await stuck.ended;
  appendFileSync(stuck.at("sweep.csv"), "no,2,1,ok,0.0");
  await expectResumes(stuck);
});

test("Ctrl-C keeps the rows so far, and records nothing of the run that it stops", async () => {
  const stuck = await stuckSweep(["-j", 2]);
  stuck.child.kill("SIGINT");
  expect(await stuck.ended).toMatchObject({ code: 130, stderr: expect.stringContaining("stopped with 4 of 5 runs") });
  expect(stuck.read("sweep.svg")).toContain("speed-up");
  await expectResumes(stuck);
});

test("a widened sweep makes only the new runs, and a narrowed one keeps the other rows", () => {
  const { sweep, rows, starts, read } = workplace({ ".sweep.csv.smpi-lock": "another-node 1 7" });
  sweep(["-np", 2, UNTIMED, "app.ts"]);
  sweep(["-np", "1,2", UNTIMED, "app.ts"]);
  expect(ranksOf(starts())).toEqual([1, 2]);
  expect(reference()[0]).toContain(read("sweep.csv"));
  expect(sweep(["-np", 2, "-r", 2, UNTIMED, "--latency", "1ms", "app.ts"]).code).toBe(0);
  const runs = rows().map(({ latency, ranks, repeat }) => `${latency} ${ranks} ${repeat}`);
  expect(runs).toEqual([" 1 1", " 2 1", "1ms 2 1", "1ms 2 2"]);
});

test("results are never mixed with those of an edited program or platform", () => {
  const { sweep, rows, read, at } = workplace({}, { editable: true });
  cpSync(packageFile("platforms", "torus.xml"), at("mine.xml"));
  const args = ["-p", "mine.xml", "app.ts"];
  sweep(["-np", 1, ...args]);
  const before = read("sweep.csv");
  for (const [edited, named] of [
    ["mine.xml", "mine.xml"],
    ["work.ts", "app.ts"],
  ]) {
    appendFileSync(at(edited), "\n");
    const stderr = expect.stringContaining(`not made with ${named} as it is now`);
    expect(sweep(["-np", 2, ...args])).toMatchObject({ code: 2, stderr });
  }
  expect(read("sweep.csv")).toBe(before);
  expect(sweep(["-np", 2, "--restart", ...args]).code).toBe(0);
  expect(ranksOf(rows())).toEqual([2]);
});

test("an edit during the sweep stops it", async () => {
  const { begin, starts, rows, at } = workplace({ "hold-2": "" }, { editable: true });
  const { ended } = begin(["-j", 1, ...SWEEP]);
  await until(() => expect(starts()).toHaveLength(2));
  writeFileSync(at("work.ts"), "export const FLOPS = 1;");
  rmSync(at("hold-2"));
  expect(await ended).toMatchObject({ code: 2, stderr: expect.stringMatching(/work.ts, .* when the sweep began/) });
  expect(ranksOf(rows())).toEqual([1]);
});

describeEachMpi((mpi) => {
  const sweepOn = (np, args, { folder }) => mpi.mpirun(np, [bin.smpi, "sweep", ...args], { cwd: folder });

  test("ranks share the runs, and write the same files as a local sweep", () => {
    const place = workplace();
    expect(sweepOn(3, SWEEP, place).code).toBe(1);
    expect([place.read("sweep.csv"), place.read("sweep.svg")]).toEqual(reference());
    expect(new Set(place.starts().map(({ sweep }) => sweep)).size).toBe(3);
    expect(place.starts().map(({ launcher }) => launcher)).toEqual([[], [], [], [], []]);
  });

  test("one rank is enough", () => {
    const place = workplace();
    expect(sweepOn(1, ["-np", 1, UNTIMED, "app.ts"], place).code).toBe(0);
    expect(ranksOf(place.rows())).toEqual([1]);
  });

  test("bad input is reported once", () => {
    const { code, stderr } = sweepOn(2, ["-np", "many", "app.ts"], workplace());
    expect(stderr.match(/--np cannot be "many"/g)).toHaveLength(1);
    expect(code).toBe(2);
  });

  // The rows of all other runs show that a busy rank is sent no more.
  test.each(["SIGINT", "SIGKILL"])("a job whose mpirun got %s resumes locally", async (signal) => {
    const { mpirun, flags } = LOCAL_MPIS.find(({ name }) => name === mpi.name);
    const stuck = await stuckSweep([], { launcher: [mpirun, ...flags, "-np", 2], env: mpi.environment(2) });
    stuck.child.kill(signal);
    await stuck.ended;
    await expectResumes(stuck);
  });
});
