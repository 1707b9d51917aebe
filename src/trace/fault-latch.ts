/**
 * Holds back a failure to write a trace until the run is over. Thrown from a listener, it would pass for the
 * program's own, which could even catch it.
 */
export class FaultLatch {
  private fault: unknown = undefined;

  /** Does nothing once something has failed. */
  attempt(write: () => void): void {
    if (this.fault !== undefined) return;
    try {
      write();
    } catch (error) {
      this.fault = error;
    }
  }

  get failed(): boolean {
    return this.fault !== undefined;
  }

  release(): void {
    if (this.fault !== undefined) throw this.fault;
  }
}
