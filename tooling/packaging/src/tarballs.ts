import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { ROOT, run } from "./run.js";

export interface Tarball {
  readonly name: string;
  readonly file: string;
}

export function pack(folder: string, destination: string): Tarball {
  const { name } = JSON.parse(readFileSync(path.join(ROOT, folder, "package.json"), "utf8"));
  const file = path.join(destination, `${path.basename(folder)}.tgz`);
  run(path.join(ROOT, folder), "pnpm", "pack", "--out", file);
  return { name, file };
}

export function packLibraries(destination: string): Tarball[] {
  return readdirSync(path.join(ROOT, "packages")).map((name) => pack(`packages/${name}`, destination));
}

/** Makes an empty project in `folder`, and installs into it as a user would. */
export function install(folder: string, sources: readonly string[]): string {
  mkdirSync(folder);
  writeFileSync(path.join(folder, "package.json"), '{ "private": true }\n');
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...sources);
  return folder;
}
