// Over a short time in which the state y stands still, a fitted process discounts by exp(−exposure·growth), where
// growth = exp(volatility·y). Each exposure is chosen so that the state prices lose what the curve says.
import { NumericalError } from "@x/solvers";

/** Under this the series below reaches rounding. Most nodes are there, and it is several times faster than `expm1`. */
const SERIES_BOUND: number = 0.04;

/** 1 − e⁻ᵘ for u ≥ 0. */
export function lossOf(u: number): number {
  if (u > SERIES_BOUND) return 1 - Math.exp(-u);
  return u * (1 - u * (1 / 2 - u * (1 / 6 - u * (1 / 24 - u * (1 / 120 - u * (1 / 720 - u / 5040))))));
}

const MOST_ROUNDS: number = 80;
/** What the cubic term may leave of the loss, as a share of it. */
const PRECISION: number = 1e-12;
/** Further from the root than this share of the loss, the search moves in logarithms. */
const NEAR: number = 0.25;

/**
 * The exposure at which the `masses`, from the index `first` on, lose the share `loss` of their sum. The loss is concave
 * in the exposure, and Halley's method finds it from a positive `guess`.
 */
export function exposureFor(
  masses: Float64Array,
  first: number,
  growth: Float64Array,
  loss: number,
  guess: number,
): number {
  let [low, high] = [0, Number.POSITIVE_INFINITY];
  for (let round = 0, exposure = guess; round < MOST_ROUNDS; round++) {
    let total = 0;
    let lost = 0;
    let slope = 0;
    let bend = 0;
    let twist = 0;
    for (let i = 0; i < growth.length; i++) {
      const mass = masses[first + i];
      const u = exposure * growth[i];
      const part = mass * lossOf(u);
      const term = (mass - part) * u;
      total += mass;
      lost += part;
      slope += term;
      bend += term * u;
      twist += term * u * u;
    }
    const wanted = loss * total;
    const miss = wanted - lost;
    if (miss > 0) low = exposure;
    else high = exposure;
    // The derivatives are by the exposure as a multiple of this one.
    const move = miss / (slope - (miss * bend) / (2 * slope));
    if (Math.abs(move) < NEAR && Math.abs(move * move * move * twist) <= PRECISION * wanted)
      return exposure * (1 + move);
    const next =
      Math.abs(miss) < NEAR * slope
        ? exposure * (1 + move)
        : exposure * Math.exp(Math.max(-20, Math.min(20, (Math.log(wanted / lost) * lost) / slope)));
    exposure = next > low && next < high ? next : low === 0 ? high / 8 : Math.min(8 * low, Math.sqrt(low * high));
  }
  throw new NumericalError("the lattice cannot be fitted to the curve with these parameters");
}

/** Discounts the masses at that exposure. */
export function applyExposure(masses: Float64Array, first: number, growth: Float64Array, exposure: number): void {
  for (let i = 0; i < growth.length; i++) masses[first + i] -= masses[first + i] * lossOf(exposure * growth[i]);
}
