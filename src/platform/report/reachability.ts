import { isInputError } from "../../support/errors.ts";
import type { Network } from "../network.ts";

/** Up to this many separately declared hosts and clusters, every pair is tried. */
const MOST_FOR_ALL_PAIRS = 300;
const MOST_TRIED = 2000;

/** One host stands for each cluster. On a larger platform, a spread of hosts is tried to and from the first. */
function* pairsToTry(network: Network): Generator<[number, number]> {
  const hosts = network.points.hosts.blocks.map((block) => block.first);
  if (hosts.length <= MOST_FOR_ALL_PAIRS) {
    for (const source of hosts) for (const destination of hosts) yield [source, destination];
    return;
  }
  for (let i = hosts.length - 1; i > 0; i -= Math.ceil(hosts.length / MOST_TRIED)) {
    yield [0, hosts[i]];
    yield [hosts[i], 0];
  }
}

/** The error that a message between two hosts would meet, if some are not connected. */
export function findMissingRoute(network: Network): string | undefined {
  try {
    for (const [source, destination] of pairsToTry(network)) network.route(source, destination, []);
    return undefined;
  } catch (error) {
    if (isInputError(error)) return error.message;
    throw error;
  }
}
