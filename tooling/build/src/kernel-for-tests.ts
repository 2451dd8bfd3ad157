// Tests read the sources, one of which is generated. This lets a package's tests run on a fresh install, with no build.
import { execFileSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import path from "node:path";

const folder: string = path.resolve(import.meta.dirname, "../../../packages/montecarlo");

function changedAt(file: string): number {
  return statSync(path.join(folder, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** Compiles the SIMD kernel if it is missing, or older than its sources. */
export function setup(): void {
  const sources = readdirSync(path.join(folder, "assembly")).map((name) => changedAt(`assembly/${name}`));
  if (changedAt("src/kernel.generated.ts") < Math.max(...sources))
    execFileSync("npm", ["run", "--silent", "kernel"], {
      cwd: folder,
      stdio: "inherit",
      shell: process.platform === "win32",
    });
}
