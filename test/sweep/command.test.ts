import { readdirSync, writeFileSync } from "node:fs";
import { XMLValidator } from "fast-xml-parser";
import { expect, test } from "vitest";
import { smpirun } from "../support/commands.ts";
import { UNTIMED, untilGone, workplace } from "./sweeps.ts";

test("each row holds what smpirun predicts for its scenario", () => {
  const { folder, sweep, rows, read } = workplace();
  const bcast = "--cfg=smpi/bcast:flattree,binomial_tree";
  const run = sweep(["-np", "8,2", "-platform", "torus", UNTIMED, "--logs", "logs", "app.ts", bcast]);
  expect(run).toMatchObject({ code: 0, stdout: "" });
  expect(run.stderr).toMatch(/^\[4\/4\] \d ranks, smpi\/bcast:\w+: .* simulated/m);
  expect(run.stderr).not.toContain("disturb");
  const order = rows().map((row) => `${row["smpi/bcast"]} ${row.ranks}`);
  expect(order).toEqual(["binomial_tree 2", "binomial_tree 8", "flattree 2", "flattree 8"]);
  for (const row of rows().filter(({ ranks }) => ranks === "8")) {
    const flags = ["-np", 8, "-platform", "torus", UNTIMED, `--cfg=smpi/bcast:${row["smpi/bcast"]}`];
    smpirun([...flags, "-json", "one.json", "app.ts"], { cwd: folder });
    const { simulatedTime, messages, bytes } = JSON.parse(read("one.json"));
    expect([row.simulated_time, row.messages, row.bytes].map(Number)).toEqual([simulatedTime, messages, bytes]);
    expect(row).toMatchObject({ status: "ok", platform: "torus", format: "smpi-sweep-1" });
    expect(read(`logs/${row.run}.log`)).toBe("done on 8\n");
  }
  expect(read("sweep.svg")).toContain("speed-up over 2 ranks");
});

test("every kind of failure is a row with its reason, and the sweep goes on", async () => {
  const { sweep, rows, read } = workplace({
    "bad.ts": `
      import { writeFileSync } from "node:fs";
      import { spawn, spawnSync } from "node:child_process";
      import { world } from "smpi";
      const [how] = process.argv.slice(2);
      if (how === "deadlock") await world.recv(new Uint8Array(1));
      if (how === "exit") { console.error("needs a square"); process.exit(7); }
      if (how === "crash") spawnSync("kill -9 " + process.pid, { shell: true });
      if (how === "spin") { writeFileSync("pid", String(spawn("sleep", ["600"]).pid)); for (;;); }`,
  });
  const run = sweep(["-np", 1, "-a", "deadlock", "-a", "exit", "-a", "crash", "-a", "fine", "-j", 2, "bad.ts"]);
  expect(run.code).toBe(1);
  expect(run.stderr).toContain("3 of 4 runs failed");
  expect(run.stderr).toContain("disturb each other's timed computation");
  expect(sweep(["-np", 1, "-a", "spin", "--timeout", "3s", "bad.ts"]).code).toBe(1);
  expect(rows()).toMatchObject([
    { status: "crash", reason: "the simulator was killed by SIGKILL", simulated_time: "" },
    { status: "deadlock", reason: expect.stringContaining("bad.ts:6") },
    { status: "exit", reason: expect.stringMatching(/code 7.*needs a square/) },
    { status: "ok", reason: "" },
    { status: "timeout", reason: expect.stringContaining("3 s") },
  ]);
  await untilGone([read("pid")].filter(Boolean).map(Number));
});

test("a failed run is made again only on request", () => {
  const { sweep, rows, starts, at } = workplace();
  const args = ["-np", "2,3", UNTIMED, "app.ts"];
  expect(sweep(args).code).toBe(1);
  writeFileSync(at("mended"), "");
  expect(sweep(args).code).toBe(1);
  expect(starts()).toHaveLength(2);
  expect(sweep(["--retry-failed", "--quiet", ...args])).toMatchObject({ code: 0, stderr: "" });
  expect(starts().slice(2)).toMatchObject([{ ranks: 3 }]);
  expect(rows().map(({ status }) => status)).toEqual(["ok", "ok"]);
});

test("arguments reach the program whole, and stay text in the CSV and the chart", () => {
  const { sweep, rows, starts, read } = workplace();
  const args = ["-np", 1, UNTIMED, "-j", 1, "-a", "=1+1", "-a", `--cfg=x '<b>&"é\n,;' ""`, "app.ts"];
  expect(sweep(args).code).toBe(0);
  expect(starts().map((start) => start.args)).toEqual([["=1+1"], ["--cfg=x", '<b>&"é\n,;', ""]]);
  expect(rows().map((row) => row.arguments)).toEqual([`'--cfg=x '<b>&"é\n,;' ''`, "'=1+1"]);
  expect(XMLValidator.validate(read("sweep.svg"))).toBe(true);
  expect(read("sweep.svg")).not.toContain("<b>");
  expect(sweep(args).stderr).toContain("0 runs to make, 2 already in sweep.csv");
});

test("--dry-run lists the runs as smpirun commands, and writes nothing", () => {
  const { sweep, folder } = workplace();
  const factors = "smpi/bw-factor:0:1;1024:0.5,0.9";
  expect(sweep(["app.ts", "-np", "2..4x2", "--cfg", factors, "-dry-run", "--", "-n", "a b"]).lines).toEqual([
    "smpirun -np 2 '--cfg=network/bandwidth-factor:0:1;1024:0.5' -- app.ts -n 'a b'",
    "smpirun -np 4 '--cfg=network/bandwidth-factor:0:1;1024:0.5' -- app.ts -n 'a b'",
    "smpirun -np 2 --cfg=network/bandwidth-factor:0.9 -- app.ts -n 'a b'",
    "smpirun -np 4 --cfg=network/bandwidth-factor:0.9 -- app.ts -n 'a b'",
  ]);
  expect(readdirSync(folder).sort()).toEqual(["app.ts", "work.ts"]);
});

test.each([
  [["-p", "torus,nowhere.xml", "app.ts"], "nowhere.xml: cannot read"],
  [["--cfg=smpi/bcast:flattree,flatree", "app.ts"], 'Did you mean "flattree"'],
  [["-p", "torus", "--hostfile", "notes.csv", "app.ts"], "notes.csv:1: unknown host"],
  [["-p", "torus", "missing.ts"], "missing.ts: cannot read the program"],
  [["-np", "1..1000", "-r", "101", "app.ts"], "1000 x 101 = 101,000 runs are over the limit of 100,000"],
  [["-o", "nowhere/out.csv", "app.ts"], "nowhere/out.csv: cannot write"],
  [["-o", "notes.csv/out.csv", "app.ts"], "a part of this path is not a folder"],
  [["-o", "notes.csv", "--restart", "app.ts"], "notes.csv: this file does not start with a sweep's header"],
  [["--svg", "notes.csv", "app.ts"], "notes.csv: no sweep drew this file"],
])("%j is refused before any run", (args, message) => {
  const { sweep, folder, read } = workplace({ "notes.csv": "mine,too\n" });
  const { code, stderr } = sweep(["-np", 2, ...args]);
  expect(stderr).toContain(message);
  expect(code).toBe(2);
  expect(readdirSync(folder).sort()).toEqual(["app.ts", "notes.csv", "work.ts"]);
  expect(read("notes.csv")).toBe("mine,too\n");
});
