// What a reader of an estimate should know. An entry that is false does not apply.
import { type Timing, usualStep } from "./steps.js";

export function reversionCaveats(meanReversion: number, error: number, years: number): (string | false)[] {
  return [
    `meanReversion is biased upwards by about 4 / (years of data), here ${Number((4 / years).toPrecision(2))}.`,
    meanReversion < 2 * error &&
      "meanReversion is within two standard errors of 0, so the long-run level is barely identified.",
  ];
}

export function timingCaveats({ clock, steps }: Timing, isClockGiven: boolean): (string | false)[] {
  const longestUsual = Math.max(10 * usualStep(steps), 0.1);
  const holes = steps.filter((step) => step > longestUsual);
  const weekend = clock === "trading" ? "one trading day" : "three days";
  return [
    clock !== undefined &&
      !isClockGiven &&
      `A weekend counts as ${weekend}, under which the history is likelier; --clock chooses.`,
    holes.length > 0 &&
      `The history has ${holes.length === 1 ? "a gap" : `${holes.length} gaps`}, taken at full length: up to ${holes.reduce((a, b) => Math.max(a, b)).toFixed(1)} years.`,
  ];
}

/** What an estimator finds. */
export interface Estimated extends Timing {
  /** The model's fields, without its type. */
  readonly fields: object;
  readonly standardErrors: Record<string, number>;
  readonly logLikelihood: number;
  readonly caveats: readonly (string | false)[];
}
