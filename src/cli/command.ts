import { Command, CommanderError } from "commander";
import { InputError } from "../support/errors.ts";

/** Thrown once `--help` has been printed: the command has nothing more to do. */
export class HelpShown extends Error {}

/** A commander command for `smpi NAME`, whose usage faults are InputErrors like all other bad input. */
export function newCommand(name: string): Command {
  return new Command(`smpi ${name}`).configureOutput({ outputError: (): void => {} }).exitOverride((error) => {
    if (error instanceof CommanderError && error.exitCode === 0) throw new HelpShown();
    throw new InputError(error.message.replace(/^error: /, ""), { fix: `See smpi ${name} --help.` });
  });
}
