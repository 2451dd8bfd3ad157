import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, onTestFinished } from "vitest";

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
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}
export const write = (name, content) => writeFileSync(path.join(folder, name), content);
export const read = (name) => readFileSync(path.join(folder, name), "utf8");

/** Starts the command, and kills it at the end of the test if it is still running. */
export function start(call, { node = [], env = {} } = {}) {
  const child = spawn(process.execPath, [...node, BIN, ...call.split(/ +/)], {
    cwd: folder,
    env: { ...process.env, ...env },
  });
  const run = { child, stdout: "", stderr: "", ended: undefined };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => {
      run[name] += text;
    });
  run.ended = once(child, "close").then(([status, signal]) => ({
    status,
    signal,
    stdout: run.stdout,
    stderr: run.stderr,
  }));
  onTestFinished(() => void child.kill("SIGKILL"));
  return run;
}

/** A book of swaptions, no two alike. */
export function swaptions(count) {
  const row = (i) => `t${i},swaption,payer,${1 + (i % 9)}y,${1 + (i % 7)}y,2,${(3 + i / count).toFixed(6)}%,1000000\n`;
  return `id,type,side,expiry,tenor,frequency,fixedRate,notional\n${Array.from({ length: count }, (_, i) => row(i)).join("")}`;
}
