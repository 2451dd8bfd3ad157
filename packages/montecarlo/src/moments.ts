/** Running moments of a payoff (entry 0) and its controls, as plain JSON so that they can travel between machines. */
export interface Moments {
  /** Samples, an antithetic pair counting as one. */
  readonly count: number;
  /** Samples whose payoff is not 0. */
  readonly paying: number;
  readonly means: readonly number[];
  /** Sums of products of deviations from the means. */
  readonly products: readonly (readonly number[])[];
}

/** The moments of the first `count` entries of each column. The columns are centred in place. */
export function momentsOf(columns: readonly Float64Array[], count: number): Moments {
  let paying = 0;
  for (let i = 0; i < count; i++) if (columns[0][i] !== 0) paying++;
  const means = columns.map((column) => {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += column[i];
    const mean = sum / count;
    for (let i = 0; i < count; i++) column[i] -= mean;
    return mean;
  });
  const products = columns.map((x) =>
    columns.map((y) => {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += x[i] * y[i];
      return sum;
    }),
  );
  return { count, paying, means, products };
}

/** Chan, Golub and LeVeque's pairwise update. */
export function mergeMoments(a: Moments, b: Moments): Moments {
  const count = a.count + b.count;
  const gaps = a.means.map((mean, i) => b.means[i] - mean);
  const weight = (a.count * b.count) / count;
  return {
    count,
    paying: a.paying + b.paying,
    means: a.means.map((mean, i) => mean + (gaps[i] * b.count) / count),
    products: a.products.map((row, i) => row.map((sum, j) => sum + b.products[i][j] + weight * gaps[i] * gaps[j])),
  };
}
