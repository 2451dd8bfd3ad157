import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../../..", import.meta.url));

/** A user's npm knows nothing of the pnpm that started this check, but for where to fetch from. */
const USER_ENVIRONMENT: NodeJS.ProcessEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_|^NODE_PATH$/.test(name) || /registry|proxy|cafile/.test(name)),
);

/** Runs a program and returns what it printed. If it fails, the error holds all of that. */
export function run(folder: string, program: string, ...args: readonly string[]): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd: folder,
    env: USER_ENVIRONMENT,
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
  if (status === 0) return stdout;
  throw new Error(`${program} ${args.join(" ")} failed\n${error?.message ?? stdout + stderr}`);
}

export function requireThat(holds: boolean, fault: string): void {
  if (!holds) throw new Error(fault);
}
