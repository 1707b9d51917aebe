import { InputError } from "../../support/errors.ts";
import type { Topology } from "../options.ts";
import { readChoice } from "../values.ts";
import type { Tag } from "./tag.ts";

interface Notation {
  readonly form: string;
  /** Takes the lists between semicolons; undefined if they do not have the form. */
  read(lists: number[][]): Topology | undefined;
}

const NOTATIONS: Record<string, Notation> = {
  TORUS: {
    form: 'the size of each dimension, like "4,4,2"',
    read: ([dimensions, ...rest]) => (rest.length === 0 ? { kind: "torus", dimensions } : undefined),
  },
  FAT_TREE: {
    form: '"levels;children;parents;cables" with a number for each level in each list, like "2;4,4;1,2;1,2"',
    read: ([[count, ...extra], ...lists]) => {
      if (extra.length > 0 || lists.length !== 3 || lists.some((list) => list.length !== count)) return undefined;
      const levels = lists[0].map((children, i) => ({ children, parents: lists[1][i], cables: lists[2][i] }));
      return { kind: "fat-tree", levels };
    },
  },
  DRAGONFLY: {
    form: '"groups,links;chassis,links;routers,links;hosts", like "3,4;4,3;5,1;2"',
    read: (lists) => {
      if (lists.map((list) => list.length).join() !== "2,2,2,1") return undefined;
      const [groups, groupLinks, chassis, chassisLinks, routers, routerLinks, hosts] = lists.flat();
      return { kind: "dragonfly", groups, groupLinks, chassis, chassisLinks, routers, routerLinks, hosts };
    },
  },
};

/** Undefined for a flat cluster. */
export function readTopology(tag: Tag): Topology | undefined {
  const name = readChoice(tag.text("topology") || "FLAT", ["FLAT", ...Object.keys(NOTATIONS)], "topology");
  if (name === "FLAT") return undefined;
  const text = tag.text("topo_parameters");
  const lists = text.split(";").map((list) => list.split(",").map(Number));
  const isWhole = lists.flat().every((number) => Number.isSafeInteger(number) && number > 0);
  const topology = isWhole ? NOTATIONS[name].read(lists) : undefined;
  if (topology) return topology;
  throw new InputError(`topo_parameters: "${text.slice(0, 80)}" does not describe a ${name}`, {
    fix: `Give ${NOTATIONS[name].form}.`,
  });
}
