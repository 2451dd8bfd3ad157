import type { Span } from "@x/solvers/internal";
import type { AffineModel, ShortRateStep } from "./model.js";

const STEPS_A_YEAR: number = 24;
const STEPS_PER_REVERSION: number = 5;
const FEWEST_STEPS: number = 16;
const MOST_DEFAULT_STEPS: number = 1500;
/** An option on the integral of the rate feels the noise within a step, which a discount factor averages out. */
const OVERNIGHT_REFINEMENT: number = 4;
/**
 * With steps this many times longer than usual, their bias may exceed the standard error. It is a rule of thumb for
 * a warning, not a bound.
 */
const COARSE: number = 6;

export interface TimeGrid<Event> {
  /** The steps that lead to each event from the one before it, or from today. */
  readonly legs: readonly { readonly event: Event; readonly steps: readonly ShortRateStep[] }[];
  readonly taken: number;
  readonly warnings: readonly string[];
}

/** Equal steps over a span. Under constant parameters they are all one step. */
export function pathSteps(model: AffineModel, { from, to }: Span, count: number): ShortRateStep[] {
  const length = (to - from) / count;
  if (!model.changeTimes?.length) return new Array<ShortRateStep>(count).fill(model.pathStep(length, from));
  return Array.from({ length: count }, (_, i) => model.pathStep(length, from + i * length));
}

/** About `steps` steps that land on each of some events, whose times rise. */
export function timeGrid<Event extends { readonly time: number }>(
  model: AffineModel,
  events: readonly Event[],
  steps: number | undefined,
  overnight: boolean,
): TimeGrid<Event> {
  const life = events[events.length - 1].time;
  const exact = model.exactSteps && !overnight;
  const pace = Math.max(STEPS_A_YEAR, exact ? 0 : STEPS_PER_REVERSION * model.meanReversion);
  const usual = (overnight ? OVERNIGHT_REFINEMENT : 1) * Math.max(FEWEST_STEPS, Math.ceil(pace * life));
  const total = steps ?? Math.min(usual, MOST_DEFAULT_STEPS);
  const legs = events.map((event, i) => {
    const span = { from: events[i - 1]?.time ?? 0, to: event.time };
    const length = span.to - span.from;
    return { event, steps: length > 0 ? pathSteps(model, span, Math.max(1, Math.round((total * length) / life))) : [] };
  });
  const taken = legs.reduce((sum, leg) => sum + leg.steps.length, 0);
  const coarse = !exact && life > 0 && COARSE * taken < usual;
  const warning = `The standard error leaves out the bias of so few time steps, ${taken}; ${usual} would be usual.`;
  return { legs, taken, warnings: coarse ? [warning] : [] };
}
