export const EXIT_PROGRAM_FAILED = 1;
export const EXIT_BAD_INPUT = 2;
/** What a shell reports for a process ended by Ctrl-C. */
export const EXIT_INTERRUPTED = 130;

export interface InputErrorDetails {
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  /** What to do about it, as a sentence. */
  readonly fix?: string;
}

/** A fault in the user's flags or files. Commands print its message, with no stack trace, and exit with 2. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(cause: string, { file, line, fix }: InputErrorDetails = {}) {
    const place = file === undefined ? "" : `${file}${line === undefined ? "" : `:${line}`}: `;
    super(`${place}${cause}${fix ? `\n${fix}` : ""}`);
  }
}

/** Goes by name, which survives the trip from another thread. */
export function isInputError(error: unknown): error is InputError {
  return (error as Error | null | undefined)?.name === "InputError";
}

/** Receives a one-line remark that does not stop the command. */
export type Notify = (notice: string) => void;

const FILE_FAULTS: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "a part of this path is not a folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

/** Restates an error from `node:fs` in the user's terms; `action` is for example "read the platform". */
export function fileError(error: unknown, file: string, action: string): InputError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new InputError(`cannot ${action}: ${FILE_FAULTS[code] ?? message}`, { file });
}
