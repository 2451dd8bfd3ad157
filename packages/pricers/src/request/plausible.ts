// Warnings about valid numbers that can hardly be meant, such as a rate in percent. Each field's range is in its schema.

import * as z from "zod/mini";
import { boundsOf, coreOf, pathText } from "./explain.js";
import { RATES, type TypicalRange } from "./fields.js";
import type { Variants } from "./validate.js";

/** Adds a warning for each implausible number in a valid value. */
export type Check = (value: unknown, path: string, warnings: string[]) => void;
/** The steps to the first implausible number in a value, with the number and its range. */
type Finder = (value: unknown) => Finding | undefined;

interface Finding {
  readonly steps: PropertyKey[];
  readonly value: number;
  readonly range: TypicalRange;
}

export const PLAUSIBLE_RATES: TypicalRange = [-0.1, 0.5];
/** A field's plausible values reach this many times as far from 0 as its typical ones. */
const WIDENING: number = 10;

/** The range that a schema states, or else ten times its typical one. A field that is typically a rate stays under 50%. */
export function plausibleRange(schema: z.core.$ZodType): TypicalRange | undefined {
  const { plausible, typical } = (z.globalRegistry.get(schema) ?? {}) as Record<string, TypicalRange | undefined>;
  if (plausible || !typical) return plausible;
  const [low, high] = typical;
  const most = WIDENING * Math.abs(high);
  return [low < 0 ? WIDENING * low : -most, high > 0 && high <= RATES[1] ? Math.min(most, PLAUSIBLE_RATES[1]) : most];
}

function inObject(shape: z.core.$ZodShape): Finder {
  const fields = new Map(
    Object.entries(shape).map(([name, field]) => {
      const [low, high] = plausibleRange(coreOf(field, 0)) ?? [Number.NaN, Number.NaN];
      return [name, { find: finderOf(field), low, high }];
    }),
  );
  return (value) => {
    for (const name in value as object) {
      const inner = (value as Record<string, unknown>)[name];
      const field = typeof inner === "string" ? undefined : fields.get(name);
      if (!field?.find || (typeof inner === "number" && inner >= field.low && inner <= field.high)) continue;
      const found = field.find(inner);
      if (found) return { ...found, steps: [name, ...found.steps] };
    }
    return undefined;
  };
}

function inList(element: Finder): Finder {
  return (value) => {
    for (let i = 0; Array.isArray(value) && i < value.length; i++) {
      const found = element(value[i]);
      if (found) return { ...found, steps: [i, ...found.steps] };
    }
    return undefined;
  };
}

function finderOf(schema: z.core.$ZodType): Finder | undefined {
  const def = (schema as z.core.$ZodTypes)._zod.def;
  if ("innerType" in def) return finderOf(def.innerType);
  if (def.type === "object") return inObject(def.shape);
  if (def.type === "array") {
    // A number that its schema holds within its plausible range needs no check, as a correlation does not.
    const [core, { least, most }] = [coreOf(def.element, 0), boundsOf(coreOf(def.element, 0))];
    const [low, high] = plausibleRange(core) ?? [Infinity, -Infinity];
    const element = least >= low && most <= high ? undefined : finderOf(def.element);
    return element && inList(element);
  }
  const range = plausibleRange(schema);
  if (range) {
    const [low, high] = range;
    const number: Finder = (value) =>
      typeof value === "number" && !(value >= low && value <= high) ? { steps: [], value, range } : undefined;
    const list = inList(number);
    return (value) => (typeof value === "object" ? list(value) : number(value));
  }
  if (def.type !== "union") return undefined;
  const variants = new Map(def.options.map((option) => [option, finderOf(option)]));
  return (value) => variants.get(coreOf(schema, value))?.(value);
}

function sentenceOf({ steps, value, range: [low, high] }: Finding, prefix: string): string {
  const [limit, share] = [value > high ? `above ${high}` : `below ${low}`, Number((value / 100).toPrecision(12))];
  const hint =
    share >= low && share <= high && high <= 100 ? ` Figures are decimals, so ${value}% is written ${share}.` : "";
  return `${pathText(prefix, steps)} is ${value}, and a value ${limit} can hardly be meant.${hint}`;
}

/** A check of the valid values of some variants. It names the first such number of each field. */
export function plausibility<Value extends { readonly type: string }>(variants: Variants<Value>): Check {
  const finders = new Map<string, Finder | undefined>();
  return (value, path, warnings) => {
    const { type } = value as Value;
    const find = finders.get(type) ?? finders.set(type, finderOf(variants[type as Value["type"]]())).get(type);
    for (let rest = value as object, found = find?.(rest); found; found = find?.(rest)) {
      warnings.push(sentenceOf(found, path));
      rest = { ...rest, [found.steps[0]]: undefined };
    }
  };
}
