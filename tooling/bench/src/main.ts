// pnpm bench [GROUP...]: each file of jobs/ is a group, and exports `run`.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { peerVersions } from "./peers.js";

const groups: string[] = readdirSync(new URL("jobs", import.meta.url)).map((name) => name.replace(/\.ts$/, ""));
const chosen: string[] = process.argv.slice(2);

if (chosen.length !== 1) {
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}, ${peerVersions()}`);
  // A process for each group, so that one group's types do not shape the code that the next one runs.
  for (const group of chosen.length > 0 ? chosen : groups) {
    try {
      execFileSync(process.execPath, [...process.execArgv, process.argv[1], group], { stdio: "inherit" });
    } catch {
      process.exitCode = 1;
    }
  }
} else {
  try {
    if (!groups.includes(chosen[0])) throw new Error(`no such group; the groups are ${groups.join(", ")}`);
    console.log(`\n${chosen[0]}`);
    await (await import(`./jobs/${chosen[0]}.js`)).run();
  } catch (error) {
    console.error(`${chosen[0]}: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
