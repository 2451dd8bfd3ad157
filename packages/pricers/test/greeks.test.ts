import { listModels, methodsFor, modelParameters, price, withValue } from "@x/pricers";
import { describe, expect, test } from "vitest";

const par = { type: "par", times: [0.5, 1, 2, 5, 7, 10, 30], yields: [0.043, 0.041, 0.04, 0.041, 0.043, 0.045, 0.048] };
const hullWhite = { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.1 }] };
const swaption = { type: "swaption", side: "payer", expiry: 3, tenor: 5, frequency: 2, fixedRate: 0.045 };
const greeksOf = (request) => price({ ...request, greeks: true }).greeks;
const pillarSum = ({ dv01ByPillar }) => dv01ByPillar.reduce((sum, { dv01 }) => sum + dv01, 0);
const near = (got, wanted, share) =>
  expect(Math.abs(got - wanted)).toBeLessThanOrEqual(share * Math.abs(wanted) + 1e-12);

test("a zero bond has its textbook figures", () => {
  const instrument = { type: "zero-bond", maturity: 8, notional: -100 };
  const greeks = greeksOf({ curve: { type: "flat", rate: 0.04 }, model: hullWhite, instrument });
  const value = -100 * Math.exp(-0.32);
  near(greeks.dv01, 8e-4 * value, 1e-6);
  near(greeks.convexity, 64 * value, 1e-6);
  near(greeks.theta, 0.04 * value, 1e-6);
  expect(greeks.parameters).toEqual({ "factors[0].volatility": 0, "factors[0].decay": 0 });
  expect(greeks.dv01ByPillar.filter(({ dv01 }) => dv01 !== 0).map(({ time }) => time)).toEqual([7, 10]);
});

test("a par bond is exposed to its own pillar alone", () => {
  const instrument = { type: "coupon-bond", maturity: 7, couponRate: 0.043, frequency: 2 };
  const greeks = greeksOf({ curve: par, model: hullWhite, instrument });
  for (const { time, dv01 } of greeks.dv01ByPillar) expect(dv01).toBeCloseTo(time === 7 ? greeks.dv01 : 0, 9);
});

test("the pillars of both curves add up to the DV01", () => {
  const projectionCurve = {
    type: "zero",
    times: [1, 5, 10],
    rates: [0.044, 0.045, 0.05],
    interpolation: "cubic-spline",
  };
  const greeks = greeksOf({ curve: par, projectionCurve, model: hullWhite, instrument: swaption });
  expect(greeks.dv01ByPillar.map(({ curve }) => curve).join()).toMatch(/^(discount,){7}(projection,?){3}$/);
  near(pillarSum(greeks), greeks.dv01, 1e-4);
});

test("a strike at the money stays where it is", () => {
  const request = { curve: par, model: hullWhite, instrument: { ...swaption, fixedRate: "atm" } };
  const fixed = withValue(request, "instrument.fixedRate", price(request).details.forwardRate);
  expect(greeksOf(request)).toEqual(greeksOf(fixed));
});

test("theta is the change as every date comes nearer", () => {
  const request = { curve: { type: "flat", rate: 0.04 }, model: hullWhite, instrument: swaption };
  const at = (expiry) => price(withValue(request, "instrument.expiry", expiry)).price;
  near(greeksOf(request).theta, (at(2.999) - at(3.001)) / 0.002, 1e-5);
});

test("with no curve, Vasicek's DV01 moves its rate and long-run rate together", () => {
  const model = { type: "vasicek", rate: 0.04, meanReversion: 0.1, longRunRate: 0.05, volatility: 0.01 };
  const { dv01, parameters } = greeksOf({ model, instrument: swaption });
  near(dv01, -1e-4 * (parameters.rate + parameters.longRunRate), 1e-4);
});

test("a parameter on its bound is moved one way", () => {
  const model = { type: "vasicek", rate: 0.04, meanReversion: 0, longRunRate: 0.05, volatility: 0.01 };
  const at = (decay) =>
    price({ curve: par, model: withValue(hullWhite, "factors[0].decay", decay), instrument: swaption }).price;
  near(
    greeksOf({ curve: par, model, instrument: swaption }).parameters.meanReversion,
    (at(1e-5) - at(-1e-5)) / 2e-5,
    1e-5,
  );
});

describe.each(listModels().map(({ type, presets }) => [type, presets[0].request]))("%s", (_, request) => {
  const greeks = greeksOf(request);

  test("every parameter's sensitivity predicts a small move", () => {
    const base = price(request).price;
    for (const { path, value, maximum } of modelParameters(request.model)) {
      const move = (value === maximum ? -1 : 1) * 1e-3 * (Math.abs(value) || 0.01);
      const change = price(withValue(request, `model.${path}`, value + move)).price - base;
      expect(Math.abs(change - move * greeks.parameters[path]), path).toBeLessThan(
        0.02 * Math.abs(change) + 1e-7 * base + 2e-8,
      );
    }
    if (greeks.dv01ByPillar) near(pillarSum(greeks), greeks.dv01, 1e-3);
  });

  test.runIf(methodsFor(request).includes("monte-carlo"))("simulated Greeks are near the true ones", () => {
    const simulated = greeksOf({ ...request, method: { type: "monte-carlo", paths: 20_000, steps: 40 } });
    near(simulated.dv01, greeks.dv01, 0.05);
    near(simulated.theta, greeks.theta, 0.15);
  });
});

test("simulated Greeks are smooth where every caplet is at the money", () => {
  const request = {
    curve: { type: "flat", rate: 0.04 },
    model: { type: "cir", rate: 0.04, meanReversion: 0.15, longRunRate: 0.045, volatility: 0.06 },
    instrument: { type: "cap", start: 1, maturity: 4, frequency: 2, strike: "atm" },
  };
  const [exact, simulated] = [undefined, { type: "monte-carlo", paths: 20_000 }].map((method) =>
    greeksOf({ ...request, method }),
  );
  near(simulated.dv01, exact.dv01, 0.02);
  near(simulated.convexity, exact.convexity, 0.1);
  near(simulated.parameters.volatility, exact.parameters.volatility, 0.03);
});
