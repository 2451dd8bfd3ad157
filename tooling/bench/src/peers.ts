import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** Debian's QuantLib belongs to the system's Python, which is often not the first on PATH. */
const PYTHON: string = process.env.PYTHON ?? "/usr/bin/python3";
const NATIVE_PATH_STEPS: number = 100_000 * 100;

function peerFile(name: string): string {
  return fileURLToPath(new URL(`../peers/${name}`, import.meta.url));
}

function output(command: string, args: readonly string[], remedy: string): string {
  try {
    return execFileSync(command, args, { encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
  } catch (error) {
    throw new Error(`${remedy} (${(error as Error).message.trim().split("\n").at(-1)})`);
  }
}

/** Runs a script of `peers/` on QuantLib, and parses the JSON that it prints. */
export function runQuantLib<Result>(script: string, ...args: readonly string[]): Result {
  const remedy = "QuantLib did not run: apt-get install quantlib-python, or set PYTHON to a Python that has it";
  return JSON.parse(output(PYTHON, [peerFile(script), ...args], remedy));
}

function nativePathSeconds(): number {
  const folder = mkdtempSync(path.join(tmpdir(), "tenor-bench-"));
  try {
    const program = path.join(folder, "paths");
    output(
      "g++",
      ["-O3", "-march=native", peerFile("native_paths.cpp"), "-o", program],
      "g++ did not run: apt-get install g++",
    );
    return Number(output(program, [], "the C++ loop failed").split(" ")[1]) * 1e-9 * NATIVE_PATH_STEPS;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A job of `peers/quantlib_timing.py`, or the C++ loop. */
export type Peer = "hull-white-5x5" | "g2-5x5" | "g2-1x20" | "heston" | "heston-mc" | "native-paths";

const measured: Map<Peer, number> = new Map();

/** The peer's CPU seconds for one run of its job, measured once in each benchmark. */
export function peerSeconds(peer: Peer): number {
  const seconds =
    measured.get(peer) ??
    (peer === "native-paths"
      ? nativePathSeconds()
      : runQuantLib<Record<Peer, { seconds: number }>>("quantlib_timing.py", peer)[peer].seconds);
  measured.set(peer, seconds);
  return seconds;
}
