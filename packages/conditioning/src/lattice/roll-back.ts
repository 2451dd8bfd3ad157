import { gaussLegendre } from "@x/quadrature";
import { decayIntegral } from "@x/special-fns";
import { type LognormalProcess, medianLevel } from "../process/lognormal-process.js";
import { type Accrual, finestOf, type Layout, noiseWidth, type Run, type StateValue } from "./layout.js";
import { scratch } from "./scratch.js";
import { addPointMass, extendEnds, meanFromNodes, meanFromState, type Transition } from "./transition.js";

/**
 * Discounting over a run, during which the state stands still: at the edge k of the steps, over the half step on each
 * side of it that lies within the run. It turns the value after that into the value before, with a payment at the edge.
 */
export interface Accruer {
  atState(k: number, state: number, value: number, payment: number): number;
  /** The same at every node, in place, for any edge but the first. */
  onNodes(step: Transition): (k: number, values: Float64Array, payment: number) => void;
}

const PANEL_ORDER: number = 12;
/** A panel this many widths long integrates a normal density to 1e-12. */
const PANEL_WIDTHS: number = 4;

/** The value at the start of half a step over which the state stands still, given `value` at its end. */
function accrue(
  { process, constantRate, flow }: Accrual,
  time: number,
  span: number,
  state: number,
  value: number,
): number {
  const rate = constantRate + medianLevel(process, time) * Math.exp(process.volatility * state);
  return Math.exp(-rate * span) * value + (flow === 0 ? 0 : flow * decayIntegral(rate, span));
}

/** The step back from a value with kinks or fine features, by Gauss panels that end at the kinks. */
function meanByPanels(step: Transition, later: StateValue, volatility: number, out: Float64Array): void {
  const { nodes, weights } = gaussLegendre(PANEL_ORDER);
  const end = step.half * step.spacing;
  const longest = Math.min(PANEL_WIDTHS * Math.min(step.width, later.grain), 1.5 / volatility);
  const edges = [-end, ...later.kinks.filter((kink) => Math.abs(kink) < end).sort((a, b) => a - b), end];
  for (let piece = 1; piece < edges.length; piece++) {
    const panels = Math.ceil((edges[piece] - edges[piece - 1]) / longest);
    const half = (edges[piece] - edges[piece - 1]) / (2 * panels);
    for (let panel = 0; panel < panels; panel++)
      for (let g = 0; g < PANEL_ORDER; g++) {
        const state = edges[piece - 1] + half * (2 * panel + 1 + nodes[g]);
        const mass = half * weights[g] * later.at(state);
        if (mass !== 0) addPointMass(step, state, mass, out);
      }
  }
}

/**
 * Half a step at each node is value → discount·value + income. The function returned takes one, or `twice` takes two
 * with the payment between them.
 */
export function halfSteps(
  { process, constantRate, flow }: Accrual,
  { half, reach, spacing }: Transition,
  span: number,
): (time: number, values: Float64Array, payment: number, twice: boolean) => void {
  const count = 2 * half + 1;
  const table = scratch(3 * count);
  const growth = Math.exp(process.volatility * spacing);
  // Start afresh now and then, so that neither rounding nor underflow carries along the grid.
  for (let i = 0; i < count; i++)
    table[3 * i + 2] = i % 16 === 0 ? Math.exp(process.volatility * (i - half) * spacing) : table[3 * i - 1] * growth;
  let tabulated = Number.NaN;
  return (time: number, values: Float64Array, payment: number, twice: boolean): void => {
    const median = medianLevel(process, time);
    if (median !== tabulated)
      for (let i = 0; i < count; i++) {
        const rate = constantRate + median * table[3 * i + 2];
        table[3 * i] = Math.exp(-rate * span);
        if (flow !== 0) table[3 * i + 1] = flow * decayIntegral(rate, span);
      }
    tabulated = median;
    for (let i = 0; i < count; i++) {
      const onDate = (twice ? table[3 * i] * values[reach + i] + table[3 * i + 1] : values[reach + i]) + payment;
      values[reach + i] = table[3 * i] * onDate + table[3 * i + 1];
    }
  };
}

/** The accruer of a process that is given, and not fitted, over a run of so many steps. */
export function accruerOf(accrual: Accrual, { from, to }: Run, steps: number): Accruer {
  const span = (to - from) / (2 * steps);
  const timeAt = (k: number): number => (k === steps ? to : from + 2 * span * k);
  return {
    atState(k: number, state: number, value: number, payment: number): number {
      const onDate = (k < steps ? accrue(accrual, timeAt(k), span, state, value) : value) + payment;
      return k === 0 || (onDate === 0 && accrual.flow === 0) ? onDate : accrue(accrual, timeAt(k), span, state, onDate);
    },
    onNodes(step: Transition): ReturnType<Accruer["onNodes"]> {
      const discountNodes = halfSteps(accrual, step, span);
      return (k, values, payment) => discountNodes(timeAt(k), values, payment, k < steps);
    },
  };
}

function paymentAt({ amounts }: Run, stepsPerPeriod: number, k: number): number {
  return k > 0 && k % stepsPerPeriod === 0 ? amounts[k / stepsPerPeriod - 1] : 0;
}

/** Rolls a value back over a run without noise. Each state has one path, and a kink only moves. */
export function rollQuietRun(
  { meanReversion }: LognormalProcess,
  accruer: Accruer,
  run: Run,
  stepsPerPeriod: number,
  later: StateValue,
): StateValue {
  const steps = stepsPerPeriod * run.amounts.length;
  const slopes = Array.from({ length: steps + 1 }, (_, k) =>
    Math.exp((-meanReversion * (run.to - run.from) * k) / steps),
  );
  const at = (state: number): number => {
    let value = later.at(slopes[steps] * state);
    for (let k = steps; k >= 0; k--)
      value = accruer.atState(k, slopes[k] * state, value, paymentAt(run, stepsPerPeriod, k));
    return value;
  };
  return { at, kinks: later.kinks.map((kink) => kink / slopes[steps]), grain: later.grain };
}

/**
 * Rolls `later`, the value after the run's last payment, back to the run's start. Each step is half a step of
 * discounting, the exact transition, and half a step of discounting; the last can be taken from any state. A value that
 * is not `sampled` needs two steps or more.
 */
export function rollRun(
  process: LognormalProcess,
  accruer: Accruer,
  run: Run,
  { stepsPerPeriod, sampled }: Layout,
  step: Transition,
  later: StateValue,
): StateValue {
  const { half, reach, spacing } = step;
  const steps = stepsPerPeriod * run.amounts.length;
  const lastAmount = run.amounts[run.amounts.length - 1];
  const discountNodes = accruer.onNodes(step);
  let values = scratch(2 * (half + reach) + 1);
  let spare = steps > 1 ? scratch(values.length) : values;
  if (sampled) {
    for (let k = -half; k <= half; k++) values[reach + half + k] = later.at(k * spacing);
    discountNodes(steps, values, lastAmount);
    extendEnds(step, values);
  }
  for (let k = steps - 1; k > 0; k--) {
    if (sampled || k < steps - 1) meanFromNodes(step, values, spare);
    else {
      const at = (state: number): number => accruer.atState(steps, state, later.at(state), lastAmount);
      meanByPanels(step, { at, kinks: later.kinks, grain: later.grain }, process.volatility, spare);
    }
    const done = spare;
    spare = values;
    values = done;
    discountNodes(k, values, paymentAt(run, stepsPerPeriod, k));
    extendEnds(step, values);
  }
  const mean = meanFromState(step, values);
  const finest = finestOf(later);
  return {
    at: (state: number): number => accruer.atState(0, state, mean(state), 0),
    kinks: [],
    grain: finest === Number.POSITIVE_INFINITY ? finest : Math.hypot(finest, noiseWidth(process, run)),
  };
}
