import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { findProgram, provideProgram } from "../src/programs.js";

/** A machine whose only commands are these scripts. */
function machineWith(scripts, settings = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), "tenor-programs-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const bin = path.join(folder, "bin");
  mkdirSync(bin);
  for (const [name, script] of Object.entries({ working: "exit 0", ...scripts }))
    writeFileSync(path.join(bin, name), `#!/bin/sh\nBIN=${bin}\n[ "$1" = --version ] && exit 0\n${script}\n`, {
      mode: 0o755,
    });
  const said = [];
  const say = (line) => said.push(line);
  return { env: { PATH: bin }, cache: path.join(folder, "cache"), isRoot: true, bin, said, say, ...settings };
}

const APT = '[ "$1" = update ] || /bin/cp $BIN/working "$BIN/$5"';
const CONDA = '/bin/mkdir -p "$5/bin" && /bin/cp $BIN/working "$5/bin/$9"';

test("a program that is there is not fetched", () => {
  const machine = machineWith({ "apt-get": APT, "google-chrome": "" });
  expect([provideProgram("chromium", machine), machine.said]).toEqual([path.join(machine.bin, "google-chrome"), []]);
});

test("root installs the system's package, and says so", () => {
  const machine = machineWith({ "apt-get": APT, micromamba: CONDA });
  expect(provideProgram("redis-server", machine)).toBe(path.join(machine.bin, "redis-server"));
  expect(machine.said.join("\n")).toMatch(/need redis-server.*\n.*apt-get update.*\n.*apt-get install.* redis-server$/);
});

test.each([
  ["a user who is not root", APT, false],
  ["a failed package manager", "exit 100", true],
])("conda-forge serves %s", (_, apt, isRoot) => {
  const machine = machineWith({ "apt-get": apt, micromamba: CONDA }, { isRoot });
  const found = provideProgram("redis-server", machine);
  expect([found, findProgram("redis-server", machine)]).toEqual(
    Array(2).fill(path.join(machine.cache, "redis-server/bin/redis-server")),
  );
});

test("what cannot be fetched fails with the line to run", () => {
  const machine = machineWith({ dnf: "", sudo: "exit 1", micromamba: CONDA }, { isRoot: false });
  expect(() => provideProgram("chromium", machine)).toThrow(/^[^\n]* run: sudo dnf install -q -y chromium$/);
});

test("a path that the user names is not replaced", () => {
  const machine = machineWith({ "apt-get": APT });
  machine.env.CHROMIUM = path.join(machine.bin, "absent");
  expect(() => provideProgram("chromium", machine)).toThrow("cannot be run");
});
