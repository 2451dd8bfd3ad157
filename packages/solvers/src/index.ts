export { ArgumentError, NumericalError, requireNumber, requirePositive } from "./errors.js";
export { hasSettled, type Limit, REFINEMENT_LEVELS, refineToLimit, richardson } from "./extrapolation.js";
export { findRoot, findRootNear } from "./roots.js";
export { type Eigensystem, type Matrix, pivotedCholesky, solveSemidefinite, symmetricEigen } from "./symmetric.js";
export { type ComplexTridiagonal, evolveTridiagonal } from "./tridiagonal.js";
