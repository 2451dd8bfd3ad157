// The built command, run on files in a folder of its own.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const TENOR: string = fileURLToPath(new URL("../../../apps/cli/bin/tenor.js", import.meta.url));

export function example(name: string): string {
  return fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));
}

export interface Usage {
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

export interface Desk {
  /** Writes a file, and returns its path. */
  file(name: string, content: string): string;
  /** The least wall-clock seconds of each of some calls of Node. They take turns, so that a busy spell hits all alike. */
  race(rounds: number, ...calls: readonly (readonly string[])[]): number[];
  usage(call: readonly string[]): Usage;
  close(): void;
}

const WATCH: string = `if (require("node:worker_threads").isMainThread)
  process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())));`;

function node(call: readonly string[]): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, call, { encoding: "utf8" });
  if (status !== 0) throw new Error(`node ${call.join(" ")} failed: ${stderr}`);
  return stdout;
}

export function openDesk(): Desk {
  const folder = mkdtempSync(path.join(tmpdir(), "tenor-bench-"));
  const file = (name: string, content: string): string => {
    writeFileSync(path.join(folder, name), content);
    return path.join(folder, name);
  };
  return {
    file,
    race(rounds, ...calls): number[] {
      const best = calls.map(() => Number.POSITIVE_INFINITY);
      for (let round = 0; round < rounds; round++)
        calls.forEach((call, i) => {
          const start = performance.now();
          node(call);
          best[i] = Math.min(best[i], (performance.now() - start) / 1000);
        });
      return best;
    },
    usage(call): Usage {
      const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(node(["-r", file("watch.cjs", WATCH), ...call]));
      return { cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: (maxRSS * 1024) / 1e6 };
    },
    close: () => rmSync(folder, { recursive: true }),
  };
}
