// Which numbers of a model are fitted, and the scale on which the search moves them.
import { type ModelParameter, type ModelSpec, modelParameters, withValue } from "@x/pricers";
import { FittingError } from "../fitting-error.js";

/** A name stands for the parameter with that path, all those below it, or all that end in it: `decay` is every decay. */
export interface Constraints {
  /** Parameters that keep their starting values. */
  readonly fix?: readonly string[];
  /** Parameters to fit that are held by default: today's spread, spot and risk-free rates, risk premia, and a USV factor's scale. */
  readonly free?: readonly string[];
  /** The least and the greatest value of a parameter, within those of the model. */
  readonly bounds?: Readonly<Record<string, readonly [number, number]>>;
}

/** One fitted parameter. Its coordinate is its logarithm, bent to pass through zero, unless its range is finite. */
export interface Coordinate {
  readonly path: string;
  readonly start: number;
  readonly lower: number;
  readonly upper: number;
  /** The part of its usual range that lies within its bounds, as coordinates. */
  readonly usual: readonly [number, number];
  valueAt(x: number): number;
  /** The coordinate of a value, or of the bound that it lies beyond. */
  at(value: number): number;
}

/** These are read off the market, or (the premia) only repeat what other parameters do to a price. */
const HELD_BY_DEFAULT: RegExp = /^(spread|spot|riskFreeRate|rates\.(?!correlation).*|.*RiskPremium)$/;

const HAZARD_CEILINGS: Readonly<Record<string, number>> = { volatility: 6, meanReversion: 1 };

function isNamed(path: string, name: string): boolean {
  const bare = name.replace(/^model\./, "");
  return path === bare || path.startsWith(`${bare}.`) || path.startsWith(`${bare}[`) || path.endsWith(`.${bare}`);
}

function boundsOf(parameter: ModelParameter, bounds: NonNullable<Constraints["bounds"]>): [number, number] {
  const { path, minimum, maximum, exclusiveMinimum, typical } = parameter;
  let [least, most] = [exclusiveMinimum ? minimum + 1e-6 * (typical[1] - typical[0]) : minimum, maximum];
  for (const [name, [low, high]] of Object.entries(bounds))
    if (isNamed(path, name)) [least, most] = [Math.max(least, low), Math.min(most, high)];
  if (!(least <= most))
    throw new FittingError(`the bounds of ${path} leave it no value; the model allows ${minimum} to ${maximum}`);
  return [least, most];
}

function coordinateOf(parameter: ModelParameter, [least, most]: readonly [number, number]): Coordinate {
  const { path, value, minimum, maximum, typical } = parameter;
  const width = Number.isFinite(typical[1] - typical[0]) ? typical[1] - typical[0] : Math.abs(value) || 1;
  // A range that lies well below zero is of a logarithm already.
  const isLinear = Number.isFinite(maximum - minimum) || typical[1] < 0;
  const scale = isLinear ? width / 3 : width / (minimum >= 0 ? 30 : 10);
  const within = (level: number): number => Math.min(Math.max(level, least), most);
  const at = (level: number): number => (isLinear ? within(level) / scale : Math.asinh(within(level) / scale));
  const [lower, upper, start] = [at(least), at(most), at(value)];
  const overlaps = at(typical[0]) < at(typical[1]);
  return {
    path,
    start,
    lower,
    upper,
    usual: overlaps ? [at(typical[0]), at(typical[1])] : [Math.max(lower, start - 1), Math.min(upper, start + 1)],
    at,
    valueAt(x: number): number {
      if (x === start) return within(value);
      return x <= lower ? least : x >= upper ? most : within(scale * (isLinear ? x : Math.sinh(x)));
    },
  };
}

/**
 * A USV variance that is ever faster and wilder tends to jumps, and a fit may creep that way without end while its prices
 * grow dearer. So unless the user says otherwise, these stay where a model of the user's own would draw no warning.
 * A steep smile draws a lognormal hazard rate on a credit curve the same way, and its lattice grows with both parameters.
 */
function defaultBounds(model: ModelSpec, { path, value, typical }: ModelParameter): Constraints["bounds"] {
  if (model.type === "lognormal-hazard" && model.hazard === undefined && path in HAZARD_CEILINGS)
    return { [path]: [0, Math.max(HAZARD_CEILINGS[path], value)] };
  const creeps = model.type === "usv" && /\.(varianceMeanReversion|volOfVariance)$/.test(path);
  return creeps ? { [path]: [0, Math.max(10 * typical[1], value)] } : undefined;
}

/** What rescales with a USV factor's variance, so that no price moves. */
const SCALED: RegExp = /^(changes\[\d+\]\.)?(volatility|variance|longRunVariance|volOfVariance)$/;

/**
 * No quote can settle the scale of a USV factor's variance. Unless a held parameter settles it, its long-run level does,
 * or today's if that is 0.
 */
function scalesOf(
  model: ModelSpec,
  parameters: readonly ModelParameter[],
  isHeld: (path: string) => boolean,
): string[] {
  if (model.type !== "usv") return [];
  return model.factors.flatMap((factor, k) => {
    const prefix = `factors[${k}].`;
    const own = parameters.filter(({ path }) => path.startsWith(prefix) && SCALED.test(path.slice(prefix.length)));
    if (own.some(({ path, value }) => value > 0 && isHeld(path))) return [];
    return (["longRunVariance", "variance"] as const)
      .filter((name) => factor[name] > 0)
      .slice(0, 1)
      .map((name) => prefix + name);
  });
}

const OF_VARIANCE: RegExp = /\.(variance|varianceMeanReversion|longRunVariance|volOfVariance|correlation)$/;

/**
 * The parameters of USV variances that quotes at the money cannot settle once a volatility changes with time, for that
 * alone can match them. A search would drift along these to where each price is dear. Those that the user names are left out.
 */
export function smileParameters(model: ModelSpec, { fix = [], free = [], bounds = {} }: Constraints): string[] {
  if (model.type !== "usv") return [];
  const paths = modelParameters(model).map(({ path }) => path);
  if (!paths.some((path) => /\.changes\[\d+\]\.volatility$/.test(path))) return [];
  const named = [...fix, ...free, ...Object.keys(bounds)];
  return paths.filter((path) => OF_VARIANCE.test(path) && !named.some((name) => isNamed(path, name)));
}

/** The parameters to fit. `notes` gets the scales that are held without being asked. */
export function coordinatesOf(
  model: ModelSpec,
  { fix = [], free = [], bounds = {} }: Constraints,
  notes: string[],
): Coordinate[] {
  const parameters = modelParameters(model);
  const paths = parameters.map(({ path }) => path);
  for (const name of [...fix, ...free, ...Object.keys(bounds)])
    if (!paths.some((path) => isNamed(path, name)))
      throw new FittingError(`this ${model.type} model has no parameter "${name}"; it has ${paths.join(", ")}`);
  const among = (names: readonly string[], path: string): boolean => names.some((name) => isNamed(path, name));
  const isHeld = (path: string): boolean => among(fix, path) || (HELD_BY_DEFAULT.test(path) && !among(free, path));
  const scales = scalesOf(model, parameters, isHeld).filter((path) => !among([...free, ...Object.keys(bounds)], path));
  if (scales.length > 0)
    notes.push(`Held, for no quote can tell a variance's scale from the volatility: ${scales.join(", ")}.`);
  return parameters
    .filter(({ path }) => !isHeld(path) && !scales.includes(path))
    .map((parameter) => {
      const own = among(Object.keys(bounds), parameter.path) ? bounds : defaultBounds(model, parameter);
      return coordinateOf(parameter, boundsOf(parameter, own ?? {}));
    });
}

export function modelAt(model: ModelSpec, coordinates: readonly Coordinate[], x: readonly number[]): ModelSpec {
  return coordinates.reduce((spec, { path, valueAt }, k) => withValue(spec, path, valueAt(x[k])), model);
}

/** Point `index` of Roberts' additive sequence, which spreads any number of points evenly over the usual ranges. */
export function spreadPoint(coordinates: readonly Coordinate[], index: number): number[] {
  let ratio = 2;
  for (let round = 0; round < 30; round++) ratio = (1 + ratio) ** (1 / (coordinates.length + 1));
  return coordinates.map(({ usual: [low, high] }, k) => {
    const share = (0.5 + (7 * index) / ratio ** (k + 1)) % 1;
    return low + (0.1 + 0.8 * share) * (high - low);
  });
}
