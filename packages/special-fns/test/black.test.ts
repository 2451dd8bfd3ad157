import { bachelierFormula, blackFormula, optionVega } from "@x/special-fns/internal";
import { expect, test } from "vitest";

/** E payoff(Z) by the midpoint rule. */
function mean(payoff) {
  let sum = 0;
  for (let z = -9.99975; z < 10; z += 5e-4) sum += 5e-4 * Math.exp(-0.5 * z * z) * payoff(z);
  return sum / Math.sqrt(2 * Math.PI);
}

test.each([
  [1, 1.2],
  [1, 0.7],
  [-1, -1.1],
  [1, -0.5],
  [-1, 0],
])("a forward of %d struck at %d is worth its expected payoff", (forward, strike) => {
  for (const sign of [1, -1]) {
    const paid = (value) => Math.max(sign * (value - strike), 0);
    const lognormal = mean((z) => paid(forward * Math.exp(0.3 * z - 0.045)));
    expect(blackFormula(sign, forward, strike, 0.09)).toBeCloseTo(lognormal, 8);
    expect(bachelierFormula(sign, forward, strike, 0.09)).toBeCloseTo(
      mean((z) => paid(forward + 0.3 * z)),
      8,
    );
    expect(blackFormula(sign, forward, strike, 0)).toBe(paid(forward));
  }
});

test.each([
  [true, blackFormula],
  [false, bachelierFormula],
])("vega is the slope by the deviation (lognormal: %s)", (lognormal, formula) => {
  const slope = (formula(1, 1, 1.2, 0.30001 ** 2) - formula(1, 1, 1.2, 0.29999 ** 2)) / 2e-5;
  expect(optionVega(lognormal, 1, 1.2, 0.3)).toBeCloseTo(slope, 8);
});
