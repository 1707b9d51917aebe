import { ANY_SOURCE_CODE, DATATYPE_BYTES, PROC_NULL_CODE, UNDEFINED_RANK } from "../codes.ts";

const SEND = "DESTINATION TAG COUNT [TYPE]";
const RECEIVE = "SOURCE TAG CAPACITY [TYPE]";
const REQUEST = "SOURCE DESTINATION TAG [SKIP]";
const REDUCTION = "COUNT FLOPS [TYPE]";
const ROOTED = "COUNT COUNT [ROOT] [TYPE] [TYPE]";
const UNROOTED = "COUNT COUNT [TYPE] [TYPE]";
const VALUES = "BYTES ROOT LINES";
/** The form of an action whose arguments are not looked at. */
export const ANYTHING = "...";

const COLLECTIVES = {
  barrier: "",
  bcast: "COUNT [ROOT] [TYPE]",
  reduce: "COUNT FLOPS [ROOT] [TYPE]",
  allreduce: REDUCTION,
  scan: REDUCTION,
  exscan: REDUCTION,
  gather: ROOTED,
  scatter: ROOTED,
  allgather: UNROOTED,
  alltoall: UNROOTED,
  gatherv: "COUNT COUNTS [ROOT] [TYPE] [TYPE]",
  scatterv: "COUNTS COUNT [ROOT] [TYPE] [TYPE]",
  allgatherv: "COUNT COUNTS [TYPE] [TYPE] [DISPLACEMENTS]",
  alltoallv: "COUNT COUNTS COUNT COUNTS [TYPE] [TYPE]",
  reducescatter: "COUNTS FLOPS [TYPE]",
} as const;

export type CollectiveAction = keyof typeof COLLECTIVES;

/** Each action's arguments, as errors show them. A plural has a number for each rank; brackets mark the optional. */
const FORMS: Readonly<Record<string, string>> = {
  init: "[FLAG]",
  finalize: "",
  compute: "FLOPS",
  sleep: "SECONDS",
  send: SEND,
  isend: SEND,
  recv: RECEIVE,
  irecv: RECEIVE,
  sendRecv: "COUNT DESTINATION CAPACITY SOURCE [TYPE] [TYPE]",
  wait: REQUEST,
  test: REQUEST,
  waitall: "[COUNT]",
  ...COLLECTIVES,
  comm_size: ANYTHING,
  comm_split: ANYTHING,
  comm_dup: ANYTHING,
  location: ANYTHING,

  // SimGrid records these, though it does not replay them.
  Ssend: SEND,
  ISsend: SEND,
  bsend: SEND,
  ibsend: SEND,
  waitAny: "[COUNT]",
  testall: "",
  testany: "",
  testsome: "",
  ...Object.fromEntries(Object.entries(COLLECTIVES).map(([name, form]) => [`i${name}`, form])),

  // These are smpi's own.
  post_send: SEND,
  post_Ssend: SEND,
  poll: `SECONDS ${REQUEST}`,
  fork: "ID LINES",
  ifork: "ID LINES",
  join: "ID",
  exit: "",
  ...Object.fromEntries(
    ["bcast", "scatter", "gather", "allgather", "alltoall", "reduce", "allreduce", "scan", "exscan"].map((name) => [
      `${name}Value`,
      VALUES,
    ]),
  ),
};

export interface ActionKind {
  readonly code: number;
  readonly name: string;
  readonly form: string;
  /** The collective that it is, or is the non-blocking form of. */
  readonly collective: CollectiveAction | undefined;
  /** Whether it announces the messages of a collective on values. */
  readonly onValues: boolean;
}

/** One line of a trace. */
export interface Action {
  readonly kind: ActionKind;
  /** The line's number, counting through all the trace's files. */
  readonly site: number;
  readonly values: readonly number[];
}

export const ACTION_KINDS: readonly ActionKind[] = Object.entries(FORMS).map(([name, form], code) => {
  const blocking = name.replace(/^i/, "");
  return {
    code,
    name,
    form,
    onValues: form === VALUES,
    collective: blocking in COLLECTIVES ? (blocking as CollectiveAction) : undefined,
  };
});

const KINDS_BY_NAME: ReadonlyMap<string, ActionKind> = new Map(
  ACTION_KINDS.map((kind) => [kind.name.toLowerCase(), kind]),
);

/** SimGrid's spelling has changed between its versions, so case does not count. */
export function findActionKind(name: string): ActionKind | undefined {
  return KINDS_BY_NAME.get(name) ?? KINDS_BY_NAME.get(name.toLowerCase());
}

export function expectedForm({ name, form }: ActionKind): string {
  const lists = form.includes("COUNTS") ? ", where COUNTS is a count for each rank" : "";
  return `Expected: ${`RANK ${name} ${form}`.trimEnd()}${lists}`;
}

interface Field {
  readonly name: string;
  /** What it must be, for errors. */
  readonly rule: string;
  accepts(value: number): boolean;
}

function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0;
}

function fieldOf(name: string, ranks: number): Field {
  const field = (rule: string, accepts: (value: number) => boolean): Field => ({ name, rule, accepts });
  const aRank = `a rank from 0 to ${ranks - 1}`;
  const isRank = (value: number): boolean => isCount(value) && value < ranks;
  switch (name) {
    case "SOURCE":
    case "DESTINATION":
      return field(
        aRank,
        (value) => isRank(value) || [UNDEFINED_RANK, ANY_SOURCE_CODE, PROC_NULL_CODE].includes(value),
      );
    case "ROOT":
      return field(aRank, isRank);
    case "TAG":
      // SimGrid names the request of a non-blocking collective by a negative tag, as it does MPI_ANY_TAG.
      return field("a whole number, 0 or more", (tag) => Number.isSafeInteger(tag) && (tag >= 0 || tag < -1));
    case "TYPE":
      return field("one of SimGrid's datatype codes, such as 0 (double) or 6 (byte)", (code) =>
        DATATYPE_BYTES.has(code),
      );
    case "FLOPS":
    case "SECONDS":
      return field("0 or more", (value) => value >= 0);
    case "FLAG":
    case "CAPACITY":
      return field("a whole number", Number.isSafeInteger);
    default:
      return field("a whole number, 0 or more", isCount);
  }
}

/** Checks the arguments of one kind of action, in a trace of so many ranks. */
export class Form {
  private readonly fields: Field[] = [];
  private readonly least: number = 0;

  constructor({ form }: ActionKind, ranks: number) {
    for (const [word, name] of form.matchAll(/\[?(\w+)/g)) {
      const field = fieldOf(name, ranks);
      const repeats = name === "COUNTS" || name === "DISPLACEMENTS" ? ranks : 1;
      for (let i = 0; i < repeats; i++) this.fields.push(field);
      if (word === name) this.least = this.fields.length;
    }
  }

  /** What is wrong, if anything. */
  faultOf(values: readonly number[]): string | undefined {
    const { fields, least } = this;
    if (values.length < least) return `has too few arguments: ${values.length}, and it needs ${least}`;
    if (values.length > fields.length) return `has too many arguments: ${values.length}, and it takes ${fields.length}`;
    const bad = values.findIndex((value, i) => !fields[i].accepts(value));
    return bad < 0 ? undefined : `has ${values[bad]} as its ${fields[bad].name}, which must be ${fields[bad].rule}`;
  }
}
