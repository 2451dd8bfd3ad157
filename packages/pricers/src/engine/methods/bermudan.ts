import {
  affineBermudan,
  affineBermudanMonteCarlo,
  type ExerciseSchedule,
  type GaussianHjm,
  type GaussianModel,
  type GriddedModel,
  gaussianBermudan,
  gaussianBermudanMonteCarlo,
  type LeastSquaresSettings,
  MOST_SIMULATED_DATES,
  type Valuation,
} from "@x/rates-models";
import type { MethodSettings, MethodTable, MethodValuation, Pricer } from "../../models/definition.js";
import { PricingError } from "../../request/errors.js";
import type { BermudanClaim } from "../../resolve/claims.js";

/** A model's least-squares Monte Carlo as a method. */
export function leastSquares<Model>(
  value: (model: Model, option: ExerciseSchedule, settings: LeastSquaresSettings) => Valuation,
): Pricer<Model, BermudanClaim> {
  return (model, claim, { simulation, priceOnly }) => ({
    ...value(model, claim, { ...simulation, bounds: !priceOnly }),
    method: "monte-carlo",
  });
}

const simulated: Pricer<GaussianModel, BermudanClaim> = leastSquares(gaussianBermudanMonteCarlo);

function byQuadrature(model: GaussianHjm, claim: BermudanClaim, settings: MethodSettings): MethodValuation | undefined {
  const valuation = gaussianBermudan(model, claim, settings.tolerance, settings);
  return valuation && { ...valuation, method: "quadrature" };
}

/** For a Gaussian model with no finite state. */
export const GAUSSIAN_BERMUDANS: MethodTable<GaussianModel, BermudanClaim> = {
  auto: "monte-carlo",
  "monte-carlo": simulated,
};

export const HJM_BERMUDANS: MethodTable<GaussianHjm, BermudanClaim> = {
  auto: (model, claim, settings) => byQuadrature(model, claim, settings) ?? simulated(model, claim, settings),
  quadrature(model: GaussianHjm, claim: BermudanClaim, settings: MethodSettings): MethodValuation {
    const valuation = byQuadrature(model, claim, settings);
    if (valuation) return valuation;
    const reason = "quadrature prices early exercise under one or two factors; monte-carlo takes any number";
    throw new PricingError("unsupported", "method.type", `method.type ${reason}`);
  },
  "monte-carlo": simulated,
};

/** Past this error a simulation may beat the grid, as when the noise is tiny beside the drift. */
const POOR_GRID: number = 2e-6;
const affineSimulated: Pricer<GriddedModel, BermudanClaim> = leastSquares(affineBermudanMonteCarlo);

export const AFFINE_BERMUDANS: MethodTable<GriddedModel, BermudanClaim> = {
  auto(model: GriddedModel, claim: BermudanClaim, settings: MethodSettings): MethodValuation {
    const onGrid: MethodValuation = { ...affineBermudan(model, claim, settings.tolerance), method: "pde" };
    if (onGrid.error <= Math.max(POOR_GRID, settings.tolerance) || claim.exercises.length > MOST_SIMULATED_DATES)
      return onGrid;
    const onPaths = affineSimulated(model, claim, settings);
    return 3 * onPaths.error < onGrid.error ? onPaths : onGrid;
  },
  pde: (model, claim, { tolerance }) => affineBermudan(model, claim, tolerance),
  "monte-carlo": affineSimulated,
};
