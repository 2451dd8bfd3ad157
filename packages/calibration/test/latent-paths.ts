// Histories of the models whose variance is not observed, by Euler steps far finer than the observations.
import { normalInverse } from "@x/special-fns";

const SUBSTEPS = 12;

export function normals(seed) {
  let state = (seed * 2654435761) % 2147483647;
  return () => {
    state = (state * 48271) % 2147483647;
    return normalInverse(state / 2147483647);
  };
}

/** One step of the variance on the shock `w`. The 3/2 variance is stepped by its logarithm. */
export function stepped({ type, meanReversion: k, longRun, volatility }, v, dt, w) {
  const held = Math.max(v, 0);
  if (type === "three-halves")
    return v * Math.exp((k * (longRun - v) - (volatility * volatility * v) / 2) * dt + volatility * Math.sqrt(v) * w);
  return v + k * (longRun - (type === "cir" ? held : v)) * dt + volatility * (type === "cir" ? Math.sqrt(held) : 1) * w;
}

/** dx = reversion·(level − x) dt + √v dW, seen `count` times, `step` apart. */
export function latentPath(variance, { reversion, level }, count, step, seed) {
  const [draw, dt, { correlation }] = [normals(seed), step / SUBSTEPS, variance];
  let [x, v] = [level, variance.longRun];
  const states = Array.from({ length: count }, () => {
    for (let n = 0; n < SUBSTEPS; n++) {
      const w = draw() * Math.sqrt(dt);
      const own = Math.sqrt((1 - correlation ** 2) * dt) * draw();
      x += reversion * (level - x) * dt + Math.sqrt(Math.max(v, 0)) * (correlation * w + own);
      v = stepped(variance, v, dt, w);
    }
    return x;
  });
  return { states, times: states.map((_, i) => i * step), last: v };
}
