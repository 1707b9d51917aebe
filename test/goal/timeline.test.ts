import { expect, test } from "vitest";
import { Engine } from "../../src/goal/engine.ts";
import { Narrator, Timeline } from "../../src/goal/timeline.ts";
import { defaultPlatform } from "../../src/platform/default.ts";
import { Listener } from "../../src/runtime/listener.ts";
import { DEFAULTS, goal, parse } from "./support.ts";

test("a listener hears of a schedule's run in the order of time", () => {
  const schedule = parse(goal("a: calc 1000\nb: send 101b to 1 tag 4\nb requires a", "recv 1b from -1 tag -1"));
  const timeline = new Timeline(schedule);
  const engine = new Engine(schedule, DEFAULTS, timeline);
  engine.run();
  const heard = [];
  const hear = (what, ...times) => heard.push(`${what} at ${times.map((time) => Math.round(time * 1e9)).join("-")}`);
  const listener = Object.assign(new Listener(), {
    computed: (rank, flops, start, end) => hear(`${rank} computes ${flops}`, start, end),
    posted: ({ rank, kind, peer }, time) => hear(`${rank} posts ${kind} ${peer}`, time),
    transferred: (_, { peer, tag, bytes }, start, end) => hear(`${bytes} B from ${peer}, tag ${tag}`, start, end),
    waited: (rank, { name, site }, _, start, end) => hear(`${rank} is in ${name}:${site}`, start, end),
    finished: (rank, time) => hear(`${rank} finishes`, time),
    close: (time) => hear("the end", time),
  });
  const run = { platform: defaultPlatform({ hosts: 2 }), placement: Int32Array.of(0, 1) };
  new Narrator(engine, timeline, run, listener).tell();
  expect(heard).toEqual([
    "1 posts receive -1 at 0",
    "0 computes 1000 at 0-1000",
    "0 posts send 1 at 1000",
    "0 is in send:4 at 1000-2500",
    "0 finishes at 2500",
    "101 B from 0, tag 4 at 1000-7100",
    "1 is in recv:8 at 0-7100",
    "1 finishes at 7100",
    "the end at 7100",
  ]);
});
