import type { ts as Ts } from "ts-morph";
import { type Bundle, bundle } from "./bundle.ts";
import { BundleContext, type BundlePass } from "./bundle-context.ts";
import type { Transformed } from "./cache.ts";
import { importsComputedName, modulesToOffer } from "./computed-imports.ts";
import { assembleFactory } from "./factory.ts";
import { markCallSites } from "./passes/call-sites.ts";
import { refuseDroppedPromises } from "./passes/dropped-promises.ts";
import { pruneNameRestoring } from "./passes/function-names.ts";
import { privatizeGlobals } from "./passes/globals.ts";
import { bindImports } from "./passes/imports.ts";
import { bindModuleScope } from "./passes/module-scope.ts";
import { refuseBadRegularExpressions } from "./passes/regular-expressions.ts";
import { straighten } from "./passes/straight-line.ts";
import { keepStoppedRanksStopped, reportRejections } from "./passes/unwinding.ts";
import type { TransformOptions } from "./program.ts";
import { resolutionInputs } from "./resolution-inputs.ts";
import { foldLargeArrays } from "./sampling/fold-arrays.ts";
import { sampleLoops } from "./sampling/loops.ts";
import { checkSampledBlocks } from "./sampling/macros.ts";
import { type Source, type SourceContext, SourceFiles, type SourcePass } from "./sources.ts";
import { createChecker } from "./type-checker.ts";

/** Over the user's own modules, with their types and lines. If one edits a module, the program is bundled again. */
const SOURCE_PASSES: readonly SourcePass[] = [refuseBadRegularExpressions, refuseDroppedPromises];

/** Over the bundle, in which aliases and re-exports are settled. An earlier pass's wrapping goes outside a later one's. */
const BUNDLE_PASSES: readonly BundlePass[] = [
  bindImports,
  checkSampledBlocks,
  sampleLoops,
  foldLargeArrays,
  bindModuleScope,
  privatizeGlobals,
  reportRejections,
  keepStoppedRanksStopped,
  markCallSites,
  pruneNameRestoring,
  straighten,
];

function countEdits(sources: readonly Source[]): number {
  return sources.reduce((sum, { edits }) => sum + edits.count, 0);
}

/** Gives the passes' notices. */
function runSourcePasses(entry: string, options: TransformOptions, sources: Source[], { imports }: Bundle): string[] {
  let checker: Ts.TypeChecker | undefined;
  const context: SourceContext = {
    entry,
    options,
    sources,
    notices: [],
    checker: (): Ts.TypeChecker => {
      checker ??= createChecker(sources, imports);
      return checker;
    },
  };
  for (const pass of SOURCE_PASSES) pass(context);
  return context.notices;
}

function unusedSharedModules({ sharedModules, importer }: TransformOptions, { sharedInUse }: Bundle): string[] {
  const unused = importer ? [] : sharedModules.filter((name) => !sharedInUse.has(name));
  return unused.map((name) => `smpi/shared-modules names "${name}", which the program does not import`);
}

/** Turns the program whose real path is `entry` into a factory that is called once a rank. */
export async function transform(entry: string, options: TransformOptions): Promise<Transformed> {
  const files = new SourceFiles(entry);
  if (!options.importer) files.load(entry);
  let bundled = await bundle(entry, options, files);
  const sources = files.own;
  const editsBefore = countEdits(sources);
  const notices = runSourcePasses(entry, options, sources, bundled);
  const offered = options.importer || sources.some(importsComputedName) ? modulesToOffer(bundled, sources) : [];
  if (countEdits(sources) > editsBefore || offered.length > 0) bundled = await bundle(entry, options, files, offered);

  const context = new BundleContext(
    entry,
    options,
    bundled,
    sources.map(({ file }) => file),
  );
  for (const pass of BUNDLE_PASSES) pass(context);
  return {
    program: {
      file: entry,
      options,
      ...assembleFactory(context, bundled.map),
      sites: context.sites,
      isStraightLine: context.isStraightLine,
      externals: [...context.externals],
      notices: [...notices, ...context.notices, ...unusedSharedModules(options, bundled)],
    },
    inputs: { ...resolutionInputs(Object.keys(files.fingerprints), bundled), ...files.fingerprints },
  };
}
