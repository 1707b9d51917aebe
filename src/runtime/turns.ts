/** Whatever decides which rank runs next. */
export interface TurnSource {
  /** Lets one rank go on, in microtasks. False when the job is over. */
  begin(): boolean;
  /** The rank has stopped. A promise holds back the next turn. */
  end(): Promise<unknown> | undefined;
}

/** Node's event loop gets a round this often, for I/O and for rejections that nothing handles. */
const TURNS_BETWEEN_ROUNDS = 1 << 14;

export function eventLoopRound(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/**
 * Runs ranks one at a time. A tick that a microtask asks for comes once all microtasks have run, which is exactly when
 * the rank has stopped, however many promises it chains.
 */
export function runTurns(source: TurnSource): Promise<void> {
  const settled = Promise.resolve();
  let turns = 0;
  return new Promise((resolve, reject) => {
    const begin = (): void => {
      try {
        if (source.begin()) settled.then(awaitStop);
        else resolve();
      } catch (error) {
        reject(error);
      }
    };
    const awaitStop = (): void => process.nextTick(end);
    const end = (): void => {
      try {
        const pause = source.end() ?? (++turns % TURNS_BETWEEN_ROUNDS === 0 ? eventLoopRound() : undefined);
        if (pause) pause.then(begin, reject);
        else begin();
      } catch (error) {
        reject(error);
      }
    };
    begin();
  });
}

/** Hands exceptions and rejections that nothing catches to `fail`, until the returned function is called. */
export function catchStrayErrors(fail: (error: unknown, origin: NodeJS.UncaughtExceptionOrigin) => void): () => void {
  const onRejection = (error: unknown): void => fail(error, "unhandledRejection");
  process.on("uncaughtException", fail).on("unhandledRejection", onRejection);
  return (): void => {
    process.off("uncaughtException", fail).off("unhandledRejection", onRejection);
  };
}
