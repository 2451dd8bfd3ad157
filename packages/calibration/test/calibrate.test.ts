import { listModels, modelParameters, price, withValue } from "@x/pricers";
import { expect, test } from "vitest";
import { calibrate, FittingError } from "../src/index.js";

const curve = { type: "flat", rate: 0.04 };
const hullWhite = (volatility, decay) => ({ type: "gaussian-hjm", factors: [{ volatility, decay }] });
const swaption = (expiry, tenor, fixedRate = "atm") => ({
  type: "swaption",
  side: "payer",
  expiry,
  tenor,
  frequency: 1,
  fixedRate,
});
const MATRIX = [1, 3, 7].flatMap((expiry) => [1, 5, 10].map((tenor) => swaption(expiry, tenor)));

function quotesOf(market, instruments, measure = "normalVolatility") {
  return instruments.map((instrument) => {
    const result = price({ ...market, instrument });
    return { instrument, measure, value: measure === "price" ? result.price : result.details[measure] };
  });
}

/** Options at, below and above the money, of whatever kind the model prices. */
function instrumentsFor({ instruments }, market) {
  const type = ["swaption", "spread-option", "european-option"].find((one) =>
    instruments.some((has) => has.type === one),
  );
  if (type === "swaption") {
    const forward = (expiry) => price({ ...market, instrument: swaption(expiry, 5) }).details.forwardRate;
    return [
      ...MATRIX,
      ...[1, 5].flatMap((expiry) => [-0.01, 0.01].map((gap) => swaption(expiry, 5, forward(expiry) + gap))),
    ];
  }
  const level = market.model.spread ?? market.model.spot;
  return (
    type &&
    [0.25, 1, 3].flatMap((expiry) =>
      [0.8, 1, 1.25].map((share) => ({ type, right: "call", expiry, strike: share * level })),
    )
  );
}

/** Each parameter three times too large or too small, and each correlation of the wrong sign. */
function distantFrom(model) {
  return modelParameters(model).reduce((start, { path, value }, i) => {
    if (/^(spread|spot|riskFreeRate|rates\.)/.test(path)) return start;
    return withValue(
      start,
      path,
      /correlation(\[|$)/.test(path) ? -0.8 * value : value < -1 ? value + 1 : value * (i % 3 === 2 ? 1 / 3 : 3),
    );
  }, model);
}

test.each(listModels().map((info) => [info.type, info]))(
  "%s recovers its own quotes from a distant start",
  (_, info) => {
    const { model, curve } = info.presets[0].request;
    const options = instrumentsFor(info, { model, curve });
    const bonds = [1, 2, 5, 10, 20].map((maturity) => ({ type: "zero-bond", maturity }));
    const quotes = quotesOf({ model, curve }, options ?? bonds, options ? "normalVolatility" : "price");
    const fit = calibrate({ model: distantFrom(model), curve, quotes });
    expect(fit.converged).toBe(true);
    for (const { instrument, measure, value } of quotes)
      expect(Math.abs(quotesOf({ model: fit.model, curve }, [instrument], measure)[0].value - value)).toBeLessThan(
        1e-6,
      );
  },
);

const QUOTES = quotesOf({ curve, model: hullWhite(0.01, 0.1) }, MATRIX);
const fitOf = (request) => calibrate({ curve, model: hullWhite(0.03, 0.6), quotes: QUOTES, ...request });

test.each(["price", "blackVolatility"])("quotes of %s give the parameters back", (measure) => {
  const [{ volatility, decay }] = fitOf({ quotes: quotesOf({ curve, model: hullWhite(0.01, 0.1) }, MATRIX, measure) })
    .model.factors;
  expect([volatility, decay]).toEqual([expect.closeTo(0.01, 7), expect.closeTo(0.1, 5)]);
});

test("a start with no volatility is left", () => {
  expect(fitOf({ model: hullWhite(0, 0) }).rmsError).toBeLessThan(1e-8);
});

test("fixed parameters stay, and bounds hold and are reported", () => {
  expect(fitOf({ fix: ["decay"] }).parameters[1]).toMatchObject({ value: 0.6, status: "fixed" });
  expect(fitOf({ fix: ["factors"] }).model).toEqual(hullWhite(0.03, 0.6));
  const bounded = fitOf({ bounds: { decay: [0.2, 0.5] } });
  expect(bounded.model.factors[0].decay).toBe(0.2);
  expect(bounded.warnings).toContain("factors[0].decay sits on its bound, 0.2.");
  const squares = bounded.quotes.reduce((sum, { market, fitted }) => sum + (fitted - market) ** 2, 0);
  expect(bounded.rmsError).toBeCloseTo(Math.sqrt(squares / 9), 15);
});

test("weights multiply the squared residuals", () => {
  const quotes = [
    [0.008, 3],
    [0.012, 1],
    [0.5, 0],
  ].map(([value, weight]) => ({ ...QUOTES[0], value, weight }));
  expect(fitOf({ quotes, fix: ["decay"] }).quotes[2].fitted).toBeCloseTo(0.009, 7);
});

test("what the quotes cannot tell is said", () => {
  expect(fitOf({ quotes: [QUOTES[4]] }).parameters.map(({ status }) => status)).toEqual([
    "not-identified",
    "not-identified",
  ]);
  const shifted = fitOf({
    model: { type: "vasicek", rate: 0.02, meanReversion: 0.5, longRunRate: 0.03, volatility: 0.02 },
  });
  expect(shifted.parameters.map(({ status }) => status)).toEqual(["unused", "fitted", "unused", "fitted"]);
  expect(shifted.model.rate).toBe(0.02);
  const remote = fitOf({ quotes: [...QUOTES, { ...QUOTES[0], id: "far", instrument: swaption(1, 1, 0.3) }] });
  expect([remote.rmsError < 1e-8, remote.warnings[0]]).toEqual([true, expect.stringMatching(/Left out.*far/)]);
});

test("a search that is cut short says so, and progress is reported", () => {
  const seen = [];
  const fit = fitOf({ iterations: 1, starts: 2, onProgress: ({ start }) => seen.push(start) });
  expect([fit.converged, seen]).toEqual([false, [1, 2, undefined]]);
  expect(fit.warnings[0]).toContain("did not converge");
});

test.each([
  [{ quotes: [] }, "no quotes"],
  [{ fix: ["decai"] }, 'no parameter "decai"'],
  [{ bounds: { volatility: [-2, -1] } }, "leave it no value"],
  [{ starts: 0.5 }, "whole number"],
  [{ curve: undefined }, "curve is missing"],
  [{ model: hullWhite(-1, 0) }, "volatility"],
  [{ quotes: [{ ...QUOTES[0], value: -1 }] }, "must be positive"],
  [{ quotes: [{ ...QUOTES[0], id: "x", instrument: swaption(1, -1) }] }, "quote x: instrument.tenor"],
  [
    { curve: { type: "flat", rate: -0.01 }, quotes: [{ ...QUOTES[0], measure: "blackVolatility" }] },
    "no Black volatility",
  ],
])("%j is refused", (request, message) => {
  expect(() => fitOf(request)).toThrow(FittingError);
  expect(() => fitOf(request)).toThrow(message);
});
