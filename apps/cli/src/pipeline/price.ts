import { rateIndex } from "@x/curves";
import { type MarketTrade, onCreditCurves, onMarket, type Trade } from "@x/market-data";
import type { PricingResult } from "@x/pricers";
import type { RequestDefaults } from "../market.js";
import { note } from "../terminal.js";

export interface FailedRow {
  readonly id?: string | number;
  readonly failure: NonNullable<Trade["failure"]>;
}
/** With `--market`, a result names the index whose curves it was priced on. */
export type ResultRow = PricingResult & { readonly index?: string };
export type PricedRow = ResultRow | FailedRow;

type Fields = Record<string, unknown>;

/** The flag that supplies each part of a request. */
const FLAGS: Readonly<Record<string, string>> = {
  model: "--model",
  curve: "--curve",
  creditCurve: "--credit-curve",
  valuationDate: "--date",
};

/** A row's request, completed by the flags that are parts of one. */
function withFlags(own: Fields, { market: _, index: __, credit: ___, ...defaults }: RequestDefaults): Fields {
  const request: Fields = { ...defaults, ...own };
  if (defaults.greeks) request.greeks = true;
  if (defaults.method) {
    const method = own.method as { type?: unknown } | undefined;
    const isSame = typeof method === "object" && (defaults.method.type ?? method?.type) === method?.type;
    request.method = { type: "auto", ...(isSame && method), ...defaults.method };
  }
  return request;
}

/** A trade with its request completed by the flags. */
export function completed(given: Trade, defaults: RequestDefaults): MarketTrade {
  const { credit } = defaults;
  const named = credit ? onCreditCurves(given, credit.curves, credit.usual) : given;
  const trade = onMarket(named, defaults.market, defaults.index);
  if (!trade.request) return trade;
  const request = withFlags(trade.request, defaults);
  // A trade on the discount curve's own index reads its rates from that, and not from a curve of another index.
  const { curve, projectionCurve } = defaults;
  if (curve?.type === "quotes" && projectionCurve && request.curve === curve && !trade.request.projectionCurve) {
    const [own, discounting] = [(request.instrument as Fields | undefined)?.index, curve.index].map((name) =>
      rateIndex(String(name)),
    );
    const projecting = projectionCurve.type === "quotes" ? rateIndex(projectionCurve.index ?? "") : undefined;
    if (own && own === discounting && own !== projecting) request.projectionCurve = undefined;
  }
  return { ...trade, request };
}

/** The completed request of a command's one trade. It throws if the market has nothing for it. */
export function requestOf({ request: own, name }: Trade, defaults: RequestDefaults): Fields {
  const { request, failure, warnings = [] } = completed({ request: own, name }, defaults);
  if (failure) throw new Error(failure.message);
  note(...warnings);
  return request as Fields;
}

/** `completed` for the rows of a table, which hold only an id and an instrument. Requests of one shape price faster. */
export function tableCompleter(defaults: RequestDefaults): (trade: Trade) => MarketTrade {
  if (defaults.market || defaults.volatilities || defaults.index || defaults.credit)
    return (trade) => completed(trade, defaults);
  const { valuationDate, curve, projectionCurve, model, method, greeks } = withFlags({}, defaults);
  return (trade) => {
    const { id, line, request, warnings } = trade;
    if (!request) return trade;
    const hasIndex = (request.instrument as Fields).index !== undefined;
    if (hasIndex && projectionCurve) return completed(trade, defaults);
    // A bond's index only picks its curve, and `onMarket` takes it out.
    const instrument = (hasIndex ? onMarket(trade, undefined) : trade).request?.instrument;
    return {
      id,
      line,
      warnings,
      request: { id, valuationDate, curve, projectionCurve, model, instrument, method, greeks },
    };
  };
}

/** A result with what only the files know: the row's line and index, and the warnings of its reader. */
export function placed<Result extends Pick<PricingResult, "warnings"> = PricingResult>(
  trade: MarketTrade,
  given: NoInfer<Result> | FailedRow | undefined,
): (Result & Pick<ResultRow, "index">) | FailedRow {
  const row = trade.failure ? { id: trade.id, failure: trade.failure } : (given as Result | FailedRow);
  if (!("failure" in row)) {
    const warned = trade.warnings ? { ...row, warnings: [...trade.warnings, ...row.warnings] } : row;
    return trade.index ? { ...warned, index: trade.index } : warned;
  }
  const { path, message } = row.failure;
  const isLacking = !trade.failure && Object.hasOwn(FLAGS, path) && trade.request?.[path] === undefined;
  const place = trade.line === undefined ? "" : `line ${trade.line}: `;
  const flag = message.includes("and so is curve") ? "--curve or --market" : FLAGS[path];
  const hint = isLacking ? `; give it with ${flag}` : "";
  return { ...row, failure: { ...row.failure, message: place + message + hint } };
}
