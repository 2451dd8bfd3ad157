// Tests read the sources, some of which are generated. This lets a package's tests run on a fresh install, with no build.
import { execFileSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import path from "node:path";
import { kernelsIn } from "./kernels.js";

const packages: string = path.resolve(import.meta.dirname, "../../../packages");

function isStale(folder: string): boolean {
  const changedAt = (file: string): number =>
    statSync(path.join(folder, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return kernelsIn(folder).some(({ output }) =>
    readdirSync(path.join(folder, "assembly"), { recursive: true }).some(
      (name) => changedAt(`assembly/${name}`) > changedAt(output),
    ),
  );
}

/** Compiles each SIMD kernel that is missing, or older than its sources. */
export function setup(): void {
  for (const folder of readdirSync(packages).map((name) => path.join(packages, name)))
    if (isStale(folder))
      execFileSync("npm", ["run", "--silent", "kernel"], {
        cwd: folder,
        stdio: "inherit",
        shell: process.platform === "win32",
      });
}
