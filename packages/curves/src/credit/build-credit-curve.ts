import { ArgumentError, requireNumber, requirePositive } from "@x/solvers";
import { formatDate, parseDate } from "../date.js";
import type { CurveContext } from "../discount-curve.js";
import { bootstrapHazards, spreadQuote } from "./hazard-bootstrap.js";
import { type CreditCurve, hazardCurve } from "./hazard-curve.js";
import { cdsMaturity } from "./swap-dates.js";

/** What both kinds of credit curve may give. */
interface CreditName {
  /** Whose curve it is. A book's credit risk is summed by it. */
  readonly name?: string;
  /** The share of a claim that is recovered at default (0.4). */
  readonly recovery?: number;
}

/** Hazard rates, each level up to its time in years. The last is continued. */
export interface HazardCurveSpec extends CreditName {
  readonly type: "hazard";
  readonly times: readonly number[];
  readonly rates: readonly number[];
}

/** The par spreads of standard default swaps, as decimals. A term is written like `5y`, or as a date. */
export interface CdsCurveSpec extends CreditName {
  readonly type: "cds";
  readonly terms: readonly (string | number)[];
  readonly spreads: readonly number[];
}

/** A credit curve as plain JSON. */
export type CreditCurveSpec = HazardCurveSpec | CdsCurveSpec;

export const USUAL_RECOVERY: number = 0.4;
export const MOST_SPREADS: number = 200;
/** No name trades at 1000% a year, so a spread above this is in the wrong unit. */
const HIGHEST_SPREAD: number = 10;

/** Refuses a running spread that is negative, or that can only be meant as basis points. */
export function requireSpread(field: string, spread: number): void {
  requireNumber(field, spread, 0);
  if (spread > HIGHEST_SPREAD)
    throw new ArgumentError(
      field,
      `must be a decimal, got ${spread}: ${spread} bp is written ${Number((spread / 1e4).toPrecision(12))}`,
    );
}

function requireRecovery(recovery: number, type: CreditCurveSpec["type"]): void {
  if (recovery > 1 && recovery <= 100)
    throw new ArgumentError(
      "recovery",
      `must be a decimal, got ${recovery}: ${recovery}% is written ${recovery / 100}`,
    );
  requireNumber("recovery", recovery, 0, 1);
  if (recovery === 1 && type === "cds")
    throw new ArgumentError("recovery", "must be under 1, for a spread says nothing of a default that costs nothing");
}

function requirePairs(field: string, keys: readonly unknown[], valuesField: string, values: readonly number[]): void {
  if (!Array.isArray(keys) || keys.length === 0) throw new ArgumentError(field, "must be a list that is not empty");
  if (!Array.isArray(values) || values.length !== keys.length)
    throw new ArgumentError(
      valuesField,
      `must hold one value for each of the ${keys.length} ${field}, got ${values?.length}`,
    );
}

function fromHazards({ times, rates }: HazardCurveSpec, recovery: number): CreditCurve {
  requirePairs("times", times, "rates", rates);
  times.forEach((time, i) => {
    requirePositive(`times[${i}]`, time);
    if (time <= times[i - 1])
      throw new ArgumentError(`times[${i}]`, `must come after the time before it, ${times[i - 1]}, got ${time}`);
    requireNumber(`rates[${i}]`, rates[i], 0);
  });
  return hazardCurve(times, rates, recovery);
}

function fromSpreads({ terms, spreads }: CdsCurveSpec, recovery: number, context: CurveContext): CreditCurve {
  const today = parseDate(context.valuationDate ?? "");
  if (today === undefined)
    throw new ArgumentError(
      "valuationDate",
      `must be a date written YYYY-MM-DD for a curve of spreads, got ${context.valuationDate}`,
    );
  if (!context.discountCurve) throw new ArgumentError("discountCurve", "is missing: a curve of spreads needs one");
  requirePairs("terms", terms, "spreads", spreads);
  if (terms.length > MOST_SPREADS)
    throw new ArgumentError("terms", `may hold at most ${MOST_SPREADS} entries, got ${terms.length}`);
  const quotes = terms.map((term, i) => {
    const maturity = cdsMaturity(term, today, `terms[${i}]`);
    if (maturity <= today)
      throw new ArgumentError(
        `terms[${i}]`,
        `is ${term}, which ends on ${formatDate(maturity)} and so not after today`,
      );
    requireSpread(`spreads[${i}]`, spreads[i]);
    return spreadQuote(i, term, spreads[i], today, maturity);
  });
  quotes.sort((x, y) => x.maturity - y.maturity);
  quotes.forEach(({ index, term, maturity }, k) => {
    if (maturity === quotes[k - 1]?.maturity)
      throw new ArgumentError(
        `terms[${index}]`,
        `is ${term}, which ends on ${formatDate(maturity)} as ${quotes[k - 1].term} does; leave one of them out`,
      );
  });
  return bootstrapHazards(quotes, recovery, context.discountCurve);
}

/**
 * The credit curve that a plain description stands for. One of `cds` spreads needs both fields of the context, and
 * reprices each quote under the ISDA standard model.
 * @throws ArgumentError naming the field, as for quotes that need a negative hazard rate.
 * @example
 * const context = { valuationDate: "2025-02-10", discountCurve: buildCurve({ type: "flat", rate: 0.04 }) };
 * buildCreditCurve({ type: "cds", terms: ["1y", "5y"], spreads: [0.006, 0.012] }, context).survival(5)
 */
export function buildCreditCurve(spec: CreditCurveSpec, context: CurveContext = {}): CreditCurve {
  const { type, recovery = USUAL_RECOVERY } = spec;
  if (type !== "hazard" && type !== "cds") throw new ArgumentError("type", `must be hazard or cds, got "${type}"`);
  requireRecovery(recovery, type);
  return spec.type === "cds" ? fromSpreads(spec, recovery, context) : fromHazards(spec, recovery);
}
