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

/** Each of them changes, where a part has it. */
const CHANGING: readonly string[] = ["volatility", "volOfVariance", "correlation"];

function changedPart(part: Part, times: readonly Time[], clock: Clock, names: readonly string[]): Part {
  const all = [...(part.changes ?? []), ...times.map((from): Change => ({ from }))];
  const years = withChangesInYears({ changes: all }, clock).changes.map(({ from }) => from as number);
  const changes: Change[] = [];
  let [values, last] = [Object.fromEntries(names.map((name) => [name, part[name]])), Number.NEGATIVE_INFINITY];
  for (const i of [...all.keys()].sort((a, b) => years[a] - years[b] || a - b)) {
    const { from, ...own } = all[i];
    const earlier = years[i] < last + SAME_TIME ? changes.pop() : undefined;
    [values, last] = [{ ...values, ...own }, years[i]];
    changes.push({ from: earlier?.from ?? from, ...values });
  }
  return { ...part, changes };
}

/**
 * The same model, with an entry of `changes` at each time. It repeats the values in force, so no price moves.
 * @throws PricingError for a model whose volatilities cannot change.
 */
export function withChangesAt(given: ModelSpec, times: readonly Time[], valuationDate?: string): ModelSpec {
  const [model, clock] = [validateModel(given, "model") as ModelSpec & Part, clockOf(valuationDate)];
  const list = ["factors", "fields"].find((name) => model[name]);
  const names = model.type === "usv" ? CHANGING : CHANGING.slice(0, 1);
  const changed = (part: Part): Part => changedPart(part, times, clock, names);
  if (list) return { ...given, [list]: ((given as ModelSpec & Part)[list] as Part[]).map(changed) };
  if (childOf(coreOf(definitionOf(model.type).schema(), model), model, "changes"))
    return changed(given as ModelSpec & Part) as ModelSpec;
  throw invalid("changes", `cannot be fitted: the volatility of ${model.type} does not change with time`);
}
