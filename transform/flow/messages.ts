// What MPI does with values. All ranks run the same program, so whatever one call sends, a matching call may receive.
import type { ts as Ts } from "ts-morph";
import { SAMPLING_MACROS } from "../../src/runtime/process/rank-names.ts";
import { BLOCKING_FUNCTIONS, BLOCKING_METHODS, METHOD_NAMES, METHODS } from "../api-names.ts";
import { ts } from "../compiler.ts";
import { isLogical } from "../syntax.ts";
import type { Calls } from "./calls.ts";
import type { Flow, Invocation } from "./flow.ts";
import { CannotFollow, Cell } from "./graph.ts";
import { ownerOf } from "./variables.ts";

const POINT_TO_POINT: RegExp = /send|recv/;
const CARRIES_NOTHING: RegExp = /^(barrier|i?probe|dup|split|create|sub|free|wait|test|cancel|start)/;

/** One call's share in an exchange of data. */
interface Transfer {
  readonly node: Ts.Node;
  readonly data: Cell;
}

function isArm(node: Ts.Node): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent)) return node !== parent.expression;
  if (ts.isConditionalExpression(parent)) return node !== parent.condition;
  if (ts.isBinaryExpression(parent)) return node === parent.right && isLogical(parent);
  return ts.isCaseBlock(node) || ts.isCatchClause(node);
}

/** Whether the node is in an arm of a branch of its own function. */
export function isInBranch(node: Ts.Node): boolean {
  for (let above = node; above.parent && !ts.isFunctionLike(above); above = above.parent) {
    if (isArm(above)) return true;
  }
  return false;
}

/** Which arguments of a call on buffers are sent, and which received into. */
function bufferPositions(operation: string): { sent: number[]; received: number[] } {
  if (operation === "sendrecv") return { sent: [0], received: [3] };
  if (operation === "sendrecvReplace" || operation === "bcast") return { sent: [0], received: [0] };
  if (operation.includes("send")) return { sent: [0], received: [] };
  if (operation.includes("recv")) return { sent: [], received: [0] };
  // With IN_PLACE, the receive buffer is sent too.
  return { sent: [0, 1], received: [1] };
}

export class Messages {
  private readonly flow: Flow;
  private readonly calls: Calls;
  /** The calls that may match each other, by kind. */
  private readonly transfers: Map<string, Transfer[]> = new Map();

  constructor(calls: Calls) {
    this.flow = calls.flow;
    this.calls = calls;
  }

  /** A function of "smpi". */
  callFunction(name: string, invocation: Invocation): void {
    const { flow } = this;
    const { node, args, result } = invocation;
    const [first = new Cell(), ...others] = args;
    if (SAMPLING_MACROS.includes(name)) {
      flow.effects.push({ node, kind: "macro", name });
      this.calls.call(others[0] ?? first, { node, args: [], result: new Cell() });
      this.steer(node, [first]);
    } else if (name === "sharedMalloc") {
      flow.effects.push({ node, kind: "macro", name });
      flow.copy(flow.arrayOf(node, new Cell(), flow.union(...others), "typed"), result);
    } else if (name === "view" || name === "blocks" || name === "createOp") {
      flow.copy(first, result);
      flow.influence(flow.digest(...others), result);
    } else {
      if (name === "wtime") flow.effects.push({ node, kind: "clock" });
      else if (name === "abort" || name === "sharedFree") flow.effects.push({ node, kind: "unknown" });
      else if (BLOCKING_FUNCTIONS.has(name) || name === "startAll") flow.effects.push({ node, kind: "mpi", name });
      if (name !== "sharedFree") this.steer(node, args);
      if (name !== "wtime") this.givePlainData(invocation);
    }
  }

  /** A method of a communicator, a group or a request. */
  callMethod(name: string, invocation: Invocation): void {
    const { flow } = this;
    const { node, receiver, args, isSpread, result } = invocation;
    const operation = BLOCKING_METHODS.has(name.slice(1)) ? name.slice(1) : name;
    this.steer(node, receiver ? [receiver] : []);
    if (METHOD_NAMES.has(name)) flow.effects.push({ node, kind: "mpi", name });
    if (METHODS.Comm.get(name) === "Request") flow.put(flow.request, result);
    else if (METHODS.Comm.get(name)?.includes("Comm")) flow.put(flow.communicator, result);
    else if (!name.endsWith("Value")) this.givePlainData(invocation);
    if (!METHOD_NAMES.has(name) || CARRIES_NOTHING.test(operation)) this.steer(node, args);
    else if (isSpread) throw new CannotFollow(`the arguments of ${name} are spread from an array`);
    else if (name.endsWith("Value")) this.exchangeValues(operation, invocation);
    else this.exchangeBuffers(operation, invocation);
  }

  /**
   * Joins the calls that may match. A collective that every rank reaches matches only itself, so one reduction does
   * not taint the others. This needs to know who calls whom, and so comes last.
   */
  connect(): void {
    const { escaped, communicator } = this.flow;
    for (const [kind, transfers] of this.transfers) {
      // Code that is not analysed could then receive anything.
      if (escaped.things.has(communicator)) for (const { data } of transfers) this.flow.copy(data, escaped);
      if (!POINT_TO_POINT.test(kind) && !transfers.some(({ node }) => this.isConditional(node, new Set()))) continue;
      const wire = this.flow.union(...transfers.map(({ data }) => data));
      for (const { data } of transfers) this.flow.copy(wire, data);
    }
  }

  private isConditional(node: Ts.Node, seen: Set<Ts.Node>): boolean {
    if (isInBranch(node) || (this.flow.callees.get(node)?.size ?? 0) > 1) return true;
    const owner = ownerOf(node);
    if (!owner || seen.has(owner)) return false;
    seen.add(owner);
    const { callers, hasUnknownCallers } = this.flow.routineOf(owner);
    return hasUnknownCallers || [...callers].some((caller) => this.isConditional(caller, seen));
  }

  private transfer(operation: string, node: Ts.Node): Cell {
    const kind = POINT_TO_POINT.test(operation) ? `send${operation.endsWith("Value") ? "Value" : ""}` : operation;
    const data = new Cell();
    this.transfers.set(kind, [...(this.transfers.get(kind) ?? []), { node, data }]);
    return data;
  }

  private exchangeBuffers(operation: string, { node, args }: Invocation): void {
    const { flow } = this;
    const { sent, received } = bufferPositions(operation);
    const data = this.transfer(operation, node);
    const operand = flow.arrayOf(node, data, new Cell(), "typed");
    flow.influence(flow.inside(operand), data);
    for (const [index, argument] of args.entries()) {
      if (!sent.includes(index) && !received.includes(index)) {
        this.steer(node, [argument]);
        this.combine(node, argument, operand, new Cell());
        continue;
      }
      flow.steer(node, flow.lengthOf(argument), "an MPI call's arguments");
      if (sent.includes(index)) flow.influence(flow.inside(argument), data);
      if (!received.includes(index)) continue;
      flow.each(argument, (thing) => {
        if (thing.kind === "unknown") flow.influence(data, flow.escaped);
        else if (thing.kind === "typed") flow.influence(data, thing.content);
      });
    }
  }

  private exchangeValues(operation: string, { node, args, result }: Invocation): void {
    const { flow } = this;
    const data = this.transfer(operation, node);
    const [value = new Cell(), ...others] = operation === "recvValue" ? [new Cell(), ...args] : args;
    flow.copy(/^(scatter|alltoall)/.test(operation) ? flow.inside(value) : value, data);
    this.steer(node, others);
    for (const other of others) this.combine(node, other, data, data);
    // The size of a message follows its value, except for a lone number and the elements of a typed array.
    flow.each(value, ({ kind }) => {
      flow.steer(node, kind === "typed" ? flow.lengthOf(value) : flow.digest(value), "an MPI call's arguments");
    });
    if (operation.includes("recv")) {
      const received = flow.make("object", node);
      flow.copy(data, received.field("value"));
      flow.put(received, result);
    } else if (/gather|alltoall/.test(operation)) flow.copy(flow.arrayOf(node, data, new Cell()), result);
    else if (!operation.includes("send")) flow.copy(data, result);
  }

  /** The argument may be the program's own reduction. */
  private combine(node: Ts.Node, argument: Cell, operand: Cell, result: Cell): void {
    this.flow.each(argument, (thing) => {
      const routine = this.flow.code.get(thing);
      if (routine) this.flow.enter(routine, { node, args: [operand, operand], result });
    });
  }

  private steer(node: Ts.Node, args: readonly Cell[]): void {
    this.flow.steer(node, this.flow.digest(...args), "an MPI call's arguments");
  }

  /** Statuses, coordinates and the like: arrays and records of numbers, nested to any depth. */
  private givePlainData({ node, result }: Invocation): void {
    const data = this.flow.make("array", node);
    this.flow.put(data, data.content);
    this.flow.put(data, result);
  }
}
