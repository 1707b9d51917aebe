import type { Collective } from "../../mpi/collective/channel.ts";
import { type CommBase, concludeQuietly } from "../../mpi/comm/base.ts";
import type { CollectiveOutline, Device, Port, Quorum, Step, Steps, Task } from "../../mpi/device.ts";
import { SELF_CONTEXT } from "../../mpi/groups/team.ts";
import type { Call, Operation } from "../../mpi/operation.ts";
import { BYTE_CODE, DOUBLE_CODE } from "../codes.ts";
import type { Action } from "./actions.ts";
import { partIn } from "./collectives.ts";
import { Messages } from "./messages.ts";
import type { Seat } from "./seat.ts";
import type { ActionReader } from "./trace.ts";
import { rebuildOnValues } from "./values.ts";

type Played = Promise<unknown> | undefined;

const TESTS: Readonly<Record<string, Quorum>> = { testall: "all", testany: "any", testsome: "some" };

/** The messages of a collective that went on while its rank did something else. */
class ForkedLines implements Task {
  private readonly seat: Seat;
  private readonly actions: readonly Action[];

  constructor(seat: Seat, actions: readonly Action[]) {
    this.seat = seat;
    this.actions = actions;
  }

  *steps(port: Port): Steps {
    const messages = new Messages(this.seat, port);
    for (const action of this.actions) {
      const step = messages.play(action);
      if (step === undefined) {
        const fix = "A fork holds one collective, or sends, receives and waits. Check its number of lines.";
        throw this.seat.stage.fault(action, `${action.kind.name} cannot be among these lines of a fork`, fix);
      }
      yield step;
    }
  }

  outline(): CollectiveOutline {
    return { operation: "fork", context: SELF_CONTEXT, size: this.seat.stage.groupSize };
  }
}

/** Plays one rank's lines on its device. */
export class Player {
  private readonly seat: Seat;
  private readonly comm: CommBase;
  private readonly device: Device;
  private readonly reader: ActionReader;
  private readonly messages: Messages;
  private forks: Map<number, Operation> | undefined = undefined;

  constructor(seat: Seat, comm: CommBase, reader: ActionReader) {
    this.seat = seat;
    this.comm = comm;
    this.device = comm.endpoint.device;
    this.reader = reader;
    this.messages = new Messages(seat, this.device);
  }

  /** As in SimGrid, a rank ends by waiting for the requests that it has left. */
  async playAll(): Promise<void> {
    let site = 0;
    for (let action = this.reader.next(); action; action = this.reader.next()) {
      if (action.kind.name === "exit") return;
      site = action.site;
      // Not interned as a program's calls are, since every line is a site of its own.
      const call = { name: action.kind.name, site };
      this.begin(call);
      const played = this.play(action, call);
      if (played) await played;
    }
    const left = [...this.messages.takeAll(), ...(this.forks?.values() ?? [])];
    this.begin({ name: "waitall", site });
    await this.waitFor(left);
  }

  /** No code of a program runs between the calls, so what follows belongs to this one until the next begins. */
  private begin(call: Call): void {
    this.device.enter(call);
    this.device.leave();
  }

  private play(action: Action, call: Call): Played {
    const { device, messages } = this;
    const { kind, values } = action;
    if (kind.collective) return this.playCollective(action, call);
    const step = messages.play(action);
    if (step !== undefined) return this.waitFor(step);
    switch (kind.name) {
      case "compute":
        return device.compute(values[0]);
      case "sleep":
        return device.sleep(values[0]);
      case "init":
        this.seat.defaultType = values.length > 0 ? DOUBLE_CODE : BYTE_CODE;
        return undefined;
      case "test":
        return this.test(action);
      case "poll":
        return messages.find(values.slice(1))?.state === "done" ? undefined : device.sleep(values[0]);
      case "fork":
      case "ifork":
        return this.fork(action);
      case "join":
        return this.join(action);
      case "waitAny":
      case "testall":
      case "testany":
      case "testsome":
        return this.settleSome(kind.name);
      default:
        return kind.onValues && this.extrapolated ? this.rebuild(action, call) : undefined;
    }
  }

  private waitFor(step: Step): Played {
    if (!Array.isArray(step)) return this.device.wait(step as Operation, concludeQuietly);
    return step.length === 0 ? undefined : this.device.waitAll(step, () => step.forEach(concludeQuietly));
  }

  private playCollective(action: Action, call: Call): Played {
    const { collective, flops } = partIn(action, this.seat, this.comm, call);
    const operation = this.start(collective);
    if (!collective.blocking) return void this.messages.keepCollective(operation);
    const done = this.waitFor(operation);
    return flops === 0 ? done : done?.then(() => this.device.compute(flops));
  }

  private start(collective: Collective): Operation {
    this.comm.admit(collective);
    return this.device.start(collective);
  }

  /** A test of a request that an earlier one found complete is free, so a loop ends when the platform lets it. */
  private test(action: Action): Played {
    const request = this.messages.find(action.values);
    if (request === undefined) return undefined;
    return this.device.test([request], "all", (indices) => {
      if (indices.length > 0) this.messages.dropTested(action);
    });
  }

  /** SimGrid does not record which requests these calls were given, so they get all. */
  private settleSome(name: string): Played {
    const requests = this.messages.all();
    if (requests.length === 0) return undefined;
    const conclude = (indices: number[]): void => this.messages.drop(indices.map((index) => requests[index]));
    const quorum = TESTS[name];
    return quorum ? this.device.test(requests, quorum, conclude) : this.device.waitFor(requests, "any", conclude);
  }

  private fork(action: Action): undefined {
    const [id, count] = action.values;
    this.forks ??= new Map();
    this.forks.set(id, this.startLines(this.take(action, count), action));
    return undefined;
  }

  private startLines(lines: Action[], fork: Action): Operation {
    const [first] = lines;
    if (first === undefined || !(first.kind.onValues || (first.kind.collective && lines.length === 1)))
      return this.device.start(new ForkedLines(this.seat, lines));
    const call = { name: `${fork.kind.name === "ifork" ? "i" : ""}${first.kind.name}`, site: first.site };
    this.begin(call);
    if (first.kind.collective) return this.start(partIn(first, this.seat, this.comm, call).collective);
    if (this.extrapolated) return this.start(rebuildOnValues(first, this.comm, call));
    return this.device.start(new ForkedLines(this.seat, lines.slice(1)));
  }

  private join(action: Action): Played {
    const [id] = action.values;
    const fork = this.forks?.get(id);
    if (fork === undefined) throw this.seat.stage.fault(action, `there is no fork ${id}`, "A join follows its fork.");
    this.forks?.delete(id);
    return this.waitFor(fork);
  }

  private rebuild(action: Action, call: Call): Played {
    this.take(action, action.values[2]);
    return this.waitFor(this.start(rebuildOnValues(action, this.comm, call)));
  }

  private get extrapolated(): boolean {
    return this.comm.size > this.seat.stage.groupSize;
  }

  /** The lines that `heading` says follow it. */
  private take(heading: Action, count: number): Action[] {
    const lines: Action[] = [];
    while (lines.length < count) {
      const line = this.reader.next();
      if (line === undefined) {
        const cause = `${count} lines of this rank should follow, but only ${lines.length} do`;
        throw this.seat.stage.fault(heading, cause, "Check that the file is whole.");
      }
      lines.push(line);
    }
    return lines;
  }
}
