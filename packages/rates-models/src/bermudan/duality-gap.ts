// Andersen and Broadie's upper bound (2004): what a holder who could see the future would gain over the rules, once the
// rules' own martingale is charged against it. Waiting is valued by a block of inner paths.
import { PATHS_PER_BLOCK, visitPaths } from "@x/montecarlo";
import { followRules } from "./follow.js";
import type { Observer } from "./observer.js";
import type { Rule } from "./strategy.js";

/** A date on which exercise might be best: it pays something, and more than a promise to exercise next time. */
interface Temptation {
  readonly path: number;
  readonly date: number;
  readonly payoff: number;
  readonly exercised: number;
  readonly state: readonly number[];
}

export interface DualityGap {
  readonly mean: number;
  readonly standardError: number;
}

/** In order of date within each path. */
function temptationsOf(observe: Observer, rules: readonly Rule[], paths: number, seed: string): Temptation[] {
  const found: Temptation[] = [];
  let done = 0;
  visitPaths({ paths, seed }, (block, count) => {
    const { seen, state, advance } = observe(block);
    for (let date = 0; date < rules.length - 1; date++) {
      advance(date);
      for (let i = 0; i < count; i++) {
        const payoff = seen.payoff[i];
        rules[date].decide(seen, i);
        const { exercised } = rules[date];
        if (exercised > 0 || (payoff > 0 && seen.carry[i] > 0))
          found.push({ path: done + i, date, payoff, exercised, state: state.map((row) => row[i]) });
      }
    }
    done += count;
  });
  return found;
}

export function dualityGap(observe: Observer, rules: readonly Rule[], paths: number, seed: string): DualityGap {
  const temptations = temptationsOf(observe, rules, paths, `${seed}/outer`);
  // For each path: what its exercises so far gained over waiting, and the most that foresight has made.
  const [gained, regret] = [new Float64Array(paths), new Float64Array(paths).fill(Number.NEGATIVE_INFINITY)];
  let next = 0;
  if (temptations.length > 0)
    visitPaths({ paths: temptations.length * PATHS_PER_BLOCK, seed: `${seed}/inner`, antithetic: true }, (block) => {
      const { path, date, payoff, exercised, state } = temptations[next++];
      const inner = observe(block);
      const [payoffs, gains] = [block.values(block.row()), block.values(block.row())];
      inner.restart(date, state);
      followRules(inner, rules, date, true, payoffs, gains);
      let waiting = 0;
      for (let i = 0; i < PATHS_PER_BLOCK; i++) waiting += (payoffs[i] - gains[i]) / PATHS_PER_BLOCK;
      regret[path] = Math.max(regret[path], (1 - exercised) * (payoff - waiting) - gained[path]);
      gained[path] += exercised * (payoff - waiting);
    });
  const gaps = regret.map((value, path) => Math.max(value, -gained[path]));
  const mean = gaps.reduce((sum, gap) => sum + gap, 0) / paths;
  const variance = gaps.reduce((sum, gap) => sum + (gap - mean) ** 2, 0) / (paths - 1);
  return { mean: Math.max(mean, 0), standardError: Math.sqrt(variance / paths) };
}
