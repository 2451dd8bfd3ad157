import type { MonteCarloSettings } from "@x/montecarlo";
import { gaussLegendre } from "@x/quadrature";
import { complexSlot } from "@x/quadrature/internal";
import { changeTimesOf, DEFAULT_TOLERANCE, parametersAt, stepsOver } from "@x/solvers/internal";
import { type ComplexSlot, decayIntegral } from "@x/special-fns";
import { type CashflowOption, intrinsicValue } from "../../claims/cashflow-option.js";
import { forwardOption } from "../../claims/forward-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { integratedVariance } from "../../math/field-kernel.js";
import { newRiccati } from "../../math/riccati/equation.js";
import { invertSinglePayment, type LogMoment } from "../../methods/fourier/single-payment.js";
import { hasHeavyTail } from "../../methods/heavy-tails.js";
import { basketOf } from "./basket.js";
import { bondsOf, ONE } from "./bonds.js";
import { bondLaw, oriented } from "./fourier.js";
import { jumpIntegral } from "./jumps.js";
import type { Usv } from "./model.js";
import { FEWEST_STEPS, simulatePeriod } from "./monte-carlo.js";
import { accrualOf } from "./overnight-transform.js";
import {
  compensatorOf,
  defaultSteps,
  drawJumps,
  jumpStep,
  PERIOD_ROWS,
  type Period,
  periodOver,
  varianceStep,
} from "./paths.js";
import { taylorSolver } from "./transform.js";

const FEWEST_ACCRUAL_STEPS: number = 16;
const ZERO: ComplexSlot = { re: 0, im: 0 };

/** The transform of exp(−∫r) over the period, relative to its forward value. */
function accrualLogMoment(model: Usv, start: number, length: number): LogMoment {
  const work = newRiccati();
  const { logMoment } = basketOf(
    bondsOf(model, start, [length], work),
    [1],
    taylorSolver,
    accrualOf({ from: start, to: start + length }),
  );
  const part: ComplexSlot = complexSlot();
  const compensators = model.jumps.map((jump) => {
    jumpIntegral(jump, length, ZERO, ONE, work, part);
    return part.re;
  });
  return (re, im, out) => {
    if (!logMoment(re, im, out)) return false;
    model.jumps.forEach((jump, k) => {
      jumpIntegral(jump, length, ZERO, { re, im }, work, part);
      out.re += part.re - re * compensators[k];
      out.im += part.im - im * compensators[k];
    });
    return out.re < Number.POSITIVE_INFINITY;
  };
}

/**
 * A caplet (put) or floorlet (call) on the overnight rate compounded from `expiry` to the option's one payment date,
 * by Fourier inversion. It is the option on that payment with exp(−∫r) in place of the bond price.
 */
export function usvOvernight(model: Usv, option: CashflowOption, tolerance: number = DEFAULT_TOLERANCE): Valuation {
  const forward = forwardOption(model, option);
  const length = forward.tenors[0];
  // A bond has nearly the same law, which is enough to place the contour: a third of the way into the period, or at its
  // end if the volatility starts later than that.
  const early = bondLaw(model, option.expiry + length / 3, length);
  const late = model.factors.some(({ changes }) => changes)
    ? bondLaw(model, option.expiry + length, length / 3)
    : early;
  const shape = late.deviation > early.deviation ? late : early;
  return invertSinglePayment(
    forward,
    { ...shape, logMoment: accrualLogMoment(model, option.expiry, length) },
    tolerance,
  );
}

function meanOver(f: (u: number) => number, from: number, length: number): number {
  const { nodes, weights } = gaussLegendre(3);
  return nodes.reduce((sum, node, j) => sum + 0.5 * weights[j] * f(from + 0.5 * length * (1 + node)), 0);
}

/** The time to the period's start, then the period itself under the pricing measure. The normal part is never drawn. */
function accrualPeriod(model: Usv, start: number, length: number, before: number, during: number): Period {
  const opening = before > 0 ? periodOver(model, { from: 0, to: start }, [length], before) : undefined;
  const end = start + length;
  const spans = stepsOver({ from: start, to: end }, during, changeTimesOf(model.factors));
  const factors = model.factors.map((given) =>
    spans.map(({ from, to }) => {
      const [factor, left, dt] = [parametersAt(given, from), end - to, to - from];
      const [rate, shared] = [factor.volatility ** 2, factor.correlation ** 2];
      const along = rate * meanOver((u) => decayIntegral(factor.decay, u) ** 2, left, dt);
      const across = (1 - shared) * rate * meanOver((u) => integratedVariance(factor, u), left, dt) * dt;
      return { move: varianceStep(factor, dt, factor.varianceMeanReversion, Math.sqrt(along), shared * along), across };
    }),
  );
  const jumps = model.jumps.map((jump) =>
    spans.map(({ from, to }) =>
      jumpStep(
        jump,
        end - to,
        to - from,
        (u) => decayIntegral(jump.decay, u),
        () => 0,
      ),
    ),
  );
  return {
    drivers: new Array(factors.length + jumps.length).fill((opening?.drivers[0] ?? 0) + spans.length),
    scratchRows: PERIOD_ROWS,
    advance(block, variances, [log], rows, rest = block.row()): void {
      opening?.advance(block, variances, [log], rows, rest);
      const [z, average, , x, y, hidden] = rows;
      for (const row of [x, y, hidden]) block.fill(row, 0);
      factors.forEach((steps, k) => {
        for (const { move, across } of steps) {
          move(block, variances[k], { x, y, hidden }, rows, k);
          block.addScaled(rest, across, average);
        }
      });
      jumps.forEach((steps, k) => {
        drawJumps(block, steps, x, hidden, z, factors.length + k);
        block.affine(log, -compensatorOf(steps, 1), 1, log);
      });
      block.addScaled(rest, 1, hidden);
      block.addScaled(log, -1, x);
      block.addScaled(log, -0.5, y);
      block.addScaled(log, 0.5, hidden);
    },
  };
}

/** `usvOvernight` by simulating the variances and the jumps to the period's end. */
export function usvOvernightMonteCarlo(
  model: Usv,
  option: CashflowOption,
  settings: MonteCarloSettings = {},
): Valuation {
  const { expiry } = option;
  const forward = forwardOption(model, option);
  if (!(forward.forwards[0] * forward.strike > 0) || model.factors.length + model.jumps.length === 0)
    return intrinsicValue(model, option);
  const length = forward.tenors[0];
  const stepsFor = (span: number, fewest: number): number =>
    settings.steps
      ? Math.max(Math.round((settings.steps * span) / (expiry + length)), 1)
      : defaultSteps(model, span, fewest);
  const [before, during] = [
    expiry > 0 ? stepsFor(expiry, FEWEST_STEPS) : 0,
    stepsFor(length, expiry < length ? 4 * FEWEST_ACCRUAL_STEPS : FEWEST_ACCRUAL_STEPS),
  ];
  const period = accrualPeriod(model, expiry, length, before, during);
  const heavy = hasHeavyTail(() => accrualLogMoment(model, expiry, length));
  return simulatePeriod(
    model,
    oriented(forward, Math.sign(forward.strike)),
    period,
    heavy,
    expiry + length,
    before + during,
    settings,
  );
}
