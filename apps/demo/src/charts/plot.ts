// The part of Observable Plot that is used. It loads with the first chart.
export {
  areaY,
  barY,
  cell,
  dot,
  line,
  lineY,
  plot,
  pointer,
  pointerX,
  ruleX,
  ruleY,
  text,
  tip,
} from "@observablehq/plot";
