import type { Trade } from "@x/market-data";
import { type PricingResult, priceAll } from "@x/pricers";
import type { RequestDefaults } from "../market.js";

export interface FailedRow {
  readonly id?: string | number;
  readonly failure: NonNullable<Trade["failure"]>;
}
export type PricedRow = PricingResult | FailedRow;

/** The flag that supplies each part of a request. */
const FLAGS: Readonly<Record<string, string>> = { model: "--model", curve: "--curve", valuationDate: "--date" };

/** A row's request, completed by the flags. */
export function requestOf(own: Record<string, unknown>, defaults: RequestDefaults): Record<string, unknown> {
  const request: Record<string, unknown> = { ...defaults, ...own };
  if (defaults.greeks) request.greeks = true;
  if (defaults.method) {
    const method = own.method as { type?: unknown } | undefined;
    const isSame = typeof method === "object" && (defaults.method.type ?? method?.type) === method?.type;
    request.method = { type: "auto", ...(isSame && method), ...defaults.method };
  }
  return request;
}

/** `requestOf` for the rows of a table, which hold only an id and an instrument. Requests of one shape price faster. */
export function tableRequests(defaults: RequestDefaults): (own: Record<string, unknown>) => Record<string, unknown> {
  const { valuationDate, curve, projectionCurve, model, method, greeks } = requestOf({}, defaults);
  return ({ id, instrument }) => ({ id, valuationDate, curve, projectionCurve, model, instrument, method, greeks });
}

/** A result with what only the file knows: the row's line, and the warnings of its reader. */
export function placed(trade: Trade, row: PricedRow, defaults: RequestDefaults): PricedRow {
  if (!("failure" in row)) return trade.warnings ? { ...row, warnings: [...trade.warnings, ...row.warnings] } : row;
  const { path, message } = row.failure;
  const isLacking = Object.hasOwn(FLAGS, path) && !(path in defaults) && trade.request?.[path] === undefined;
  const place = trade.line === undefined ? "" : `line ${trade.line}: `;
  const hint = isLacking ? `; give it with ${FLAGS[path]}` : "";
  return { ...row, failure: { ...row.failure, message: place + message + hint } };
}

/** One row for each trade, in order. */
export function priceChunk(trades: readonly Trade[], defaults: RequestDefaults): PricedRow[] {
  const results = priceAll(trades.flatMap(({ request }) => (request ? [requestOf(request, defaults)] : [])));
  let next = 0;
  return trades.map((trade) =>
    placed(trade, trade.failure ? { id: trade.id, failure: trade.failure } : results[next++], defaults),
  );
}
