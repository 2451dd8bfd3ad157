// The lattice of a fitted process, run forward. A step is half a step of discounting, the exact transition and half a
// step of discounting, each half with the exposure that takes the state prices to the curve at its end. The scheme is
// symmetric, so its error is a series in the step's square, and every bond on it is exact.
import { NumericalError } from "@x/solvers";
import type { Span } from "@x/solvers/internal";
import { nodes, pricesToday } from "../lattice/discount-factors.js";
import { gridOf, type Layout, paceOf, withBreaks } from "../lattice/layout.js";
import type { Refinement } from "../lattice/refinement.js";
import { scratch } from "../lattice/scratch.js";
import { gatherEnds, spreadFromNodes, spreadFromStates, type Transition, transition } from "../lattice/transition.js";
import type { FittedCurve, LognormalProcess } from "../process/lognormal-process.js";
import { applyExposure, exposureFor } from "./exposure.js";

/** The time between two neighbouring dates, in equal steps. */
export interface FittedPeriod extends Span {
  readonly layout: Layout;
  readonly step: Transition;
  /** exp(volatility·state) at the nodes. */
  readonly growth: Float64Array;
  /** For each edge of the steps, that of the half steps beside it within the period. */
  readonly exposures: readonly number[];
}

/** Once the curve is below this nothing that follows matters, and the surviving states have left the grid. */
const SPENT: number = 1e-14;
const ROUNDING: number = 4 * Number.EPSILON;

/** Where the half steps beside the edge k begin; they end where those of the next edge begin. */
function cellStart({ from, to }: Span, steps: number, k: number): number {
  return k === 0 ? from : k > steps ? to : from + ((to - from) * (k - 0.5)) / steps;
}

/** exp(volatility·state) at the nodes of a grid. */
export function growthOn({ half, spacing }: Pick<Transition, "half" | "spacing">, volatility: number): Float64Array {
  const growth = scratch(2 * half + 1);
  const ratio = Math.exp(volatility * spacing);
  // Start afresh now and then, so that neither rounding nor underflow carries along the grid.
  for (let i = 0; i < growth.length; i++)
    growth[i] = i % 16 === 0 ? Math.exp(volatility * (i - half) * spacing) : growth[i - 1] * ratio;
  return growth;
}

/** The curve's mean rate over a span. */
export function meanRate({ discount }: FittedCurve, { from, to }: Span): number {
  const before = discount(from);
  return before > SPENT ? Math.log(before / Math.max(discount(to), SPENT * SPENT)) / (to - from) : 0;
}

/** The spans between today, the `dates` and the process's breaks before the last date. */
export function spansOf({ breaks = [] }: LognormalProcess, dates: readonly number[]): Span[] {
  const rising = [...new Set(dates)].filter((time) => time > 0).sort((x, y) => x - y);
  const entryAt = (time: number): { time: number } => ({ time });
  const ends = withBreaks(0, rising.map(entryAt), breaks, entryAt);
  return ends.map(({ time }, i) => ({ from: i === 0 ? 0 : ends[i - 1].time, to: time }));
}

/** Discounts state prices from one time to the next, each time by what the curve falls, and returns the exposure. */
function fitter(
  curve: FittedCurve,
): (masses: Float64Array, first: number, growth: Float64Array, until: number) => number {
  let [reached, exposurePerFall] = [1, 1];
  return (masses, first, growth, until) => {
    const target = curve.discount(until);
    const loss = 1 - target / reached;
    if (loss < -ROUNDING)
      throw new NumericalError(
        `the curve has a negative forward rate near ${Number(until.toPrecision(4))} years, which no lognormal process can fit`,
      );
    if (!(loss > ROUNDING)) return 0;
    const fall = -Math.log1p(-Math.min(loss, 1 - SPENT));
    const guess = exposurePerFall * fall;
    const exposure = target > SPENT ? exposureFor(masses, first, growth, loss, guess) : guess;
    applyExposure(masses, first, growth, exposure);
    [reached, exposurePerFall] = [target, exposure / fall];
    return exposure;
  };
}

/** Fits the steps of each span in turn, at one level of refinement. */
export function fitPeriods(process: LognormalProcess, refinement: Refinement, spans: readonly Span[]): FittedPeriod[] {
  const curve = process.curve as FittedCurve;
  const fit = fitter(curve);
  let { states, masses } = pricesToday(process, refinement);
  let growth: Float64Array = states.map((state) => Math.exp(process.volatility * state));
  return spans.map((span) => {
    const { from, to } = span;
    const pace = paceOf(process, span, meanRate(curve, span));
    const steps = refinement.level * Math.max(Math.ceil(pace * (to - from) - 1e-9), 1);
    const layout = gridOf(process, refinement, { from, to, amounts: [0] }, steps, Number.POSITIVE_INFINITY);
    const step = transition(layout);
    const { half, reach, spacing } = step;
    const exposures = [fit(masses, 0, growth, cellStart(span, steps, 1))];
    let current = scratch(2 * (half + reach) + 1);
    let spare = steps > 1 ? scratch(current.length) : current;
    spreadFromStates(step, states, masses, current);
    growth = growthOn(step, process.volatility);
    for (let k = 1; ; k++) {
      gatherEnds(step, current);
      exposures.push(fit(current, reach, growth, cellStart(span, steps, k + 1)));
      if (k === steps) break;
      spreadFromNodes(step, current, spare);
      [current, spare] = [spare, current];
    }
    [states, masses] = [nodes(half, spacing), current.subarray(reach, reach + 2 * half + 1)];
    return { from, to, layout, step, growth, exposures };
  });
}
