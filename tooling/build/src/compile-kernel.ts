// Compiles a package's `assembly/index.ts` and inlines it as `src/kernel.generated.ts`, so that users need no loader.
// Usage, from the package's folder: compile-kernel.ts PAGES, where PAGES is its fixed memory in units of 64 KiB.
import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const pages: string = process.argv[2];
let binary: Uint8Array = new Uint8Array();
const { error, stderr } = await asc.main(
  [
    "assembly/index.ts",
    ...["--outFile", "kernel.wasm", "--optimizeLevel", "3", "--shrinkLevel", "0", "--noAssert"],
    ...["--runtime", "stub", "--enable", "simd", "--use", "abort="],
    ...["--initialMemory", pages, "--maximumMemory", pages],
  ],
  {
    writeFile(_name: string, contents: Uint8Array | string): void {
      if (typeof contents !== "string") binary = contents;
    },
  },
);
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}
writeFileSync(
  "src/kernel.generated.ts",
  `export const KERNEL_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`,
);
