export { drawNormals, setStateWord } from "./random";
export * from "./rows";
export { stepSquareRoot } from "./square-root";
