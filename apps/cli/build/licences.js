// The bundles hold other people's code, whose licences ask that their notices go with it.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (!license && files.length === 0) throw new Error(`${name} is bundled, and states no licence`);
  const texts = files.map((file) => readFileSync(path.join(folder, file), "utf8").trim());
  // Some packages print their licence at the end of their README.
  const readme = readdirSync(folder).find((file) => /^readme/i.test(file));
  const printed = readme && /^Copyright [\s\S]*/m.exec(readFileSync(path.join(folder, readme), "utf8"))?.[0].trim();
  const credit = printed ?? (author ? `By ${author.name ?? author}` : "");
  return `${name} ${version} (${license})\n\n${texts.join("\n\n") || credit}\n`;
}

/** Gathers the notice of each package that esbuild's metafiles name, and removes those. */
export function writeLicences(metafiles, output) {
  const folders = metafiles
    .flatMap((file) => Object.values(JSON.parse(readFileSync(file, "utf8")).outputs))
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((input) => PACKAGE_FOLDER.exec(input)?.[0] ?? []);
  const notices = [...new Set(folders)].map(noticeOf).sort();
  writeFileSync(
    output,
    ["The files of this folder include these packages.\n", ...notices].join(`\n${"-".repeat(80)}\n`),
  );
  for (const file of metafiles) rmSync(file);
}
