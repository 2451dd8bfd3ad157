// Andersen and Broadie's upper bound (2004): what a holder who could see the future would gain over the rules, once the
// rules' own martingale is charged against it. Waiting is valued by a block of inner paths. A writer who may cancel
// has a gap of the same kind, which gives a lower bound.
import { PATHS_PER_BLOCK, visitPaths } from "@x/montecarlo";
import { type Exercise, isTwoSided } from "../../claims/bermudan-option.js";
import { applyPolicy } from "./apply-policy.js";
import type { Rule } from "./exercise-rule.js";
import type { Observer } from "./regression-state.js";

/** A date on a path on which ending the option might be best, with the shares that the holder and the writer end. */
interface Candidate {
  readonly path: number;
  readonly date: number;
  readonly payoffs: readonly [holder: number, writer: number];
  readonly shares: readonly [holder: number, writer: number];
  readonly state: readonly number[];
  waiting: number;
}

export interface DualityGap {
  readonly mean: number;
  readonly standardError: number;
}

/** In order of date within each path. With one side, exercise must pay something, and more than a promise of it next time. */
function candidatesOf(
  observe: Observer,
  rules: readonly Rule[],
  twoSided: boolean,
  paths: number,
  seed: string,
): Candidate[] {
  const found: Candidate[] = [];
  let done = 0;
  visitPaths({ paths, seed }, (block, count) => {
    const { seen, state, advance } = observe(block);
    for (let date = 0; date < rules.length - 1; date++) {
      advance(date);
      for (let i = 0; i < count; i++) {
        rules[date].decide(seen, i);
        const { exercised, cancelled, compensation } = rules[date];
        if (!(twoSided || exercised > 0 || (seen.payoff[i] > 0 && seen.carry[i] > 0))) continue;
        found.push({
          path: done + i,
          date,
          payoffs: [seen.payoff[i], compensation],
          shares: [exercised, cancelled],
          state: state.map((row) => row[i]),
          waiting: 0,
        });
      }
    }
    done += count;
  });
  return found;
}

function valueWaiting(observe: Observer, rules: readonly Rule[], candidates: readonly Candidate[], seed: string): void {
  let next = 0;
  visitPaths({ paths: candidates.length * PATHS_PER_BLOCK, seed, antithetic: true }, (block) => {
    const candidate = candidates[next++];
    const inner = observe(block);
    const [payoffs, gains] = [block.values(block.row()), block.values(block.row())];
    inner.restart(candidate.date, candidate.state);
    applyPolicy(inner, rules, candidate.date, true, payoffs, gains);
    for (let i = 0; i < PATHS_PER_BLOCK; i++) candidate.waiting += (payoffs[i] - gains[i]) / PATHS_PER_BLOCK;
  });
}

/** The gap of the holder (0) or the writer (1), while the other keeps to the rules. */
function gapOf(
  side: 0 | 1,
  exercises: readonly Exercise[],
  candidates: readonly Candidate[],
  paths: number,
): DualityGap {
  // For each path: what its exercises so far gained over waiting, and the most that foresight has made.
  const [gained, regret] = [new Float64Array(paths), new Float64Array(paths).fill(Number.NEGATIVE_INFINITY)];
  const ended = new Uint8Array(paths);
  for (const { path, date, payoffs, shares, waiting } of candidates) {
    if (shares[1 - side] > 0.5) ended[path] = 1;
    if (ended[path] || (side === 0 ? exercises[date].writerOnly : exercises[date].penalty === undefined)) continue;
    const advantage = side === 0 ? payoffs[0] - waiting : waiting - payoffs[1];
    regret[path] = Math.max(regret[path], (1 - shares[side]) * advantage - gained[path]);
    gained[path] += shares[side] * advantage;
  }
  const gaps = regret.map((value, path) => Math.max(value, -gained[path]));
  const mean = gaps.reduce((sum, gap) => sum + gap, 0) / paths;
  const variance = gaps.reduce((sum, gap) => sum + (gap - mean) ** 2, 0) / (paths - 1);
  return { mean: Math.max(mean, 0), standardError: Math.sqrt(variance / paths) };
}

/** How far the true price may lie above, and below, what the rules earn. */
export function dualityGaps(
  observe: Observer,
  exercises: readonly Exercise[],
  rules: readonly Rule[],
  paths: number,
  seed: string,
): readonly [above: DualityGap, below: DualityGap] {
  const candidates = candidatesOf(observe, rules, isTwoSided(exercises), paths, `${seed}/outer`);
  if (candidates.length > 0) valueWaiting(observe, rules, candidates, `${seed}/inner`);
  return [gapOf(0, exercises, candidates, paths), gapOf(1, exercises, candidates, paths)];
}
