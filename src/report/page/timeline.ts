import { formatSeconds, plural } from "../../support/format.ts";
import { type PackedLeg, type PackedMessage, type PageData, TICKS } from "../page-data.ts";
import { colour, element, freshContext } from "./dom.ts";
import { paintLanes } from "./paint.ts";
import { Range } from "./range.ts";
import { firstIndex, type Lane, laneOf } from "./stretches.ts";

export type Line = [x0: number, y0: number, x1: number, y1: number];

// Sizes are in CSS pixels.
const GUTTER = 48;
const AXIS = 22;
const TALLEST_LANE = 30;
const TALLEST_CANVAS = 520;
const TICK_SPACING = 110;
const LABEL_SPACING = 14;
const ARROW_HEAD = 5;
/** More would hide the lanes. */
const MOST_ARROWS = 600;
const FEWEST_TICKS = 64;

/** The ranks' lanes, with messages and the critical path on top. */
export class Timeline {
  readonly canvas: HTMLCanvasElement;
  readonly data: PageData;
  readonly lanes: Lane[];
  readonly time: Range = new Range(TICKS, FEWEST_TICKS);
  readonly rows: Range;
  /** The messages that are drawn. */
  arrows: PackedMessage[] = [];
  /** Opposite corners of what is being selected. */
  selection: Line | undefined = undefined;
  private requested: boolean = false;

  constructor(canvas: HTMLCanvasElement, data: PageData) {
    this.canvas = canvas;
    this.data = data;
    this.lanes = data.rows.map(laneOf);
    const height = Math.min(TALLEST_CANVAS, TALLEST_LANE * this.lanes.length);
    this.rows = new Range(this.lanes.length, height / TALLEST_LANE);
    canvas.style.height = `${AXIS + height}px`;
  }

  seconds(ticks: number): number {
    return (ticks / TICKS) * this.data.seconds;
  }

  /** A moment, with as many digits as tell it from its neighbours in view. */
  moment(ticks: number): string {
    return formatSeconds(this.seconds(ticks), 3 + Math.ceil(Math.log10(this.time.end / this.time.length)));
  }

  lineOf([start, end, from, to]: PackedLeg | PackedMessage): Line {
    return [this.time.pixelOf(start), this.middleOf(from), this.time.pixelOf(end), this.middleOf(to)];
  }

  /** Draws once in the next frame, however many events come before it. */
  refresh(): void {
    if (this.requested) return;
    this.requested = true;
    requestAnimationFrame(() => {
      this.requested = false;
      this.draw();
    });
  }

  draw(): void {
    const { canvas, time, rows, selection } = this;
    const context = freshContext(canvas);
    [time.firstPixel, time.pixels] = [GUTTER, canvas.clientWidth - GUTTER];
    [rows.firstPixel, rows.pixels] = [AXIS, canvas.clientHeight - AXIS];
    context.putImageData(paintLanes(this.lanes, time, rows), GUTTER * devicePixelRatio, AXIS * devicePixelRatio);
    this.drawAxes(context);
    context.beginPath();
    context.rect(GUTTER, AXIS, time.pixels, rows.pixels);
    context.clip();
    const inView = element<HTMLInputElement>("show-messages").checked
      ? this.data.messages.filter((m) => this.shows(m))
      : [];
    this.arrows = inView.length > MOST_ARROWS ? [] : inView;
    this.drawArrows(context);
    if (element<HTMLInputElement>("show-path").checked) this.drawPath(context);
    if (selection) {
      const [x0, y0, x1, y1] = selection;
      context.fillStyle = `${colour("ink")}30`;
      context.fillRect(x0, y0, x1 - x0, y1 - y0);
    }
    const hidden = inView.length > MOST_ARROWS ? ` · zoom in to see ${plural(inView.length, "arrow")}` : "";
    element("view").textContent = `${this.moment(time.start)} to ${this.moment(time.end)}${hidden}`;
  }

  /** A rank that has no lane takes the next one's. */
  private middleOf(rank: number): number {
    return this.rows.pixelOf(firstIndex(this.lanes.length - 1, (i) => this.lanes[i].row.rank >= rank) + 0.5);
  }

  private shows([start, end, from, to]: PackedMessage): boolean {
    const { time, rows, lanes } = this;
    if (end < time.start || start > time.end) return false;
    const top = lanes[Math.floor(rows.start)].row.rank;
    const bottom = lanes[Math.min(lanes.length, Math.ceil(rows.end)) - 1].row.rank;
    return (from >= top && from <= bottom) || (to >= top && to <= bottom);
  }

  private drawAxes(context: CanvasRenderingContext2D): void {
    const { time, rows, lanes } = this;
    context.fillStyle = colour("muted");
    context.fillRect(GUTTER, AXIS - 1, time.pixels, 0.5);
    const step = roundStep(this.seconds(TICK_SPACING / time.scale)) / this.seconds(1);
    for (let i = Math.ceil(time.start / step); i * step < time.end; i++) {
      const [x, text] = [time.pixelOf(i * step), this.moment(i * step)];
      context.fillRect(x, 4, 1, AXIS - 5);
      if (x + 4 + context.measureText(text).width < this.canvas.clientWidth) context.fillText(text, x + 4, 10);
    }
    context.textAlign = "right";
    context.fillText("rank", GUTTER - 8, 10);
    const every = 2 ** Math.max(0, Math.ceil(Math.log2(LABEL_SPACING / rows.scale)));
    for (let i = every * Math.ceil((rows.start - 0.5) / every); i + 0.5 < rows.end; i += every)
      context.fillText(String(lanes[i].row.rank), GUTTER - 8, rows.pixelOf(i + 0.5));
  }

  private drawArrows(context: CanvasRenderingContext2D): void {
    context.beginPath();
    for (const message of this.arrows) {
      const [x0, y0, x1, y1] = this.lineOf(message);
      const angle = Math.atan2(y1 - y0, x1 - x0);
      context.moveTo(x0, y0);
      context.lineTo(x1, y1);
      for (const turn of [-0.45, 0.45]) {
        context.moveTo(x1, y1);
        context.lineTo(x1 - ARROW_HEAD * Math.cos(angle + turn), y1 - ARROW_HEAD * Math.sin(angle + turn));
      }
    }
    stroke(context, `${colour("ink")}a0`, 0.8);
  }

  private drawPath(context: CanvasRenderingContext2D): void {
    const legs = this.data.criticalPath;
    const first = Math.max(0, firstIndex(legs.length, (i) => legs[i][1] >= this.time.start) - 1);
    const last = firstIndex(legs.length, (i) => legs[i][0] > this.time.end);
    context.beginPath();
    for (const leg of legs.slice(first, last + 1)) {
      const [x0, y0, x1, y1] = this.lineOf(leg);
      context.lineTo(x0, y0);
      context.lineTo(x1, y1);
    }
    const crowded = last - first > this.time.pixels / 4;
    context.lineJoin = "bevel";
    if (!crowded) stroke(context, colour("card"), 3.6);
    stroke(context, colour("path"), crowded ? 0.7 : 2);
  }
}

function stroke(context: CanvasRenderingContext2D, style: string, width: number): void {
  context.strokeStyle = style;
  context.lineWidth = width;
  context.stroke();
}

/** The least of 1, 2 or 5 times a power of ten that is at least `size`. */
function roundStep(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((multiple) => multiple * power >= size) ?? 10);
}
