import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import type { Place, Program } from "../../../transform/program.ts";
import { MpiError } from "../../mpi/errors.ts";
import { decodeText } from "../../support/read-text.ts";
import { shortPath } from "../../support/short-path.ts";
import { isOwnCode } from "./stack-traces.ts";

interface Frame extends Place {
  readonly name?: string;
}

const FRAME: RegExp = /^ {4}at (?:async )?(?:([^/]*?) \()?((?:file:\/\/)?\/.*):(\d+):\d+\)?$/gm;
/** V8 quotes the code in messages such as "console.lg is not a function". */
const GENERATED_CODE: RegExp = /__rank\.(global\.|globalWith\(\.\.\.\)\.|at\b|running\b)?/g;
const LONGEST_SOURCE_LINE = 200;
const DEEPEST_CAUSE = 4;

function framesOf(error: Error, program: Program): Frame[] {
  const frames = [...String(error.stack).matchAll(FRAME)]
    .filter(([, , location]) => !isOwnCode(location))
    .map(([, name, location, line]): Frame => {
      return { name, file: location.startsWith("file:") ? fileURLToPath(location) : location, line: Number(line) };
    });
  const site = error instanceof MpiError ? program.sites[(error.site ?? 0) - 1] : undefined;
  return frames.length === 0 && site ? [site] : frames;
}

function sourceLine({ file, line }: Place): string | undefined {
  try {
    const text = decodeText(readFileSync(file))
      .text.split(/\r\n?|\n/)
      [line - 1].trim();
    return text.length <= LONGEST_SOURCE_LINE ? text : undefined;
  } catch {
    return undefined;
  }
}

/** The innermost frame of the user's own code comes with its source line. A recursion shows each line once. */
function describeFrames(frames: readonly Frame[]): string[] {
  const quoted = frames.find(({ file }) => !file.includes("/node_modules/")) ?? frames[0];
  return frames.flatMap((frame, index) => {
    if (frame.file === frames[index - 1]?.file && frame.line === frames[index - 1].line) return [];
    const place = `${shortPath(frame.file)}:${frame.line}`;
    const source = frame === quoted && sourceLine(frame);
    return [`  at ${frame.name ? `${frame.name} (${place})` : place}`, ...(source ? [`      ${source}`] : [])];
  });
}

function heading(error: Error): string {
  if (error instanceof MpiError)
    return error.message.includes(error.code) ? error.message : `${error.code}: ${error.message}`;
  const name = error.name === "Error" ? error.constructor.name : error.name;
  return error.message ? `${name}: ${String(error.message).trimEnd().replace(GENERATED_CODE, "")}` : name;
}

/** An uncaught error for the user: what it says, where in their code it arose, and what caused it. */
export function describeError(error: unknown, program: Program, depth: number = 0): string {
  if (!(error instanceof Error)) return `${inspect(error)} was thrown, which is not an Error and has no stack`;
  const causes: unknown[] =
    error instanceof AggregateError ? error.errors : error.cause === undefined ? [] : [error.cause];
  const described = (depth < DEEPEST_CAUSE ? causes.slice(0, DEEPEST_CAUSE) : []).map(
    (cause) => `caused by ${cause instanceof Error ? describeError(cause, program, depth + 1) : inspect(cause)}`,
  );
  return [heading(error), ...describeFrames(framesOf(error, program)), ...described].join("\n");
}
