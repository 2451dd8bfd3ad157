import { expect, test } from "vitest";
import { kernelHolding, scratch, withScratch } from "../src/lattice/scratch.js";
import { meanFromNodes, spreadFromNodes, transition } from "../src/lattice/transition.js";

const STEPPINGS = [
  { slope: 0.93, width: 0.5, spacing: 0.4, half: 31 },
  { slope: 1, width: 0.01, spacing: 0.2, half: 8 },
  { slope: 0.2, width: 1, spacing: 0.1, half: 1 },
];

test.each(STEPPINGS)("the kernel steps a lattice as the plain loops do, at a slope of $slope", (stepping) => {
  for (const apply of [meanFromNodes, spreadFromNodes]) {
    const stepped = (inKernel) => {
      const step = transition(stepping);
      const [values, out] = [0, 1].map(() => scratch(2 * (step.half + step.reach) + 1));
      values.set(values.map((_, i) => Math.sin(i * i)));
      expect(kernelHolding(values, out, step.weights) !== undefined).toBe(inKernel);
      apply(step, values, out);
      return [...out];
    };
    const plain = stepped(false);
    for (const [i, value] of withScratch(() => stepped(true)).entries()) expect(value).toBeCloseTo(plain[i], 14);
  }
});
