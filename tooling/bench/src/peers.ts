// Builds and runs the C++ programs of peers/. Each is compiled once, and kept in .cache under the hash of its sources.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const SOURCES: string = fileURLToPath(new URL("../peers", import.meta.url));
const CACHE: string = fileURLToPath(new URL("../../../.cache/bench", import.meta.url));
/** conda-forge's build is the fastest that we know: on two factors, about three times as fast as Debian's through Python. */
const PACKAGES: readonly string[] = ["quantlib=1.41", "libboost-headers"];

function output(command: string, args: readonly string[], fault: string, input: string = ""): string {
  try {
    return execFileSync(command, args, { encoding: "utf8", input, stdio: "pipe", maxBuffer: 1e8 });
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    const said = stderr?.trim() || message;
    throw new Error(`${fault} (${/.*error.*/.exec(said)?.[0] ?? said.split("\n").at(-1)})`);
  }
}

/** `QUANTLIB_PREFIX`, or else a copy from conda-forge, which the first run installs. */
function quantLibPrefix(): string {
  const prefix = process.env.QUANTLIB_PREFIX ?? path.join(CACHE, "quantlib");
  if (existsSync(path.join(prefix, "include/ql/version.hpp"))) return prefix;
  if (process.env.QUANTLIB_PREFIX) throw new Error(`QUANTLIB_PREFIX: ${prefix} has no include/ql/version.hpp`);
  const installer = ["micromamba", "mamba", "conda"].find((name) => spawnSync(name, ["--version"]).status === 0);
  if (!installer)
    throw new Error("QuantLib is missing: install micromamba, or set QUANTLIB_PREFIX to a copy of your own");
  const args = ["create", "-y", "-q", "-p", prefix, "-c", "conda-forge", ...PACKAGES];
  console.log(`  ${installer} ${args.join(" ")}`);
  output(installer, args, "QuantLib was not installed");
  return prefix;
}

/** The peer and its compiler, for the head of the report. */
export function peerVersions(): string {
  const header = readFileSync(path.join(quantLibPrefix(), "include/ql/version.hpp"), "utf8");
  const compiler = output("g++", ["-dumpversion"], "g++ did not run").trim();
  return `QuantLib ${/QL_VERSION "(.*)"/.exec(header)?.[1]}, g++ ${compiler}`;
}

function flagsOf(name: string): string[] {
  if (!name.startsWith("quantlib")) return ["-O3", "-march=native"];
  const prefix = quantLibPrefix();
  return ["-O2", `-I${prefix}/include`, `-L${prefix}/lib`, `-Wl,-rpath,${prefix}/lib`, "-lQuantLib"];
}

function compiled(name: string): string {
  const args = [path.join(SOURCES, `${name}.cpp`), "-std=c++17", ...flagsOf(name)];
  const hash = createHash("sha1").update(args.join(" "));
  for (const file of readdirSync(SOURCES))
    if (file === `${name}.cpp` || file.endsWith(".hpp")) hash.update(readFileSync(path.join(SOURCES, file)));
  const program = path.join(CACHE, `${name}-${hash.digest("hex").slice(0, 12)}`);
  mkdirSync(CACHE, { recursive: true });
  if (!existsSync(program)) output("g++", [...args, "-o", program], `g++ did not build ${name}.cpp`);
  return program;
}

/** The numbers that a program of `peers/` prints. */
export function runPeer(name: string, args: readonly (string | number)[] = [], input?: string): number[] {
  return output(compiled(name), args.map(String), `${name} failed`, input).split(" ").map(Number);
}

/** A job of `peers/quantlib_timing.cpp`, or the C++ loop. */
export type Peer =
  | "hull-white-5x5"
  | "g2-5x5"
  | "g2-1x20"
  | "heston"
  | "heston-paths"
  | "heston-antithetic-paths"
  | "bootstrap"
  | "native-paths";

export interface PeerResult {
  readonly seconds: number;
  readonly price: number;
  /** 0 unless the price is simulated. */
  readonly standardError: number;
}

export function timePeer(peer: Peer): PeerResult {
  const [seconds, price, standardError] =
    peer === "native-paths" ? runPeer("native_paths") : runPeer("quantlib_timing", [peer]);
  return { seconds, price, standardError };
}
