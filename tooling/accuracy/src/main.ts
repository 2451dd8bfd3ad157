// pnpm accuracy [TEXT]: prints the table of docs/accuracy.md, or its rows that contain TEXT.
// SEED draws other cases, and VERBOSE lists each refusal and each error that fell short.
import { type Outcome, runSweep } from "./sweep.js";
import { allSweeps, nameOf } from "./sweeps.js";

const COVERAGE_GOAL: number = 0.99;

function figure(value: number): string {
  return value === 0 ? "0" : value.toExponential(0);
}

function rowOf({ sweep, compared, refused, warned, worst, worstUnwarned, covered, errors }: Outcome): string {
  const median = errors.toSorted((a, b) => a - b)[errors.length >> 1] ?? 0;
  const coverage = `${((100 * covered) / compared).toFixed(1)}%`;
  return `| ${[nameOf(sweep), sweep.against, compared, refused, warned, figure(worst), figure(worstUnwarned), figure(median), coverage].join(" | ")} |`;
}

console.log(
  "| model and method | against | cases | refused | warned | worst | worst unwarned | median `error` | covered |",
);
console.log("| --- | --- | --: | --: | --: | --: | --: | --: | --: |");
const outcomes: Outcome[] = [];
for (const sweep of await allSweeps()) {
  if (!nameOf(sweep).includes(process.argv[2] ?? "")) continue;
  outcomes.push(runSweep(sweep, sweep.cases, process.env.SEED ?? "1"));
  console.log(rowOf(outcomes[outcomes.length - 1]));
}
const total = (count: (outcome: Outcome) => number): number =>
  outcomes.reduce((sum, outcome) => sum + count(outcome), 0);
const faults: string[] = outcomes.flatMap(({ sweep, faults }) => faults.map((fault) => `${nameOf(sweep)}: ${fault}`));
const [compared, covered]: number[] = [total((one) => one.compared), total((one) => one.covered)];
console.log(`\n${compared} cases, ${((100 * covered) / compared).toFixed(2)}% covered, ${faults.length} faults`);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 || !(covered >= COVERAGE_GOAL * compared) ? 1 : 0;
