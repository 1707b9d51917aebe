/** Debuggers attach to the main thread, so under one a job runs there, unsupervised. */
export function underDebugger(): boolean {
  return /--inspect/.test(`${process.execArgv.join(" ")} ${process.env.NODE_OPTIONS}`);
}
