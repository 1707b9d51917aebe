import { textbook } from "./default.ts";
import { mpich } from "./mpich.ts";
import { ompi } from "./ompi.ts";
import type { Selector } from "./selector.ts";
import { simgrid } from "./simgrid.ts";

/** The values of smpi/coll-selector. Each is also a value of smpi/<operation>. */
export const SELECTORS: Readonly<Record<string, Selector>> = { default: textbook, simgrid, mpich, ompi };
