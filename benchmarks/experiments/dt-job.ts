import { CLASSES } from "../nas/dt/classes.ts";
import { GRAPHS } from "../nas/dt/graphs.ts";
import type { Job } from "./simulate.ts";

export type ClassName = keyof typeof CLASSES;

/** DT on just the ranks that its graph needs. */
export function dtJob(className: ClassName, graph: string, ...flags: string[]): Job {
  const { nodes } = GRAPHS[graph](CLASSES[className].sources);
  return { program: "nas/dt.ts", args: [className, graph, ...flags], ranks: nodes };
}
