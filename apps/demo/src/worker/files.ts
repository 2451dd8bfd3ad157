// The jobs that read files. Their packages load on first use.
import type { Calibration, CalibrationRequest } from "@x/calibration";
import type {
  CurveOptions,
  CurveReading,
  DataFile,
  QuoteOptions,
  QuoteReading,
  ResultRow,
  Trade,
} from "@x/market-data";
import { type PricingRequest, priceAll } from "@x/pricers";
import type { Report } from "./outcome.js";

export type FileOptions = CurveOptions &
  QuoteOptions & { readonly curveUnits?: CurveOptions["units"]; readonly curveColumns?: string };

export interface FileInput {
  readonly files: readonly File[];
  readonly options: FileOptions;
}

/** All of a request but the trade. */
export type Setting = Omit<PricingRequest, "instrument">;

export interface BookRow extends ResultRow {
  readonly line?: number;
  readonly instrument?: string;
  readonly notional?: number;
}

export interface PricedBook {
  readonly rows: readonly BookRow[];
  readonly notes: readonly string[];
  readonly csv: string;
}

/** Rows are priced in chunks that take about this long, so that progress shows whatever a row costs. */
const CHUNK_MILLISECONDS: number = 50;

async function load(file: File): Promise<DataFile> {
  const { FILE_LIMITS, FileError } = await import("@x/market-data");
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

export async function readCurveFiles({ files, options }: FileInput): Promise<CurveReading> {
  const { readCurve } = await import("@x/market-data");
  // Basis points are a unit of volatilities, and seldom of curves.
  const units = options.curveUnits ?? (options.units === "bp" ? undefined : options.units);
  return readCurve(await Promise.all(files.map(load)), {
    ...options,
    units,
    columns: options.curveColumns ?? options.columns,
  });
}

export async function readQuoteFile({ files, options }: FileInput): Promise<QuoteReading> {
  const { readQuotes } = await import("@x/market-data");
  return readQuotes(await loadOne(files), options);
}

/** As on the command line, the setting fills a row's gaps, but its method stands over the row's. */
function priceTrades(trades: readonly Trade[], setting: Setting): BookRow[] {
  const method = setting.method && { method: setting.method };
  const results = priceAll(trades.flatMap(({ request }) => (request ? { ...setting, ...request, ...method } : [])));
  let next = 0;
  return trades.map(({ id, line, request, failure, warnings = [] }): BookRow => {
    const row: ResultRow = failure ? { id, failure } : results[next++];
    const { type, notional } = (request?.instrument ?? {}) as { type?: unknown; notional?: unknown };
    const trade = {
      line,
      instrument: typeof type === "string" ? type : undefined,
      notional: typeof notional === "number" ? notional : undefined,
    };
    if (!row.failure) return { ...row, ...trade, warnings: [...warnings, ...(row.warnings ?? [])] };
    const message = (line === undefined ? "" : `line ${line}: `) + row.failure.message;
    return { ...row, ...trade, failure: { message } };
  });
}

export async function priceBook(
  { files, options, setting }: FileInput & { readonly setting: Setting },
  report: Report<PricedBook>,
): Promise<PricedBook> {
  const { readTrades, resultsToCsv } = await import("@x/market-data");
  const { trades, notes } = await readTrades(await loadOne(files), options);
  const rows: BookRow[] = [];
  for (let size = 1; rows.length < trades.length; ) {
    const start = performance.now();
    rows.push(...priceTrades(trades.slice(rows.length, rows.length + size), setting));
    size = performance.now() - start < CHUNK_MILLISECONDS ? Math.min(2 * size, 1024) : Math.ceil(size / 2);
    report({ share: rows.length / trades.length, text: `${rows.length} of ${trades.length} rows` });
  }
  return { rows, notes, csv: resultsToCsv(rows) };
}

export interface Fitting {
  readonly setting: Setting;
  readonly quotes: QuoteReading["quotes"];
  readonly fix?: readonly string[];
}

export async function calibrateTo(
  { setting, quotes, fix }: Fitting,
  report: Report<Calibration>,
): Promise<Calibration> {
  const { calibrate } = await import("@x/calibration");
  const { model, curve, projectionCurve, valuationDate, method } = setting;
  return calibrate({
    ...{ model, curve, projectionCurve, valuationDate, method, fix },
    quotes: quotes as unknown as CalibrationRequest["quotes"],
    onProgress({ start, iteration, relativeError }): void {
      const stage = start === undefined ? "refining" : `start ${start}`;
      report({ text: `${stage}, iteration ${iteration}: error ${(100 * relativeError).toFixed(2)}%` });
    },
  });
}
