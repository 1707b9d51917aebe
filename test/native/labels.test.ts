import fc from "fast-check";
import { expect, test } from "vitest";
import { Span } from "../../src/mpi/span.ts";
import { elementTypeOf, isSynchronous, Labels, NOTE_LABEL, traitsOf } from "../../src/native/wire/labels.ts";

const message = fc.record({
  context: fc.oneof(fc.nat(600), fc.integer({ min: 0, max: 2 ** 48 })),
  tag: fc.oneof(fc.nat(5), fc.nat(2 ** 31 - 1)),
  type: fc.constantFrom(Float64Array, Uint8Array, BigInt64Array, Uint8ClampedArray),
  synchronous: fc.boolean(),
});

test("any context and tag fit in any library's tags", () => {
  const largestTags = fc.constantFrom(32767, 100_000, 2 ** 23 - 1, 2 ** 28 - 1, 2 ** 31 - 1);
  const property = fc.property(largestTags, fc.array(message, { maxLength: 60 }), (largestTag, messages) => {
    const [sender, receiver] = [new Labels(largestTag), new Labels(largestTag)];
    for (const sent of messages) {
      const { context, tag, type, synchronous } = sent;
      const label = sender.labelFor(context, tag, traitsOf(new Span(type, null, 0, 1), synchronous));
      if (!sender.means(label, context, tag)) for (const side of [sender, receiver]) side.define(label, context, tag);
      expect(label >= 0 && label <= largestTag && label !== NOTE_LABEL).toBe(true);
      const traits = { type: elementTypeOf(label), synchronous: isSynchronous(label) };
      expect({ context: receiver.contextOf(label), tag: receiver.tagOf(label), ...traits }).toEqual(sent);
    }
  });
  fc.assert(property, { seed: 1 });
});

test("ordinary contexts and tags need no definition", () => {
  const labels = new Labels(2 ** 28 - 1);
  expect(labels.means(labels.labelFor(250, 16383, 0), 250, 16383)).toBe(true);
});
