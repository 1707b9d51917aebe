// Counts primes. The master hands out ranges as workers fall idle, which balances tasks of uneven cost.
// usage: smpirun -np 8 master-workers.ts [LIMIT]
import { ANY_SOURCE, world } from "smpi";

interface Task {
  readonly from: number;
  readonly to: number;
}

const MASTER = 0;
const TASK_LENGTH = 5000;
const limit: number = Number(process.argv[2] ?? 200_000);

function countPrimes({ from, to }: Task): number {
  let count = 0;
  for (let n = Math.max(from, 2); n < to; n++) {
    let divisor = 2;
    while (divisor * divisor <= n && n % divisor !== 0) divisor++;
    if (divisor * divisor > n) count++;
  }
  return count;
}

/** Each report of a worker is answered with its next task, or with null when none is left. */
async function master(): Promise<number> {
  let [primes, from, busy] = [0, 0, world.size - 1];
  while (busy > 0) {
    const { value, status } = await world.recvValue<number>(ANY_SOURCE);
    primes += value;
    const task = from < limit ? { from, to: Math.min(from + TASK_LENGTH, limit) } : null;
    await world.sendValue(task, status.source);
    from += TASK_LENGTH;
    if (task === null) busy--;
  }
  return primes;
}

async function worker(): Promise<void> {
  for (let found = 0; ; ) {
    await world.sendValue(found, MASTER);
    const { value: task } = await world.recvValue<Task | null>(MASTER);
    if (task === null) return;
    found = countPrimes(task);
  }
}

if (world.rank === MASTER) {
  const primes = world.size > 1 ? await master() : countPrimes({ from: 0, to: limit });
  console.log(`${primes} primes below ${limit}`);
} else await worker();
