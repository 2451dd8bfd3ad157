// One request priced over a range of values.
import { PricingError, type PricingRequest, priceAll, withValue } from "@x/pricers";
import { figuresOf } from "../figures.js";
import type { Report } from "./outcome.js";

export interface SweepInput {
  readonly request: PricingRequest;
  readonly field: string;
  readonly figure: string;
  /** In rising order. */
  readonly values: readonly number[];
}

export interface Sweep {
  /** `y` is NaN where there is no figure. */
  readonly points: readonly { readonly x: number; readonly y: number }[];
  /** Why the first of those has none. */
  readonly reason?: string;
}

export interface GridCell {
  readonly expiry: number;
  readonly tenor: number;
  readonly normalVolatility?: number;
}

/** A sweep that has taken this long stops halving its steps. */
const SWEEP_MILLISECONDS: number = 1500;
const STRIDES: readonly number[] = [8, 4, 2, 1];
const GRID_EXPIRIES: readonly number[] = [0.5, 1, 2, 3, 5, 7, 10];
const GRID_TENORS: readonly number[] = [1, 2, 3, 5, 7, 10, 20];

/** Coarse steps come first, so that the shape shows early. */
export function sweep({ request, field, figure, values }: SweepInput, report: Report<Sweep>): Sweep {
  const [start, greeks] = [performance.now(), figure.startsWith("greeks.")];
  const found = new Map<number, number>();
  let reason: string | undefined;
  const soFar = (): Sweep => ({
    points: values.flatMap((x) => (found.has(x) ? { x, y: found.get(x) as number } : [])),
    reason,
  });
  for (const stride of STRIDES) {
    if (stride < 4 && performance.now() - start > SWEEP_MILLISECONDS) break;
    for (const x of values.filter((value, i) => (i % stride === 0 || i === values.length - 1) && !found.has(value))) {
      const [row] = priceAll([{ ...withValue(request, field, x), greeks }]);
      if ("failure" in row) reason ??= row.failure.message;
      found.set(x, "failure" in row ? Number.NaN : (figuresOf(row).get(figure) ?? Number.NaN));
      report({
        value: found.size > 2 ? soFar() : undefined,
        share: (found.size * Math.min(stride, 4)) / (values.length + 4),
      });
    }
  }
  if ([...found.values()].some(Number.isFinite)) return soFar();
  throw new Error(reason ?? "The results hold no such figure.");
}

/** The normal volatilities of at-the-money swaptions, at the model's true prices. */
export function swaptionGrid(market: Omit<PricingRequest, "instrument">, report: Report<GridCell[]>): GridCell[] {
  const cells: GridCell[] = GRID_EXPIRIES.flatMap((expiry) => GRID_TENORS.map((tenor) => ({ expiry, tenor })));
  let failure: PricingError | undefined;
  for (const [i, { expiry, tenor }] of cells.entries()) {
    const instrument = { type: "swaption", side: "payer", expiry, tenor, frequency: 2, fixedRate: "atm" };
    const [row] = priceAll([{ ...market, instrument }]);
    if ("failure" in row) failure ??= new PricingError(row.failure.code, row.failure.path, row.failure.message);
    else cells[i] = { expiry, tenor, normalVolatility: row.details.normalVolatility };
    report({ value: cells, share: (i + 1) / cells.length });
  }
  if (failure && cells.every((cell) => cell.normalVolatility === undefined)) throw failure;
  return cells;
}
