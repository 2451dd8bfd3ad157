// How the error of the Edgeworth expansion depends on its order (Repplinger, chapters 4, 5 and 7).
// The series is asymptotic: the wider the law, the sooner a higher order makes it worse.
import { edgeworth } from "@x/edgeworth";
import { type InstrumentSpec, type ModelSpec, PricingError, price } from "@x/pricers";
import { incompleteGamma } from "@x/special-fns";

const ORDERS: readonly (number | undefined)[] = [2, 3, 4, 5, 7, 10, 14, 20, undefined];

function printRow(label: string, cells: readonly string[]): void {
  console.log(label.padEnd(26) + cells.map((cell) => cell.padStart(11)).join(""));
}

/** The worst error of the distribution function within three deviations of the mean. */
function chiSquareError(degrees: number, order: number | undefined): string {
  const cumulants = [degrees];
  while (cumulants.length < 22) cumulants.push(2 * cumulants.length * cumulants[cumulants.length - 1]);
  const series = edgeworth(cumulants);
  const points = Array.from({ length: 25 }, (_, i) => degrees + (i / 4 - 3) * Math.sqrt(2 * degrees));
  const errors = points.map((x) => series.cdf(x, order) - (x > 0 ? incompleteGamma(degrees / 2, x / 2).lower : 0));
  return Math.max(...errors.map(Math.abs)).toExponential(0);
}

function priceError(model: ModelSpec, expiry: number, tenor: number, order: number | undefined): string {
  const instrument: InstrumentSpec = { type: "swaption", side: "payer", expiry, tenor, frequency: 2, fixedRate: 0.045 };
  try {
    const { error, details } = price({
      curve: { type: "flat", rate: 0.04 },
      model,
      instrument,
      method: { type: "edgeworth", order },
    });
    return error.toExponential(0) + (order ? "" : ` (${details.order})`);
  } catch (error) {
    if (error instanceof PricingError) return "refused";
    throw error;
  }
}

const factor = { volatility: 0.01, decay: 0.1 };
const variance = { variance: 1, varianceMeanReversion: 1.5, longRunVariance: 1, volOfVariance: 0.8, correlation: 0.3 };
const CASES: readonly [string, ModelSpec, number, number][] = [
  ["Hull–White 1x1", { type: "gaussian-hjm", factors: [factor] }, 1, 1],
  ["Hull–White 5x5", { type: "gaussian-hjm", factors: [factor] }, 5, 5],
  ["Hull–White 10x20", { type: "gaussian-hjm", factors: [factor] }, 10, 20],
  [
    "random field 1x20",
    { type: "random-field", fields: [{ ...factor, kernel: "smooth", correlationDecay: 0.3 }] },
    1,
    20,
  ],
  ["USV 1x1", { type: "usv", factors: [{ ...factor, ...variance }] }, 1, 1],
  ["USV 5x1", { type: "usv", factors: [{ ...factor, ...variance }] }, 5, 1],
];

printRow(
  "highest cumulant",
  ORDERS.map((order) => String(order ?? "critical")),
);
for (const degrees of [100, 30, 10])
  printRow(
    `chi-square, ${degrees} degrees`,
    ORDERS.map((order) => chiSquareError(degrees, order)),
  );
for (const [label, model, expiry, tenor] of CASES)
  printRow(
    label,
    ORDERS.map((order) => priceError(model, expiry, tenor, order)),
  );
