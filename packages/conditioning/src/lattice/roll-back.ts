import { gaussLegendre } from "@x/quadrature";
import { decayIntegral } from "@x/special-fns";
import { type LognormalProcess, medianLevel } from "../process/lognormal-process.js";
import { scratch } from "./scratch.js";
import { addPointMass, extendEnds, meanFromNodes, meanFromState, type Transition } from "./transition.js";

/**
 * What a claim is worth on one date, as a function of the state.
 * @internal
 */
export interface StateValue {
  at(state: number): number;
  /** States at which the slope jumps. They are integrated around, never put on the grid. */
  readonly kinks: readonly number[];
  /** The width of the finest feature, such as a kink that diffusion has since rounded. Infinite for plain payments. */
  readonly grain: number;
}

/** Equal periods, each ending in a payment, on one grid. */
export interface Run {
  readonly from: number;
  readonly to: number;
  readonly amounts: readonly number[];
}

/** What is discounted and paid between dates. */
export interface Accrual {
  readonly process: LognormalProcess;
  readonly constantRate: number;
  readonly flow: number;
}

const PANEL_ORDER: number = 12;
/** A panel this many widths long integrates a normal density to 1e-12. */
const PANEL_WIDTHS: number = 4;

export function isSmooth(value: StateValue): boolean {
  return value.kinks.length === 0 && value.grain === Number.POSITIVE_INFINITY;
}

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

/**
 * Rolls `later`, the value after the run's last payment, back to the run's start. Each step is half a step of
 * discounting, the exact transition, and half a step of discounting; the last can be taken from any state.
 */
export function rollRun(
  accrual: Accrual,
  run: Run,
  stepsPerPeriod: number,
  step: Transition,
  later: StateValue,
): (state: number) => number {
  const { half, reach, spacing } = step;
  const steps = stepsPerPeriod * run.amounts.length;
  const span = (run.to - run.from) / (2 * steps);
  const lastAmount = run.amounts[run.amounts.length - 1];
  const discountNodes = halfSteps(accrual, step, span);
  let values = scratch(2 * (half + reach) + 1);
  let spare = scratch(values.length);
  const smooth = isSmooth(later);
  if (smooth) {
    for (let k = -half; k <= half; k++) values[reach + half + k] = later.at(k * spacing);
    discountNodes(run.to, values, lastAmount, false);
    extendEnds(step, values);
  }
  for (let k = steps - 1; k > 0; k--) {
    if (smooth || k < steps - 1) meanFromNodes(step, values, spare);
    else {
      const at = (state: number): number => {
        const value = later.at(state) + lastAmount;
        return value === 0 && accrual.flow === 0 ? 0 : accrue(accrual, run.to, span, state, value);
      };
      meanByPanels(step, { at, kinks: later.kinks, grain: later.grain }, accrual.process.volatility, spare);
    }
    const done = spare;
    spare = values;
    values = done;
    discountNodes(
      run.from + 2 * span * k,
      values,
      k % stepsPerPeriod === 0 ? run.amounts[k / stepsPerPeriod - 1] : 0,
      true,
    );
    extendEnds(step, values);
  }
  const mean = meanFromState(step, values);
  return (state: number): number => accrue(accrual, run.from, span, state, mean(state));
}
