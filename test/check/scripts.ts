// Runs the scripts of brute-force.ts as real programs on the MPI layer, under the checker.
import { selectAlgorithms } from "../../collectives/selection.ts";
import { Search } from "../../src/check/search/search.ts";
import { DIRECT_ALGORITHMS } from "../../src/check/subject.ts";
import { Endpoint } from "../../src/mpi/endpoint.ts";
import { Job } from "../../src/mpi/job.ts";
import * as names from "../../src/mpi/names.ts";
import { describeOutcome, destinationOf } from "./brute-force.ts";

const mpi = { ...names };
const notify = () => {};
const selection = await selectAlgorithms({ selector: "default", choices: DIRECT_ALGORITHMS, notify });

async function interpret(script, { world, job }, log) {
  const ops = [];
  const result = ({ got }, status) => (status.cancelled ? "cancelled" : got ? `${status.source}.${got[0]}` : "sent");
  const report = (pairs) => {
    for (const [op] of pairs) op.reported = true;
    log.push(pairs.map(([op, status]) => `${ops.indexOf(op)}=${result(op, status)}`).join() || "none");
  };
  for (const [at, instruction] of script.entries()) {
    const { kind, peer, tag } = instruction;
    const here = (call) => {
      job.site = 1 + 100 * world.rank + at;
      return call();
    };
    const until = async (poll) => {
      for (;;) {
        const found = await here(poll);
        if (found) return found;
      }
    };
    const active = ops.filter((op) => !op.reported);
    const requests = active.map(({ request }) => request);
    if (kind === "send" || kind === "receive") {
      const op = { got: kind === "receive" && new Int32Array(1) };
      const destination = destinationOf(instruction, log, world.size);
      const send = instruction.synchronous ? "issend" : "isend";
      op.request = here(() =>
        op.got ? world.irecv(op.got, peer, tag) : world[send](Int32Array.of(ops.length), destination, tag),
      );
      ops.push(op);
      if (!instruction.immediate) report([[op, await op.request.wait()]]);
    } else if (/probe/i.test(kind)) {
      const status = await (kind === "spinProbe"
        ? until(() => world.iprobe(peer, tag))
        : here(() => world[kind](peer, tag)));
      log.push(status ? `saw ${status.source}/${status.tag}` : "none");
    } else if (kind === "barrier") await here(() => world.barrier());
    else if (kind === "bcast") await here(() => world.bcastValue(0, peer));
    else if (kind === "reduce") await here(() => world.reduce(Int32Array.of(1), Int32Array.of(0), mpi.SUM, peer));
    else if (active.length === 0) continue;
    else if (kind === "cancel") here(() => requests[0].cancel());
    else if (kind.endsWith("All")) {
      const all = () =>
        kind === "promiseAll" ? Promise.all(requests.map((each) => each.wait())) : mpi[kind](requests);
      report(((await here(all)) ?? []).map((status, index) => [active[index], status]));
    } else {
      const found = await (kind === "spinAny" ? until(() => mpi.testAny(requests)) : here(() => mpi[kind](requests)));
      report([found ?? []].flat().map(({ index, status }) => [active[index], status]));
    }
  }
}

/** The outcome of every execution that the checker counts, repeats included. */
export async function checkedOutcomes(scripts, buffering) {
  const logsOf = new WeakMap();
  const describeSite = String;
  const prepare = async () => {
    const job = new Job({ selection, describeSite, notify, folded: true, analyze: true, direct: true });
    const logs = scripts.map(() => []);
    logsOf.set(job, logs);
    const start = (control) =>
      void interpret(scripts[control.rank], new Endpoint(job, control), logs[control.rank]).then(
        () => control.moduleEnded(),
        (error) => control.fail(error),
      );
    return { job, launcher: { start, end: () => {}, describeError: String } };
  };
  let [outcomes, cancelled] = [[], 0];
  const observe = ({ ending, job, rules }) => {
    if (ending.error) throw ending.error;
    // The search starts over when it learns of a cancel.
    if (rules.cancelledSites.size > cancelled) [outcomes, cancelled] = [[], rules.cancelledSites.size];
    outcomes.push(describeOutcome(ending.kind, logsOf.get(job)));
    return true;
  };
  const subject = { size: scripts.length, sites: 0, describeSite, prepare };
  const search = new Search(subject, { buffering, maxPolls: 10, patience: 10, observe });
  const finding = await search.run();
  if (finding || search.bounds.size > 0)
    throw new Error(`the search ended early: ${finding?.kind ?? [...search.bounds]}`);
  return outcomes;
}
