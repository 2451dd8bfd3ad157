import { CommanderError } from "commander";
import { buildProgram } from "./program.js";
import { EXIT, note } from "./terminal.js";

/** Runs one call of the command line, and sets the exit status. */
export async function main(words: readonly string[]): Promise<void> {
  try {
    await buildProgram().parseAsync(words, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.unusable;
    else {
      note(`tenor: ${error instanceof Error ? error.message : error}`);
      if (process.env.TENOR_DEBUG) console.error(error);
      process.exitCode = EXIT.unusable;
    }
  }
}
