// `jumpIntegral` for real exposures, in double-double arithmetic. Every moment of one price takes the same nodes in time,
// so the rule's own error is a tiny change of model, not noise that the centring would magnify.
import { gaussLegendre } from "@x/quadrature";
import { decayIntegral } from "@x/special-fns";
import { type DoubleDouble, ddExp, ddMultiplyAdd, ddProduct, ddSum, doubleDouble } from "@x/special-fns/internal";
import type { JumpSource } from "./bonds.js";
import type { UsvJump } from "./model.js";

/** At each node, the expected jumps, and the two parts of the exposure s = p·kept + span. */
export type JumpRule = readonly { readonly jumps: number; readonly kept: number; readonly span: number }[];

const NODES: number = 12;
/** The rule integrates eˣ to rounding over a panel this long. */
const PANEL_REACH: number = 6;

/** A rule that suits every exposure up to p, and powers of it as high; undefined if it has more than `most` nodes. */
export function jumpRule(jump: UsvJump, expiry: number, p: number, most: number): JumpRule | undefined {
  const { intensity, mean, volatility, decay } = jump;
  const growth = Math.exp(Math.max(-decay * expiry, 0));
  const largest = p * growth + decayIntegral(decay, expiry);
  const speed = growth * (1 + Math.abs(decay) * p) * (Math.abs(mean) + volatility * volatility * largest);
  const panels = Math.ceil(((speed + 6 * Math.abs(decay)) * expiry) / PANEL_REACH);
  if (!(panels * NODES <= most)) return undefined;
  const { nodes, weights } = gaussLegendre(NODES);
  const width = expiry / panels;
  return Array.from({ length: panels * NODES }, (_, i) => {
    const t = width * (Math.floor(i / NODES) + (1 + nodes[i % NODES]) / 2);
    return {
      jumps: (intensity * width * weights[i % NODES]) / 2,
      kept: Math.exp(-decay * t),
      span: decayIntegral(decay, t),
    };
  });
}

/** What one kind of jump adds to ln E exp(Σ counts[m]·Xₘ). */
export function ddJumpLogMoment(
  { jump, exposures }: JumpSource,
  rule: JumpRule,
): (counts: readonly number[]) => DoubleDouble {
  const [minusMean, half] = [doubleDouble(-jump.mean), doubleDouble(0.5 * jump.volatility ** 2)];
  const integral = (p: DoubleDouble): DoubleDouble =>
    rule.reduce((sum, { jumps, kept, span }) => {
      const s = ddMultiplyAdd(p, doubleDouble(kept), doubleDouble(span));
      return ddMultiplyAdd(doubleDouble(jumps), ddExp(ddProduct(s, ddMultiplyAdd(half, s, minusMean))), sum);
    }, doubleDouble(0));
  const minusBase = ddProduct(integral(doubleDouble(0)), doubleDouble(-1));
  const compensators = exposures.map((exposure) => ddSum(integral(doubleDouble(exposure)), minusBase));
  return (counts) => {
    let [p, log] = [doubleDouble(0), minusBase];
    counts.forEach((count, m) => {
      p = ddMultiplyAdd(doubleDouble(count), doubleDouble(exposures[m]), p);
      log = ddMultiplyAdd(doubleDouble(-count), compensators[m], log);
    });
    return ddSum(log, integral(p));
  };
}
