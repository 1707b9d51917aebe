import type { Port, SendMode } from "../mpi/device.ts";
import type { Call, Transfer } from "../mpi/operation.ts";
import type { Span } from "../mpi/span.ts";
import type { ObservedTask } from "../runtime/listener.ts";
import type { Mailbox } from "./mailbox.ts";
import { type Origin, Receive, Send } from "./operations.ts";
import type { Recorder } from "./recorder.ts";

/** Posts one origin's messages. */
export abstract class NativePort implements Origin, Port {
  abstract readonly rank: number;
  abstract readonly call: Call;
  abstract readonly asParent: ObservedTask | undefined;
  abstract readonly recorder: Recorder | undefined;
  readonly mailbox: Mailbox;

  constructor(mailbox: Mailbox) {
    this.mailbox = mailbox;
  }

  send(data: Span, destination: number, tag: number, context: number, mode: SendMode): Transfer {
    const send = new Send(this, data, destination, tag, context);
    send.mode = mode;
    this.recorder?.posted(send);
    this.mailbox.send(send);
    return send;
  }

  receive(data: Span, source: number, tag: number, context: number): Transfer {
    const receive = new Receive(this, data, source, tag, context);
    this.recorder?.posted(receive);
    this.mailbox.receive(receive);
    return receive;
  }
}
