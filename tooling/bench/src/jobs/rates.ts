import type { MethodSpec, ModelSpec } from "@x/pricers";
import { reportPricing } from "../report.js";
import { BOND_CALL, FLAT_CURVE as curve, hullWhite, payer, twoFactors } from "../requests.js";

function threeFactors(scale: number): ModelSpec {
  return {
    type: "gaussian-hjm",
    factors: [
      { volatility: 0.008 * scale, decay: 1.2 },
      { volatility: 0.007, decay: 0.3 },
      { volatility: 0.009, decay: 0.03 },
    ],
  };
}

function fongVasicek(scale: number): ModelSpec {
  return {
    type: "fong-vasicek",
    rate: 0.04,
    meanReversion: 0.3,
    longRunRate: 0.04,
    variance: 1.5e-4,
    varianceMeanReversion: 1,
    longRunVariance: 1.5e-4,
    volOfVariance: 0.015 * scale,
    correlation: 0.3,
  };
}

const PATHS: MethodSpec = { type: "monte-carlo", paths: 100_000, steps: 100 };

export function run(): void {
  reportPricing([
    {
      name: "Hull–White 5x5 swaption",
      request: (s) => ({ curve, model: hullWhite(s), instrument: payer(5, 5) }),
      price: 0.0218277019,
      peers: ["hull-white-5x5"],
    },
    {
      name: "two factors, 5x5",
      request: (s) => ({ curve, model: twoFactors(s), instrument: payer(5, 5) }),
      price: 0.0210889923,
      peers: ["g2-5x5"],
    },
    {
      name: "two factors, 1x20",
      request: (s) => ({ curve, model: twoFactors(s), instrument: payer(1, 20) }),
      price: 0.029920798,
      peers: ["g2-1x20"],
    },
    {
      name: "three factors, 1x20",
      request: (s) => ({ curve, model: threeFactors(s), instrument: payer(1, 20) }),
      price: 0.0402639224,
    },
    {
      name: "Fong–Vasicek bond option",
      request: (s) => ({ model: fongVasicek(s), instrument: BOND_CALL }),
      price: 0.0094282407,
    },
    {
      name: "Fong–Vasicek 5x5",
      request: (s) => ({ model: fongVasicek(s), instrument: payer(5, 5) }),
      price: 0.0112448739,
    },
    {
      name: "Fong–Vasicek, 100,000 paths of 100 steps",
      request: (s) => ({ model: fongVasicek(s), instrument: BOND_CALL, method: PATHS }),
      price: 0.0094282407,
      peers: ["native-paths"],
    },
  ]);
}
