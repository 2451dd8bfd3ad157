/** Five-point rules of fourth order, as (offset in steps, weight). */
const CENTRAL: readonly (readonly [number, number])[] = [
  [-2, 1 / 12],
  [-1, -2 / 3],
  [1, 2 / 3],
  [2, -1 / 12],
];
const FORWARD: readonly (readonly [number, number])[] = [
  [0, -25 / 12],
  [1, 4],
  [2, -3],
  [3, 4 / 3],
  [4, -1 / 4],
];
const RELATIVE_STEP: number = 2e-3;
const NEAR_ZERO: number = 1e-4;
const STEP_NEAR_ZERO: number = 1e-6;

/** The points and weights that give the derivative at x of a function that is smooth for x ≥ 0. */
export function slopeRule(x: number): { readonly at: number; readonly weight: number }[] {
  const step = x > NEAR_ZERO ? RELATIVE_STEP * x : STEP_NEAR_ZERO;
  return (x > NEAR_ZERO ? CENTRAL : FORWARD).map(([offset, weight]) => ({
    at: x + offset * step,
    weight: weight / step,
  }));
}

export function slope(f: (x: number) => number, x: number): number {
  const here = f(x);
  return slopeRule(x).reduce((sum, { at, weight }) => sum + weight * (f(at) - here), 0);
}
