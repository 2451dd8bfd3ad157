// What a pass forward tells of each right: how likely it is to be used, and where its boundary lies.
import type { Exercise } from "../../claims/bermudan-option.js";
import type { Discounting } from "../../claims/cashflow-option.js";
import type { ExerciseDecision } from "../../claims/valuation.js";
import type { ForwardPass } from "./forward-pass.js";
import type { Bonds, Crossing, GridScheme, StateGrid } from "./grid.js";
import type { Stage } from "./stages.js";

/** A crossing with less mass than this to a node may come of the grid's ends, and says nothing of the boundary. */
const RARELY_REACHED: number = 1e-6;

/** The mean state (x, y) in which a candidate gives way to another, weighted by the chance of being there. */
function boundaryState(grid: StateGrid, crossings: readonly Crossing[], candidate: number): number[] | undefined {
  let [weight, x, y] = [0, 0, 0];
  for (const { line, position, left, right, density } of crossings) {
    if (!(density > 0 && (left === candidate || right === candidate))) continue;
    const [cell, { places }] = [Math.floor(position), grid];
    const z = places
      ? places[cell] + (position - cell) * (places[cell + 1] - places[cell])
      : grid.first + position * grid.step;
    weight += density;
    x += density * (z - grid.shear * grid.lines[line]);
    y += density * grid.lines[line];
  }
  return weight > RARELY_REACHED ? [x / weight, y / weight] : undefined;
}

export function decisionsOf(
  stages: readonly Stage[],
  bondsOn: (stage: Stage) => Bonds,
  curve: Discounting,
  exercises: readonly Exercise[],
  { grids }: GridScheme,
  { endings, crossings }: ForwardPass,
): ExerciseDecision[] {
  return stages.flatMap((stage, k) =>
    stage.rights
      .map(({ date, sign }, c): ExerciseDecision => {
        const found = sign > 0 ? endings[date].exercised : endings[date].cancelled;
        const probability = Math.min(Math.max(found, 0), 1);
        const boundary = (): Discounting | undefined => {
          const state = boundaryState(grids[k], crossings[k], c + 1);
          if (!state) return undefined;
          const worth = (maturity: number): number => {
            const [level, across, along] = bondsOn(stage)(maturity);
            return curve.discount(maturity) * Math.exp(level + across * state[0] + along * state[1]);
          };
          const cash = worth(exercises[date].time);
          return { discount: (maturity) => worth(maturity) / cash };
        };
        return { date, sign, probability, boundary };
      })
      .reverse(),
  );
}
