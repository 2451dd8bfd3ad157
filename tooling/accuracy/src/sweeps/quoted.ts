import type { ModelSpec } from "@x/pricers";
import { BY_EXACT_QUOTE } from "../exact/black.js";
import type { Random } from "../random.js";
import type { Sweep } from "../sweep.js";
import { randomCurve, randomSwaption } from "../trades.js";

function quoted(model: string, draw: (random: Random) => ModelSpec): Sweep {
  const request: Sweep["request"] = (random) => ({
    curve: randomCurve(random),
    model: draw(random),
    instrument: randomSwaption(random),
  });
  return { model, method: { type: "auto" }, cases: 500, request, ...BY_EXACT_QUOTE };
}

export const SWEEPS: readonly Sweep[] = [
  quoted("bachelier", (random) => ({
    type: "bachelier",
    volatility: random.orCorner(random.logUniform(0.001, 0.03), 0, 1e-9),
  })),
  quoted("black", (random) => ({
    type: "black",
    volatility: random.orCorner(random.logUniform(0.05, 0.8), 0, 1e-9, 3),
    shift: random.uniform(0.02, 0.04),
  })),
];
