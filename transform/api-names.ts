import * as rankIndependent from "../src/mpi/names.ts";
import { RANK_FUNCTIONS, RANK_VALUES } from "../src/runtime/process/rank-names.ts";

const words = (text: string): string[] => text.trim().split(/\s+/);

const COLLECTIVES: string[] = words(`
  barrier bcast scatter scatterv gather gatherv allgather allgatherv alltoall alltoallv
  reduce allreduce reduceScatter reduceScatterBlock scan exscan`);

const withResult = (result: string, names: string[]): [string, string][] => names.map((name) => [name, result]);

/** The methods that can reach the device, by class, each with its result type as far as the checks need it. */
export const METHODS: Readonly<Record<"Comm" | "Request", ReadonlyMap<string, string>>> = {
  Comm: new Map([
    ...withResult("Promise<unknown>", [
      ...COLLECTIVES,
      ...words(`
        send ssend bsend recv sendrecv sendrecvReplace sendrecvValue probe iprobe sendValue recvValue bcastValue scatterValue
        gatherValue allgatherValue alltoallValue reduceValue allreduceValue scanValue exscanValue`),
    ]),
    ...withResult("Promise<Comm>", words("dup split splitByHost create createCart sub")),
    ...withResult("Request", [
      ...COLLECTIVES.map((name) => `i${name}`),
      ...words("isend issend ibsend isendValue irecv sendInit ssendInit bsendInit recvInit"),
    ]),
    ["free", "void"],
  ]),
  Request: new Map([
    ...withResult("Promise<unknown>", words("wait test")),
    ...withResult("void", words("cancel start free")),
  ]),
};

export const METHOD_NAMES: ReadonlySet<string> = new Set([...METHODS.Comm.keys(), ...METHODS.Request.keys()]);

export const BLOCKING_METHODS: ReadonlySet<string> = new Set(
  [...METHODS.Comm, ...METHODS.Request].filter(([, result]) => result.startsWith("Promise")).map(([name]) => name),
);

export const BLOCKING_FUNCTIONS: ReadonlySet<string> = new Set(
  words("waitAll waitAny waitSome testAll testAny testSome compute sleep"),
);

/** The functions whose call sites matter. The others, such as `phantom`, never reach the device. */
export const FUNCTION_NAMES: ReadonlySet<string> = new Set([...BLOCKING_FUNCTIONS, ...RANK_FUNCTIONS, "startAll"]);

/** All that a program can import from "smpi". */
export const EXPORTED_NAMES: readonly string[] = [...Object.keys(rankIndependent), ...RANK_VALUES, ...RANK_FUNCTIONS];
