import { expect, test } from "vitest";
import { denseSystem } from "../src/dense-system.js";
import { evolveTridiagonal } from "../src/tridiagonal.js";

const wavy = (length, seed) => Float64Array.from({ length }, (_, i) => Math.sin(seed + 1.7 * i * i));

test.each([1, 2, 3, 8, 17, 90])("a dense complex system of size %i gives back its right-hand side", (size) => {
  const [x, y, diagonal, right] = [wavy(size * size, 1), wavy(size * size, 2), wavy(size, 3), wavy(2 * size, 4)];
  // A zero in the corner needs a pivot.
  if (size > 1) x[0] = y[0] = diagonal[0] = 0;
  const system = denseSystem(size, x, y);
  system.factor(1, 1, 1, diagonal);
  denseSystem(size + 1, wavy((size + 1) ** 2, 5), wavy((size + 1) ** 2, 6)).factor(1, 0, 1, wavy(size + 1, 7));
  const values = system.factor(0.7, -0.4, 1.3, diagonal);
  values.set(right);
  system.solve();
  for (let i = 0; i < size; i++) {
    let [re, im] = [0, 0];
    for (let j = 0; j < size; j++) {
      const entryRe = 0.7 * x[i * size + j] - 0.4 * y[i * size + j] + (i === j ? diagonal[i] : 0);
      const entryIm = 1.3 * y[i * size + j];
      re += entryRe * values[2 * j] - entryIm * values[2 * j + 1];
      im += entryRe * values[2 * j + 1] + entryIm * values[2 * j];
    }
    expect(Math.hypot(re - right[2 * i], im - right[2 * i + 1])).toBeLessThan(1e-11);
  }
});

test.each([1, 6, 5000, 7])("a sine wave on %i rows decays and turns at its eigenvalue", (rows) => {
  const band = (re, im) => Float64Array.from({ length: 2 * rows }, (_, i) => (i % 2 ? im : re));
  const matrix = { lower: band(1, 0.2), diagonal: band(-2.5, 0.3), upper: band(1, 0.2) };
  const angle = Math.PI / (rows + 1);
  const wave = band(1, 0).map((part, i) => part * Math.sin(angle * (i / 2 + 1)));
  const values = wave.slice();
  evolveTridiagonal(matrix, values, 0, 3);
  expect(values).toEqual(wave);
  evolveTridiagonal(matrix, values, 1, 40);
  const [size, turn] = [Math.exp(2 * Math.cos(angle) - 2.5), 0.4 * Math.cos(angle) + 0.3];
  const misses = values.map((part, i) =>
    Math.abs(part - size * wave[i - (i % 2)] * (i % 2 ? Math.sin(turn) : Math.cos(turn))),
  );
  expect(Math.max(...misses)).toBeLessThan(1e-12);
});
