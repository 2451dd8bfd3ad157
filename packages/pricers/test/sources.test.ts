// What the source papers have beyond the main methods, as requests.
import { bondDensity, price, samplePaths } from "@x/pricers";
import { describe, expect, test } from "vitest";

const near = (got, wanted, allowed) =>
  expect(Math.abs(got - wanted), `${got} against ${wanted}`).toBeLessThanOrEqual(allowed);
const swaption = { type: "swaption", side: "payer", expiry: 2, tenor: 3, frequency: 1, fixedRate: 0.032 };
const curve = { type: "flat", rate: 0.03 };
const SHORT_RATE = { rate: 0.05, meanReversion: 0.2, longRunRate: 0.06 };
const VARIANCE = {
  variance: 1e-4,
  varianceMeanReversion: 1,
  longRunVariance: 1e-4,
  volOfVariance: 0.002,
  correlation: 0.3,
};

describe.each([
  { type: "vasicek", ...SHORT_RATE, volatility: 0.01, changes: [{ from: 1, volatility: 0.012 }] },
  { type: "cir", ...SHORT_RATE, volatility: 0.03 },
  { type: "fong-vasicek", ...SHORT_RATE, ...VARIANCE },
])("edgeworth under $type, shifted to a curve", (model) => {
  const request = { curve, model, instrument: swaption };

  test("has the true price, for a swaption and for a cap", () => {
    for (const instrument of [swaption, { type: "cap", start: 1, maturity: 3, frequency: 2, strike: 0.03 }])
      near(
        price({ ...request, instrument, method: { type: "edgeworth" } }).price,
        price({ ...request, instrument }).price,
        2e-7,
      );
  });

  test("gives a density whose mean is the bond's forward, and which reprices the option", () => {
    const { cumulants, points } = bondDensity(request);
    const forward = [1, 2, 3].reduce((sum, t) => sum + 0.032 * Math.exp(-0.03 * t), Math.exp(-0.09));
    near(cumulants[0], forward, 1e-13);
    const width = points[1].value - points[0].value;
    const paid = points.reduce((sum, { value, density }) => sum + width * density * Math.max(1 - value, 0), 0);
    near((paid * Math.exp(-0.06)) / price(request).price, 1, 1e-3);
  });
});

test("bondDensity refuses what is not one option", () => {
  const model = { type: "cir", ...SHORT_RATE, volatility: 0.03 };
  const instrument = { type: "cap", start: 1, maturity: 3, frequency: 2, strike: 0.03 };
  expect(() => bondDensity({ model, instrument })).toThrow("instrument must be one option");
});

describe("lognormal-sv", () => {
  const base = {
    type: "lognormal-sv",
    spot: 1,
    volatility: 0.2,
    volOfLogVariance: 0.8,
    meanReversion: 0.5,
    correlation: -0.4,
  };
  const rates = {
    type: "vasicek",
    rate: 0.03,
    meanReversion: 0.4,
    longRunRate: 0.06,
    volatility: 0.05,
    correlation: 0.3,
    varianceCorrelation: 0.6,
  };
  const model = { ...base, drift: 0.5, rates };
  const instrument = { type: "european-option", right: "call", expiry: 1.5, strike: 1.05 };

  test("with a drift and Vasicek rates, a simulation agrees with the grid", () => {
    const simulated = price({ model, instrument, method: { type: "monte-carlo", paths: 2 ** 15, sequence: "sobol" } });
    expect(simulated.error).toBeLessThan(3e-5);
    near(simulated.price, price({ model, instrument }).price, 4 * simulated.error);
  });

  test("a constant rate may be written either way", () => {
    const [one, other] = [{ riskFreeRate: 0.03 }, { rates: { type: "constant", rate: 0.03 } }].map((more) =>
      price({ model: { ...base, ...more }, instrument }),
    );
    expect(other).toEqual(one);
  });

  test("dv01 moves the whole of Vasicek's curve, and the paths show the rate", () => {
    const method = { type: "auto", tolerance: 1e-6 };
    const still = { ...model, volOfLogVariance: 0 };
    const [down, up] = [-1e-4, 1e-4].map((by) => {
      const moved = { ...rates, rate: rates.rate + by, longRunRate: rates.longRunRate + by };
      return price({ model: { ...still, rates: moved }, instrument, method }).price;
    });
    near(price({ model: still, instrument, method, greeks: true }).greeks.dv01, (down - up) / 2, 1e-9);
    expect(samplePaths({ model, instrument }).states.map(({ name }) => name)).toContain("Risk-free rate");
  });

  test.each([
    [base, {}, "model.riskFreeRate is required, unless rates is given"],
    [{ ...model, riskFreeRate: 0.03 }, {}, "model.riskFreeRate cannot go with rates"],
    [{ ...model, rates: { ...rates, correlation: 0.9 } }, {}, "model.rates.correlation must lie between"],
    [model, { exercise: "american" }, "model.rates must be constant for an American option"],
  ])("refusal %#", (given, more, message) => {
    expect(() => price({ model: given, instrument: { ...instrument, ...more } })).toThrow(message);
  });
});

describe("Basu's conditioning variables", () => {
  const dynamics = { volatility: 0.75, meanReversion: 1 };
  const bond = { type: "coupon-bond", maturity: 1, couponRate: 0.05, frequency: "continuous" };
  const conditioned = (model, instrument, variable) =>
    price({ model, instrument, method: { type: "conditioning", variable } });

  /** ∫ e^(−rate·t) E exp(−E[∫λ | Z]) dt over a year, by midpoint sums, for Z = ∫ weight(u)·Y(u) du. */
  function annuity(weight, rate) {
    const times = Array.from({ length: 300 }, (_, i) => (i + 0.5) / 300);
    const covariance = (s, t) => (0.75 ** 2 * (Math.exp(-Math.abs(s - t)) - Math.exp(-s - t))) / 2;
    const mean = (f) => times.reduce((sum, t, i) => sum + f(t, i), 0) / 300;
    const withZ = times.map((t) => mean((u) => weight(u) * covariance(t, u)));
    const deviation = Math.sqrt(mean((t, i) => weight(t) * withZ[i]));
    let sum = 0;
    for (let z = -8; z <= 8; z += 0.5) {
      let area = 0;
      const given = mean((t, i) => {
        const k = withZ[i] / deviation;
        const step = (0.07 * Math.exp(k * z + (covariance(t, t) - k * k) / 2)) / 300;
        area += step;
        return Math.exp(step / 2 - area - rate * t);
      });
      sum += (0.5 * given * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
    }
    return sum;
  }

  test("double-integral is his (41), and maturity his (48)", () => {
    const zero = { type: "zero-bond", maturity: 1 };
    const rate = { type: "lognormal-rate", rate: 0.07, ...dynamics };
    const coupons =
      conditioned(rate, { ...bond, couponRate: 1 }, "double-integral").price - conditioned(rate, zero).price;
    near(
      coupons,
      annuity((u) => 1 - u, 0),
      2e-7,
    );
    // By parts, the payment at default is 1 − survival − r·annuity.
    const hazard = { type: "lognormal-hazard", riskFreeRate: 0.05, hazard: 0.07, ...dynamics };
    const wanted = 0.5 * conditioned(hazard, zero).price + 0.5 + (1 - 0.5 * 0.05) * annuity(() => 1, 0.05);
    near(conditioned(hazard, { ...bond, couponRate: 1, recovery: 0.5 }, "maturity").price, wanted, 2e-7);
  });

  test("each gives bounds on the true price, and each-date the closest", () => {
    const [model, long] = [
      { type: "lognormal-rate", rate: 0.07, ...dynamics },
      { ...bond, maturity: 10, frequency: 2 },
    ];
    const truth = price({ model, instrument: long }).price;
    const [own, ...others] = [undefined, "double-integral", "maturity"].map((variable) =>
      conditioned(model, long, variable),
    );
    for (const { lower, upper } of others)
      expect([lower < own.lower, own.lower < truth, truth < own.upper, own.upper < upper]).toEqual([
        true,
        true,
        true,
        true,
      ]);
  });
});

test.each([
  [{}, { type: "zero-bond-option", right: "call", expiry: 1, maturity: 2, strike: 0.95 }, 2e-8],
  [{ start: "stationary", drift: 0.03 }, swaption, 5e-6],
  [
    { meanReversion: 0 },
    { type: "collar", start: 1, maturity: 2, frequency: 2, capStrike: 0.05, floorStrike: 0.035 },
    1e-6,
  ],
  [{ volatility: 0 }, swaption, 1e-10],
])("conditioning bounds an option under the lognormal rate %j", (changes, instrument, width) => {
  const model = { type: "lognormal-rate", rate: 0.04, volatility: 0.25, meanReversion: 0.1, ...changes };
  const [truth, { lower, upper }] = [{ type: "pde", tolerance: 1e-10 }, { type: "conditioning" }].map((method) =>
    price({ model, instrument, method }),
  );
  expect([lower < truth.price + truth.error, truth.price - truth.error < upper]).toEqual([true, true]);
  expect(upper - lower).toBeLessThan(width);
});
