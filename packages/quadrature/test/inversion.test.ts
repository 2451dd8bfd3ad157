import { integrate } from "@x/quadrature";
import { chooseContour, clearOf, invertOption, invertTransform, SADDLE_HEIGHT } from "@x/quadrature/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
const shapeOf = (mean, deviation, more = {}) => ({
  mean,
  deviation,
  drift: 0,
  damping: 1e9,
  steepestTilt: Math.PI,
  secondaryPeaks: [],
  ...more,
});

/** A call on a lognormal variable, by integrating its payoff. */
function lognormalCall(forward, k, variance) {
  const deviation = Math.sqrt(variance);
  const from = Math.max((k - Math.log(forward)) / deviation + deviation / 2, -12);
  const paid = (z) => (forward * Math.exp(deviation * z - variance / 2) - Math.exp(k)) * Math.exp(-0.5 * z * z);
  return from > 12 ? 0 : integrate(paid, from, 14, { tolerance: 1e-15 }).value / Math.sqrt(2 * Math.PI);
}

/** Merton's model: a normal log price, with a Poisson number of jumps of one size. */
function merton(variance, intensity, jump) {
  const drift = -variance / 2 - intensity * Math.expm1(jump);
  const law = {
    samples: 0,
    controlVariance: variance + intensity * jump * jump,
    logMoment(re, im, out) {
      law.samples++;
      const size = intensity * Math.exp(jump * re);
      out.re = drift * re + (variance * (re * re - im * im)) / 2 + size * Math.cos(jump * im) - intensity;
      out.im = drift * im + variance * re * im + size * Math.sin(jump * im);
    },
    call(k) {
      let sum = 0;
      for (let n = 0, chance = Math.exp(-intensity); n < 60; chance *= intensity / ++n)
        sum += chance * lognormalCall(Math.exp(drift + variance / 2 + n * jump), k, variance);
      return sum;
    },
  };
  return law;
}

function callsOf(law, logStrikes, shape) {
  const contour = chooseContour(shape, logStrikes[0]);
  return invertOption(law, logStrikes, (f) => invertTransform(f, contour, shape, 1e-11)).map(({ value, error }, i) => ({
    price: value + lognormalCall(1, logStrikes[i], law.controlVariance),
    error,
  }));
}

describe("invertOption", () => {
  const strikes = Array.from({ length: 21 }, (_, i) => 0.05 * (i - 10));

  test("a strip of strikes has Merton's prices, each within the tolerance", () => {
    fc.assert(
      fc.property(between(0.01, 0.3), between(0, 3), between(-0.3, 0.2), (variance, intensity, jump) => {
        const law = merton(variance, intensity, jump);
        callsOf(law, strikes, shapeOf(0, Math.sqrt(law.controlVariance))).forEach(({ price, error }, i) => {
          expect(error).toBeLessThan(2e-11);
          expect(Math.abs(price - law.call(strikes[i]))).toBeLessThan(1e-11);
        });
      }),
      { numRuns: 12 },
    );
  });

  test("the strikes share the samples of the transform", () => {
    const [one, many] = [strikes.slice(0, 1), strikes].map((wanted) => {
      const law = merton(0.04, 1, -0.2);
      callsOf(law, wanted, shapeOf(0, 0.28));
      return law.samples;
    });
    expect(many).toBeLessThan(2 * one);
  });

  test("a law that is nearly a lattice is right once its secondary peaks are named", () => {
    const law = merton(4e-4, 12, 0.1);
    const shape = shapeOf(0, Math.sqrt(law.controlVariance), { secondaryPeaks: [(2 * Math.PI) / 0.1] });
    const [{ price, error }] = callsOf(law, [0.03], shape);
    expect(error).toBeLessThan(1e-9);
    expect(Math.abs(price - law.call(0.03))).toBeLessThan(error + 1e-13);
  });
});

describe("chooseContour", () => {
  test("under a normal law it crosses at the saddle point, or short of it far from the money", () => {
    fc.assert(
      fc.property(between(-1, 1), between(-6, 0), between(-30, 30), (mean, digits, away) => {
        const deviation = 10 ** digits;
        const boundary = mean + away * deviation;
        const logSize = (z) => mean * z + (z * deviation) ** 2 / 2;
        const { crossing, scale } = chooseContour(shapeOf(mean, deviation), boundary, logSize);
        if (Math.abs(away) < 5) expect(crossing * deviation).toBeCloseTo(away, 6);
        expect(logSize(crossing) - crossing * boundary).toBeLessThan(1e-6);
        expect(scale * deviation).toBeGreaterThan(1);
        expect(scale * deviation).toBeLessThan(Math.sqrt(2 * SADDLE_HEIGHT) + 1e-9);
      }),
    );
  });

  test("it keeps its whole width inside the strip of finite moments", () => {
    fc.assert(
      fc.property(between(0.2, 30), between(0.2, 30), between(-8, 8), (up, down, away) => {
        // The difference of two exponential variables, with rates `up` and `down`
        const logSize = (z) => (z < up && z > -down ? -Math.log((1 - z / up) * (1 + z / down)) : Infinity);
        const shape = shapeOf(1 / up - 1 / down, Math.hypot(1 / up, 1 / down));
        const { crossing, scale } = chooseContour(shape, shape.mean + away * shape.deviation, logSize);
        expect([scale > 0, crossing + scale < up, crossing - scale > -down]).toEqual([true, true, true]);
      }),
    );
  });

  test("it leans towards decay, as far as it may", () => {
    const tilt = (boundary, more) => chooseContour(shapeOf(0, 1, { damping: 0, ...more }), boundary).tilt;
    expect([tilt(1), tilt(-1), tilt(1, { steepestTilt: 0.1 })]).toEqual([Math.PI / 8, -Math.PI / 8, 0.1]);
    expect(tilt(1, { damping: 100 })).toBeLessThan(1e-5);
  });

  test("clearOf moves it off a pole, and otherwise leaves it", () => {
    const crossings = [0, 0.5, 0.995].map((crossing) => clearOf([0, 1], { crossing, scale: 2, tilt: 0 }).crossing);
    expect(crossings).toEqual([0.02, 0.5, 1.02]);
  });
});
