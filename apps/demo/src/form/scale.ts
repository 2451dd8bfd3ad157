import type { JsonSchema } from "@x/pricers";
import { numberOf } from "./schema.js";

/** The positions of a slider. On a logarithmic one they are powers of ten. */
export interface Scale {
  readonly low: number;
  readonly high: number;
  readonly step: number;
  readonly isLogarithmic: boolean;
}

/** The first of 1, 2, 5, 10, … times a power of ten that is at least `size`. */
function roundUp(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((digit) => digit * power >= size * (1 - 1e-9)) ?? 10);
}

function tidy(value: number): number {
  return Number(value.toPrecision(10));
}

/** A field's typical range, widened to hold its value as far as the schema allows. */
export function scaleOf(schema: JsonSchema, value: unknown): Scale | undefined {
  if (!schema.typical) return undefined;
  const { type, minimum = -Infinity, maximum = Infinity } = numberOf(schema) ?? {};
  let [low, high] = schema.typical;
  if (low > 0 && high >= 1000 * low)
    return { low: Math.log10(low), high: Math.log10(high), step: 0.1, isLogarithmic: true };
  const isWhole = type === "integer" || (low >= 1 && high - low >= 10 && Number.isInteger(low + high));
  if (typeof value === "number" && Math.abs(value) < 1e15) {
    if (value > high) high = value < 0 ? 0 : Math.min(roundUp(1.2 * value || 1), maximum);
    if (value < low && !(isWhole && value > 0)) low = Math.max(value < 0 ? -roundUp(-1.2 * value) : 0, minimum);
  }
  const step = isWhole ? 1 : roundUp((high - low) / 300);
  return { low: tidy(Math.ceil(tidy(low / step)) * step), high, step, isLogarithmic: false };
}

export function positionOf({ isLogarithmic }: Scale, value: number): number {
  return isLogarithmic ? Math.log10(Math.abs(value) || 1e-300) : value;
}

export function valueAtPosition({ isLogarithmic }: Scale, position: number): number {
  return isLogarithmic ? Number((10 ** position).toPrecision(2)) : tidy(position);
}

/** Up to `count` of the slider's own values, from end to end. */
export function valuesAcross(scale: Scale, count: number): number[] {
  const steps = Math.floor(tidy((scale.high - scale.low) / scale.step));
  const positions = Array.from(
    { length: count },
    (_, i) => scale.low + scale.step * Math.round((i * steps) / (count - 1)),
  );
  return [...new Set(positions.map((position) => valueAtPosition(scale, Number(position.toFixed(14)))))];
}
