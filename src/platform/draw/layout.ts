import { type Figure, line, type Position, placed, upTo } from "./figure.ts";

export type Pair = readonly [number, number];

const EDGE_LENGTH = 34;
const CLEARANCE = 16;
const ROUNDS = 200;
/** Boxes of text are wide, so a layout of points is stretched sideways before they are put on it. */
const STRETCH = 1.5;

/** Draws boxes joined by lines, as near to each other as the graph says, and none over another. */
export function drawGraph(boxes: readonly Figure[], edges: readonly Pair[]): Figure {
  const centres = edges.length === 0 ? inRows(boxes) : byStress(graphDistances(boxes, edges));
  separate(boxes, centres);
  const left = Math.min(...boxes.map((box, i) => centres[i].x - box.width / 2));
  const top = Math.min(...boxes.map((box, i) => centres[i].y - box.height / 2));
  const at = centres.map(({ x, y }) => ({ x: x - left, y: y - top }));
  const lines = edges.map(([a, b]) => line(at[a], at[b], { "stroke-width": 1.5 }));
  const drawn = boxes.map((box, i) => placed(box, at[i].x - box.width / 2, at[i].y - box.height / 2));
  return {
    width: Math.max(...boxes.map((box, i) => at[i].x + box.width / 2)),
    height: Math.max(...boxes.map((box, i) => at[i].y + box.height / 2)),
    markup: lines.join("") + drawn.join(""),
  };
}

function inRows(boxes: readonly Figure[]): Position[] {
  const area = boxes.reduce((sum, box) => sum + (box.width + CLEARANCE) * (box.height + CLEARANCE), 0);
  let [x, y, rowHeight] = [0, 0, 0];
  return boxes.map(({ width, height }) => {
    if (x > Math.sqrt(area)) [x, y, rowHeight] = [0, y + rowHeight + CLEARANCE, 0];
    x += width + CLEARANCE;
    rowHeight = Math.max(rowHeight, height);
    return { x: x - width / 2, y: y + height / 2 };
  });
}

/** The ideal distance between any two boxes: along the graph, and a little apart where it does not join them. */
function graphDistances(boxes: readonly Figure[], edges: readonly Pair[]): number[][] {
  const radii = boxes.map((box) => Math.hypot(box.width / STRETCH, box.height) / 2.4);
  const all = upTo(boxes.length);
  const distances = all.map((a) => all.map((b) => (a === b ? 0 : Number.POSITIVE_INFINITY)));
  for (const [a, b] of edges) distances[a][b] = distances[b][a] = radii[a] + radii[b] + EDGE_LENGTH;
  for (const via of all) {
    for (const row of distances) for (const b of all) row[b] = Math.min(row[b], row[via] + distances[via][b]);
  }
  const apart = Math.max(...distances.map((row) => Math.max(...row.filter(Number.isFinite)))) / 2;
  return distances.map((row, a) => row.map((each, b) => (Number.isFinite(each) ? each : apart + radii[a] + radii[b])));
}

/** Stress majorization (Gansner, Koren and North, 2004), from a start that spreads the two farthest boxes sideways. */
function byStress(distances: readonly number[][]): Position[] {
  const farthest = (row: readonly number[]): number => row.indexOf(Math.max(...row));
  const far = distances[farthest(distances[0])];
  const near = distances[farthest(far)];
  const north = distances[farthest(far.map((each, i) => Math.min(each, near[i])))];
  const positions = far.map((each, i) => ({ x: (near[i] - each) / 2 + Math.cos(i), y: north[i] / 2 + Math.sin(i) }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, row] of distances.entries()) positions[i] = relaxed(positions[i], positions, row);
  }
  return positions.map(({ x, y }) => ({ x: x * STRETCH, y }));
}

/** The weighted mean of the places where each other box would have this one. */
function relaxed(own: Position, positions: readonly Position[], ideal: readonly number[]): Position {
  let [x, y, weights] = [0, 0, 0];
  for (const [i, other] of positions.entries()) {
    if (other === own) continue;
    const weight = ideal[i] ** -2;
    const scale = ideal[i] / (Math.hypot(own.x - other.x, own.y - other.y) || 1);
    x += weight * (other.x + scale * (own.x - other.x));
    y += weight * (other.y + scale * (own.y - other.y));
    weights += weight;
  }
  return { x: x / weights, y: y / weights };
}

/** Pushes overlapping boxes apart by the shorter way; the smaller box gives way more. */
function separate(boxes: readonly Figure[], centres: Position[]): void {
  for (let round = 0, moved = true; moved && round < 5 * ROUNDS; round++) {
    moved = false;
    for (const [i, a] of boxes.entries()) {
      for (const [j, b] of boxes.slice(0, i).entries()) {
        const overlap = {
          x: (a.width + b.width) / 2 + CLEARANCE - Math.abs(centres[i].x - centres[j].x),
          y: (a.height + b.height) / 2 + CLEARANCE - Math.abs(centres[i].y - centres[j].y),
        };
        if (overlap.x < 1 || overlap.y < 1) continue;
        const axis = overlap.x < overlap.y ? "x" : "y";
        const push = centres[i][axis] >= centres[j][axis] ? overlap[axis] : -overlap[axis];
        const share = (b.width * b.height) / (a.width * a.height + b.width * b.height);
        centres[i][axis] += push * share;
        centres[j][axis] -= push * (1 - share);
        moved = true;
      }
    }
  }
}
