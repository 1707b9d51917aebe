import { Execution, type ExecutionOptions } from "../../check/device/execution.ts";
import { DEFAULT_DEPTH, NoLoopKnowledge, type Subject } from "../../check/device/rules.ts";
import { describeFailure } from "../../check/report/failure.ts";
import { tellStory } from "../../check/report/story.ts";
import { describeBug, describeClean, describeIrregularity } from "../../check/report/verdict.ts";
import { type Schedule, scheduleOf } from "../../check/search/schedule.ts";
import { failureOf, Search } from "../../check/search/search.ts";
import { loadSubject } from "../../check/subject.ts";
import type { Write } from "../../runtime/process/output.ts";
import { EXIT_BAD_INPUT, EXIT_INTERRUPTED, EXIT_PROGRAM_FAILED, InputError } from "../../support/errors.ts";
import { writeFully } from "../../support/terminal.ts";
import { type Board, describeHalt, EXIT_INCOMPLETE } from "./board.ts";
import { type CheckRequest, replayCommand } from "./request.ts";

export interface Verdict {
  readonly code: number;
  readonly lines: readonly string[];
}

/** Where the work reports to, while it lasts. */
export interface Reporter {
  readonly board: Board;
  notify(notice: string): void;
  /** The program is loaded; these are its call sites, from site 1 on. */
  loaded(sites: readonly string[]): void;
}

const show: Write = (stream, content) => writeFully(stream === "stdout" ? 1 : 2, content);
const mute: Write = () => {};

function codeOfCut(board: Board): number {
  return board.halt === "interrupt" ? EXIT_INTERRUPTED : EXIT_INCOMPLETE;
}

function oversightBy(board: Board): Pick<ExecutionOptions, "halted" | "watcher"> {
  return { halted: (): boolean => board.halt !== undefined, watcher: (rank, site): void => board.beat(rank, site) };
}

async function explore(request: CheckRequest, subject: Subject, board: Board): Promise<Verdict> {
  const search: Search = new Search(subject, {
    ...request,
    ...oversightBy(board),
    observe: () => {
      board.noteExecutions(search.executions);
      return false;
    },
  });
  const finding = await search.run();
  if (finding?.kind === "irregular") return { code: EXIT_BAD_INPUT, lines: describeIrregularity(finding) };
  if (finding) {
    const replay = `To run it again, with its output: ${replayCommand(request, scheduleOf(finding.execution))}`;
    return { code: EXIT_PROGRAM_FAILED, lines: [...describeBug(finding, search), replay] };
  }
  const lines = describeClean(search, subject, { ...request, halt: describeHalt(board.halt, request.timeout) });
  return { code: search.bounds.size === 0 ? 0 : codeOfCut(board), lines };
}

async function replay(request: CheckRequest, schedule: Schedule, subject: Subject, board: Board): Promise<Verdict> {
  const { size, maxDepth = DEFAULT_DEPTH, maxPolls, timeout } = request;
  const execution = new Execution({
    size,
    ...(await subject.prepare()),
    rules: { buffering: schedule.buffering, cancelledSites: new Set(schedule.cancelledSites), maxDepth, maxPolls },
    loops: new NoLoopKnowledge(),
    prescribed: schedule.choices,
    ...oversightBy(board),
  });
  const ending = await execution.run();
  const failure = failureOf(ending);
  if (!failure && (board.halt || ending.kind === "too deep")) {
    const reason = board.halt ? describeHalt(board.halt, timeout) : `the run went past --max-depth ${maxDepth}`;
    return { code: codeOfCut(board), lines: [`incomplete: ${reason}`] };
  }
  const { made, strayed } = execution.choices;
  if (strayed || made.length < schedule.choices.length || !(failure || ending.kind === "passed")) {
    const fix = "The program, its arguments or its settings have changed. Check it again for a new schedule.";
    throw new InputError("the schedule does not fit this program", { file: request.file, fix });
  }
  if (!failure) return { code: 0, lines: ["this execution passes; no other was tried"] };
  const story = tellStory(execution, undefined);
  return {
    code: EXIT_PROGRAM_FAILED,
    lines: [...describeFailure(execution, failure), ...(story.length > 0 ? ["", ...story] : [])],
  };
}

/** All of `smpi check` but its supervision. */
export async function perform(request: CheckRequest, reporter: Reporter): Promise<Verdict> {
  const { board, notify } = reporter;
  const subject = await loadSubject(request.file, { ...request, notify, write: request.replay ? show : mute });
  reporter.loaded(Array.from({ length: subject.sites }, (_, index) => subject.describeSite(index + 1)));
  return request.replay ? replay(request, request.replay, subject, board) : explore(request, subject, board);
}
