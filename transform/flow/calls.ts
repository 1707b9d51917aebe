import type { Flow, Invocation } from "./flow.ts";
import { CannotFollow, Cell, type Thing } from "./graph.ts";
import type { Heap } from "./heap.ts";
import { callBuiltin, callContainer } from "./library.ts";
import { Messages } from "./messages.ts";

/** A promise is not told apart from its value, so any value may have these. */
const PROMISE_METHOD: RegExp = /^(then|catch|finally)$/;
/** Numbers are no things, so these are known by name. */
const NUMBER_TO_TEXT: RegExp = /^to(Fixed|Precision|Exponential|String|LocaleString)$/;
const TEXT_TO_ARRAY: RegExp = /^(split|match|matchAll|exec)$/;

/** Finds out what each call may call. */
export class Calls {
  readonly flow: Flow;
  readonly heap: Heap;
  readonly messages: Messages;

  constructor(flow: Flow, heap: Heap) {
    this.flow = flow;
    this.heap = heap;
    this.messages = new Messages(this);
  }

  call(callee: Cell, invocation: Invocation): void {
    const { flow } = this;
    flow.each(callee, (thing) => {
      const routine = flow.code.get(thing);
      if (routine) {
        flow.steer(invocation.node, callee, "a branch");
        flow.enter(routine, invocation);
      } else if (thing.kind === "mpi") this.messages.callFunction(thing.name, invocation);
      else if (thing.kind === "builtin") callBuiltin(this, thing.name, invocation);
      else if (thing.kind === "unknown") flow.callUnknown(invocation);
    });
  }

  /** `name` is undefined where it is computed. */
  callMethod(receiver: Cell, name: string | undefined, invocation: Invocation): void {
    const { flow } = this;
    const { node, args, result } = invocation;
    const callee = flow.computedFrom(receiver);
    flow.influence(receiver, result);
    if (NUMBER_TO_TEXT.test(name ?? "")) {
      flow.influence(flow.digest(receiver, ...args), result);
      flow.put(flow.text, result);
    }
    if (PROMISE_METHOD.test(name ?? "")) {
      flow.copy(receiver, result);
      this.call(flow.union(...args), { node, args: [name === "catch" ? flow.thrown : receiver], result });
      return;
    }
    flow.each(receiver, (thing) => this.dispatch(thing, name, callee, { ...invocation, receiver }));
    this.call(callee, { ...invocation, receiver });
  }

  /** `new callee(...)`. */
  construct(callee: Cell, invocation: Invocation): void {
    const { flow } = this;
    const { node, result } = invocation;
    const receiver = new Cell();
    flow.each(callee, (thing) => {
      if (!flow.code.has(thing)) return;
      const instance = flow.make("object", node);
      flow.copy(thing.field("prototype"), instance.prototypes);
      flow.put(instance, receiver);
    });
    flow.copy(receiver, result);
    this.call(callee, { ...invocation, receiver });
  }

  private dispatch(thing: Thing, name: string | undefined, callee: Cell, invocation: Invocation): void {
    const { flow } = this;
    const { node, args, result } = invocation;
    if (thing.kind === "handle") {
      if (name === undefined) throw new CannotFollow("an MPI call is chosen by a computed name");
      this.messages.callMethod(name, invocation);
    } else if (thing.kind === "text") {
      const text = flow.holding(thing);
      flow.copy(TEXT_TO_ARRAY.test(name ?? "") ? flow.arrayOf(node, text, new Cell()) : text, result);
      flow.influence(flow.digest(...args), result);
      this.call(flow.union(...args), {
        node,
        args: [flow.union(text, flow.computedFrom(result))],
        isSpread: true,
        result,
      });
    } else if (name !== undefined && !thing.isGeneric && thing.kind !== "object") {
      callContainer(this, thing, name, invocation);
    } else if (name === "call" || name === "apply" || name === "bind" || name === "hasOwnProperty") {
      flow.callUnknown(invocation);
    } else flow.copy(this.heap.member(node, thing, name), callee);
  }
}
