// An option with many exercise dates on finer and finer grids, with the derivatives of its price if they are wanted.
import { NumericalError } from "@x/solvers";
import { converge, DEFAULT_TOLERANCE } from "@x/solvers/internal";
import { certainValue, type Exercise, isTwoSided, roundingOf } from "../../claims/bermudan-option.js";
import type { Discounting } from "../../claims/cashflow-option.js";
import type { Sensitivities, Valuation } from "../../claims/valuation.js";
import { type BackwardPass, backwardPass, storedPayments } from "./backward-pass.js";
import { decisionsOf } from "./decisions.js";
import { type ForwardPass, forwardPass } from "./forward-pass.js";
import type { Bonds, GridScheme } from "./grid.js";
import { withMemory } from "./kernel.js";
import type { Stage } from "./stages.js";

export interface GridSettings {
  /** Adds the valuation's `sensitivities`, from a pass forward over the grid. */
  readonly sensitivities?: boolean;
  /** Adds the valuation's `decisions`, from the same pass. */
  readonly decisions?: boolean;
}

/** One degree of refinement. */
export interface Level {
  /** What nine in ten random swaptions of ten dates miss by at most. With more dates each kink is weaker. */
  readonly error: number;
}

/** The grids of one level. */
export interface Layout<Model> {
  /** The steps between them, under the model that they were laid out for or one near it. */
  schemeOf(model: Model): GridScheme;
  /** The cost of a pass, as a share of the most that is worth refining further. */
  readonly work: number;
}

export interface GridMethod<Model> {
  readonly stages: readonly Stage[];
  bondsOf(model: Model, stage: Stage): Bonds;
  readonly levels: readonly Level[];
  /** The first level to run is the coarsest whose usual error is within this many tolerances. */
  readonly start: number;
  /** What the levels' usual errors are multiplied by. Left out, they fall as the dates grow many. */
  readonly hardness?: number;
  layOut(level: number): Layout<Model>;
  /** The least ratio of one change of the price to the one before that is believed. */
  readonly fastestRatio: number;
  /** An error that no level removes. */
  readonly bias?: number;
  /** `Sensitivities.nearby`, if there is a quicker one than a pass over the same grids; false if there is none at all. */
  readonly nearby?: false | ((forward: ForwardPass, scheme: GridScheme) => (model: Model) => number);
}

/** Whoever asks for more than the default accuracy is taken to allow this many times the work. */
const PATIENCE: number = 8;

/** The curve, with each of its factors found once. */
export function remembered(curve: Discounting): Discounting {
  const factors = new Map<number, number>();
  return {
    discount(time: number): number {
      let factor = factors.get(time);
      if (factor === undefined) {
        factor = curve.discount(time);
        factors.set(time, factor);
      }
      return factor;
    },
  };
}

function largestGap(fine: ForwardPass, coarse: ForwardPass): number {
  let gap = 0;
  fine.endings.forEach(({ probabilities, cancelled }, date) => {
    const other = coarse.endings[date];
    gap = Math.max(gap, Math.abs(cancelled - other.cancelled));
    for (let m = 0; m < probabilities.length; m++)
      gap = Math.max(gap, Math.abs(probabilities[m] - other.probabilities[m]));
  });
  return gap;
}

/** `curve` gives today's value of each payment, and is best `remembered`. */
export function valueOnGrids<Model>(
  model: Model,
  curve: Discounting,
  exercises: readonly Exercise[],
  method: GridMethod<Model>,
  tolerance: number,
  { sensitivities, decisions }: GridSettings,
): Valuation {
  const { stages, levels, fastestRatio, bias = 0 } = method;
  const weakening = stages.length > 1 ? (method.hardness ?? Math.min(Math.max(10 / (stages.length - 1), 0.01), 1)) : 0;
  const first = levels.findIndex(({ error }) => weakening * error <= method.start * tolerance);
  const bondsUnder = (one: Model) => (stage: Stage) => method.bondsOf(one, stage);

  function sensitivitiesOf(
    layout: Layout<Model>,
    [coarse, fine]: readonly BackwardPass[],
    forward: ForwardPass,
  ): Sensitivities {
    const before = forwardPass(exercises, stages, bondsUnder(model), coarse, true);
    const rerun = (near: Model): number =>
      withMemory(
        () => backwardPass(stages, storedPayments(stages, bondsUnder(near), curve), layout.schemeOf(near)).price,
      );
    const nearby = method.nearby === false ? undefined : (method.nearby?.(forward, fine.scheme) ?? rerun);
    return {
      probabilities: forward.endings.map(({ probabilities }) => probabilities),
      cancellations: forward.endings.map(({ cancelled }) => cancelled),
      error: largestGap(forward, before),
      nearby: nearby as Sensitivities["nearby"],
    };
  }

  return withMemory(() => {
    const payments = storedPayments(stages, bondsUnder(model), curve);
    const passes: BackwardPass[] = [];
    let layout = undefined as unknown as Layout<Model>;
    let usual = 0;
    const { values, error } = converge({
      levels: levels.map((_, level) => level).slice(first),
      tolerance: Math.max(tolerance - bias, bias / 4),
      fewestLevels: 2,
      fastestRatio,
      // Two levels may agree by luck.
      leastError: () => usual,
      isSpent: () => layout.work > (tolerance < DEFAULT_TOLERANCE ? PATIENCE : 1),
      evaluate(level: number): number[] {
        layout = method.layOut(level);
        usual = weakening * levels[level].error;
        passes.push(backwardPass(stages, payments, layout.schemeOf(model)));
        return [passes[passes.length - 1].price];
      },
    });
    if (!Number.isFinite(values[0] + error))
      throw new NumericalError("the bond prices are too volatile for a grid of states; monte-carlo may price it");
    // No choice of date is worth less than the best one fixed today.
    const price = isTwoSided(exercises) ? values[0] : Math.max(values[0], certainValue(curve, exercises));
    const valuation = { price, error: error + bias + roundingOf(curve, exercises) };
    if (!(sensitivities || decisions)) return valuation;
    const fine = passes[passes.length - 1];
    const forward = forwardPass(exercises, stages, bondsUnder(model), fine, sensitivities === true);
    return {
      ...valuation,
      sensitivities: sensitivities ? sensitivitiesOf(layout, passes.slice(-2), forward) : undefined,
      decisions: decisionsOf(stages, bondsUnder(model), curve, exercises, fine.scheme, forward),
    };
  });
}
