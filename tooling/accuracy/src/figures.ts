// The two figures of `auto`, over any set of rows, and the goals that they must meet.
import type { Outcome } from "./sweep.js";

export interface Figures {
  /** Cases set against an independent route, and those within the two errors together. */
  readonly compared: number;
  readonly agreed: number;
  /** Cases with a route ten times sharper, and those whose `error` alone covers the miss. */
  readonly tested: number;
  readonly covered: number;
  /** The same count if every `error` were 0. */
  readonly coveredByZero: number;
  /** Medians over the tested cases, of `error` and of `error` over the miss. */
  readonly error: number;
  readonly ratio: number;
}

const COVERAGE_GOAL: number = 0.99;
/** Fewer cases cannot tell 99% from 100%. */
const FEWEST_TESTED: number = 100;
const LARGEST_RATIO: number = 100;
const NEGLIGIBLE_ERROR: number = 1e-12;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

export function figuresOf(outcomes: readonly Outcome[]): Figures {
  const independent = outcomes.filter(({ sweep }) => !sweep.refines);
  const trials = outcomes.flatMap((outcome) => outcome.trials);
  return {
    compared: independent.reduce((sum, { compared }) => sum + compared, 0),
    agreed: independent.reduce((sum, { agreed }) => sum + agreed, 0),
    tested: trials.length,
    covered: trials.filter(({ error, miss }) => miss <= error).length,
    coveredByZero: trials.filter(({ miss }) => miss === 0).length,
    error: median(trials.map(({ error }) => error)),
    ratio: median(trials.map(({ error, miss }) => (error === miss ? 1 : error / miss))),
  };
}

/** The goals that one model's figures miss. */
export function missedGoals({ compared, agreed, tested, covered, error, ratio }: Figures): string[] {
  const goals: [met: boolean, complaint: string][] = [
    [agreed >= COVERAGE_GOAL * compared, "agrees with an independent route in under 99% of its cases"],
    [tested >= FEWEST_TESTED, `has fewer than ${FEWEST_TESTED} cases with a sharper route`],
    [covered >= COVERAGE_GOAL * tested, "has an error that covers under 99% of the misses"],
    [ratio <= LARGEST_RATIO || error < NEGLIGIBLE_ERROR, `has a median error over ${LARGEST_RATIO} times the miss`],
  ];
  return goals.filter(([met]) => !met).map(([, complaint]) => complaint);
}
