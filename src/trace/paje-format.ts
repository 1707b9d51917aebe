/** The events that are used, with their fields. They have SimGrid's numbers, which scripts for its traces rely on. */
const DEFINITIONS = {
  DefineContainerType: [0, "Alias string, Type string, Name string"],
  DefineVariableType: [1, "Alias string, Type string, Name string, Color color"],
  DefineStateType: [2, "Alias string, Type string, Name string"],
  DefineLinkType: [4, "Alias string, Type string, StartContainerType string, EndContainerType string, Name string"],
  DefineEntityValue: [5, "Alias string, Type string, Name string, Color color"],
  CreateContainer: [6, "Time date, Alias string, Type string, Container string, Name string"],
  DestroyContainer: [7, "Time date, Type string, Name string"],
  SetVariable: [8, "Time date, Type string, Container string, Value double"],
  PushState: [12, "Time date, Type string, Container string, Value string"],
  PopState: [13, "Time date, Type string, Container string"],
  StartLink: [15, "Time date, Type string, Container string, Value string, StartContainer string, Key string"],
  EndLink: [16, "Time date, Type string, Container string, Value string, EndContainer string, Key string"],
} as const;

export const PAJE_HEADER: string = Object.entries(DEFINITIONS)
  .map(([name, [number, fields]]) => {
    const lines = fields.split(", ").map((field) => `%       ${field}\n`);
    return `%EventDef Paje${name} ${number}\n${lines.join("")}%EndEventDef\n`;
  })
  .join("");

export function pajeLine(event: keyof typeof DEFINITIONS, ...fields: (string | number)[]): string {
  return `${DEFINITIONS[event][0]} ${fields.join(" ")}\n`;
}

/** Paje has no escapes, so what would end the string or the line is replaced. */
export function quoted(text: string): string {
  return `"${text.replaceAll('"', "'").replace(/[\p{Cc}\u2028\u2029]/gu, " ") || " "}"`;
}

/** SimGrid's name for a call: "waitAll" is PMPI_Waitall, and "reduceScatter" PMPI_Reduce_scatter. */
export function stateName(call: string): string {
  if (call === "sleep") return "sleeping";
  const words = /^(wait|test|start)/.test(call) ? call : call.replace(/[A-Z]/g, "_$&");
  return `PMPI_${words[0].toUpperCase()}${words.slice(1).toLowerCase()}`;
}

const COLOURS: readonly [RegExp, string][] = [
  [/^computing/, "0 0.7 0.3"],
  [/^sleeping/, "0.6 0.6 0.6"],
  [/Wait|Test|probe/i, "1 0.8 0"],
  [/send/i, "0 0.3 1"],
  [/recv/i, "1 0.2 0.2"],
];

/** Red, green and blue from 0 to 1. What is left over is a collective. */
export function colourOf(state: string): string {
  return quoted(COLOURS.find(([pattern]) => pattern.test(state))?.[1] ?? "0.6 0.2 0.8");
}
