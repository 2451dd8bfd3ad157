import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { ROOT } from "../src/run.js";

describe.each(readdirSync(path.join(ROOT, "packages")))("@x/%s", (name) => {
  // What is released is kept for good. After an addition that is meant, run `npx vitest run api -u`.
  test("has the public API of its snapshot", async () => {
    const text = readFileSync(path.join(ROOT, "packages", name, "dist/index.d.ts"), "utf8");
    const printed = ts
      .createPrinter({ removeComments: true })
      .printFile(ts.createSourceFile("index.d.ts", text, ts.ScriptTarget.Latest));
    await expect(printed).toMatchFileSnapshot(`../api/${name}.txt`);
  });

  test("has a README", () => expect(existsSync(path.join(ROOT, "packages", name, "README.md"))).toBe(true));
});
