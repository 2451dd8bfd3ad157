import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { entryOf, exportsOf, isInternal, PACKAGES, programWith, publicApi } from "../src/declarations.js";
import { releasedProgram } from "../src/released-program.js";
import { ROOT } from "../src/run.js";

// `released/N` holds the declarations of release N. Never edit them.
const released = path.join(ROOT, "tooling/packaging/released");
const releases = readdirSync(released).flatMap((release) =>
  readdirSync(path.join(released, release)).map((file) => {
    const stem = path.join(released, release, path.basename(file, ".txt"));
    const text = readFileSync(`${stem}.txt`, "utf8").replaceAll('from "@x/', 'from "./');
    return { release, name: path.basename(stem), stem, text };
  }),
);

const sources = new Map(releases.map(({ stem, text }) => [`${stem}.d.ts`, text]));
const declared = programWith(sources);
const uses = (stem, current) => releasedProgram(stem, current, exportsOf(declared, `${stem}.d.ts`));
for (const { name, stem } of releases) sources.set(`${stem}-use.ts`, uses(stem, entryOf(name).replace(".d.ts", "")));

// A copy of one package that has broken its promises in three ways.
const broken = releases.find(({ name }) => name === "edgeworth");
sources.set(`${broken.stem}-broken-use.ts`, uses(broken.stem, `${broken.stem}-broken`));
sources.set(
  `${broken.stem}-broken.d.ts`,
  broken.text
    .replace("momentsFromCumulants(cumulants: ArrayLike<number>", "momentsFromCumulants(cumulants: number[]")
    .replace("readonly diverges: boolean;", "")
    .replace("type Quantity, ", ""),
);
const program = programWith(sources);

const faultsOf = (file) =>
  program.getSemanticDiagnostics(program.getSourceFile(file)).map(({ file: source, start, messageText }) => {
    const line = source.text.split("\n")[source.getLineAndCharacterOfPosition(start).line];
    return `${line}\n${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });

describe.each(PACKAGES)("@x/%s", (name) => {
  // What is released is kept for good. After an addition that is meant, run `npx vitest run api -u`.
  test("has the public API of its snapshot", async () => {
    await expect(publicApi(program, name)).toMatchFileSnapshot(`../api/${name}.txt`);
  });

  test("has a README that names none of its internals", () => {
    const readme = path.join(ROOT, "packages", name, "README.md");
    expect(existsSync(readme)).toBe(true);
    const text = readFileSync(readme, "utf8");
    const internals = exportsOf(program, entryOf(name)).filter(([, symbol]) => isInternal(symbol));
    expect(internals.map(([word]) => word).filter((word) => text.includes(`\`${word}\``))).toEqual([]);
    expect(text).not.toContain("/internal");
  });
});

describe.each(releases)("@x/$name of release $release", ({ name, stem }) => {
  test("still exports every value", async () => {
    const built = await import(pathToFileURL(entryOf(name).replace(".d.ts", ".js")).href);
    const values = exportsOf(declared, `${stem}.d.ts`).filter(([, symbol]) => symbol.flags & ts.SymbolFlags.Value);
    expect(values.length).toBeGreaterThan(0);
    expect(values.map(([word]) => word).filter((word) => built[word] === undefined)).toEqual([]);
  });

  test("still compiles a program typed against it", () => expect(faultsOf(`${stem}-use.ts`)).toEqual([]));
});

test("a narrower argument, a lost field and a lost type are each noticed", () => {
  const named = faultsOf(`${broken.stem}-broken-use.ts`).map(
    (fault) => fault.match(/export (?:const|type {) (\w+)/)[1],
  );
  expect(named).toEqual(["Quantity", "edgeworth", "momentsFromCumulants", "truncate"]);
});
