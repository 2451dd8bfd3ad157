// What the flags add to each request.
import { RATE_INDICES, rateIndex } from "@x/curves";
import {
  type CurveHistory,
  type CurveOptions,
  type CurveReading,
  type DataFile,
  FileError,
  type Market,
  readCurve,
  readCurveHistory,
  readModel,
} from "@x/market-data";
import { type CurveSpec, type ModelSpec, type PricingFailure, priceAll, type Volatilities } from "@x/pricers";
import { sawColumns } from "./columns.js";
import { type CreditCurves, loadCredit } from "./credit.js";
import { loadOnce, splitPart } from "./files.js";
import type { CurveFlags, PricingFlags } from "./options.js";
import { note } from "./terminal.js";
import { loadMarket, loadVolatilities } from "./volatilities.js";

type MarketDay = Omit<Market, "notes">;

export interface Curves {
  readonly curve?: CurveSpec;
  readonly projectionCurve?: CurveSpec;
  readonly valuationDate?: string;
}

/** Plain data, so it can be sent to another thread. `method` and `greeks` override a row; the rest fill its gaps. */
export interface RequestDefaults extends Curves {
  readonly model?: ModelSpec;
  readonly method?: Readonly<Record<string, string | number>>;
  readonly greeks?: true;
  readonly volatilities?: Volatilities;
  /** Neither is a part of a request: each trade takes its parts from the market of its own index, or else of this one. */
  readonly market?: MarketDay;
  readonly index?: string;
  /** No part of a request either: each trade that can default takes the curve of its name. */
  readonly credit?: CreditCurves;
}

function withoutGaps<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}

async function curveInput(paths: readonly string[], flags: CurveFlags): Promise<[DataFile[], CurveOptions]> {
  const parts = paths.map(splitPart);
  const files = await Promise.all(parts.map(({ path }) => loadOnce(path)));
  return [
    files,
    {
      ...flags,
      units: flags.curveUnits ?? flags.units,
      columns: flags.curveColumns ?? flags.columns,
      curveName: parts[0].part,
    },
  ];
}

/** Reads a curve, and says on standard error what it was read as. */
export async function loadCurve(paths: readonly string[], flags: CurveFlags): Promise<CurveReading> {
  const reading = await readCurve(...(await curveInput(paths, flags)));
  note(...reading.notes);
  sawColumns(reading.columns);
  return reading;
}

export async function loadHistory(paths: readonly string[], flags: CurveFlags): Promise<CurveHistory> {
  return readCurveHistory(...(await curveInput(paths, flags)));
}

export async function loadCurves(flags: CurveFlags): Promise<Curves> {
  // Beside a projection curve, the discount curve is that of the currency's overnight rate.
  const floating = flags.projectionCurve && rateIndex(flags.index ?? "");
  const overnight =
    floating &&
    RATE_INDICES.find((name) => rateIndex(name)?.overnight && rateIndex(name)?.currency === floating.currency);
  const discount = flags.curve && (await loadCurve(flags.curve, { ...flags, index: overnight ?? flags.index }));
  const date = discount?.date ?? flags.date;
  const projection = flags.projectionCurve && (await loadCurve(flags.projectionCurve, { ...flags, date }));
  return withoutGaps({
    curve: discount?.curve,
    projectionCurve: projection?.curve,
    valuationDate: date ?? projection?.date,
  });
}

/** Why no trade at all could be priced with these parts of a request, if `part` is to blame. */
function faultOf(part: string, request: object): string | undefined {
  const probe = { curve: { type: "flat", rate: 0 }, instrument: { type: "zero-bond", maturity: 0 }, ...request };
  const [{ failure }] = priceAll([probe]) as Partial<PricingFailure>[];
  return failure?.code === "invalid-request" && failure.path.startsWith(part) ? failure.message : undefined;
}

export async function loadModel(path: string, flags: CurveFlags): Promise<ModelSpec> {
  const file = await loadOnce(path);
  const model = await readModel(file, flags);
  // Some fields may be left out on a credit curve, which a request can also bring for itself.
  const creditCurve = { type: "hazard", times: [1], rates: [0.01] };
  const fault = faultOf("model", { model, creditCurve }) && faultOf("model", { model });
  if (fault) throw new FileError(file.name, fault);
  return model as unknown as ModelSpec;
}

function methodOf({
  method: type,
  tolerance,
  order,
  variable,
  paths,
  steps,
  seed,
  sequence,
}: PricingFlags): RequestDefaults["method"] {
  const fields = withoutGaps({ type, tolerance, order, variable, paths, steps, seed, sequence }) as Record<
    string,
    string | number
  >;
  if (Object.keys(fields).length === 0) return undefined;
  const model = { type: "vasicek", rate: 0, meanReversion: 0, longRunRate: 0, volatility: 0 };
  const fault = faultOf("method", { model, method: { type: "auto", ...fields } });
  if (fault) throw new Error(fault.replace("method.type", "--method").replaceAll("method.", "--"));
  return fields;
}

/** The market with the parts that other flags give in place of its own. */
function overridden(market: MarketDay, { curve, projectionCurve, volatilities }: RequestDefaults): MarketDay {
  const given = withoutGaps({ curve, projectionCurve, volatilities });
  const indices = Object.entries(market.indices).map(([name, parts]) => [
    name,
    withoutGaps({ ...parts, ...(curve && { projectionCurve: undefined }), ...given }),
  ]);
  return { ...market, indices: Object.fromEntries(indices) };
}

/** The index of the options of `--volatilities`: the flag's, or else that of the curve which gives their forward rates. */
export function quotedIndex(
  flags: PricingFlags,
  { curve, projectionCurve: floating = curve }: Curves,
): string | undefined {
  return flags.index ?? (floating?.type === "quotes" ? rateIndex(floating.index ?? "")?.name : undefined);
}

export async function loadDefaults(flags: PricingFlags): Promise<RequestDefaults> {
  if (flags.meanReversion !== undefined && (flags.model || !(flags.market || flags.volatilities)))
    throw new Error("--mean-reversion is for --market or --volatilities with no --model");
  const method = methodOf(flags);
  const model = flags.model === undefined ? undefined : await loadModel(flags.model, flags);
  const stated = flags.market === undefined ? undefined : await loadMarket(flags.market, flags);
  const credit =
    flags.creditCurve === undefined
      ? undefined
      : await loadCredit(flags.creditCurve, { ...flags, date: stated?.date ?? flags.date });
  // An ORE file of credit curves has the curves to discount on too.
  const market = stated ?? (credit?.market && !flags.curve ? await loadMarket(credit.market, flags) : undefined);
  const curves = await loadCurves({ ...flags, date: market?.date ?? flags.date ?? credit?.date });
  const index = quotedIndex(flags, curves);
  const volatilities = flags.volatilities && (await loadVolatilities(flags, { index, date: curves.valuationDate }));
  const rest = { model, method, credit, index: flags.index, greeks: flags.greeks || undefined };
  if (!market) return withoutGaps({ ...curves, volatilities, ...rest });
  return withoutGaps({ market: overridden(market, { ...curves, volatilities }), valuationDate: market.date, ...rest });
}
