import { impliedVolatility, price } from "@x/pricers";
import { expect, test } from "vitest";
import { calibrate } from "../src/index.js";

const modelOf = (volatility) => ({ type: "gaussian-hjm", factors: [{ volatility, decay: 0.05 }] });
const fit = (quotes, setting) => calibrate({ ...setting, model: modelOf(0.02), quotes, fix: ["decay"] });
const flat = (rate) => ({ curve: { type: "flat", rate } });
const SWAPTION = { type: "swaption", side: "payer", expiry: 2, tenor: 5, frequency: 1, fixedRate: "atm" };

test("a strike at a distance from the forward rate is that rate plus the distance", () => {
  const [struck, relative] = [
    { instrument: { ...SWAPTION, fixedRate: Math.expm1(0.04) + 0.01 } },
    { instrument: SWAPTION, strikeOffset: 0.01 },
  ].map((quote) => fit([{ ...quote, measure: "blackVolatility", value: 0.2 }], flat(0.04)).model.factors[0].volatility);
  expect(relative).toBeCloseTo(struck, 9);
});

// On a flat curve, each period's forward rate and annuity are known without the pricer.
test.each([
  [{ ...SWAPTION, side: "receiver", notional: -5 }, "put", [[2, [3, 4, 5, 6, 7]]], undefined],
  [
    { type: "cap", start: 1, maturity: 4, frequency: 1, strike: 0.001 },
    "call",
    [
      [1, [2]],
      [2, [3]],
      [3, [4]],
    ],
    0.001,
  ],
])(
  "shifted volatilities at negative rates give back the model that made them (%#)",
  (instrument, right, periods, strike) => {
    const [rate, shift] = [-0.005, 0.03];
    const forward = Math.expm1(rate) + shift;
    const optionlets = periods.map(([expiry, payments]) => ({
      right,
      expiry,
      forward,
      strike: strike === undefined ? forward : strike + shift,
      annuity: payments.reduce((sum, time) => sum + Math.exp(-rate * time), 0),
    }));
    const value = impliedVolatility(
      optionlets,
      "black",
      price({ ...flat(rate), model: modelOf(0.006), instrument: { ...instrument, notional: 1 } }).price,
    );
    const { model, quotes } = fit([{ instrument, measure: "blackVolatility", value, shift }], flat(rate));
    expect([model.factors[0].volatility, quotes[0].fitted]).toEqual([
      expect.closeTo(0.006, 8),
      expect.closeTo(value, 7),
    ]);
  },
);

test.each([undefined, "2025-03-14", "2025-01-31", "2024-08-30"])(
  "a vanishing shift is no shift, for a cap on %s",
  (valuationDate) => {
    const quote = {
      instrument: { type: "cap", start: "3m", maturity: "3y", frequency: 4, strike: "atm" },
      measure: "blackVolatility",
      value: 0.2,
    };
    const setting = { valuationDate, curve: { type: "zero", times: [1, 5], rates: [0.02, 0.05] } };
    const [plain, shifted] = [0, 1e-12].map((shift) => fit([{ ...quote, shift }], setting).model.factors[0].volatility);
    expect(shifted).toBeCloseTo(plain, 8);
  },
);

test.each([
  [{ shift: 0.001 }, flat(-0.01), "leaves a rate of"],
  [{ shift: 0.03, measure: "normalVolatility" }, flat(0.01), "only a blackVolatility"],
  [{ strikeOffset: 0.01 }, {}, "needs a curve"],
])("the quote %j is refused", (fields, setting, message) => {
  expect(() => fit([{ instrument: SWAPTION, measure: "blackVolatility", value: 0.2, ...fields }], setting)).toThrow(
    message,
  );
});
