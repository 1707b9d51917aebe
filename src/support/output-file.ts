import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { fileError, InputError } from "./errors.ts";

const FLUSH_LENGTH = 1 << 16;

/** A file that replaces its target only when it is complete, so that a failure never leaves half of one. */
export class OutputFile {
  private readonly file: string;
  private readonly target: string;
  /** Undefined for a pipe or device, which is written in place. */
  private readonly draft: string | undefined;
  private readonly descriptor: number;
  private buffered: string = "";

  constructor(file: string) {
    this.file = file;
    try {
      const existing = statSync(file, { throwIfNoEntry: false });
      const inPlace = existing !== undefined && !existing.isFile();
      if (existing) accessSync(file, constants.W_OK);
      this.target = existing && !inPlace ? realpathSync(file) : path.resolve(file);
      this.draft = inPlace ? undefined : `${this.target}.${process.pid}.tmp`;
      this.descriptor = openSync(this.draft ?? file, "w", existing?.mode);
    } catch (error) {
      throw fileError(error, file, "write");
    }
  }

  write(content: string | Uint8Array): void {
    if (typeof content !== "string") {
      this.flush();
      this.store(content);
      return;
    }
    this.buffered += content;
    if (this.buffered.length >= FLUSH_LENGTH) this.flush();
  }

  /** Puts the finished file in its place. */
  commit(): void {
    this.flush();
    closeSync(this.descriptor);
    if (this.draft) renameSync(this.draft, this.target);
  }

  /** Leaves the target as it was. */
  discard(): void {
    closeSync(this.descriptor);
    if (this.draft) rmSync(this.draft, { force: true });
  }

  private flush(): void {
    this.store(this.buffered);
    this.buffered = "";
  }

  private store(content: string | Uint8Array): void {
    try {
      writeFileSync(this.descriptor, content);
    } catch (error) {
      this.discard();
      throw fileError(error, this.file, "write");
    }
  }
}

export function writeOutput(file: string, content: string | Uint8Array): void {
  const output = new OutputFile(file);
  output.write(content);
  output.commit();
}

/** Refuses a path that cannot be written before a long run, not after it. */
export function checkWritable(file: string): void {
  // Opening and closing a pipe would end its reader.
  if (!(existsSync(file) && statSync(file).isFIFO())) new OutputFile(file).discard();
}

/** A slip such as `-json app.ts` must not cost the user a file, nor a bad path a long run. */
export function checkOutputs(outputs: string[], inputs: (string | undefined)[]): void {
  const taken = new Set(inputs.flatMap((file) => (file === undefined ? [] : [path.resolve(file)])));
  for (const file of outputs) {
    if (taken.has(path.resolve(file)) || /\.[cm]?[jt]s$/.test(file)) {
      throw new InputError("an output would overwrite a program, an input or another output", {
        file,
        fix: "Give it another name.",
      });
    }
    taken.add(path.resolve(file));
    checkWritable(file);
  }
}
