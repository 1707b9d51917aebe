import type { CartComm, Comm } from "../api/comm.ts";
import type { Group } from "../api/group.ts";
import { checkInteger, invalid } from "../arguments.ts";
import { duplicate, partition } from "../collective/creation.ts";
import { hostColor } from "../collective/survey.ts";
import { UNDEFINED } from "../constants.ts";
import type { Endpoint } from "../endpoint.ts";
import { MpiError } from "../errors.ts";
import { Grid } from "../groups/grid.ts";
import { membersOf, RankGroup } from "../groups/group.ts";
import type { Members } from "../groups/members.ts";
import { SELF_CONTEXT, type Team, WORLD_CONTEXT } from "../groups/team.ts";
import type { Call } from "../operation.ts";
import { ValueComm } from "./values.ts";

export class Communicator extends ValueComm implements Comm {
  get group(): Group {
    return new RankGroup(this.endpoint, this.team.members);
  }

  dup(): Promise<this> {
    return this.blocking("dup", (_, call) =>
      this.runScript(
        call,
        "dup",
        {},
        (channel) => duplicate(channel, this.size),
        (team) => this.copyFor(team) as this,
      ),
    );
  }

  split(color: number, key: number = 0): Promise<Comm | null> {
    return this.blocking("split", (_, call) => {
      if (color !== UNDEFINED && !(Number.isSafeInteger(color) && color >= 0)) {
        throw invalid("MPI_ERR_ARG", "the color", color, "a whole number, 0 or more, or UNDEFINED");
      }
      return this.divide(call, color, checkInteger(key, "the key"), (team) => this.enrol(team));
    });
  }

  splitByHost(): Promise<Comm> {
    return this.blocking("splitByHost", (_, call) =>
      this.divide(call, hostColor(this.endpoint.device.hostName()), 0, (team) => this.enrol(team)),
    ) as Promise<Comm>;
  }

  /** Ranks may pass different groups that do not overlap, so this is a split by each group's first member. */
  create(group: Group): Promise<Comm | null> {
    return this.blocking("create", (_, call) => {
      const members = membersOf(group);
      const color = group.rank === UNDEFINED ? UNDEFINED : members.worldRank(0);
      return this.divide(call, color, group.rank, (team) => this.enrol(checkFormed(team, members, call)));
    });
  }

  createCart(dims: ArrayLike<number>, periods?: ArrayLike<boolean>): Promise<CartComm | null> {
    return this.blocking("createCart", (_, call) => {
      const grid = new Grid(dims, periods);
      const { size } = grid;
      if (size > this.size) {
        const needs = `a ${grid.dims.join(" x ")} grid needs ${size} ranks`;
        throw new MpiError("MPI_ERR_DIMS", `${needs}, but the communicator has ${this.size}`);
      }
      const terms = { detail: `dims [${grid.dims.join(", ")}], periods [${grid.periods.join(", ")}]` };
      const finish = (team: Team): CartComm | null =>
        this.rank < size ? new CartCommunicator(this.endpoint, team, this.rank, grid) : null;
      return this.runScript(call, "createCart", terms, (channel) => duplicate(channel, size), finish);
    });
  }

  free(): void {
    this.immediate("free", (_, call) => {
      const { context } = this.team;
      if (context === WORLD_CONTEXT || context === SELF_CONTEXT) {
        throw new MpiError("MPI_ERR_COMM", `${context === WORLD_CONTEXT ? "world" : "commSelf"} cannot be freed`);
      }
      this.freedBy = call;
    });
  }

  protected copyFor(team: Team): Communicator {
    return new Communicator(this.endpoint, team, this.rank);
  }

  protected rankIn(team: Team): number {
    return team.members.rankOf(this.endpoint.device.rank);
  }

  protected divide<C>(
    call: Call,
    color: number,
    key: number,
    make: (team: Team) => C,
    detail?: string,
  ): Promise<C | null> {
    const finish = (team: Team | undefined): C | null => (team === undefined ? null : make(team));
    return this.runScript(call, call.name, { detail }, (channel) => partition(channel, color, key), finish);
  }

  private enrol(team: Team): Comm {
    return new Communicator(this.endpoint, team, this.rankIn(team));
  }
}

function checkFormed(team: Team, asked: Members, { site }: Call): Team {
  if (team.members.equals(asked)) return team;
  const found = `the group has ${asked.size} members, but not all of them called with this group`;
  throw new MpiError(
    "MPI_ERR_GROUP",
    `create: ${found}. Each must be in the communicator and pass the same group`,
    site,
  );
}

class CartCommunicator extends Communicator implements CartComm {
  private readonly grid: Grid;

  constructor(endpoint: Endpoint, team: Team, rank: number, grid: Grid) {
    super(endpoint, team, rank);
    this.grid = grid;
  }

  get dims(): readonly number[] {
    return this.grid.dims;
  }

  get periods(): readonly boolean[] {
    return this.grid.periods;
  }

  coords(rank: number = this.rank): number[] {
    return this.grid.coords(rank);
  }

  rankOf(coords: ArrayLike<number>): number {
    return this.grid.rankOf(coords);
  }

  shift(dimension: number, distance: number): { source: number; dest: number } {
    return this.grid.shift(this.rank, dimension, distance);
  }

  sub(keep: ArrayLike<boolean>): Promise<CartComm> {
    return this.blocking("sub", (_, call) => {
      const { grid, index } = this.grid.slice(this.rank, keep);
      const make = (team: Team): CartComm => new CartCommunicator(this.endpoint, team, this.rankIn(team), grid);
      return this.divide(call, index, 0, make, `keep [${Array.from(keep, Boolean).join(", ")}]`);
    }) as Promise<CartComm>;
  }

  protected override copyFor(team: Team): Communicator {
    return new CartCommunicator(this.endpoint, team, this.rank, this.grid);
  }
}
