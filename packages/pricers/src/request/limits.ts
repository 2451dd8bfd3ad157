/** The largest requests that are priced. Each is far above what a desk brings; docs/limits.md explains them. */
export const LIMITS: {
  readonly years: number;
  readonly cashflows: number;
  readonly exercises: number;
  readonly exerciseDays: number;
  readonly holdings: number;
  readonly issuers: number;
  readonly factors: number;
  readonly changes: number;
  readonly pillars: number;
  readonly strikes: number;
  readonly volatilities: number;
  readonly order: number;
  readonly paths: number;
  readonly steps: number;
  readonly pathSteps: number;
} = {
  years: 500,
  cashflows: 1500,
  exercises: 400,
  exerciseDays: 40_000,
  holdings: 250,
  issuers: 1000,
  factors: 50,
  changes: 400,
  pillars: 20_000,
  strikes: 20_000,
  volatilities: 50_000,
  order: 160,
  paths: 1e9,
  steps: 100_000,
  pathSteps: 1e11,
};
