// Installs the package as users do, from `npm pack` and from a git URL, and uses it from outside the checkout.
// The git install takes the last commit. usage: npx tsx scripts/check-install.ts
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { packageFile } from "../src/support/package-files.ts";

const PROGRAM = `import { SUM, world } from "smpi";
const total: number = await world.allreduceValue(world.rank + 1, SUM);
if (world.rank === 0) console.log("total", total);
`;

const TYPED_USE = `import { type Comm, world } from "smpi";
import type { Algorithms } from "smpi/collectives";
import * as platform from "smpi/platform";
export const names: [Comm, keyof Algorithms, object] = [world, "bcast", platform];
// @ts-expect-error A rank is a number, which shows that the types are real.
export const wrong: string = world.rank;
`;

const scratch: string = mkdtempSync(path.join(os.tmpdir(), "smpi-install-"));

function run(cwd: string, command: string, ...args: string[]): string {
  const env = { ...process.env, SMPI_CACHE_DIR: path.join(scratch, "cache") };
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

function folderWith(name: string, files: Record<string, string>): string {
  const folder = path.join(scratch, name);
  mkdirSync(folder);
  for (const [file, content] of Object.entries(files)) writeFileSync(path.join(folder, file), content);
  return folder;
}

function checkInstall(name: string, source: string): void {
  const project = folderWith(name, { "package.json": '{ "type": "module" }', "typed.ts": TYPED_USE });
  run(project, "npm", "install", "--silent", source);
  const command = (bin: string): string => path.join(project, "node_modules", ".bin", bin);

  const elsewhere = folderWith(`${name} has spaces and no package`, { "my app.ts": PROGRAM });
  const simulate = (...args: string[]): string => run(elsewhere, command("smpirun"), "-quiet", "-np", "4", ...args);
  assert.equal(simulate("my app.ts"), "total 10\n");
  assert.equal(simulate("-platform", "ethernet-1g", "my app.ts"), "total 10\n");
  assert.match(simulate(path.join(project, "node_modules/smpi/examples/pi.ts")), /3\.14/);
  assert.match(run(elsewhere, command("smpi"), "transform", "my app.ts"), /allreduceValue/);

  const compiler = packageFile("node_modules", ".bin", "tsc");
  for (const module of ["nodenext", "preserve"]) {
    run(project, compiler, "--noEmit", "--strict", "--target", "es2022", "--module", module, "typed.ts");
  }
  console.log(`ok: installed from ${name}`);
}

try {
  const packed = folderWith("packed", {});
  run(packageFile(), "npm", "pack", "--silent", "--pack-destination", packed);
  checkInstall("tarball", path.join(packed, readdirSync(packed)[0]));
  checkInstall("git", `git+${pathToFileURL(packageFile())}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
