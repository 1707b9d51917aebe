import fc from "fast-check";
import { expect, test } from "vitest";
import { MatchQueues } from "../../src/mpi/match-queues.ts";

const exact = fc.record({ context: fc.nat(1), source: fc.nat(12), tag: fc.nat(4) });
const pattern = fc.record({
  context: fc.nat(1),
  source: fc.integer({ min: -1, max: 12 }),
  tag: fc.integer({ min: -1, max: 4 }),
});
const takes = (receive, message) =>
  receive.context === message.context &&
  [-1, message.source].includes(receive.source) &&
  [-1, message.tag].includes(receive.tag);

test.each([
  ["messages", exact, pattern, "messageFor", (entry, query) => takes(query, entry)],
  ["receives", pattern, exact, "receiveFor", takes],
])("a queue of %s finds what a scan from the oldest finds", (_, entries, queries, find, matches) => {
  const step = fc.oneof(
    entries.map((entry) => ({ entry })),
    queries.map((query) => ({ query })),
  );
  const property = fc.property(fc.array(step, { maxLength: 600, size: "max" }), (steps) => {
    const queue = new MatchQueues(2);
    const list = [];
    for (const { entry, query } of steps) {
      if (entry) {
        list.push({ ...entry, earlier: undefined, later: undefined, ticket: 0 });
        queue.add(1, list.at(-1));
        continue;
      }
      const found = queue[find](1, query.context, query.source, query.tag);
      expect(found === list.find((each) => matches(each, query))).toBe(true);
      if (found) queue.delete(1, list.splice(list.indexOf(found), 1)[0]);
    }
    expect(queue.all().map((entry) => list.indexOf(entry))).toEqual([...list.keys()]);
  });
  fc.assert(property, { seed: 7, numRuns: 60 });
});
