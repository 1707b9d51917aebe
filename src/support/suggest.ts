import type * as Levenshtein from "fastest-levenshtein";
import { requireShared } from "./node-require.ts";

const LONGEST_COMPARED = 200;

/** The candidate closest to `word`, unless all are too far off to be what was meant. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_COMPARED) return undefined;
  // Loaded here, since a run without mistakes never needs it.
  const { distance } = requireShared<typeof Levenshtein>("fastest-levenshtein");
  let best: string | undefined;
  let bestScore = Math.max(2, word.length / 2) + 1;
  for (const candidate of candidates) {
    // Case only breaks ties.
    const score = distance(word.toLowerCase(), candidate.toLowerCase()) + distance(word, candidate) / 1000;
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}

/** `Did you mean "x"?`, or undefined when nothing is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const match = nearest(word, candidates);
  return match === undefined ? undefined : `Did you mean "${match}"?`;
}
