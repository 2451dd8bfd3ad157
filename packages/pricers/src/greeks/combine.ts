// Arithmetic on whole sets of Greeks.

import { PricingError } from "../request/errors.js";
import type { Greeks } from "../results/result.js";

/** The fields of a bucket that say which it is. */
const LABELS: readonly string[] = ["time", "expiry", "tenor"];

function combined(nodes: readonly unknown[], combine: (values: readonly number[]) => number): unknown {
  const [first] = nodes;
  if (typeof first === "number") return combine(nodes.filter((node) => node !== undefined) as number[]);
  if (typeof first !== "object" || first === null) return first;
  const child = (key: string | number): unknown[] =>
    nodes.map((node) => (node as Record<string | number, unknown>)[key]);
  if (Array.isArray(first)) return first.map((_, i) => combined(child(i), combine));
  const result: Record<string, unknown> = { ...first };
  for (const key in result) if (!LABELS.includes(key)) result[key] = combined(child(key), combine);
  return result;
}

/** Greeks of one shape, each figure from its values in all of them. */
export function combineGreeks(all: readonly Greeks[], combine: (values: readonly number[]) => number): Greeks {
  return combined(all, combine) as Greeks;
}

export function scaledGreeks(greeks: Greeks, factor: number): Greeks {
  const scaled = (value: number): number => {
    // Adding 0 turns −0 into 0.
    if (Number.isFinite(factor * value)) return factor * value + 0;
    throw new PricingError("numerical-failure", "greeks", "greeks lie beyond double precision for these parameters");
  };
  // A book has many of these, so the usual fields are not left to `combineGreeks`.
  const result: Record<string, unknown> = {};
  for (const name in greeks) {
    const value: unknown = greeks[name as keyof Greeks];
    if (typeof value === "number") result[name] = scaled(value);
    else if (name === "dv01ByPillar")
      result[name] = greeks.dv01ByPillar?.map(({ curve, time, dv01 }) => ({ curve, time, dv01: scaled(dv01) }));
    else if (name === "parameters") {
      const parameters: Record<string, number> = {};
      for (const path in greeks.parameters) parameters[path] = scaled(greeks.parameters[path]);
      result[name] = parameters;
    } else result[name] = combined([value], ([one]) => scaled(one));
  }
  return result as unknown as Greeks;
}
