import { exercisePremium, planeStepper, stopOnLine, stopOnPlane } from "@x/solvers";
import { expect, test } from "vitest";

const spaced = (from, to, cells) =>
  Float64Array.from({ length: cells + 1 }, (_, i) => from + ((to - from) * i) / cells);
const falling = (expiry, steps) => spaced(0, 1, steps).map((s) => expiry * (1 - s * s));

/** An American put less the European on a binomial tree, averaged over two depths to damp its swing. */
function treePremium(strike, rate, variance, expiry) {
  const premium = (steps) => {
    const [up, growth] = [Math.exp(Math.sqrt((variance * expiry) / steps)), Math.exp((rate * expiry) / steps)];
    const chance = (growth - 1 / up) / (up - 1 / up);
    const paid = Float64Array.from({ length: 2 * steps + 1 }, (_, k) => Math.max(strike - up ** (k - steps), 0));
    const [american, european] = [paid.slice(), paid.slice()];
    const held = (values, k) => (chance * values[k + 1] + (1 - chance) * values[k - 1]) / growth;
    for (let n = steps - 1; n >= 0; n--)
      for (let k = steps - n; k <= steps + n; k += 2) {
        european[k] = held(european, k);
        american[k] = Math.max(held(american, k), paid[k]);
      }
    return american[steps] - european[steps];
  };
  return (premium(2000) + premium(2001)) / 2;
}

const put = (strike, rate, deviation) => ({
  sign: -1,
  expiry: 1,
  asset: () => 1,
  cash: (t) => strike * Math.exp(-rate * t),
  reach: [6 * deviation, 6 * deviation],
  focus: deviation,
});

test("stopOnLine gives the mean of a cosine of an Ornstein–Uhlenbeck state", () => {
  const x = spaced(-4, 4, 400);
  const values = stopOnLine(
    { x, times: falling(1, 200), payoff: x.map(Math.cos) },
    { drift: (at) => -0.7 * at, variance: 0.5 },
  );
  const variance = (0.5 * (1 - Math.exp(-1.4))) / 1.4;
  for (const i of [150, 200, 260])
    expect(values[i]).toBeCloseTo(Math.cos(x[i] * Math.exp(-0.7)) * Math.exp(-variance / 2), 4);
});

test("on a plane, both steppers feel the covariance and the discount rate", () => {
  const [x, y] = [spaced(-4, 4, 100), spaced(-4, 4, 100)];
  const diffusion = {
    y,
    xDrift: () => 0.1,
    xVariance: () => 0.3,
    yDrift: () => 0,
    yVariance: () => 0.2,
    covariance: () => -0.15,
    discountRate: () => 0.05,
  };
  const values = Float64Array.from({ length: 101 * 101 }, (_, at) => Math.cos(x[at % 101] + y[Math.floor(at / 101)]));
  planeStepper(x, diffusion)(values, falling(1, 40));
  expect(values[50 * 101 + 50]).toBeCloseTo(Math.cos(0.1) * Math.exp(-0.05 - (0.3 + 0.2 - 0.3) / 2), 3);
  const alongX = stopOnPlane({ x, times: falling(1, 40), payoff: x.map(Math.cos) }, diffusion);
  expect(alongX[50 * 101 + 50]).toBeCloseTo(Math.cos(0.1) * Math.exp(-0.05 - 0.3 / 2), 3);
});

test.each([
  [1.1, 0.05, 0.2],
  [0.9, 0.1, 0.4],
])("the premium of a put struck at %d is a binomial tree's", (strike, rate, deviation) => {
  const variance = deviation ** 2;
  const found = exercisePremium(put(strike, rate, deviation), { drift: () => -variance / 2, variance }, 1e-7);
  expect(found.error).toBeLessThan(1e-6);
  expect(Math.abs(found.value - treePremium(strike, rate, variance, 1))).toBeLessThan(1e-5);
});

test("a second state that moves nothing leaves the premium as it is", () => {
  const idle = {
    grid: (s) => s,
    today: 0.4,
    xDrift: () => -0.02,
    xVariance: () => 0.04,
    yDrift: (y) => 0.5 - y,
    yVariance: () => 0.01,
    covariance: () => 0,
  };
  const [plane, line] = [idle, { drift: () => -0.02, variance: 0.04 }].map((dynamics) =>
    exercisePremium(put(1.1, 0.05, 0.2), dynamics, 1e-5),
  );
  expect(Math.abs(plane.value - line.value)).toBeLessThan(plane.error + line.error);
});

test("a put deep in the money is exercised today, and with no interest it never is", () => {
  const dynamics = { drift: () => -0.02, variance: 0.04 };
  expect(exercisePremium(put(2, 0.05, 0.2), dynamics, 1e-6).isExercised).toBe(true);
  expect(exercisePremium(put(1.1, 0, 0.2), dynamics, 1e-8).value).toBeCloseTo(0, 7);
});
