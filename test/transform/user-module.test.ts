import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { node, root, scratch } from "../support/commands.ts";

test("a user's module loads anywhere, in a worker too, with this installation as smpi, and faults name its line", () => {
  const loader = `${root}/dist/test-cache/import-user-module.mjs`;
  const entryPoints = [`${root}/src/support/import-user-module.ts`];
  buildSync({ entryPoints, outfile: loader, bundle: true, format: "esm", platform: "node", packages: "external" });
  const cwd = scratch({
    "a b/good.ts": `import { MpiError } from "smpi"; import { n } from "./other"; export default await { MpiError, n };`,
    "a b/other.ts": "export const n: number = 3;",
    "throws.ts": `export const x: number = 1;\n\nthrow new RangeError("too big");`,
    "syntax.ts": "export const x = 1;\nconst y = ;",
    "imports.ts": `\nimport "./gone.ts";`,
    "main.mjs": `import { Worker } from "node:worker_threads"; new Worker("./worker.mjs");`,
    "worker.mjs": `
      import { importUserModule } from "${pathToFileURL(loader)}";
      import { MpiError } from "${pathToFileURL(`${root}/dist/index.js`)}";
      const { default: good } = await importUserModule("a b/good.ts");
      console.log(good.MpiError === MpiError, good.n);
      for (const file of ["throws.ts", "syntax.ts", "imports.ts", "none.ts"]) {
        await importUserModule(file).catch((error) => console.log(error.name, error.message));
      }`,
  });
  const run = node(["main.mjs"], { cwd });
  expect(run.lines, run.stderr).toEqual([
    "true 3",
    "InputError throws.ts:3: RangeError: too big",
    'InputError syntax.ts:2: Unexpected ";"',
    'InputError imports.ts: cannot find the module "gone.ts"',
    "Check the import.",
    "InputError none.ts: cannot read the module: no such file or folder",
  ]);
});
