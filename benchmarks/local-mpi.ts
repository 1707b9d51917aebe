// How the benchmarks and the tests start MPI jobs that stay on this machine.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { packageFile } from "../src/support/package-files.ts";

export type Medium = "shared memory" | "loopback TCP";

export interface LocalMpi {
  readonly name: string;
  /** Paths; undefined where the command is not installed. */
  readonly mpirun: string | undefined;
  readonly mpicc: string | undefined;
  /** Variables that confine a job of this many ranks to one medium. */
  environment(ranks: number, medium?: Medium): Record<string, string>;
  /** Flags of mpirun for the same. */
  readonly flags: readonly string[];
}

/** Debian names each family's commands with a suffix. Elsewhere they are told by a file that lies beside them. */
function findCommand(name: string, suffix: string, sibling: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const suffixed = folders.map((folder) => path.join(folder, `${name}.${suffix}`));
  const plain = folders.filter((folder) => existsSync(path.join(folder, sibling))).map((at) => path.join(at, name));
  return [...suffixed, ...plain].find(existsSync);
}

const LOOPBACK: string = process.platform === "darwin" ? "lo0" : "lo";

export const OPEN_MPI: LocalMpi = {
  name: "Open MPI",
  mpirun: findCommand("mpirun", "openmpi", "ompi_info"),
  mpicc: findCommand("mpicc", "openmpi", "ompi_info"),
  environment: (ranks, medium = "shared memory") => ({
    OMPI_ALLOW_RUN_AS_ROOT: "1",
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
    OMPI_MCA_pml: "ob1",
    OMPI_MCA_btl: medium === "shared memory" ? "self,vader" : "self,tcp",
    OMPI_MCA_btl_tcp_if_include: LOOPBACK,
    OMPI_MCA_oob_tcp_if_include: LOOPBACK,
    OMPI_MCA_mpi_yield_when_idle: ranks > os.availableParallelism() ? "1" : "0",
  }),
  flags: ["--oversubscribe"],
};

export const MPICH: LocalMpi = {
  name: "MPICH",
  mpirun: findCommand("mpirun", "mpich", "mpichversion"),
  mpicc: findCommand("mpicc", "mpich", "mpichversion"),
  environment: (_, medium = "shared memory"): Record<string, string> =>
    medium === "shared memory"
      ? { UCX_TLS: "self,sm", FI_TCP_IFACE: LOOPBACK }
      : { UCX_TLS: "self,tcp", UCX_NET_DEVICES: LOOPBACK, FI_TCP_IFACE: LOOPBACK, MPIR_CVAR_NOLOCAL: "1" },
  flags: ["-launcher", "fork", "-hosts", "127.0.0.1", "-iface", LOOPBACK],
};

export const LOCAL_MPIS: readonly LocalMpi[] = [OPEN_MPI, MPICH];

/** Runs a command to its end, and gives what it printed. */
export function outputOf(command: string, args: readonly (string | number)[], environment: object = {}): string {
  const env = { ...process.env, ...environment };
  const { status, stdout, stderr, error } = spawnSync(command, args.map(String), { encoding: "utf8", env });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${error?.message ?? stdout + stderr}`);
  return stdout;
}

/** Of those that this process may use. Undefined outside Linux, where nothing is bound to a core. */
const FIRST_CORE: string | undefined = existsSync("/proc/self/status")
  ? /Cpus_allowed_list:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1]
  : undefined;

/** Runs a command on two ranks, each on a core of its own, and gives what they printed. */
export function runPair(mpi: LocalMpi, command: readonly (string | number)[], medium?: Medium): string {
  const flags = [...mpi.flags, "--bind-to", FIRST_CORE === undefined ? "none" : "core", "-np", 2];
  return outputOf(mpi.mpirun ?? "mpirun", [...flags, ...command], mpi.environment(2, medium));
}

/** Runs Node as a rank of `runPair` runs: its compiler and its garbage collector have no spare core to work on. */
export function runOnOneCore(args: readonly (string | number)[]): string {
  if (FIRST_CORE === undefined) return outputOf(process.execPath, args);
  return outputOf("taskset", ["--cpu-list", FIRST_CORE, process.execPath, ...args]);
}

/** The command for a rank of a program, which is named from the folder benchmarks/. */
export function nativeCommand(program: string, args: readonly (string | number)[] = []): (string | number)[] {
  return [process.execPath, packageFile("bin", "smpi.js"), "native", packageFile("benchmarks", program), ...args];
}
