import { price } from "@x/pricers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const model = {
  type: "lognormal-sv",
  spot: 1,
  riskFreeRate: 0.05,
  volatility: 0.2,
  volOfLogVariance: 1,
  meanReversion: 0.5,
  correlation: -0.5,
};
const explosive = { ...model, volatility: 0.3, volOfLogVariance: 2, meanReversion: 0, correlation: 0.7 };
const option = (right, strike, expiry = 1, exercise) => ({ type: "european-option", right, strike, expiry, exercise });
const value = (model, instrument, method) => price({ model, instrument, method }).price;

describe("European options", () => {
  test("without correlation or interest, a call is a multiple of the put at the mirrored strike", () => {
    const fields = fc.record({ volatility: between(0.05, 0.6), volOfLogVariance: between(0, 2) });
    fc.assert(
      fc.property(fields, between(0.6, 1.6), (own, strike) => {
        const flat = { ...model, ...own, riskFreeRate: 0, correlation: 0 };
        expect(value(flat, option("call", strike))).toBeCloseTo(strike * value(flat, option("put", 1 / strike)), 8);
      }),
      { numRuns: 15 },
    );
  });

  test.each([1e-5, 1e-6, 1e-7])("a far strike under a slowly dying transform is right to %s", (tolerance) => {
    const fields = { riskFreeRate: 0.044872527671404545, volatility: 0.05411721681363373, meanReversion: 0 };
    const quiet = { ...model, ...fields, volOfLogVariance: 1.424075404675329, correlation: -0.7431992689117274 };
    const call = option("call", 10, 7.675105167521441);
    expect(Math.abs(value(quiet, call, { type: "auto", tolerance }) - value(quiet, call))).toBeLessThan(tolerance);
  });

  test("nearly constant volatility gives Black and Scholes's price", () => {
    expect(value({ ...model, volOfLogVariance: 1e-9 }, option("call", 1))).toBeCloseTo(0.10450583572, 8);
  });

  test("with positive correlation, parity fails by the martingale defect", () => {
    const call = price({ model: explosive, instrument: option("call", 1, 5) });
    expect(call.details.martingaleDefect).toBeCloseTo(0.589, 3);
    expect(call.warnings).toEqual([expect.stringContaining("parity fails")]);
    const parity = 1 - call.details.martingaleDefect - Math.exp(-0.25);
    expect(call.price - value(explosive, option("put", 1, 5))).toBeCloseTo(parity, 9);
  });

  test.each([
    ["a skew", model, 1],
    ["a defect", explosive, 2],
    ["fast reversion and perfect correlation", { ...model, meanReversion: 10, correlation: -1 }, 1],
  ])("simulation agrees under %s", (_, model, expiry) => {
    const method = { type: "monte-carlo", sequence: "sobol", paths: 32_768, controlVariates: false };
    const simulated = price({ model, instrument: option("put", 1.05, expiry), method });
    expect(simulated.error).toBeLessThan(2e-4);
    expect(Math.abs(simulated.price - value(model, option("put", 1.05, expiry)))).toBeLessThan(4 * simulated.error);
  });

  test("a simulated put that only fat tails reach is not thrown off by its control", () => {
    const wild = { ...model, volatility: 0.137, volOfLogVariance: 2.4, meanReversion: 0.17, correlation: -0.7 };
    const put = option("put", 0.71, 0.11);
    const simulated = price({ model: wild, instrument: put, method: { type: "monte-carlo", sequence: "sobol" } });
    expect(Math.abs(simulated.price - value(wild, put))).toBeLessThan(4 * simulated.error);
  });

  test("conditioning reports its distance from the true price, and refuses perfect correlation", () => {
    const request = {
      model: { ...model, spot: 100 },
      instrument: option("call", 105),
      method: { type: "conditioning" },
    };
    const { price: sum, error, details, lower } = price(request);
    expect(sum).toBeCloseTo(details.firstTerm + details.correction, 12);
    expect(error).toBeCloseTo(Math.abs(sum - value(request.model, request.instrument)), 3);
    expect(lower).toBeUndefined();
    expect(() => price({ ...request, model: { ...model, correlation: 1 } })).toThrow(/^model\.correlation must/);
  });
});

/** The premium for early exercise by explicit differences in (ln spot, V), which share nothing with the pricer. */
function explicitPremium({ riskFreeRate: r, volatility, volOfLogVariance, meanReversion, correlation }, sign, strike) {
  const [dx, dv, nx, nv, steps] = [0.02, 0.2, 70, 15, 3000];
  const width = 2 * nx + 1;
  const payoff = Float64Array.from({ length: width * (2 * nv + 1) }, (_, at) =>
    Math.max(sign * (Math.exp(((at % width) - nx) * dx) - strike), 0),
  );
  const [american, european] = [true, false].map((early) => {
    let [u, next] = [payoff.slice(), payoff.slice()];
    for (let step = 0; step < steps; step++, [u, next] = [next, u])
      for (let j = 0; j <= 2 * nv; j++) {
        const v = (j - nv) * dv;
        const vol = volatility * Math.exp((volOfLogVariance * v) / 2);
        const [down, up] = [j > 0 ? -width : width, j < 2 * nv ? width : -width];
        for (let at = j * width + 1; at < (j + 1) * width - 1; at++) {
          const alongX =
            (vol * vol * (u[at + 1] - 2 * u[at] + u[at - 1])) / (2 * dx * dx) +
            ((r - (vol * vol) / 2) * (u[at + 1] - u[at - 1])) / (2 * dx);
          const alongV =
            (u[at + up] - 2 * u[at] + u[at + down]) / (2 * dv * dv) -
            (meanReversion * v * (u[at + up] - u[at + down])) / (2 * dv);
          const twist = u[at + up + 1] - u[at + up - 1] - u[at + down + 1] + u[at + down - 1];
          const held = u[at] + (alongX + alongV + (correlation * vol * twist) / (4 * dx * dv) - r * u[at]) / steps;
          next[at] = early && payoff[at] > held ? payoff[at] : held;
        }
      }
    return u[nv * width + nx];
  });
  return american - european;
}

describe("American options", () => {
  const american = (model, right, strike, expiry = 1) =>
    price({ model, instrument: option(right, strike, expiry, "american"), method: { type: "auto", tolerance: 2e-5 } });

  test.each([
    ["put", 0.05],
    ["call", -0.04],
  ])("the premium of a %s agrees with explicit differences", (right, riskFreeRate) => {
    const { exercisePremium } = american({ ...model, riskFreeRate }, right, 1).details;
    expect(exercisePremium).toBeGreaterThan(3e-3);
    const explicit = explicitPremium({ ...model, riskFreeRate }, right === "call" ? 1 : -1, 1);
    expect(Math.abs(exercisePremium - explicit)).toBeLessThan(2e-5);
  });

  test.each([0, 1e-9])("collapses to the Black–Scholes put at a volOfLogVariance of %s", (volOfLogVariance) => {
    // Longstaff and Schwartz's (2001) first case, which QuantLib's fixed-point engine puts at 4.486674.
    const result = american({ ...model, spot: 36, riskFreeRate: 0.06, volOfLogVariance }, "put", 40);
    expect(Math.abs(result.price - 4.486674)).toBeLessThan(result.error);
    expect(result.error).toBeLessThan(1e-3);
  });

  test("a put deep in the money is exercised at once", () => {
    expect(american(model, "put", 1.6).price).toBeCloseTo(0.6, 14);
  });

  test("a call is the European, plus the martingale defect, and never above the spot", () => {
    expect(american(model, "call", 1).details.exercisePremium).toBe(0);
    const { details } = american(explosive, "call", 1, 5);
    expect(details.exercisePremium).toBeCloseTo(details.martingaleDefect, 12);
    const atZero = american({ ...explosive, riskFreeRate: 0 }, "call", 1, 5).price;
    const below = american({ ...explosive, riskFreeRate: -0.02 }, "call", 1, 5).price;
    expect(below).toBeLessThan(atZero);
    expect(below).toBeGreaterThan(atZero - Math.expm1(0.1));
  });

  test.each([
    ["put", 0.05],
    ["call", -0.04],
  ])("delta and gamma of a %s are the slopes of its price", (right, riskFreeRate) => {
    const flat = { ...model, riskFreeRate, volOfLogVariance: 0 };
    const request = {
      model: flat,
      instrument: option(right, 1, 1, "american"),
      method: { type: "auto", tolerance: 1e-6 },
    };
    const [down, middle, up] = [0.99, 1, 1.01].map((spot) => price({ ...request, model: { ...flat, spot } }).price);
    const { delta, gamma } = price({ ...request, greeks: true }).greeks;
    expect(delta).toBeCloseTo((up - down) / 0.02, 3);
    expect(gamma).toBeCloseTo((up - 2 * middle + down) / 1e-4, 1);
  });
});
