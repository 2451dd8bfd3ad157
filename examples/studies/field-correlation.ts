// How option prices depend on the correlation of a random field (Repplinger, chapter 6).
// Decorrelating forward rates makes a swaption cheaper beside a cap. Decorrelating bonds, as the book's formulas do,
// makes both dearer.
import { type InstrumentSpec, price } from "@x/pricers";

const CORRELATION_DECAYS: readonly number[] = [0, 0.05, 0.1, 0.2, 0.5, 1, 2];
const TRADES: readonly [string, InstrumentSpec][] = [
  ["5x5 swaption", { type: "swaption", side: "payer", expiry: 5, tenor: 5, frequency: 2, fixedRate: "atm" }],
  ["cap from 5 to 10", { type: "cap", start: 5, maturity: 10, frequency: 2, strike: "atm" }],
  ["1-year call, 5-year bond", { type: "zero-bond-option", right: "call", expiry: 1, maturity: 5, strike: "atm" }],
];

function printRow(label: string, cells: readonly string[]): void {
  console.log(label.padEnd(26) + cells.map((cell) => cell.padStart(8)).join(""));
}

console.log("At-the-money prices in basis points, against the kernel's correlationDecay");
for (const [name, instrument] of TRADES) {
  printRow(`\n${name} `.padEnd(27), CORRELATION_DECAYS.map(String));
  for (const correlate of ["forwards", "bonds"] as const)
    for (const kernel of ["exponential", "smooth"] as const) {
      const prices = CORRELATION_DECAYS.map((correlationDecay) => {
        const fields = [{ volatility: 0.012, decay: 0.2, kernel, correlationDecay }];
        return price({
          curve: { type: "flat", rate: 0.04 },
          model: { type: "random-field", fields, correlate },
          instrument,
        }).price;
      });
      printRow(
        `  ${correlate}, ${kernel}`,
        prices.map((value) => (1e4 * value).toFixed(1)),
      );
    }
}
