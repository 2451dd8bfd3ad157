// The adjoint of the backward pass. It carries today's unit of mass forward over the same grids, and each right takes the
// part that ends with it. So its sums are the derivatives of the grid's own price.
import type { Exercise } from "../../claims/bermudan-option.js";
import { type BackwardPass, largestOf } from "./backward-pass.js";
import { type Bonds, type Crossing, crossingsOf, sizeOf, storedBonds, storedGrid, workspaceFor } from "./grid.js";
import { allocate, BYTES, heap, kernel, mark, release, zeros } from "./kernel.js";
import type { Stage } from "./stages.js";

/** How one date ends the option. */
export interface Ending {
  /** The chance that the holder ends it, and that the writer does, under the date's forward measure. */
  exercised: number;
  cancelled: number;
  /** The chance that each cash flow changes hands, under its own forward measure. */
  readonly probabilities: number[];
  /** On a single even line, the mean of z over those paths, times that chance: for each cash flow, and for the penalty. */
  readonly moments: number[];
  penaltyMoment: number;
}

export interface ForwardPass {
  readonly endings: readonly Ending[];
  /** Those of each stage. */
  readonly crossings: readonly (readonly Crossing[])[];
}

/** Without `eachFlow` it finds only the chances of ending, which is quicker. */
export function forwardPass(
  exercises: readonly Exercise[],
  stages: readonly Stage[],
  bondsOn: (stage: Stage) => Bonds,
  { scheme, choices }: BackwardPass,
  eachFlow: boolean,
): ForwardPass {
  const { share, integrateBonds } = kernel();
  const largest = largestOf(scheme.grids);
  const [masses, part] = [zeros(largest), allocate(largest)];
  heap()[masses / BYTES] = 1;
  const endings = exercises.map(({ cashflows }): Ending => {
    const probabilities = eachFlow ? cashflows.map(() => 0) : [];
    const moments = probabilities.slice();
    return { exercised: 0, cancelled: 0, probabilities, moments, penaltyMoment: 0 };
  });
  const crossings = stages.map((stage, k): Crossing[] => {
    const [grid, { address, count }, start] = [scheme.grids[k], choices[k], mark()];
    const [nodes, lines, bonds] = [grid.nodes, grid.lines.length, bondsOn(stage)];
    const [layout, work] = [storedGrid(grid), workspaceFor(grid)];
    for (let c = 0; c < stage.rights.length; c++) {
      const { date, sign } = stage.rights[c];
      const [{ time }, ending, own] = [exercises[date], endings[date], mark()];
      const cashflows = eachFlow ? exercises[date].cashflows : [];
      const length = cashflows.length + 1;
      const [payments, sums] = [storedBonds(bonds, [{ time, amount: 1 }, ...cashflows]), allocate(2 * length)];
      share(part, masses, c + 1, nodes, lines, address, count);
      integrateBonds(sums, part, payments, length, layout, nodes, lines, work);
      const [memory, at] = [heap(), sums / BYTES];
      for (let m = 1; m < length; m++) {
        ending.probabilities[m - 1] += memory[at + m];
        ending.moments[m - 1] += memory[at + length + m];
      }
      if (sign > 0) ending.exercised = memory[at];
      else [ending.cancelled, ending.penaltyMoment] = [memory[at], memory[at + length]];
      release(own);
    }
    if (k + 1 < stages.length) {
      share(part, masses, 0, nodes, lines, address, count);
      scheme.step(k + 1, part, masses, true);
    }
    release(start);
    return sizeOf(grid) > lines ? crossingsOf(choices[k]) : [];
  });
  return { endings, crossings };
}
