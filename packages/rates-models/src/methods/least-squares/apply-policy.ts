import { PATHS_PER_BLOCK } from "@x/montecarlo";
import type { Rule } from "./exercise-policy.js";
import type { ObservedPaths } from "./regression-state.js";

/**
 * Follows the rules from the date that the paths are on, adding what is exercised to `payoffs` and what the hedges earn,
 * which has mean 0, to `gains`. With `waits`, nothing is exercised on that first date.
 */
export function applyPolicy(
  { seen, advance }: ObservedPaths,
  rules: readonly Rule[],
  first: number,
  waits: boolean,
  payoffs: Float64Array,
  gains: Float64Array,
): void {
  const held = new Float64Array(PATHS_PER_BLOCK).fill(1);
  const [hedges, promised] = [new Float64Array(PATHS_PER_BLOCK), new Float64Array(PATHS_PER_BLOCK)];
  for (let date = first, alive = true; alive && date < rules.length; date++) {
    if (date > first) advance(date);
    const rule = rules[date];
    alive = false;
    for (let path = 0; path < PATHS_PER_BLOCK; path++) {
      if (held[path] === 0) continue;
      const payoff = seen.payoff[path];
      if (date > first) gains[path] += hedges[path] * (payoff - promised[path]);
      rule.decide(seen, path);
      if (!(waits && date === first)) {
        payoffs[path] += held[path] * (rule.exercised * payoff + rule.cancelled * rule.compensation);
        held[path] *= 1 - rule.exercised - rule.cancelled;
      }
      hedges[path] = held[path] * rule.hedge;
      promised[path] = payoff - seen.carry[path];
      alive = true;
    }
  }
}
