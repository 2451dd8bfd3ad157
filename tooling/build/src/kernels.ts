import { existsSync, readdirSync } from "node:fs";
import path from "node:path";

/** A kernel's paths from its package's folder. */
export interface KernelPaths {
  readonly entry: string;
  readonly output: string;
}

/** The kernels of a package: `assembly/index.ts`, and that of each folder in `assembly`. */
export function kernelsIn(folder: string): KernelPaths[] {
  const assembly = path.join(folder, "assembly");
  return (existsSync(assembly) ? ["", ...readdirSync(assembly)] : [])
    .filter((name) => existsSync(path.join(assembly, name, "index.ts")))
    .map((name) => ({
      entry: path.posix.join("assembly", name, "index.ts"),
      output: `src/${name && `${name}-`}kernel.generated.ts`,
    }));
}
