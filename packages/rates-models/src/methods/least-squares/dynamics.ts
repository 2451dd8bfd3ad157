import type { PathBlock, Row } from "@x/montecarlo";
import type { Cashflow } from "../../claims/cashflow-option.js";

/** The rows of a block of paths. A model adds its own, such as scratch space. */
export interface BermudanPaths {
  /** All that the future of a path depends on, its deflator included. A path is restarted by copying these. */
  readonly state: readonly Row[];
  /** Those of them that bear on exercise besides the level and slope of the curve, such as variances. */
  readonly features: readonly Row[];
}

/** Writes the value of some cash flows on each path, divided by the numeraire, which is 1 today. */
export type PathValuer<Paths> = (block: PathBlock, paths: Paths, out: Row) => void;

/** A model simulated over the exercise dates of one option: all that least-squares Monte Carlo needs of it. */
export interface BermudanDynamics<Paths extends BermudanPaths = BermudanPaths> {
  /** For each Brownian driver, how many normals a whole path draws. */
  readonly drivers: readonly number[];
  /** The time steps of a whole path, if it takes more than one between dates. */
  readonly steps?: number;
  /** Whether the deflated bond prices have tails too heavy for a standard error. */
  readonly heavyTailed: boolean;
  /** Takes every row that the block will need, with the paths at today. */
  start(block: PathBlock): Paths;
  /** Moves the paths to an exercise date from the one before it, or from today for date 0. That may be no time at all. */
  advance(block: PathBlock, paths: Paths, date: number): void;
  /** For rising cash flows, on or after the date, that fall at exercise dates or payment dates of the option. */
  valuer(date: number, cashflows: readonly Cashflow[]): PathValuer<Paths>;
}
