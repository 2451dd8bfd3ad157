import { modelParameters, price, priceAll, samplePaths } from "@x/pricers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const curve = { type: "flat", rate: 0.04 };
const STEPS = [
  { from: 0.6, volatility: 0.004 },
  { from: "14m", volatility: 0.016 },
  { from: 3, volatility: 0.007 },
];
const factor = {
  volatility: 0.01,
  decay: 0.1,
  variance: 1,
  varianceMeanReversion: 0.8,
  longRunVariance: 1,
  volOfVariance: 0.8,
  correlation: 0.3,
};
const smile = (changes) =>
  changes?.map((one, i) => ({ ...one, ...(one.from !== 1 && { correlation: 0.8 - 0.6 * i }) }));
const field = { volatility: 0.01, decay: 0.1, kernel: "smooth", correlationDecay: 0.5 };
const MODELS = {
  vasicek: (changes) => ({
    type: "vasicek",
    rate: 0.03,
    meanReversion: 0.2,
    longRunRate: 0.05,
    volatility: 0.01,
    changes,
  }),
  "two Gaussian factors": (changes) => ({
    type: "gaussian-hjm",
    factors: [
      { volatility: 0.01, decay: 0.05, changes },
      { volatility: 0.006, decay: 0.7 },
    ],
  }),
  "a field of forwards": (changes) => ({ type: "random-field", fields: [{ ...field, changes }] }),
  "a field of bonds": (changes) => ({ type: "random-field", correlate: "bonds", fields: [{ ...field, changes }] }),
  usv: (changes) => ({ type: "usv", factors: [{ ...factor, changes: smile(changes) }] }),
  "usv with a kernel": (changes) => ({ type: "usv", factors: [{ ...factor, ...field, changes: smile(changes) }] }),
};
const swaption = { type: "swaption", side: "payer", expiry: 2, tenor: 4, frequency: 1, fixedRate: 0.04 };
const INSTRUMENTS = {
  swaption,
  "bond option": { type: "zero-bond-option", right: "call", expiry: 2, maturity: 7, strike: "atm" },
  "overnight cap": { type: "cap", start: 0, maturity: 2, frequency: 1, strike: 0.04, index: "overnight" },
};

describe.each(Object.entries(MODELS))("%s", (_, modelWith) => {
  test.each(Object.entries(INSTRUMENTS))(
    "%s: simulation agrees, and a change to the same value is none",
    (_, instrument) => {
      const priced = (changes, method?) => price({ curve, model: modelWith(changes), instrument, method });
      const simulated = priced(STEPS, { type: "monte-carlo", paths: 40_000, controlVariates: false });
      expect(Math.abs(priced(STEPS).price - simulated.price)).toBeLessThan(4 * simulated.error + 3e-6);
      expect(priced([{ from: 1, volatility: 0.01 }]).price).toBeCloseTo(priced(undefined).price, 9);
    },
  );

  test("the steps between the dates of a Bermudan see the volatility of their own time", () => {
    const [low, middle, high] = [0.002, 0.01, 0.02].map((volatility) =>
      price({
        curve,
        model: modelWith([{ from: 2, volatility }]),
        instrument: { ...swaption, exercise: "bermudan" },
        method: { type: "monte-carlo", paths: 8000 },
      }),
    );
    expect(low.upper).toBeLessThan(middle.lower);
    expect(middle.upper).toBeLessThan(high.lower);
  });

  test("paths stand still once the volatility has gone", () => {
    const model = modelWith([{ from: 0, volatility: 0 }]);
    if (model.factors?.length > 1) model.factors.pop();
    const { states } = samplePaths({ curve, model, instrument: swaption }, { paths: 2, steps: 8 });
    expect(states[0].paths[0]).toEqual(states[0].paths[1]);
  });
});

test("Vasicek's Gaussian and affine routes agree", () => {
  for (const instrument of Object.values(INSTRUMENTS)) {
    const [exact, inverted] = ["closed-form", "fourier"].map((type) =>
      price({ model: MODELS.vasicek(STEPS), instrument, method: { type } }),
    );
    expect(inverted.price).toBeCloseTo(exact.price, 10);
  }
});

test("under usv the leaning contour agrees with the straight one, whatever changes", () => {
  const number = (min, max) => fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000);
  const values = { volatility: number(0, 0.02), volOfVariance: number(0, 2), correlation: number(-0.95, 0.95) };
  fc.assert(
    fc.property(fc.array(fc.record(values), { minLength: 3, maxLength: 3 }), number(0.7, 0.95), (entries, strike) => {
      const changes = entries.map((entry, i) => ({ ...entry, from: 0.5 + i }));
      const request = {
        curve,
        model: { type: "usv", factors: [{ ...factor, changes }] },
        instrument: { type: "zero-bond-option", right: "put", expiry: 3, maturity: 8, strike },
      };
      const [leaning, straight] = ["fourier", "frft"].map((type) => price({ ...request, method: { type } }));
      expect(Math.abs(leaning.price - straight.price)).toBeLessThan(leaning.error + straight.error + 1e-12);
    }),
    { numRuns: 300 },
  );
});

test("the Edgeworth series takes changes, and the forms that need constants name the methods that work", () => {
  const request = { curve, model: MODELS.usv(STEPS), instrument: INSTRUMENTS["bond option"] };
  expect(price({ ...request, method: { type: "edgeworth", order: 6 } }).error).toBeLessThan(5e-5);
  const refused = priceAll([
    { ...request, method: { type: "closed-form" } },
    { ...request, model: MODELS.vasicek(STEPS), method: { type: "frobenius" } },
  ]);
  for (const { failure } of refused) expect(failure.message).toMatch(/constant.*fourier.*take changes/);
});

test("a change's time may be a date, is no parameter, and comes nearer in theta", () => {
  const request = (valuationDate) => ({
    valuationDate,
    curve,
    model: {
      type: "gaussian-hjm",
      factors: [{ volatility: 0.02, decay: 0.1, changes: [{ from: "2026-01-01", volatility: 0.005 }] }],
    },
    instrument: { type: "zero-bond-option", right: "call", expiry: "2027-01-01", maturity: "2032-01-01", strike: 0.82 },
  });
  const today = price({ ...request("2025-01-01"), greeks: true });
  const daily = (price(request("2025-01-02")).price - price(request("2024-12-31")).price) / 2;
  expect(today.greeks.theta / (365 * daily)).toBeCloseTo(1, 4);
  expect(modelParameters(request().model).map(({ path }) => path)).toEqual([
    "factors[0].volatility",
    "factors[0].decay",
    "factors[0].changes[0].volatility",
  ]);
  const later = request("2026-06-01");
  const settled = { ...later, model: { type: "gaussian-hjm", factors: [{ volatility: 0.005, decay: 0.1 }] } };
  expect(price(later).price).toBeCloseTo(price(settled).price, 14);
});

test.each([
  [[STEPS[2], STEPS[0]], /changes\[1\].from must come after/],
  [[{ from: "soon", volatility: 0.01 }], /model.changes\[0\].from must be years/],
  [[{ from: "2026-01-01", volatility: 0.01 }], /valuationDate is missing/],
  [[{ from: 1, volatility: -0.01 }], /changes\[0\].volatility must be at least 0/],
  [[{ from: 1, meanReversion: 0.01 }], /changes\[0\].meanReversion is not a known field/],
])("bad changes are refused: %j", (changes, message) => {
  expect(() => price({ model: MODELS.vasicek(changes), instrument: swaption })).toThrow(message);
});

test.each(Object.keys(MODELS))("under %s, changes that have all passed set the volatility for every method", (name) => {
  const model = MODELS[name]([{ from: 0, volatility: 0.004 }]);
  const settle = ({ changes, ...part }) => ({ ...part, ...changes?.map(({ from, ...values }) => values)[0] });
  const settled = model.factors ? { ...model, factors: model.factors.map(settle) } : settle(model);
  const instrument = INSTRUMENTS["bond option"];
  for (const type of ["auto", "closed-form", "fourier", "frobenius", "edgeworth"]) {
    const [passed, constant] = priceAll(
      [model, settled].map((one) => ({ curve, model: one, instrument, method: { type } })),
    );
    if (type === "auto" || !passed.failure) expect(passed.price, type).toBeCloseTo(constant.price, 10);
  }
});
