// The programs that the tests run beside Node, and how to fetch one that a machine lacks.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

type Manager = "apt-get" | "dnf" | "apk" | "pacman" | "brew";

interface Program {
  /** The environment variable that may hold its path. */
  readonly variable: string;
  /** Its names on the PATH, and the places where installers put it instead. */
  readonly commands: readonly string[];
  readonly versionFlag: string;
  /** Its package, where that is not named after it. */
  readonly packages: Partial<Record<Manager, string>>;
  readonly isOnCondaForge: boolean;
}

export type ProgramName = "chromium" | "redis-server" | "openssl" | "python";

export const PROGRAMS: Readonly<Record<ProgramName, Program>> = {
  chromium: {
    variable: "CHROMIUM",
    commands: [
      "chromium",
      "chromium-browser",
      "google-chrome",
      "/Applications/Chromium.app/Contents/MacOS/Chromium",
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ],
    versionFlag: "--version",
    packages: { brew: "google-chrome" },
    isOnCondaForge: false,
  },
  "redis-server": {
    variable: "REDIS_SERVER",
    commands: ["redis-server", "valkey-server"],
    versionFlag: "--version",
    packages: { dnf: "redis", apk: "redis", pacman: "valkey", brew: "redis" },
    isOnCondaForge: true,
  },
  openssl: { variable: "OPENSSL", commands: ["openssl"], versionFlag: "version", packages: {}, isOnCondaForge: true },
  python: {
    variable: "PYTHON",
    commands: ["python3"],
    versionFlag: "--version",
    packages: { "apt-get": "python3", dnf: "python3", apk: "python3" },
    isOnCondaForge: true,
  },
};

/** Each manager's commands. The package's name follows the last. */
const INSTALL: Readonly<Record<Manager, readonly string[]>> = {
  "apt-get": ["apt-get update -qq", "apt-get install -qq -y --no-install-recommends"],
  dnf: ["dnf install -q -y"],
  apk: ["apk add -q"],
  pacman: ["pacman -S -q --needed --noconfirm"],
  brew: ["brew install"],
};

/** The machine to look on. */
export interface Machine {
  readonly env: NodeJS.ProcessEnv;
  /** The folder that programs from conda-forge go to. */
  readonly cache: string;
  readonly isRoot: boolean;
  say(line: string): void;
}

const THIS_MACHINE: Machine = {
  env: process.env,
  cache: fileURLToPath(new URL("../../../.cache/programs", import.meta.url)),
  isRoot: process.getuid?.() === 0,
  say: (line: string): void => void process.stderr.write(`${line}\n`),
};

/** A file may be there and not run, as Ubuntu's `chromium-browser` does without snap. */
function runnable(command: string, flag: string, folders: readonly string[]): string | undefined {
  return folders
    .map((folder) => path.resolve(folder, command))
    .find((file) => spawnSync(file, [flag], { stdio: "ignore", timeout: 60_000 }).status === 0);
}

function pathOf({ env }: Machine): string[] {
  return (env.PATH ?? "").split(path.delimiter).filter(Boolean);
}

function lookUp(name: ProgramName, machine: Machine): string | undefined {
  const { variable, commands, versionFlag } = PROGRAMS[name];
  const folders = [...pathOf(machine), path.join(machine.cache, name, "bin")];
  const named = machine.env[variable];
  for (const command of named ? [named] : commands) {
    const found = runnable(command, versionFlag, folders);
    if (found) return found;
  }
  if (named) throw new Error(`${variable} is ${named}, which cannot be run; unset it, or give the path of ${name}`);
  return undefined;
}

function systemRoute(name: ProgramName, manager: Manager, { isRoot }: Machine): string[][] {
  const steps = INSTALL[manager].map((step) => [...(isRoot || manager === "brew" ? [] : ["sudo"]), ...step.split(" ")]);
  steps[steps.length - 1].push(PROGRAMS[name].packages[manager] ?? name);
  return steps;
}

function managerOf(machine: Machine): Manager | undefined {
  return (Object.keys(INSTALL) as Manager[]).find((manager) => runnable(manager, "--version", pathOf(machine)));
}

/** The ways to fetch a program, each a list of commands. One that needs no password comes first. */
function routesTo(name: ProgramName, machine: Machine): string[][][] {
  const manager = managerOf(machine);
  const conda = ["micromamba", "mamba", "conda"].find((one) => runnable(one, "--version", pathOf(machine)));
  const system = manager ? [systemRoute(name, manager, machine)] : [];
  const prefix = path.join(machine.cache, name);
  const forge =
    conda && PROGRAMS[name].isOnCondaForge
      ? [[[conda, "create", "-q", "-y", "-p", prefix, "--override-channels", "-c", "conda-forge", name]]]
      : [];
  return machine.isRoot ? [...system, ...forge] : [...forge, ...system];
}

function missing(name: ProgramName, machine: Machine): Error {
  const line = systemRoute(name, managerOf(machine) ?? "apt-get", machine).map((step) => step.join(" "));
  return new Error(`${name} is missing. Set ${PROGRAMS[name].variable} to its path, or run: ${line.join(" && ")}`);
}

function succeeds([command, ...words]: readonly string[], machine: Machine): boolean {
  machine.say(`  ${command} ${words.join(" ")}`);
  // With no terminal, nobody can type a password.
  const flags = command === "sudo" && !process.stdin.isTTY ? ["-n"] : [];
  const { status, stderr } = spawnSync(command, [...flags, ...words], {
    env: { ...machine.env, DEBIAN_FRONTEND: "noninteractive" },
    stdio: ["inherit", "ignore", "pipe"],
    encoding: "utf8",
  });
  if (status !== 0) machine.say(`  failed: ${stderr?.trim().split("\n").at(-1) || `${command} cannot be run`}`);
  return status === 0;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Test files run side by side, and a package manager serves one caller at a time. */
function exclusively<Value>(folder: string, work: () => Value): Value {
  const lock = path.join(folder, "lock");
  mkdirSync(folder, { recursive: true });
  for (;;) {
    try {
      writeFileSync(lock, `${process.pid}`, { flag: "wx" });
      break;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 250);
    try {
      const holder = Number(readFileSync(lock, "utf8"));
      if (!holder || !isAlive(holder)) rmSync(lock);
    } catch {
      // Its holder has just let go.
    }
  }
  try {
    return work();
  } finally {
    rmSync(lock, { force: true });
  }
}

/**
 * The path of a program that the machine has.
 * @throws an error of one line, which ends in the command that installs it.
 */
export function findProgram(name: ProgramName, machine: Machine = THIS_MACHINE): string {
  const found = lookUp(name, machine);
  if (!found) throw missing(name, machine);
  return found;
}

/** As `findProgram`, but a missing program is first fetched, from the system's packages or from conda-forge. */
export function provideProgram(name: ProgramName, machine: Machine = THIS_MACHINE): string {
  return (
    lookUp(name, machine) ??
    exclusively(machine.cache, (): string => {
      for (const route of routesTo(name, machine)) {
        if (lookUp(name, machine)) break;
        machine.say(`The tests need ${name}, so it is being installed:`);
        route.every((step) => succeeds(step, machine));
      }
      return findProgram(name, machine);
    })
  );
}
