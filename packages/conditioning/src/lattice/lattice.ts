import { integrate } from "@x/quadrature";
import { normalPdf } from "@x/special-fns";
import { type LognormalProcess, stateVariance } from "../process/lognormal-process.js";
import { GRID_REACH, type Layout, layoutOf, type Payment, runsOf } from "./layout.js";
import type { Refinement } from "./refinement.js";
import { type Accrual, isSmooth, type Run, rollRun, type StateValue } from "./roll-back.js";
import { stepWidth, type Transition, transition } from "./transition.js";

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

/**
 * The mean over a stationary start. The state is then reversible, so the discount factor given the state at `time`
 * is a bond on the process run backward, and `later` needs no roll, however soon `time` is.
 */
function stationaryValue(accrual: Accrual, refinement: Refinement, later: StateValue, time: number): number {
  const { process, constantRate } = accrual;
  const { rollBack } = lattice(reversed(process, time), refinement, { constantRate });
  const discount = rollBack(WORTHLESS, time, 0, [{ time, amount: 1 }]);
  const deviation = Math.sqrt(stateVariance(process, 0));
  const bends = [-16, -4, 0, 4, 16].map((logarithm) => logarithm / process.volatility);
  const breaks = [...later.kinks, ...bends].map((state) => state / deviation);
  const weighted = (z: number): number => normalPdf(z) * discount.at(z * deviation) * later.at(z * deviation);
  return integrate(weighted, -GRID_REACH, GRID_REACH, { tolerance: 2e-12, breaks }).value;
}

function isClose(x: number, y: number): boolean {
  return Math.abs(x - y) < 1e-12 * x;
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
  const accrual: Accrual = { process, constantRate, flow };
  let latest: { readonly step: number; readonly transition: Transition } | undefined;

  /** The periods of a cap repeat one step, and going backward an earlier grid is never wider. */
  function transitionFor({ step, spacing, half }: Layout): Transition {
    const fits = latest && isClose(step, latest.step) && isClose(spacing, latest.transition.spacing);
    if (!(latest && fits && latest.transition.half >= half && latest.transition.half <= 1.2 * half))
      latest = { step, transition: transition(process.meanReversion, step, spacing, half) };
    return latest.transition;
  }

  function rollOne(run: Run, later: StateValue): StateValue {
    const smooth = isSmooth(later);
    const layout = layoutOf(accrual, refinement, run, smooth);
    const at = rollRun(accrual, run, layout.stepsPerPeriod, transitionFor(layout), later);
    const grain = smooth ? Number.POSITIVE_INFINITY : stepWidth(process.meanReversion, run.to - run.from);
    return { at, kinks: [], grain };
  }

  function rollBack(later: StateValue, from: number, to: number, payments: readonly Payment[] = []): StateValue {
    if (later === WORTHLESS && payments.length === 0 && flow === 0) return later;
    const { runs, immediate } = runsOf(to, from, payments);
    const rolled = runs.reduceRight((value, run) => rollOne(run, value), later);
    return immediate === 0 ? rolled : { ...rolled, at: (state: number): number => rolled.at(state) + immediate };
  }

  function valueToday(later: StateValue, time: number): number {
    if (process.start === "known") return rollBack(later, time, 0).at(0);
    return flow === 0
      ? stationaryValue(accrual, refinement, later, time)
      : stationaryValue(accrual, refinement, rollBack(later, time, 0), 0);
  }

  return { rollBack, valueToday };
}
