import { formatBytes, formatCount, plural } from "../../support/format.ts";
import type { PageData } from "../page-data.ts";
import { colour, element, freshContext, keepDrawn } from "./dom.ts";
import { offerTips, type Tip } from "./tooltip.ts";

/** Room for the labels, to the left and above. */
const MARGIN = 40;
const MOST_LABELS = 8;
/** So that the least traffic still differs from none. */
const FAINTEST = 0.15;

function cellSize(canvas: HTMLCanvasElement, { matrix }: PageData): number {
  return (canvas.clientWidth - MARGIN) / matrix.side;
}

function draw(canvas: HTMLCanvasElement, data: PageData): void {
  const { side, bytes, messages } = data.matrix;
  const byBytes = element<HTMLInputElement>("by-bytes").checked;
  const values = byBytes ? bytes : messages;
  const most = values.reduce((a, b) => Math.max(a, b));
  element("matrix-most").textContent = byBytes ? formatBytes(most) : formatCount(most);
  const context = freshContext(canvas);
  const size = cellSize(canvas, data);
  const inner = size > 8 ? size - 1 : size;
  context.fillStyle = colour("well");
  context.fillRect(MARGIN, MARGIN, side * size, side * size);
  context.fillStyle = colour("compute");
  for (const [cell, value] of values.entries()) {
    if (messages[cell] === 0) continue;
    context.globalAlpha = FAINTEST + ((1 - FAINTEST) * value) / (most || 1);
    context.fillRect(MARGIN + (cell % side) * size, MARGIN + Math.floor(cell / side) * size, inner, inner);
  }
  context.globalAlpha = 1;
  drawLabels(context, data, size);
}

function drawLabels(context: CanvasRenderingContext2D, { matrix }: PageData, size: number): void {
  const every = 2 ** Math.max(0, Math.ceil(Math.log2(matrix.side / MOST_LABELS)));
  context.fillStyle = colour("muted");
  context.textAlign = "center";
  for (let i = 0; i < matrix.side; i += every) {
    const [text, middle] = [String(i * matrix.ranksPerCell), MARGIN + (i + 0.5) * size];
    context.fillText(text, middle, MARGIN - 9);
    context.fillText(text, MARGIN - 14, middle, 26);
  }
  const centre = MARGIN + (matrix.side * size) / 2;
  context.fillText("to rank", centre, 12);
  context.rotate(-Math.PI / 2);
  context.fillText("from rank", -centre, 6);
}

function tipAt(canvas: HTMLCanvasElement, data: PageData, event: MouseEvent): Tip | undefined {
  const { side, ranksPerCell, bytes, messages } = data.matrix;
  const [from, to] = [event.offsetY, event.offsetX].map((at) => Math.floor((at - MARGIN) / cellSize(canvas, data)));
  if (Math.min(from, to) < 0 || Math.max(from, to) >= side) return undefined;
  const ranks = (index: number): string =>
    ranksPerCell === 1
      ? `rank ${index}`
      : `ranks ${index * ranksPerCell}-${Math.min(data.ranks, (index + 1) * ranksPerCell) - 1}`;
  const cell = from * side + to;
  const traffic = `${formatBytes(bytes[cell])} in ${plural(messages[cell], "message")}`;
  return { lines: [`From ${ranks(from)} to ${ranks(to)}`, traffic] };
}

export function showMatrix(canvas: HTMLCanvasElement, data: PageData): void {
  keepDrawn(() => draw(canvas, data));
  element("matrix").addEventListener("change", () => draw(canvas, data));
  offerTips(canvas, (event) => tipAt(canvas, data, event));
}
