import fc from "fast-check";
import { expect, test } from "vitest";
import { cashflowOption } from "../src/claims/cashflow-option.js";
import { affineFourier } from "../src/families/affine/fourier.js";
import { newState, resetState } from "../src/families/affine/model.js";
import { fongVasicek } from "../src/models/fong-vasicek/model.js";

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
const models = fc
  .record({
    meanReversion: between(0, 2),
    varianceMeanReversion: between(0, 3),
    variance: between(1e-5, 1e-3),
    volOfVariance: between(0, 0.04),
    correlation: between(-1, 1),
    rateRiskPremium: between(-2, 2),
  })
  .map((drawn) => fongVasicek({ rate: 0.04, longRunRate: 0.04, longRunVariance: 2e-4, ...drawn }));

test("the kernel carries a pair of payoffs as the plain solver carries each", () => {
  let solved = 0;
  fc.assert(
    fc.property(models, between(0.05, 5), between(-5, 5), between(1, 400), (model, time, re, im) => {
      const states = () => [im, 1.3 * im].map((height) => resetState(newState(), re, height, 0.3 * re, 0.3 * height));
      const [paired, plain] = [states(), states()];
      if (!model.propagatePair(...paired, time, true, 1e-14)) return;
      solved++;
      plain.forEach((state, lane) => {
        model.propagate(state, time, 1, 0, true);
        for (const name of "abcmn") {
          const size = 1 + Math.hypot(state[`${name}Re`], state[`${name}Im`]);
          for (const part of [`${name}Re`, `${name}Im`])
            expect(Math.abs(paired[lane][part] - state[part])).toBeLessThan(1e-11 * size);
        }
      });
    }),
    { numRuns: 300 },
  );
  expect(solved).toBeGreaterThan(200);
});

test("nodes solved in pairs, the small ones coarsely, give the price of nodes solved one by one", () => {
  fc.assert(
    fc.property(
      models,
      between(0.05, 4),
      between(0.9, 1.1),
      fc.integer({ min: 1, max: 3 }),
      (model, expiry, strike, count) => {
        const cashflows = Array.from({ length: count }, (_, i) => ({
          time: expiry + i + 1,
          amount: i + 1 < count ? 0.04 : 1.04,
        }));
        const option = cashflowOption({ right: "put", expiry, strike, cashflows });
        const { propagatePair: _, ...plain } = model;
        expect(Math.abs(affineFourier(model, option).price - affineFourier(plain, option).price)).toBeLessThan(1e-13);
      },
    ),
    { numRuns: 200 },
  );
});
