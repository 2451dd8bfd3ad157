// The command's build. It takes no notice of its arguments, as it has no types to leave out.
import { rmSync, writeFileSync } from "node:fs";
import { build } from "tsup";
import { writeLicences } from "./licences.js";

rmSync("dist", { recursive: true, force: true });
await build({});
writeFileSync("dist/libraries/package.json", '{ "type": "commonjs" }\n');
writeLicences(["dist/metafile-cjs.json", "dist/libraries/metafile-cjs.json"], "dist/THIRD-PARTY-LICENSES.txt");
await import("./save-bytecode.js");
