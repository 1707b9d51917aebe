import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Alarm, Clock } from "../../src/kernel/clock.ts";
import { EventQueue, NOT_QUEUED } from "../../src/kernel/event-queue.ts";
import { Flow } from "../../src/kernel/flows.ts";
import { Solver } from "../../src/kernel/solver.ts";
import { plainFinishTimes } from "./plain-solver.ts";

class TimedFlow extends Flow {
  onEnd = () => {};
  fire() {
    this.onEnd();
  }
}

function finishTimes({ capacities, flows, changes }, crowd) {
  const clock = new Clock(0);
  const solver = new Solver(clock, { resources: 1, flows: 1, usages: 1 }, crowd);
  const resources = capacities.map((capacity) => solver.resources.create(capacity));
  const times = [];
  const at = (time, action) => clock.schedule(new Alarm(action), time);
  for (const [index, { start, amount, share, bound, uses }] of flows.entries()) {
    const flow = new TimedFlow(solver.flows);
    const pairs = Float64Array.from(uses.flatMap(([resource, weight]) => [resources[resource], weight]));
    solver.flows.prepare(flow.row, { uses: pairs, first: 0, count: uses.length, share, bound });
    solver.flows.remaining[flow.row] = amount;
    flow.onEnd = () => {
      solver.remove(flow);
      times[index] = clock.now;
    };
    at(start, () => solver.add(flow));
  }
  for (const { time, resource, capacity } of changes) at(time, () => solver.setCapacity(resources[resource], capacity));
  do solver.settle();
  while (clock.advance());
  return { times, loads: resources.map((resource) => solver.resources.load[resource]) };
}

// Few distinct values, so that ties between bottlenecks and between events are common.
const capacity = fc.constantFrom(1, 2, 3, 10, 10, 25, 100);

const systems = fc.integer({ min: 1, max: 12 }).chain((count) => {
  const resource = fc.nat(count - 1);
  const use = fc.tuple(fc.oneof(resource, fc.constant(0)), fc.constantFrom(1, 1, 0.05, 1.05));
  return fc.record({
    capacities: fc.array(capacity, { minLength: count, maxLength: count }),
    flows: fc.array(
      fc.record({
        start: fc.oneof(
          fc.constant(0),
          fc.nat(40),
          fc.nat(4000).map((n) => n / 97),
        ),
        amount: fc.oneof(fc.constant(8), fc.integer({ min: 1, max: 60 })),
        share: fc.constantFrom(1, 1, 1, 0.3, 4),
        bound: fc.constantFrom(0.1, 1, 10, 10, 1000),
        uses: fc.uniqueArray(use, { selector: ([index]) => index, maxLength: 4 }),
      }),
      { minLength: 1, maxLength: 60, size: "max" },
    ),
    changes: fc.uniqueArray(fc.record({ time: fc.nat(80), resource, capacity }), {
      selector: (c) => c.time,
      maxLength: 4,
    }),
  });
});

describe("the solver", () => {
  test.each([2, 4, 12, 1000])("ends every flow when the plain solver does, with pools from %i flows", (crowd) => {
    const property = fc.property(systems, (system) => {
      const { times, loads } = finishTimes(system, crowd);
      const errors = plainFinishTimes(system).map((expected, i) => Math.abs(times[i] / expected - 1));
      expect(Math.max(...errors)).toBeLessThan(1e-7);
      expect(Math.max(...loads.map(Math.abs))).toBeLessThan(1e-6);
    });
    fc.assert(property, { seed: crowd, numRuns: Number(process.env.SOLVER_RUNS ?? 300) });
  });

  test("moves a crowd on one backbone as a pool", () => {
    const count = 300;
    const flows = Array.from({ length: count }, (_, i) => ({
      start: i / 100,
      amount: 5 + (i % 7),
      share: 1,
      bound: 1,
      uses: [
        [0, 1.05],
        [1 + (i % 100), 1],
      ],
    }));
    const system = { capacities: [10, ...Array(100).fill(1)], flows, changes: [] };
    const expected = plainFinishTimes(system);
    for (const [i, time] of finishTimes(system, undefined).times.entries()) expect(time).toBeCloseTo(expected[i], 7);
  });
});

test("the event queue gives items by time, and equal times in the order that they were set", () => {
  const step = fc.record({
    item: fc.nat(30),
    time: fc.nat(8),
    action: fc.constantFrom("set", "set", "delete", "take"),
  });
  const property = fc.property(fc.array(step, { maxLength: 300, size: "max" }), (steps) => {
    const queue = new EventQueue();
    const items = Array.from({ length: 31 }, () => ({ position: NOT_QUEUED }));
    let model = [];
    for (const { item, time, action } of steps) {
      if (action === "take") {
        if (model.length > 0) expect(queue.takeFirst()).toBe(items[model.shift().item]);
      } else {
        model = model.filter((entry) => entry.item !== item);
        if (action === "delete") queue.delete(items[item]);
        else {
          queue.set(items[item], time);
          model = [...model, { item, time }].sort((a, b) => a.time - b.time);
        }
      }
      expect(queue.firstTime).toBe(model[0]?.time ?? Infinity);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
