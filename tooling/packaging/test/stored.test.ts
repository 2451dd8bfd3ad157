import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../src/run.js";

// Each folder holds files as users stored them under one format, and the prices that they gave. Never edit one.
const stored = path.join(ROOT, "tooling/packaging/stored");

describe.each(readdirSync(stored))("files of format %s", (format) => {
  const cwd = path.join(stored, format);
  test.each(JSON.parse(readFileSync(path.join(cwd, "prices.json"), "utf8")))(
    "price $arguments",
    ({ arguments: words, prices }) => {
      const command = [path.join(ROOT, "apps/cli/bin/tenor.js"), "price", ...words.split(" "), "--format", "json"];
      const rows = JSON.parse(execFileSync("node", command, { cwd, stdio: "pipe" }));
      expect(rows.map(({ id }) => id)).toEqual(Object.keys(prices));
      for (const { id, price } of rows) expect(price / prices[id], id).toBeCloseTo(1, 5);
    },
  );
});
