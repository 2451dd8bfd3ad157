export { ArgumentError, NumericalError, requireNumber, requirePositive } from "./errors.js";
export { findRoot, findRootNear } from "./roots.js";
export { type Eigensystem, type Matrix, pivotedCholesky, solveSemidefinite, symmetricEigen } from "./symmetric.js";
