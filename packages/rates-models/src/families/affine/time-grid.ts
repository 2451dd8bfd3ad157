import type { AffineModel, ShortRateStep } from "./model.js";

const STEPS_A_YEAR: number = 24;
const STEPS_PER_REVERSION: number = 5;
const FEWEST_STEPS: number = 16;
const MOST_DEFAULT_STEPS: number = 1500;
/** An option on the integral of the rate feels the noise within a step, which a discount factor averages out. */
const OVERNIGHT_REFINEMENT: number = 4;
/** With steps this many times longer than usual, their bias may exceed the standard error. */
const COARSE: number = 6;

export interface TimeGrid<Event> {
  /** The steps that lead to each event from the one before it, or from today. */
  readonly legs: readonly { readonly event: Event; readonly count: number; readonly step: ShortRateStep }[];
  readonly taken: number;
  readonly warnings: readonly string[];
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
    const length = event.time - (events[i - 1]?.time ?? 0);
    const count = length > 0 ? Math.max(1, Math.round((total * length) / life)) : 0;
    return { event, count, step: model.pathStep(length / Math.max(count, 1)) };
  });
  const taken = legs.reduce((sum, { count }) => sum + count, 0);
  const coarse = !exact && life > 0 && COARSE * taken < usual;
  const warning = `The standard error leaves out the bias of so few time steps, ${taken}; ${usual} would be usual.`;
  return { legs, taken, warnings: coarse ? [warning] : [] };
}
