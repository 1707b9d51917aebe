// The least forgiving channel that MPI allows: no send is buffered, data moves as late as it can, and ranks
// advance in a random order. It finds deadlocks and reused buffers that the simulator's eager sends would hide.

/** Returns the messages, in the order of their posting. */
export function runRanks(size, algorithmOf, random, hostOf = (rank) => rank) {
  const queues = new Map();
  const log = [];
  const unawaited = new Set();

  function post(kind, data, from, to) {
    if (!(from >= 0 && from < size && to >= 0 && to < size)) throw new Error(`no route from ${from} to ${to}`);
    const operation = { kind, data, done: false, before: kind === "send" ? data.bytes()?.slice() : undefined };
    const key = from * size + to;
    if (!queues.has(key)) queues.set(key, { from, to, send: [], receive: [] });
    queues.get(key)[kind].push(operation);
    unawaited.add(operation);
    if (kind === "send") log.push({ from, to, bytes: data.byteLength });
    return operation;
  }

  function deliver({ from, to, send: sends, receive: receives }) {
    const [send, receive] = [sends.shift(), receives.shift()];
    if (send.data.byteLength > receive.data.byteLength) throw new Error(`truncated from ${from} to ${to}`);
    if (send.before && Buffer.compare(send.before, send.data.bytes())) throw new Error("a pending send changed");
    receive.data.copyFrom(send.data);
    send.done = receive.done = true;
  }

  function channelOf(self, members) {
    const send = (data, to) => post("send", data, self, members[to]);
    const receive = (data, from) => post("receive", data, members[from], self);
    const hosts = members.map(hostOf);
    const ranks = [...members.keys()];
    return {
      rank: members.indexOf(self),
      size: members.length,
      send,
      isend: send,
      receive,
      exchange: (out, to, into, from) => [send(out, to), receive(into, from)],
      *hosts() {
        yield [];
        const neighbours = ranks.filter((rank) => hosts[rank] === hostOf(self));
        return { neighbours, leaders: ranks.filter((rank) => hosts.indexOf(hosts[rank]) === rank) };
      },
      among: (some) =>
        channelOf(
          self,
          some.map((rank) => members[rank]),
        ),
    };
  }

  const world = Array.from({ length: size }, (_, rank) => rank);
  const running = new Set(world.map((rank) => ({ rank, steps: undefined, awaited: [] })));
  while (running.size > 0) {
    let progressed = false;
    for (const task of running) {
      if (!task.awaited.every(({ done }) => done)) continue;
      progressed = true;
      if (random() < 0.5) continue;
      task.steps ??= algorithmOf(channelOf(task.rank, world));
      const { done, value } = task.steps.next();
      if (done) running.delete(task);
      else task.awaited = [value].flat();
      for (const operation of task.awaited) unawaited.delete(operation);
    }
    if (progressed) continue;
    const ready = [...queues.values()].filter(({ send, receive }) => send.length > 0 && receive.length > 0);
    if (ready.length === 0) throw new Error(`deadlock of ranks ${[...running].map(({ rank }) => rank)}`);
    for (const queue of ready) if (random() < 0.5) deliver(queue);
  }
  if (unawaited.size > 0) throw new Error("a message was never waited for");
  return log;
}
