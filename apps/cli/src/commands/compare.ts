import { csvLine, type MarketTrade, type Trade } from "@x/market-data";
import { type MethodSpec, methodsFor, type PricingRequest, priceAll } from "@x/pricers";
import { loadDefaults, type RequestDefaults } from "../market.js";
import type { Format, PricingFlags } from "../options.js";
import { jsonText, writeOutput } from "../output.js";
import { failureTally } from "../pipeline/failures.js";
import { completed, type PricedRow, placed } from "../pipeline/price.js";
import { readWhole } from "../pipeline/read.js";
import { errorFigure, figure, footnotes, priceFigure, tableText } from "../table.js";
import type { ExitStatus } from "../terminal.js";

/** One method's attempt at one request. `distance` is its price less that of `auto`. */
type Attempt = PricedRow & { readonly asked: string; readonly distance?: number; readonly milliseconds?: number };

/** A first run mostly times the compiler, so a quick method is run again until this much time has gone. */
const TIMING_MILLISECONDS: number = 25;
const MOST_RUNS: number = 50;

function timed(request: object): PricedRow & { readonly milliseconds?: number } {
  const began = performance.now();
  for (let run = 1, best = Number.POSITIVE_INFINITY; ; run++) {
    const start = performance.now();
    const [row] = priceAll([request]);
    if ("failure" in row) return row;
    best = Math.min(best, performance.now() - start);
    if (run === MOST_RUNS || performance.now() - began > TIMING_MILLISECONDS) return { ...row, milliseconds: best };
  }
}

/** The request's own settings are for its own method; the flags' are for all. */
function attemptsAt(trade: Trade, defaults: RequestDefaults): Attempt[] {
  const { request } = trade;
  const by = (type: string): MarketTrade => {
    const { tolerance, ...settings } = defaults.method ?? {};
    const own = (request?.method as MethodSpec | undefined)?.tolerance;
    // To Monte Carlo a tolerance is a stopping rule, and one meant for the other methods would never stop it.
    const accuracy = type === "monte-carlo" || (tolerance ?? own) === undefined ? {} : { tolerance: tolerance ?? own };
    return completed(trade, { ...defaults, method: { ...settings, ...accuracy, type } as never });
  };
  const auto = by("auto");
  const truth = placed(auto, auto.request && timed(auto.request));
  if ("failure" in truth) return [{ ...truth, asked: "auto" }];
  return methodsFor(auto.request as unknown as PricingRequest).map((asked): Attempt => {
    const row = asked === "auto" ? truth : timed(by(asked).request as object);
    return "failure" in row ? { ...row, asked } : { ...row, asked, distance: row.price - truth.price };
  });
}

function asCsv(attempts: readonly Attempt[]): string {
  const rows = attempts.map((one) =>
    "failure" in one
      ? [one.id, "", one.asked, "", "", "", "", one.failure.message]
      : [one.id, one.price, one.asked, one.distance, one.error, one.milliseconds, one.warnings.join(" "), ""],
  );
  const headings = ["id", "price", "method", "distance", "error", "milliseconds", "warnings", "failure"];
  return [headings, ...rows].map(csvLine).join("");
}

function asTable(attempts: readonly Attempt[]): string {
  const warnings = footnotes();
  let requests = 0;
  const rows = attempts.map((one): string[] => {
    const isFirst = one.asked === "auto";
    if (isFirst) requests++;
    const id = isFirst ? String(one.id ?? requests) : "";
    if ("failure" in one) return [id, one.asked, isFirst ? "failed" : "refused", "", "", "", one.failure.message];
    return [
      id,
      one.asked === one.method ? one.method : `${one.asked} (${one.method})`,
      priceFigure(one.price, 0),
      isFirst ? "" : one.distance ? one.distance.toExponential(1) : "0",
      errorFigure(one.error),
      figure(one.milliseconds, 2),
      warnings.mark(one.warnings),
    ];
  });
  const figures = ["price", "from auto", "error", "time (ms)"].map((heading) => ({ heading, figures: true }));
  return (
    tableText([{ heading: "id" }, { heading: "method" }, ...figures, { heading: "notes" }], rows) + warnings.text()
  );
}

const FORMATS: Readonly<Record<Format, (attempts: readonly Attempt[]) => string>> = {
  json: jsonText,
  csv: asCsv,
  table: asTable,
};

/** A method that refuses a request is part of the comparison; only a request that `auto` cannot price has failed. */
export async function runCompare(path: string, flags: PricingFlags): Promise<ExitStatus> {
  const defaults = await loadDefaults(flags);
  const tally = failureTally(flags);
  const attempts: Attempt[] = [];
  const trades = await readWhole(path, flags);
  for (const trade of trades) {
    const own = attemptsAt(trade, defaults);
    tally.count(own[0]);
    attempts.push(...own);
  }
  await writeOutput([FORMATS[flags.format](attempts)], flags.output);
  return tally.finish();
}
