// The building blocks of the schemas. Descriptions and typical ranges reach `tenor models`, the demo's forms and calibration.

import * as z from "zod/mini";
import { LIMITS } from "./limits.js";

/** The range that a slider spans and a calibration starts in. It is no limit. */
export type TypicalRange = readonly [number, number];

export function described<Schema extends z.ZodMiniType>(
  schema: Schema,
  description: string,
  typical?: TypicalRange,
): Schema {
  z.globalRegistry.add(schema, typical ? { description, typical } : { description });
  return schema;
}

/** Outside this range a value can hardly be meant. Without one, the range follows from the typical one. */
export function plausibly<Schema extends z.ZodMiniType>(schema: Schema, plausible: TypicalRange): Schema {
  z.globalRegistry.add(schema, { ...z.globalRegistry.get(schema), plausible });
  return schema;
}

/** For an amount of money, which may be of any size. */
export function anySize<Schema extends z.ZodMiniType>(schema: Schema): Schema {
  return plausibly(schema, [-Number.MAX_VALUE, Number.MAX_VALUE]);
}

export function anyNumber(description: string, typical: TypicalRange): z.ZodMiniNumber<number> {
  return described(z.number(), description, typical);
}

export function nonNegative(description: string, typical: TypicalRange): z.ZodMiniNumber<number> {
  return described(z.number().check(z.gte(0)), description, typical);
}

export function positive(description: string, typical: TypicalRange): z.ZodMiniNumber<number> {
  return described(z.number().check(z.gt(0)), description, typical);
}

export function between(
  least: number,
  most: number,
  description: string,
  typical: TypicalRange = [least, most],
): z.ZodMiniNumber<number> {
  return described(z.number().check(z.gte(least), z.lte(most)), description, typical);
}

export function correlation(description: string): z.ZodMiniNumber<number> {
  return between(-1, 1, description);
}

export function wholeNumber(
  least: number,
  most: number,
  description: string,
  typical?: TypicalRange,
): z.ZodMiniType<number> {
  return described(z.int().check(z.gte(least), z.lte(most)), description, typical);
}

export function choice<const Value extends string>(
  values: readonly Value[],
  description: string,
): z.ZodMiniType<Value> {
  return described(z.enum(values), description);
}

export function list<Item>(item: z.ZodMiniType<Item>, most: number, description: string): z.ZodMiniType<Item[]> {
  return described(z.array(item).check(z.minLength(1), z.maxLength(most)), description);
}

/** A field that may be left out, and the value that it then has. */
export function withDefault<Value>(
  schema: z.ZodMiniType<Value>,
  value: NoInfer<Value> & (string | number | boolean),
): z.ZodMiniType<Value> {
  return z._default(schema, value as z.core.util.NoUndefined<Value>) as z.ZodMiniType<Value>;
}

export function time(description: string, typical: TypicalRange): z.ZodMiniType<number | string> {
  const schema = z.union([z.number().check(z.gte(0), z.lte(LIMITS.years)), z.string()]);
  return plausibly(described(schema, `${description}: years, a term such as 5y, or a date`, typical), [0, 150]);
}

/** The rates that a slider spans. */
export const RATES: TypicalRange = [-0.01, 0.1];

export function frequency(description: string = "Payments a year"): z.ZodMiniType<number> {
  return plausibly(described(z.number().check(z.gt(0), z.lte(366)), description, [1, 12]), [0, 366]);
}

/** The schemas of some fields, optional where the field is. */
export type ShapeOf<Fields> = {
  [Key in keyof Fields]-?: undefined extends Fields[Key]
    ? z.ZodMiniOptional<z.ZodMiniType<NonNullable<Fields[Key]>>>
    : z.ZodMiniType<Fields[Key]>;
};
