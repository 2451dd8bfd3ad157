// The jobs that read the files of the Book view.
import {
  type CurveOptions,
  type CurveReading,
  type DataFile,
  FILE_LIMITS,
  FileError,
  type QuoteOptions,
  type QuoteReading,
  readCurve,
  readQuotes,
  readTrades,
  resultsToCsv,
  type Trade,
} from "@x/market-data";
import type { PricingRequest } from "@x/pricers";
import { type BookRow, priceRows } from "./book-rows.js";
import type { Report } from "./outcome.js";

export type FileOptions = CurveOptions &
  QuoteOptions & { readonly curveUnits?: CurveOptions["units"]; readonly curveColumns?: string };

export interface FileInput {
  readonly files: readonly File[];
  readonly options: FileOptions;
}

/** All of a request but the trade. */
export type Setting = Omit<PricingRequest, "instrument">;

export interface PricedBook {
  readonly rows: readonly BookRow[];
  readonly notes: readonly string[];
  readonly csv: string;
}

export async function load(file: File): Promise<DataFile> {
  if (file.size > FILE_LIMITS.bytes)
    throw new FileError(file.name, `the file is over the limit of ${FILE_LIMITS.bytes / 2 ** 20} MiB; split it`);
  try {
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  } catch {
    throw new FileError(file.name, "it is a folder, or has changed since it was chosen; choose the file again");
  }
}

function loadOne(files: readonly File[]): Promise<DataFile> {
  if (files.length !== 1)
    throw new Error(`Only a curve can come in several files; choose one of these ${files.length}.`);
  return load(files[0]);
}

export function curveOptions(options: FileOptions): FileOptions {
  // Basis points are a unit of volatilities, and seldom of curves.
  const units = options.curveUnits ?? (options.units === "bp" ? undefined : options.units);
  return { ...options, units, columns: options.curveColumns ?? options.columns };
}

export async function readCurveFiles({ files, options }: FileInput): Promise<CurveReading> {
  return readCurve(await Promise.all(files.map(load)), curveOptions(options));
}

export async function readQuoteFile({ files, options }: FileInput): Promise<QuoteReading> {
  return readQuotes(await loadOne(files), options);
}

export async function priceBook(
  { files, options, setting }: FileInput & { readonly setting: Setting },
  report: Report<PricedBook>,
): Promise<PricedBook> {
  const { trades, notes } = await readTrades(await loadOne(files), options);
  // As on the command line, the setting fills a row's gaps, but its method stands over the row's.
  const method = setting.method && { method: setting.method };
  const whole = (trade: Trade): Trade =>
    trade.request ? { ...trade, request: { ...setting, ...trade.request, ...method } } : trade;
  const rows = priceRows(trades.map(whole), report);
  return { rows, notes, csv: resultsToCsv(rows) };
}
