// Parameters that change with time. A request may give the time of a change as years, a term or a date.

import * as z from "zod/mini";
import { described, time } from "./fields.js";
import type { Time } from "./instrument.js";
import { LIMITS } from "./limits.js";

/** Parameters as a request gives them: the `from` of each of their `changes` may also be a term or a date. */
export type WithTimes<Parameters> = {
  readonly [Key in keyof Parameters]: Key extends "changes"
    ? readonly (Omit<Entry<Parameters[Key]>, "from"> & { readonly from: Time })[] | undefined
    : Key extends "factors" | "fields"
      ? readonly WithTimes<Entry<Parameters[Key]>>[]
      : Parameters[Key];
};

/** The reverse: a valid model as its package takes it, with every `from` in years from today. */
export type InYears<Spec> = {
  readonly [Key in keyof Spec]: Key extends "changes"
    ? readonly (Omit<Entry<Spec[Key]>, "from"> & { readonly from: number })[] | undefined
    : Key extends "factors" | "fields"
      ? readonly InYears<Entry<Spec[Key]>>[]
      : Spec[Key];
};

type Entry<List> = NonNullable<List> extends readonly (infer Item)[] ? Item : never;

/** The schema of a `changes` list, whose entries may each give any of the `fields`. */
export function changesOf<Name extends string>(
  fields: Readonly<Record<Name, z.ZodMiniNumber<number>>>,
): z.ZodMiniOptional<z.ZodMiniType<({ from: Time } & { [Key in Name]?: number })[]>> {
  const optional = Object.entries<z.ZodMiniNumber<number>>(fields).map(([name, field]) => [name, z.optional(field)]);
  const entry = z.strictObject({ from: time("When the change starts", [0, 10]), ...Object.fromEntries(optional) });
  const description = `Later values of ${Object.keys(fields).join(", ")}, by rising time`;
  return z.optional(described(z.array(entry).check(z.maxLength(LIMITS.changes)), description)) as never;
}
