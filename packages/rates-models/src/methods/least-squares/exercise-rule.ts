import { dot } from "@x/solvers/internal";
import type { Exercise } from "../../claims/bermudan-option.js";
import { type Basis, SLOPE_TERM } from "./basis.js";
import { type Martingales, NOTE_SIZE } from "./martingales.js";
import type { Observation } from "./regression-state.js";

/** What to do on one date. `decide` leaves its answer for a path in the fields. */
export interface Decider {
  /** The share of the holding to exercise. It is a fraction near the boundary, which keeps the Greeks smooth. */
  exercised: number;
  /** The share that the writer cancels, and what the holder then gets. */
  cancelled: number;
  compensation: number;
  /** What the holder gains by exercise, in money of the date. The writer gains minus that, less the penalty. */
  margin: number;
  /** The slope of the curve, as a bounded number. */
  slope: number;
  decide(seen: Observation, path: number): void;
}

/** The hedge of the period that ends on a date. */
export interface Hedge extends Pick<Martingales, "note"> {
  /** What it has earned on a path that has reached the date. */
  gain(notes: Float64Array, seen: Observation, path: number): number;
}

export type Rule = Decider & Hedge;

export const NARROWEST_BAND: number = 1e-13;

export function clamped(x: number): number {
  return Math.min(Math.max(x, 0), 1);
}

/** The regression of one date. On the last there is none: waiting is worth nothing. */
export interface Fit {
  readonly basis: Basis;
  /** The width of the band in which exercise is partial. */
  readonly band: number;
  readonly waiting: readonly number[];
}

export function deciderOf({ penalty, writerOnly }: Exercise, twoSided: boolean, fit?: Fit): Decider {
  const terms = new Float64Array(fit?.basis.size ?? SLOPE_TERM + 1);
  const band = fit?.band ?? NARROWEST_BAND;
  return {
    exercised: 0.5,
    cancelled: 0.5,
    compensation: 0.5,
    margin: 0.5,
    slope: 0.5,
    decide(seen: Observation, path: number): void {
      fit?.basis.fill(seen, path, terms);
      const growth = 1 / seen.cash[path];
      const payoff = seen.payoff[path] * growth;
      const advantage = fit ? payoff - dot(fit.waiting, terms) : payoff;
      this.slope = terms[SLOPE_TERM];
      this.compensation = seen.payoff[path] + (penalty ?? 0) * seen.cash[path];
      if (twoSided) {
        this.margin = advantage;
        this.exercised = writerOnly ? 0 : clamped(0.5 + advantage / band);
        this.cancelled = penalty === undefined ? 0 : clamped(0.5 - (advantage + penalty) / band);
        return;
      }
      // Waiting is worth at least nothing, and at least the promise to exercise next time, which the carry measures.
      const capped = fit ? Math.min(advantage, seen.carry[path] * growth) : advantage;
      this.margin = Math.min(capped, payoff);
      this.exercised = payoff > 0 ? clamped(Math.min(payoff / band, 0.5 + capped / band)) : 0;
      this.cancelled = 0;
    },
  };
}

export function hedgeOf({ size, note, fill }: Martingales, weights: readonly number[]): Hedge {
  const terms = new Float64Array(size);
  return {
    note,
    gain(notes: Float64Array, seen: Observation, path: number): number {
      fill(notes, seen, path, terms, 0);
      return notes[NOTE_SIZE * path] * dot(weights, terms);
    },
  };
}
