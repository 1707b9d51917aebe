import { parseCfg, type WrittenSetting } from "../../config/resolve.ts";
import { InputError, type Notify } from "../../support/errors.ts";
import { formatTable } from "../../support/format.ts";
import { didYouMean } from "../../support/suggest.ts";

interface Flag {
  /** The name of its value in the help; undefined for a switch. */
  readonly value?: string;
  readonly help: string;
  readonly alias?: string;
}

// These are SimGrid's flags: one dash and many letters, which option libraries refuse.
const FLAGS = {
  np: { value: "N", alias: "n", help: "how many ranks; by default the hostfile's slots, or the platform's hosts" },
  platform: { value: "FILE", help: "SimGrid XML, a TypeScript module or a built-in name; by default a flat cluster" },
  hostfile: { value: "FILE", alias: "machinefile", help: "the hosts to use: lines of NAME, NAME:4 or NAME slots=4" },
  bandwidth: { value: "RATE", help: "of the default cluster's links, such as 10Gbps" },
  latency: { value: "TIME", help: "of the default cluster's links, such as 5us" },
  map: { help: "list each rank's host" },
  quiet: { help: "no summary, progress or notices" },
  "tag-output": { help: "put the rank before each line that the program prints" },
  json: { value: "FILE", help: "write the result as JSON" },
  analyze: { help: "make the costly checks, and tabulate time by MPI call and call site" },
  sample: { value: "PLACE", help: "sample the loop at FILE:LINE, or those worth it with auto; may be repeated" },
  report: { value: "FILE", help: "write a page that shows why the run took its time" },
  trace: { help: "write a Paje trace" },
  "trace-ti": { help: "write a time-independent trace, for -replay" },
  "trace-file": { value: "FILE", help: "where -trace or -trace-ti writes; by default smpi_simgrid.trace or .txt" },
  "trace-resource": { help: "add the use of hosts and links to the Paje trace" },
  "trace-grouped": { help: "group the Paje trace's ranks by host" },
  "trace-perfetto": { value: "FILE", help: "write trace-event JSON, for Perfetto" },
  "trace-goal": { value: "FILE", help: "write the run as a GOAL schedule" },
  replay: { value: "TRACE", help: "simulate a time-independent trace in place of a program" },
  extrapolate: { value: "N", help: "grow the replayed trace to N times its ranks" },
  help: { alias: "h", help: "show this" },
  "help-cfg": { help: "list the settings" },
  "help-coll": { help: "list the collective algorithms" },
  version: { alias: "v", help: "show the version" },
} satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

/** SimGrid's flags that mean nothing here, and whether each takes a value. */
const FOREIGN_FLAGS: ReadonlyMap<string, boolean> = new Map([
  ...["keep-temps", "foreground", "no-privatize", "trace-viva"].map((name) => [name, false] as const),
  ...["tmpdir", "trace-comment", "trace-comment-file"].map((name) => [name, true] as const),
]);

const ENTRIES = Object.entries(FLAGS) as [FlagName, Flag][];

/** smpirun's command line, taken apart. */
export class CommandLine {
  readonly settings: WrittenSetting[] = [];
  /** The program's file, then its arguments. */
  readonly program: string[] = [];
  private readonly values: Map<FlagName, string[]> = new Map();

  constructor(args: readonly string[], notify: Notify) {
    const rest = [...args];
    for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
      const beforeProgram = this.program.length === 0;
      if (word.startsWith("--cfg=")) this.settings.push(...parseCfg(word.slice("--cfg=".length)));
      else if (word.startsWith("--log=")) notify("SimGrid's --log has no meaning here, and is ignored");
      else if (beforeProgram && word === "--") this.program.push(...rest.splice(0));
      else if (beforeProgram && word.startsWith("-")) this.readFlag(word, rest, notify);
      else this.program.push(word);
    }
  }

  has(name: FlagName): boolean {
    return this.values.has(name);
  }

  /** The last value given. */
  get(name: FlagName): string | undefined {
    return this.all(name).at(-1);
  }

  all(name: FlagName): readonly string[] {
    return this.values.get(name) ?? [];
  }

  /** A flag's value as a whole number from 1 to `most`. */
  count(name: FlagName, most: number): number | undefined {
    const text = this.get(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InputError(`-${name} cannot be "${text}"`, { fix: `Give a whole number from 1 to ${most}.` });
  }

  private readFlag(word: string, rest: string[], notify: Notify): void {
    const [, written = "", attached] = /^--?([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    const takeValue = (what: string): string => {
      const value = attached ?? rest.shift();
      if (value) return value;
      throw new InputError(`-${written} needs a value`, { fix: `Write -${written} ${what}.` });
    };
    const [name, flag] = ENTRIES.find(([known, { alias }]) => written === known || written === alias) ?? [];
    if (name && flag) this.values.set(name, [...this.all(name), flag.value ? takeValue(flag.value) : ""]);
    else if (written === "cfg") this.settings.push(...parseCfg(takeValue("NAME:VALUE")));
    else if (FOREIGN_FLAGS.has(written)) {
      if (FOREIGN_FLAGS.get(written)) takeValue("VALUE");
      notify(`SimGrid's -${written} has no meaning here, and is ignored`);
    } else {
      const names = ["--cfg", ...ENTRIES.flatMap(([known, { alias = known }]) => [`-${known}`, `-${alias}`])];
      const fix = `${didYouMean(`-${written}`, names) ?? ""} smpirun -help lists the flags.`.trim();
      throw new InputError(`unknown flag "${word}"`, { fix });
    }
  }
}

export function usage(): string {
  const rows = ENTRIES.map(([name, { alias, value, help }]) => [
    `-${name}${alias ? `, -${alias}` : ""}${value ? ` ${value}` : ""}`,
    help,
  ]);
  return [
    "Usage: smpirun [FLAGS] PROGRAM.ts [ARGUMENTS]\n       smpirun [FLAGS] -replay TRACE",
    "Runs an MPI program on a simulated cluster, and predicts its time there.",
    formatTable([...rows, ["--cfg=NAME:VALUE", "change a setting; also after the program's name"]], "  "),
  ].join("\n\n");
}
