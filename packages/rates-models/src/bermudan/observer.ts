import type { PathBlock, Row } from "@x/montecarlo";
import type { BermudanDynamics, BermudanPaths, PathValuer } from "./dynamics.js";
import { type BermudanOption, exerciseFlows } from "./option.js";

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
  option: BermudanOption,
): Observer {
  const valuers = option.exercises.map(({ time }, date): PathValuer<Paths>[] => {
    const flows = exerciseFlows(option, date);
    const next = date + 1 < option.exercises.length ? exerciseFlows(option, date + 1)[0] : undefined;
    const forgone = next ? [...flows.filter((flow) => flow.time <= next.time), { ...next, amount: -next.amount }] : [];
    return [[{ time, amount: 1 }], flows, forgone].map((cashflows) => dynamics.valuer(date, cashflows));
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
