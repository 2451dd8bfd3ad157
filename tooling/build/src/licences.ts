// The bundles hold other people's code, whose licences ask that their notices go with it.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

const PACKAGE_FOLDER: RegExp = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

function noticeOf(folder: string): string {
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

/** The notices of the packages that some bundled files belong to. */
export function licenceNotices(bundled: Iterable<string>): string {
  const folders = [...bundled].flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []);
  const notices = [...new Set(folders)].map(noticeOf).sort();
  return ["The files of this folder include these packages.\n", ...notices].join(`\n${"-".repeat(80)}\n`);
}
