// One Gaussian state on an even grid. A step back is a sum against the normal density, which the trapezoid rule gives to
// rounding once the nodes are closer than a deviation of the step.
import { decayIntegral } from "@x/special-fns";
import type { GridScheme, StateGrid } from "../../methods/backward-induction/grid.js";
import type { Level } from "../../methods/backward-induction/grid-valuation.js";
import { allocate, kernel } from "../../methods/backward-induction/kernel.js";
import type { StateLaw } from "./bermudan-states.js";

/** Nodes to a deviation of a step. */
export const DENSITIES: readonly (Level & { readonly density: number })[] = [
  { density: 1.3, error: 1e-5 },
  { density: 1.7, error: 6e-7 },
  { density: 2.2, error: 4e-8 },
  { density: 2.8, error: 2e-9 },
  { density: 3.6, error: 1e-10 },
  { density: 4.6, error: 3e-12 },
  { density: 6, error: 0 },
  { density: 8, error: 0 },
  { density: 11, error: 0 },
];

/** The deviations that a grid spans on each side, and that a step's density is kept for. They grow with the density. */
function spanAt(density: number): number {
  return Math.min(4.6 + 0.8 * density, 8.3);
}

function reachAt(density: number): number {
  return spanAt(density) + 1;
}

/** A grid keeps the spacing of the one before, which makes the step far quicker, while that is this near what it needs. */
const KEPT_SPACINGS: readonly [number, number] = [0.8, 1.1];
const LINE: readonly number[] = [0];
const TODAY: StateGrid = { nodes: 1, first: 0, step: 1, lines: LINE, shear: 0 };

/** The length over which the values, or the density that they are summed against, change on a stage. */
function smoothnessOf(laws: readonly StateLaw[], k: number, steepest: number): number {
  const next = laws[k + 1];
  return Math.min(Math.sqrt(laws[k].step[0]), next ? Math.sqrt(next.step[0]) / next.kept[0] : 1 / 0, 1 / steepest);
}

export function oneFactorGrids(laws: readonly StateLaw[], decay: number, last: number, density: number): StateGrid[] {
  const grids = [TODAY];
  for (let k = 1; k < laws.length; k++) {
    const { time, kept, total } = laws[k];
    const steepest = decayIntegral(decay, last - time);
    const wanted = smoothnessOf(laws, k, steepest) / density;
    const inherited = kept[0] * grids[k - 1].step;
    const step =
      k > 1 && inherited > KEPT_SPACINGS[0] * wanted && inherited < KEPT_SPACINGS[1] * wanted ? inherited : wanted;
    // The weight of the steepest payment moves the mass that matters.
    const half = spanAt(density) * Math.sqrt(total[0]);
    const nodes = Math.ceil((2 * half + steepest * total[0]) / step) + 1;
    grids.push({ nodes, first: -half, step, lines: LINE, shear: 0 });
  }
  return grids;
}

/** About how many products a pass takes. */
export function oneFactorWork(laws: readonly StateLaw[], grids: readonly StateGrid[]): number {
  let work = 0;
  for (let k = 1; k < grids.length; k++) {
    const { nodes, step } = grids[k];
    work += grids[k - 1].nodes * Math.min((15 * Math.sqrt(laws[k].step[0])) / step, nodes) + 20 * nodes;
  }
  return work;
}

export function oneFactorScheme(
  laws: readonly StateLaw[],
  grids: readonly StateGrid[],
  decay: number,
  last: number,
  density: number,
): GridScheme {
  return {
    grids,
    step(stage, earlierAt, laterAt, forward) {
      const [earlier, later, { time, kept, step }] = [grids[stage - 1], grids[stage], laws[stage]];
      const deviation = Math.sqrt(step[0]);
      const reach = ((reachAt(density) + decayIntegral(decay, last - time) * deviation) * deviation) / later.step;
      const [offset, ratio] = [
        (kept[0] * earlier.first - later.first) / later.step,
        (kept[0] * earlier.step) / later.step,
      ];
      const work = allocate(Math.ceil(4 * reach) + Math.max(earlier.nodes, later.nodes) + 32);
      const { convolve } = kernel();
      convolve(
        earlierAt,
        earlier.nodes,
        laterAt,
        later.nodes,
        offset,
        ratio,
        deviation / later.step,
        reach,
        forward,
        work,
      );
    },
  };
}
