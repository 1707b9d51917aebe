import { renameSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { scratch, smpirun } from "../support/commands.ts";
import { replayFile, replayText, traceOf } from "./support.ts";

const ring = (ranks, rounds) => (rank) =>
  Array.from({ length: rounds }, (_, round) => [
    `compute ${1e5 * (1 + ((rank + round) % 3))}`,
    `isend ${(rank + 1) % ranks} ${round} 20000 0`,
    `recv ${(rank + ranks - 1) % ranks} ${round} 20000 0`,
    `wait ${rank} ${(rank + 1) % ranks} ${round}`,
  ]).flat();

describe("reading", () => {
  // Long enough to cross many chunks of the file, and pages of the spool.
  const clean = traceOf(3, ring(3, 600));

  test.each([
    ["a BOM and CRLF", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")],
    ["big-endian UTF-16", (text) => Buffer.from(text, "utf16le").swap16()],
    ["lone CRs and no last line end", (text) => text.trimEnd().replaceAll("\n", "\r")],
    [
      "tabs, comments and blank lines",
      (text) => `# é\n${text.replaceAll(" ", "\t ").replaceAll("\n", " # note\n\n ")}`,
    ],
    ["capitals", (text) => text.toUpperCase()],
  ])("%s changes nothing", async (_, save) => {
    expect(await replayText(save(clean))).toEqual(await replayText(clean));
  });

  test("the ranks' lines may be interleaved in any way", async () => {
    const expected = await replayText(traceOf(3, ring(3, 40)));
    const property = fc.asyncProperty(fc.array(fc.nat(2), { minLength: 300, maxLength: 300 }), async (turns) => {
      const left = [0, 1, 2].map((rank) => ring(3, 40)(rank).map((line) => `${rank} ${line}\n`));
      const text = turns.map((rank) => left[rank].shift() ?? "").join("") + left.flat().join("");
      expect(await replayText(text)).toEqual(expected);
    });
    await fc.assert(property, { seed: 1, numRuns: 10 });
  });

  test("a list finds its files after a move, and may name one merged file for every rank", async () => {
    const folder = scratch({
      "old/t.txt": "elsewhere/t.txt_files/b.txt\r\n/gone/t.txt_files/a.txt\r\n",
      "old/t.txt_files/a.txt": "0 compute 1e9\n",
      "old/t.txt_files/b.txt": "1 compute 2e9\n",
      "merged.txt": "1 compute 2e9\n0 compute 1e9\n",
      "list.txt": "merged.txt\nmerged.txt\n",
    });
    renameSync(path.join(folder, "old"), path.join(folder, "new"));
    for (const list of ["new/t.txt", "list.txt"])
      expect((await replayFile(path.join(folder, list))).finish).toEqual([1, 2]);
  });

  test.each([
    ["0 init\n0 send 0 1\n", /trace.txt:2: send has too few.*\nExpected: RANK send DESTINATION TAG COUNT \[TYPE\]/],
    ["0 init\n0 compute 1 2\n", /:2: compute has too many/],
    ["0 init\n\n0 compute 1,5\n", /:3: "1,5" is not a number\nExpected: RANK compute FLOPS/],
    ["0 compute -1\n", /:1: compute has -1 as its FLOPS/],
    ["0 init\n1 send 2 0 8\n", /:2: send has 2 as its DESTINATION, which must be a rank from 0 to 1/],
    ["0 bcast 8 0 99\n", /:1: bcast has 99 as its TYPE/],
    ["0 init\n1 alltoallv 1 1 1 1\n", /:2: alltoallv has too few.*a count for each rank/s],
    ["0 init\n0 sned 0 0 8\n", /:2: unknown action "sned"\nDid you mean "send"/],
    ["0 init\n0\n", /:2: "0" has no action/],
    ["0 init\nx init\n", /:2: "x" is not a rank/],
    ["0 init\n99999999999 init\n", /:2: "99999999999" is not a rank/],
    ["0 init\n5 init\n", /:2: this is a line of rank 5, but rank 1 has none/],
    ["0 init\n0 wait 0 0 3\n", /:2: this wait has no request/],
    ["0 Startall\n", /:1: Startall cannot be replayed/],
    ["0 fork 0 2\n0 waitall\n", /:1: 2 lines of this rank should follow/],
    ["0 fork 0 1\n0 compute 1\n", /:2: compute cannot be among/],
    ["missing.txt\n", /:1: "missing.txt" is neither a file nor an action/],
    ["# nothing\n", /has no actions/],
    ["\x1f\x8b\x08\0\0", /not a text file/],
    [`${"0 init\r\n#\r\n".repeat(20_000)}0 oops`, /:40001: unknown action/],
  ])("bad trace %# is refused with its line", async (text, message) => {
    await expect(replayText(text)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(message),
    });
  });

  test("the command exits with 2 on a bad line, and with 1 on ranks that disagree", () => {
    const cwd = scratch({ "bad.txt": "0 send\n", "clash.txt": "0 bcast 8 0\n1 bcast 8 1\n" });
    const [bad, clash] = ["bad.txt", "clash.txt"].map((file) => smpirun(["-replay", file], { cwd }));
    expect([bad.code, clash.code]).toEqual([2, 1]);
    expect(clash.stderr).toMatch(/different roots.*clash.txt:1.*clash.txt:2/s);
    expect(bad.stderr + clash.stderr).not.toContain("    at ");
  });
});

describe("actions", () => {
  test.each([
    ["", "", 1],
    ["1", "", 8],
    ["", "1", 4],
    ["", "26", 16],
    ["", "50", 32],
  ])("after init %j, datatype %j has %i bytes", async (flag, type, bytes) => {
    const { bytes: sent } = await replayText(`0 init ${flag}\n0 send 1 0 1e2 ${type}\n1 recv -333 -444 100\n`);
    expect(sent).toBe(100 * bytes);
  });

  test("a derived datatype is warned of, once", async () => {
    const { notices } = await replayText("0 send 1 0 5 -1\n0 send 1 0 5 -1\n1 recv 0 0 5 -1\n1 recv 0 0 5 -1\n");
    expect(notices).toEqual([expect.stringMatching(/^warning: .*trace.txt:1: .*derived datatype/)]);
  });

  test.each([
    ["gather 0 9 0 1 1", "gather 9 0 1 1", "gather 9 9 0 1 1"],
    ["scatter 9 9 0 1 1", "scatter 0 9 0 1 1", "scatter 9 9 0 1 1"],
    ["alltoall 0 1 1", "alltoall 0 1 1", "alltoall 0 0 1 1"],
    ["allgatherv 3 3 3 1 1 0 3", "allgatherv 3 3 3 1", "allgatherv 3 3 3 1 1"],
    ["bcast 80", "bcast 10 0 0", "bcast 80 0 6"],
  ])("%s beside %s is %s", async (first, second, plain) => {
    expect(await replayText(`0 ${first}\n1 ${second}\n`)).toEqual(await replayText(traceOf(2, () => [plain])));
  });

  test("a reduction's flops follow it", async () => {
    const [free, costly] = await Promise.all([0, 1e9].map((flops) => replayText(`0 allreduce 8 ${flops}\n`)));
    expect(costly.finish[0] - free.finish[0]).toBe(1);
  });

  test("tests cost more as they fail, and nothing once one has succeeded", async () => {
    const tests = (count) => "0 test 0 1 0\n".repeat(count);
    const { finish } = await replayText(
      `0 isend 1 0 1e6\n${tests(2)}0 sleep 1\n${tests(5)}0 wait 0 1 0\n1 recv 0 0 1e6\n`,
    );
    expect(finish[0]).toBeCloseTo(1 + 1e-4 * (1 + 2 + 3), 9);
  });

  test("what SimGrid records and cannot replay", async () => {
    const { finish, messages } = await replayText(
      traceOf(2, (rank) => [
        rank === 0 ? "Ssend 1 7 10 0" : "irecv -333 -444 20 0",
        rank === 0 ? "send -333 0 1 1" : "waitAny 1",
        "ibcast 1e6 0 6",
        "compute 1e9",
        "wait -333 -333 -3335",
      ]),
    );
    expect(messages).toBe(2);
    // The broadcast is hidden by the computation.
    for (const time of finish) expect(time).toBeCloseTo(1.0002, 4);
  });
});

describe("extrapolation", () => {
  const collectives = (ranks) => (rank) => {
    const counts = Array.from({ length: ranks }, (_, i) => 1000 * (1 + (i % 2)));
    const [list, own] = [counts.join(" "), counts[rank]];
    return [
      ...["barrier", "bcast 1e5 1 0", "reduce 500 1e6 1 0", "allreduce 500 0 0", "scan 500 0 0"],
      ...["gather 9 9 1 0 0", "scatter 9 9 1 0 0", "allgather 9 9 0 0", "alltoall 9 9 0 0"],
      ...[`gatherv ${own} ${list} 1 0 0`, `scatterv ${list} ${own} 1 0 0`, `allgatherv ${own} ${list} 0 0`],
      ...[`alltoallv 0 ${list} 0 ${counts.map(() => own).join(" ")} 0 0`, `reducescatter ${list} 0 0`],
      ...[`isend ${rank ^ 1} 0 1e6`, "recv -333 0 1e6", "waitall"],
    ];
  };

  test("gives what the trace would at the full size, with its messages kept to each group", async () => {
    const grown = await replayText(traceOf(2, collectives(2)), { extrapolate: 5 });
    expect(grown).toEqual(await replayText(traceOf(10, collectives(10))));
  });

  test("is refused past the limit on ranks", async () => {
    await expect(replayText("0 init\n1 init\n", { extrapolate: 2 ** 25 })).rejects.toThrow(/over the limit/);
  });
});
