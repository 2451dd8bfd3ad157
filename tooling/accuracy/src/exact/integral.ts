import { gaussLegendre } from "@x/quadrature";
import { plus, times, type Wide, wide } from "./arithmetic.js";

/** ∫₀^length f, for an f that changes at about the given `rate`. */
export function integral(f: (x: number) => number, length: number, rate: number): Wide {
  const { nodes, weights } = gaussLegendre(12);
  const panels = Math.ceil((length * rate) / 3) || 1;
  let total = wide(0);
  for (let k = 0; k < panels; k++)
    for (let j = 0; j < nodes.length; j++)
      total = plus(total, times(weights[j], f((length * (k + (1 + nodes[j]) / 2)) / panels)));
  return times(total, length / (2 * panels));
}
