/** The part of an axis that is in view, and the pixels that it takes. */
export class Range {
  start: number = 0;
  length: number;
  firstPixel: number = 0;
  pixels: number = 1;
  readonly whole: number;
  private readonly shortest: number;

  constructor(whole: number, shortest: number) {
    this.whole = whole;
    this.length = whole;
    this.shortest = Math.min(whole, shortest);
  }

  get end(): number {
    return this.start + this.length;
  }

  /** Pixels a unit. */
  get scale(): number {
    return this.pixels / this.length;
  }

  pixelOf(value: number): number {
    return this.firstPixel + (value - this.start) * this.scale;
  }

  valueAt(pixel: number): number {
    return this.start + (pixel - this.firstPixel) / this.scale;
  }

  show(start: number, length: number): void {
    this.length = this.allowed(length);
    this.start = Math.max(0, Math.min(this.whole - this.length, start));
  }

  move(distance: number): void {
    this.show(this.start + distance, this.length);
  }

  /** Magnifies by `factor`; `anchor` stays where it is. */
  zoom(factor: number, anchor: number = this.start + this.length / 2): void {
    const length = this.allowed(this.length / factor);
    this.show(anchor - ((anchor - this.start) * length) / this.length, length);
  }

  private allowed(length: number): number {
    return Math.max(this.shortest, Math.min(this.whole, length));
  }
}
