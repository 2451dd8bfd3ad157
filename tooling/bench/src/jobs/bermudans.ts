import { type InstrumentSpec, type ModelSpec, price } from "@x/pricers";
import { runQuantLib } from "../peers.js";
import { cpuSeconds, reportRatio } from "../report.js";
import { FLAT_CURVE as curve, hullWhite, twoFactors } from "../requests.js";

interface GridResult {
  readonly points: number;
  readonly miss: number;
  readonly seconds: number;
}

const instrument: InstrumentSpec = {
  type: "swaption",
  side: "payer",
  expiry: 1,
  tenor: 5,
  frequency: 1,
  fixedRate: 0.04,
  exercise: "bermudan",
};

function compare(factors: number, model: (scale: number) => ModelSpec, accuracy: number): void {
  const priced = (scale: number, tolerance: number): number =>
    price({ curve, model: model(scale), instrument, method: { type: "auto", tolerance } }).price;
  const truth = priced(1, 1e-11);
  const theirs = runQuantLib<GridResult>("quantlib_bermudan.py", `${factors}`, `${truth}`, `${accuracy}`);
  if (Math.max(theirs.miss, Math.abs(priced(1, accuracy) - truth)) > accuracy)
    throw new Error(`${factors} factors: the two prices do not meet within ${accuracy}`);
  reportRatio(
    `Bermudan 1x5, ${factors === 1 ? "one factor" : "two factors"}, to ${accuracy.toExponential()}`,
    cpuSeconds((scale) => priced(scale, accuracy)),
    `QuantLib's grid of ${theirs.points} points`,
    theirs.seconds,
  );
}

export function run(): void {
  compare(1, hullWhite, 1e-6);
  compare(2, twoFactors, 1e-5);
}
