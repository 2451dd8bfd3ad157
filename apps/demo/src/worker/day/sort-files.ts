// Tells what each dropped file holds.
import {
  type DataFile,
  FileError,
  type FileKind,
  inspectFile,
  type Market,
  type QuoteReading,
  readMarket,
  readQuotes,
} from "@x/market-data";
import { curveOptions, type FileOptions, load } from "../files.js";
import type { FileReport } from "./day.js";

export interface SortedFile {
  readonly data: DataFile;
  readonly kind: Exclude<FileKind, "series" | "quotes"> | "market" | "swaptions" | "caps" | "creditOptions";
  readonly market?: Market;
}

/** Collects what is said of each file. A file that fails leaves the others whole. */
export class Reports {
  readonly byName: Map<string, FileReport>;

  constructor(files: readonly File[]) {
    this.byName = new Map(files.map(({ name }) => [name, { name, notes: [] }]));
  }

  note(name: string, notes: readonly string[]): void {
    const report = this.byName.get(name) as FileReport;
    // The page shows them under the file's name.
    const own = notes.map((text) => (text.startsWith(`${name}: `) ? text.slice(name.length + 2) : text));
    this.byName.set(name, { ...report, notes: [...report.notes, ...own] });
  }

  async attempt<Value extends object>(name: string, read: () => Promise<Value>): Promise<Value | undefined> {
    try {
      const value = await read();
      this.note(name, (value as { notes?: readonly string[] }).notes ?? []);
      return value;
    } catch (error) {
      this.byName.set(name, { ...(this.byName.get(name) as FileReport), failure: (error as Error).message });
      return undefined;
    }
  }
}

/** Undefined for a file in any other layout than ORE's. */
async function marketIn(data: DataFile, options: FileOptions): Promise<Market | undefined> {
  try {
    return await readMarket(data, options);
  } catch (error) {
    if (error instanceof FileError && error.message.includes("a market is an ORE file")) return undefined;
    throw error;
  }
}

async function sorted(file: File, options: FileOptions): Promise<SortedFile> {
  const data = await load(file);
  const market = await marketIn(data, options);
  if (market && (Object.keys(market.indices).length > 0 || market.creditCurves))
    return { data, kind: "market", market };
  // An ORE file with no swaps on a known index may still hold a plain curve, or volatilities.
  const { kind, rows } = await inspectFile(data, { ...curveOptions(options), units: options.units, rows: 1 });
  if (kind === "series")
    throw new FileError(file.name, "it is the history of one figure, and no curve, quotes or book");
  if (kind !== "quotes") return { data, kind };
  const { type = "swaption" } = rows[0] ?? {};
  return {
    data,
    kind: type === "cds-option" ? "creditOptions" : type === "cap" || type === "floor" ? "caps" : "swaptions",
  };
}

/** The last file of each kind. */
export async function sortFiles(
  files: readonly File[],
  options: FileOptions,
  reports: Reports,
): Promise<Map<SortedFile["kind"], SortedFile>> {
  const latest = new Map<SortedFile["kind"], SortedFile>();
  for (const file of files) {
    const found = await reports.attempt(file.name, () => sorted(file, options));
    if (!found) continue;
    const earlier = latest.get(found.kind);
    if (earlier) reports.note(earlier.data.name, [`not used, for ${file.name} holds the same kind of data`]);
    latest.set(found.kind, found);
  }
  return latest;
}

/** An ORE file's options on a credit index. Where they cannot be used, the only note says why. */
export async function creditOptionsIn(data: DataFile, options: FileOptions): Promise<QuoteReading> {
  try {
    const reading = await readQuotes(data, { ...options, quoteSet: options.quoteSet ?? "cds-option" });
    return reading.quotes[0].instrument.type === "cds-option" ? reading : { quotes: [], notes: [] };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return { quotes: [], notes: /it has no (quotes|volatilities)/.test(error.message) ? [] : [error.message] };
  }
}
