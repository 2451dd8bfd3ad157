// The command's build. It takes no notice of its arguments, as it has no types to leave out.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "tsup";
import { licenceNotices } from "../../../tooling/build/src/licences.js";

/** The files that went into a bundle, from esbuild's record of it, which is then removed. */
function inputsOf(metafile: string): string[] {
  const outputs: Record<string, { inputs: object }> = JSON.parse(readFileSync(metafile, "utf8")).outputs;
  rmSync(metafile);
  return Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs));
}

rmSync("dist", { recursive: true, force: true });
await build({});
writeFileSync("dist/libraries/package.json", '{ "type": "commonjs" }\n');
const bundled: string[] = ["dist/metafile-cjs.json", "dist/libraries/metafile-cjs.json"].flatMap(inputsOf);
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceNotices(bundled));
// Bytecode holds only for the flags that it was made under, so plain Node makes it.
execFileSync(process.execPath, ["build/save-bytecode.js"], { stdio: "inherit" });
