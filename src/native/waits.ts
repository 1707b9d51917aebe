import { performance } from "node:perf_hooks";
import type { Quorum } from "../mpi/device.ts";
import type { Operation } from "../mpi/operation.ts";
import { finishedIndices } from "../mpi/quorum.ts";

/** A rank that has heard nothing for this long can afford to hear the next thing a millisecond late. */
const LONG_SILENCE_MILLISECONDS = 100;
/** Node's shortest timer may take this long. */
const LONGEST_NAP_MILLISECONDS = 2;

/** What a call that blocks is waiting for. */
export abstract class Wait<T> {
  /** Whether it can end though nothing has come or gone. */
  get endsByItself(): boolean {
    return false;
  }
  /** The operations that the call reports. */
  get reported(): readonly Operation[] {
    return [];
  }

  abstract isOver(): boolean;
  /** Gives the call's result, or throws its error. */
  abstract conclude(): T;

  allowsNap(silentMilliseconds: number): boolean {
    return silentMilliseconds > LONG_SILENCE_MILLISECONDS;
  }
}

export class OperationWait<O extends Operation, T> extends Wait<T> {
  private readonly operation: O;
  private readonly conclusion: (operation: O) => T;

  constructor(operation: O, conclusion: (operation: O) => T) {
    super();
    this.operation = operation;
    this.conclusion = conclusion;
  }

  override get reported(): readonly Operation[] {
    return [this.operation];
  }

  isOver(): boolean {
    return this.operation.state !== "pending";
  }

  conclude(): T {
    return this.conclusion(this.operation);
  }
}

export class QuorumWait<T> extends Wait<T> {
  private readonly operations: readonly Operation[];
  private readonly quorum: Quorum;
  private readonly conclusion: (indices: number[]) => T;
  private indices: number[] = [];

  constructor(operations: readonly Operation[], quorum: Quorum, conclusion: (indices: number[]) => T) {
    super();
    this.operations = operations;
    this.quorum = quorum;
    this.conclusion = conclusion;
  }

  override get reported(): readonly Operation[] {
    return this.indices.map((index) => this.operations[index]);
  }

  isOver(): boolean {
    this.indices = finishedIndices(this.operations, this.quorum);
    return this.indices.length > 0 || this.operations.length === 0;
  }

  conclude(): T {
    return this.conclusion(this.indices);
  }
}

/** Ends once `find` gives something. */
export class Search<T> extends Wait<T | undefined> {
  private readonly find: () => T | undefined;
  private found: T | undefined = undefined;

  constructor(find: () => T | undefined) {
    super();
    this.find = find;
  }

  isOver(): boolean {
    this.found = this.find();
    return this.found !== undefined;
  }

  conclude(): T | undefined {
    return this.found;
  }
}

/** Turns a wait into a test: it ends after one poll, with whatever it has found. */
export class Glance<T> extends Wait<T> {
  private readonly wait: Wait<T>;

  constructor(wait: Wait<T>) {
    super();
    this.wait = wait;
  }

  override get endsByItself(): boolean {
    return true;
  }
  override get reported(): readonly Operation[] {
    return this.wait.reported;
  }

  isOver(): boolean {
    this.wait.isOver();
    return true;
  }

  conclude(): T {
    return this.wait.conclude();
  }

  override allowsNap(): boolean {
    return false;
  }
}

export class Delay extends Wait<void> {
  private readonly end: number;

  constructor(seconds: number) {
    super();
    this.end = performance.now() + seconds * 1e3;
  }

  override get endsByItself(): boolean {
    return true;
  }

  isOver(): boolean {
    return performance.now() >= this.end;
  }

  conclude(): void {}

  override allowsNap(): boolean {
    return this.end - performance.now() > LONGEST_NAP_MILLISECONDS;
  }
}
