// A message race. Rank 0 collects a square from every other rank, and trusts them to arrive in rank order.
// A simulation of it passes; the checker finds the order that breaks it. With the argument "fixed" it is correct.
// usage: smpi check -np 4 race.ts [fixed]
import assert from "node:assert/strict";
import { ANY_SOURCE, world } from "smpi";

const { rank, size } = world;
const fixed: boolean = process.argv[2] === "fixed";

if (rank === 0) {
  const squares: number[] = [0];
  for (let arrival = 1; arrival < size; arrival++) {
    const { value, status } = await world.recvValue<number>(ANY_SOURCE);
    squares[fixed ? status.source : arrival] = value;
  }
  console.log(squares.join(" "));
  for (const [root, square] of squares.entries()) assert(square === root * root, `${square} is not ${root} squared`);
} else {
  await world.sendValue(rank * rank, 0);
}
