import { Alarm, type Clock } from "../../kernel/clock.ts";
import type { LogGops } from "../../models/loggops.ts";
import { StepQueue } from "../../models/loggops-queue.ts";

export interface Stepper {
  step(): void;
}

/** Ops that one step releases go in this order. */
export const Precedence = { send: 1, receive: 2, calc: 3 } as const;
/** Serial numbers leave room for a Precedence to be added. */
const SERIAL_STRIDE = 4;
const INITIAL_CAPACITY = 1024;

/** Plays LogGOPS's queue of steps on the simulation's clock. Times are in ticks. */
export class Agenda {
  readonly machine: LogGops;
  private readonly clock: Clock;
  private readonly queue: StepQueue = new StepQueue(INITIAL_CAPACITY);
  /** By the number that stands for each in the queue. */
  private readonly steppers: (Stepper | undefined)[] = [];
  private readonly freeNumbers: number[] = [];
  private serials: number = 0;
  /** It only brings the clock to the next step. */
  private readonly alarm: Alarm = new Alarm(() => {});
  /** Whether what happens now follows from the last step, rather than from a timer or the start of the job. */
  private inStep: boolean = false;

  constructor(machine: LogGops, clock: Clock) {
    this.machine = machine;
    this.clock = clock;
  }

  get now(): number {
    return this.inStep ? this.queue.time : this.machine.ticks(this.clock.now);
  }

  add(stepper: Stepper, time: number): void {
    this.queue.add(this.numberFor(stepper), time, SERIAL_STRIDE * this.serials++);
  }

  /** As a schedule releases an op: for when the rank's cpu is free, as things stand. */
  release(stepper: Stepper, rank: number): void {
    this.add(stepper, Math.max(this.now, this.machine.freeAt(this.machine.cpu(rank, 0))));
  }

  /**
   * A program shows its next operation only when it goes on, whereas a schedule releases that operation beforehand.
   * So the operation takes the place, in time and in ties, of the step that let the program go on.
   */
  resume(stepper: Stepper, precedence: number): void {
    const serial = this.inStep ? Math.floor(this.queue.serial / SERIAL_STRIDE) : this.serials++;
    this.queue.add(this.numberFor(stepper), this.now, SERIAL_STRIDE * serial + precedence);
  }

  /** If either clock is busy, the present step is taken again when both are free. */
  postponesFor(cpu: number, nic: number): boolean {
    this.inStep = !this.queue.postponesFor(this.machine, cpu, nic);
    return !this.inStep;
  }

  /** False if no step is due yet. */
  takeDue(): boolean {
    const { queue, clock, steppers } = this;
    const next = queue.empty ? Number.POSITIVE_INFINITY : this.machine.seconds(queue.firstTime);
    this.inStep = next <= clock.now;
    if (!this.inStep) {
      clock.schedule(this.alarm, next);
      return false;
    }
    const number = queue.take();
    steppers[number]?.step();
    // A step that was postponed keeps its number.
    if (!this.inStep) return true;
    steppers[number] = undefined;
    this.freeNumbers.push(number);
    return true;
  }

  private numberFor(stepper: Stepper): number {
    const number = this.freeNumbers.pop() ?? this.steppers.length;
    this.steppers[number] = stepper;
    return number;
  }
}
