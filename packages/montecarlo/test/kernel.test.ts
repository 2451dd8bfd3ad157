import { squareRootStep, visitPaths } from "@x/montecarlo";
import { normalCdf, normalInverse } from "@x/special-fns";
import { expect, test } from "vitest";
import { wordStream } from "../src/seeds.js";

const inBlock = (work) => visitPaths({ paths: 256, seed: 7 }, work);
function rowOf(block, entry) {
  const row = block.row();
  block.values(row).set(Array.from({ length: 256 }, (_, i) => entry(i)));
  return row;
}

test("normal draws match a plain xoshiro128+ with Box–Muller", () => {
  const words = Array.from({ length: 16 }, wordStream(7, 0, 0));
  const lanes = [0, 1, 2, 3].map((lane) => [0, 4, 8, 12].map((word) => words[word + lane]));
  const next = (s) => {
    const result = (s[0] + s[3]) | 0;
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return result;
  };
  const twin = [];
  while (twin.length < 512) {
    const radii = lanes.map((s) => Math.sqrt(-2 * Math.log(((next(s) >>> 1) + 0.5) / 2 ** 31)));
    const bits = lanes.map(next);
    const angles = bits.map((b) => ((b << 1) * Math.PI) / 2 ** 32);
    twin.push(...radii.map((r, k) => r * Math.sin(angles[k])));
    twin.push(...radii.map((r, k) => r * Math.cos(angles[k]) * (bits[k] < 0 ? -1 : 1)));
  }
  inBlock((block) => {
    const z = block.row();
    const drawn = [0, 1].flatMap(() => {
      block.normals(z);
      return [...block.values(z)];
    });
    expect(drawn).toEqual(twin.map((x) => expect.closeTo(x, 5)));
  });
});

test("row arithmetic matches plain arithmetic", () => {
  const x = (i) => (i - 127.3) / 17;
  const y = (i) => 1.2 ** (i - 200);
  const p = (i) => normalCdf(x(i) * 0.8);
  const black = (w, f, k, v) => {
    const d = Math.log(f / k) / Math.sqrt(v) + Math.sqrt(v) / 2;
    return w * (f * normalCdf(w * d) - k * normalCdf(w * (d - Math.sqrt(v))));
  };
  inBlock((block) => {
    const [X, Y, P] = [x, y, p].map((entry) => rowOf(block, entry));
    const cases = [
      ["affine", [1, 2, X], (i) => 1 + 2 * x(i)],
      ["combine", [1, 2, X, 3, Y], (i) => 1 + 2 * x(i) + 3 * y(i)],
      ["recur", [1, 2, 3, X, 4, Y, 5, P], (i) => 11 + 3 * x(i) + 4 * y(i) + 5 * p(i)],
      ["diffuse", [2, P, 3, X, Y], (i) => 2 * p(i) + 3 * Math.sqrt(Math.max(x(i), 0)) * y(i)],
      ["addScaled", [2, X], (i) => 5 + 2 * x(i)],
      ["addProduct", [2, X, Y], (i) => 5 + 2 * x(i) * y(i)],
      ["addExponential", [2, 3, X, -1, P], (i) => 5 + 2 * Math.exp(3 * x(i) - p(i))],
      ["multiply", [X, Y], (i) => x(i) * y(i)],
      ["divide", [X, Y], (i) => x(i) / y(i)],
      ["maximum", [X, Y], (i) => Math.max(x(i), y(i))],
      ["select", [X, Y, P], (i) => (x(i) > 0 ? y(i) : p(i))],
      ["positivePart", [1, -2, X], (i) => Math.max(1 - 2 * x(i), 0)],
      ["sqrt", [X], (i) => Math.sqrt(Math.max(x(i), 0))],
      ["exp", [1, 80, X], (i) => Math.exp(1 + 80 * x(i))],
      ["log", [Y], (i) => Math.log(y(i))],
      ["normalCdf", [X], (i) => normalCdf(x(i))],
      ["normalInverse", [P], (i) => normalInverse(p(i)), 1e-8],
      ["black", [1, P, 0.4, Y], (i) => black(1, p(i), 0.4, y(i))],
      ["black", [-1, P, 0.4, Y], (i) => black(-1, p(i), 0.4, y(i))],
    ];
    for (const [name, inputs, twin, tolerance = 1e-14] of cases) {
      const out = block.row(5);
      block[name](out, ...inputs);
      const worst = Math.max(
        ...block.values(out).map((got, i) => Math.abs(got - twin(i)) / Math.max(1, Math.abs(twin(i)))),
      );
      expect(worst, name).toBeLessThan(tolerance);
    }
  });
});

test.each([0.05, 0.4, 2])("the square-root step matches Andersen's formulas at volatility %d", (volatility) => {
  const [inflow, reversion, h] = [0.03, 1.5, 0.25];
  const start = (i) => 0.0004 * i;
  inBlock((block) => {
    const [v, average, innovation, z] = [rowOf(block, start), block.row(), block.row(), block.row()];
    block.normals(z);
    squareRootStep({ inflow, reversion, volatility }, h)(v, average, innovation, z);
    block.values(z).forEach((normal, i) => {
      const e = Math.exp(-reversion * h);
      const m = start(i) * e + (inflow * (1 - e)) / reversion;
      const psi =
        (volatility ** 2 * (1 - e) * (start(i) * e + (inflow * (1 - e)) / (2 * reversion))) / reversion / m ** 2;
      const b2 = 2 / psi - 1 + Math.sqrt((2 / psi) * (2 / psi - 1));
      const mass = (psi - 1) / (psi + 1);
      const next =
        psi <= 1.5
          ? (m / (1 + b2)) * (Math.sqrt(b2) + normal) ** 2
          : (Math.max(Math.log((1 - mass) / normalCdf(-normal)), 0) * m) / (1 - mass);
      expect(block.values(v)[i]).toBeCloseTo(next, 11);
      expect(block.values(average)[i]).toBeCloseTo((start(i) + next) / 2, 11);
      expect(block.values(innovation)[i]).toBeCloseTo((next - m) / volatility, 11);
    });
  });
});
