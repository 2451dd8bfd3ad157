import { gaussLegendre } from "./gauss.js";

/** An integral with an estimate of its absolute error. */
export interface Integral {
  readonly value: number;
  readonly error: number;
}

const PANEL_ORDER: number = 10;
const MOST_PANELS: number = 2000;

function panel(f: (x: number) => number, from: number, to: number): number {
  const { nodes, weights } = gaussLegendre(PANEL_ORDER);
  const half = (to - from) / 2;
  let sum = 0;
  for (let i = 0; i < PANEL_ORDER; i++) sum += weights[i] * f(from + half * (1 + nodes[i]));
  return half * sum;
}

interface SplitPanel {
  readonly from: number;
  readonly to: number;
  readonly left: number;
  readonly right: number;
  readonly error: number;
}

function split(f: (x: number) => number, from: number, to: number, whole: number): SplitPanel {
  const left = panel(f, from, (from + to) / 2);
  const right = panel(f, (from + to) / 2, to);
  return { from, to, left, right, error: Math.abs(left + right - whole) };
}

/**
 * ∫ f over [from, to], halving the worst Gauss–Legendre panel until the changes add up to under `tolerance`.
 * The work is capped, so compare `error` with what you need. Known kinks go in `breaks`.
 * @example integrate(Math.sin, 0, Math.PI).value // 2
 */
export function integrate(
  f: (x: number) => number,
  from: number,
  to: number,
  options: { readonly tolerance?: number; readonly breaks?: readonly number[] } = {},
): Integral {
  const { tolerance = 1e-12, breaks = [] } = options;
  const edges = [from, ...breaks.filter((x) => x > from && x < to).sort((a, b) => a - b), to];
  const panels = edges.slice(1).map((end, i) => split(f, edges[i], end, panel(f, edges[i], end)));
  for (let splits = 0; ; splits++) {
    let [value, error, size, worst] = [0, 0, 0, 0];
    panels.forEach((one, i) => {
      value += one.left + one.right;
      size += Math.abs(one.left) + Math.abs(one.right);
      error += one.error;
      if (one.error > panels[worst].error) worst = i;
    });
    const rounding = 4 * Number.EPSILON * size;
    if (!(error > Math.max(tolerance, rounding)) || splits === MOST_PANELS) return { value, error: error + rounding };
    const old = panels[worst];
    const middle = (old.from + old.to) / 2;
    panels[worst] = split(f, old.from, middle, old.left);
    panels.push(split(f, middle, old.to, old.right));
  }
}
