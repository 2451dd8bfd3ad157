import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { ROOT } from "./run.js";

export interface CodeBlock {
  readonly page: string;
  readonly code: string;
}

/** Every page of the manual, by its path from the root. */
export function manualPages(): string[] {
  const within = (folder: string): string[] => readdirSync(path.join(ROOT, folder)).map((name) => `${folder}/${name}`);
  const readmes = [...within("packages"), ...within("apps"), "examples"].map((folder) => `${folder}/README.md`);
  return [
    "README.md",
    "CONTRIBUTING.md",
    ...within("docs"),
    ...within("docs/models"),
    ...within("docs/papers"),
    ...readmes,
  ].filter((page) => page.endsWith(".md") && existsSync(path.join(ROOT, page)));
}

export function codeBlocks(language: string): CodeBlock[] {
  return manualPages().flatMap((page) =>
    [...readFileSync(path.join(ROOT, page), "utf8").matchAll(/^```(\w*)\n(.*?)^```$/gms)]
      .filter(([, tag]) => tag === language)
      .map(([, , code]) => ({ page, code })),
  );
}
