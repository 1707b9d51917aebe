import { readFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { EXIT_BAD_INPUT } from "../../support/errors.ts";
import { type Figures, OK, type Result } from "../table/row.ts";

/** How a run's process ended. */
export interface Ending {
  readonly code: number | null;
  readonly signal: string | null;
  readonly stderr: string;
}

type RankTimes = Record<"computeTime" | "communicationTime" | "waitTime", number | null>;

/** What a sweep reads of smpirun's JSON result. */
interface Report {
  readonly status: string;
  readonly simulatedTime: number;
  readonly messages: number;
  readonly bytes: number;
  readonly ranks: readonly RankTimes[];
}

const PREFIX = "smpirun: ";
const LONGEST_REASON = 600;
const LAST_WORDS_LINES = 3;

function readReport(file: string): Report | undefined {
  try {
    return JSON.parse(readFileSync(file, "utf8"));
  } catch {
    return undefined;
  }
}

function figuresOf({ simulatedTime, messages, bytes, ranks }: Report): Figures {
  const mean = (name: keyof RankTimes): number =>
    ranks.reduce((sum, rank) => sum + (rank[name] ?? 0), 0) / ranks.length;
  return {
    simulated_time: simulatedTime,
    compute_time: mean("computeTime"),
    communication_time: mean("communicationTime"),
    wait_time: mean("waitTime"),
    messages,
    bytes,
  };
}

function linesOf(text: string): string[] {
  return stripVTControlCharacters(text)
    .split("\n")
    .map((line) => line.replace(/[\s\p{Cc}]+/gu, " ").trim())
    .filter(Boolean);
}

/** smpirun's last message. A program that ended itself has usually said why just before, so that follows. */
function reasonIn(stderr: string, status: string): string[] {
  const start = stderr.lastIndexOf(PREFIX);
  if (start < 0) return linesOf(stderr).slice(-LAST_WORDS_LINES);
  const lastWords = status === "exit" || status === "abort" ? linesOf(stderr.slice(0, start)) : [];
  return [...linesOf(stderr.slice(start + PREFIX.length)), ...new Set(lastWords.slice(-LAST_WORDS_LINES))];
}

export function failure(status: string, lines: readonly string[]): Result {
  const characters = [...lines.join(" | ")];
  const reason = characters.slice(0, LONGEST_REASON).join("") + (characters.length > LONGEST_REASON ? "..." : "");
  return { status, figures: {}, reason };
}

export function resultOf({ code, signal, stderr }: Ending, reportFile: string): Result {
  if (signal) return failure("crash", [`the simulator was killed by ${signal}`]);
  const report = readReport(reportFile);
  if (report) {
    if (code === 0) return { status: OK, figures: figuresOf(report), reason: "" };
    return failure(report.status, reasonIn(stderr, report.status));
  }
  if (code === EXIT_BAD_INPUT) return failure("refused", reasonIn(stderr, "refused"));
  return failure("crash", [`the simulator exited with code ${code} and no result`, ...reasonIn(stderr, "crash")]);
}

/** What smpirun says of a run that is ok, even when told to be quiet. */
export function warningsIn({ stderr }: Ending): string[] {
  return linesOf(stderr).flatMap((line) => (line.startsWith(PREFIX) ? [line.slice(PREFIX.length)] : []));
}
