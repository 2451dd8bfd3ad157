import { PATHS_PER_BLOCK } from "@x/montecarlo";
import type { Rule } from "./exercise-rule.js";
import { NOTE_SIZE } from "./martingales.js";
import { type ObservedPaths, TODAY } from "./regression-state.js";

/**
 * Follows the rules from the date that the paths are on, or from `TODAY`, adding what is exercised to `payoffs` and what the hedges earn,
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
  const notes = new Float64Array(NOTE_SIZE * PATHS_PER_BLOCK);
  for (let path = 0; first === TODAY && path < PATHS_PER_BLOCK; path++) rules[0].note(seen, path, 0, notes);
  for (let date = Math.max(first, 0), alive = true; alive && date < rules.length; date++) {
    if (date > first) advance(date);
    const rule = rules[date];
    alive = false;
    for (let path = 0; path < PATHS_PER_BLOCK; path++) {
      if (held[path] === 0) continue;
      if (date > first) gains[path] += held[path] * rule.gain(notes, seen, path);
      rule.decide(seen, path);
      if (!(waits && date === first)) {
        payoffs[path] += held[path] * (rule.exercised * seen.payoff[path] + rule.cancelled * rule.compensation);
        held[path] *= 1 - rule.exercised - rule.cancelled;
      }
      rules[date + 1]?.note(seen, path, rule.slope, notes);
      alive ||= held[path] > 0;
    }
  }
}
