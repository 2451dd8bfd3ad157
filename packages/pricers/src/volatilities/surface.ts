// A request's volatilities on its curves. Each part is built when a trade first needs it, and a book shares them.

import { rateIndex } from "@x/curves";
import { atQuotes, type Market } from "../engine/market.js";
import { invalid } from "../request/errors.js";
import type { CapOrFloor, Swaption } from "../request/instrument.js";
import { requireObject } from "../request/validate.js";
import { DEFAULT_MEAN_REVERSION, type Volatilities, validateVolatilities } from "../request/volatilities.js";
import { type CapletStrip, capletStrip } from "./caplet-strip.js";
import type { QuoteCurves } from "./nodes.js";
import { type Quote, quotesOf } from "./quotes.js";
import { type SwaptionCube, swaptionCube } from "./swaption-cube.js";

export interface Surface {
  readonly meanReversion: number;
  readonly base: QuoteCurves;
  /** The currencies of the indices that the quotes name. */
  currencies(): ReadonlySet<string>;
  swaptions(): SwaptionCube;
  caplets(): CapletStrip;
}

/** Runs `make` once, and then gives its value, or its refusal, again. */
function lazily<Value>(make: () => Value): () => Value {
  let outcome: { value: Value } | { error: unknown } | undefined;
  return () => {
    try {
      outcome ??= { value: make() };
    } catch (error) {
      outcome = { error };
    }
    if ("error" in outcome) throw outcome.error;
    return outcome.value;
  };
}

function some<Item>(quotes: Item[], kind: string, use: string): Item[] {
  if (quotes.length > 0) return quotes;
  throw invalid("volatilities", `has no ${kind} quotes, which ${use}`);
}

function surfaceOf(volatilities: Volatilities, given: Market): Surface {
  const base: QuoteCurves = { market: atQuotes(given, []), known: new Map() };
  const quotes = lazily(() => quotesOf(volatilities));
  const isSwaption = (quote: Quote): quote is Quote<Swaption> => quote.instrument.type === "swaption";
  const isCap = (quote: Quote): quote is Quote<CapOrFloor> => !isSwaption(quote);
  return {
    meanReversion: volatilities.meanReversion ?? DEFAULT_MEAN_REVERSION,
    base,
    currencies: lazily(() => new Set(quotes().flatMap(({ plain }) => rateIndex(plain.index ?? "")?.currency ?? []))),
    swaptions: lazily(() => swaptionCube(some(quotes().filter(isSwaption), "swaption", "this trade needs"), base)),
    caplets: lazily(() => capletStrip(some(quotes().filter(isCap), "cap", "a cap with no model needs"), base)),
  };
}

/** The surface of a request's `volatilities` on the curves of its market. */
export type SurfaceSource = (input: unknown, market: Market) => Surface;

export function freshSurface(input: unknown, market: Market): Surface {
  return surfaceOf(validateVolatilities(input, "volatilities"), market);
}

const MOST_REMEMBERED: number = 16;

/** A source for markets that share their curves. The requests must not change while it is in use. */
export function sharedSurfaces(): SurfaceSource {
  type Checked = () => { volatilities: Volatilities; surfaces: WeakMap<object, Surface> };
  const [byObject, byText] = [new WeakMap<object, Checked>(), new Map<string, Checked>()];
  const check = (input: object): Checked => {
    const text = JSON.stringify(input);
    if (!byText.has(text) && byText.size === MOST_REMEMBERED) byText.clear();
    const checked =
      byText.get(text) ??
      lazily(() => ({ volatilities: validateVolatilities(input, "volatilities"), surfaces: new WeakMap() }));
    byText.set(text, checked);
    byObject.set(input, checked);
    return checked;
  };
  return (input, market) => {
    const given = requireObject(input, "volatilities");
    const { volatilities, surfaces } = (byObject.get(given) ?? check(given))();
    const key = market.projection ?? market.curve ?? market;
    if (!surfaces.has(key)) surfaces.set(key, surfaceOf(volatilities, market));
    return surfaces.get(key) as Surface;
  };
}
