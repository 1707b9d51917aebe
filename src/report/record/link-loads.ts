import { valueAt } from "../../models/profile.ts";
import type { LinkSpec } from "../../platform/platform.ts";

/** One link's traffic over time, in equal slices that double in length as the run goes on. */
export class LinkLoad {
  readonly id: number;
  readonly spec: LinkSpec;
  /** Payload, of the messages whose route it is on. */
  bytes: number = 0;
  messages: number = 0;
  /** How long it would take at full speed to carry all that it has. */
  busySeconds: number = 0;
  private readonly slices: Float32Array;
  private sliceSeconds: number = 2 ** -40;
  /** Bytes a second, since `changedAt`. */
  private rate: number = 0;
  private changedAt: number = 0;

  constructor(id: number, spec: LinkSpec, slices: number) {
    this.id = id;
    this.spec = spec;
    this.slices = new Float32Array(slices);
  }

  bandwidthAt(time: number): number {
    return valueAt(this.spec.bandwidthProfile, time, this.spec.bandwidth);
  }

  latencyAt(time: number): number {
    return valueAt(this.spec.latencyProfile, time, this.spec.latency);
  }

  changeRate(change: number, time: number): void {
    if (time > this.changedAt) {
      this.carry(this.rate, this.changedAt, time);
      this.changedAt = time;
    }
    this.rate += change;
  }

  /** It carried `rate` bytes a second from `start` to `end`. */
  carry(rate: number, start: number, end: number): void {
    const share = rate / this.bandwidthAt(start);
    // Rates that were added and taken away leave a rounding error.
    if (!(share > 1e-9 && Number.isFinite(share))) return;
    const { slices } = this;
    while (end >= slices.length * this.sliceSeconds) this.doubleSlices();
    const width = this.sliceSeconds;
    for (let i = Math.floor(start / width); i * width < end; i++)
      slices[i] += share * (Math.min(end, (i + 1) * width) - Math.max(start, i * width));
    this.busySeconds += share * (end - start);
  }

  /** The mean share of its bandwidth that was in use, as finely as its slices tell. */
  utilization(start: number, end: number): number {
    const { slices, sliceSeconds: width } = this;
    let busy = 0;
    for (let i = Math.floor(start / width); i < slices.length && i * width < end; i++)
      busy += (slices[i] * (Math.min(end, (i + 1) * width) - Math.max(start, i * width))) / width;
    return end > start ? busy / (end - start) : 0;
  }

  /** Its slices up to `end`, each with the share of the bandwidth that was in use. */
  history(end: number): { start: number; end: number; share: number }[] {
    while (end >= this.slices.length * this.sliceSeconds) this.doubleSlices();
    const width = this.sliceSeconds;
    return Array.from(this.slices.subarray(0, Math.ceil(end / width)), (busy, i) => {
      const [from, to] = [i * width, Math.min(end, (i + 1) * width)];
      return { start: from, end: to, share: Math.min(1, busy / (to - from)) };
    });
  }

  private doubleSlices(): void {
    const { slices } = this;
    this.sliceSeconds *= 2;
    if (this.busySeconds === 0) return;
    for (let i = 0; i < slices.length / 2; i++) slices[i] = slices[2 * i] + slices[2 * i + 1];
    slices.fill(0, slices.length / 2);
  }
}
