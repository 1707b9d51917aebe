import type { Listener, RunOutline } from "../../runtime/listener.ts";
import { InputError } from "../../support/errors.ts";
import { checkOutputs } from "../../support/output-file.ts";
import type { CommandLine } from "./flags.ts";

interface Observer {
  readonly file: string | undefined;
  open(file: string): Promise<Listener>;
}

/** The listeners that write the files which the command line asks for. Their code loads only then. */
export async function openObservers(line: CommandLine, run: RunOutline): Promise<Listener[]> {
  const [resources, grouped] = [line.has("trace-resource"), line.has("trace-grouped")];
  const timeIndependent = line.has("trace-ti");
  const traceFile = line.get("trace-file");
  const paje = line.has("trace") || resources || grouped || (traceFile !== undefined && !timeIndependent);
  if (paje && timeIndependent && traceFile !== undefined) {
    const fix = "Leave out -trace-file, and each goes to its default file; or make two runs.";
    throw new InputError("-trace and -trace-ti cannot both write to the one -trace-file", { fix });
  }
  const observers: Observer[] = [
    {
      file: paje ? (traceFile ?? "smpi_simgrid.trace") : undefined,
      open: async (file) => (await import("../../trace/paje.ts")).pajeTrace(file, run, { resources, grouped }),
    },
    {
      file: timeIndependent ? (traceFile ?? "smpi_simgrid.txt") : undefined,
      open: async (file) => (await import("../../trace/time-independent.ts")).timeIndependentTrace(file, run),
    },
    {
      file: line.get("trace-perfetto"),
      open: async (file) => (await import("../../trace/perfetto.ts")).perfettoTrace(file, run),
    },
    {
      file: line.get("trace-goal"),
      open: async (file) => (await import("../../goal/export.ts")).goalTrace(file, run),
    },
    {
      file: line.get("report"),
      open: async (file) => (await import("../../report/report.ts")).htmlReport(file, run),
    },
  ];
  const outputs = [line.get("json"), ...observers.map(({ file }) => file)].filter((file) => file !== undefined);
  checkOutputs(outputs, [line.program[0], line.get("platform"), line.get("hostfile"), line.get("replay")]);
  return Promise.all(observers.flatMap(({ file, open }) => (file === undefined ? [] : [open(file)])));
}
