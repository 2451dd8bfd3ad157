// pnpm papers [NAME]: recomputes the tables and figures of docs/papers, or those of the pages whose names contain NAME.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { plotSvg } from "../../../apps/cli/src/grid/plot.js";
import { FOLDER, rebuilt, tablesIn, textOf } from "./page.js";
import { PAGES } from "./pages.js";

const wanted: string = process.argv[2]?.toLowerCase() ?? "";
const pages = PAGES.filter(({ name }) => name.includes(wanted));
if (pages.length === 0) {
  console.error(`There is no page "${wanted}"; the pages are ${PAGES.map(({ name }) => name).join(", ")}.`);
  process.exitCode = 2;
}

for (const page of pages) {
  const start = performance.now();
  const [before, after] = [textOf(page), rebuilt(page)];
  writeFileSync(path.join(FOLDER, `${page.name}.md`), after);
  for (const [name, figure] of Object.entries(page.figures))
    writeFileSync(path.join(FOLDER, "figures", `${name}.svg`), plotSvg(figure()));
  const rows = Object.values(page.tables).reduce((sum, table) => sum + table.rows.length, 0);
  const isSame = isDeepStrictEqual(tablesIn(before), tablesIn(after));
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(`docs/papers/${page.name}.md: ${rows} rows in ${seconds} s, ${isSame ? "unchanged" : "changed"}`);
}

// Biome lines up the columns, as the lint demands.
execFileSync("biome", ["format", "--write", FOLDER], { cwd: path.resolve(FOLDER, "../.."), stdio: "pipe" });
