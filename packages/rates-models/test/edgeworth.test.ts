import * as rates from "@x/rates-models";
import { describe, expect, test } from "vitest";
import { bondFlows, EXAMPLES, exampleOf } from "./models.js";

const SWAPTION = { right: "put", expiry: 2, strike: 1, cashflows: bondFlows(2, 5, 0.043) };
const JUMPS = [{ intensity: 3, mean: 0.001, volatility: 0.002, decay: 0.2 }];
const cumulantsOf = ({ details }) => Array.from({ length: details.order }, (_, i) => details[`cumulant${i + 1}`]);
const expectRatios = (got, wanted, digits) =>
  expect(got.map((value, i) => value / wanted[i])).toEqual(wanted.map(() => expect.closeTo(1, digits)));

/** The first four cumulants from raw moments, in plain doubles. */
function fromRaw([m1, m2, m3, m4]) {
  const variance = m2 - m1 ** 2;
  return [
    m1,
    variance,
    m3 - 3 * m2 * m1 + 2 * m1 ** 3,
    m4 - 4 * m3 * m1 + 6 * m2 * m1 ** 2 - 3 * m1 ** 4 - 3 * variance ** 2,
  ];
}

describe.each([
  ["cir", rates.cirEdgeworth, "volatility", { volatility: 0.03 }],
  ["fong-vasicek", rates.fongVasicekEdgeworth, "volOfVariance", { volOfVariance: 0.003 }],
])("%s", (type, edgeworth, noise, mild) => {
  test("the series closes in on the true price as its order grows", () => {
    const model = exampleOf(type, mild);
    const truth = rates.affineFourier(model, SWAPTION).price;
    const misses = [2, 6, 10].map((order) => Math.abs(edgeworth(model, SWAPTION, order).price - truth));
    expect(misses[1]).toBeLessThan(misses[0] / 5);
    expect(misses[2]).toBeLessThan(3e-9);
  });

  test("its cumulants are those of the multinomial sum over generalised bonds, for amounts of both signs", () => {
    const model = exampleOf(type);
    const cashflows = [3, 5, 9].map((time, i) => ({ time, amount: [-0.3, 0.2, 1][i] }));
    // A bond's exposures come from its price in other states.
    const bonds = cashflows.map(({ time, amount }) => {
      const log = (changes) => Math.log(exampleOf(type, { rate: 0, variance: 0, ...changes }).discount(time - 2));
      return { size: amount * Math.exp(log({})), a: log({}) - log({ rate: 1 }), b: log({ variance: 1 }) - log({}) };
    });
    const moment = (left, size, a, b) =>
      left === 0
        ? size * rates.generalisedBond(model, { maturity: 2, rateWeight: a, varianceWeight: -b }).re
        : bonds.reduce((sum, bond) => sum + moment(left - 1, size * bond.size, a + bond.a, b + bond.b), 0);
    const wanted = fromRaw([1, 2, 3, 4].map((n) => moment(n, 1 / model.discount(2), 0, 0)));
    expectRatios(cumulantsOf(edgeworth(model, { ...SWAPTION, strike: 0.6, cashflows }, 4)), wanted, 4);
  });

  test("payments that are certain have their intrinsic value and no variance", () => {
    const found = edgeworth(exampleOf(type, { [noise]: 0 }), { ...SWAPTION, expiry: 0 }, 3);
    expect(found.error).toBeLessThan(1e-13);
    expect(cumulantsOf(found).slice(1)).toEqual([0, 0]);
  });
});

test("with a steady variance, Fong–Vasicek has the Gaussian series, cumulant by cumulant", () => {
  const [affine, gaussian] = [
    rates.fongVasicekEdgeworth(exampleOf("fong-vasicek", { volOfVariance: 0 }), SWAPTION, 7),
    rates.gaussianEdgeworth(exampleOf("vasicek"), SWAPTION, 7),
  ];
  expect(affine.price).toBeCloseTo(gaussian.price, 12);
  expectRatios(cumulantsOf(affine), cumulantsOf(gaussian), 4);
});

test("an order whose moment is infinite is refused, and the critical order stays below it", () => {
  const model = exampleOf("fong-vasicek", { volOfVariance: 0.12, correlation: -0.5 });
  expect(() => rates.fongVasicekEdgeworth(model, SWAPTION, 8)).toThrow(
    "moment of order 9 of the bond prices is infinite",
  );
  expect(rates.fongVasicekEdgeworth(model, SWAPTION).details.order).toBeLessThan(8);
});

describe("usv with jumps", () => {
  const model = exampleOf("usv", { factors: [{ ...EXAMPLES.usv.factors[0], volOfVariance: 0.25 }], jumps: JUMPS });

  test("the series closes in on the true price", () => {
    const truth = rates.usvFourier(model, SWAPTION).price;
    const misses = [2, 8].map((order) => Math.abs(rates.usvEdgeworth(model, SWAPTION, order).price - truth));
    expect([misses[0] > 1e-5, misses[1] < 3e-8]).toEqual([true, true]);
  });

  test("a zero bond's cumulants are those of its transform", () => {
    const [log, out] = [rates.usvLogMoment(model, 2, 5), { re: 0, im: 0 }];
    const forward = model.discount(7) / model.discount(2);
    const raw = [1, 2, 3, 4].map((n) => log(n, 0, out) && forward ** n * Math.exp(out.re));
    const option = { ...SWAPTION, strike: 0.8, cashflows: [{ time: 7, amount: 1 }] };
    expectRatios(cumulantsOf(rates.usvEdgeworth(model, option, 4)), fromRaw(raw), 5);
  });
});

describe("generalisedBond", () => {
  test.each(["vasicek", "cir", "fong-vasicek"])("%s: by default it is the zero bond", (type) => {
    expect(rates.generalisedBond(exampleOf(type), { maturity: 7 }).re).toBeCloseTo(exampleOf(type).discount(7), 14);
  });

  test("it gives the normal law of Vasicek's rate, and the chi-square law of Fong–Vasicek's variance", () => {
    const rate = rates.generalisedBond(exampleOf("vasicek"), {
      maturity: 2,
      integralWeight: 0,
      rateWeight: { re: 0, im: -50 },
    });
    expect(rate.arg()).toBeCloseTo(50 * (0.045 - 0.005 * Math.exp(-0.6)), 12);
    expect(rate.abs()).toBeCloseTo(Math.exp((-1250 * 0.012 ** 2 * -Math.expm1(-1.2)) / 0.6), 12);
    const [omega, level] = [5000, 0.012 ** 2];
    const widening = 1 + (omega * 0.012 ** 2 * -Math.expm1(-2)) / 2;
    const variance = rates.generalisedBond(exampleOf("fong-vasicek"), {
      maturity: 2,
      integralWeight: 0,
      varianceWeight: omega,
    });
    expect(variance.re).toBeCloseTo(widening ** -2 * Math.exp((-omega * level * Math.exp(-2)) / widening), 12);
  });

  test("with all three weights it solves the equations (14) to (16)", () => {
    const [lambda, eta, xi, rho, psi] = [3, 20, 0.012, 0.4, 2.5];
    const slope = ([a, b]) => [
      psi - 0.3 * a,
      (xi * b) ** 2 / 2 - (1 + xi * eta + rho * xi * a) * b - lambda * a + (a * a) / 2,
      -0.3 * 0.045 * a + 0.012 ** 2 * b,
    ];
    let y = [-4, -900, 0];
    for (let n = 0, h = 1e-4; n < 30_000; n++) {
      const [first, start] = [slope(y), y];
      y = slope(start.map((value, i) => value + (h / 2) * first[i])).map((rate, i) => start[i] + h * rate);
    }
    const model = exampleOf("fong-vasicek", { rateRiskPremium: lambda, varianceRiskPremium: eta });
    const found = rates.generalisedBond(model, {
      maturity: 3,
      integralWeight: psi,
      rateWeight: -4,
      varianceWeight: 900,
    });
    expect(found.re).toBeCloseTo(Math.exp(-0.04 * y[0] + 0.012 ** 2 * y[1] + y[2]), 8);
  });

  test("an infinite one is refused, and a bad weight is named", () => {
    const model = exampleOf("fong-vasicek");
    expect(() => rates.generalisedBond(model, { maturity: 5, varianceWeight: { re: -1e5, im: 3 } })).toThrow(
      "infinite",
    );
    expect(() => rates.generalisedBond(model, { maturity: 5, rateWeight: NaN })).toThrow(
      "rateWeight must be a finite number",
    );
  });
});
