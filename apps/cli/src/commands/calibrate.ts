import {
  type Calibration,
  type CalibrationProgress,
  type CalibrationRequest,
  calibrate,
  type QuoteMeasure,
} from "@x/calibration";
import { csvLine, parseFigure, type QuoteOptions, readQuotes } from "@x/market-data";
import { withValue } from "@x/pricers";
import { checkColumnsUsed, sawColumns } from "../columns.js";
import { loadFile, splitPart } from "../files.js";
import { loadDefaults } from "../market.js";
import type { PricingFlags } from "../options.js";
import { jsonText, writeOutput } from "../output.js";
import { figure, tableText } from "../table.js";
import { EXIT, type ExitStatus, note, oneLine } from "../terminal.js";

interface CalibrateFlags extends PricingFlags, QuoteOptions {
  readonly fix?: readonly string[];
  readonly free?: readonly string[];
  readonly bound?: readonly string[];
  readonly starts?: number;
  readonly iterations?: number;
}

/** How each measure is shown: its name, and what a decimal is multiplied by. */
const UNITS: Readonly<Record<QuoteMeasure | "relative", readonly [string, number]>> = {
  price: ["price", 1],
  normalVolatility: ["bp normal", 1e4],
  blackVolatility: ["% Black", 100],
  relative: ["% of a typical quote", 100],
};

function boundOf(text: string): [string, [number, number]] {
  const [, name, low, high] = /^([^=]+)=([^:]*):([^:]*)$/.exec(text) ?? [];
  const [least, most] = [low ? parseFigure(low) : -Infinity, high ? parseFigure(high) : Infinity];
  if (!name || least === undefined || most === undefined)
    throw new Error(`--bound takes NAME=LEAST:MOST, as in decay=0:2 or decay=0:, got "${text}"`);
  return [name, [least, most]];
}

function listed(flags: readonly string[] = []): string[] {
  return flags.flatMap((flag) => flag.split(","));
}

/** On a terminal, one line that is rewritten; in a log, a line every few seconds. */
function progressLine(): { show(progress: CalibrationProgress): void; clear(): void } {
  const { isTTY } = process.stderr;
  let shownAt = performance.now();
  return {
    show({ start, iteration, relativeError }: CalibrationProgress): void {
      if (performance.now() - shownAt < (isTTY ? 100 : 3000)) return;
      shownAt = performance.now();
      const stage = start === undefined ? "refining the best start" : `start ${start}`;
      const text = `${stage}, iteration ${iteration}: error ${figure(100 * relativeError, 3)}% of a typical quote`;
      process.stderr.write(isTTY ? `\r${text}\x1b[K` : `${text}\n`);
    },
    clear(): void {
      if (isTTY) process.stderr.write("\r\x1b[K");
    },
  };
}

function summaryOf({ converged, rmsError, rmsMeasure, quotes }: Calibration): string {
  const [unit, scale] = UNITS[rmsMeasure];
  const count = quotes.filter(({ weight }) => weight > 0).length;
  return `${converged ? "Converged" : "Did not converge"}: root-mean-square error ${figure(scale * rmsError, 4)} (${unit}) on ${count} quotes.`;
}

function asTable(fit: Calibration): string {
  const figures = (...headings: string[]): { heading: string; figures: true }[] =>
    headings.map((heading) => ({ heading, figures: true }));
  const quotes = fit.quotes.map(({ id, measure, market, fitted, residual, weight }) => {
    const [unit, scale] = UNITS[measure];
    const shown = (value: number | null): string =>
      value === null
        ? "none"
        : measure === "price"
          ? figure(value)
          : (scale * value).toFixed(2).replace(/^-(?=0\.00$)/, "");
    return [id, shown(market), shown(fitted), shown(residual), unit, weight === 1 ? "" : `weight ${weight}`];
  });
  const parameters = fit.parameters.map(({ path, start, value, status }) => [
    path,
    figure(start),
    figure(value),
    status === "fitted" ? "" : status.replace("-", " "),
  ]);
  return [
    tableText(
      [{ heading: "quote" }, ...figures("market", "fitted", "residual"), { heading: "unit" }, { heading: "notes" }],
      quotes,
    ),
    tableText([{ heading: fit.model.type }, ...figures("start", "fitted"), { heading: "notes" }], parameters),
    `${[summaryOf(fit), ...fit.warnings.map((warning) => `warning: ${oneLine(warning)}`)].join("\n")}\n`,
  ].join("\n");
}

function asCsv({ quotes }: Calibration): string {
  const rows = quotes.map((one) => [one.id, one.market, one.fitted ?? "", one.residual ?? "", one.measure, one.weight]);
  return [["id", "market", "fitted", "residual", "measure", "weight"], ...rows].map(csvLine).join("");
}

export async function runCalibrate(argument: string, flags: CalibrateFlags): Promise<ExitStatus> {
  const { path, part } = splitPart(argument);
  const bounds = Object.fromEntries((flags.bound ?? []).map(boundOf));
  const file = await loadFile(path);
  const index = flags.index ?? (flags.curve ? undefined : "default");
  const { quotes, notes, curveName, projectionCurveName, date, columns } = await readQuotes(file, {
    ...flags,
    index,
    quoteSet: part,
  });
  note(...notes);
  sawColumns(columns);
  // A file of quotes that also holds swap rates is its own curve, and a named one should be in the quotes' currency.
  const curve = (flags.curve ?? (curveName && path !== "-" ? [path] : undefined))?.map((name) =>
    name === path && curveName ? `${path}#${curveName}` : name,
  );
  // Basis points are the unit of the volatilities; curves are seldom in them, and have a flag of their own.
  const {
    method,
    index: _,
    ...defaults
  } = await loadDefaults({
    ...flags,
    curve,
    projectionCurve:
      flags.projectionCurve ?? (projectionCurveName && !flags.curve ? [`${path}#${projectionCurveName}`] : undefined),
    units: flags.units === "bp" ? undefined : flags.units,
  });
  checkColumnsUsed(flags);
  const fixed = listed(flags.fix).map((text) => text.replace(/^model\./, "").split("="));
  const model = fixed.reduce(
    (spec, [name, text]) => {
      const value = text === undefined ? undefined : parseFigure(text);
      if (text !== undefined && value === undefined) throw new Error(`--fix ${name}: "${text}" is not a number`);
      return value === undefined ? spec : withValue(spec, name, value);
    },
    defaults.model as CalibrationRequest["model"],
  );
  const progress = progressLine();
  const fit = calibrate({
    valuationDate: date,
    ...defaults,
    model,
    method: method && { type: "auto", ...method },
    quotes,
    fix: fixed.map(([name]) => name),
    free: listed(flags.free),
    bounds,
    starts: flags.starts,
    iterations: flags.iterations,
    onProgress: progress.show,
  });
  progress.clear();
  await writeOutput([{ json: jsonText, csv: asCsv, table: asTable }[flags.format](fit)], flags.output);
  if (flags.format !== "table" || flags.output) note(summaryOf(fit), ...fit.warnings.map((text) => `warning: ${text}`));
  return fit.converged ? EXIT.done : EXIT.someFailed;
}
