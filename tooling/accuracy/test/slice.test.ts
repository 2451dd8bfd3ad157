import { price } from "@x/pricers";
import { expect, test } from "vitest";
import { figuresOf, missedGoals } from "../src/figures.js";
import { runSweep, trialOf } from "../src/sweep.js";
import { allSweeps, nameOf } from "../src/sweeps.js";

const sweeps = await allSweeps();
const vasicek = sweeps.find((sweep) => nameOf(sweep) === "vasicek: auto");

test.each(sweeps.map((sweep) => [nameOf(sweep), sweep]))("%s", (_, sweep) => {
  const outcome = runSweep(sweep, Math.max(sweep.cases < 5 ? 1 : 3, Math.ceil(sweep.cases / 20)), "ci");
  const { faults, compared, agreed } = outcome;
  expect(faults).toEqual([]);
  expect(compared).toBeGreaterThan(0);
  expect(compared - agreed).toBeLessThanOrEqual(Math.ceil(compared / 100));
  const { tested, covered } = figuresOf([outcome]);
  expect(tested - covered).toBeLessThanOrEqual(Math.ceil(tested / 100));
});

test("a wrong price is caught", () => {
  const biased = { ...vasicek, truth: (request) => ({ price: vasicek.truth(request).price + 1e-7, error: 0 }) };
  expect(runSweep(biased, 5, "ci")).toMatchObject({ agreed: 0, faults: { length: 5 } });
});

const scaled = (factor) => {
  const figure = ({ price, error }) => ({ price, error: factor * error });
  return figuresOf([runSweep({ ...vasicek, figure }, 150, "ci")]);
};

test("coverage collapses when every error is 0, and an inflated error misses its goal too", () => {
  expect(missedGoals(scaled(1))).toEqual([]);
  const { tested, covered } = scaled(0);
  expect(tested).toBeGreaterThan(50);
  expect(covered).toBeLessThan(tested / 10);
  expect(missedGoals(scaled(1e4))).toEqual(["has a median error over 100 times the miss"]);
});

test("a case counts only if the route is ten times sharper than the error or the miss", () => {
  expect(trialOf({ price: 1, error: 0.1 }, { price: 1.25, error: 0.1 })).toBeUndefined();
  expect(trialOf({ price: 1, error: 0.5 }, { price: 1.25, error: 0.04 })).toEqual({ error: 0.5, miss: 0.25 });
  expect(trialOf({ price: 1, error: 0.001 }, { price: 1.25, error: 0.02 })).toEqual({ error: 0.001, miss: 0.25 });
  expect(trialOf({ price: 0, error: 1e-15 }, { price: 0, error: 0 })).toBeUndefined();
});

test.each([
  ["a stationary start", 0.766, 0.925, "stationary", 3, 0.115, [5, 10], 4],
  ["a bond that matures early", 0.659, 0.194, "known", 2, 0.224, [27, 70], 0.5],
])(
  "shortfallError covers the miss at a low correlation, with %s",
  (_, volatility, meanReversion, start, horizon, hazardCorrelation, counts, maturity) => {
    const bonds = counts.map((issuers, i) => ({
      issuers,
      maturity: i ? maturity : 6,
      couponRate: 0.05,
      frequency: 1,
      recovery: 0.4,
    }));
    const request = {
      model: { type: "lognormal-hazard", riskFreeRate: 0.04, hazard: 0.03, volatility, meanReversion, start },
      instrument: { type: "bond-portfolio", bonds, horizon, hazardCorrelation },
    };
    const { figure, truth } = sweeps.find(({ subject }) => subject === "a portfolio's shortfall");
    const { error, miss } = trialOf(figure(price(request)), truth(request));
    expect(miss).toBeLessThan(error);
    expect(error).toBeLessThan(100 * miss);
  },
);

test.each([
  [
    "a transform with a long tail",
    "cir: fourier",
    { type: "cir", rate: 0.052, meanReversion: 0.032, longRunRate: 0.038, volatility: 0.498 },
    { type: "zero-bond-option", right: "call", expiry: 1.05, maturity: 12.1, strike: "atm" },
  ],
  [
    "a ragged exercise boundary",
    "spread-sv, American: auto",
    {
      type: "spread-sv",
      spread: 0.07915,
      variance: { type: "constant", initial: 0.0456 },
      rates: { type: "constant", rate: 0.01908 },
    },
    { type: "spread-option", right: "put", expiry: 0.6743, strike: 0.0383, exercise: "american" },
  ],
])("error covers the miss for %s", (_, name, model, instrument) => {
  const sweep = sweeps.find((one) => nameOf(one) === name);
  const result = price({ model, instrument, method: sweep.method });
  const { error, miss } = trialOf(result, (sweep.sharper ?? sweep).truth({ model, instrument }, result.error / 50));
  expect(miss).toBeLessThan(error);
  expect(miss).toBeGreaterThan(error / 10);
});
