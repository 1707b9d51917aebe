import { plural } from "../../support/format.ts";
import type { Simulation } from "../simulator/simulation.ts";
import { type Activity, tabulateActivities, waitingFor } from "./activity.ts";

/** Warnings about what MPI requires a program to finish before it ends. The prediction stands despite them. */
export function describeLeftovers({ ranks, transport, job, size }: Simulation): string[] {
  const messages: Activity[] = [];
  for (const { rank } of ranks) {
    for (const send of transport.unexpected(rank)) {
      const { name, site } = send.call;
      messages.push({ rank: send.rank, ...waitingFor(name, [send.parent ?? send]), place: job.describeSite(site) });
    }
  }
  const requests: Activity[] = job.leftoverRequests().map(({ rank, call, description }) => ({
    rank,
    peers: [],
    text: () => description,
    place: job.describeSite(call.site),
  }));
  const warning = (activities: Activity[], noun: string, fault: string, rule: string): string[] => {
    if (activities.length === 0) return [];
    const headline = `warning: ${plural(activities.length, `${noun} was`, `${noun}s were`)} ${fault}`;
    return [
      [
        headline,
        tabulateActivities(
          activities.sort((a, b) => a.rank - b.rank),
          size,
        ),
        rule,
      ].join("\n"),
    ];
  };
  return [
    ...warning(
      messages,
      "message",
      "sent but never received",
      "MPI requires every message to be received before the job ends.",
    ),
    ...warning(
      requests,
      "request",
      "left pending, never completed",
      "MPI requires every request to be completed, by a wait or a test.",
    ),
  ];
}
