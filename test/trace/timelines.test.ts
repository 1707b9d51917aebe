import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { TimeOrder } from "../../src/trace/time-order.ts";
import { bin, root, scratch, simulate } from "../support/commands.ts";
import { cluster, hasTool, resultOf } from "./support.ts";

const PAJE = "smpi_simgrid.trace";
const ALL = ["-trace", "-trace-perfetto", "trace.json", "-trace-ti"];
const hasPaje = hasTool("pj_dump");

function dump(folder) {
  const { status, stdout, stderr } = spawnSync("pj_dump", ["-l", "9", PAJE], {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  expect(status, stderr).toBe(0);
  return stdout.split("\n").map((line) => line.split(", "));
}

const eventsOf = (folder) => JSON.parse(readFileSync(path.join(folder, "trace.json"), "utf8")).traceEvents;
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

describe("a program that does everything", () => {
  const words = ["-np", 4, "--cfg=smpi/simulate-computation:no", path.join(root, "test/trace/programs/everything.ts")];

  test("is predicted the same when traced, and its traces agree with its result", () => {
    const folder = scratch({ "cluster.xml": cluster() });
    const result = resultOf(folder, [...ALL, "-trace-resource", "-trace-grouped", ...words]);
    expect(result).toEqual(resultOf(folder, words));
    const { computeTime } = result.ranks[2];
    // Each rank cancels one send.
    const messages = result.messages - 4;

    const events = eventsOf(folder);
    const slices = events.filter(({ ph, cat, tid }) => ph === "X" && cat !== "message" && tid === 3);
    expect(sum(slices.map(({ name, dur }) => (name === "compute" ? dur : 0))) / 1e6).toBeCloseTo(computeTime, 6);
    expect(slices.filter(({ ts }, i) => i > 0 && ts < slices[i - 1].ts + slices[i - 1].dur - 1e-6)).toEqual([]);
    expect(slices.find(({ name }) => name === "ssend").args.source).toMatch(/everything.ts:\d+/);
    const [starts, ends] = ["s", "f"].map((phase) => events.filter(({ ph }) => ph === phase));
    expect(new Set(starts.map(({ id }) => id)).size).toBe(messages);
    expect(ends.every(({ id, ts }, i) => id === starts[i].id && ts >= starts[i].ts)).toBe(true);

    if (!hasPaje) return;
    const rows = dump(folder);
    const total = (accepts, value) => sum(rows.filter(accepts).map(value));
    const computing = (row) => row[0] === "State" && row[1] === "rank-2" && row[7] === "computing";
    expect(total(computing, (row) => Number(row[5]))).toBeCloseTo(computeTime, 6);
    const speed = (row) => row[1] === "n2" && row[2] === "speed_used";
    expect(total(speed, (row) => row[5] * row[6]) / 1e9).toBeCloseTo(computeTime, 6);
    expect(
      total(
        (row) => row[0] === "Link",
        () => 1,
      ),
    ).toBe(messages);
    expect(rows.find((row) => row[0] === "Container" && row[6] === "rank-2")[1]).toBe("n2");
    const loads = rows.filter((row) => row[2] === "bandwidth_used" && row[5] > 0).map((row) => Number(row[6]));
    expect(loads.reduce((a, b) => Math.max(a, b)) / 125e6).toBeCloseTo(1, 5);
  });
});

describe.skipIf(!hasPaje)("traces are valid", () => {
  const start = `import { phantom, sleep, world } from "smpi";
    await world.barrier();
    if (world.rank === 0) await sleep(1), world.isend(phantom(8), 1, 9);`;

  test.each([
    ["a deadlock", "await world.recv(phantom(8), 1 - world.rank, 0);", "-trace-resource"],
    [
      "an exception",
      `if (world.rank === 0) throw new Error("no"); await world.recv(phantom(8), 0, 0);`,
      "-trace-grouped",
    ],
  ])("after %s, and show the call that was stuck", (_, rest, flag) => {
    const { code, folder } = simulate(start + rest, { flags: [...ALL, flag] });
    expect(code).toBe(1);
    expect(
      dump(folder)
        .filter((row) => row[1] === "rank-1")
        .at(-1)[7],
    ).toBe("PMPI_Recv");
    expect(eventsOf(folder).findLast(({ tid }) => tid === 2)).toMatchObject({ name: "recv", dur: 1e6 });
  });

  test("after Ctrl-C in an endless loop", async () => {
    const folder = scratch({ "app.ts": `${start} console.log("looping"); for (;;);` });
    const child = spawn(process.execPath, [bin.smpirun, "-np", "2", ...ALL, "app.ts"], { cwd: folder });
    await once(child.stdout, "data");
    child.kill("SIGINT");
    expect((await once(child, "exit"))[0]).toBe(130);
    expect(dump(folder).some((row) => row[7] === "PMPI_Barrier")).toBe(true);
    expect(eventsOf(folder).some(({ name }) => name === "barrier")).toBe(true);
    expect(readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  });

  test("with hostile names", () => {
    const files = { "cluster.xml": cluster({ prefix: "a &quot;#%\\&lt;" }) };
    const flags = [...ALL, "-trace-resource", "-trace-grouped", "-platform", "cluster.xml"];
    const { code, stderr, folder } = simulate(start, { files, flags, args: ['"\n6 0 x'] });
    expect(code, stderr).toBe(0);
    expect(dump(folder).find((row) => row[0] === "Container" && row[6] === "rank-1")[1]).toBe("a '#%\\<1");
    expect(eventsOf(folder)[0].args.name).toBe('a "#%\\<0');
  });
});

test("events are sorted stably across runs on disk", () => {
  const times = Array.from({ length: 150_000 }, (_, i) => Math.floor(i / 50) - ((i * 7919) % 2000));
  const order = new TimeOrder();
  for (const [i, time] of times.entries()) order.add(time, 0, i);
  order.seal();
  const visited = [];
  order.visit((_time, _kind, subject) => visited.push(subject));
  expect(visited.join()).toBe([...times.keys()].sort((a, b) => times[a] - times[b]).join());
});
