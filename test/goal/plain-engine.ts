// The rules of docs/loggops.md, written as plainly as they read: the oracle for the engine. It takes s >= 1.
const KINDS = ["send", "recv", "calc"];

/** `blocks` holds each rank's { ops, dependencies }. Gives the finish times, or undefined if anything is left over. */
export function plainFinishTimes(blocks, { L, o, g, G, O, S }) {
  const ranks = blocks.map(() => ({ cpu: [0, 0], tx: [0, 0], rx: [0, 0], posted: [], unexpected: [] }));
  const ops = blocks.map((block, rank) => block.ops.map((op) => ({ ...op, rank, waitsFor: 0 })));
  for (const [rank, { dependencies }] of blocks.entries()) for (const { op } of dependencies) ops[rank][op].waitsFor++;
  const queue = [];
  let serial = 0;
  let freed = ops.flat().filter((op) => op.waitsFor === 0);

  const meet = (op, onStart) => {
    for (const dependency of blocks[op.rank].dependencies) {
      const dependent = ops[op.rank][dependency.op];
      const isMet = ops[op.rank][dependency.on] === op && dependency.onStart === onStart;
      if (isMet && --dependent.waitsFor === 0) freed.push(dependent);
    }
  };
  const finish = (op) => {
    if (!op.done) meet(op, false);
    op.done = true;
  };
  const fits = (recv, send) => [-1, send.rank].includes(recv.peer) && [-1, send.tag].includes(recv.tag);
  const takeFirst = (list, accepts) => (list.some(accepts) ? list.splice(list.findIndex(accepts), 1)[0] : undefined);
  const match = (send, recv, { amount, cpu, nic }, t) => {
    finish(recv);
    if (amount <= S) return;
    const sender = ranks[send.rank];
    sender.cpu[cpu] = Math.max(sender.cpu[cpu], t);
    sender.tx[nic] = Math.max(sender.tx[nic], t);
    finish(send);
  };
  const readyAt = ({ kind, op }) => {
    const { cpu, tx, rx } = ranks[kind === "message" ? op.peer : op.rank];
    return Math.max(cpu[op.cpu], { send: tx[op.nic], message: rx[op.nic] }[kind] ?? 0);
  };
  const steps = {
    calc(op, t) {
      ranks[op.rank].cpu[op.cpu] = t + op.amount;
      meet(op, true);
      finish(op);
    },
    send(op, t) {
      ranks[op.rank].cpu[op.cpu] = t + o + (op.amount - 1) * O;
      ranks[op.rank].tx[op.nic] = t + g + (op.amount - 1) * G;
      queue.push({ kind: "message", op, time: t + o + L, serial: serial++ });
      meet(op, true);
      if (op.amount <= S) finish(op);
    },
    message(send, t) {
      const { cpu, rx, posted, unexpected } = ranks[send.peer];
      cpu[send.cpu] = t + o + (send.amount - 1) * Math.max(O, G);
      rx[send.nic] = t + g + (send.amount - 1) * G;
      const recv = takeFirst(posted, (candidate) => fits(candidate, send));
      if (recv) match(send, recv, send, t);
      else unexpected.push(send);
    },
    recv(op, t) {
      meet(op, true);
      const send = takeFirst(ranks[op.rank].unexpected, (candidate) => fits(op, candidate));
      if (send) match(send, op, op, t);
      else ranks[op.rank].posted.push(op);
    },
  };

  for (;;) {
    freed.sort((a, b) => a.rank - b.rank || KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
    for (const op of freed) queue.push({ kind: op.kind, op, time: readyAt({ kind: op.kind, op }), serial: serial++ });
    freed = [];
    const entry = queue.sort((a, b) => a.time - b.time || a.serial - b.serial).shift();
    if (!entry) break;
    if (entry.kind !== "recv" && readyAt(entry) > entry.time) queue.push({ ...entry, time: readyAt(entry) });
    else steps[entry.kind](entry.op, entry.time);
  }
  const unmatched = ranks.some(({ posted, unexpected }) => posted.length + unexpected.length > 0);
  return unmatched || ops.flat().some((op) => op.waitsFor > 0) ? undefined : ranks.map(({ cpu }) => Math.max(...cpu));
}
