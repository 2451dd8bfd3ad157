// pnpm packaging [git]: packs every package and uses it outside the checkout. `git` also installs the last commit.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { bundleOneFunction, lintTarball, useFromNode, useFromTypeScript } from "./libraries.js";
import { ROOT, requireThat, run } from "./run.js";
import { install, pack, packLibraries } from "./tarballs.js";

const scratch: string = mkdtempSync(path.join(tmpdir(), "tenor-packaging-"));

function check(name: string, work: () => void): void {
  try {
    work();
    console.log(`ok    ${name}`);
  } catch (error) {
    console.error(`FAIL  ${name}: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}

/** The installed `tenor` prices the example as the checkout's does, on threads too. */
function priceExample(project: string): void {
  const example = (name: string): string => path.join(ROOT, "examples", name);
  const files = [
    example("book.csv"),
    "--model",
    example("models/cir.json"),
    "--curve",
    example("treasury-par-yields.csv"),
  ];
  const args = ["price", ...files, "--format", "csv", "--method", "monte-carlo"];
  const installed = run(project, path.join(project, "node_modules/.bin/tenor"), ...args);
  requireThat(installed === run(ROOT, "node", "apps/cli/bin/tenor.js", ...args), `its prices differ:\n${installed}`);
}

try {
  const [libraries, commandLine] = [packLibraries(scratch), pack("apps/cli", scratch)];
  for (const library of libraries) check(`${library.name}: publint and types`, () => lintTarball(library, true));
  check(`${commandLine.name}: publint`, () => lintTarball(commandLine, false));
  const project = install(
    path.join(scratch, "libraries"),
    libraries.map(({ file }) => file),
  );
  check("ES modules and CommonJS", () => useFromNode(project, libraries));
  check("TypeScript", () => useFromTypeScript(project, libraries));
  check("one function bundles only what it needs", () => bundleOneFunction(project));
  check("the packed command line", () => priceExample(install(path.join(scratch, "packed"), [commandLine.file])));
  if (process.argv.includes("git"))
    check("the repository from git", () =>
      priceExample(install(path.join(scratch, "git"), [`git+${pathToFileURL(ROOT)}`])),
    );
} finally {
  rmSync(scratch, { recursive: true });
}
