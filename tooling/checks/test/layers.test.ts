import { existsSync, readdirSync, readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

// docs/architecture.md explains the layers. A package imports only from the layers before its own.
const LAYERS = [
  ["special-fns", "quadrature", "solvers"],
  ["edgeworth", "conditioning", "montecarlo", "curves"],
  ["rates-models", "credit-spread"],
  ["pricers"],
  ["market-data", "calibration", "batch"],
  ["cli", "demo"],
];
const MAY_USE_NODE = ["batch", "cli"];
const FAMILIES = {
  vasicek: ["affine", "gaussian"],
  cir: ["affine"],
  "fong-vasicek": ["affine"],
  "gaussian-hjm": ["gaussian"],
  "random-field": ["gaussian"],
};
const root = path.resolve(import.meta.dirname, "../../..");
const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(name));

function faultOf(folder, file, specifier) {
  const name = path.basename(folder);
  if (specifier.startsWith("."))
    return path.resolve(path.dirname(file), specifier).startsWith(folder + path.sep) ? undefined : "leaves its package";
  if (specifier.startsWith("node:") || builtinModules.includes(specifier))
    return MAY_USE_NODE.includes(name) ? undefined : "cannot run in a browser";
  const [scope, target, ...inner] = specifier.split("/");
  if (scope !== "@x") return undefined;
  if (inner.length > 0 && inner.join("/") !== "internal") return "bypasses the entry point";
  return layerOf(target) >= 0 && layerOf(target) < layerOf(name) ? undefined : "is against the layers";
}

/** Each import of a package's sources, those of types included, as [file, specifier]. */
function importsIn(folder) {
  return readdirSync(path.join(folder, "src"), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => path.join(folder, "src", name))
    .flatMap((file) => ts.preProcessFile(readFileSync(file, "utf8")).importedFiles.map((one) => [file, one.fileName]));
}

/** The imports between a package's own files, as paths from `src` without their endings. */
function edgesIn(folder) {
  const short = (file) => path.relative(path.join(folder, "src"), file).replace(/\.(js|tsx?)$/, "");
  return importsIn(folder)
    .filter(([, specifier]) => specifier.startsWith("."))
    .map(([file, specifier]) => [short(file), short(path.resolve(path.dirname(file), specifier))]);
}

function circleIn(edges) {
  const cleared = new Set();
  const search = (file, trail) => {
    if (trail.includes(file)) return [...trail.slice(trail.indexOf(file)), file].join(" → ");
    if (cleared.has(file)) return undefined;
    for (const [from, to] of edges) {
      const circle = from === file && search(to, [...trail, file]);
      if (circle) return circle;
    }
    cleared.add(file);
    return undefined;
  };
  return edges.map(([file]) => search(file, [])).find(Boolean);
}

const folders = ["packages", "apps"]
  .filter((group) => existsSync(path.join(root, group)))
  .flatMap((group) => readdirSync(path.join(root, group)).map((name) => path.join(root, group, name)))
  .filter((folder) => existsSync(path.join(folder, "package.json")));

test.each(folders.map((folder) => [path.relative(root, folder), folder]))("%s keeps to the layers", (_, folder) => {
  expect(layerOf(path.basename(folder))).toBeGreaterThanOrEqual(0);
  const manifest = path.join(folder, "package.json");
  const { dependencies = {}, devDependencies = {} } = JSON.parse(readFileSync(manifest, "utf8"));
  const imports = importsIn(folder);
  const faults = [...imports, ...Object.keys(dependencies).map((name) => [manifest, name])].flatMap(([file, name]) => {
    const fault = faultOf(folder, file, name);
    return fault ? [`${path.relative(root, file)}: ${name} ${fault}`] : [];
  });
  expect(faults).toEqual([]);
  // An app bundles what it imports, and a package must declare it.
  const declared = Object.keys({
    ...dependencies,
    ...(folder.includes(`${path.sep}apps${path.sep}`) && devDependencies),
  });
  const outside = imports.map(([, name]) => name).filter((name) => !/^(\.|node:)/.test(name));
  expect(outside.filter((name) => !declared.some((one) => `${name}/`.startsWith(`${one}/`)))).toEqual([]);
});

test.each([
  ["@x/pricers", "is against the layers"],
  ["@x/montecarlo", "is against the layers"],
  ["@x/solvers/src/roots.js", "bypasses the entry point"],
  ["../../solvers/src/roots.js", "leaves its package"],
  ["node:fs", "cannot run in a browser"],
  ["@x/solvers", undefined],
  ["@x/solvers/internal", undefined],
])("an import of %s from @x/curves: %s", (specifier, fault) => {
  const folder = path.join(root, "packages/curves");
  expect(faultOf(folder, path.join(folder, "src/index.ts"), specifier)).toBe(fault);
});

test.each(folders.map((folder) => [path.relative(root, folder), folder]))(
  "%s has no circle of imports",
  (_, folder) => {
    expect(circleIn(edgesIn(folder))).toBeUndefined();
  },
);

test("a circle of any length is found, and a diamond is none", () => {
  const edges = ["ab", "ac", "bd", "cd"].map((pair) => [...pair]);
  expect(circleIn(edges)).toBeUndefined();
  expect(circleIn([...edges, ["d", "a"]])).toBe("a → b → d → a");
});

test("in rates-models, no model or family imports another, and nothing shared imports either", () => {
  const order = ["math", "claims", "methods", "families", "models"];
  const faults = edgesIn(path.join(root, "packages/rates-models")).filter((edge) => {
    const [[fromKind, fromName], [toKind, toName]] = edge.map((file) => file.split(path.sep));
    if (!order.includes(fromKind)) return false;
    if (fromKind === toKind) return ["families", "models"].includes(fromKind) && fromName !== toName;
    if (fromKind === "models" && toKind === "families") return !FAMILIES[fromName]?.includes(toName);
    return order.indexOf(toKind) > order.indexOf(fromKind);
  });
  expect(faults).toEqual([]);
});
