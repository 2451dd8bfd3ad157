import { type CalibrationProgress, type CalibrationRequest, calibrate } from "@x/calibration";
import { parseFigure, type QuoteOptions, readQuotes } from "@x/market-data";
import { withValue } from "@x/pricers";
import { areCreditQuotes, creditFileOf, creditSetting, usualQuoteSet } from "../calibration/credit.js";
import { type CubeFlags, changesOf, selectionOf } from "../calibration/flags.js";
import { fitSvg } from "../calibration/plot.js";
import { asCsv, asTable, summaryOf } from "../calibration/report.js";
import { checkColumnsUsed, sawColumns } from "../columns.js";
import { loadOnce, splitPart } from "../files.js";
import { loadDefaults } from "../market.js";
import type { PricingFlags } from "../options.js";
import { jsonText, writeOutput } from "../output.js";
import { figure } from "../table.js";
import { EXIT, type ExitStatus, note } from "../terminal.js";

interface CalibrateFlags extends PricingFlags, Omit<QuoteOptions, "strikes">, CubeFlags {
  readonly plot?: string;
  readonly fix?: readonly string[];
  readonly free?: readonly string[];
  readonly bound?: readonly string[];
  readonly starts?: number;
  readonly iterations?: number;
}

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

export async function runCalibrate(argument: string, flags: CalibrateFlags): Promise<ExitStatus> {
  const { path, part } = splitPart(argument);
  const bounds = Object.fromEntries((flags.bound ?? []).map(boundOf));
  const selection = selectionOf(flags);
  const file = await loadOnce(path);
  const index = flags.index ?? (flags.curve ? undefined : "default");
  const reading = await readQuotes(file, {
    ...flags,
    index,
    quoteSet: part ?? (await usualQuoteSet(flags)),
    strikes: selection.strikes,
  });
  const { quotes, notes, curveName, projectionCurveName, date, columns } = reading;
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
    credit,
    market,
    ...defaults
  } = await loadDefaults({
    ...flags,
    curve,
    creditCurve: creditFileOf(path, reading, flags),
    ...(areCreditQuotes(quotes) && { date: flags.date ?? date }),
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
    ...(credit && creditSetting(quotes, credit, market)),
    model,
    method: method && { type: "auto", ...method },
    quotes,
    ...selection,
    // The strikes of options on default swaps are spreads, by which the reader has chosen them.
    ...(areCreditQuotes(quotes) && { strikes: undefined }),
    changes: changesOf(flags),
    fix: fixed.map(([name]) => name),
    free: listed(flags.free),
    bounds,
    starts: flags.starts,
    iterations: flags.iterations,
    onProgress: progress.show,
  });
  progress.clear();
  note(...fit.notes);
  await writeOutput([{ json: jsonText, csv: asCsv, table: asTable }[flags.format](fit)], flags.output);
  if (flags.plot !== undefined) {
    await writeOutput([fitSvg(fit, `${fit.model.type}. ${summaryOf(fit)}`)], flags.plot);
    note(`drew ${flags.plot}`);
  }
  if (flags.format !== "table" || flags.output) note(summaryOf(fit), ...fit.warnings.map((text) => `warning: ${text}`));
  return fit.converged ? EXIT.done : EXIT.someFailed;
}
