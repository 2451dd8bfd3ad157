// Compiles a package's AssemblyScript and inlines it in `src`, so that users need no loader. `assembly/index.ts` becomes
// `kernel.generated.ts`, and `assembly/NAME/index.ts` becomes `NAME-kernel.generated.ts`.
// Usage, from the package's folder: compile-kernel.ts [PAGES]. PAGES fixes the memory, in units of 64 KiB; without it
// a kernel starts with one page and may grow.
import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { kernelsIn } from "./kernels.js";

const pages: string | undefined = process.argv[2];

for (const { entry, output } of kernelsIn(".")) {
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await asc.main(
    [
      entry,
      ...["--outFile", "kernel.wasm", "--optimizeLevel", "3", "--shrinkLevel", "0", "--noAssert"],
      ...["--runtime", "stub", "--enable", "simd", "--use", "abort="],
      ...(pages ? ["--initialMemory", pages, "--maximumMemory", pages] : ["--initialMemory", "1"]),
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
  writeFileSync(output, `export const KERNEL_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`);
}
