import type { Call } from "../mpi/operation.ts";
import type { Listener, ObservedTransfer, RunOutline } from "../runtime/listener.ts";
import { OutputFile } from "../support/output-file.ts";
import { FaultLatch } from "./fault-latch.ts";
import { Timeline } from "./timeline.ts";

const FORMAT_VERSION = 1;

/** Perfetto counts whole nanoseconds. Rounding both ends of a slice keeps it clear of the next. */
function nanoseconds(seconds: number): number {
  return Math.round(seconds * 1e9);
}

/** A host is a process, and a rank one of its threads. Both are numbered from 1, since 0 is the idle task's. */
class PerfettoTrace extends Timeline {
  private readonly file: string;
  private readonly run: RunOutline;
  private readonly latch: FaultLatch = new FaultLatch();
  /** Opened with the first event, so that a run which never starts leaves nothing. */
  private output: OutputFile | undefined = undefined;
  private messages: number = 0;

  constructor(file: string, run: RunOutline) {
    super(run.placement.length);
    this.file = file;
    this.run = run;
  }

  override transferred(send: ObservedTransfer, receive: ObservedTransfer, start: number, end: number): void {
    const { bytes, tag } = send;
    const args = JSON.stringify({ from: send.rank, to: receive.rank, bytes, tag: send.parent ? undefined : tag });
    const flow = `"name":"message","cat":"message","id":${++this.messages}`;
    // An arrow needs a slice at each end, and a rank may be in none when its message leaves or arrives.
    this.write(send.rank, start, `"name":"message leaves","cat":"message","ph":"X","dur":0,"args":${args}`);
    this.write(send.rank, start, `${flow},"ph":"s"`);
    this.write(receive.rank, end, `"name":"message arrives","cat":"message","ph":"X","dur":0,"args":${args}`);
    this.write(receive.rank, end, `${flow},"ph":"f","bp":"e"`);
  }

  protected state(rank: number, call: Call | undefined, start: number, end: number): void {
    const slice = `"ph":"X","dur":${(nanoseconds(end) - nanoseconds(start)) / 1000}`;
    if (call === undefined) {
      this.write(rank, start, `"name":"compute","cat":"compute",${slice}`);
      return;
    }
    const source = JSON.stringify(this.run.describeSite(call.site));
    this.write(rank, start, `"name":"${call.name}","cat":"mpi",${slice},"args":{"source":${source}}`);
  }

  protected finish(): void {
    this.latch.attempt(() => {
      this.opened().write("\n]}\n");
      this.opened().commit();
    });
    this.latch.release();
  }

  private write(rank: number, time: number, members: string): void {
    const place = `"ts":${nanoseconds(time) / 1000},"pid":${this.run.placement[rank] + 1},"tid":${rank + 1}`;
    this.latch.attempt(() => this.opened().write(`,\n{${members},${place}}`));
  }

  private opened(): OutputFile {
    if (this.output) return this.output;
    const { title, platform } = this.run;
    const otherData = { version: FORMAT_VERSION, title, platform: platform.name };
    this.output = new OutputFile(this.file);
    this.output.write(`{"displayTimeUnit":"ns","otherData":${JSON.stringify(otherData)},"traceEvents":[`);
    let separator = "";
    for (const event of namingEvents(this.run)) {
      this.output.write(`${separator}\n${JSON.stringify(event)}`);
      separator = ",";
    }
    return this.output;
  }
}

function* namingEvents({ platform, placement }: RunOutline): Generator<object> {
  for (const host of new Set(placement)) {
    yield { name: "process_name", ph: "M", pid: host + 1, args: { name: platform.hostName(host) } };
    yield { name: "process_sort_index", ph: "M", pid: host + 1, args: { sort_index: host } };
  }
  for (const [rank, host] of placement.entries())
    yield { name: "thread_name", ph: "M", pid: host + 1, tid: rank + 1, args: { name: `rank ${rank}` } };
}

/** Writes the trace-event JSON that Perfetto and chrome://tracing read. */
export function perfettoTrace(file: string, run: RunOutline): Listener {
  return new PerfettoTrace(file, run);
}
