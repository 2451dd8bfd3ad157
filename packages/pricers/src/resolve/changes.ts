// From the times of a model's changes, in whatever spelling, to years from today.

import { yearsBetween } from "@x/curves/internal";
import type { InYears } from "../request/changes.js";
import type { Time } from "../request/instrument.js";
import { type Clock, dateOf, isDate, lengthOf, todayOf } from "./clock.js";

interface Part {
  readonly changes?: readonly { readonly from: Time }[];
  readonly factors?: readonly Part[];
  readonly fields?: readonly Part[];
}

export function hasChanges(spec: object): boolean {
  const { changes, factors, fields } = spec as Part;
  return changes !== undefined || (factors ?? fields)?.some((part) => part.changes !== undefined) === true;
}

function resolved(part: Part, path: string, clock: Clock): Part {
  const copy: Record<string, unknown> = { ...part };
  for (const name of ["factors", "fields"] as const)
    if (part[name]) copy[name] = part[name].map((inner, k) => resolved(inner, `${path}.${name}[${k}]`, clock));
  if (part.changes)
    copy.changes = part.changes.map((change, i) => {
      const field = `${path}.changes[${i}].from`;
      const years = isDate(change.from)
        ? yearsBetween(todayOf(clock), dateOf(change.from, field, clock))
        : lengthOf(change.from, field);
      return { ...change, from: years - clock.elapsed };
    });
  return copy;
}

/** The model with the time of every change in years from today. A change that is past has a negative one. */
export function withChangesInYears<Spec extends object>(spec: Spec, clock: Clock): InYears<Spec> {
  return (hasChanges(spec) ? resolved(spec, "model", clock) : spec) as InYears<Spec>;
}
