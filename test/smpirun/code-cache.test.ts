import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { EXACT, scratch, smpirun } from "../support/commands.ts";

test("compiled code is kept, and made anew when it is damaged", () => {
  const cwd = scratch({ "app.ts": 'import { world } from "smpi"; console.log(await world.bcastValue(world.rank));' });
  const env = { SMPI_CACHE_DIR: path.join(cwd, "cache") };
  const run = () => smpirun(["-np", 2, "-quiet", "-platform", "torus", ...EXACT, "app.ts"], { cwd, env });
  const entries = () => readdirSync(path.join(cwd, "cache/code")).map((name) => path.join(cwd, "cache/code", name));
  const identities = () => entries().map((entry) => statSync(entry).ino);
  const first = run();
  expect(first).toMatchObject({ code: 0, stdout: "0\n0\n", stderr: "" });

  const kept = identities();
  expect(run()).toEqual(first);
  expect(identities()).toEqual(kept);

  for (const entry of entries()) writeFileSync(entry, readFileSync(entry).fill(0xff, 2000));
  expect(run()).toEqual(first);
  expect(identities()).not.toEqual(kept);
});
