import type { AlgorithmSelection } from "../../collectives/selection.ts";
import type { Notify } from "../support/errors.ts";
import { Members } from "./groups/members.ts";
import { Team, WORLD_CONTEXT } from "./groups/team.ts";
import type { Call } from "./operation.ts";
import { OpenRequests } from "./requests/open-requests.ts";

export interface JobOptions {
  readonly selection: AlgorithmSelection;
  /** A call site as the user knows it: "app.ts:4". */
  readonly describeSite: (site: number) => string;
  readonly notify: Notify;
  /** All ranks live in this process and share this job, which lets them be checked against each other. */
  readonly folded: boolean;
  /** Turns on the costly checks. */
  readonly analyze: boolean;
  /** Value collectives use no relays, so that a rank waits only for those whose data it needs. */
  readonly direct?: boolean;
}

export interface LeftoverRequest {
  readonly rank: number;
  readonly call: Call;
  /** Such as "irecv(from 1, tag 7, 800 B)". */
  readonly description: string;
}

export const UNKNOWN_SITE = -1;
/** How many of the groups made last are looked through for an equal one. */
const RECENT_GROUPS = 32;

/** The state that the ranks of one run share. */
export class Job {
  /** The program sets this right before each MPI call. */
  site: number = UNKNOWN_SITE;
  /** The site of the sampled block that is running, if any. */
  sampledBlock: number | undefined = undefined;
  readonly selection: AlgorithmSelection;
  readonly describeSite: (site: number) => string;
  readonly folded: boolean;
  readonly analyze: boolean;
  readonly direct: boolean;
  readonly openRequests: OpenRequests = new OpenRequests();
  private readonly notify: Notify;
  /** The calls made at each site, indexed from UNKNOWN_SITE. Nearly always, a site has one. */
  private readonly calls: (Call[] | undefined)[] = [];
  private readonly recentGroups: Members[] = [];
  private notices: Set<string> | undefined = undefined;
  private world: Team | undefined = undefined;

  constructor({ selection, describeSite, notify, folded, analyze, direct = false }: JobOptions) {
    this.selection = selection;
    this.describeSite = describeSite;
    this.notify = notify;
    this.folded = folded;
    this.analyze = analyze;
    this.direct = direct;
  }

  /** The interned call of this name at the current site. */
  call(name: string): Call {
    const { site } = this;
    const known = this.calls[site - UNKNOWN_SITE] ?? [];
    for (let i = 0; i < known.length; i++) if (known[i].name === name) return known[i];
    const call = { name, site };
    this.calls[site - UNKNOWN_SITE] = [...known, call];
    return call;
  }

  /** "irecv at app.ts:4". */
  describeCall({ name, site }: Call): string {
    return site === UNKNOWN_SITE ? name : `${name} at ${this.describeSite(site)}`;
  }

  /** Tells the user, once. */
  notice(text: string): void {
    this.notices ??= new Set();
    if (this.notices.has(text)) return;
    this.notices.add(text);
    this.notify(text);
  }

  worldTeam(size: number): Team {
    this.world ??= new Team(WORLD_CONTEXT, new Members(size));
    return this.world;
  }

  /** Ranks tend to build the same groups at the same time; this lets them keep one table. */
  share(members: Members): Members {
    const equal = this.recentGroups.find((recent) => recent.equals(members));
    if (equal !== undefined) return equal;
    if (this.recentGroups.unshift(members) > RECENT_GROUPS) this.recentGroups.pop();
    return members;
  }

  /** The requests that no wait or test has completed, by rank. */
  leftoverRequests(): LeftoverRequest[] {
    const leftovers = this.openRequests.list().map((request) => request.asLeftover());
    return leftovers.sort((a, b) => a.rank - b.rank || a.call.site - b.call.site);
  }
}
