import { readFileSync } from "node:fs";
import * as rates from "@x/rates-models";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bondFlows, EXAMPLES, exampleOf, METHODS, modelOf, presentValue } from "./models.js";

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
const near = (got, wanted, allowed) =>
  expect(Math.abs(got - wanted), `${got} against ${wanted}`).toBeLessThanOrEqual(allowed);
const SWAPTION = { right: "put", expiry: 2, strike: 1, cashflows: bondFlows(2, 4, 0.043) };
const CAPLET = { right: "put", expiry: 1, strike: 1, cashflows: [{ time: 1.5, amount: 1.021 }] };
const PATHS = { paths: 20_000 };

// Each case was confirmed by two independent routes; its `basis` says which.
test.each(JSON.parse(readFileSync(new URL("reference/options.json", import.meta.url), "utf8")))(
  "$id",
  ({ model, curve, option, method, price, tolerance }) => {
    const found = METHODS[model.type][method.type](modelOf(model, curve), rates.cashflowOption(option), method.order);
    near(found.price, price, tolerance);
  },
);

describe.each(Object.keys(EXAMPLES))("%s", (type) => {
  const [model, { auto, "monte-carlo": simulated }] = [exampleOf(type), METHODS[type]];

  test("prices keep parity, and calls fall and are convex in the strike", () => {
    const trade = [between(0, 8), fc.integer({ min: 1, max: 6 }), between(0, 0.08), between(0.93, 1.07)];
    fc.assert(
      fc.property(...trade, (expiry, years, coupon, moneyness) => {
        const cashflows = bondFlows(expiry, years, coupon);
        const [value, discount] = [presentValue(model, cashflows), model.discount(expiry)];
        const at = (right, share) =>
          auto(model, { right, expiry, cashflows, strike: (share * value) / discount }).price;
        const [low, call, high] = [-0.01, 0, 0.01].map((move) => at("call", moneyness + move));
        near(call - at("put", moneyness), value * (1 - moneyness), 2e-8);
        expect(high).toBeLessThanOrEqual(call + 1e-8);
        expect(low + high - 2 * call).toBeGreaterThan(-2e-8);
      }),
      { numRuns: 12 },
    );
  });

  test("a simulation agrees with the true price", () => {
    const { price, error } = simulated(model, SWAPTION, PATHS);
    near(price, auto(model, SWAPTION).price, 4 * error);
    expect(error).toBeLessThan(0.01 * price);
  });
});

const strip = (method) => (model, option, settings) => method(model, [{ weight: 1, option }], settings);

test.each([
  ["cir", rates.affineOvernight, strip(rates.affineOvernightMonteCarlo)],
  ["fong-vasicek", rates.affineOvernight, strip(rates.affineOvernightMonteCarlo)],
  ["random-field", rates.gaussianOvernight, rates.gaussianOvernightMonteCarlo],
  ["usv", rates.usvOvernight, rates.usvOvernightMonteCarlo],
  ["lognormal-rate", strip(rates.lognormalOvernight), strip(rates.lognormalOvernightMonteCarlo)],
])(
  "%s: an overnight caplet is worth more than one that fixes in advance, and is simulated",
  (type, exact, simulated) => {
    const model = exampleOf(type);
    const [{ price }, estimate] = [exact(model, CAPLET), simulated(model, CAPLET, PATHS)];
    expect(price).toBeGreaterThan(METHODS[type].auto(model, CAPLET).price);
    near(estimate.price, price, 4 * estimate.error);
  },
);

test.each([
  ["fong-vasicek", rates.affineLogMoment],
  ["random-field", rates.gaussianLogMoment],
  ["usv", rates.usvLogMoment],
])("%s: a strip of strikes from the bond's transform has the prices of each alone", (type, transform) => {
  const model = exampleOf(type);
  const logStrikes = Array.from({ length: 9 }, (_, i) => 0.01 * (i - 4));
  const { values, even } = rates.timeValues(transform(model, 2, 3), logStrikes, 1e-10);
  expect(even).toBe(true);
  logStrikes.forEach((k, i) => {
    const strike = (Math.exp(k) * model.discount(5)) / model.discount(2);
    const option = { right: k > 0 ? "call" : "put", expiry: 2, strike, cashflows: [{ time: 5, amount: 1 }] };
    near(values[i] * model.discount(5), METHODS[type].auto(model, option).price, 1e-9);
  });
});

test("usv: rare jumps over a moment do not hide the diffusion from the inversion", () => {
  const jumps = [{ intensity: 0.4, mean: 0, volatility: 0.0016, decay: 0.3 }];
  const model = exampleOf("usv", { jumps });
  const strike = model.discount(0.8) / model.discount(1e-8);
  const option = { right: "call", expiry: 1e-8, strike, cashflows: [{ time: 0.8, amount: 1 }] };
  // At the money over so short a time, each source adds its own mean absolute move.
  const exposure = -Math.expm1(-0.24) / 0.3;
  const wanted = (model.discount(0.8) * exposure * (0.012 * 1e-4 + 0.4e-8 * 0.0016)) / Math.sqrt(2 * Math.PI);
  near(rates.usvFourier(model, option).price, wanted, 1e-13);
});

test("five models that reduce to Vasicek's have its price", () => {
  const curve = exampleOf("vasicek");
  const factor = { volatility: 0.012, decay: 0.3 };
  const steady = { ...EXAMPLES.usv.factors[0], volOfVariance: 0 };
  const prices = [
    rates.affineFourier(curve, SWAPTION),
    rates.affineFourier(exampleOf("fong-vasicek", { volOfVariance: 0 }), SWAPTION),
    rates.gaussianQuadrature(rates.gaussianHjm({ factors: [factor] }, curve), SWAPTION),
    rates.gaussianQuadrature(
      rates.randomField({ fields: [{ ...factor, kernel: "smooth", correlationDecay: 0 }] }, curve),
      SWAPTION,
    ),
    rates.usvFourier(rates.usv({ factors: [steady] }, curve), SWAPTION),
  ];
  for (const { price } of prices) near(price, rates.gaussianClosedForm(curve, SWAPTION).price, 1e-10);
});

test("cashflowOption sorts and joins payments, and names a bad one", () => {
  const cashflows = [5, 3, 5].map((time) => ({ time, amount: 1 }));
  expect(rates.cashflowOption({ ...SWAPTION, cashflows }).cashflows).toEqual([
    { time: 3, amount: 1 },
    { time: 5, amount: 2 },
  ]);
  expect(() => rates.cashflowOption({ ...SWAPTION, cashflows, expiry: 3 })).toThrow(
    "cashflows[1].time must come after",
  );
});

test.each([
  ["vasicek", { volatility: -1 }, "volatility must be at least 0"],
  ["cir", { rate: -0.01 }, "rate must be at least 0"],
  ["fong-vasicek", { correlation: 2 }, "correlation must lie between -1 and 1"],
  ["gaussian-hjm", { factors: [] }, "factors must hold at least one"],
  ["random-field", { correlate: "swaps" }, "correlate must be forwards or bonds"],
  ["usv", { jumps: [{ intensity: -1 }] }, "jumps[0].intensity must be at least 0"],
  ["lognormal-rate", { rate: 0 }, "rate must be positive"],
])("%s refuses %j", (type, changes, message) => expect(() => exampleOf(type, changes)).toThrow(message));
