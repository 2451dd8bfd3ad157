import { describe, expect, test } from "vitest";
import { exerciseBoundary, price } from "../src/index.js";
import { marketDay, raised, slope } from "./market-day.js";

const curve = { type: "zero", times: [1, 3, 8], rates: [0.03, 0.035, 0.04] };
const factor = {
  volatility: 0.01,
  decay: 0.05,
  variance: 1.2,
  varianceMeanReversion: 0.6,
  longRunVariance: 1,
  volOfVariance: 0.7,
  correlation: 0.3,
};
const usv = { type: "usv", factors: [factor] };
const hullWhite = { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.05 }] };
const twoFactors = { type: "gaussian-hjm", factors: [...hullWhite.factors, { volatility: 0.006, decay: 0.6 }] };
const fongVasicek = {
  type: "fong-vasicek",
  rate: 0.04,
  meanReversion: 0.2,
  longRunRate: 0.04,
  variance: 1e-4,
  varianceMeanReversion: 1,
  longRunVariance: 1.5e-4,
  volOfVariance: 0.012,
  correlation: -0.4,
  rateRiskPremium: 2,
};
const cir = { type: "cir", rate: 0.04, meanReversion: 0.15, longRunRate: 0.045, volatility: 0.06 };
const european = { type: "swaption", side: "payer", expiry: 1, tenor: 4, frequency: 1, fixedRate: 0.04 };
const bermudan = { ...european, exercise: "bermudan" };
const american = { ...european, exercise: "american" };
const bond = { type: "coupon-bond", maturity: 5, couponRate: 0.04, frequency: 1 };
const within = (tolerance) => ({ type: "auto", tolerance });
const PATHS = { type: "monte-carlo", paths: 20_000 };

describe("the grids with a variance", () => {
  const changes = [
    { from: 0.4, volatility: 0 },
    { from: 0.7, volatility: 0.013, correlation: -0.6, volOfVariance: 1 },
  ];
  test.each([
    ["usv", usv],
    ["usv with changes", { type: "usv", factors: [{ ...factor, changes }] }],
    ["usv with no variance today", { type: "usv", factors: [{ ...factor, variance: 0, decay: -0.02 }] }],
    ["fong-vasicek", fongVasicek],
  ])("%s: one date gives the European", (_, model) => {
    for (const side of ["payer", "receiver"]) {
      const instrument = { ...bermudan, side, exerciseDates: [1] };
      const grid = price({ curve, model, instrument, method: within(1e-7) });
      expect(grid.method).toBe("fourier");
      const exact = price({ curve, model, instrument: { ...european, side } }).price;
      expect(Math.abs(grid.price - exact)).toBeLessThan(Math.min(grid.error + 1e-9, 1e-7));
      expect(Math.abs(grid.details.dearestEuropean - exact)).toBeLessThan(1e-7);
    }
  });

  test("a variance that stays at 1 gives Hull–White, with both rights and an exercise today", () => {
    const model = { type: "usv", factors: [{ ...factor, variance: 1, volOfVariance: 0 }] };
    for (const instrument of [
      { ...bermudan, expiry: 0 },
      { ...bond, callFrom: 1, callPrice: 1.02, putFrom: 2, putPrice: 0.98 },
    ]) {
      const [grid, exact] = [model, hullWhite].map((one) =>
        price({ curve, model: one, instrument, method: within(1e-8) }),
      );
      expect(Math.abs(grid.price - exact.price)).toBeLessThan(grid.error + exact.error);
    }
  });

  test.each([1e-8, 1 / 365])("a variance that starts from 0 is followed to a first date %s away", (expiry) => {
    const model = { type: "usv", factors: [{ ...factor, variance: 0 }] };
    const [soon, today] = [expiry, 0].map((one) => price({ curve, model, instrument: { ...bermudan, expiry: one } }));
    expect(soon.method).toBe("fourier");
    expect(Math.abs(soon.price - today.price)).toBeLessThan(soon.error + today.error + 0.02 * expiry);
  });

  test("Fong–Vasicek's modes agree with its finite differences", () => {
    const [modes, differences] = ["fourier", "pde"].map((type) =>
      price({ model: fongVasicek, instrument: bermudan, method: { type, tolerance: 1e-6 } }),
    );
    expect(Math.abs(modes.price - differences.price)).toBeLessThan(modes.error + differences.error);
  });

  test("fourier refuses what auto simulates", () => {
    const request = { curve, model: { type: "usv", factors: [factor, factor] }, instrument: bermudan };
    expect(() => price({ ...request, method: { type: "fourier" } })).toThrow(/one factor with no kernel/);
    expect(price({ ...request, method: { type: "auto", paths: 2000 } }).method).toBe("monte-carlo");
  });

  test.each([
    ["usv", usv],
    ["fong-vasicek", fongVasicek],
  ])("%s: the Greeks are the slopes of the price", (_, model) => {
    const request = { curve, model, instrument: bermudan, method: within(1e-7) };
    const { greeks } = price({ ...request, greeks: true });
    const moved = (rise) => price({ ...request, curve: raised(curve, rise) }).price;
    expect(greeks.dv01 / (-1e-4 * slope(moved, 1e-3))).toBeCloseTo(1, 3);
    const [path, withNoise] =
      model === usv
        ? ["factors[0].volOfVariance", (x) => ({ ...usv, factors: [{ ...factor, volOfVariance: 0.7 + x }] })]
        : ["correlation", (x) => ({ ...model, correlation: x - 0.4 })];
    expect(greeks.parameters[path] / slope((x) => price({ ...request, model: withNoise(x) }).price, 0.05)).toBeCloseTo(
      1,
      2,
    );
  });

  test("a model that is fitted to the market is priced on its grid", () => {
    const instrument = {
      type: "swaption",
      side: "payer",
      index: "SOFR",
      expiry: "1y",
      tenor: "4y",
      fixedRate: 0.045,
      exercise: "bermudan",
    };
    const { method, details, warnings, price: value } = price({ ...marketDay(), model: usv, instrument });
    expect([method, warnings]).toEqual(["fourier", []]);
    for (const { market, fitted } of details.fit) expect(fitted).toBeCloseTo(market, 6);
    expect(value).toBeGreaterThan(details.dearestEuropean);
  });
});

describe("the figures of early exercise", () => {
  test.each([
    ["Hull–White", hullWhite],
    ["two factors", twoFactors],
    ["usv", usv],
    ["fong-vasicek", fongVasicek],
  ])("%s: the chances agree with a simulation's", (_, model) => {
    const [grid, paths] = [within(1e-6), PATHS].map(
      (method) => price({ curve, model, instrument: bermudan, method }).details.exerciseProbabilities,
    );
    expect(grid.map(({ time }) => time)).toEqual([1, 2, 3, 4]);
    for (const [k, { probability }] of grid.entries())
      expect(Math.abs(paths[k].probability - probability)).toBeLessThan(0.025);
  });

  test("the dearest European is the largest of them, times the notional", () => {
    const each = [1, 2, 3, 4].map(
      (expiry) => price({ curve, model: usv, instrument: { ...european, expiry, tenor: 5 - expiry } }).price,
    );
    const { details } = price({ curve, model: usv, instrument: { ...bermudan, notional: 100 } });
    expect(details.dearestEuropean).toBeCloseTo(100 * Math.max(...each), 4);
    expect(details.dearestEuropeanExpiry).toBe(1 + each.indexOf(Math.max(...each)));
  });

  test("on the boundary, exercise is worth as much as waiting", () => {
    // With no decay, a flat curve today is nearly the state on the first date of the same trade a year later.
    const model = { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0 }] };
    const request = { curve: { type: "flat", rate: 0.04 }, model, instrument: bermudan };
    const [{ right, when, points }] = exerciseBoundary(request);
    expect([right, when]).toEqual(["exercise", "above"]);
    expect(points[3].rate).toBeCloseTo(0.04, 9);
    const exercised = (rate) =>
      price({ model, curve: { type: "flat", rate: Math.log1p(rate) }, instrument: { ...bermudan, expiry: 0 } }).details
        .exerciseProbabilities[0].probability;
    expect([exercised(points[0].rate - 2e-4), exercised(points[0].rate + 2e-4)]).toEqual([0, 1]);
  });

  test("a bond is called below one boundary, and put above another", () => {
    const request = {
      curve,
      model: usv,
      instrument: { ...bond, callFrom: 1, callPrice: 1.01, putFrom: 2, putPrice: 0.99 },
    };
    const [put, call] = exerciseBoundary(request);
    expect([put.right, put.when, call.right, call.when]).toEqual(["put", "above", "call", "below"]);
    expect(call.points.at(-1).rate).toBeCloseTo(1.04 / 1.01 - 1, 7);
    expect(put.points.at(-1).rate).toBeCloseTo(1.04 / 0.99 - 1, 7);
    const { exerciseProbabilities, callProbabilities } = price(request).details;
    expect([exerciseProbabilities.length, callProbabilities.length]).toEqual([3, 4]);
  });

  test("a boundary is refused where there is none", () => {
    expect(() => exerciseBoundary({ curve, model: usv, instrument: european })).toThrow(/has no exercise boundary/);
    const model = { type: "lognormal-rate", rate: 0.04, volatility: 0.25, meanReversion: 0.1 };
    expect(() =>
      exerciseBoundary({ curve, model, instrument: bermudan, method: { type: "auto", paths: 256 } }),
    ).toThrow(/lognormal-rate gives no/);
  });

  test("simulated boundaries lie within a few basis points of a grid's", () => {
    const request = {
      curve,
      model: twoFactors,
      instrument: { ...bond, callFrom: 1, callPrice: 1.01, putFrom: 2, putPrice: 0.99 },
    };
    const [grid, paths] = [request, { ...request, method: PATHS }].map((one) =>
      exerciseBoundary(one).flatMap(({ points }) => points),
    );
    expect(paths.length).toBe(7);
    for (const [k, { rate }] of grid.entries()) expect(Math.abs(paths[k].rate - rate)).toBeLessThan(3e-4);
  });

  test.each([{ ...cir, type: "vasicek", volatility: 0.01 }, fongVasicek])(
    "$type's last boundary is the strike on a given curve",
    (model) => {
      const [{ points }] = exerciseBoundary({ curve, model, instrument: bermudan, method: within(1e-6) });
      expect(points[3].rate).toBeCloseTo(0.04, 7);
    },
  );

  test("cir has its boundary and chances from a simulation", () => {
    const model = cir;
    const request = { curve, model, instrument: bermudan, method: { type: "auto", paths: 10_000 } };
    const [{ points }] = exerciseBoundary(request);
    expect(points[3].rate).toBeCloseTo(0.04, 4);
    expect(points[0].rate).toBeGreaterThan(0.044);
    const { method, details } = price({ ...request, probabilities: true });
    expect([method, details.exerciseProbabilities]).toEqual([
      "pde",
      points.map(({ time, probability }) => ({ time, probability })),
    ]);
  });
});

describe("least-squares Monte Carlo", () => {
  test.each([
    ["two factors", twoFactors],
    ["usv", usv],
    ["fong-vasicek", fongVasicek],
  ])("%s: narrow bounds hold the grid's price", (_, model) => {
    const [grid, paths] = [within(1e-6), PATHS].map((method) => price({ curve, model, instrument: bermudan, method }));
    expect(paths.error).toBeLessThan(3e-5);
    expect([paths.lower < grid.price, grid.price < paths.upper]).toEqual([true, true]);
  });
});

describe("American swaptions", () => {
  const short = { ...american, tenor: 2 };

  test.each([
    ["Hull–White", hullWhite],
    ["two factors", twoFactors],
    ["usv", usv],
    ["fong-vasicek", fongVasicek],
    ["cir", cir],
  ])("%s: a receiver is about the call of a bond on every day", (_, model) => {
    const request = { curve, model, method: within(2e-5) };
    const option = price({ ...request, instrument: { ...short, side: "receiver" } });
    const called = price({ ...request, instrument: { ...bond, maturity: 3, callFrom: 1, callStyle: "continuous" } });
    // A call pays the accrued interest at once, and the swap nets it at the period's end.
    expect(Math.abs(option.price / called.details.optionPrice - 1)).toBeLessThan(0.02);
    expect(option.price).toBeGreaterThan(
      price({ ...request, instrument: { ...short, side: "receiver", exercise: "bermudan" } }).price,
    );
  });

  test.each([1e-4, 1e-6])("skipping days keeps within the error, at a tolerance of %s", (tolerance) => {
    const dated = {
      ...marketDay("EURIBOR-6M"),
      volatilities: undefined,
      instrument: {
        type: "swaption",
        side: "payer",
        index: "EURIBOR-6M",
        expiry: "1y",
        tenor: "3y",
        fixedRate: 0.04,
        exercise: "american",
      },
    };
    for (const terms of [{ curve, instrument: american }, dated]) {
      const [rough, daily] = [tolerance, 1e-11].map((one) =>
        price({ ...terms, model: hullWhite, method: within(one) }),
      );
      expect(daily.error).toBeLessThan(1e-9);
      expect(Math.abs(rough.price - daily.price)).toBeLessThan(rough.error);
      expect(rough.error).toBeLessThan(tolerance);
    }
  });

  test("with no volatility it is the best of its forward swaps", () => {
    const model = { type: "gaussian-hjm", factors: [{ volatility: 0, decay: 0 }] };
    const rising = { type: "zero", times: [1.5, 3], rates: [0.02, 0.04], interpolation: "log-linear" };
    const [middle, second, end] = [0.03, 0.06, 0.12].map((exponent) => Math.exp(-exponent));
    const best = (day) =>
      middle * Math.exp(-(day - 1.5) * (day < 1.5 ? 0.02 : 0.06)) - end - 0.04 * ((2 - day) * second + end);
    const expected = Math.max(best(1 + 182 / 365), best(1 + 183 / 365));
    expect(price({ curve: rising, model, instrument: short, method: within(1e-12) }).price).toBeCloseTo(expected, 12);
  });

  test("its curve risk is the slope of its price", () => {
    const request = {
      curve,
      projectionCurve: raised(curve, 0.003),
      model: hullWhite,
      instrument: { ...short, floatFrequency: 2 },
      method: within(1e-6),
    };
    const moved = (rise) =>
      price({ ...request, curve: raised(curve, rise), projectionCurve: raised(curve, 0.003 + rise) }).price;
    expect(price({ ...request, greeks: true }).greeks.dv01 / (-1e-4 * slope(moved, 1e-3))).toBeCloseTo(1, 2);
  });

  test("it is fitted on the dates of its Bermudan, or in its last period on the middle day", () => {
    const instrument = { type: "swaption", side: "payer", index: "SOFR", expiry: "1y", tenor: "3y", fixedRate: 0.045 };
    const priced = (more) => price({ ...marketDay(), instrument: { ...instrument, ...more }, method: within(1e-6) });
    expect(priced({ exercise: "american" }).details.fit).toEqual(priced({ exercise: "bermudan" }).details.fit);
    const [{ expiry }, ...others] = priced({ exercise: "american", expiry: "2022-08-10" }).details.fit;
    expect([Math.round(4 * expiry), others]).toEqual([1, []]);
  });

  test("what cannot be American is refused, and what has run out is worth nothing", () => {
    const request = (more) => ({
      curve,
      valuationDate: "2025-02-10",
      model: hullWhite,
      instrument: { ...american, ...more },
    });
    expect(() => price(request({ exerciseDates: [1, 2] }))).toThrow(/instrument.exercise/);
    expect(() => price(request({ settlement: "par-yield" }))).toThrow(/instrument.settlement/);
    expect(() => price(request({ tenor: 90, frequency: 12 }))).toThrow(/days times periods/);
    expect(price(request({ expiry: "2015-02-10", tenor: "4y" }))).toMatchObject({
      price: 0,
      warnings: [expect.stringMatching(/expired/)],
    });
  });
});
