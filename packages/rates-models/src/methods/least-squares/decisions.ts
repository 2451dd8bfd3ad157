// What simulated paths tell of each right: how likely it is to be used, and where its boundary lies.
import { visitPaths } from "@x/montecarlo";
import { type Exercise, paymentTimes, rightsOn } from "../../claims/bermudan-option.js";
import type { Discounting } from "../../claims/cashflow-option.js";
import type { ExerciseDecision } from "../../claims/valuation.js";
import type { Policy } from "./exercise-policy.js";
import type { Observer } from "./regression-state.js";

const BOUNDARY_PATHS: number = 16_384;
/** A boundary with less weight near it than this many paths have is not reported. */
const FEWEST_NEAR: number = 5;

/** The sums of a local linear regression of each log bond price on the margin of one right. */
interface Sums {
  readonly date: number;
  readonly offset: number;
  readonly times: readonly number[];
  /** Σ w, Σ w·margin and Σ w·margin², and then Σ w·y and Σ w·margin·y for each bond. */
  readonly totals: Float64Array;
}

/** Between its times it is linear in the logarithm. */
function boundaryOf({ times, totals }: Sums): Discounting | undefined {
  const [weight, first, second] = totals;
  const determinant = weight * second - first * first;
  if (!(weight > FEWEST_NEAR && determinant > 1e-3 * weight * second)) return undefined;
  const logs = times.map((_, m) => (second * totals[3 + 2 * m] - first * totals[4 + 2 * m]) / determinant);
  return {
    discount(time: number): number {
      const m = Math.min(
        Math.max(
          times.findLastIndex((one) => one <= time),
          0,
        ),
        times.length - 2,
      );
      return Math.exp(logs[m] + ((logs[m + 1] - logs[m]) * (time - times[m])) / (times[m + 1] - times[m]));
    },
  };
}

/** One for each right of each date, in order. */
function boundariesOf(
  observe: Observer,
  exercises: readonly Exercise[],
  { rules, widths }: Pick<Policy, "rules" | "widths">,
  seed: string,
): (Discounting | undefined)[] {
  const all = paymentTimes(exercises);
  const rights = exercises.flatMap((exercise, date) =>
    rightsOn(exercise).map(({ sign }): Sums => {
      const times = all.filter((time) => time >= exercise.time);
      return {
        date,
        offset: sign > 0 ? 0 : (exercise.penalty ?? 0),
        times,
        totals: new Float64Array(3 + 2 * times.length),
      };
    }),
  );
  visitPaths({ paths: BOUNDARY_PATHS, seed, antithetic: true }, (block) => {
    const { seen, advance, bond } = observe(block);
    for (const [k, { date, offset, times, totals }] of rights.entries()) {
      if (date !== rights[k - 1]?.date) advance(date);
      const near: [path: number, weight: number, margin: number][] = [];
      for (let path = 0; path < seen.cash.length; path++) {
        rules[date].decide(seen, path);
        const margin = (rules[date].margin + offset) / widths[date];
        if (Math.abs(margin) < 1) near.push([path, 1 - margin * margin, margin]);
      }
      for (const [, weight, margin] of near) for (let n = 0; n < 3; n++) totals[n] += weight * margin ** n;
      for (const [m, time] of times.entries()) {
        const values = bond(date, time);
        for (const [path, weight, margin] of near) {
          const y = weight * Math.log(values[path] / seen.cash[path]);
          totals[3 + 2 * m] += y;
          totals[4 + 2 * m] += y * margin;
        }
      }
    }
  });
  return rights.map(boundaryOf);
}

/** The chances are those of the paths that the rules were fitted on. The boundaries take new paths, if they are wanted. */
export function decisionsOf(
  observe: Observer,
  exercises: readonly Exercise[],
  policy: Policy,
  seed: string,
): ExerciseDecision[] {
  const { rules, widths, history } = policy;
  const held = new Float64Array(history[0].cash.length).fill(1);
  const chances = history.flatMap((seen, date) => {
    const rule = rules[date];
    let [cash, exercised, cancelled] = [0, 0, 0];
    for (let path = 0; path < held.length; path++) {
      cash += seen.cash[path];
      if (held[path] === 0) continue;
      rule.decide(seen, path);
      exercised += held[path] * rule.exercised * seen.cash[path];
      cancelled += held[path] * rule.cancelled * seen.cash[path];
      held[path] *= 1 - rule.exercised - rule.cancelled;
    }
    return rightsOn(exercises[date]).map(({ sign }) => ({
      date,
      sign,
      probability: (sign > 0 ? exercised : cancelled) / cash,
    }));
  });
  let boundaries: (Discounting | undefined)[] | undefined;
  return chances.map((chance, k) => ({
    ...chance,
    boundary(): Discounting | undefined {
      boundaries ??= boundariesOf(observe, exercises, { rules, widths }, seed);
      return boundaries[k];
    },
  }));
}
