import type { Listener, RunOutline } from "../runtime/listener.ts";
import { writeOutput } from "../support/output-file.ts";
import { renderDocument } from "./html/document.ts";
import { Recorder } from "./record/recorder.ts";

/** A listener that writes one self-contained page about the run when that ends, however it does. */
export function htmlReport(file: string, run: RunOutline): Listener {
  return new Recorder(run, (recording) => writeOutput(file, renderDocument(recording)));
}
