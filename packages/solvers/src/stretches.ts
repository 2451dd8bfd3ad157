// Parameters that step to new values at given times.
import { ArgumentError, requireNumber } from "./errors.js";

/** A stretch of time, in years from today. A model's law over it may depend on where it lies, not just on its length. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** New values for some parameters from a time on, in years from today. One that is left out stays as it was. */
export type Change<Parameters> = { readonly from: number } & Partial<Parameters>;

/** A change of a model's one changing parameter. */
export type VolatilityChange = Change<{ readonly volatility: number }>;

/** A span over which the parameters are constant. */
export interface Stretch<Parameters> extends Span {
  readonly parameters: Parameters;
}

interface Changing {
  readonly changes?: readonly { readonly from: number }[];
}

/** Checks that the times rise, and that each value lies in its range. `path` is that of the list. */
export function requireChanges(
  path: string,
  changes: Changing["changes"],
  ranges: Readonly<Record<string, readonly [least: number, most?: number]>> = { volatility: [0] },
): void {
  changes?.forEach((change, i) => {
    requireNumber(`${path}[${i}].from`, change.from);
    if (i > 0 && !(change.from > changes[i - 1].from))
      throw new ArgumentError(`${path}[${i}].from`, "must come after the time of the change before it");
    for (const [name, range] of Object.entries(ranges)) {
      const value = (change as Record<string, number | undefined>)[name];
      if (value !== undefined) requireNumber(`${path}[${i}].${name}`, value, ...range);
    }
  });
}

function changed<Parameters>(parameters: Parameters, change: object): Parameters {
  const next: Record<string, unknown> = { ...parameters, changes: undefined };
  for (const [name, value] of Object.entries(change)) if (name !== "from" && value !== undefined) next[name] = value;
  return next as Parameters;
}

/** The stretches of constant parameters that make up a span, in order of time. There is always at least one. */
export function stretchesOf<Parameters extends Changing>(given: Parameters, { from, to }: Span): Stretch<Parameters>[] {
  const stretches: Stretch<Parameters>[] = [];
  let [start, parameters] = [from, given];
  for (const change of given.changes ?? []) {
    if (change.from > from && change.from >= to) break;
    if (change.from > start) {
      stretches.push({ from: start, to: change.from, parameters });
      start = change.from;
    }
    parameters = changed(parameters, change);
  }
  stretches.push({ from: start, to, parameters });
  return stretches;
}

/** The parameters in force just after a time. */
export function parametersAt<Parameters extends Changing>(given: Parameters, time: number): Parameters {
  return given.changes ? stretchesOf(given, { from: time, to: time })[0].parameters : given;
}

/** The times after today at which any of the parts changes, rising. */
export function changeTimesOf(parts: readonly Changing[]): number[] {
  const times = new Set<number>();
  for (const { changes = [] } of parts) for (const { from } of changes) if (from > 0) times.add(from);
  return [...times].sort((a, b) => a - b);
}

/** A span cut into about `count` steps, and at each of the rising `times`. */
export function stepsOver({ from, to }: Span, count: number, times: readonly number[]): Span[] {
  const edges = [from, ...times.filter((time) => time > from && time < to), to];
  return edges.slice(1).flatMap((end, k) => {
    const start = edges[k];
    const share = edges.length === 2 ? count : Math.max(Math.round((count * (end - start)) / (to - from)), 1);
    const at = (i: number): number => (i === share ? end : start + ((end - start) * i) / share);
    return Array.from({ length: share }, (_, i) => ({ from: at(i), to: at(i + 1) }));
  });
}
