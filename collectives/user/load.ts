import { MpiError } from "../../src/mpi/errors.ts";
import { InputError } from "../../src/support/errors.ts";
import { importUserModule, userModuleError } from "../../src/support/import-user-module.ts";
import type { Algorithms, Channel, CollectiveName, Steps } from "../algorithm.ts";
import { CheckedChannel, Ledger } from "./checked-channel.ts";

type UserFunction = (channel: Channel, ...rest: unknown[]) => unknown;

/** Loads a user's algorithm, wrapped so that each mistake in it is reported in terms of its own file. */
export async function loadUserAlgorithm<N extends CollectiveName>(name: N, file: string): Promise<Algorithms[N]> {
  const algorithm = defaultExport(await importUserModule(file));
  const fault = exportFault(algorithm);
  if (fault) {
    const fix = `Write "export default function* ${name}(channel, …)", and wait for a message with yield, not await.`;
    throw new InputError(`a ${name} algorithm must be a generator function, but ${fault}`, { file, fix });
  }
  return function* (channel: Channel, ...rest: unknown[]): Steps {
    try {
      yield* supervise(algorithm as UserFunction, channel, rest);
    } catch (error) {
      if (error instanceof MpiError) throw error;
      throw new MpiError("MPI_ERR_OTHER", `the ${name} algorithm failed: ${userModuleError(error, file).message}`);
    }
  } as Algorithms[N];
}

/** A file that is compiled as CommonJS has its exports one level down. */
function defaultExport({ default: exported }: Record<string, unknown>): unknown {
  const inner = exported as { __esModule?: boolean; default?: unknown } | null | undefined;
  return inner?.__esModule ? inner.default : exported;
}

function exportFault(exported: unknown): string | undefined {
  if (exported === undefined) return "this file has no default export";
  if (typeof exported !== "function") return "the default export is not a function";
  return exported.constructor.name.startsWith("Async") ? "the default export is an async function" : undefined;
}

function* supervise(algorithm: UserFunction, channel: Channel, rest: unknown[]): Steps {
  const ledger = new Ledger();
  const steps = algorithm(new CheckedChannel(channel, ledger), ...rest) as Steps | undefined;
  if (typeof steps?.[Symbol.iterator] !== "function" || typeof steps.next !== "function") {
    throw new Error("it did not return a generator. Declare it with function*");
  }
  for (const step of steps) {
    if (!ledger.settle(step)) {
      const fix =
        "Yield what send, isend, receive and exchange return, or an array of it; call a generator with yield*";
      throw new Error(`it yielded something that is not a message. ${fix}`);
    }
    yield [step].flat(2);
  }
  const forgotten = ledger.firstOpen();
  if (forgotten) throw new Error(`it ended without waiting for its ${forgotten}. Yield every message`);
}
