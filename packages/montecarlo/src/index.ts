export type { Batch } from "./batch.js";
export type { Moments } from "./moments.js";
export { PATHS_PER_BLOCK, type PathBlock, type Row, type RowArithmetic } from "./path-block.js";
export {
  type BatchExecutor,
  type Estimate,
  type MonteCarloSettings,
  type Simulation,
  simulate,
  visitPaths,
} from "./simulate.js";
export { type SquareRootProcess, type SquareRootStep, squareRootStep } from "./square-root.js";
