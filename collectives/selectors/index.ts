import { textbook } from "./default.ts";
import type { Selector } from "./selector.ts";

/** The values of smpi/coll-selector. Each is also a value of smpi/<operation>. */
export const SELECTORS: Readonly<Record<string, Selector>> = { default: textbook };
