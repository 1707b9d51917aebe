import type { SourceMapSegment } from "@jridgewell/trace-mapping";
import { encodedMappings, presortedDecodedMap, TraceMap, traceSegment } from "@jridgewell/trace-mapping";
import type { BundleContext } from "./bundle-context.ts";
import { REQUIRE } from "./passes/module-scope.ts";
import type { ProgramMap } from "./program.ts";
import { RANK } from "./syntax.ts";

/** The map from the edited bundle to the user's files. */
function composeMaps(edited: readonly (readonly number[])[][], bundleMap: ProgramMap): ProgramMap {
  const bundle = new TraceMap(bundleMap);
  const mappings = edited.map((line) =>
    line.flatMap(([column, , bundleLine, bundleColumn]): SourceMapSegment[] => {
      const origin = traceSegment(bundle, bundleLine, bundleColumn);
      return origin && origin.length > 1 ? [[column, ...origin.slice(1, 4)] as SourceMapSegment] : [];
    }),
  );
  return { ...bundleMap, mappings: encodedMappings(presortedDecodedMap({ ...bundleMap, mappings })) };
}

/** Applies the passes' edits, and wraps the bundle in the function that each rank calls. */
export function assembleFactory(context: BundleContext, bundleMap: ProgramMap): { code: string; map: ProgramMap } {
  const { edits, helpers, prologue, sharedBindings, options } = context;
  for (const helper of helpers) {
    if (helper.declarationList.declarations[0].name.getText() === REQUIRE) edits.remove(helper);
  }
  // An imported module's end and failure are those of the import() that asked for it.
  const [open, close] = options.importer
    ? ["", ""]
    : [" try {", `${RANK}.ended();\n} catch (error) { ${RANK}.failed(error); } `];
  const keyword = context.isStraightLine ? "function*" : "async function";
  const body = edits.apply();
  body.prepend(`"use strict";\n(function ({ ${sharedBindings.join(", ")} }) {\n`);
  body.appendLeft(helpers.at(-1)?.end ?? 0, [`\nreturn ${keyword} (${RANK}) {${open}`, ...prologue, ""].join("\n"));
  body.append(`${close}};\n})\n`);
  const { mappings } = body.generateDecodedMap({ hires: "boundary" });
  return { code: body.toString(), map: composeMaps(mappings, bundleMap) };
}
