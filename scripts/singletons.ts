import path from "node:path";
import MagicString from "magic-string";
import type { Plugin } from "rollup";
import { ts } from "ts-morph";

/** The classes that every message passes through, and of which a run has one instance, by file. */
const SINGLETONS: Record<string, string[]> = {
  "src/goal/engine.ts": ["Engine"],
  "src/goal/prefetch.ts": ["Prefetcher"],
  "src/goal/progress.ts": ["Progress"],
  "src/goal/schedule.ts": ["Schedule"],
  "src/kernel/clock.ts": ["Clock"],
  "src/kernel/flows.ts": ["Flows"],
  "src/kernel/kernel.ts": ["Kernel"],
  "src/kernel/resources.ts": ["Resources", "Usages"],
  "src/kernel/solver.ts": ["Solver"],
  "src/kernel/system.ts": ["System"],
  "src/models/links.ts": ["Links"],
  "src/models/loggops-queue.ts": ["StepQueue"],
  "src/models/loggops-runs.ts": ["RunHeap"],
  "src/models/loggops.ts": ["LogGops"],
  "src/models/network.ts": ["Network"],
  "src/models/processors.ts": ["Processors"],
  "src/models/route-cache.ts": ["RouteCache"],
  "src/models/route.ts": ["RouteLayer"],
  "src/mpi/copy-pool.ts": ["CopyPool"],
  "src/mpi/job.ts": ["Job"],
  "src/mpi/requests/open-requests.ts": ["OpenRequests"],
  "src/native/library/mpi.ts": ["Mpi"],
  "src/native/mailbox.ts": ["Mailbox"],
  "src/native/progress.ts": ["Progress"],
  "src/native/wire/in-flight.ts": ["InFlight"],
  "src/native/wire/wire.ts": ["Wire"],
  "src/platform/network.ts": ["Network"],
  "src/runtime/simulator/fluid-transport.ts": ["FluidTransport"],
  "src/runtime/simulator/ledger.ts": ["Ledger"],
  "src/runtime/simulator/mailboxes.ts": ["Mailboxes"],
  "src/runtime/simulator/scheduler.ts": ["Scheduler"],
  "src/runtime/simulator/simulation.ts": ["Simulation"],
  "src/runtime/simulator/straight-lines.ts": ["StraightLines"],
};

const SINGLETON_NAMES: Set<string> = new Set(Object.values(SINGLETONS).flat());

function isPlain(method: ts.MethodDeclaration): boolean {
  const special = ts.getCombinedModifierFlags(method) & (ts.ModifierFlags.Static | ts.ModifierFlags.Async);
  return special === 0 && method.asteriskToken === undefined;
}

function bindMethods({ members }: ts.ClassDeclaration, text: MagicString): void {
  for (const member of members) {
    if (!ts.isMethodDeclaration(member) || member.body === undefined || !isPlain(member)) continue;
    text.appendLeft(member.name.end, " = ").appendLeft(member.body.getStart(), "=> ").appendLeft(member.end, ";");
  }
}

/** A bound method is a field, which would hide a subclass's method of the same name. */
function refuseOverrides({ name, heritageClauses, members }: ts.ClassDeclaration): void {
  const base = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0].getText();
  if (base === undefined || !SINGLETON_NAMES.has(base)) return;
  if (members.some((member) => ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Override)) {
    throw new Error(`${name?.text} overrides a member of ${base}: take ${base} out of scripts/singletons.ts`);
  }
}

/**
 * Turns the singletons' methods into arrow functions. V8 compiles a function that has only one closure with its `this`
 * as a constant, and folds in every field that was set once: settings, absent listeners, the addresses of columns.
 */
export const bindSingletons: Plugin = {
  name: "bind-singletons",
  transform(source: string, file: string): string {
    const listed = SINGLETONS[path.relative(".", file).replaceAll(path.sep, "/")] ?? [];
    const { statements } = ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true);
    const classes = statements.filter(ts.isClassDeclaration);
    const text = new MagicString(source);
    classes.forEach(refuseOverrides);
    for (const name of listed) {
      const declaration = classes.find((each) => each.name?.text === name);
      if (declaration === undefined) throw new Error(`${file} has no class ${name}, which scripts/singletons.ts lists`);
      bindMethods(declaration, text);
    }
    return text.toString();
  },
};
