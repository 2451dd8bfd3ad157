import { CommanderError } from "commander";
import { unlessInterrupted } from "./interrupt.js";
import { buildProgram } from "./program.js";
import { EXIT, note, withoutPasswords } from "./terminal.js";

/** Runs one call of the command line, and sets the exit status. */
export async function main(words: readonly string[]): Promise<void> {
  // With nobody left to read the notes, the results are still worth writing.
  process.stderr.on("error", (): void => {});
  try {
    await buildProgram().parseAsync(words, { from: "user" });
  } catch (error) {
    await unlessInterrupted();
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.unusable;
    else {
      note(withoutPasswords(`tenor: ${error instanceof Error ? error.message : error}`));
      if (process.env.TENOR_DEBUG) console.error(withoutPasswords(String((error as Error).stack)));
      process.exitCode = EXIT.unusable;
    }
  }
}

/** What bin/thread.js gives to each worker thread. */
export async function loadRunner(): Promise<typeof import("./pipeline/task.js").runTask> {
  return (await import("./pipeline/task.js")).runTask;
}
