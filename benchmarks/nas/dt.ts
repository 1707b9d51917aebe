// DT, data traffic: large arrays flow through a graph with one node a rank, from sources through comparators to sinks.
//   smpirun -np 21 -platform cluster.xml benchmarks/nas/dt.ts A BH [--fold] [--sample RATIO]
import { type Sampling, sampleGlobal, sharedMalloc, world, wtime } from "smpi";
import { type Run, readCommandLine, refuseRanks, samplingOf } from "./common/command-line.ts";
import { report } from "./common/report.ts";
import { CLASSES, type Problem } from "./dt/classes.ts";
import { type Arc, GRAPHS, type Graph, inputsOf, outputsOf, sinksOf } from "./dt/graphs.ts";
import { average, generate, meanSquare, merge, RECORD, sourceLength, stretch } from "./dt/records.ts";

async function send(data: Float64Array, outputs: readonly Arc[]): Promise<void> {
  for (const { to, tag } of outputs) {
    await world.send(Int32Array.of(data.length), to, tag);
    await world.send(data, to, tag);
  }
}

/** Returns the part of `room` that was filled. */
async function receive(room: Float64Array, { from, tag }: Arc): Promise<Float64Array> {
  const length = new Int32Array(1);
  await world.recv(length, from, tag);
  const data = room.subarray(0, length[0]);
  await world.recv(data, from, tag);
  return data;
}

async function runSource({ problem }: Run<Problem>, graph: Graph, room: Float64Array): Promise<void> {
  const data = room.subarray(0, sourceLength(problem, world.rank));
  generate(data, world.rank);
  await send(data, outputsOf(graph, world.rank));
}

/** A comparator computes only a few times, but all compute alike: so they pool their samples. */
function samplingsOf(run: Run, graph: Graph): { merging?: Sampling; averaging?: Sampling } {
  const sinks = sinksOf(graph);
  const mergers = graph.arcs.map(({ to }) => to).filter((node) => !sinks.includes(node));
  return { merging: samplingOf(run, mergers.length), averaging: samplingOf(run, new Set(mergers).size) };
}

async function runComparator(run: Run<Problem>, graph: Graph, room: Float64Array): Promise<void> {
  const merged = run.fold ? sharedMalloc(Float64Array, room.length) : new Float64Array(room.length);
  const inputs = inputsOf(graph, world.rank);
  const weight = (world.rank + 1) / (world.rank + 2);
  const { merging, averaging } = samplingsOf(run, graph);
  let length = RECORD * run.problem.samples;
  for (const arc of inputs) {
    const input = await receive(room, arc);
    const longer = Math.max(length, input.length);
    const mergeInput = (): void => {
      stretch(merged, length, longer);
      stretch(room, input.length, longer);
      merge(merged, room, longer, weight);
    };
    if (merging) sampleGlobal(merging, mergeInput);
    else mergeInput();
    length = longer;
  }
  const output = merged.subarray(0, length);
  if (averaging) sampleGlobal(averaging, () => average(output, inputs.length));
  else average(output, inputs.length);
  await send(output, outputsOf(graph, world.rank));
}

async function runSink(graph: Graph, room: Float64Array): Promise<void> {
  const inputs = inputsOf(graph, world.rank);
  const weight = world.rank + 1;
  let sum = 0;
  for (const arc of inputs) sum += Math.floor(weight * meanSquare(await receive(room, arc)));
  await world.send(Float64Array.of(weight * Math.floor(sum / inputs.length)), 0, graph.arcs.length + world.rank);
}

function runNode(run: Run<Problem>, graph: Graph): Promise<void> {
  // Sources generate into the array that others receive into. So a folded run, which copies nothing, works on real data.
  const longest = RECORD * (run.problem.samples + run.problem.deviation);
  const room = run.fold ? sharedMalloc(Float64Array, longest) : new Float64Array(longest);
  if (inputsOf(graph, world.rank).length === 0) return runSource(run, graph, room);
  if (outputsOf(graph, world.rank).length === 0) return runSink(graph, room);
  return runComparator(run, graph, room);
}

async function collectChecksum(graph: Graph): Promise<number> {
  const value = new Float64Array(1);
  let checksum = 0;
  for (const sink of sinksOf(graph)) {
    await world.recv(value, sink, graph.arcs.length + sink);
    checksum += value[0];
  }
  return checksum;
}

async function main(): Promise<void> {
  const run = readCommandLine({ name: "DT", classes: CLASSES, graphs: Object.keys(GRAPHS) });
  const { samples, sources, checksums } = run.problem;
  const graph = GRAPHS[run.graph](sources);
  if (world.size < graph.nodes) refuseRanks(run, `${graph.nodes} or more`);

  const start = wtime();
  if (world.rank < graph.nodes) await runNode(run, graph);
  if (world.rank !== 0) return;
  const checksum = await collectChecksum(graph);
  const seconds = wtime() - start;

  report(run, {
    size: samples,
    iterations: graph.nodes,
    seconds,
    operations: (RECORD * samples * graph.arcs.length) / 2 ** 20,
    operationType: "bytes transmitted",
    activeRanks: graph.nodes,
    results: { Checksum: checksum },
    verified: checksums && checksum === checksums[run.graph],
  });
}

await main();
