import {
  affineBermudan,
  affineBermudanMonteCarlo,
  type ExerciseSchedule,
  type FongVasicek,
  fongVasicekBermudan,
  type GaussianHjm,
  type GaussianModel,
  type GriddedModel,
  gaussianBermudan,
  gaussianBermudanMonteCarlo,
  type LeastSquaresSettings,
  MOST_SIMULATED_DATES,
  type Usv,
  usvBermudan,
  usvBermudanMonteCarlo,
  type Valuation,
} from "@x/rates-models";
import { hasUsvGrid } from "@x/rates-models/internal";
import type { MethodSettings, MethodTable, MethodValuation, Pricer } from "../../models/definition.js";
import { PricingError } from "../../request/errors.js";
import type { BermudanClaim } from "../../resolve/claims.js";

/** More days of a continuous right than this cost a simulation minutes, and gain less than its noise. */
const SIMULATED_DAYS: number = 48;
/** The dates that a grid of one state, and one of two, prices in about a second. */
const GAUSSIAN_DAYS: readonly number[] = [12_000, 400];

/** A model's least-squares Monte Carlo as a method. */
export function leastSquares<Model>(
  value: (model: Model, option: ExerciseSchedule, settings: LeastSquaresSettings) => Valuation,
): Pricer<Model, BermudanClaim> {
  return (model, claim, { simulation, priceOnly, decisions }) => ({
    ...value(model, claim, { ...simulation, bounds: !priceOnly, decisions }),
    method: "monte-carlo",
    mostDates: SIMULATED_DAYS,
  });
}

const simulated: Pricer<GaussianModel, BermudanClaim> = leastSquares(gaussianBermudanMonteCarlo);

function byQuadrature(model: GaussianHjm, claim: BermudanClaim, settings: MethodSettings): MethodValuation | undefined {
  const valuation = gaussianBermudan(model, claim, settings.tolerance, settings);
  return valuation && { ...valuation, method: "quadrature", mostDates: GAUSSIAN_DAYS[model.decays.length - 1] };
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

/** A grid's price, unless it is poor and another method's is much better. */
function betterOf<Model>(
  first: Pricer<Model, BermudanClaim>,
  second: Pricer<Model, BermudanClaim>,
  poor: number,
): Pricer<Model, BermudanClaim> {
  return (model, claim, settings) => {
    const onGrid = first(model, claim, settings);
    if (onGrid.error <= Math.max(poor, settings.tolerance) || claim.exercises.length > MOST_SIMULATED_DATES)
      return onGrid;
    const other = second(model, claim, settings);
    return 3 * other.error < onGrid.error ? other : onGrid;
  };
}

const byDifferences: Pricer<GriddedModel, BermudanClaim> = (model, claim, { tolerance }) => ({
  ...affineBermudan(model, claim, tolerance),
  method: "pde",
});

export const AFFINE_BERMUDANS: MethodTable<GriddedModel, BermudanClaim> = {
  auto: betterOf(byDifferences, affineSimulated, POOR_GRID),
  pde: byDifferences,
  "monte-carlo": affineSimulated,
};

const fongVasicekByModes: Pricer<FongVasicek, BermudanClaim> = (model, claim, settings) => ({
  ...fongVasicekBermudan(model, claim, settings.tolerance, settings),
  method: "fourier",
});

/** A simulation's own error is seldom less than this. */
const POOR_MODES: number = 5e-5;

export const FONG_VASICEK_BERMUDANS: MethodTable<FongVasicek, BermudanClaim> = {
  ...AFFINE_BERMUDANS,
  auto: betterOf(fongVasicekByModes, affineSimulated, POOR_MODES),
  fourier: fongVasicekByModes,
};

const usvSimulated: Pricer<Usv, BermudanClaim> = leastSquares(usvBermudanMonteCarlo);

function usvByModes(model: Usv, claim: BermudanClaim, settings: MethodSettings): MethodValuation {
  const valuation = usvBermudan(model, claim, settings.tolerance, settings);
  if (valuation) return { ...valuation, method: "fourier" };
  const reason =
    "fourier prices early exercise under one factor with no kernel and no jumps; monte-carlo takes any model";
  throw new PricingError("unsupported", "method.type", `method.type ${reason}`);
}

const usvOnGrid: Pricer<Usv, BermudanClaim> = betterOf(usvByModes, usvSimulated, POOR_MODES);

export const USV_BERMUDANS: MethodTable<Usv, BermudanClaim> = {
  auto: (model, claim, settings) => (hasUsvGrid(model) ? usvOnGrid : usvSimulated)(model, claim, settings),
  fourier: usvByModes,
  "monte-carlo": usvSimulated,
};
