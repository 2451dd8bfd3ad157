import {
  averageVarianceDensity,
  longstaffSchwartz,
  longstaffSchwartzGreeks,
  longstaffSchwartzMonteCarlo,
  longstaffSchwartzPrice,
  spreadFourier,
  spreadGreeks,
  spreadLaplaceDensity,
  spreadMonteCarlo,
  spreadPde,
  spreadPrice,
  spreadSv,
  spreadTransform,
  spreadVarianceProxy,
} from "@x/credit-spread";
import { simulate } from "@x/montecarlo";
import { integrate } from "@x/quadrature";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const FLAT = { type: "constant", rate: 0.04 };
/** Hull–White on a flat curve of 4%. */
const moving = (correlation, rate = 0.04) => ({
  type: "vasicek",
  meanReversion: 0.3,
  volatility: 0.03,
  correlation,
  discount: (t) => Math.exp(-rate * t),
});
const VARIANCES = {
  gaussian: { type: "gaussian", initial: 0.16, meanReversion: 1.5, longRun: 0.2, volatility: 0.2, correlation: -0.4 },
  cir: { type: "cir", initial: 0.16, meanReversion: 1.5, longRun: 0.2, volatility: 0.6, correlation: -0.4 },
  "three-halves": {
    type: "three-halves",
    initial: 0.16,
    meanReversion: 8,
    longRun: 0.2,
    volatility: 3,
    correlation: -0.4,
  },
};
const KINDS = Object.keys(VARIANCES);
const CALL = { right: "call", expiry: 1, strike: 0.022 };
const modelOf = (kind, changes = {}, rates = FLAT, spread = 0.02) =>
  spreadSv({ spread, variance: { ...VARIANCES[kind], ...changes }, rates });
const near = (got, wanted, allowed) =>
  expect(Math.abs(got - wanted), `${got} against ${wanted}`).toBeLessThanOrEqual(allowed);
const agree = (a, b, errors = 1) => near(a.price, b.price, errors * (a.error + b.error));

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
const affine = fc.record({
  type: fc.constantFrom("cir", "three-halves"),
  initial: between(0.01, 1),
  meanReversion: between(2, 8),
  longRun: between(0, 1),
  volatility: between(0, 2),
  correlation: between(-1, 1),
});

describe("without arbitrage", () => {
  test("prices keep parity and their bounds, and calls fall and are convex in the strike", () => {
    fc.assert(
      fc.property(affine, between(0.01, 10), between(0.005, 0.06), (variance, expiry, strike) => {
        const model = spreadSv({ spread: 0.02, variance, rates: moving(0) });
        const at = (right, k) => spreadPrice(model, { right, expiry, strike: k }, 1e-12).price;
        const [low, call, high] = [0.9, 1, 1.1].map((share) => at("call", share * strike));
        const forward = 0.02 - strike * Math.exp(-0.04 * expiry);
        near(call - at("put", strike), forward, 1e-11);
        expect(call).toBeGreaterThanOrEqual(Math.max(forward, 0) - 1e-15);
        expect(call).toBeLessThanOrEqual(0.02);
        expect(high).toBeLessThanOrEqual(call + 1e-11);
        expect(low + high - 2 * call).toBeGreaterThan(-1e-11);
      }),
    );
  });

  test.each(KINDS)(
    "%s: with no correlation to the variance, a call is a put with spread and strike exchanged",
    (kind) => {
      const discount = Math.exp(-0.04);
      const put = spreadPrice(modelOf(kind, { correlation: 0 }, moving(0.5), 0.022 * discount), {
        right: "put",
        expiry: 1,
        strike: 0.02 / discount,
      });
      agree(spreadPrice(modelOf(kind, { correlation: 0 }, moving(0.5)), CALL), put);
    },
  );
});

describe("limits", () => {
  test("constant variance and rates give Black and Scholes's price", () => {
    const model = spreadSv({
      spread: 1,
      variance: { type: "constant", initial: 0.04 },
      rates: { type: "constant", rate: 0.05 },
    });
    near(spreadPrice(model, { right: "call", expiry: 1, strike: 1 }).price, 0.10450583572185565, 1e-15);
  });

  test.each(KINDS)("%s: a vanishing volatility of variance joins the closed form", (kind) => {
    for (const rates of [FLAT, moving(-0.6)]) {
      const [still, quiet] = [0, 1e-7].map((volatility) => spreadPrice(modelOf(kind, { volatility }, rates), CALL));
      expect([still.method, quiet.method === "closed-form"]).toEqual(["closed-form", false]);
      near(quiet.price, still.price, 1e-8);
    }
  });

  test.each(KINDS)("%s: at expiry, or with no strike, the price is the payoff", (kind) => {
    near(spreadPrice(modelOf(kind), { right: "put", expiry: 0, strike: 0.022 }).price, 0.002, 1e-17);
    expect(spreadPrice(modelOf(kind), { ...CALL, strike: 0 }).price).toBe(0.02);
  });
});

describe("one method against another", () => {
  test.each([
    ["cir", {}, CALL],
    ["cir", { initial: 0, volatility: 1.2 }, CALL],
    ["cir", { meanReversion: 0, initial: 0.49, volatility: 0.42 }, { ...CALL, expiry: 0.1 }],
    [
      "cir",
      { initial: 0.023, meanReversion: 20, longRun: 0.7, correlation: 1 },
      { ...CALL, expiry: 0.02, strike: 0.0193 },
    ],
    ["cir", {}, { ...CALL, expiry: 0.05, strike: 0.06 }],
    ["three-halves", { correlation: 0.5 }, CALL],
    ["three-halves", { volatility: 0.5 }, { ...CALL, expiry: 1e-4, strike: 0.02 }],
  ])("pde is fourier: %s %o", (kind, changes, option) => {
    const model = modelOf(kind, changes, moving(0));
    const pde = spreadPde(model, option);
    expect(pde.error).toBeLessThan(1e-8);
    agree(pde, spreadFourier(model, option));
  });

  test.each([
    ["cir", {}, 1],
    ["cir", { volatility: 0.02 }, 1],
    ["three-halves", {}, 1],
    ["three-halves", { volatility: 0.5 }, 0.1],
    ["three-halves", { volatility: 0.5 }, 0.005],
  ])("laplace-density is fourier, and variance-proxy is both: %s %o", (kind, changes, expiry) => {
    const model = modelOf(kind, { ...changes, correlation: 0 }, moving(0));
    const option = { right: "put", expiry, strike: 0.0202 };
    const { price } = spreadLaplaceDensity(model, option);
    near(price, spreadFourier(model, option).price, 1e-9);
    expect(spreadVarianceProxy(model, option).price).toBe(price);
  });

  test.each(KINDS)("%s: monte-carlo is the true price", (kind) => {
    const model = modelOf(kind, { correlation: 0.6 }, moving(-0.5));
    const simulated = spreadMonteCarlo(model, CALL, { paths: 100_000 });
    expect(simulated.error).toBeLessThan(1e-5);
    agree(simulated, spreadPrice(model, CALL), 4);
  });

  // Euler's scheme on the spread, the variance and the rate under the pricing measure, which checks the change of measure.
  test("a plain simulation of all three states agrees", () => {
    const [steps, expiry, rv, rr] = [150, 3, -0.4, 0.8];
    const h = expiry / steps;
    const sample = (block) => {
      const [x, v, r, area, y, u, z, w] = [Math.log(0.02), 0.16, 0, 0, 0, 0, 0, 0].map((value) => block.row(value));
      for (let i = 0; i < steps; i++) {
        for (const row of [u, z, w]) block.normals(row);
        block.combine(w, 0, Math.sqrt(1 - rv * rv - rr * rr), w, rv, u);
        block.addScaled(w, rr, z);
        block.sqrt(y, v);
        block.addProduct(x, Math.sqrt(h), y, w);
        block.addProduct(x, -h / 2, y, y);
        block.addProduct(v, -1.5 * h, y, y);
        block.affine(v, 1.5 * 0.2 * h, 1, v);
        block.addProduct(v, 0.6 * Math.sqrt(h), y, u);
        block.addScaled(area, h / 2, r);
        block.combine(r, 0, 1 - 0.3 * h, r, 0.03 * Math.sqrt(h), z);
        block.addScaled(area, h / 2, r);
      }
      // r is the rate less its mean, so the discount factor is P·exp(−area) over the mean of exp(−area).
      const rateVariance = integrate((t) => (0.1 * Math.expm1(-0.3 * t)) ** 2, 0, expiry).value;
      block.exp(area, -0.04 * expiry - rateVariance / 2, -1, area);
      block.exp(x, 0, 1, x);
      block.combine(x, 0, -1, x, 0.022, area);
      block.positivePart(x, 0, 1, x);
      return [x];
    };
    const { mean, standardError } = simulate({ drivers: [3 * steps], sample }, { paths: 200_000 });
    const [correlated, independent] = [rr, 0].map(
      (rho) => spreadPrice(modelOf("cir", {}, moving(rho)), { ...CALL, right: "put", expiry }).price,
    );
    near(mean, correlated, 4 * standardError);
    expect(Math.abs(correlated - independent)).toBeGreaterThan(20 * standardError);
  });
});

function expectBumpedGreeks(greeks, priceAt, share) {
  const at = { spread: 0.02, volatility: 0.4, expiry: 1, rate: 0.04 };
  const moved = (field, move) => priceAt({ ...at, [field]: at[field] * (1 + move) });
  const slope = (field) => (moved(field, 2e-3) - moved(field, -2e-3)) / (4e-3 * at[field]);
  const gamma = (moved("spread", 4e-3) - 2 * priceAt(at) + moved("spread", -4e-3)) / 8e-5 ** 2;
  const bumped = {
    delta: slope("spread"),
    gamma,
    vega: slope("volatility"),
    theta: -slope("expiry"),
    rho: slope("rate"),
  };
  for (const [name, value] of Object.entries(bumped)) near(greeks[name] / value, 1, share);
}

describe("Greeks against bumped prices", () => {
  test.each(KINDS)("%s", (kind) => {
    const priceAt = ({ spread, volatility, expiry, rate }) =>
      spreadPrice(
        modelOf(kind, { initial: volatility ** 2 }, { type: "constant", rate }, spread),
        { ...CALL, expiry },
        1e-10,
      ).price;
    expectBumpedGreeks(spreadGreeks(modelOf(kind), CALL), priceAt, 1e-4);
  });

  test("longstaff-schwartz", () => {
    const model = ({ spread, volatility, rate }) =>
      longstaffSchwartz({
        spread,
        meanReversion: 0.8,
        longRunLogSpread: -3.6,
        volatility,
        rates: { type: "constant", rate },
      });
    const greeks = longstaffSchwartzGreeks(model({ spread: 0.02, volatility: 0.4, rate: 0.04 }), CALL);
    expectBumpedGreeks(greeks, (at) => longstaffSchwartzPrice(model(at), { ...CALL, expiry: at.expiry }).price, 1e-4);
  });
});

test.each([0.01, 0.022, 0.1])("longstaff-schwartz by monte-carlo at a strike of %d", (strike) => {
  const model = longstaffSchwartz({
    spread: 0.02,
    meanReversion: 0.8,
    longRunLogSpread: -3.6,
    volatility: 0.4,
    rates: moving(0.7),
  });
  const option = { right: "call", expiry: 5, strike };
  const exact = longstaffSchwartzPrice(model, option);
  const simulated = longstaffSchwartzMonteCarlo(model, option);
  expect(simulated.error).toBeLessThan(exact.price / 100);
  agree(simulated, exact, 4);
  if (strike < 0.1) agree(longstaffSchwartzMonteCarlo(model, option, { controlVariates: false }), exact, 4);
});

describe("the density of average variance", () => {
  test.each(KINDS)("%s: it has mass 1", (kind) => {
    const density = averageVarianceDensity(VARIANCES[kind], 1);
    near(integrate(density, -1, 30, { tolerance: 1e-7, breaks: [0, 0.1, 0.2, 0.5, 1, 3] }).value, 1, 1e-6);
  });

  test("under cir its mean is that of the drift", () => {
    const density = averageVarianceDensity(VARIANCES.cir, 2);
    near(integrate((x) => x * density(x), 0, 4, { tolerance: 1e-8 }).value, 0.2 + (0.04 * Math.expm1(-3)) / 3, 1e-7);
  });

  test("a variance with no noise has none", () => {
    expect(() => averageVarianceDensity({ ...VARIANCES.cir, volatility: 0 }, 1)).toThrow("variance.volatility");
  });
});

test.each(["cir", "three-halves"])("%s: the transform has mean 1, and says where moments are infinite", (kind) => {
  const { logMoment } = spreadTransform(modelOf(kind), 5);
  const out = { re: 1, im: 1 };
  expect(logMoment(1, 0, out)).toBe(true);
  near(out.re, 0, 1e-13);
  expect([2, 40, -10].map((z) => logMoment(z, 0, out))).toEqual([true, false, false]);
});
