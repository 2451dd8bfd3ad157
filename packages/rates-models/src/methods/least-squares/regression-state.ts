import type { PathBlock, Row } from "@x/montecarlo";
import { type Exercise, forgoneByWaiting } from "../../claims/bermudan-option.js";
import { type Discounting, presentValue } from "../../claims/cashflow-option.js";
import type { BermudanDynamics, BermudanPaths, PathValuer } from "./dynamics.js";
import { shockPlanOf, shockRecorder } from "./shocks.js";

/** What the holder sees on a date, path by path. Values are divided by the numeraire. */
export interface Observation {
  /** The value of 1. */
  readonly cash: Float64Array;
  /** The value of exercising, which may be negative. */
  readonly payoff: Float64Array;
  /** That less the value of a promise to exercise on the next date. So next payoff − (payoff − carry) has mean 0. */
  readonly carry: Float64Array;
  /** The same as the payoff, for a date some way ahead. It shows the shape of the curve. */
  readonly distant: Float64Array;
  readonly features: readonly Float64Array[];
  /** The independent standard normals that led here from the date before. Any that this period lacks are 0. */
  readonly shocks: readonly Float64Array[];
}

/** What stands for the index of a date before the paths have moved. Exercise then pays the value of that on the first date. */
export const TODAY: number = -1;

/** Room for the same columns, with any number of paths. */
export function emptyLike({ features, shocks }: Observation, paths: number): Observation {
  const column = (): Float64Array => new Float64Array(paths);
  const [cash, payoff, carry, distant] = [column(), column(), column(), column()];
  return { cash, payoff, carry, distant, features: features.map(column), shocks: shocks.map(column) };
}

/** One block of paths. `seen` is live: it always shows the date last moved to. */
export interface ObservedPaths {
  readonly seen: Observation;
  readonly state: readonly Float64Array[];
  advance(date: number): void;
  /** The value of 1 paid at one of the option's times, on the date that the paths are on. It lasts until the next call. */
  bond(date: number, time: number): Float64Array;
  /** Puts every path in the given state, on a date. */
  restart(date: number, state: readonly number[]): void;
}

/** The distant date lies this share of the way to the last. */
const DISTANT_SHARE: number = 0.45;

export type Observer = (block: PathBlock) => ObservedPaths;

export function observerOf<Paths extends BermudanPaths>(
  curve: Discounting,
  dynamics: BermudanDynamics<Paths>,
  exercises: readonly Exercise[],
): Observer {
  const valuers = exercises.map(({ time, cashflows }, date): PathValuer<Paths>[] => {
    const forgone = date + 1 < exercises.length ? forgoneByWaiting(exercises, date) : [];
    const distant =
      exercises[date + Math.max(Math.round(DISTANT_SHARE * (exercises.length - date)), 2)]?.cashflows ?? [];
    return [[{ time, amount: 1 }], cashflows, forgone, distant].map((flows) => dynamics.valuer(date, flows));
  });
  const [plan, promise] = [shockPlanOf(dynamics, exercises.length), presentValue(curve, exercises[0].cashflows)];
  const bonds = exercises.map(() => new Map<number, PathValuer<Paths>>());
  return (block) => {
    const recorder = shockRecorder(block, plan);
    const paths = dynamics.start(block);
    const rows: Row[] = [block.row(1), block.row(promise), block.row(), block.row()];
    const [cash, payoff, carry, distant] = rows.map(block.values);
    const spare = block.row();
    const look = (date: number): void => {
      for (const [i, value] of valuers[date].entries()) value(block, paths, rows[i]);
    };
    return {
      seen: {
        cash,
        payoff,
        carry,
        distant,
        features: paths.features.map(block.values),
        shocks: recorder.rows.map(block.values),
      },
      state: paths.state.map(block.values),
      advance(date: number): void {
        dynamics.advance(recorder.blockFor(date), paths, date);
        look(date);
      },
      bond(date: number, time: number): Float64Array {
        const value = bonds[date].get(time) ?? dynamics.valuer(date, [{ time, amount: 1 }]);
        bonds[date].set(time, value);
        value(block, paths, spare);
        return block.values(spare);
      },
      restart(date: number, state: readonly number[]): void {
        for (const [i, row] of paths.state.entries()) block.fill(row, state[i]);
        look(date);
      },
    };
  };
}
