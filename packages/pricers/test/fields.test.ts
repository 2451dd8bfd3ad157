import { price, priceAll } from "@x/pricers";
import { describe, expect, test } from "vitest";

const curve = { type: "zero", times: [1, 5, 30], rates: [0.03, 0.036, 0.042] };
const swaption = (fields = {}) => ({
  type: "swaption",
  side: "payer",
  expiry: 3,
  tenor: 7,
  frequency: 2,
  fixedRate: 0.042,
  ...fields,
});
const bondCall = { type: "zero-bond-option", right: "call", expiry: 2, maturity: 7, strike: 0.82 };
const cap = { type: "cap", start: 0, maturity: 2, frequency: 2, strike: 0.033 };
const overnight = { ...cap, index: "overnight" };
const field = (fields = {}) => ({
  volatility: 0.012,
  decay: 0.15,
  kernel: "exponential",
  correlationDecay: 0.4,
  ...fields,
});
const fields = (list, correlate = "forwards") => ({ type: "random-field", fields: list, correlate });
const hjm = (...factors) => ({ type: "gaussian-hjm", factors });
const run = (model, instrument, method?) => price({ curve, model, instrument, method });
const value = (...request) => run(...request).price;

describe("random fields", () => {
  const forms = ["forwards", "bonds"].flatMap((correlate) =>
    ["exponential", "smooth"].map((kernel) => [correlate, kernel]),
  );

  test.each(forms)("correlating %s perfectly by the %s kernel is one factor", (correlate, kernel) => {
    const model = fields([field({ kernel, correlationDecay: 0 })], correlate);
    for (const instrument of [swaption(), bondCall, cap, overnight])
      expect(value(model, instrument)).toBeCloseTo(value(hjm({ volatility: 0.012, decay: 0.15 }), instrument), 13);
  });

  test.each(forms)("parity holds and simulation agrees: %s, %s", (correlate, kernel) => {
    const model = fields([field({ kernel }), field({ volatility: 0.006, decay: 0.02 })], correlate);
    const payer = run(model, swaption());
    const swap = payer.details.annuity * (payer.details.forwardRate - 0.042);
    expect(payer.price - value(model, swaption({ side: "receiver" }))).toBeCloseTo(swap, 10);
    for (const instrument of [swaption(), overnight]) {
      const simulated = run(model, instrument, { type: "monte-carlo", paths: 40_000, controlVariates: false });
      expect(Math.abs(simulated.price - value(model, instrument))).toBeLessThan(4 * simulated.error);
    }
  });

  test("two equal fields are one of √2 times the volatility", () => {
    const one = fields([field({ volatility: 0.012 * Math.SQRT2 })]);
    expect(value(fields([field(), field()]), swaption())).toBeCloseTo(value(one, swaption()), 12);
  });

  test("prices fall as forwards decorrelate, and the smooth kernel is dearer", () => {
    const at = (kernel, correlationDecay) => value(fields([field({ kernel, correlationDecay })]), swaption());
    for (const gamma of [0.05, 0.3, 2]) {
      expect(at("exponential", 2 * gamma)).toBeLessThan(at("exponential", gamma));
      expect(at("smooth", gamma)).toBeGreaterThan(at("exponential", gamma));
    }
  });

  test("the second-order shortcut agrees with the full grid within its error", () => {
    const quick = run(fields([field()]), swaption());
    const full = run(fields([field()]), swaption(), { type: "quadrature", tolerance: 1e-13 });
    expect(quick.price).not.toBe(full.price);
    expect(Math.abs(quick.price - full.price)).toBeLessThan(quick.error);
  });

  test("bad fields are refused by name", () => {
    expect(() => run(fields([]), bondCall)).toThrow("model.fields");
    expect(() => run(fields([field({ correlationDecay: -1 })]), bondCall)).toThrow("model.fields[0].correlationDecay");
    expect(() => run(fields([field({ kernel: "cubic" })]), bondCall)).toThrow("model.fields[0].kernel");
    expect(() => run(fields([field({ decay: -200 })]), bondCall)).toThrow("overflows");
  });
});

describe("edgeworth under Gaussian models", () => {
  const twoFactors = hjm({ volatility: 0.01, decay: 0.5 }, { volatility: 0.007, decay: 0.05 });

  test.each([2, 3, 6, 12])("parity holds at order %i, and the error is the distance from auto", (order) => {
    const method = { type: "edgeworth", order };
    const payer = run(twoFactors, swaption(), method);
    const swap = payer.details.annuity * (payer.details.forwardRate - 0.042);
    expect(payer.price - value(twoFactors, swaption({ side: "receiver" }), method)).toBeCloseTo(swap, 13);
    expect(payer.error).toBeCloseTo(Math.abs(payer.price - value(twoFactors, swaption())), 10);
    expect(payer.details.order).toBe(order);
  });

  test("600 payments converge to the true price", () => {
    const monthly = swaption({ expiry: 0.25, tenor: 50, frequency: 12 });
    expect(value(twoFactors, monthly, { type: "edgeworth" })).toBeCloseTo(value(twoFactors, monthly), 9);
  });

  test("a series that diverges says so", () => {
    const wild = hjm({ volatility: 0.02, decay: 0.02 });
    const result = run(wild, swaption({ expiry: 10, tenor: 20 }), { type: "edgeworth", order: 12 });
    expect(result.warnings.join()).toContain("diverges");
    expect(result.error).toBeGreaterThan(1e-3);
  });

  test("an order that is too low or too high is refused", () => {
    expect(() => run(twoFactors, bondCall, { type: "edgeworth", order: 1 })).toThrow("method.order");
    const wild = hjm({ volatility: 0.03, decay: 0 });
    expect(() => run(wild, { ...bondCall, expiry: 10, maturity: 40 }, { type: "edgeworth", order: 60 })).toThrow(
      /double precision.*auto/,
    );
  });

  test("with no volatility it is the intrinsic value", () => {
    const still = hjm({ volatility: 0, decay: 0.1 });
    expect(value(still, swaption({ fixedRate: 0.02 }), { type: "edgeworth" })).toBeCloseTo(
      value(still, swaption({ fixedRate: 0.02 })),
      14,
    );
  });
});

test("a request is checked alike however often its like has been seen", () => {
  class Bond {
    type = "zero-bond";
    maturity = 1;
    get notional() {
      return 100;
    }
  }
  const curve = { type: "flat", rate: 0 };
  const bonds = [
    new Bond(),
    { type: "zero-bond", maturity: 1 },
    { type: "zero-bond", maturity: true },
    { type: "zero-bond" },
  ];
  const rounds = Array.from({ length: 50 }, () => priceAll(bonds.map((instrument) => ({ curve, instrument }))));
  expect(rounds[0].map((row) => row.price ?? row.failure.path)).toEqual([
    100,
    1,
    "instrument.maturity",
    "instrument.maturity",
  ]);
  for (const round of rounds) expect(round).toEqual(rounds[0]);
});
