import type * as ChildProcess from "node:child_process";
import { realpathSync } from "node:fs";
import { fileError, InputError } from "../src/support/errors.ts";
import { requireShared } from "../src/support/node-require.ts";
import { packageFile } from "../src/support/package-files.ts";
import { cachedProgram, type Transformed } from "./cache.ts";
import { fingerprint } from "./fingerprint.ts";
import type { Program, TransformOptions } from "./program.ts";

export interface TransformRequest {
  readonly file: string;
  readonly options: TransformOptions;
}

export type TransformReply = Transformed | { readonly inputError: string };

const TRANSFORMER: string = packageFile("dist", "transformer.mjs");

/** In a process of its own, so that the compiler's heap is not there to slow the simulation's garbage collector. */
function runTransformer(request: TransformRequest): Transformed {
  const { spawnSync } = requireShared<typeof ChildProcess>("node:child_process");
  const { stdout, stderr, status, signal, error } = spawnSync(process.execPath, [TRANSFORMER], {
    input: JSON.stringify(request),
    encoding: "utf8",
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  if (signal) throw new InputError(`the transformation was stopped by ${signal}`, { file: request.file });
  if (status !== 0) throw new Error(`the transformer failed on ${request.file}\n${error?.message ?? stderr}`);
  // Code that NODE_OPTIONS preloads may have printed before it.
  const reply: TransformReply = JSON.parse(stdout.slice(stdout.lastIndexOf("\n") + 1));
  if ("inputError" in reply) throw new InputError(reply.inputError);
  return reply;
}

function realProgramPath(file: string): string {
  try {
    return realpathSync(file);
  } catch (error) {
    throw fileError(error, file, "read the program");
  }
}

/** As `loadProgram`, for a rank that cannot wait: `file` is a real path. */
export function loadProgramNow(file: string, options: TransformOptions): Program {
  return cachedProgram(file, options, TRANSFORMER + fingerprint(TRANSFORMER), () => runTransformer({ file, options }));
}

/** The program in `file` as a per-rank factory, from the cache if none of its inputs has changed. */
export async function loadProgram(file: string, options: TransformOptions): Promise<Program> {
  return loadProgramNow(realProgramPath(file), options);
}
