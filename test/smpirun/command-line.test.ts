import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { SETTINGS } from "../../src/config/table.ts";
import { cluster, PLAIN } from "../simulator/platforms.ts";
import { root, scratch, simulate, smpi, smpirun } from "../support/commands.ts";

const HELLO = `import { processorName, world } from "smpi"; console.log(world.rank, processorName(), ...process.argv.slice(2));`;
const PING = `import { phantom, world } from "smpi";
  if (world.rank === 0) await world.send(phantom(999_984), 1); else await world.recv(phantom(1e6), 0);`;

test("the summary goes to stderr, and -quiet drops it", () => {
  expect(simulate(PING).stderr).toMatch(
    /simulated time 0\.\d+ s, 2 ranks.*\n.*compute 0%, communication 100%, waiting 0%\n.*1 message, 1 MB[\s\S]*wall time/,
  );
  expect(simulate(PING, { flags: ["-quiet"] })).toMatchObject({ code: 0, stdout: "", stderr: "" });
});

test("SimGrid's spellings work, and settings may follow the program", () => {
  const cwd = scratch({ "app.ts": HELLO, "p.xml": cluster(), hosts: "n2:2 # two\nn0 slots=1\n" });
  const words =
    "-n 4 -platform p.xml -machinefile hosts -map --log=root.thres:info app.ts -np --cfg=contexts/stack-size:1 x";
  const { lines, stderr } = smpirun([...words.split(" "), "--cfg=smpi/simulate-computation:0"], { cwd });
  expect(lines).toEqual(["0 n2 -np x", "1 n2 -np x", "2 n0 -np x", "3 n2 -np x"]);
  expect(stderr).toMatch(/--log has no meaning.*\n.*contexts\/stack-size has no meaning.*\n\[rank 0\] -> n2\n/);
});

test("-bandwidth and -latency shape the default cluster", () => {
  const { result } = simulate(PING, { flags: [...PLAIN, "-bandwidth", "8Mbps", "-latency", "5ms"] });
  expect(result().simulatedTime).toBeCloseTo(1.01, 9);
});

test("the command line wins over the platform's settings", () => {
  const xml = cluster().replace("<cluster", '<config><prop id="smpi/init" value="7"/></config><cluster');
  const time = (...flags) =>
    simulate("", { files: { "p.xml": xml }, flags: ["-platform", "p.xml", ...flags] }).result().simulatedTime;
  expect([time(), time("--cfg=smpi/init:2")]).toEqual([7, 2]);
});

test("two runs with computation timing off give identical bytes", () => {
  const source = `import { ANY_SOURCE, compute, world, wtime } from "smpi";
    await compute(Math.random() * 1e6);
    if (world.rank > 0) await world.sendValue(Date.now() + performance.now(), 0);
    else for (let i = 1; i < world.size; i++) console.log(await world.recvValue(ANY_SOURCE), wtime());`;
  const bytes = () => {
    const { stdout, folder } = simulate(source, { np: 9 });
    return stdout + readFileSync(path.join(folder, "result.json"), "utf8");
  };
  expect(bytes()).toBe(bytes());
});

test("-analyze tabulates time by call and by call site", () => {
  const { stderr } = simulate(`${PING}\nawait world.barrier();`, { flags: ["-analyze"] });
  expect(stderr).toMatch(/time by MPI call[\s\S]*barrier +2 [\s\S]*time by call site[\s\S]*send +app\.ts:2 +1 .* 1 MB/);
});

test.each([
  ["-np 2 -platfrom p.xml app.ts", /unknown flag "-platfrom"\nDid you mean "-platform"/],
  ["-np 2 --cfg=network/modle:CM02 app.ts", /Did you mean "network\/model"/],
  ["-np 2 --cfg=network/model:CM03 app.ts", /Did you mean "CM02"/],
  ["-np 2 --cfg=network/model=CM02 app.ts", /--cfg=network\/model:CM02/],
  ["-np 2 --cfg=smpi/bw-factor:0:0 app.ts", /smpi\/bw-factor cannot be "0:0"/],
  ["-np 2 --cfg=smpi/wtime:-1 app.ts", /0 or more/],
  ["-np 2 --cfg=smpi/simulate-computation:maybe app.ts", /yes or no/],
  ["-np 2 -bandwidth 1Gbs app.ts", /Did you mean "Gbps"/],
  ["-np 0 app.ts", /-np cannot be "0"/],
  ["-np 1e99 app.ts", /whole number/],
  ["-np", /-np needs a value/],
  ["app.ts", /-np N/],
  ["-np 2", /no program/],
  ["-np 2 missing.ts", /missing\.ts/],
  ["-np 2 -json app.ts app.ts", /would overwrite/],
  ["-np 2 -json app.ts/r.json app.ts", /cannot write: a part of this path is not a folder/],
  ["-np 2 -json nowhere/r.json app.ts", /nowhere\/r\.json: cannot write/],
])("smpirun %s is refused", (words, expected) => {
  const { code, stdout, stderr } = smpirun(words.split(" "), { cwd: scratch({ "app.ts": HELLO }) });
  expect(stderr).toMatch(expected);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect([code, stdout]).toEqual([2, ""]);
});

test("help and version go to stdout", () => {
  const { version } = JSON.parse(readFileSync(path.join(root, "package.json"), "utf8"));
  expect(smpirun(["-version"]).stdout).toBe(`smpi ${version}\n`);
  expect(smpirun(["-help"]).stdout).toContain("-hostfile, -machinefile FILE");
  expect(smpi(["--help"]).stdout).toContain("calibrate");
  expect(smpi(["chek"]).stderr).toContain('Did you mean "check"');
});

test("-help-cfg and the manual list every setting", () => {
  const help = smpirun(["-help-cfg"]).stdout;
  const manual = readFileSync(path.join(root, "docs/smpirun.md"), "utf8");
  const names = Object.keys(SETTINGS);
  expect(names.filter((name) => !help.includes(`${name}\n`))).toEqual([]);
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
