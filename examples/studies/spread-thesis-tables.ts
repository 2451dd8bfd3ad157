// Recomputes the call prices of T. H. S. Boafo-Yirenkyi, "Valuing Credit Spread Options under Stochastic
// Volatility/Interest Rates" (PhD thesis, London School of Economics, 2003), sections 5.7, 6.7 and 7.7.
// The tables with correlated rates do not give the rate's volatility, so they cannot be recomputed.
import type { StochasticVariance } from "@x/credit-spread";
import { type PricingRequest, price } from "@x/pricers";

/** The variance starts at its long-run level. The last two figures are the thesis's. */
type Row = readonly [
  meanReversion: number,
  variance: number,
  volatility: number,
  closedForm: number,
  simulated: number,
];

const TABLES: readonly { section: string; type: StochasticVariance["type"]; rows: readonly Row[] }[] = [
  {
    section: "5.7",
    type: "gaussian",
    rows: [
      [0.05, 0.05, 0.1, 0.2032125907, 0.2029554558],
      [0.05, 0.06, 0.1, 0.2033142221, 0.2029554626],
      [0.05, 0.25, 0.1, 0.205254911, 0.2029716572],
      [0.2, 0.2, 0.4, 0.2048549003, 0.2030120233],
      [0.2, 0.3, 0.4, 0.2058817398, 0.2030846868],
      [0.2, 0.6, 0.4, 0.2089932438, 0.2037329933],
      [0.3, 0.3, 0.6, 0.2060320831, 0.2031974429],
      [0.3, 0.4, 0.6, 0.2070648231, 0.2033495644],
      [0.3, 0.8, 0.6, 0.2072768672, 0.204697537],
      [0.5, 0.09, 0.2, 0.2036416106, 0.2029564758],
      [0.5, 0.1, 0.2, 0.2037434571, 0.2029567698],
      [0.5, 0.6, 0.2, 0.208901247, 0.2036378389],
      [0.5, 0.09, 0.4, 0.2037306403, 0.2029725462],
      [0.5, 0.1, 0.4, 0.203832531, 0.2029745372],
      [0.5, 0.6, 0.4, 0.2089925762, 0.203720397],
      [4, 0.09, 0.4, 0.2037269257, 0.2029572654],
      [4, 0.1, 0.4, 0.2038288148, 0.2029576826],
      [4, 0.3, 0.4, 0.2058773283, 0.2030178641],
    ],
  },
  {
    section: "6.7",
    type: "cir",
    rows: [
      [4, 0.09, 0.4, 0.2036205802, 0.2029554999],
      [4, 0.1, 0.4, 0.2036783741, 0.2029554999],
      [4, 0.3, 0.4, 0.2048376933, 0.2029983349],
      [0.05, 0.05, 0.1, 0.2032786272, 0.2029554484],
      [0.05, 0.06, 0.1, 0.2032798872, 0.2029554484],
      [0.05, 0.25, 0.1, 0.2033038277, 0.2029680026],
      [0.005, 2, 0.2, 0.2033251871, 0.2131450556],
      [0.005, 2.2, 0.2, 0.203327765, 0.2147307951],
      [0.005, 3, 0.2, 0.203337883, 0.2209322592],
      [0.2, 0.2, 0.4, 0.2034558183, 0.202967697],
      [0.2, 0.3, 0.4, 0.2035050185, 0.2030207558],
      [0.2, 0.6, 0.4, 0.2036526909, 0.2036852839],
      [0.3, 0.3, 0.6, 0.2037032447, 0.2030591318],
      [0.3, 0.4, 0.6, 0.2037759151, 0.203208457],
      [0.3, 0.8, 0.6, 0.2040668565, 0.2046544886],
      [0.5, 0.09, 0.4, 0.2034261171, 0.2029557487],
      [0.5, 0.1, 0.4, 0.2034378316, 0.2029559249],
      [0.5, 0.45, 0.4, 0.2038482654, 0.2032404457],
      [0.5, 0.09, 0.2, 0.2033416869, 0.2029554596],
      [0.5, 0.1, 0.2, 0.2033533992, 0.2029554675],
      [0.5, 0.6, 0.2, 0.2037637532, 0.2036267784],
    ],
  },
  {
    section: "7.7",
    type: "three-halves",
    rows: [
      [0.1, 0.09, 0.2, 0.2038431019, 0.2029554484],
      [0.1, 0.1, 0.2, 0.2039599954, 0.2029554492],
      [0.1, 0.3, 0.2, 0.2093391089, 0.2029897727],
      [0.1, 0.09, 0.4, 0.202711119, 0.2029554484],
      [0.1, 0.1, 0.4, 0.2028304519, 0.2029554484],
      [0.1, 0.3, 0.4, 0.2081914763, 0.2029921654],
      [0.1, 0.09, 0.2, 0.2040516137, 0.2029554485],
      [0.1, 0.1, 0.2, 0.2041334371, 0.2029554491],
      [0.1, 0.45, 0.2, 0.2093699787, 0.2029897262],
      [0.05, 0.09, 0.6, 0.200840495, 0.2029554486],
      [0.05, 0.1, 0.6, 0.2009692528, 0.2029554501],
      [0.05, 0.6, 0.6, 0.2781594754, 0.2036664988],
      [4, 0.09, 0.2, 0.2038028366, 0.2029554485],
      [4, 0.1, 0.2, 0.2039544774, 0.2029554492],
      [4, 0.3, 0.2, 0.2093210829, 0.2029894249],
    ],
  },
];

const [SPREAD, STRIKE, RATE, EXPIRY]: readonly number[] = [0.3, 0.1, 0.06, 0.5];
const FLOOR: number = SPREAD - STRIKE * Math.exp(-RATE * EXPIRY);

function requestOf(type: StochasticVariance["type"], [meanReversion, level, volatility]: Row): PricingRequest {
  const variance = { type, initial: level, meanReversion, longRun: level, volatility };
  return {
    model: { type: "spread-sv", spread: SPREAD, variance, rates: { type: "constant", rate: RATE } },
    instrument: { type: "spread-option", right: "call", expiry: EXPIRY, strike: STRIKE },
  };
}

function printRow(inputs: readonly unknown[], prices: readonly string[], remark: string = ""): void {
  console.log(
    [...inputs.map((one) => `${one}`.padStart(6)), ...prices.map((one) => one.padStart(16))].join("") + remark,
  );
}

console.log(`No call is worth less than ${FLOOR.toFixed(10)}; * marks a printed price below that.`);
for (const { section, type, rows } of TABLES) {
  console.log(`\nSection ${section}: ${type} variance`);
  printRow(["κ", "v₀", "ξ"], ["printed formula", "printed paths", "laplace-density", "true price"]);
  let [formulaGap, pathsGap] = [0, 0];
  for (const row of rows) {
    const request = requestOf(type, row);
    const [closedForm, simulated] = row.slice(3);
    const truth = price(request).price;
    const byDensity = price({ ...request, method: { type: "laplace-density" } }).price;
    formulaGap = Math.max(formulaGap, Math.abs(closedForm - truth));
    pathsGap = Math.max(pathsGap, Math.abs(simulated - truth));
    printRow(
      row.slice(0, 3),
      [closedForm, simulated, byDensity, truth].map((one) => one.toFixed(10)),
      closedForm < FLOOR ? " *" : "",
    );
  }
  console.log(
    `The printed formula is off by up to ${formulaGap.toExponential(1)}, the printed paths by ${pathsGap.toExponential(1)}.`,
  );
}
