// The platforms and command lines on which programs/traffic.ts and its C twin run.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../src/support/package-files.ts";
import { type Measurement, measureOurs, scratchFolder, UNTIMED, type Word } from "../measure.ts";

const NETWORKS = {
  backbone: 'radical="0-65535" bw="1Gbps" lat="30us" bb_bw="16Gbps" bb_lat="10us"',
  crossbar: 'radical="0-65535" bw="25Gbps" lat="2us"',
  "fat tree": 'radical="0-511" bw="100Gbps" lat="1us" topology="FAT_TREE" topo_parameters="2;32,16;1,8;1,1"',
  torus: 'radical="0-511" bw="20Gbps" lat="1us" topology="TORUS" topo_parameters="8,8,8"',
};

export interface Traffic {
  readonly pattern: string;
  readonly network: keyof typeof NETWORKS;
  readonly ranks: number;
  readonly bytes: number;
  readonly rounds: number;
  readonly flops: number;
}

const ALGORITHMS = ["bcast:binomial_tree", "reduce:binomial", "allreduce:rdb", "alltoall:pair"];

export const folder: string = scratchFolder();

/** The same words serve SimGrid's smpirun and ours, when run in `folder`. */
export function commandLine({ pattern, network, ranks, bytes, rounds, flops }: Traffic, program: string): Word[] {
  const cluster = `<cluster id="c" prefix="h" suffix="" speed="2Gf" ${NETWORKS[network]}/>`;
  const prologue = '<?xml version="1.0"?>\n<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">\n';
  // SimGrid builds every host, so it gets no more than it needs.
  const sized = cluster.replace("0-65535", `0-${ranks - 1}`);
  writeFileSync(path.join(folder, "platform.xml"), `${prologue}<platform version="4.1">${sized}</platform>\n`);
  writeFileSync(path.join(folder, "hosts"), Array.from({ length: ranks }, (_, rank) => `h${rank}\n`).join(""));
  return [
    ...["-np", ranks, "-platform", "platform.xml", "-hostfile", "hosts"],
    ...ALGORITHMS.map((algorithm) => `--cfg=smpi/${algorithm}`),
    ...[program, pattern, bytes, rounds, flops],
  ];
}

export function simulateTraffic(traffic: Traffic, settings: readonly string[] = UNTIMED): Measurement {
  const program = packageFile("benchmarks", "speed", "programs", "traffic.ts");
  return measureOurs("smpirun", [...settings, ...commandLine(traffic, program)], folder);
}

export const WORKLOADS: readonly Traffic[] = [
  { pattern: "pingpong", network: "backbone", ranks: 2, bytes: 1024, rounds: 500_000, flops: 0 },
  { pattern: "workers", network: "backbone", ranks: 200, bytes: 2048, rounds: 1500, flops: 2e7 },
  { pattern: "halo", network: "backbone", ranks: 100, bytes: 8000, rounds: 800, flops: 2e6 },
  { pattern: "halo", network: "backbone", ranks: 900, bytes: 8000, rounds: 5, flops: 2e6 },
  { pattern: "halo", network: "torus", ranks: 512, bytes: 8000, rounds: 150, flops: 2e5 },
  { pattern: "ring", network: "crossbar", ranks: 256, bytes: 16_000, rounds: 2000, flops: 1e5 },
  { pattern: "incast", network: "crossbar", ranks: 1000, bytes: 100_000, rounds: 20, flops: 1e6 },
  { pattern: "shift", network: "fat tree", ranks: 512, bytes: 500_000, rounds: 100, flops: 2e5 },
  { pattern: "alltoall", network: "fat tree", ranks: 256, bytes: 4096, rounds: 8, flops: 0 },
  { pattern: "allreduce", network: "crossbar", ranks: 1024, bytes: 8, rounds: 40, flops: 2e4 },
  { pattern: "bcast", network: "crossbar", ranks: 16_384, bytes: 1, rounds: 2, flops: 0 },
];
