import * as rates from "@x/rates-models";
import { describe, expect, test } from "vitest";
import { bondFlows, EXAMPLES, FLAT, modelOf } from "./models.js";

const payer = (k, more = {}) => ({
  time: k - 0.1,
  cashflows: [{ time: k, amount: -1 }, ...bondFlows(k, 5 - k, 0.042)].map(({ time, amount }) => ({
    time,
    amount: -amount * (1.2 - k / 5),
  })),
  ...more,
});
const SCHEDULES = {
  "one side": [1, 2, 3, 4].map((k) => payer(k)),
  "two sides, from today": [
    payer(1, { time: 0, penalty: 0.05, writerOnly: true }),
    payer(2, { penalty: 0.004 }),
    payer(3, { penalty: 0.001, writerOnly: true }),
    payer(4),
  ],
};
const CHANGES = [
  { from: 1.5, volatility: 0.016 },
  { from: 2.9, volatility: 0.008 },
];
const hjm = (...factors) => ({ type: "gaussian-hjm", factors });
const [FAST, SLOW] = EXAMPLES["gaussian-hjm"].factors;

/** Each grid, with the tolerance of its prices and how far its derivatives may then be from differences of them. */
const GRIDS = {
  "one Gaussian state": [rates.gaussianBermudan, hjm({ ...FAST, changes: CHANGES }), 1e-11, 1e-6],
  Vasicek: [rates.gaussianBermudan, { type: "vasicek", ...EXAMPLES.vasicek }, 1e-11, 1e-6],
  "two Gaussian states": [
    rates.gaussianBermudan,
    {
      ...hjm({ ...FAST, changes: CHANGES }, SLOW),
      correlation: [
        [1, -0.6],
        [-0.6, 1],
      ],
    },
    1e-11,
    1e-6,
  ],
};

/** Of fourth order. */
const slopeOf = (value, step) =>
  (8 * (value(step) - value(-step)) - (value(2 * step) - value(-2 * step))) / (12 * step);

function* pathsOf(value, trail = []) {
  if (typeof value === "number") yield trail;
  else if (typeof value === "object")
    for (const key in value)
      if (key !== "from" && !Array.isArray(value[key]?.[0])) yield* pathsOf(value[key], [...trail, key]);
}

function scaledAt(value, [key, ...rest], factor) {
  return key === undefined
    ? value * factor
    : Object.assign(structuredClone(value), { [key]: scaledAt(value[key], rest, factor) });
}

describe.each(Object.entries(GRIDS))("on the grid of %s", (_, [method, spec, tolerance, allowed]) => {
  const model = modelOf(spec, FLAT);

  describe.each(Object.entries(SCHEDULES))("with %s", (_name, exercises) => {
    const priced = (list, one = model) => method(one, { exercises: list }, tolerance).price;
    let found = null;
    const sensitivities = () =>
      (found ??= method(model, { exercises }, tolerance, { sensitivities: true }).sensitivities);
    const withDate = (k, change) => exercises.map((one, date) => (date === k ? { ...one, ...change } : one));

    test("the probabilities are the derivatives by the payments", () => {
      const { probabilities, cancellations, error } = sensitivities();
      expect(error).toBeLessThan(100 * allowed);
      for (const [k, j] of [
        [1, 0],
        [2, 2],
        [3, 1],
      ]) {
        const { cashflows } = exercises[k];
        const raised = (move) =>
          cashflows.with(j, {
            ...cashflows[j],
            amount: cashflows[j].amount + move / model.discount(cashflows[j].time),
          });
        const wanted = slopeOf((move) => priced(withDate(k, { cashflows: raised(move) })), 1e-4);
        expect(wanted).toBeGreaterThan(0.01);
        expect(Math.abs(probabilities[k][j] - wanted)).toBeLessThan(allowed);
      }
      const { time, penalty } = exercises[1];
      const wanted = penalty
        ? slopeOf((move) => priced(withDate(1, { penalty: penalty + move / model.discount(time) })), 1e-4)
        : 0;
      expect(Math.abs(cancellations[1] - wanted)).toBeLessThan(allowed);
    });

    test("a nearby model gives the derivatives by the parameters", () => {
      const { nearby } = sensitivities();
      for (const path of pathsOf(spec)) {
        const moved = (share) => modelOf(scaledAt(spec, path, 1 + share), FLAT);
        const held = (other) => {
          const kept = (time, amount) => (amount * model.discount(time)) / other.discount(time);
          const list = exercises.map(({ time, cashflows, penalty, writerOnly }) => ({
            time,
            writerOnly,
            penalty: penalty && kept(time, penalty),
            cashflows: cashflows.map((flow) => ({ ...flow, amount: kept(flow.time, flow.amount) })),
          }));
          return priced(list, other);
        };
        const wanted = (held(moved(2e-3)) - held(moved(-2e-3))) / 4e-3;
        const got = (nearby(moved(1e-5)) - nearby(moved(-1e-5))) / 2e-5;
        // The price is about 0.01, so this is a share of it.
        expect(Math.abs(got - wanted), `${path}: ${got} against ${wanted}`).toBeLessThan(0.03 * allowed);
      }
    });
  });
});

describe("a span with no volatility", () => {
  const exercises = SCHEDULES["one side"];
  const spans = (volatilities) =>
    modelOf(
      hjm({
        decay: 0.05,
        volatility: volatilities[0],
        changes: exercises.slice(0, -1).map(({ time }, k) => ({ from: time, volatility: volatilities[k + 1] })),
      }),
    );

  test.each([0, 1, 2, 3])("at place %d has the derivative by its variance", (place) => {
    const model = (variance) => spans([0.01, 0.012, 0.009, 0.011].with(place, Math.sqrt(variance)));
    const priced = (variance) => rates.gaussianBermudan(model(variance), { exercises }, 1e-12, { sensitivities: true });
    const { price, error, sensitivities } = priced(0);
    // Boundaries that lie close together bend the price within a small variance.
    const step = 1e-9;
    const wanted = (priced(step).price - price) / step;
    expect(error).toBeLessThan(1e-12);
    expect((sensitivities.nearby(model(step)) - sensitivities.nearby(model(0))) / step / wanted).toBeCloseTo(1, 2.7);
  });

  test.each([0, 1e-9, 1e-6, 1e-5, 1e-4])(
    "or next to none, %d, is priced alike with one state and with two",
    (volatility) => {
      const changes = (scale) => [
        { from: 0.9, volatility: scale * volatility },
        { from: 2.9, volatility: scale * 0.01 },
      ];
      const factor = (scale, decay) => ({ volatility: scale * 0.01, decay, changes: changes(scale) });
      const [one, two] = [hjm(factor(1, 0.05)), hjm(factor(0.6, 0.05), factor(0.8, 0.05 + 1e-9))].map((spec) =>
        rates.gaussianBermudan(modelOf(spec), { exercises }, 1e-9),
      );
      expect(one.error).toBeLessThan(1e-8);
      expect(two.error).toBeLessThan(1e-6);
      expect(Math.abs(one.price - two.price)).toBeLessThan(one.error + two.error + 1e-10);
    },
  );
});

test("factors that share a decay, or stand still, leave their derivatives to differences", () => {
  for (const other of [
    { ...FAST, volatility: 0.005 },
    { ...SLOW, volatility: 0 },
  ]) {
    const option = { exercises: SCHEDULES["one side"] };
    const { sensitivities } = rates.gaussianBermudan(modelOf(hjm(FAST, other)), option, 1e-8, { sensitivities: true });
    expect([sensitivities.probabilities.length, sensitivities.nearby]).toEqual([4, undefined]);
  }
});
