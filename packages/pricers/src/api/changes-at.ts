// Gives a model's volatilities a change at each of some times, so that a calibration can fit them stretch by stretch.
import { definitionOf, type ModelSpec } from "../models/table.js";
import { invalid } from "../request/errors.js";
import { childOf, coreOf } from "../request/explain.js";
import type { Time } from "../request/instrument.js";
import { validateModel } from "../request/request.js";
import { withChangesInYears } from "../resolve/changes.js";
import { type Clock, clockOf } from "../resolve/clock.js";
import { SAME_TIME } from "../resolve/timeline.js";

type Change = { readonly from: Time } & Record<string, unknown>;
type Part = { readonly changes?: readonly Change[] } & Record<string, unknown>;

function changedPart(part: Part, times: readonly Time[], clock: Clock): Part {
  const all = [...(part.changes ?? []), ...times.map((from): Change => ({ from }))];
  const years = (withChangesInYears({ changes: all }, clock).changes ?? []).map(({ from }) => from as number);
  const changes: Change[] = [];
  let [{ volatility }, last] = [part, Number.NEGATIVE_INFINITY];
  for (const i of [...all.keys()].sort((a, b) => years[a] - years[b] || a - b)) {
    const change = years[i] < last + SAME_TIME ? { ...all[i], ...changes.pop() } : all[i];
    [volatility, last] = [change.volatility ?? volatility, years[i]];
    changes.push({ ...change, volatility });
  }
  return { ...part, changes };
}

/**
 * The same model, with an entry of `changes` at each time. It repeats the volatility in force, so no price moves.
 * @throws PricingError for a model whose volatilities cannot change.
 */
export function withChangesAt(given: ModelSpec, times: readonly Time[], valuationDate?: string): ModelSpec {
  const [model, clock] = [validateModel(given, "model") as ModelSpec & Part, clockOf(valuationDate)];
  const list = ["factors", "fields"].find((name) => model[name]);
  const changed = (part: Part): Part => changedPart(part, times, clock);
  if (list) return { ...given, [list]: ((given as ModelSpec & Part)[list] as Part[]).map(changed) };
  if (childOf(coreOf(definitionOf(model.type).schema(), model), model, "changes"))
    return changed(given as ModelSpec & Part) as ModelSpec & Part;
  throw invalid("changes", `cannot be fitted: the volatility of ${model.type} does not change with time`);
}
