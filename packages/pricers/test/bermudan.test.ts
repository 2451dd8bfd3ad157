import { listModels, price } from "@x/pricers";
import { describe, expect, test } from "vitest";

const flat = { type: "flat", rate: 0.04 };
const hullWhite = { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.1 }] };
const european = { type: "swaption", side: "payer", expiry: 1, tenor: 3, frequency: 1, fixedRate: 0.042 };
const bermudan = { ...european, exercise: "bermudan" };
const QUICK = { type: "auto", tolerance: 1e-7, paths: 20_000 };
const PATHS = { type: "monte-carlo", paths: 20_000 };
const slack = ({ method, error }) => (method === "monte-carlo" ? 4 : 1) * error + 1e-8;

const rateModels = listModels().filter(({ instruments }) =>
  instruments.some(({ variant }) => variant?.exercise === "bermudan"),
);
const threeFactors = {
  type: "gaussian-hjm",
  factors: [1.2, 0.3, 0.03].map((decay) => ({ volatility: 0.008, decay })),
};

describe.each([
  ...rateModels.map(({ type, presets }) => [type, presets[0].request.model]),
  ["three factors", threeFactors],
])("%s", (_, model) => {
  const priced = (instrument, method = QUICK) => price({ curve: flat, model, instrument, method });

  test("a Bermudan with one date is the European", () => {
    const one = priced({ ...bermudan, tenor: 1 });
    expect(Math.abs(one.price - priced({ ...european, tenor: 1 }).price)).toBeLessThan(slack(one));
  });

  test("with more it lies between its dearest European and the cap", () => {
    const result = priced(bermudan);
    for (const later of [0, 1, 2])
      expect(result.price + slack(result)).toBeGreaterThan(
        priced({ ...european, expiry: 1 + later, tenor: 3 - later }).price,
      );
    expect(result.price).toBeLessThan(
      priced({ type: "cap", start: 1, maturity: 4, frequency: 1, strike: 0.042 }).price,
    );
  });
});

test.each(["vasicek", "cir", "fong-vasicek", "gaussian-hjm"])(
  "simulated bounds hold the grid's price under %s",
  (type) => {
    const request = {
      curve: flat,
      model: rateModels.find((one) => one.type === type).presets[0].request.model,
      instrument: bermudan,
    };
    const [exact, { lower, upper }] = [QUICK, PATHS].map((method) => price({ ...request, method }));
    expect(exact.method).not.toBe("monte-carlo");
    expect(lower).toBeLessThan(exact.price);
    expect(upper).toBeGreaterThan(exact.price);
    expect(upper - lower).toBeLessThan(0.04 * exact.price);
  },
);

test("Fong–Vasicek with a constant variance is Hull–White", () => {
  const constant = {
    variance: 1e-4,
    varianceMeanReversion: 1,
    longRunVariance: 1e-4,
    volOfVariance: 0,
    correlation: 0,
  };
  const model = { type: "fong-vasicek", rate: 0.02, meanReversion: 0.1, longRunRate: 0.05, ...constant };
  const [grid, exact] = [model, hullWhite].map((one) => price({ curve: flat, model: one, instrument: bermudan }));
  expect(grid.method).toBe("fourier");
  expect(Math.abs(grid.price - exact.price)).toBeLessThan(1e-8);
});

test.each(["forwards", "bonds"])("the steps of a field that correlates %s add up to its European", (correlate) => {
  const fields = [{ volatility: 0.012, decay: 0.3, kernel: "exponential", correlationDecay: 0.8 }];
  const request = { curve: flat, model: { type: "random-field", fields, correlate } };
  // Nobody would put the bond for nothing, so only the last date counts.
  const putSchedule = [1, 2, 3].map((time) => ({ time, price: Number(time === 3) }));
  const bond = { type: "coupon-bond", maturity: 8, couponRate: 0.042, frequency: 1, putSchedule };
  const { details, error } = price({ ...request, instrument: bond, method: { type: "monte-carlo" } });
  const wanted = price({ ...request, instrument: { ...european, expiry: 3, tenor: 5 } }).price;
  expect(Math.abs(details.optionPrice - wanted)).toBeLessThan(4 * error);
  expect(error).toBeLessThan(0.005 * wanted);
});

test("a perfectly correlated field brackets Hull–White", () => {
  const fields = [{ ...hullWhite.factors[0], kernel: "smooth", correlationDecay: 0 }];
  const { lower, upper } = price({ curve: flat, model: { type: "random-field", fields }, instrument: bermudan });
  const wanted = price({ curve: flat, model: hullWhite, instrument: bermudan }).price;
  expect([lower < wanted, wanted < upper, upper - lower < 0.02 * wanted]).toEqual([true, true, true]);
});

test.each([1e-9, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3])(
  "under CIR with a volatility of %d the error covers the drift's blur",
  (volatility) => {
    const model = { type: "cir", rate: 0.0315, meanReversion: 0.5, longRunRate: 0.05, volatility };
    const instrument = { ...european, expiry: 0.055, tenor: 1, fixedRate: "atm" };
    const [exact, grid] = [instrument, { ...instrument, exercise: "bermudan" }].map((one) =>
      price({ model, instrument: one }),
    );
    expect(Math.abs(grid.price - exact.price)).toBeLessThanOrEqual(slack(grid) - 1e-8 + exact.error);
    expect(grid.error).toBeLessThan(2e-6);
  },
);

test("with no volatility a Bermudan is its best forward swap", () => {
  const curve = { type: "zero", times: [1, 4], rates: [0.02, 0.05] };
  const request = {
    curve,
    model: { ...hullWhite, factors: [{ volatility: 0, decay: 0 }] },
    instrument: { ...bermudan, expiry: 0 },
  };
  const best = price({ ...request, instrument: { ...european, tenor: 2 } }).price;
  for (const method of [undefined, PATHS]) expect(price({ ...request, method }).price).toBeCloseTo(best, 13);
});

test("a Bermudan keeps the dates that have not passed", () => {
  const dated = (expiry, tenor) =>
    price({ valuationDate: "2025-04-11", curve: flat, model: hullWhite, instrument: { ...bermudan, expiry, tenor } });
  expect(dated("2023-06-01", 5).price).toBe(dated("2025-06-01", 3).price);
  expect(dated("2023-06-01", 5).warnings).toEqual([expect.stringContaining("2 of the exercise dates have passed")]);
  expect(dated("2020-06-01", 5)).toMatchObject({ price: 0, warnings: [expect.stringContaining("expired")] });
});

test("simulated Greeks of a Bermudan are near the grid's", () => {
  const [exact, simulated] = [undefined, PATHS].map(
    (method) => price({ curve: flat, model: hullWhite, instrument: bermudan, method, greeks: true }).greeks,
  );
  expect(simulated.dv01 / exact.dv01).toBeCloseTo(1, 1.4);
  expect(simulated.parameters["factors[0].volatility"] / exact.parameters["factors[0].volatility"]).toBeCloseTo(1, 1.4);
});

describe("bonds that can be redeemed early", () => {
  const bond = { type: "coupon-bond", maturity: 4, couponRate: 0.042, frequency: 1 };
  const priced = (instrument, more = {}) => price({ curve: flat, model: hullWhite, instrument, ...more });

  test("are the straight bond and a Bermudan swaption", () => {
    const straight = priced(bond).price;
    expect(priced({ ...bond, putFrom: 1 }).price).toBeCloseTo(straight + priced(bermudan).price, 12);
    expect(priced({ ...bond, callFrom: 1 }).price).toBeCloseTo(
      straight - priced({ ...bermudan, side: "receiver" }).price,
      12,
    );
  });

  test.each([
    ["callFrom", 1.00860038],
    ["putFrom", 1.07633795],
  ])("with %s match QuantLib's tree of 3000 steps", (field, wanted) => {
    const dated = {
      type: "coupon-bond",
      maturity: "2034-11-15",
      couponRate: 0.045,
      frequency: 2,
      [field]: "2027-11-15",
    };
    expect(Math.abs(priced(dated, { valuationDate: "2025-04-11" }).price - wanted)).toBeLessThan(3e-5);
  });

  test("pay accrued interest on a call between coupons", () => {
    const cashflows = [2, 3, 4].map((time) => ({ time, amount: 0.042 + Number(time === 4) }));
    const option = priced({
      type: "coupon-bond-option",
      right: "call",
      expiry: 1.25,
      strike: 1.01 + 0.042 / 4,
      cashflows,
    });
    expect(priced({ ...bond, callSchedule: [{ time: 1.25, price: 1.01 }] }).details.optionPrice).toBeCloseTo(
      option.price,
      8,
    );
  });

  test("have their bounds the right way round", () => {
    const { lower, price: value, upper } = priced({ ...bond, callFrom: 1 }, { method: PATHS });
    expect([lower < value, value < upper]).toEqual([true, true]);
  });

  test.each([
    [{ callFrom: 4 }, "instrument.callFrom must come before the maturity"],
    [{ callFrom: 1, callSchedule: [{ time: 2, price: 1 }] }, "instrument.callSchedule cannot go with callFrom"],
    [{ callPrice: 1.02 }, "instrument.callPrice needs callFrom"],
    [{ putSchedule: [2, 1].map((time) => ({ time, price: 1 })) }, "instrument.putSchedule[1].time must come after"],
  ])("refuse %j", (fields, message) => expect(() => priced({ ...bond, ...fields })).toThrow(message));

  test("are refused under a hazard rate, naming the models that work", () => {
    const model = { type: "lognormal-hazard", riskFreeRate: 0.04, hazard: 0.02, volatility: 0.3 };
    expect(() => price({ model, instrument: { ...bond, callFrom: 1 } })).toThrow(/callFrom.*models for it: vasicek/);
  });
});
