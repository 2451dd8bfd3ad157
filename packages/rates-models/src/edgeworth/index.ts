export { gaussianEdgeworth } from "./gaussian.js";
export { usvEdgeworth } from "./usv.js";
