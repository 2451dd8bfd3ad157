import { ArgumentError, requireNumber } from "@x/solvers";

export function requireFiniteList(field: string, values: ArrayLike<number>, least: number): void {
  if (!(values.length >= least))
    throw new ArgumentError(field, `must hold at least ${least} numbers, got ${values.length}`);
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) requireNumber(`${field}[${i}]`, values[i]);
}

/** Σ C(r−1, j−1) κⱼ mᵣ₋ⱼ over 2 ≤ j ≤ r−2: what the lower cumulants put into the central moment r. */
function lowerOrderPart(cumulants: ArrayLike<number>, moments: ArrayLike<number>, r: number): number {
  let sum = 0;
  for (let j = 2, binomial = r - 1; j <= r - 2; binomial *= (r - j) / j, j++)
    sum += binomial * cumulants[j - 1] * moments[r - j - 1];
  return sum;
}

/**
 * Cumulants κ₁, κ₂, … from the mean followed by the central moments μ₂, μ₃, ….
 * There is no version for raw moments: for a narrow law, doubles hold too few of their digits.
 * @example cumulantsFromMoments([5, 1, 0, 3]) // [5, 1, 0, 0], a normal law
 */
export function cumulantsFromMoments(moments: ArrayLike<number>): number[] {
  requireFiniteList("moments", moments, 1);
  const cumulants: number[] = [];
  for (let r = 1; r <= moments.length; r++) cumulants.push(moments[r - 1] - lowerOrderPart(cumulants, moments, r));
  return cumulants;
}

/**
 * The mean followed by the central moments μ₂, μ₃, …, from the cumulants κ₁, κ₂, ….
 * @example momentsFromCumulants([5, 1, 0, 0]) // [5, 1, 0, 3]
 */
export function momentsFromCumulants(cumulants: ArrayLike<number>): number[] {
  requireFiniteList("cumulants", cumulants, 1);
  const moments: number[] = [];
  for (let r = 1; r <= cumulants.length; r++) moments.push(cumulants[r - 1] + lowerOrderPart(cumulants, moments, r));
  return moments;
}
