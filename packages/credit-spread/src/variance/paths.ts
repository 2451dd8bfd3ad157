import { type PathBlock, type Row, squareRootStep } from "@x/montecarlo";
import { decayIntegral } from "@x/special-fns";
import type { VarianceProcess } from "./process.js";

/** A block of paths of y² = max(v, 0), at equally spaced times. */
export interface VariancePaths {
  /** y² now. */
  readonly level: Row;
  advance(): void;
  /** ∫ y dU so far, given ∫ y² dt. */
  noiseIntegral(integral: Row): Row;
}

function cirPaths(
  block: PathBlock,
  { initial, meanReversion, longRun, volatility }: VarianceProcess,
  h: number,
): VariancePaths {
  const step = squareRootStep({ inflow: meanReversion * longRun, reversion: meanReversion, volatility }, h);
  const [level, z, average, innovation, sum] = [block.row(initial), block.row(), block.row(), block.row(), block.row()];
  // An innovation is ∫ e^(−κ(h − t)) y dU; this restores its variance.
  const gain = Math.sqrt(h / decayIntegral(2 * meanReversion, h));
  return {
    level,
    advance(): void {
      block.normals(z);
      step(level, average, innovation, z);
      block.addScaled(sum, gain, innovation);
    },
    noiseIntegral: () => sum,
  };
}

/** v is stepped exactly. ∫ y dU takes Milstein's term, with a secant for the slope of y, which is infinite at v = 0. */
function gaussianPaths(block: PathBlock, variance: VarianceProcess, h: number): VariancePaths {
  const { initial, meanReversion, longRun, volatility, correlation } = variance;
  const [v, level, z, up, down, sum] = [
    block.row(initial),
    block.row(initial),
    block.row(),
    block.row(),
    block.row(),
    block.row(),
  ];
  const kept = Math.exp(-meanReversion * h);
  const halfKept = Math.sqrt(kept);
  const shock = volatility * Math.sqrt(decayIntegral(2 * meanReversion, h));
  const root = Math.sqrt(h);
  const halfway = (out: Row, offset: number): void => {
    block.affine(out, longRun * (1 - halfKept) + offset, halfKept, v);
    block.sqrt(out, out);
  };
  return {
    level,
    advance(): void {
      block.normals(z);
      if (correlation !== 0) {
        halfway(up, shock);
        halfway(down, -shock);
        block.combine(level, 0, root / 4, up, -root / 4, down);
        block.addScaled(sum, -1, level);
        block.combine(up, 0, root / 4, up, root / 4, down);
        halfway(down, 0);
        block.addScaled(up, root / 2, down);
        block.addProduct(up, 1, level, z);
        block.addProduct(sum, 1, up, z);
      }
      block.combine(v, longRun * (1 - kept), kept, v, shock, z);
      block.positivePart(level, 0, 1, v);
    },
    noiseIntegral: () => sum,
  };
}

/**
 * Ninomiya and Victoir's splitting. In Stratonovich's form 1/v has a linear drift and 1/y a constant noise, so each
 * part is exact, the scheme has weak order two, and v cannot blow up.
 */
function threeHalvesPaths(
  block: PathBlock,
  { initial, meanReversion, longRun, volatility }: VarianceProcess,
  h: number,
): VariancePaths {
  const [level, inverse, one] = [block.row(initial), block.row(1 / initial), block.row(1)];
  const [z, before, after, sum] = [block.row(), block.row(), block.row(), block.row()];
  const speed = meanReversion * longRun;
  const kept = Math.exp((-speed * h) / 2);
  const added = (meanReversion + 0.75 * volatility * volatility) * decayIntegral(speed, h / 2);
  const root = Math.sqrt(h);
  return {
    level,
    advance(): void {
      block.normals(z);
      block.affine(inverse, added, kept, inverse);
      block.sqrt(before, inverse);
      block.combine(after, 0, 1, before, (-volatility * root) / 2, z);
      block.multiply(inverse, after, after);
      block.sqrt(after, inverse);
      // ∫ y ∘ dU = (2/ξ) ln(before/after), by two terms of its series in w = z/(before + after), which stay bounded.
      block.addScaled(after, 1, before);
      block.divide(z, z, after);
      block.multiply(after, z, z);
      block.affine(after, 2 * root, (root * h * volatility * volatility) / 6, after);
      block.addProduct(sum, 1, z, after);
      block.affine(inverse, added, kept, inverse);
      block.divide(level, one, inverse);
    },
    noiseIntegral(integral: Row): Row {
      const ito = block.row();
      block.combine(ito, 0, 1, sum, -volatility / 4, integral);
      return ito;
    },
  };
}

/**
 * A block of paths of a variance that is not constant, in steps of length `h`.
 * @internal
 */
export function variancePaths(block: PathBlock, variance: VarianceProcess, h: number): VariancePaths {
  return (variance.type === "cir" ? cirPaths : variance.type === "gaussian" ? gaussianPaths : threeHalvesPaths)(
    block,
    variance,
    h,
  );
}

/** The fastest rate, a year, at which the variance reverts or its noise changes it by its own size. */
export function varianceSpeed(
  { type, initial, meanReversion, longRun, volatility }: VarianceProcess,
  average: number,
): number {
  // The 3/2 process runs faster the higher it is, and its excursions to a few times its level set the bias.
  if (type === "three-halves") return 3 * (meanReversion + volatility * volatility) * Math.max(initial, longRun);
  const noise = type === "cir" ? volatility ** 2 / average : Math.min((volatility / average) ** 2, 1e3);
  return meanReversion + noise / 4;
}
