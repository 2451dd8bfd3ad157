// The packed libraries, used as a program outside the checkout would use them.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { codeBlocks } from "./manual.js";
import { ROOT, requireThat, run } from "./run.js";
import type { Tarball } from "./tarballs.js";

/** What importing one function may add to a minified bundle, in bytes. */
const BUNDLE_LIMITS: readonly (readonly [string, string, number])[] = [
  ["@x/special-fns", "normalCdf", 4000],
  ["@x/quadrature", "gaussLaguerre", 4000],
  ["@x/solvers", "findRoot", 3000],
  ["@x/curves", "yearFraction", 4000],
  ["@x/edgeworth", "edgeworth", 8000],
  ["@x/rates-models", "vasicek", 12_000],
  ["@x/pricers", "impliedVolatility", 8000],
];

export function lintTarball({ file }: Tarball, hasTypes: boolean): void {
  const here = path.join(ROOT, "tooling/packaging");
  run(here, "publint", "run", "--strict", file);
  if (hasTypes) run(here, "attw", file, "--exclude-entrypoints", "request.schema.json");
}

/** Every package gives ES modules and CommonJS the same exports, and both price alike. */
export function useFromNode(project: string, libraries: readonly Tarball[]): void {
  const request = {
    model: { type: "cir", rate: 0.04, meanReversion: 0.15, longRunRate: 0.045, volatility: 0.06 },
    instrument: { type: "cap", start: 1, maturity: 2, frequency: 2, strike: 0.04 },
    method: { type: "monte-carlo", paths: 1000 },
  };
  const report = (load: (name: string) => string): string =>
    `console.log(${libraries.map(({ name }) => `Object.keys(${load(name)}).sort().join()`).join()},
      (${load("@x/pricers")}).price(${JSON.stringify(request)}).price.toFixed(12))`;
  const esm = run(
    project,
    "node",
    "--input-type=module",
    "-e",
    report((name) => `await import("${name}")`),
  );
  const cjs = run(
    project,
    "node",
    "--no-experimental-require-module",
    "-e",
    report((name) => `require("${name}")`),
  );
  requireThat(esm === cjs && / 0\.00\d+\n$/.test(esm), `ES modules and CommonJS differ:\n${esm}${cjs}`);
  run(project, "node", "-e", 'require("@x/pricers/request.schema.json").properties.model.oneOf.length');
}

/** The programs of the manual compile in strict mode, and so does a CommonJS file that imports every package. */
export function useFromTypeScript(project: string, libraries: readonly Tarball[]): void {
  codeBlocks("ts").forEach(({ page, code }, i) => {
    writeFileSync(path.join(project, `${page.replace(/\W/g, "-")}-${i}.mts`), `${code}\nexport {};\n`);
  });
  const imports = libraries.map(({ name }, i) => `export * as library${i} from "${name}";\n`);
  writeFileSync(path.join(project, "required.cts"), imports.join(""));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "node16",
    target: "es2023",
    types: ["node"],
    typeRoots: [path.join(ROOT, "node_modules/@types")],
  };
  writeFileSync(path.join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  run(project, path.join(ROOT, "node_modules/.bin/tsc"));
}

export function bundleOneFunction(project: string): void {
  for (const [name, member, limit] of BUNDLE_LIMITS) {
    const stdin = { contents: `export { ${member} } from "${name}";`, resolveDir: project };
    const [{ contents }] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
    requireThat(contents.length <= limit, `${member} of ${name} bundles ${contents.length} bytes, over ${limit}`);
  }
}
