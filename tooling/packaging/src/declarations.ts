// What the built packages declare, as the compiler sees it.
import { readdirSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { ROOT } from "./run.js";

export const PACKAGES: readonly string[] = readdirSync(path.join(ROOT, "packages"));

export function entryOf(name: string): string {
  return path.join(ROOT, "packages", name, "dist/index.d.ts");
}

/** A strict program of every package's declarations, and of `sources`, which are texts by their paths. */
export function programWith(sources: ReadonlyMap<string, string>): ts.Program {
  const options: ts.CompilerOptions = {
    strict: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
    // For declarations that lie outside the packages.
    paths: { "complex.js": [path.join(ROOT, "packages/special-fns/node_modules/complex.js")] },
  };
  const host = ts.createCompilerHost(options);
  const { fileExists, readFile } = host;
  host.fileExists = (file) => sources.has(file) || fileExists(file);
  host.readFile = (file) => sources.get(file) ?? readFile(file);
  return ts.createProgram([...PACKAGES.map(entryOf), ...sources.keys()], options, host);
}

function targetOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** Each name that a file exports, with what it stands for, in alphabetical order. */
export function exportsOf(program: ts.Program, file: string): [name: string, symbol: ts.Symbol][] {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile) as ts.Symbol;
  return checker
    .getExportsOfModule(module)
    .map((symbol): [string, ts.Symbol] => [symbol.name, targetOf(checker, symbol)])
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

export function isInternal(symbol: ts.Symbol): boolean {
  return symbol.getJsDocTags().some(({ name }) => name === "internal");
}

function statementsOf(symbol: ts.Symbol): ts.Node[] {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent));
}

/** The declarations of a package's public exports, and of the types of its own that they mention, without comments. */
export function publicApi(program: ts.Program, name: string): string {
  const [checker, printer] = [program.getTypeChecker(), ts.createPrinter({ removeComments: true })];
  const folder = path.dirname(entryOf(name));
  const exported = exportsOf(program, entryOf(name)).filter(([, symbol]) => !isInternal(symbol));
  const texts = new Map<ts.Node, string>();
  const include = (symbol: ts.Symbol, heading: string): void => {
    for (const statement of statementsOf(symbol)) {
      const file = statement.getSourceFile();
      if (texts.has(statement) || !file.fileName.startsWith(folder)) continue;
      texts.set(statement, `${heading}\n${printer.printNode(ts.EmitHint.Unspecified, statement, file)}\n`);
    }
  };
  for (const [exportedAs, symbol] of exported) include(symbol, `// export ${exportedAs}`);
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (symbol) include(targetOf(checker, symbol), `// uses ${targetOf(checker, symbol).name}`);
    node.forEachChild(visit);
  };
  // A map's iterator also reaches what is added along the way.
  for (const statement of texts.keys()) visit(statement);
  const passedOn = exported.filter(([, symbol]) => !statementsOf(symbol).some((statement) => texts.has(statement)));
  return [...passedOn.map(([exportedAs]) => `// export ${exportedAs}\n`), ...texts.values()].sort().join("");
}
