import { describe, expect, test } from "vitest";
import { EXACT, scratch, simulate, smpirun } from "../support/commands.ts";
import { expectSameAsNode } from "./as-node.ts";

/** Lets the other ranks run, so that anything shared by mistake shows. */
const PAUSE = "await new Promise((resolve) => setTimeout(resolve, 1));";

describe("each rank prints what a Node process of its own prints", () => {
  test("ES modules: variables, statics, closures, cycles, live bindings, JSON and packages", () => {
    expectSameAsNode(
      "app.mjs",
      {
        "app.mjs": `#!/usr/bin/env node
        import { count, increment, Point, helper as otherHelper } from "./lib/counter.mjs";
        import * as counter from "./lib/counter.mjs";
        import { isEven } from "./lib/even.mjs";
        import settings from "./settings.json" with { type: "json" };
        import legacy from "legacy";
        import { next } from "modern";
        import "./lib/effect.mjs";
        class Cell { static made = 0; constructor() { Cell.made++; } }
        const helper = () => {};
        const __rank = "mine";
        increment(); settings.runs++; new Cell(); new Point(); legacy.bump(); next();
        ${PAUSE}
        increment();
        console.log(count, counter.count, settings, Cell.made, legacy.bump(), next(), isEven(7), __rank);
        console.log(new Cell(), new Point(), helper.name, otherHelper.name);
        console.log(import.meta.url, counter.url, legacy.folder, process.argv.slice(1));
        const late = await import("./lib/late.mjs");
        console.log(late.default, late.seen, late === (await import("./lib/late.mjs")));
        export default 1;`,
        "lib/counter.mjs": `
        export let count = 0;
        export function increment() { count++; }
        class Cell { x = 1; }
        export { Cell as Point };
        export function helper() {}
        export const url = import.meta.url;`,
        "lib/even.mjs": `import { isOdd } from "./odd.mjs"; export const isEven = (n) => n === 0 || isOdd(n - 1);`,
        "lib/odd.mjs": `import { isEven } from "./even.mjs"; export const isOdd = (n) => n > 0 && isEven(n - 1);`,
        "lib/effect.mjs": `${PAUSE} console.log("effect");`,
        "lib/late.mjs": `import { count } from "./counter.mjs"; ${PAUSE} export const seen = count; export default "late";`,
        "settings.json": `{ "runs": 0 }`,
        "node_modules/legacy/index.js": `
        let n = 0;
        try { require("an-optional-package"); } catch (error) { console.log(error.code); }
        module.exports = { bump: () => ++n, folder: __dirname };
        //# sourceMappingURL=index.js.map`,
        "node_modules/modern/package.json": `{ "type": "module", "sideEffects": false, "exports": { "import": "./m.js" } }`,
        "node_modules/modern/m.js": `let n = 0; console.log("modern"); export const next = () => ++n;`,
      },
      { args: ["one", "two words"] },
    );
  });

  test("CommonJS", () => {
    expectSameAsNode("a b #1/app.js", {
      "a b #1/app.js": `
        const path = require("path");
        const state = require("./state");
        const name = "./sta" + "te";
        state.n++;
        madeUp = 1;
        setTimeout(() => {
          console.log(state.n, require(name) === state, require(path.join(__dirname, "extra.js")), madeUp++);
          console.log(require.main === module, state.isMain, __filename, require.resolve("./state"), typeof window);
          console.log(require("./dir"), this === module.exports);
        }, 1);`,
      "a b #1/state.js": "exports.n = 0; exports.isMain = require.main === module;",
      "a b #1/extra.js": `module.exports = ++require("./state").n;`,
      "a b #1/dir/index.js": `module.exports = [require("../state").n];`,
    });
  });

  test("imports by computed names share the modules that are loaded already", () => {
    expectSameAsNode("app.mjs", {
      "app.mjs": `
        import { createRequire } from "node:module";
        import { add, total } from "./sum.mjs";
        const url = new URL("./plugin.mjs", import.meta.url);
        const plugin = await import(url.href);
        ${PAUSE}
        add(1);
        console.log(total, plugin.read(), plugin === (await import(url)), (await import("./s" + "um.mjs".trim())).total);
        const require = createRequire(import.meta.url);
        require("./data.json").n++;
        for (const kind of ["a", "b"]) console.log((await import(\`./kinds/\${kind}.mjs\`)).default);
        ${PAUSE}
        console.log(require("./data.json"), (await import(["node", "path"].join(":"))).sep);
        await import(process.cwd() + "/none.mjs").catch((error) => console.log(error.code));`,
      "sum.mjs": "export let total = 0; export const add = (n) => { total += n; }; export default 5;",
      "plugin.mjs": `import five, { add, total } from "./sum.mjs"; add(five); export const read = () => total;`,
      "kinds/a.mjs": `export default "a";`,
      "kinds/b.mjs": `export default "b";`,
      "kinds/unwanted.mjs": "not a program",
      "data.json": `{ "n": 1 }`,
    });
  });

  test("TypeScript: tsconfig paths, enums, namespaces and type errors", () => {
    expectSameAsNode("src/app.ts", {
      "package.json": `{ "type": "module" }`,
      "tsconfig.json": `{ "extends": "./base.json" }`,
      "base.json": `{ /* comment */ "compilerOptions": { "paths": { "@lib/*": ["./lib/*"] } } }`,
      "src/app.ts": `
        import { Colour, Tally, Shape } from "@lib/things";
        import { twice } from "./twice.js";
        const wrong: string = 1;
        const shape: Shape = { sides: wrong };
        Tally.n++;
        ${PAUSE}
        console.log(Colour[Colour.Blue], twice(Tally.n), shape);`,
      "src/twice.ts": "export const twice = (n: number): number => 2 * n;",
      "lib/things.ts": `
        export enum Colour { Red, Blue }
        export namespace Tally { export let n = 0; }
        export interface Shape { sides: number }`,
    });
  });

  test("globals, and names that only look like them", () => {
    expectSameAsNode("app.mjs", {
      "app.mjs": `
        import own, { env } from "node:process";
        import ownConsole from "node:console";
        globalThis.visits = (globalThis.visits ?? 0) + 1;
        global[Symbol.for("key")] ??= [];
        globalThis[Symbol.for("key")].push(1);
        globalThis.Widget = class { size = 2; };
        const before = typeof structuredClone(1);
        globalThis.structuredClone = () => "replaced";
        process.env.SMPI_TEST_MARK = (process.env.SMPI_TEST_MARK ?? "") + 1;
        process.env.SMPI_TEST_NUMBER = 5;
        ${PAUSE}
        visits++;
        console.log({ visits }, globalThis[Symbol.for("key")], new Widget().size, before, structuredClone(1));
        console.log(env.SMPI_TEST_MARK, typeof env.SMPI_TEST_NUMBER, own === process, ownConsole === console);
        console.log(typeof missing, "visits" in globalThis, globalThis.globalThis === global, globalThis.Array === Array);
        try { missing; } catch (error) { console.log(String(error)); }
        delete globalThis.visits;
        console.log(typeof visits);
        const shadow = (process, { console = 1 } = {}) => { const Date = 2; return [process, console, Date]; };
        const { sqrt, PI } = Math;
        outer: for (const visits of [1]) { console.log(shadow(0), { process: visits }.process, sqrt(4), PI); break outer; }
        class Stamp extends Date { static zero = new Stamp(0); }
        console.log(Stamp.name, { Stamp }, new Date().constructor === Date, Object.prototype.toString.call(process));
        console.log((await import("node:worker_threads")).isMainThread);
        console.log(new Date(0), new Stamp(5) instanceof Date, new Stamp(5) instanceof Stamp, Date.UTC(1971, 0));`,
    });
  });

  test("calls that are marked as MPI's by mistake keep their meaning", () => {
    expectSameAsNode("app.mjs", {
      "app.mjs": `
        class Base { wait() { return "base"; } }
        class Mailbox extends Base {
          #items = [];
          send(...items) { return this.#items.push(...items); }
          wait() { return super.wait() + this.#items.length; }
          async *drain() { yield* this.#items; }
          async exit() {}
        }
        const box = new Mailbox(), none = undefined;
        const sleep = async () => ({ slept: true });
        console.log(box.send(...[1, 2]), box.send(await 3), box.send(), box["wait"](), none?.box.wait(), box.free?.());
        console.log(await sleep(), [1, 2].reduce(Math.max.bind(null, 0)), "a b".split(String(" ")));
        for await (const item of box.drain()) console.log(item);
        async function shadowed(a) { var b = 1; function b() {} function a() {} return typeof a + typeof b; }
        console.log(await shadowed(1), await Promise.reject(1).catch((n) => n + 1).finally(() => {}));
        try {} finally {}`,
    });
  });
});

test('"smpi" is the rank\'s own by every route, installed or not', () => {
  const run = simulate(
    `import * as mpi from "smpi";
     import { comm, now, wtime } from "./again.ts";
     import fromPackage from "uses-mpi";
     const { world } = await import("smpi");
     const name = "sm" + "pi".trim();
     const clock = now;
     await mpi.sleep(world.rank + 1);
     const same = [comm, fromPackage.world, mpi.world, (await import(name)).world].every((other) => other === world);
     console.log(world.rank, same, clock(), wtime(), fromPackage.wtime());`,
    {
      files: {
        "again.ts": `export { world as comm, wtime as now } from "smpi"; export * from "smpi";`,
        "node_modules/uses-mpi/index.js": `module.exports = require("smpi");`,
        "node_modules/smpi/index.js": `throw new Error("another installation");`,
      },
    },
  );
  expect(run.lines, run.stderr).toEqual(["0 true 1 1 1", "1 true 2 2 2"]);
});

test("a shared module is loaded once, and its bindings stay live", () => {
  const files = {
    "node_modules/tally/package.json": `{ "type": "module", "main": "index.js" }`,
    "node_modules/tally/index.js": "export let n = 0; export const add = () => ++n;",
    "node_modules/table/index.js": "exports.rows = [];",
    "old.cjs": `module.exports = require("table").rows;`,
  };
  const program = `
    import { world } from "smpi";
    import { add, n } from "tally";
    import rows from "./old.cjs";
    add();
    rows.push(0);
    await world.barrier();
    if (world.rank === 0) console.log({ n }, rows.length, (await import("tally")).n);`;
  const shared = simulate(program, { np: 3, files, flags: ["--cfg=smpi/shared-modules:tally,table,typo"] });
  expect(shared.lines, shared.stderr).toEqual(["{ n: 3 } 3 3"]);
  expect(shared.stderr).toContain('"typo", which the program does not import');
  expect(simulate(program, { np: 3, files }).lines).toEqual(["{ n: 1 } 1 1"]);
});

test("source files may have a byte-order mark, UTF-16 or CRLF", () => {
  const cwd = scratch({
    "app.ts": `\uFEFFimport { word } from "./wide.ts";\r\nimport data from "./data.json";\r\nconsole.log(word, data);\r\nthrow new Error("here");`,
    "wide.ts": Buffer.from(`\uFEFFexport const word: string = "größe";`, "utf16le"),
    "data.json": "\uFEFF[1]",
  });
  const run = smpirun(["-np", 1, ...EXACT, "app.ts"], { cwd });
  expect(run.lines).toEqual(["größe [ 1 ]"]);
  expect(run.stderr).toContain("app.ts:4");
});
