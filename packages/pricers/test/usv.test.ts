import { price } from "@x/pricers";
import { describe, expect, test } from "vitest";

const curve = { type: "zero", times: [1, 5, 30], rates: [0.03, 0.036, 0.042] };
const swaption = (fields = {}) => ({
  type: "swaption",
  side: "payer",
  expiry: 2,
  tenor: 6,
  frequency: 2,
  fixedRate: 0.042,
  ...fields,
});
const bondCall = { type: "zero-bond-option", right: "call", expiry: 2, maturity: 7, strike: 0.82 };
const cap = { type: "cap", start: 0, maturity: 1.5, frequency: 2, strike: 0.032 };
const overnight = { ...cap, index: "overnight" };
const INSTRUMENTS = [swaption(), bondCall, cap, overnight];
const factor = (fields = {}) => ({
  volatility: 0.011,
  decay: 0.12,
  variance: 1.2,
  varianceMeanReversion: 0.7,
  longRunVariance: 0.9,
  volOfVariance: 1.1,
  correlation: -0.5,
  ...fields,
});
const steady = (fields = {}) => factor({ variance: 1, longRunVariance: 1, volOfVariance: 0, ...fields });
const jump = (fields = {}) => ({ intensity: 1.5, mean: 0.003, volatility: 0.006, decay: 0.3, ...fields });
const usv = (factors, jumps?) => ({ type: "usv", factors, jumps });
const run = (model, instrument, method?) => price({ curve, model, instrument, method });
const value = (...request) => run(...request).price;

const MODELS = {
  "one factor": usv([factor()]),
  "two factors": usv([factor(), factor({ decay: 0.9, correlation: 0.7, volOfVariance: 2 })]),
  jumps: usv([factor()], [jump(), jump({ intensity: 0.2, mean: -0.02, decay: 0 })]),
  "a kernel": usv([factor({ kernel: "smooth", correlationDecay: 1.5 })]),
  everything: usv([factor({ correlationDecay: 0.6 }), factor({ decay: 0.7, correlation: 1 })], [jump()]),
};

function expectSame(first, second, digits = 10) {
  for (const instrument of INSTRUMENTS) expect(value(first, instrument)).toBeCloseTo(value(second, instrument), digits);
}

describe("limits and symmetries", () => {
  test("with no volatility of variance it is Gaussian HJM", () => {
    const factors = [
      { volatility: 0.011, decay: 0.12 },
      { volatility: 0.008, decay: 1 },
    ];
    expectSame(usv(factors.map(steady)), { type: "gaussian-hjm", factors });
  });

  test.each(["exponential", "smooth"])("and with the %s kernel, a random field", (kernel) => {
    const field = { volatility: 0.011, decay: 0.12, kernel, correlationDecay: 0.8 };
    expectSame(usv([steady({ ...field, correlation: 0 })]), { type: "random-field", fields: [field] });
  });

  test("jumps and kernels fade out continuously", () => {
    for (const faint of [usv([factor()], [jump({ intensity: 1e-10 })]), usv([factor({ correlationDecay: 1e-10 })])])
      expectSame(faint, MODELS["one factor"]);
  });

  test("many small jumps are a Gaussian factor", () => {
    const small = jump({ intensity: 1e4, mean: 0, volatility: 1e-4 });
    expectSame(usv([factor()], [small]), usv([factor(), steady({ volatility: 0.01, decay: 0.3 })]), 6);
  });

  test("the variance's unit changes no price", () => {
    expectSame(
      usv([factor({ volatility: 0.011 / 3, variance: 10.8, longRunVariance: 8.1, volOfVariance: 3.3 })]),
      MODELS["one factor"],
    );
  });

  test("factors that differ only in their levels add up", () => {
    const parts = [factor({ variance: 0.2, longRunVariance: 0.6 }), factor({ variance: 1, longRunVariance: 0.3 })];
    expectSame(usv(parts), MODELS["one factor"]);
  });

  test("a very fast variance is its long-run level", () => {
    const fast = usv([factor({ varianceMeanReversion: 1e8, longRunVariance: 1 })]);
    expect(value(fast, swaption())).toBeCloseTo(value(usv([steady()]), swaption()), 9);
  });

  test("nothing random leaves the intrinsic value", () => {
    const deep = swaption({ fixedRate: 0.02 });
    for (const type of ["auto", "monte-carlo", "edgeworth"]) {
      const { price: got, details } = run(usv([factor({ variance: 0, longRunVariance: 0 })]), deep, { type });
      expect(got).toBeCloseTo(details.annuity * (details.forwardRate - 0.02), 14);
    }
  });
});

describe.each(Object.entries(MODELS))("%s", (_, model) => {
  test("parity holds, and prices fall and are convex in the strike", () => {
    const payers = [-0.01, 0.02, 0.05, 0.08].map((fixedRate) => {
      const payer = run(model, swaption({ fixedRate }));
      const swap = payer.details.annuity * (payer.details.forwardRate - fixedRate);
      expect(payer.price - value(model, swaption({ fixedRate, side: "receiver" }))).toBeCloseTo(swap, 11);
      expect(payer.lower).toBeLessThanOrEqual(payer.price);
      expect(payer.warnings).toEqual([]);
      return payer.price;
    });
    for (const i of [1, 2]) {
      expect(payers[i + 1]).toBeLessThan(payers[i]);
      expect(payers[i - 1] + payers[i + 1]).toBeGreaterThan(2 * payers[i]);
    }
  });

  test.each(INSTRUMENTS.map((one) => [`${one.index ?? ""} ${one.type}`, one]))(
    "simulation agrees with auto: %s",
    (_name, instrument) => {
      const simulated = run(model, instrument, { type: "monte-carlo", paths: 40_000 });
      expect(Math.abs(simulated.price - value(model, instrument))).toBeLessThan(4 * simulated.error);
      expect(simulated.error).toBeLessThan(0.01 * simulated.price);
    },
  );

  test("frft and the closed form agree with auto", () => {
    for (const type of ["frft", "closed-form"])
      expect(value(model, bondCall, { type })).toBeCloseTo(value(model, bondCall), 9);
  });

  test("an overnight cap is worth more than the term cap", () => {
    expect(value(model, overnight)).toBeGreaterThan(value(model, cap));
  });

  test("a Bermudan is worth no less than its Europeans, and with one date is the European", () => {
    const method = { type: "monte-carlo", paths: 10_000 };
    const bermudan = run(model, swaption({ tenor: 4, frequency: 1, exercise: "bermudan" }), method);
    const europeans = [0, 1, 2, 3].map((i) => value(model, swaption({ expiry: 2 + i, tenor: 4 - i, frequency: 1 })));
    expect(bermudan.lower).toBeGreaterThan(Math.max(...europeans));
    expect(bermudan.upper).toBeLessThan(1.1 * bermudan.price);
    const once = run(model, swaption({ tenor: 1, frequency: 1, exercise: "bermudan" }), method);
    expect(Math.abs(once.price - value(model, swaption({ tenor: 1, frequency: 1 })))).toBeLessThanOrEqual(
      4 * once.error,
    );
  });
});

test("a Bermudan with steady variance brackets Hull–White's", () => {
  const bermudan = swaption({ tenor: 5, frequency: 1, exercise: "bermudan" });
  const truth = value({ type: "gaussian-hjm", factors: [{ volatility: 0.011, decay: 0.12 }] }, bermudan);
  const { lower, upper } = run(usv([steady()]), bermudan, { type: "monte-carlo", paths: 40_000 });
  expect(lower).toBeLessThan(truth);
  expect(upper).toBeGreaterThan(truth);
  expect(upper - lower).toBeLessThan(0.03 * truth);
});

describe("hard cases", () => {
  test.each([
    ["the Feller condition broken at a correlation of −1", usv([factor({ volOfVariance: 4, correlation: -1 })])],
    ["a variance that dies out", usv([factor({ variance: 0.05, longRunVariance: 0, volOfVariance: 2 })])],
    ["jumps alone", usv([factor({ volatility: 0 })], [jump()])],
  ])("%s", (_, model) => {
    const result = run(model, swaption());
    const simulated = run(model, swaption(), { type: "monte-carlo", paths: 40_000, steps: 200 });
    expect(result.error).toBeLessThan(1e-8);
    expect(Math.abs(simulated.price - result.price)).toBeLessThan(4 * simulated.error);
  });

  test("sixty payments whose exposures have saturated", () => {
    const long = swaption({ expiry: 0.25, tenor: 30 });
    for (const decay of [0.784, 3, 40]) {
      const result = run(usv([steady({ decay })]), long);
      expect(result.price).toBeCloseTo(
        value({ type: "gaussian-hjm", factors: [{ volatility: 0.011, decay }] }, long),
        10,
      );
      expect(result.error).toBeLessThan(1e-9);
    }
  });

  test("under an enormous volatility a payer swaption is worth the strike", () => {
    expect(value(usv([factor({ volatility: 50, correlation: 0, volOfVariance: 0.1 })]), swaption())).toBeCloseTo(
      value(MODELS.jumps, { type: "zero-bond", maturity: 2 }),
      8,
    );
  });

  test("jumps of one size leave echoes, which frft finds", () => {
    const lattice = usv(
      [factor({ volatility: 0.001 })],
      [jump({ intensity: 10, mean: 0.005, volatility: 0, decay: 0 })],
    );
    const [result, strip] = [run(lattice, bondCall), run(lattice, bondCall, { type: "frft" })];
    expect(strip.error).toBeLessThan(1e-8);
    expect(Math.abs(strip.price - result.price)).toBeLessThan(strip.error + result.error);
  });

  test("auto resolves an echo that lies among its sparse nodes", () => {
    const jumps = [jump({ intensity: 40, mean: -0.00718, volatility: 0.00102, decay: 0.0686 })];
    const model = usv([steady({ volatility: 0.0036, decay: 0.05 })], jumps);
    for (const strike of [0.82, 0.845, 0.87, 0.9, 0.93]) {
      const call = { ...bondCall, expiry: 0.137, maturity: 2.471, strike };
      expect(value(model, call)).toBeCloseTo(value(model, call, { type: "frft" }), 9);
    }
  });

  test("amounts that change sign twice are simulated, with a warning", () => {
    const cashflows = [
      { time: 3, amount: 2 },
      { time: 6, amount: -3.2 },
      { time: 12, amount: 2 },
    ];
    const option = { type: "coupon-bond-option", right: "call", expiry: 2, strike: 0.45, cashflows };
    const result = run(usv([steady()]), option);
    expect(result.method).toBe("monte-carlo");
    expect(result.warnings[0]).toContain("simulation");
    const truth = value({ type: "gaussian-hjm", factors: [{ volatility: 0.011, decay: 0.12 }] }, option);
    expect(Math.abs(result.price - truth)).toBeLessThan(4 * result.error);
    expect(() => run(usv([steady()]), option, { type: "fourier" })).toThrow("monte-carlo");
  });

  test("an exploding moment stops edgeworth, but not auto or simulation", () => {
    const model = usv([factor({ volatility: 0.015, decay: 0.03, varianceMeanReversion: 0.3, volOfVariance: 1.5 })]);
    const receiver = swaption({ expiry: 10, tenor: 20, frequency: 1, side: "receiver" });
    expect(() => run(model, receiver, { type: "edgeworth", order: 4 })).toThrow(/infinite.*auto/);
    const simulated = run(model, receiver, { type: "monte-carlo", paths: 20_000 });
    expect(Math.abs(simulated.price - value(model, receiver))).toBeLessThan(4 * simulated.error);
  });
});

describe("edgeworth", () => {
  test("with steady variance its multinomial sum matches the Gaussian quadrature, even at a low volatility", () => {
    for (const volatility of [0.011, 0.001]) {
      const [instrument, method] = [swaption({ fixedRate: "atm", tenor: 20 }), { type: "edgeworth", order: 7 }];
      const gaussian = value({ type: "gaussian-hjm", factors: [{ volatility, decay: 0.12 }] }, instrument, method);
      expect(value(usv([steady({ volatility })]), instrument, method)).toBeCloseTo(gaussian, 10);
    }
  });

  test("refuses what it cannot do, and names what can", () => {
    expect(() => run(usv([factor({ volatility: 1e-6 })]), bondCall, { type: "edgeworth", order: 12 })).toThrow(
      /too high.*auto/,
    );
  });
});

describe("bad input", () => {
  test.each([
    [{ decay: 0 }, "decay"],
    [{ volOfVariance: 1e-4 }, "volOfVariance"],
    [{ decay: 1e-6 }, "usable range"],
  ])("the closed form refuses %j", (fields, cause) => {
    expect(() => run(usv([factor(fields)]), bondCall, { type: "closed-form" })).toThrow(
      new RegExp(`${cause}.*fourier`),
    );
  });

  test("fields out of range are named", () => {
    expect(() => run(usv([factor({ correlation: 1.2 })]), bondCall)).toThrow("model.factors[0].correlation");
    expect(() => run(usv([factor({ variance: -1 })]), bondCall)).toThrow("model.factors[0].variance");
    expect(() => run(usv([factor()], [jump({ intensity: -1 })]), bondCall)).toThrow("model.jumps[0].intensity");
    expect(() => run(MODELS.jumps, swaption(), { type: "frft" })).toThrow("auto, fourier");
  });
});
