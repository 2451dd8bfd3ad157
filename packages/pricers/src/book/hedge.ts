// The trades that flatten a book's buckets. Options come first, for they have risk to the curves too; then the swaps of
// each projection curve; and last those of each discount curve. Each step solves one linear system.
import { solveLinear } from "@x/solvers/internal";
import { failureOf, resultFor, type Sources, sharedSources, valueRequest } from "../api/price.js";
import { PricingError } from "../request/errors.js";
import type { InstrumentSpec } from "../request/instrument.js";
import type { TradeRequest } from "../request/request.js";
import { todayOf } from "../resolve/clock.js";
import type { Greeks, PricingFailure, PricingResult, QuoteVega } from "../results/result.js";
import { type NamedInstrument, optionAt, quoteHedges, swapTo, zeroBondTo } from "./hedge-instruments.js";

/** The largest bucket of one curve, or of one set of volatilities, without its sign. */
export interface HedgedRisk {
  readonly name: string;
  readonly measure: "dv01" | "vega01";
  readonly before: number;
  readonly after: number;
}

export interface Hedge {
  /** Whole requests, each on the market of the trades that it hedges. */
  readonly hedges: readonly (TradeRequest & { readonly id: string })[];
  readonly risks: readonly HedgedRisk[];
  /** The book, priced with its Greeks. A trade that failed is not hedged. */
  readonly results: readonly (PricingResult | PricingFailure)[];
  readonly warnings: readonly string[];
}

type MarketParts = Omit<TradeRequest, "instrument">;
const KINDS = ["volatilities", "projection", "discount"] as const;
type Kind = (typeof KINDS)[number];

/** The buckets of one curve or of one set of volatilities. */
interface Ledger {
  readonly kind: Kind;
  /** Where its hedges are priced. */
  readonly market: MarketParts;
  readonly buckets: Map<string, { readonly place: number | QuoteVega; risk: number; before: number }>;
}

/** Finds the ledger of each part of a market. Parts that are equal share one. */
function ledgerSource(): { all: Map<string, Ledger>; of(request: MarketParts, kind: Kind): Ledger } {
  const [all, numbers, texts] = [new Map<string, Ledger>(), new WeakMap<object, number>(), new Map<string, number>()];
  const numberOf = (part: object | undefined): number => {
    if (!part) return -1;
    if (!numbers.has(part)) {
      const text = JSON.stringify(part);
      if (!texts.has(text)) texts.set(text, texts.size);
      numbers.set(part, texts.get(text) as number);
    }
    return numbers.get(part) as number;
  };
  return {
    all,
    of({ valuationDate, curve, projectionCurve, volatilities, model }, kind): Ledger {
      const parts = {
        discount: [curve ?? model],
        projection: [curve, projectionCurve],
        volatilities: [curve, projectionCurve, volatilities],
      };
      const key = [kind, valuationDate, ...parts[kind].map(numberOf)].join();
      const market = { valuationDate, curve, projectionCurve, volatilities, model };
      if (!all.has(key)) all.set(key, { kind, market, buckets: new Map() });
      return all.get(key) as Ledger;
    },
  };
}

function bucketsIn({ dv01ByPillar = [], vega01ByQuote = [] }: Greeks): [Kind, string, number | QuoteVega, number][] {
  return [
    ...dv01ByPillar.map(({ curve, time, dv01 }): [Kind, string, number, number] => [curve, String(time), time, dv01]),
    ...vega01ByQuote.map((one): [Kind, string, QuoteVega, number] => [
      "volatilities",
      [one.type, one.expiry, one.tenor].join(),
      one,
      one.vega01,
    ]),
  ];
}

/** The instrument of a bucket, and the market that it is priced on. */
function candidate(
  { kind, market, buckets }: Ledger,
  place: number | QuoteVega,
  sources: Sources,
): [NamedInstrument, MarketParts] {
  const built = sources.markets(market as TradeRequest);
  if (typeof place !== "number") return [optionAt(place, sources.surfaces(market.volatilities, built)), market];
  const curve = kind === "projection" ? market.projectionCurve : market.curve;
  const single = kind === "projection" ? market : { ...market, projectionCurve: undefined };
  const pillar = [...buckets.values()].filter((bucket) => (bucket.place as number) < place).length;
  if (curve?.type === "quotes" && built.curve && (kind === "projection" || !market.projectionCurve || curve.index))
    return [quoteHedges(curve, todayOf(built.clock))[pillar], single];
  // Beside a projection curve, a swap that names no index would read its rates from that.
  if (kind === "discount" && market.projectionCurve) return [zeroBondTo(place), market];
  return [swapTo(place, (curve?.type === "par" && (curve.frequency ?? 2)) || 1), single];
}

/** A hedge on a notional of 1, struck at the forward rate. */
interface Unit {
  readonly name: string;
  readonly request: TradeRequest;
  readonly greeks: Greeks;
}

function unitOf(ledger: Ledger, place: number | QuoteVega, sources: Sources): Unit {
  const [{ name, instrument }, parts] = candidate(ledger, place, sources);
  const priced = (request: TradeRequest): PricingResult => resultFor(valueRequest(request, sources), false);
  // A model of credit would take a zero bond for a risky one, and the curves alone price what hedges them.
  const isLinear = typeof place === "number" && sources.markets(parts as TradeRequest).curve !== undefined;
  const market = isLinear ? { ...parts, model: undefined } : parts;
  const forward = Number(priced({ ...market, instrument }).details.forwardRate?.toFixed(10));
  const struck = Object.entries(instrument).flatMap(([field, value]) =>
    value === undefined ? [] : [[field, value === "atm" ? forward : value]],
  );
  const request = { ...market, instrument: Object.fromEntries(struck) as InstrumentSpec };
  const greeks = priced({ ...request, greeks: true }).greeks as Greeks;
  if (ledger.kind !== "volatilities" || !market.model) return { name, request, greeks };
  const { vega01ByQuote } = priced({ ...request, model: undefined, greeks: true }).greeks as Greeks;
  return { name, request, greeks: { ...greeks, vega01ByQuote } };
}

/** A hedge is left out if it would change no bucket by this share of the largest. */
const NEGLIGIBLE: number = 1e-6;

function largest({ buckets }: Ledger, field: "risk" | "before"): number {
  return [...buckets.values()].reduce((most, bucket) => Math.max(most, Math.abs(bucket[field])), 0);
}

/** The notional of each of a ledger's instruments. An option may reach buckets that the book has not, which then get one too. */
function solve(ledger: Ledger, sources: Sources): [Unit, number][] {
  const least = NEGLIGIBLE * Math.max(largest(ledger, "risk"), largest(ledger, "before"));
  const wanted = new Map(
    [...ledger.buckets].filter(([, { risk }]) => Math.abs(risk) > least).map(([key, { place }]) => [key, place]),
  );
  const [units, columns]: [Unit[], Map<string, number>[]] = [[], []];
  for (const place of wanted.values()) {
    const unit = unitOf(ledger, place, sources);
    const own = bucketsIn(unit.greeks).filter(([kind]) => kind === ledger.kind);
    const size = Math.max(...own.map(([, , , risk]) => Math.abs(risk)));
    for (const [, key, other, risk] of own)
      if (Math.abs(risk) > NEGLIGIBLE * size && !wanted.has(key)) wanted.set(key, other);
    units.push(unit);
    columns.push(new Map(own.map(([, key, , risk]) => [key, risk])));
  }
  const keys = [...wanted.keys()];
  const notionals = solveLinear(
    keys.map((key) => columns.map((column) => column.get(key) ?? 0)),
    keys.map((key) => -(ledger.buckets.get(key)?.risk ?? 0)),
  );
  if (!notionals.every(Number.isFinite))
    throw new PricingError("numerical-failure", "", "its instruments' risks are not independent");
  const order = (k: number): number[] => {
    const place = wanted.get(keys[k]) as number | QuoteVega;
    return typeof place === "number" ? [0, place, 0] : [place.type ? 1 : 0, place.expiry, place.tenor];
  };
  return keys
    .map((_, k) => k)
    .filter((k) => [...columns[k].values()].some((risk) => Math.abs(risk * notionals[k]) > least))
    .sort((j, k) => order(j).reduce((sign, figure, i) => sign || figure - order(k)[i], 0))
    .map((k) => [
      units[k],
      Math.abs(notionals[k]) > 1e6 ? Math.round(notionals[k]) : Number(notionals[k].toPrecision(7)),
    ]);
}

function sized(instrument: InstrumentSpec, notional: number): InstrumentSpec {
  return instrument.type === "swap" && notional < 0
    ? { ...instrument, side: "receiver", notional: -notional }
    : { ...instrument, notional };
}

function nameOf({ kind, market: { curve, projectionCurve } }: Ledger): string {
  const own = kind === "discount" ? curve : (projectionCurve ?? curve);
  const index = own?.type === "quotes" ? own.index : undefined;
  return kind === "volatilities" ? [index, kind].filter(Boolean).join(" ") : `${index ?? kind} curve`;
}

/**
 * The par swaps, and the swaptions and caps at the money, that flatten a book's `dv01ByPillar` and `vega01ByQuote`.
 * @example priceAll([...book, ...hedgeBook(book).hedges])
 */
export function hedgeBook(requests: readonly unknown[]): Hedge {
  const [sources, ledgers] = [sharedSources(), ledgerSource()];
  const enter = (market: MarketParts, greeks: Greeks, size: number, isBook: boolean): void => {
    const own = new Map<Kind, Ledger>();
    for (const [kind, key, place, risk] of bucketsIn(greeks)) {
      const { buckets } = own.get(kind) ?? (own.set(kind, ledgers.of(market, kind)).get(kind) as Ledger);
      const bucket = buckets.get(key) ?? { place, risk: 0, before: 0 };
      buckets.set(key, bucket);
      bucket.risk += size * risk;
      if (isBook) bucket.before += risk;
    }
  };
  const results = requests.map((request) => {
    try {
      const priced = valueRequest({ ...(request as object), greeks: true }, sources);
      const result = resultFor(priced, false);
      enter(priced.request, result.greeks as Greeks, 1, true);
      return result;
    } catch (error) {
      return failureOf(request, error);
    }
  });
  const [hedges, warnings]: [Hedge["hedges"][number][], Set<string>] = [[], new Set()];
  for (const ledger of KINDS.flatMap((kind) => [...ledgers.all.values()].filter((one) => one.kind === kind)))
    try {
      for (const [{ name, request, greeks }, notional] of solve(ledger, sources)) {
        enter(request, greeks, notional, false);
        hedges.push({ ...request, id: `hedge ${name}`, instrument: sized(request.instrument, notional) });
        if (ledger.kind === "volatilities" && request.model)
          warnings.add(
            "The options are sized by their vega at the quotes. Under the model they have no vega01 of their own.",
          );
      }
    } catch (error) {
      warnings.add(`No hedge was found for the ${nameOf(ledger)}: ${failureOf(undefined, error).failure.message}.`);
    }
  const risks = [...ledgers.all.values()].map(
    (ledger): HedgedRisk => ({
      name: nameOf(ledger),
      measure: ledger.kind === "volatilities" ? "vega01" : "dv01",
      before: largest(ledger, "before"),
      after: largest(ledger, "risk"),
    }),
  );
  return { hedges, risks, results, warnings: [...warnings] };
}
