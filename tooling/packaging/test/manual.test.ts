import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { priceAll } from "@x/pricers";
import { afterAll, expect, test } from "vitest";
import { provideProgram } from "../../build/src/programs.js";
import { codeBlocks, manualPages } from "../src/manual.js";
import { ROOT } from "../src/run.js";

// A user's folder: the built packages, `tenor` on the path, and a copy of the examples.
const project = mkdtempSync(path.join(tmpdir(), "tenor-manual-"));
mkdirSync(path.join(project, "node_modules/.bin"), { recursive: true });
symlinkSync(path.join(ROOT, "packages"), path.join(project, "node_modules/@x"));
writeFileSync(
  path.join(project, "node_modules/.bin/tenor"),
  `#!/bin/sh\nexec node "${ROOT}/apps/cli/bin/tenor.js" "$@"\n`,
  { mode: 0o755 },
);
cpSync(path.join(ROOT, "examples"), path.join(project, "examples"), { recursive: true });
afterAll(() => rmSync(project, { recursive: true }));

function expectToRun(program, ...args) {
  const PATH = [project, ROOT]
    .map((folder) => path.join(folder, "node_modules/.bin"))
    .concat(process.env.PATH)
    .join(path.delimiter);
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: project,
    env: { ...process.env, PATH },
    encoding: "utf8",
    timeout: 120_000,
  });
  expect(status, stderr).toBe(0);
  expect(stdout).not.toMatch(/\bNaN\b|\bundefined\b/);
  return stdout + stderr;
}

const byPage = (blocks) =>
  [...new Set(blocks.map(({ page }) => page))].map((page) => [
    page,
    blocks.filter((block) => block.page === page).map(({ code }) => code),
  ]);

test.each(byPage(codeBlocks("ts")))("the programs of %s run", (_, programs) => {
  for (const code of programs) {
    writeFileSync(path.join(project, "program.mts"), code);
    expectToRun("tsx", "program.mts");
  }
});

// Each request is written only after the answer to the one before, so a command that read ahead would never end.
test.each(byPage(codeBlocks("python")))("the Python of %s runs", (_, programs) => {
  for (const code of programs) expectToRun(provideProgram("python"), "-c", code);
});

/** The same words, and the same figures to three digits. Errors and what a hedge leaves are small and depend on rounding. */
function isShownAs(shown, printed) {
  const [mine, theirs] = [shown, printed].map((line) => line.trim().split(/ +/));
  const isSame = (word, i) => {
    const [a, b] = [word, theirs[i]].map((text) => Number(text.replaceAll(",", "")));
    const isError =
      /^(closed-form|quadrature|fourier)$/.test(mine[i + 1] ?? "") || Math.max(Math.abs(a), Math.abs(b)) < 1;
    return word === theirs[i] || Math.abs(a - b) <= 1e-3 * Math.abs(b) || (isError && Number.isFinite(a + b));
  };
  return mine.length === theirs.length && mine.every(isSame);
}

// The README's npm commands are the ones that run these tests.
test.each(byPage(codeBlocks("sh").filter(({ code }) => /^tenor /m.test(code) && !/^npm /m.test(code))))(
  "the commands of %s run",
  (page, scripts) => {
    const printed = expectToRun("bash", "-euo", "pipefail", "-c", scripts.join("\n")).split("\n");
    const shown = codeBlocks("output").flatMap((block) =>
      block.page === page ? block.code.trimEnd().split("\n") : [],
    );
    expect(shown.filter((line) => !printed.some((other) => isShownAs(line, other)))).toEqual([]);
  },
);

test.each(byPage(codeBlocks("json").filter(({ code }) => code.includes('"instrument"'))))(
  "the requests of %s price",
  (_, texts) => {
    expect(priceAll(texts.flatMap((text) => JSON.parse(text))).filter((row) => row.failure)).toEqual([]);
  },
);

test.each(manualPages())("the links of %s lead somewhere", (page) => {
  const textOf = (file) => readFileSync(file, "utf8");
  const anchors = (file) =>
    [...textOf(file).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\p{N} -]/gu, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...textOf(path.join(ROOT, page)).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, target, anchor]) => {
      const file = target ? path.join(ROOT, path.dirname(page), target) : path.join(ROOT, page);
      return !existsSync(file) || (anchor !== "" && !anchors(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
