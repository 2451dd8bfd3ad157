/**
 * The arithmetic on blocks of paths that the simulations here use. `PathBlock` of `@x/montecarlo` provides it, and
 * says what each function computes; this package does not depend on that one.
 * @internal
 */
export interface PathRows<Row> {
  row(value?: number): Row;
  normals(out: Row, driver?: number): void;
  affine(out: Row, c: number, a: number, x: Row): void;
  combine(out: Row, c: number, a: number, x: Row, b: number, y: Row): void;
  addScaled(out: Row, a: number, x: Row): void;
  addProduct(out: Row, a: number, x: Row, y: Row): void;
  addExponential(out: Row, weight: number, a: number, x: Row, b: number, y: Row): void;
  exp(out: Row, c: number, a: number, x: Row): void;
  black(out: Row, sign: number, forward: Row, strike: number, variance: Row): void;
}

/**
 * What to average, in the form that `simulate` of `@x/montecarlo` takes.
 * @internal
 */
export interface PathSimulation {
  readonly steps: number;
  readonly drivers: readonly number[];
  readonly controlMeans: readonly number[];
  /** A typical move of what the payoff depends on, if rare paths can matter. */
  readonly scale?: number;
  /** The payoff, then each control. */
  sample<Row>(block: PathRows<Row>): Row[];
}
