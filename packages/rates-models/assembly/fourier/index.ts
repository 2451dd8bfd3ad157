export { poleSums } from "./poles";
export { advanceRiccati } from "./riccati";
export { affine, combine, divide, dot, exp, multiply, multiplyAdd, setLength, sizeDot } from "./rows";
export { advanceShortRate, shortRatePair } from "./short-rate";
