import { describe, expect, test } from "vitest";
import { CATALOGUE } from "../../collectives/catalogue.ts";
import { describeCollectives } from "../../collectives/help.ts";
import { COLLECTIVE_NAMES } from "../../collectives/names.ts";
import { selectAlgorithms } from "../../collectives/selection.ts";

async function select(selector, choices = {}) {
  const notices = [];
  const selection = await selectAlgorithms({ selector, choices, notify: (text) => notices.push(text) });
  const pick = (operation, size, bytes, more) =>
    selection.pick(operation, { size, bytes, count: bytes / 8, commutative: true, blocking: true, ...more });
  return { pick, notices, used: selection.used };
}

test.each([
  ["default", "alltoall", 16, 8, "pair"],
  ["default", "alltoall", 12, 8, "ring"],
  ["default", "scatter", 12, 8, "binomial"],
  ["simgrid", "bcast", 12, 8, "binomial_tree"],
  ["simgrid", "bcast", 12, 8, "flattree", { blocking: false }],
  ["simgrid", "reduce", 12, 8, "ompi_basic_linear", { commutative: false }],
  ["mpich", "bcast", 16, 12287, "binomial_tree"],
  ["mpich", "bcast", 16, 12288, "scatter_rdb_allgather"],
  ["mpich", "bcast", 12, 12288, "scatter_LR_allgather"],
  ["mpich", "bcast", 7, 1e7, "binomial_tree"],
  ["mpich", "allreduce", 16, 2048, "rdb"],
  ["mpich", "allreduce", 16, 2056, "rab_rdb"],
  ["mpich", "allreduce", 16, 2056, "rdb", { grain: Number.POSITIVE_INFINITY }],
  ["mpich", "allreduce", 512, 2056, "rdb"],
  ["mpich", "allgather", 10, 8191, "bruck"],
  ["mpich", "allgather", 10, 8192, "NTSLR"],
  ["mpich", "alltoall", 8, 256, "bruck"],
  ["mpich", "alltoall", 9, 40000, "ring"],
  ["ompi", "barrier", 4, 0, "ompi_basic_linear"],
  ["ompi", "allreduce", 8, 8191, "rdb"],
  ["ompi", "allreduce", 8, 8192, "rab_rdb"],
  ["ompi", "allreduce", 8, 8192, "rdb", { commutative: false }],
  ["ompi", "allgather", 12, 8, "bruck"],
  ["ompi", "allgather", 33, 2048, "NTSLR"],
])(
  "%s runs %s on %i ranks with %i bytes as %s, without a notice",
  async (selector, operation, size, bytes, name, more) => {
    for (const { pick, notices, used } of [
      await select(selector),
      await select("default", { [operation]: selector }),
    ]) {
      pick(operation, size, bytes, more);
      expect(used()).toEqual({ [operation]: [name] });
      expect(notices).toEqual([]);
    }
  },
);

test.each(["default", "simgrid", "mpich", "ompi"])("%s has an algorithm for every call", async (selector) => {
  const { pick } = await select(selector);
  for (const operation of COLLECTIVE_NAMES) {
    for (const size of [1, 2, 3, 12, 64, 1000, 2 ** 20]) {
      for (const bytes of [0, 8, 5000, 2 ** 40]) {
        for (const flag of [false, true]) {
          expect(pick(operation, size, bytes, { commutative: flag, blocking: !flag })).toBeTypeOf("function");
        }
      }
    }
  }
});

test("a fallback is told once, and both algorithms are on record", async () => {
  const { pick, notices, used } = await select("default", { allgather: "pair" });
  for (const size of [8, 6, 12]) pick("allgather", size, 8);
  expect(notices).toEqual([expect.stringMatching(/allgather:pair needs a power of two.*ring/)]);
  expect(used()).toEqual({ allgather: ["pair", "ring"] });
});

test("every fallback leads to an algorithm that serves any call", () => {
  for (const listings of Object.values(CATALOGUE)) {
    for (const { limit } of Object.values(listings)) if (limit) expect(listings[limit.otherwise].limit).toBeUndefined();
  }
});

test("redbcast is made of the job's reduce and bcast", async () => {
  const { pick, used } = await select("default", { allreduce: "redbcast", bcast: "flattree" });
  pick("allreduce", 8, 8);
  expect(used()).toEqual({ allreduce: ["redbcast"], reduce: ["binomial"], bcast: ["flattree"] });
});

describe("an unknown name is refused with the nearest match", () => {
  test.each([
    ["mpitch", {}, /unknown smpi\/coll-selector "mpitch"\nDid you mean "mpich"\?.*ompi/],
    ["default", { bcast: "flat_tree" }, /unknown bcast algorithm "flat_tree"\nDid you mean "flattree"\?.*NTSB/],
    ["default", { bcast: "binomial" }, /Did you mean "binomial_tree"/],
    ["default", { scan: "constructor" }, /unknown scan algorithm/],
  ])("%s %o", async (selector, choices, message) => {
    await expect(select(selector, choices)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(message),
    });
  });
});

test("the help lists every algorithm under its operation", () => {
  const sections = describeCollectives().split("--cfg=smpi/");
  for (const operation of COLLECTIVE_NAMES) {
    const section = sections.find((text) => text.startsWith(`${operation}:`));
    for (const name of Object.keys(CATALOGUE[operation])) expect(section).toMatch(new RegExp(`^  [ *] ${name} `, "m"));
  }
});
