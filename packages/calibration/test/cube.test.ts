import { price, priceAll } from "@x/pricers";
import { describe, expect, test } from "vitest";
import { calibrate, FittingError } from "../src/index.js";

const curve = { type: "zero", times: [1, 10, 30], rates: [0.025, 0.032, 0.03] };
const swaption = (expiry, tenor, fixedRate = "atm") => ({
  type: "swaption",
  side: "payer",
  expiry,
  tenor,
  frequency: 1,
  fixedRate,
});
const factor = {
  volatility: 0.008,
  decay: 0.03,
  variance: 0.8,
  varianceMeanReversion: 0.4,
  longRunVariance: 1,
  volOfVariance: 0.9,
  correlation: 0.25,
};
const changes = [
  { from: "1y", volatility: 0.0095 },
  { from: "5y", volatility: 0.007 },
];
const USV = { type: "usv", factors: [{ ...factor, changes }] };
const START = {
  type: "usv",
  factors: [{ ...factor, volatility: 0.015, decay: 0.3, variance: 1, volOfVariance: 0.3, correlation: -0.3 }],
};
const HULL_WHITE = { type: "gaussian-hjm", factors: [{ volatility: 0.02, decay: 0.2 }] };

function cubeOf(model, offsets = [-0.005, 0, 0.005], measure = "normalVolatility") {
  return ["6m", "1y", "3y", "5y", "10y"].flatMap((expiry) =>
    ["2y", "5y", "15y"].flatMap((tenor) => {
      const { forwardRate } = price({ curve, model, instrument: swaption(expiry, tenor) }).details;
      return offsets.map((strikeOffset) => {
        const result = price({ curve, model, instrument: swaption(expiry, tenor, forwardRate + strikeOffset) });
        const value = measure === "price" ? result.price : result.details[measure];
        const id = `${expiry}x${tenor}@${1e4 * strikeOffset}`;
        return { id, instrument: swaption(expiry, tenor), strikeOffset, measure, value };
      });
    }),
  );
}

const CUBE = cubeOf(USV);
/** The same, with noise of about a basis point. */
const NOISY = CUBE.map((quote, i) => ({ ...quote, value: quote.value + 1.5e-4 * Math.sin(i * i) }));

test.each(["normalVolatility", "blackVolatility", "price"])("a cube of %s gives back its USV model", (measure) => {
  const fit = calibrate({ curve, model: START, quotes: cubeOf(USV, undefined, measure), changes: ["1y", "5y"] });
  const near = (part) =>
    Object.fromEntries(
      Object.entries(part).map(([name, value]) => [
        name,
        name === "from" ? value : expect.closeTo(value, name === "volatility" ? 5 : 2),
      ]),
    );
  expect(fit.model.factors[0]).toEqual({ ...near(factor), changes: changes.map(near) });
  expect([fit.converged, fit.warnings]).toEqual([true, []]);
  expect(fit.parameters.filter(({ status }) => status !== "fitted").map(({ path }) => path)).toEqual([
    "factors[0].longRunVariance",
  ]);
  expect(fit.notes).toEqual([expect.stringMatching(/^Held.*longRunVariance/)]);
});

test("the reported fit is that of true prices, is a minimum of theirs, and progress shows the model", () => {
  const seen = [];
  const fit = calibrate({
    curve,
    model: START,
    quotes: NOISY,
    changes: ["1y", "5y"],
    onProgress: (one) => seen.push(one),
  });
  expect(fit.quotes.map(({ fitted }) => fitted)).toEqual(
    cubeOf(fit.model).map(({ value }) => expect.closeTo(value, 12)),
  );
  expect(fit.quotes[0]).toMatchObject({ expiry: 0.5, tenor: 2, strikeOffset: -0.005 });
  expect(fit.rmsError).toBeLessThan(calibrate({ curve, model: USV, quotes: NOISY, fix: ["factors"] }).rmsError);
  expect(seen.at(-1).model.factors[0].decay).toBeCloseTo(fit.model.factors[0].decay, 2);
  const again = calibrate({ curve, model: fit.model, quotes: NOISY, changes: ["1y", "5y"] });
  expect(again.model.factors[0].changes.map(({ from }) => from)).toEqual(["1y", "5y"]);
  expect(again.rmsError).toBeLessThanOrEqual(fit.rmsError);
  expect(again.rmsError).toBeGreaterThan(0.99 * fit.rmsError);
});

test("a scale that the user settles, or frees, is not held", () => {
  const statusOf = (request) =>
    calibrate({ curve, model: USV, quotes: CUBE, ...request }).parameters.find(({ path }) =>
      path.endsWith("longRunVariance"),
    ).status;
  expect([statusOf({ fix: ["variance"] }), statusOf({ free: ["longRunVariance"] })]).not.toContain("fixed");
});

test("changes at the expiries reprice a strip of caps", () => {
  const cap = (maturity, strike) => ({ type: "cap", start: "3m", maturity, frequency: 4, strike });
  const quotes = ["1y", "2y", "4y", "7y"].map((maturity, i) => ({
    instrument: cap(maturity, 0.03),
    measure: "normalVolatility",
    value: [0.007, 0.009, 0.0095, 0.009][i],
  }));
  const fit = calibrate({ curve, model: HULL_WHITE, quotes, changes: "expiries", fix: ["decay"] });
  expect(fit.model.factors[0].changes.map(({ from }) => from)).toEqual([0.75, 1.75, 3.75]);
  expect(fit.rmsError).toBeLessThan(1e-8);
});

test("a surface of overnight caps gives back its Gaussian model", () => {
  const model = { type: "vasicek", rate: 0.03, longRunRate: 0.03, meanReversion: 0.05, volatility: 0.007, changes };
  const instruments = [1, 2, 3, 4, 5, 6, 8, 10].flatMap((maturity) =>
    [0.02, 0.025, 0.03, 0.035, 0.04].map((strike) => ({
      type: "cap",
      index: "overnight",
      start: 0,
      maturity,
      frequency: 4,
      strike,
    })),
  );
  const quotes = priceAll(instruments.map((instrument) => ({ curve, model, instrument }))).map(({ details }, i) => ({
    instrument: instruments[i],
    measure: "normalVolatility",
    value: details.normalVolatility,
  }));
  const start = { ...model, volatility: 0.02, changes: undefined };
  const fit = calibrate({ curve, model: start, quotes, changes: ["1y", "5y"], fix: ["meanReversion"] });
  expect(fit.model.changes.map(({ volatility }) => volatility)).toEqual([
    expect.closeTo(0.0095, 7),
    expect.closeTo(0.007, 7),
  ]);
});

describe("the quotes", () => {
  const fitOf = (request) => calibrate({ curve, model: HULL_WHITE, quotes: CUBE, ...request });

  test("are narrowed by expiry, tenor, strike and deviation, with a count of each", () => {
    const fit = fitOf({ expiries: [-Infinity, 1], tenors: [5, 5], strikes: [0.001, 0.01], deviations: 0.85 });
    // 50 bp is 1.05 deviations at six months, and 0.73 at a year.
    expect(fit.quotes.map(({ id }) => id)).toEqual(["6mx5y@0", "1yx5y@0", "1yx5y@50"]);
    expect(fit.notes.map((text) => Number(/\d+/.exec(text)))).toEqual([39, 2, 1]);
  });

  test("are narrowed alike where their strikes are rates", () => {
    const quotes = [-0.03, -0.005, 0.005].map((gap) => ({
      ...CUBE[1],
      id: String(gap),
      strikeOffset: undefined,
      instrument: swaption(5, 5, 0.033 + gap),
    }));
    expect(fitOf({ quotes, strikes: [-0.02, 0.02] }).quotes.map(({ id }) => id)).toEqual(["-0.005", "0.005"]);
  });

  test.each([0, "0d", "2025-02-10", "2025-01-10"])("that expire at %s are left out", (expiry) => {
    const quotes = [...CUBE, { ...CUBE[0], id: "today", instrument: swaption(expiry, "5y") }];
    const [fit, clean] = [quotes, CUBE].map((some) => fitOf({ quotes: some, valuationDate: "2025-02-10" }));
    expect([fit.converged, fit.model, fit.quotes.at(-1).weight]).toEqual([true, clean.model, 0]);
    expect(fit.warnings).toContainEqual(expect.stringMatching(/expire today.*: today\.$/));
  });

  test("that allow an arbitrage are named, and so are gaps", () => {
    const raised = CUBE.map((quote) => (quote.id === "5yx5y@0" ? { ...quote, value: 1.3 * quote.value } : quote));
    expect(fitOf({ quotes: raised }).warnings).toContainEqual(
      expect.stringMatching(/^The quote 5yx5y@0 allows an arbitrage against 5yx5y@-50 and 5yx5y@50/),
    );
    const holed = CUBE.filter(({ id }) => !id.startsWith("3yx5y") && id !== "1yx2y@0");
    expect(fitOf({ quotes: holed }).warnings).toContainEqual(
      expect.stringMatching(/gap.* at 3yx5y, 1yx2y at the money\.$/),
    );
    expect(fitOf({}).warnings.join()).not.toMatch(/gap|arbitrage/);
  });

  test.each([
    [{ changes: ["soon"] }, 'got "soon"'],
    [{ changes: [-1] }, "after today"],
    [{ changes: "1y" }, "a list of times"],
    [
      { changes: [1], model: { type: "cir", rate: 0.03, meanReversion: 0.3, longRunRate: 0.03, volatility: 0.05 } },
      "cir does not change",
    ],
    [{ expiries: [5, 1] }, "the lesser first"],
    [{ expiries: [40, 50] }, "no quote is left"],
    [{ deviations: -1 }, "at least 0"],
  ])("with %j are refused", (request, message) => {
    expect(() => fitOf(request)).toThrow(FittingError);
    expect(() => fitOf(request)).toThrow(message);
  });
});

test("quotes at the money leave the variance of a changing volatility as it starts, unless it is freed", () => {
  const request = { curve, model: USV, quotes: NOISY.filter(({ strikeOffset }) => strikeOffset === 0), starts: 1 };
  const fitted = (fit) => fit.parameters.filter(({ status }) => status !== "fixed").map(({ path }) => path);
  const fit = calibrate(request);
  expect(fitted(fit).filter((path) => !/(volatility|decay)$/.test(path))).toEqual([]);
  expect(fit.warnings[0]).toMatch(/at the money.*factors\[0\]\.volOfVariance/);
  expect(fit.rmsError).toBeLessThan(1.5e-4);
  expect(fitted(calibrate({ ...request, free: ["correlation"], iterations: 1 }))).toContain("factors[0].correlation");
});
