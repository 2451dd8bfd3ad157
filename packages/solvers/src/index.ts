export { type PlaneDiffusion, planeStepper, stopOnPlane } from "./adi.js";
export { type Limit, refineToLimit } from "./converge.js";
export { type ExercisePremium, type ExerciseRight, exercisePremium, type SecondState } from "./early-exercise.js";
export { ArgumentError, NumericalError, requireNumber, requirePositive } from "./errors.js";
export { hasSettled, REFINEMENT_LEVELS, richardson } from "./extrapolation.js";
export { findRoot, findRootNear } from "./roots.js";
export { type LineDiffusion, type StoppingProblem, stopOnLine } from "./stopping.js";
export { type Eigensystem, type Matrix, pivotedCholesky, solveSemidefinite, symmetricEigen } from "./symmetric.js";
export { type ComplexTridiagonal, evolveTridiagonal } from "./tridiagonal.js";
