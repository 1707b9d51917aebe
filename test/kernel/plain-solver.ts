// The oracle for the fast solver: it recomputes every rate from nothing after every event.

/** Progressive filling: raise the level of all unfrozen flows to the next bound or full resource. */
function maxMinRates(flows, capacities) {
  const rates = new Map();
  const weightOn = (flow, resource) => flow.uses.find(([index]) => index === resource)?.[1] ?? 0;
  while (rates.size < flows.length) {
    const open = flows.filter((flow) => !rates.has(flow));
    const fullAt = capacities.map((capacity, resource) => {
      const taken = [...rates].reduce((sum, [flow, rate]) => sum + weightOn(flow, resource) * rate, 0);
      return (capacity - taken) / open.reduce((sum, flow) => sum + weightOn(flow, resource) * flow.share, 0);
    });
    const stopsAt = open.map((flow) => Math.min(flow.bound / flow.share, ...flow.uses.map(([index]) => fullAt[index])));
    const level = Math.min(...stopsAt);
    for (const [i, flow] of open.entries()) if (stopsAt[i] <= level * (1 + 1e-12)) rates.set(flow, level * flow.share);
  }
  return rates;
}

export function plainFinishTimes({ capacities: initial, flows, changes }) {
  const capacities = [...initial];
  const remaining = new Map(flows.map((flow) => [flow, flow.amount]));
  const ends = new Map();
  for (let now = 0; ends.size < flows.length; ) {
    for (const { time, resource, capacity } of changes) if (time === now) capacities[resource] = capacity;
    const active = flows.filter((flow) => flow.start <= now && !ends.has(flow));
    const rates = maxMinRates(active, capacities);
    const endOf = (flow) => now + remaining.get(flow) / rates.get(flow);
    const outside = [...flows.map(({ start }) => start), ...changes.map(({ time }) => time)].filter(
      (time) => time > now,
    );
    const next = Math.min(...outside, ...active.map(endOf));
    for (const flow of active) {
      if (endOf(flow) <= next) ends.set(flow, next);
      remaining.set(flow, Math.max(0, remaining.get(flow) - rates.get(flow) * (next - now)));
    }
    now = next;
  }
  return flows.map((flow) => ends.get(flow));
}
