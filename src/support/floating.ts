/**
 * The first value of a hot field that will hold fractions or large sums. V8 takes a field that starts at 0 for an
 * integer, and throws away all optimised code that uses it on finding out otherwise.
 */
export const FLOATING: number = Number.NaN;
