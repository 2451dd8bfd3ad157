import { describe, expect, test } from "vitest";
import { modelParameters, price, priceAll, withValue } from "../src/index.js";

const factor = {
  volatility: 0.01,
  decay: 0.03,
  variance: 0.8,
  varianceMeanReversion: 0.3,
  longRunVariance: 1.1,
  volOfVariance: 0.9,
  correlation: -0.4,
};
const changes = [
  { from: 1, volatility: 0.012, correlation: 0.2 },
  { from: 3, volOfVariance: 0.5 },
];
const curve = { type: "zero", times: [1, 7, 30], rates: [0.02, 0.035, 0.03] };
const swaption = (expiry, tenor, fixedRate) => ({
  type: "swaption",
  side: "payer",
  expiry,
  tenor,
  frequency: 2,
  fixedRate,
});

/** Two factors that differ only in v(0) and θ are one factor with their sums, but are priced on a half-space. */
function halved({ factors: [one] }) {
  const half = { ...one, variance: one.variance / 2, longRunVariance: one.longRunVariance / 2 };
  return { type: "usv", factors: [half, half] };
}

describe.each([
  ["constant", factor],
  ["changing", { ...factor, changes }],
])("one %s USV factor", (_, one) => {
  const model = { type: "usv", factors: [one] };
  const cube = [0.1, 4, 20].flatMap((expiry) =>
    [1, 10, 30].flatMap((tenor) =>
      [-1, 0, 2].map((steps) => ({
        curve,
        model,
        instrument: swaption(expiry, tenor, 0.03 + 0.005 * steps * Math.sqrt(expiry)),
      })),
    ),
  );

  test("reaches the tolerance on a whole cube, and agrees with the half-space", () => {
    for (const request of cube) {
      const [exact, other] = [price(request), price({ ...request, model: halved(model) })];
      expect(exact.error).toBeLessThan(1e-8);
      expect(Math.abs(exact.price - other.price)).toBeLessThan(exact.error + other.error);
    }
  });

  test("gives a price the same to the last bit in any company", () => {
    const alone = cube.map((request) => {
      price({ ...request, model: withValue(model, "factors[0].decay", 0.5) });
      return price(request).price;
    });
    expect(
      priceAll(cube.toReversed())
        .map((row) => row.price)
        .reverse(),
    ).toEqual(alone);
  });

  test.each([{}, { projectionCurve: { type: "zero", times: [2, 20], rates: [0.03, 0.04] } }])(
    "has the Greeks of differences, with %j",
    (more) => {
      const request = { curve, model, instrument: swaption(5, 10, 0.04), ...more };
      const { greeks } = price({ ...request, greeks: true });
      for (const { path, value } of modelParameters(model)) {
        const [up, down] = [1.001, 0.999].map(
          (share) => price({ ...request, model: withValue(model, path, share * value) }).price,
        );
        expect(greeks.parameters[path] / ((up - down) / (0.002 * value)), path).toBeCloseTo(1, 4);
      }
      const differenced = price({ ...request, model: halved(model), greeks: true }).greeks;
      for (const name of ["theta", "dv01"]) expect(greeks[name] / differenced[name], name).toBeCloseTo(1, 3);
    },
  );
});
