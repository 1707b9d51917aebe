/** As a source or destination: the call does nothing, and completes at once. */
export const PROC_NULL: number = -2;
/** The color of ranks that stay out of a `split`, and the rank of a process outside a group. */
export const UNDEFINED: number = -32766;
/** In a collective, says that this rank's own data already lies in the other buffer. */
export const IN_PLACE: unique symbol = Symbol("IN_PLACE");

/** The method that `console.log` asks, which keeps it from printing the whole simulator behind a handle. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");
