import { element, keepDrawn } from "./dom.ts";
import { inspect } from "./inspect.ts";
import type { Range } from "./range.ts";
import type { Timeline } from "./timeline.ts";
import { offerTips } from "./tooltip.ts";

const ZOOM_STEP = 2;
/** The share of the view by which a key moves it. */
const MOVE_STEP = 0.2;
const WHEEL_PIXELS_TO_DOUBLE = 200;
const PIXELS_PER_WHEEL_LINE = 30;
/** A selection narrower than this many pixels leaves its axis as it is. */
const LEAST_SELECTION = 8;

function commandsFor({ time, rows }: Timeline): Record<string, () => void> {
  return {
    "+": () => time.zoom(ZOOM_STEP),
    "=": () => time.zoom(ZOOM_STEP),
    "-": () => time.zoom(1 / ZOOM_STEP),
    "]": () => rows.zoom(ZOOM_STEP),
    "[": () => rows.zoom(1 / ZOOM_STEP),
    ArrowLeft: () => time.move(-MOVE_STEP * time.length),
    ArrowRight: () => time.move(MOVE_STEP * time.length),
    ArrowUp: () => rows.move(-MOVE_STEP * rows.length),
    ArrowDown: () => rows.move(MOVE_STEP * rows.length),
    "0": (): void => {
      for (const range of [time, rows]) range.show(0, range.whole);
    },
  };
}

function listenToKeys(timeline: Timeline): void {
  const commands = commandsFor(timeline);
  const obey = (key: string): void => {
    commands[key]();
    timeline.refresh();
  };
  timeline.canvas.addEventListener("keydown", (event) => {
    if (!(event.key in commands) || event.metaKey || (event.ctrlKey && !event.altKey)) return;
    event.preventDefault();
    obey(event.key);
  });
  timeline.canvas.addEventListener("dblclick", () => obey("0"));
  for (const [id, key] of Object.entries({ "zoom-in": "+", "zoom-out": "-", "zoom-reset": "0" }))
    element(id).addEventListener("click", () => obey(key));
}

function turnWheel(timeline: Timeline, event: WheelEvent): void {
  const { time, rows } = timeline;
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_WHEEL_LINE;
  // With Shift, some systems turn the wheel sideways.
  const factor = 2 ** ((-unit * (event.deltaY || event.deltaX)) / WHEEL_PIXELS_TO_DOUBLE);
  if (event.shiftKey) rows.zoom(factor, rows.valueAt(event.offsetY));
  else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) time.move((unit * event.deltaX) / time.scale);
  // With the whole run in view, the wheel goes on scrolling the page.
  else if (factor < 1 && time.length === time.whole) return;
  else time.zoom(factor, time.valueAt(event.offsetX));
  event.preventDefault();
  timeline.refresh();
}

function select(range: Range, from: number, to: number): void {
  const pixels = Math.abs(to - from);
  if (pixels >= LEAST_SELECTION) range.show(range.valueAt(Math.min(from, to)), pixels / range.scale);
}

function listenToDrags(timeline: Timeline): void {
  const { canvas, time, rows } = timeline;
  let [x, y] = [0, 0];
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    [x, y] = [event.offsetX, event.offsetY];
    timeline.selection = event.shiftKey ? [x, y, x, y] : undefined;
  });
  canvas.addEventListener("pointermove", ({ pointerId, offsetX, offsetY }) => {
    if (!canvas.hasPointerCapture(pointerId)) return;
    if (timeline.selection) timeline.selection = [x, y, offsetX, offsetY];
    else {
      time.move((x - offsetX) / time.scale);
      rows.move((y - offsetY) / rows.scale);
      [x, y] = [offsetX, offsetY];
    }
    timeline.refresh();
  });
  canvas.addEventListener("pointerup", ({ offsetX, offsetY }) => {
    if (!timeline.selection) return;
    select(time, x, offsetX);
    select(rows, y, offsetY);
    timeline.selection = undefined;
    timeline.refresh();
  });
}

/** Draws the timeline, and lets the wheel, the pointer, the keys and the toolbar move its view. */
export function steer(timeline: Timeline): void {
  keepDrawn(() => timeline.draw());
  listenToKeys(timeline);
  listenToDrags(timeline);
  timeline.canvas.addEventListener("wheel", (event) => turnWheel(timeline, event), { passive: false });
  element("timeline").addEventListener("change", () => timeline.refresh());
  offerTips(timeline.canvas, (event) => inspect(timeline, event.offsetX, event.offsetY));
}
