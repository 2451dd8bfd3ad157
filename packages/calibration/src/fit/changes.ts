// The times at which a calibration lets the volatilities change.
import { LIMITS, type ModelSpec } from "@x/pricers";
import { withChangesAt } from "@x/pricers/internal";
import { FittingError } from "../fitting-error.js";
import { yearsOf } from "./places.js";
import type { Named, Terms } from "./quotes.js";

/** Years, terms or dates; or `expiries`, for those of the quotes. */
export type ChangeTimes = readonly (number | string)[] | "expiries";

/** All but the last expiry, after which no quote says anything. A cap's is the time of its last caplet. */
function expiriesOf(quotes: readonly Named[]): (number | string)[] {
  const times = new Map<number, number | string>();
  for (const { instrument, place, option, weight } of quotes) {
    const last = option?.optionlets.at(-1)?.expiry;
    const time =
      (instrument as Terms).expiry ?? (last === undefined ? (instrument as Terms).maturity : Number(last.toFixed(6)));
    if (weight > 0 && time !== undefined && place.expiry) times.set(place.expiry, time);
  }
  return [...times]
    .sort(([a], [b]) => a - b)
    .slice(0, -1)
    .map(([, time]) => time);
}

/** The starting model, with an entry of `changes` at each of the times. */
export function changedModel(
  model: ModelSpec,
  changes: ChangeTimes | undefined,
  quotes: readonly Named[],
  valuationDate?: string,
): ModelSpec {
  if (changes === undefined) return model;
  const times = changes === "expiries" ? expiriesOf(quotes) : changes;
  if (!Array.isArray(times)) throw new FittingError(`changes must be a list of times, or "expiries", got ${changes}`);
  if (times.length > LIMITS.changes)
    throw new FittingError(`changes may hold at most ${LIMITS.changes} times, got ${times.length}`);
  for (const time of times)
    if (!((yearsOf(time, valuationDate) ?? 0) > 0))
      throw new FittingError(
        `changes must be times after today: years, terms such as 5y, or dates beside a valuation date; got "${time}"`,
      );
  return times.length > 0 ? withChangesAt(model, times, valuationDate) : model;
}
