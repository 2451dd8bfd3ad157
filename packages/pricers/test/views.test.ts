import { listModels, price, samplePaths, varianceDensity, volatilitySmile, yieldCurve } from "@x/pricers";
import { describe, expect, test } from "vitest";

// A quoted volatility has no state to follow.
const models = listModels().filter(({ type }) => type !== "bachelier" && type !== "black");
const presets = models.flatMap(({ type, presets }) => presets.map(({ name, request }) => [type, name, request]));
const first = (type) => models.find((model) => model.type === type).presets[0].request;
const CURVE = { type: "zero", times: [1, 5, 20], rates: [0.01, 0.03, 0.05] };
const MANY = { paths: 8000, steps: 60 };

function expectMean(samples, wanted) {
  const mean = samples.reduce((sum, x) => sum + x, 0) / samples.length;
  const variance = samples.reduce((sum, x) => sum + (x - mean) ** 2, 0) / samples.length;
  expect(Math.abs(mean - wanted)).toBeLessThan(4 * Math.sqrt(variance / samples.length) + 1e-4 * wanted);
}

const integral = (path, times) => (path.reduce((sum, x) => sum + x, 0) - (path[0] + path.at(-1)) / 2) * times[1];

describe("samplePaths", () => {
  test.each(presets)("%s, %s: a seed fixes the paths, and they move", (_type, _name, request) => {
    const { times, states } = samplePaths(request, { paths: 3, steps: 10, seed: 5 });
    expect(times).toHaveLength(11);
    expect(samplePaths(request, { paths: 5, steps: 10, seed: 5 }).states[0].paths[2]).toEqual(states[0].paths[2]);
    expect(samplePaths(request, { paths: 3, steps: 10, seed: 6 }).states[0].paths[2]).not.toEqual(states[0].paths[2]);
    for (const { paths } of states) expect(paths[0][10]).not.toBe(paths[1][10]);
  });

  test.each(["vasicek", "cir", "fong-vasicek", "lognormal-rate"])("the short rate of %s reprices a bond", (type) => {
    for (const curve of [undefined, CURVE]) {
      const request = { model: first(type).model, curve, instrument: { type: "zero-bond", maturity: 6 } };
      const { times, states } = samplePaths(request, MANY);
      expectMean(
        states[0].paths.map((path) => Math.exp(-integral(path, times))),
        price(request).price,
      );
    }
  });

  test("the hazard and a correlated rate reprice a defaultable bond", () => {
    const stochasticRate = { meanReversion: 0.1, longRunRate: 0.04, volatility: 0.03, correlation: -0.9 };
    const model = { ...first("lognormal-hazard").model, hazard: 0.08, stochasticRate };
    const request = { model, instrument: { type: "zero-bond", maturity: 8 } };
    const {
      times,
      states: [hazard, rate],
    } = samplePaths(request, MANY);
    const values = hazard.paths.map((path, i) => Math.exp(-integral(path, times) - integral(rate.paths[i], times)));
    expectMean(values, price(request).price);
  });

  const curveModels = presets.filter(([type]) => ["gaussian-hjm", "random-field", "usv"].includes(type));
  test.each(curveModels)("%s, %s: the forward rates reprice bond options", (_type, _name, { model }) => {
    for (const [k, tenor] of [0.25, 10].entries()) {
      // The expiry is so near that the discount factor to it hardly varies.
      const instrument = { type: "zero-bond-option", right: "call", expiry: 0.1, maturity: 0.1 + tenor, strike: "atm" };
      const request = { model, curve: CURVE, instrument };
      const { price: wanted, details } = price(request);
      const { paths } = samplePaths(request, { paths: 8000, steps: 8 }).states[k];
      const payoffs = paths.map((path) => Math.max(Math.exp(-tenor * path[8]) - details.forwardPrice, 0));
      expectMean(payoffs, wanted / yieldCurve(request, [0.1]).points[0].discount);
    }
  });

  const assetModels = presets.filter(([type]) => ["lognormal-sv", "spread-sv", "longstaff-schwartz"].includes(type));
  test.each(assetModels)("%s, %s: the paths reprice the option", (_type, _name, { model, instrument }) => {
    const request = { model, instrument };
    const { times, states } = samplePaths(request, MANY);
    const rates = states.find(({ name }) => name === "Risk-free rate");
    const { discount } = yieldCurve(request, [instrument.expiry]).points[0];
    const payoffs = states[0].paths.map(
      (path, i) =>
        Math.max(path.at(-1) - instrument.strike, 0) * (rates ? Math.exp(-integral(rates.paths[i], times)) : discount),
    );
    expectMean(payoffs, price(request).price);
  });

  test.each(presets)("%s, %s: takes the most steps", (_type, _name, request) => {
    expect(samplePaths(request, { steps: 1000, paths: 1 }).states[0].paths[0]).toHaveLength(1001);
  });

  test.each([{ steps: 0 }, { steps: 1001 }, { paths: 1.5 }, { horizon: 0 }, { horizon: Number.NaN }])(
    "refuses %o",
    (options) => {
      expect(() => samplePaths(first("cir"), options)).toThrow(new RegExp(`^${Object.keys(options)[0]} must`));
    },
  );
});

describe("yieldCurve", () => {
  test("gives back a request's curve", () => {
    const { points } = yieldCurve({ ...first("cir"), curve: CURVE }, CURVE.times);
    for (const [i, rate] of CURVE.rates.entries()) expect(points[i].zeroRate).toBeCloseTo(rate, 13);
    expect(points[1].forwardRate).toBeCloseTo(0.035, 13);
  });

  test.each(["fong-vasicek", "lognormal-rate", "lognormal-hazard"])("under %s it is that of zero bonds", (type) => {
    const { defaultable, points } = yieldCurve(first(type), [2, 7]);
    const bond = price({ ...first(type), instrument: { type: "zero-bond", maturity: 7 } });
    expect(points[1].discount).toBeCloseTo(bond.price, 7);
    expect(defaultable).toBe(type === "lognormal-hazard");
  });

  test.each([[[]], [[0]], [[2, 1]], [[Number.NaN]]])("refuses the times %j", (times) => {
    expect(() => yieldCurve(first("cir"), times)).toThrow(/^times must/);
  });
});

describe("varianceDensity", () => {
  test.each([
    ["spread-sv", 0.2 - (0.04 * (1 - Math.exp(-1.5))) / 1.5],
    ["fong-vasicek", 1.5e-4],
    ["usv", 1],
  ])("under %s it has mass 1 and the right mean", (type, mean) => {
    const { points } = varianceDensity(first(type));
    const width = points[1].variance - points[0].variance;
    expect(width * points.reduce((sum, { density }) => sum + density, 0)).toBeCloseTo(1, 2);
    expect((width * points.reduce((sum, one) => sum + one.variance * one.density, 0)) / mean).toBeCloseTo(1, 2);
  });

  test("is refused where the variance is not random", () => {
    expect(() => varianceDensity(first("vasicek"))).toThrow(/no single random variance/);
  });
});

describe("volatilitySmile", () => {
  test("is flat for a lognormal spread", () => {
    const wanted = 0.33 * Math.sqrt((1 - Math.exp(-0.6)) / 0.6);
    for (const point of volatilitySmile(first("longstaff-schwartz")).points)
      expect(point.blackVolatility).toBeCloseTo(wanted, 5);
  });

  test("agrees with the price of each swaption", () => {
    const request = first("usv");
    const { forward, points, onRate } = volatilitySmile(request);
    expect([onRate, points[12].strike]).toEqual([true, forward]);
    const { details } = price({ ...request, instrument: { ...request.instrument, fixedRate: points[20].strike } });
    expect(points[20].normalVolatility).toBeCloseTo(details.normalVolatility, 10);
  });

  test("is refused for a bond", () => {
    expect(() => volatilitySmile(first("lognormal-hazard"))).toThrow(/no smile/);
  });
});
