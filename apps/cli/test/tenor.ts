import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll } from "vitest";

export const ROOT = path.resolve(import.meta.dirname, "../../..");
export const BIN = path.join(ROOT, "apps/cli/bin/tenor.js");
export const folder = mkdtempSync(path.join(tmpdir(), "tenor-cli-"));
cpSync(path.join(ROOT, "examples"), path.join(folder, "examples"), { recursive: true });
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs the built command in a folder that holds a copy of the examples. */
export function tenor(call, input?) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...call.split(/ +/).filter(Boolean)], {
    cwd: folder,
    input,
    encoding: "utf8",
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}
export const write = (name, content) => writeFileSync(path.join(folder, name), content);
export const read = (name) => readFileSync(path.join(folder, name), "utf8");
