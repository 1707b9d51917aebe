/** What a receive got or a probe found. For anything else, it holds ANY_SOURCE, ANY_TAG and zeros. */
export interface Status {
  /** A rank of the communicator. */
  readonly source: number;
  readonly tag: number;
  /** In elements of the receive buffer; from a probe, in elements of the send buffer. */
  readonly count: number;
  readonly bytes: number;
  /** Present only if `cancel` withdrew the message. */
  readonly cancelled?: boolean;
}

export interface Received<T> {
  value: T;
  status: Status;
}

/** A started operation. Once a wait or test has reported it, it is inactive, and its buffers are free again. */
export interface Request {
  wait(): Promise<Status>;
  /** The status if the operation is complete. Each test costs a little time, so a polling loop ends. */
  test(): Promise<Status | undefined>;
  /** Withdraws a message that nothing has matched yet. A wait or test must follow, and its status tells if it worked. */
  cancel(): void;
  /** Lets a message finish with no wait or test. */
  free(): void;
}

/** A send or receive that is posted anew by each `start`. */
export interface PersistentRequest extends Request {
  start(): void;
}

export interface Completion {
  /** The request's place in the list. */
  readonly index: number;
  readonly status: Status;
}
