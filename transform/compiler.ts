import type * as TsMorph from "ts-morph";
import { requireCompiled } from "../src/support/code-cache.ts";

/** Required, not imported: to import CommonJS, Node would first scan all of its megabytes for export names. */
export const tsMorph: typeof TsMorph = requireCompiled("ts-morph");
export const ts: typeof TsMorph.ts = tsMorph.ts;
