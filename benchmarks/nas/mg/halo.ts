import { type Comm, sharedMalloc, waitAll } from "smpi";
import type { Block } from "./block.ts";

/** Some planes across one axis of a block, and the buffer in which they travel. */
class Planes {
  readonly buffer: Float64Array;
  private readonly block: Block;
  /** The index of the first point, and the points along x, y and z. */
  private readonly start: number;
  private readonly size: readonly number[];

  /** The planes take in the ghosts of the axes before `axesWithGhosts`. */
  constructor(block: Block, axis: number, first: number, count: number, axesWithGhosts: number, memory: Float64Array) {
    const [x, y, z] = block.axes.map((_, i) => (i === axis ? first : i < axesWithGhosts ? 0 : 1));
    this.block = block;
    this.start = x + y * block.row + z * block.plane;
    this.size = block.axes.map((other, i) => (i === axis ? count : other.count + (i < axesWithGhosts ? 2 : 0)));
    this.buffer = memory.subarray(0, this.size[0] * this.size[1] * this.size[2]);
  }

  pack(field: Float64Array): Float64Array {
    this.copy(field, true);
    return this.buffer;
  }

  unpack(field: Float64Array): void {
    this.copy(field, false);
  }

  private copy(field: Float64Array, packing: boolean): void {
    const { buffer, block, size } = this;
    let packed = 0;
    for (let z = 0; z < size[2]; z++) {
      for (let y = 0; y < size[1]; y++) {
        const start = this.start + z * block.plane + y * block.row;
        const end = start + size[0];
        if (packing) for (let i = start; i < end; i++) buffer[packed++] = field[i];
        else for (let i = start; i < end; i++) field[i] = buffer[packed++];
      }
    }
  }
}

/** The planes that one axis trades in a halo exchange. */
interface Faces {
  readonly first: Planes;
  readonly last: Planes;
  readonly lowerGhost: Planes;
  readonly upperGhost: Planes;
}

const upwardTag = (axis: number): number => 2 * axis;
const downwardTag = (axis: number): number => 2 * axis + 1;

/** Keeps the ghost points of one level's arrays up to date. */
export class Halo {
  private readonly comm: Comm;
  private readonly block: Block;
  /** Large enough for any two planes. */
  private readonly scratch: Float64Array;
  private readonly faces: readonly Faces[];

  constructor(comm: Comm, block: Block, fold: boolean) {
    const room = 2 * (block.length / Math.min(...block.axes.map(({ count }) => count + 2)));
    const memory = fold ? sharedMalloc(Float64Array, 3 * room) : new Float64Array(3 * room);
    const [outgoing, fromBelow, fromAbove] = [0, 1, 2].map((i) => memory.subarray(i * room, (i + 1) * room));
    this.comm = comm;
    this.block = block;
    this.scratch = outgoing;
    // Each axis passes on the ghosts of the axes before it, which fills the edges and corners too.
    this.faces = block.axes.map(({ count }, axis) => ({
      first: new Planes(block, axis, 1, 1, axis, outgoing),
      last: new Planes(block, axis, count, 1, axis, outgoing),
      lowerGhost: new Planes(block, axis, 0, 1, axis, fromBelow),
      upperGhost: new Planes(block, axis, count + 1, 1, axis, fromAbove),
    }));
  }

  async exchange(field: Float64Array): Promise<void> {
    const { comm, block } = this;
    if (block.isEmpty) return;
    if (comm.size === 1) return this.wrapAround(field);
    for (let axis = 0; axis < block.axes.length; axis++) {
      const { below, above } = block.axes[axis];
      const { first, last, lowerGhost, upperGhost } = this.faces[axis];
      const arrivals = [
        comm.irecv(lowerGhost.buffer, below, upwardTag(axis)),
        comm.irecv(upperGhost.buffer, above, downwardTag(axis)),
      ];
      await comm.send(last.pack(field), above, upwardTag(axis));
      await comm.send(first.pack(field), below, downwardTag(axis));
      await waitAll(arrivals);
      lowerGhost.unpack(field);
      upperGhost.unpack(field);
    }
  }

  /** After an interpolation, the ranks that had no coarse point get their fine points from the neighbours that had. */
  async wakeIdleRanks(field: Float64Array): Promise<void> {
    const { comm, block } = this;
    for (const [axis, { thinsOut, first, count, below, above }] of block.axes.entries()) {
      if (!thinsOut || count === 0) continue;
      const planes = (from: number, thickness: number): Planes =>
        new Planes(block, axis, from, thickness, block.axes.length, this.scratch);
      // The coarse points lie on the odd fine ones.
      if (first % 2 === 1) {
        await comm.send(planes(1, 2).pack(field), above, upwardTag(axis));
        await comm.send(planes(1, 1).pack(field), below, downwardTag(axis));
      } else {
        await this.receive(field, planes(0, 2), below, upwardTag(axis));
        await this.receive(field, planes(2, 1), above, downwardTag(axis));
      }
    }
  }

  private async receive(field: Float64Array, planes: Planes, source: number, tag: number): Promise<void> {
    await this.comm.recv(planes.buffer, source, tag);
    planes.unpack(field);
  }

  /** A lone rank is its own neighbour, and needs no message. */
  private wrapAround(field: Float64Array): void {
    for (const { first, last, lowerGhost, upperGhost } of this.faces) {
      lowerGhost.buffer.set(last.pack(field));
      upperGhost.buffer.set(first.pack(field));
      lowerGhost.unpack(field);
      upperGhost.unpack(field);
    }
  }
}
