// What the standard library does with values. Anything that is not listed here counts as code that is not analysed.
import { ts } from "../compiler.ts";
import type { Calls } from "./calls.ts";
import type { Flow, Invocation } from "./flow.ts";
import { Cell, type Thing } from "./graph.ts";

export const TYPED_ARRAY_NAME: RegExp = /^((Big)?(Int|Uint)(8|16|32|64)|Uint8Clamped|Float(32|64))Array$/;

const GIVES_NUMBER: RegExp =
  /^(Math\.\w+|Number(\.\w+)?|BigInt|Boolean|parseInt|parseFloat|isNaN|isFinite|Array\.isArray|Object\.is)$/;
const GIVES_TEXT: RegExp = /^(String(\.\w+)?|JSON\.stringify|\w*Error)$/;
const GIVES_ARGUMENT: RegExp = /^(__name|structuredClone|Object\.(freeze|seal)|Promise\.(all|resolve))$/;
const PRINTS: RegExp = /^(console\.\w+|process\.std(out|err)\.write)$/;
const READS_CLOCK: RegExp = /^(performance|Date)\.now$/;

const oneOf = (names: string): ReadonlySet<string> => new Set(names.split(" "));

const RESIZES: ReadonlySet<string> = oneOf("push pop shift unshift splice add set delete clear");
const REWRITES: ReadonlySet<string> = oneOf("fill sort reverse copyWithin");
const GIVES_ITSELF: ReadonlySet<string> = oneOf("fill sort reverse copyWithin subarray add set");
const GIVES_ELEMENT: ReadonlySet<string> = oneOf("at get find findLast pop shift reduce reduceRight");
const GIVES_ANSWER: ReadonlySet<string> = oneOf(
  "indexOf lastIndexOf includes has some every findIndex findLastIndex join toString push unshift delete",
);
const GIVES_ARRAY: ReadonlySet<string> = oneOf(
  "slice splice map filter concat flat flatMap entries keys values toSorted toReversed with",
);
const CALLS_BACK: ReadonlySet<string> = oneOf(
  "forEach map filter flatMap find findLast findIndex findLastIndex some every reduce reduceRight sort toSorted",
);
const TAKES_NO_TIME: ReadonlySet<string> = oneOf("at get has push pop add delete subarray");

function newTypedArray({ flow, heap }: Calls, { node, args, result }: Invocation): void {
  const [source = new Cell()] = args;
  const array = flow.make("typed", node);
  // An unknown argument is most likely a length, from the command line.
  const isView = args.length > 1 || /buffer\)$/i.test(node.getText());
  flow.put(array, result);
  flow.influence(flow.lengthOf(flow.union(...args)), array.shape);
  flow.each(source, (thing) => {
    if (thing.kind === "memory") heap.sameMemory(thing, array);
    else if (thing.kind === "unknown" && isView) flow.put(array, flow.escaped);
    else flow.influence(thing.all, array.content);
  });
}

/** `Array.from` and its kin. */
function convert(calls: Calls, { node, args, result }: Invocation, isTyped: boolean): void {
  const { flow, heap } = calls;
  const [source = new Cell(), mapper] = args;
  const length = flow.computedFrom(flow.lengthOf(source), heap.read(node, source, "length"));
  const mapped = new Cell();
  if (mapper) calls.call(mapper, { node, args: [flow.inside(source), length], result: mapped });
  flow.steer(node, length, "a loop bound");
  flow.effects.push({ node, kind: "bulk" });
  flow.each(source, (thing) => {
    const iterate = (): Cell => heap.elements(node, flow.holding(thing));
    if (thing.kind === "unknown") iterate();
    else if (thing.kind === "object") flow.each(flow.union(thing.prototypes, thing.content), iterate);
  });
  flow.copy(flow.arrayOf(node, mapper ? mapped : flow.inside(source), length, isTyped ? "typed" : "array"), result);
}

/** A Map's entries, and those of `entries()`, are pairs. The container itself stands for them. */
function containerOfPairs(flow: Flow, { node, result }: Invocation, content: Cell, length: Cell): void {
  const container = flow.arrayOf(node, content, length);
  flow.copy(container, flow.make("array", node).content);
  flow.copy(container, result);
}

function construct(calls: Calls, name: string, invocation: Invocation): boolean {
  const { flow } = calls;
  const { node, args, result } = invocation;
  const given = flow.union(...args);
  const [type, member] = name.split(".");
  const isTyped = TYPED_ARRAY_NAME.test(type);
  if (member === "from" && (isTyped || type === "Array")) convert(calls, invocation, isTyped);
  else if (member === "of") flow.copy(flow.arrayOf(node, given, new Cell(), isTyped ? "typed" : "array"), result);
  else if (TYPED_ARRAY_NAME.test(name)) newTypedArray(calls, invocation);
  else if (name.endsWith("ArrayBuffer")) flow.copy(flow.arrayOf(node, new Cell(), given, "memory"), result);
  else if (name === "Array") flow.copy(flow.arrayOf(node, given, given), result);
  else if (name === "Set" || name === "Object.values" || name === "Object.keys") {
    flow.copy(flow.arrayOf(node, flow.union(flow.inside(given), flow.holding(flow.text)), flow.digest(given)), result);
  } else if (name === "Map" || name === "Object.entries") {
    const entries = flow.inside(given);
    containerOfPairs(flow, invocation, flow.union(entries, flow.inside(entries)), flow.digest(given));
  } else return false;
  return true;
}

/** The bundler's `__export(namespace, { name: () => value })`. */
function defineExports(calls: Calls, { node, args: [namespace, getters] }: Invocation): void {
  const { flow } = calls;
  flow.each(getters, ({ fields }) => {
    for (const [name, getter] of fields) {
      const value = new Cell();
      calls.call(getter, { node, args: [], result: value });
      flow.each(namespace, (thing) => flow.copy(value, thing.field(name)));
    }
  });
}

export function callBuiltin(calls: Calls, name: string, invocation: Invocation): void {
  const { flow } = calls;
  const { node, args, result } = invocation;
  const callsBack = name === "JSON.stringify" && ts.isCallExpression(node) && node.arguments.some(ts.isFunctionLike);
  if (name === "Math.random") {
    flow.writes.push({ node, cell: flow.randomState });
    flow.influence(flow.randomState, result);
  } else if (GIVES_NUMBER.test(name) || (GIVES_TEXT.test(name) && !callsBack)) {
    flow.influence(flow.digest(...args), result);
    if (GIVES_TEXT.test(name)) flow.put(flow.text, result);
  } else if (GIVES_ARGUMENT.test(name)) flow.copy(args[0] ?? new Cell(), result);
  else if (PRINTS.test(name)) flow.effects.push({ node, kind: "output" });
  else if (READS_CLOCK.test(name)) flow.effects.push({ node, kind: "clock" });
  else if (name === "__export") defineExports(calls, invocation);
  else if (!construct(calls, name, invocation)) flow.callUnknown(invocation);
}

/** Gives what the callback returns. */
function callBack(calls: Calls, thing: Thing, name: string, { node, args, result }: Invocation): Cell {
  const { flow } = calls;
  const returned = new Cell();
  if (!CALLS_BACK.has(name) || args.length === 0) return returned;
  // A Map passes its keys where an array passes indices.
  const key = thing.kind === "array" && name === "forEach" ? flow.union(thing.shape, thing.all) : thing.shape;
  const usual = [thing.all, name.match(/sort/i) ? thing.all : key, flow.holding(thing)];
  const accumulates = name.startsWith("reduce");
  if (accumulates) flow.copy(flow.union(returned, ...args.slice(1)), result);
  calls.call(args[0], { node, receiver: args[1], args: accumulates ? [result, ...usual] : usual, result: returned });
  flow.steer(node, thing.shape, "a loop bound");
  return returned;
}

function mutate(flow: Flow, thing: Thing, name: string, { node, receiver, args }: Invocation, returned: Cell): void {
  const given = flow.union(...args);
  flow.fill(thing, name === "sort" ? returned : thing.kind === "typed" ? flow.digest(given) : given);
  if (receiver) flow.influence(receiver, thing.content);
  flow.writes.push({ node, cell: thing.content, thing });
  if (thing.kind === "typed" || !RESIZES.has(name)) return;
  flow.writes.push({ node, cell: thing.shape, thing });
  if (name !== "push" || !ts.isCallExpression(node) || node.arguments.some(ts.isSpreadElement)) {
    flow.influence(given, thing.shape);
  }
}

function deriveArray(flow: Flow, thing: Thing, name: string, invocation: Invocation, returned: Cell): void {
  const { node, args, result } = invocation;
  const given = flow.union(...args);
  const own = flow.union(thing.all, ...(name === "concat" || name === "with" ? [given, flow.inside(given)] : []));
  const content = name === "map" || name === "flatMap" ? returned : own;
  const length = flow.computedFrom(thing.shape, flow.lengthOf(given));
  if (name === "filter") flow.influence(returned, length);
  if (name === "toSorted") flow.influence(returned, content);
  if (name.startsWith("flat")) {
    flow.copy(flow.inside(content), content);
    flow.influence(flow.lengthOf(content), length);
  }
  if (name === "entries") containerOfPairs(flow, invocation, content, length);
  else flow.copy(flow.arrayOf(node, content, length, thing.kind), result);
}

/** A method of an Array, Map, Set or typed array. */
export function callContainer(calls: Calls, thing: Thing, name: string, invocation: Invocation): void {
  const { flow } = calls;
  const { node, args, result } = invocation;
  const models = [RESIZES, REWRITES, GIVES_ITSELF, GIVES_ELEMENT, GIVES_ANSWER, GIVES_ARRAY, CALLS_BACK];
  if (!models.some((names) => names.has(name))) {
    flow.callUnknown(invocation);
    return;
  }
  const returned = callBack(calls, thing, name, invocation);
  if (!TAKES_NO_TIME.has(name)) flow.effects.push({ node, kind: "bulk" });
  if (RESIZES.has(name) || REWRITES.has(name)) mutate(flow, thing, name, invocation, returned);
  if (GIVES_ITSELF.has(name)) flow.put(thing, result);
  if (GIVES_ELEMENT.has(name)) flow.copy(thing.all, result);
  if (GIVES_ARRAY.has(name)) deriveArray(flow, thing, name, invocation, returned);
  if (name === "subarray" || name === "at") flow.steer(node, flow.union(...args), "an index");
  if (GIVES_ELEMENT.has(name) || GIVES_ANSWER.has(name)) flow.influence(flow.computedFrom(returned, ...args), result);
  if (GIVES_ANSWER.has(name)) flow.influence(flow.digest(flow.holding(thing)), result);
  if (name === "join" || name === "toString") flow.put(flow.text, result);
}
