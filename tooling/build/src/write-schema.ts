// Writes the JSON Schema of requests beside the built @x/pricers. Run from that package's folder.
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const built: { requestJsonSchema(): unknown } = await import(pathToFileURL("dist/index.js").href);
writeFileSync("dist/request.schema.json", `${JSON.stringify(built.requestJsonSchema(), undefined, 2)}\n`);
