// Fetches the programs that the tests need, so that a machine which cannot have them fails at once and with one line.
import { PROGRAMS, type ProgramName, provideProgram } from "./programs.js";

for (const name of Object.keys(PROGRAMS) as ProgramName[])
  try {
    provideProgram(name);
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  }
