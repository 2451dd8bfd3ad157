import type { PathBlock, Row } from "@x/montecarlo";
import { type Exercise, forgoneByWaiting } from "../../claims/bermudan-option.js";
import type { BermudanDynamics, BermudanPaths, PathValuer } from "./dynamics.js";

/** What the holder sees on a date, path by path. Values are divided by the numeraire. */
export interface Observation {
  /** The value of 1. */
  readonly cash: Float64Array;
  /** The value of exercising, which may be negative. */
  readonly payoff: Float64Array;
  /** That less the value of a promise to exercise on the next date. So next payoff − (payoff − carry) has mean 0. */
  readonly carry: Float64Array;
  readonly features: readonly Float64Array[];
}

/** One block of paths. `seen` is live: it always shows the date last moved to. */
export interface ObservedPaths {
  readonly seen: Observation;
  readonly state: readonly Float64Array[];
  advance(date: number): void;
  /** Puts every path in the given state, on a date. */
  restart(date: number, state: readonly number[]): void;
}

export type Observer = (block: PathBlock) => ObservedPaths;

export function observerOf<Paths extends BermudanPaths>(
  dynamics: BermudanDynamics<Paths>,
  exercises: readonly Exercise[],
): Observer {
  const valuers = exercises.map(({ time, cashflows }, date): PathValuer<Paths>[] => {
    const forgone = date + 1 < exercises.length ? forgoneByWaiting(exercises, date) : [];
    return [[{ time, amount: 1 }], cashflows, forgone].map((flows) => dynamics.valuer(date, flows));
  });
  return (block) => {
    const paths = dynamics.start(block);
    const rows: Row[] = [block.row(), block.row(), block.row()];
    const [cash, payoff, carry] = rows.map(block.values);
    const look = (date: number): void => {
      for (const [i, value] of valuers[date].entries()) value(block, paths, rows[i]);
    };
    return {
      seen: { cash, payoff, carry, features: paths.features.map(block.values) },
      state: paths.state.map(block.values),
      advance(date: number): void {
        dynamics.advance(block, paths, date);
        look(date);
      },
      restart(date: number, state: readonly number[]): void {
        for (const [i, row] of paths.state.entries()) block.fill(row, state[i]);
        look(date);
      },
    };
  };
}
