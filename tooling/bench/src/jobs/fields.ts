import { type ModelSpec, price, priceStrikes } from "@x/pricers";
import { cpuSeconds, duration, reportFigure, reportPricing, reportRatio } from "../report.js";
import { BOND_CALL, FLAT_CURVE as curve, payer, twoFactors } from "../requests.js";

const STRIKES: number = 512;

function field(scale: number): ModelSpec {
  return {
    type: "random-field",
    fields: [{ volatility: 0.012 * scale, decay: 0.08, kernel: "exponential", correlationDecay: 0.15 }],
  };
}

function usv(scale: number, extended: boolean = false): ModelSpec {
  const variance = { variance: 1, varianceMeanReversion: 0.8, longRunVariance: 1, volOfVariance: 1, correlation: 0.3 };
  const factor = { volatility: 0.01 * scale, decay: 0.1, ...variance };
  if (!extended) return { type: "usv", factors: [factor] };
  const jumps = [{ intensity: 1, mean: 0.002, volatility: 0.005, decay: 0.3 }];
  return { type: "usv", factors: [{ ...factor, kernel: "smooth", correlationDecay: 0.5 }], jumps };
}

function reportStrip(): void {
  const ladder = { from: 0.75, to: 0.95, count: STRIKES };
  const strip = (scale: number): { strike: number; price: number }[] =>
    priceStrikes({ curve, model: usv(scale), instrument: BOND_CALL }, ladder);
  const rows = strip(1);
  const oneByOne = (scale: number): number[] =>
    rows.map(
      ({ strike }) =>
        price({ curve, model: usv(scale), instrument: { ...BOND_CALL, strike } as typeof BOND_CALL }).price,
    );
  if (!oneByOne(1).every((alone, m) => Math.abs(alone - rows[m].price) < 1e-9))
    throw new Error("the strip of strikes differs from the prices one by one");
  reportRatio(`USV, ${STRIKES} strikes by fractional FFT`, cpuSeconds(strip), "auto, one by one", cpuSeconds(oneByOne));
}

export function run(): void {
  reportPricing([
    {
      name: "random field 5x5 swaption",
      request: (s) => ({ curve, model: field(s), instrument: payer(5, 5) }),
      price: 0.0253229104,
    },
    {
      name: "Edgeworth 1x20 swaption, order 7",
      request: (s) => ({
        curve,
        model: twoFactors(s),
        instrument: payer(1, 20),
        method: { type: "edgeworth", order: 7 },
      }),
      price: 0.029920693,
    },
    {
      name: "USV bond option",
      request: (s) => ({ curve, model: usv(s), instrument: BOND_CALL }),
      price: 0.011091688,
    },
    {
      name: "USV 5x5 swaption",
      request: (s) => ({ curve, model: usv(s), instrument: payer(5, 5) }),
      price: 0.0211189192,
    },
  ]);
  const extended = (scale: number): unknown => price({ curve, model: usv(scale, true), instrument: payer(5, 5) });
  reportFigure("USV 5x5 swaption, kernel and jumps", duration(cpuSeconds(extended)));
  reportStrip();
}
