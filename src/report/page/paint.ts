import { type Rgb, rgb } from "./dom.ts";
import type { Range } from "./range.ts";
import type { Lane } from "./stretches.ts";

/** In a lane of at least this many pixels, a state also has its own thickness, so that colour is not the only cue. */
const SHAPED_LANE = 6;
/** Shares of a lane's height: compute, transfer, waiting. */
const THICKNESS: readonly number[] = [0.84, 0.52, 0.16];

/** For each column of pixels, the shares of its time that some lanes spend computing, busy and alive. */
class Shares {
  private readonly computing: Float32Array;
  private readonly busy: Float32Array;
  private readonly alive: Float32Array;
  private lanes: number = 1;

  constructor(columns: number) {
    this.computing = new Float32Array(columns);
    this.busy = new Float32Array(columns);
    this.alive = new Float32Array(columns);
  }

  measure(lanes: readonly Lane[], time: Range): void {
    this.lanes = lanes.length;
    for (const track of ["computing", "busy", "alive"] as const) {
      this[track].fill(0);
      for (const lane of lanes) lane[track].addShares(time, this[track]);
    }
  }

  /** Mixes the colours of compute, transfer, waiting and the background into a line of pixels. */
  paint(line: Uint8ClampedArray, [compute, transfer, waiting, background]: readonly Rgb[]): void {
    const { computing, busy, alive, lanes } = this;
    for (let channel = 0; channel < 3; channel++) {
      const base = background[channel];
      const whenAlive = (waiting[channel] - base) / lanes;
      const whenBusy = (transfer[channel] - waiting[channel]) / lanes;
      const whenComputing = (compute[channel] - transfer[channel]) / lanes;
      for (let x = 0; x < busy.length; x++) {
        const active = Math.max(busy[x], computing[x]);
        line[4 * x + channel] = base + alive[x] * whenAlive + active * whenBusy + computing[x] * whenComputing;
      }
    }
  }
}

/** The lanes in view, a pixel at a time: the cost follows the screen's size, whatever the number of events. */
export function paintLanes(lanes: readonly Lane[], time: Range, rows: Range): ImageData {
  const [width, height] = [time.pixels, rows.pixels].map((size) => Math.max(1, Math.round(size * devicePixelRatio)));
  const image = new ImageData(width, height);
  image.data.fill(255);
  const colours = ["compute", "transfer", "waiting", "card"].map(rgb);
  const shares = new Shares(width);
  const rowsPerLine = rows.length / height;
  let [measured, painted] = [-1, -1];
  for (let y = 0; y < height; y++) {
    const position = rows.start + y * rowsPerLine;
    const first = Math.floor(position);
    const offCentre = 2 * Math.abs(position + rowsPerLine / 2 - first - 0.5);
    const states = rows.scale < SHAPED_LANE ? 3 : THICKNESS.filter((thickness) => offCentre <= thickness).length;
    if (first === measured && states === painted) {
      image.data.copyWithin(4 * width * y, 4 * width * (y - 1), 4 * width * y);
      continue;
    }
    if (first !== measured)
      shares.measure(lanes.slice(first, Math.max(first + 1, Math.floor(position + rowsPerLine))), time);
    const palette = colours.map((own, state) => (state < states ? own : colours[3]));
    shares.paint(image.data.subarray(4 * width * y, 4 * width * (y + 1)), palette);
    [measured, painted] = [first, states];
  }
  return image;
}
