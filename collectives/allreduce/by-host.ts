import type { Algorithms, Steps } from "../algorithm.ts";
import { binomial as bcast } from "../bcast/binomial.ts";
import { binomial as reduce } from "../reduce/binomial.ts";

/** Host-aware: each host reduces to its lowest rank, these alone use the network, and then tell their neighbours. */
export function byHost(betweenHosts: Algorithms["allreduce"]): Algorithms["allreduce"] {
  return function* (channel, send, receive, op): Steps {
    const { neighbours, leaders } = yield* channel.hosts();
    const host = channel.among(neighbours);
    const leads = host.rank === 0;
    yield* reduce(host, send, leads ? receive : null, op, 0);
    if (leads) yield* betweenHosts(channel.among(leaders), receive, receive, op);
    yield* bcast(host, receive, 0);
  };
}
