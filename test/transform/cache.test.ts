import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { areUnchanged } from "../../transform/fingerprint.ts";
import { transform } from "../../transform/transform.ts";
import { scratch, smpi } from "../support/commands.ts";

const PROJECT = {
  "app.ts": `import "./lib/a"; import "@x/b"; import "pkg"; import "./data.json";`,
  "lib/a.js": "console.log(1);",
  "lib/b.ts": "console.log(2);",
  "data.json": "1",
  "tsconfig.json": `{ "extends": "./config/base" }`,
  "config/base.json": `{ "compilerOptions": { "paths": { "@x/*": ["../lib/*"] } } }`,
  "node_modules/pkg/package.json": `{ "main": "main.js" }`,
  "node_modules/pkg/main.js": "",
};

test.each([
  ...["app.ts", "lib/a.js", "data.json", "node_modules/pkg/main.js"],
  ...["tsconfig.json", "config/base.json", "node_modules/pkg/package.json"],
  ...["package.json", "lib/tsconfig.json", "lib/a.ts"],
])("writing %s puts a result out of date", async (changed) => {
  const folder = scratch(PROJECT);
  const { inputs } = await transform(path.join(folder, "app.ts"), { sharedModules: [] });
  writeFileSync(path.join(folder, "result.json"), "{}");
  expect(areUnchanged(inputs)).toBe(true);
  mkdirSync(path.dirname(path.join(folder, changed)), { recursive: true });
  writeFileSync(path.join(folder, changed), "{ }");
  expect(areUnchanged(inputs)).toBe(false);
});

test("a result is reused until an import changes, and a damaged or unusable cache does no harm", () => {
  const cwd = scratch({ "app.ts": `import "./lib.ts";`, "lib.ts": `console.log("first");`, "not-a-folder": "" });
  const run = (cache = "cache") =>
    smpi(["transform", "app.ts"], { cwd, env: { SMPI_CACHE_DIR: path.join(cwd, cache) } });
  const first = run();
  const entry = path.join(cwd, "cache/programs", readdirSync(path.join(cwd, "cache/programs"))[0]);
  const { ino } = statSync(entry);
  expect(run()).toEqual(first);
  expect(statSync(entry).ino).toBe(ino);

  writeFileSync(entry, readFileSync(entry, "utf8").replace("first", "wrong"));
  expect(run()).toEqual(first);
  expect(run("not-a-folder")).toEqual(first);

  writeFileSync(path.join(cwd, "lib.ts"), `console.log("other");`);
  expect(run().stdout).toBe(first.stdout.replace("first", "other"));
});
