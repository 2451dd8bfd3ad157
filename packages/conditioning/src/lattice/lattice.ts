import { integrate } from "@x/quadrature";
import { ArgumentError } from "@x/solvers";
import { normalPdf } from "@x/special-fns";
import type { LognormalProcess } from "../process/lognormal-process.js";
import { stateVariance } from "../process/noise.js";
import {
  type Accrual,
  finestOf,
  GRID_REACH,
  gridOf,
  isQuiet,
  type Layout,
  type Payment,
  type Run,
  runsOf,
  type StateValue,
  stepsPerPeriodOf,
} from "./layout.js";
import type { Refinement } from "./refinement.js";
import { accruerOf, rollQuietRun, rollRun } from "./roll-back.js";
import { type Transition, transition } from "./transition.js";

/**
 * Backward induction under a lognormal process, at one level of refinement. Its error in the state is negligible and
 * its error in time is a series in 1/level², which `refineLattice` removes.
 * @internal
 */
export interface Lattice {
  /** The value at `to` of holding `later` at `from`, and of the `payments` (in rising order) that fall in between. */
  rollBack(later: StateValue, from: number, to: number, payments?: readonly Payment[]): StateValue;
  /** Today's value of holding `later` at `time`. */
  valueToday(later: StateValue, time: number): number;
}

/**
 * The value of nothing, from which a roll of payments starts.
 * @internal
 */
export const WORTHLESS: StateValue = { at: () => 0, kinks: [], grain: Number.POSITIVE_INFINITY };

function reversed(process: LognormalProcess, time: number): LognormalProcess {
  const { level, drift, shift } = process;
  return {
    ...process,
    level: level * Math.exp(drift * time),
    drift: -drift,
    shift: shift && { speed: shift.speed, at: (t: number): number => shift.at(Math.max(0, time - t)) },
  };
}

/** The mean of a value over today's state. */
export function meanToday(process: LognormalProcess, { at, kinks }: StateValue): number {
  const deviation = Math.sqrt(stateVariance(process, 0));
  if (deviation === 0) return at(0);
  const bends = [-16, -4, 0, 4, 16].map((logarithm) => logarithm / process.volatility);
  const breaks = [...kinks, ...bends].map((state) => state / deviation);
  const weighted = (z: number): number => normalPdf(z) * at(z * deviation);
  return integrate(weighted, -GRID_REACH, GRID_REACH, { tolerance: 2e-12, breaks }).value;
}

/**
 * The mean over a stationary start with a constant volatility. The state is then reversible, so the discount factor
 * given the state at `time` is a bond on the process run backward, and `later` needs no roll, however soon `time` is.
 */
function stationaryValue(accrual: Accrual, refinement: Refinement, later: StateValue, time: number): number {
  const { process, constantRate } = accrual;
  const { rollBack } = lattice(reversed(process, time), refinement, { constantRate });
  const discount = rollBack(WORTHLESS, time, 0, [{ time, amount: 1 }]);
  return meanToday(process, { ...later, at: (state) => discount.at(state) * later.at(state) });
}

function isClose(x: number, y: number): boolean {
  return Math.abs(x - y) <= 1e-12 * x;
}

/**
 * The lattice of a process at one level of refinement. Values may also be discounted at a `constantRate`, and earn a
 * continuous `flow` in `rollBack`.
 * @internal
 */
export function lattice(
  process: LognormalProcess,
  refinement: Refinement,
  { constantRate = 0, flow = 0 }: { readonly constantRate?: number; readonly flow?: number } = {},
): Lattice {
  if (process.curve) throw new ArgumentError("process", "is fitted to a curve, so its lattice needs its dates");
  const accrual: Accrual = { process, constantRate, flow };
  let latest: Transition | undefined;

  /** The periods of a cap repeat one step, and going backward an earlier grid is seldom wider. */
  function transitionFor(layout: Layout): Transition {
    const { slope, width, spacing, half } = layout;
    const fits =
      latest && isClose(slope, latest.slope) && isClose(width, latest.width) && isClose(spacing, latest.spacing);
    if (!(latest && fits && latest.half >= half && latest.half <= 1.2 * half)) latest = transition(layout);
    return latest;
  }

  function rollOne(run: Run, later: StateValue): StateValue {
    const perPeriod = stepsPerPeriodOf(accrual, refinement, run);
    const accruer = accruerOf(accrual, run, perPeriod * run.amounts.length);
    const finest = finestOf(later);
    if (finest === 0 && isQuiet(process, run)) return rollQuietRun(process, accruer, run, perPeriod, later);
    const layout = gridOf(process, refinement, run, perPeriod, finest);
    return rollRun(process, accruer, run, layout, transitionFor(layout), later);
  }

  function rollBack(later: StateValue, from: number, to: number, payments: readonly Payment[] = []): StateValue {
    if (later === WORTHLESS && payments.length === 0 && flow === 0) return later;
    const { runs, immediate } = runsOf(to, from, payments, process.breaks);
    const rolled = runs.reduceRight((value, run) => rollOne(run, value), later);
    return immediate === 0 ? rolled : { ...rolled, at: (state: number): number => rolled.at(state) + immediate };
  }

  function valueToday(later: StateValue, time: number): number {
    const isReversible = process.start === "stationary" && flow === 0 && !process.noise;
    return isReversible
      ? stationaryValue(accrual, refinement, later, time)
      : meanToday(process, rollBack(later, time, 0));
  }

  return { rollBack, valueToday };
}
