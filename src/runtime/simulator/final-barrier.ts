import type { CollectiveOutline, Port, Steps, Task } from "../../mpi/device.ts";
import type { Call } from "../../mpi/operation.ts";
import { EMPTY } from "../../mpi/span.ts";
import type { SimulatedOperation } from "./operations.ts";
import type { Rank } from "./rank.ts";

const FINALIZE: Call = { name: "finalize", site: 0 };
/** No communicator has a negative context. */
const CONTEXT = -1;

/** Everyone reports to rank 0, which lets them go: SimGrid's default barrier. It runs below MPI, whose program is over. */
class FinalBarrier implements Task {
  private readonly rank: Rank;

  constructor(rank: Rank) {
    this.rank = rank;
  }

  *steps(port: Port): Steps {
    const { rank, size } = this.rank;
    const peers = rank === 0 ? Array.from({ length: size - 1 }, (_, i) => i + 1) : [0];
    if (rank > 0) yield port.send(EMPTY, 0, 0, CONTEXT, "standard");
    yield peers.map((peer) => port.receive(EMPTY, peer, 0, CONTEXT));
    if (rank === 0) yield peers.map((peer) => port.send(EMPTY, peer, 0, CONTEXT, "immediate"));
  }

  outline(): CollectiveOutline {
    return { operation: "barrier", context: 0, size: this.rank.size };
  }
}

export function afterFinalBarrier(rank: Rank, proceed: () => void): void {
  rank.call = FINALIZE;
  const barrier = rank.start(new FinalBarrier(rank)) as SimulatedOperation;
  if (barrier.state === "pending") barrier.waiter = { notify: proceed };
  else proceed();
}
