import { ANY_SOURCE } from "../../mpi/operation.ts";
import { describeEnvelope } from "../../runtime/diagnosis/activity.ts";
import { formatRanges, formatTable, plural } from "../../support/format.ts";
import { type Decision, LATER, type Question } from "../device/choices.ts";
import type { Execution } from "../device/execution.ts";
import type { CheckedOperation, Receive, Send } from "../device/operations.ts";
import { type Outcome, Timer, TimeWait } from "../device/waits.ts";

/** One line of a story. */
interface Event {
  readonly rank: number;
  readonly site: number;
  readonly text: string;
  readonly decision?: Decision;
}

const LAST_EVENTS = 10;
const MOST_NAMED = 3;

function at({ job }: Execution, { call }: CheckedOperation): string {
  return `${call.name} at ${job.describeSite(call.site)}`;
}

function message(execution: Execution, send: Send): string {
  return `the message of rank ${send.rank} (${at(execution, send)})`;
}

function matchEvent(execution: Execution, receive: Receive, send: Send): Event {
  const { call, source, wantedTag, context } = receive;
  const envelope = describeEnvelope("from", source === ANY_SOURCE ? "any rank" : String(source), wantedTag, context);
  return { rank: receive.rank, site: call.site, text: `${call.name}(${envelope}) matches ${message(execution, send)}` };
}

function describeOutcome(execution: Execution, { wait, idle, indices = [], message: seen }: Outcome): string {
  const { name } = wait.call;
  if (wait instanceof TimeWait) return wait instanceof Timer ? "a timer fires" : `${name} ends`;
  if (idle) return `${name} finds nothing`;
  if (seen) return `${name} sees ${message(execution, seen)}`;
  if (wait.plain) return `${name} returns before the rank's other calls`;
  const named = indices.slice(0, MOST_NAMED).map((index) => {
    const operation = wait.operations[index] as Send | Receive;
    const peer = operation.kind === "send" ? ` to ${operation.peer}` : operation.send ? ` from ${operation.peer}` : "";
    return `${operation.call.name}${peer} (${execution.job.describeSite(operation.call.site)})`;
  });
  const more = indices.length > MOST_NAMED ? ` and ${indices.length - MOST_NAMED} more` : "";
  return `${name} reports ${named.join(", ")}${more}`;
}

/** Undefined where a decision only puts something off. */
function decisionEvent(execution: Execution, decision: Decision): Event | undefined {
  const { question, taken } = decision;
  if (taken === LATER) return undefined;
  if (question.kind === "match")
    return { ...matchEvent(execution, question.receive, question.options[taken]), decision };
  if (question.kind === "turn") {
    const outcome = question.options[taken];
    const site = outcome.wait instanceof Timer ? 0 : outcome.wait.call.site;
    return { rank: question.rank, site, text: describeOutcome(execution, outcome), decision };
  }
  const { rank, call } = question.kind === "cancel" ? question.transfer : question.operation;
  const answers =
    question.kind === "cancel"
      ? ["will be cancelled before it matches", "will match, cancelled or not"]
      : ["completes without waiting for another rank", "waits for the other side"];
  return { rank, site: call.site, text: `${call.name} ${answers[taken]}`, decision };
}

function eventsOf(execution: Execution): Event[] {
  return execution.history.flatMap((entry): Event | Event[] => {
    if (entry.kind === "decision") return decisionEvent(execution, entry) ?? [];
    return entry.source === ANY_SOURCE ? [] : matchEvent(execution, entry, entry.send as Send);
  });
}

function samePlace(a: Question, b: Question): boolean {
  if (a.kind === "match" && b.kind === "match") return a.receive === b.receive;
  return a.kind === "turn" && b.kind === "turn" ? a.rank === b.rank && a.turn === b.turn : a === b;
}

/** The decision that settled the place of the decision with this index: itself, unless it said LATER. */
function settling({ choices: { made } }: Execution, index: number): Decision | undefined {
  return made.slice(index).find(({ question, taken }) => taken !== LATER && samePlace(question, made[index].question));
}

/** The choice at which a failing execution parted from a passing one, and what the passing one did there. */
function turningPoint(failed: Execution, passed: Execution): [Decision, Event] | undefined {
  const index = failed.choices.made.findIndex(({ taken }, i) => taken !== passed.choices.made[i]?.taken);
  if (index < 0 || index >= passed.choices.made.length) return undefined;
  const [wrong, right] = [settling(failed, index), settling(passed, index)];
  const instead = right && decisionEvent(passed, right);
  return wrong && instead ? [wrong, instead] : undefined;
}

/** Events that repeat, such as a loop's failed polls, become one. */
function condense(events: readonly Event[], key: Decision | undefined): Event[] {
  const runs: Event[][] = [];
  for (const event of events) {
    const last = runs.at(-1)?.[0];
    const alike = last?.rank === event.rank && last.site === event.site && last.text === event.text;
    if (alike) runs.at(-1)?.push(event);
    else runs.push([event]);
  }
  return runs.map((run) => {
    const event = run.find(({ decision }) => key && decision === key) ?? run[0];
    return run.length > 1 ? { ...event, text: `${event.text}, ${plural(run.length, "time")}` } : event;
  });
}

function rivalsOf({ question, taken }: Decision): string {
  if (question.kind !== "match" || question.options.length === 1) return "";
  const ranks = question.options.filter((_, index) => index !== taken).map(({ rank }) => rank);
  return `, ahead of ${ranks.length === 1 ? "rank" : "ranks"} ${formatRanges(ranks)}`;
}

/** How an execution came to fail: its last events, and the choice that set it apart from `contrast`, which passes. */
export function tellStory(execution: Execution, contrast: Execution | undefined): string[] {
  const [key, instead] = (contrast && turningPoint(execution, contrast)) ?? [];
  const events = condense(eventsOf(execution), key);
  if (events.length === 0) return [];
  const keyIndex = key ? events.findIndex(({ decision }) => decision === key) : -1;
  const place = (site: number): string => (site > 0 ? execution.job.describeSite(site) : "");
  const rows: string[][] = [];
  let skipped = 0;
  for (const [index, { rank, site, text, decision }] of events.entries()) {
    if (index !== keyIndex && index < events.length - LAST_EVENTS) {
      skipped++;
      continue;
    }
    if (skipped > 0) rows.push(["", "", "", `(${plural(skipped, "more event")})`]);
    skipped = 0;
    const mark = index === keyIndex ? ">" : " ";
    rows.push([`${mark} ${index + 1}.`, `rank ${rank}`, place(site), text + (decision ? rivalsOf(decision) : "")]);
  }
  const story = ["How it came about:", formatTable(rows)];
  if (!instead) return story;
  return [...story, `The choice that mattered is ${keyIndex + 1}. An execution passes in which ${instead.text}.`];
}
