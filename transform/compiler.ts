import type * as TsMorph from "ts-morph";
import { requireShared } from "../src/support/node-require.ts";

/** Required, not imported: to import CommonJS, Node would first scan all of its megabytes for export names. */
export const tsMorph: typeof TsMorph = requireShared("ts-morph");
export const ts: typeof TsMorph.ts = tsMorph.ts;
