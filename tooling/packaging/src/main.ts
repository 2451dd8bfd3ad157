// pnpm packaging [git]: packs every package and uses it outside the checkout. `git` also installs the last commit.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { bundleOneFunction, lintTarball, useFromNode, useFromTypeScript } from "./libraries.js";
import { marketDayByCommands, marketDayByPackages } from "./market-day.js";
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

/** The installed `tenor` prices a book as the checkout's does, on threads, and holds all that Redis needs. */
function priceExample(project: string): void {
  const example = (name: string): string => path.join(ROOT, "examples", name);
  const [book, watch] = [path.join(project, "book.csv"), path.join(project, "watch.cjs")];
  const [header, ...trades] = readFileSync(example("book.csv"), "utf8").trim().split("\n");
  // A book of over a megabyte goes to threads from its first row.
  writeFileSync(book, [header, ...Array(3000).fill(trades).flat()].join("\n"));
  writeFileSync(watch, 'process.on("worker", () => console.log("a thread"));');
  const market = ["--model", example("models/cir.json"), "--curve", example("treasury-par-yields.csv")];
  const price = (bin: string): string =>
    run(project, "node", "-r", watch, bin, "price", book, ...market, "--format", "csv", "--workers", "2");
  const tenor = path.join(project, "node_modules/.bin/tenor");
  const installed = price(tenor);
  requireThat(
    installed.startsWith("a thread\na thread\nid,price"),
    `it started no threads:\n${installed.slice(0, 200)}`,
  );
  requireThat(installed === price(path.join(ROOT, "apps/cli/bin/tenor.js")), "its prices differ");
  // The URL is read by the code that loads BullMQ and ioredis.
  const { stderr } = spawnSync(tenor, ["worker", "--redis", "none"], { cwd: project, encoding: "utf8" });
  requireThat(stderr.includes("the Redis URL must be"), `it cannot load its Redis client:\n${stderr}`);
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
  check("the market day by the packages", () => marketDayByPackages(project));
  const useCommand = (folder: string, source: string): void => {
    const installed = install(path.join(scratch, folder), [source]);
    priceExample(installed);
    marketDayByCommands(installed);
  };
  check("the packed command line", () => useCommand("packed", commandLine.file));
  if (process.argv.includes("git"))
    check("the repository from git", () => useCommand("git", `git+${pathToFileURL(ROOT)}`));
} finally {
  rmSync(scratch, { recursive: true });
}
