// An explicit-state search of every interleaving of small scripts, straight from MPI's rules. It shares nothing with
// the checker: any enabled step may come next, every match is a step of its own, and nothing is reduced.
//
// A script is a list of instructions. Each rank keeps a log of what it has observed, and its requests in `ops`.

export const ANY = -1;

/** A destination that depends on what the rank has seen, so that one choice can bring about another's options. */
export const destinationOf = ({ peer, follows }, log, size) =>
  follows ? (peer + [...log.join("")].reduce((sum, c) => sum + c.charCodeAt(0), 0)) % size : peer;

const fits = (receive, send) => [ANY, send.rank].includes(receive.peer) && [ANY, send.tag].includes(receive.tag);
const unmatched = (ops, kind) => ops.filter((op) => op.kind === kind && !op.matched && !op.cancelled);
const done = (op) => op.matched || op.cancelled || op.buffered;
const result = (op) => (op.cancelled ? "cancelled" : op.kind === "send" ? "sent" : op.got);

/** The messages that a receive, or a probe that comes after all receives, may take. */
function visible(state, rank, pattern) {
  const receives = unmatched(state[rank].ops, "receive");
  const earlier = receives.includes(pattern) ? receives.slice(0, receives.indexOf(pattern)) : receives;
  return state
    .map(({ ops }) => unmatched(ops, "send").find((send) => send.peer === rank && fits(pattern, send)))
    .filter((send) => send && !earlier.some((receive) => fits(receive, send)));
}

function subsets(list) {
  return list.flatMap((item, i) => [[], ...subsets(list.slice(i + 1))].map((rest) => [item, ...rest]));
}

/** Functions that each make one possible step of a rank's program on a copy of its state. */
function steps(state, rank, instruction, buffering) {
  const { ops, log, stage, collectives } = state[rank];
  const { kind } = instruction;
  const eitherWay = { zero: [false], infinite: [true], mixed: [false, true] }[buffering];
  const finish =
    (text, reported = []) =>
    (own) => {
      for (const { index } of reported) own.ops[index].reported = true;
      Object.assign(own, { at: own.at + 1, stage: 0 });
      if (text !== undefined) own.log.push(text);
    };
  const report = (some) => finish(some.map((op) => `${op.index}=${result(op)}`).join(), some);
  const post = (op) => (own) => {
    own.ops.push({ ...op, rank, index: ops.length, tag: instruction.tag, request: instruction.immediate });
    if (instruction.immediate) own.at++;
    else own.stage = 1;
  };
  const active = ops.filter((op) => op.request && !op.reported);
  const ready = active.filter(done);
  const probes = () => visible(state, rank, instruction).map((send) => finish(`saw ${send.rank}/${send.tag}`));
  if (["send", "receive"].includes(kind) && stage === 1) return done(ops.at(-1)) ? [report([ops.at(-1)])] : [];
  if (["barrier", "bcast", "reduce"].includes(kind)) {
    const enter = (early) => (own) => Object.assign(own, { stage: early ? 2 : 1, collectives: collectives + 1 });
    if (stage === 0) return eitherWay.map(enter);
    const { peer: root } = instruction;
    const needs = (other) => stage === 1 || kind === "barrier" || (kind === "bcast" ? other === root : rank === root);
    return state.every((other, i) => !needs(i) || other.collectives >= collectives) ? [finish()] : [];
  }
  if (kind === "send") {
    const peer = destinationOf(instruction, log, state.length);
    return (instruction.synchronous ? [false] : eitherWay).map((buffered) => post({ kind, peer, buffered }));
  }
  if (kind === "receive") return [post({ kind, peer: instruction.peer })];
  if (kind === "probe" || kind === "spinProbe") return probes();
  if (kind === "iprobe") {
    const seenBefore = visible(state, rank, instruction).some((send) => state[rank].seen.includes(nameOf(send)));
    return seenBefore ? probes() : [...probes(), finish("none")];
  }
  if (active.length === 0) return [finish()];
  const failure = kind.startsWith("test") ? [finish("none")] : [];
  if (/^(wait|test|spin)Any$/.test(kind)) return [...ready.map((op) => report([op])), ...failure];
  if (/^(wait|test)Some$/.test(kind)) return [...subsets(ready).map(report), ...failure];
  if (/^(wait|test)All$|^promiseAll$/.test(kind)) return [...(active.every(done) ? [report(active)] : []), ...failure];
  if (kind !== "cancel") throw new Error(`unknown instruction ${kind}`);
  return [
    (own) => {
      if (!done(active[0])) own.ops[active[0].index].cancelled = true;
      own.at++;
    },
  ];
}

const nameOf = ({ rank, index }) => `${rank}.${index}`;

function copy(state) {
  return state.map((own) => ({ ...own, ops: own.ops.map((op) => ({ ...op })), log: [...own.log] }));
}

function successors(state, scripts, buffering) {
  const next = [];
  for (const [rank, { ops, at }] of state.entries()) {
    const instruction = scripts[rank][at];
    for (const step of instruction ? steps(state, rank, instruction, buffering) : []) {
      const after = copy(state);
      step(after[rank]);
      const [, source] = (/probe/i.test(instruction.kind) && /^saw (\d)/.exec(after[rank].log.at(-1))) || [];
      const seen = source && visible(state, rank, instruction).find((send) => send.rank === Number(source));
      if (seen) after[rank].seen += ` ${nameOf(seen)}`;
      next.push(after);
    }
    for (const receive of unmatched(ops, "receive")) {
      for (const send of visible(state, rank, receive)) {
        const after = copy(state);
        after[send.rank].ops[send.index].matched = true;
        Object.assign(after[rank].ops[receive.index], { matched: true, got: nameOf(send) });
        next.push(after);
      }
    }
  }
  return next;
}

function endingOf(state, scripts) {
  if (state.some(({ at }, rank) => at < scripts[rank].length)) return "deadlock";
  const leaks = state.some(({ ops }) => ops.some((op) => !op.reported) || unmatched(ops, "send").length > 0);
  return leaks ? "leak" : "passed";
}

export const describeOutcome = (ending, logs) => `${ending}: ${logs.map((log) => log.join(" ")).join(" | ")}`;

/** Every way in which the scripts can end, with what each rank observed on the way. */
export function allOutcomes(scripts, buffering) {
  const outcomes = new Set();
  const visited = new Set();
  const open = [scripts.map(() => ({ at: 0, stage: 0, collectives: 0, seen: "", ops: [], log: [] }))];
  for (let state = open.pop(); state; state = open.pop()) {
    const key = JSON.stringify(state);
    if (visited.has(key)) continue;
    visited.add(key);
    const next = successors(state, scripts, buffering);
    if (next.length === 0)
      outcomes.add(
        describeOutcome(
          endingOf(state, scripts),
          state.map(({ log }) => log),
        ),
      );
    open.push(...next);
  }
  return outcomes;
}
