// pnpm accuracy [TEXT]: prints the tables of docs/accuracy.md, or their rows that contain TEXT. SEED draws other cases,
// SCALE multiplies their number, and VERBOSE lists each refusal, each error that fell short and each row's time.
import { type Figures, figuresOf, missedGoals } from "./figures.js";
import { type Outcome, runSweep, type Sweep } from "./sweep.js";
import { allSweeps, nameOf } from "./sweeps.js";
import { autoTable, methodTable, modelTable } from "./tables.js";

const text: string = process.argv[2] ?? "";
const { SEED = "1", SCALE = "1", VERBOSE }: NodeJS.ProcessEnv = process.env;

function run(sweep: Sweep): Outcome {
  const start = process.cpuUsage();
  if (process.stderr.isTTY && !VERBOSE) process.stderr.write(`${nameOf(sweep)}\x1b[K\r`);
  const outcome = runSweep(sweep, Math.ceil(Number(SCALE) * sweep.cases), SEED);
  if (VERBOSE) console.log(`${nameOf(sweep)} took ${(process.cpuUsage(start).user / 1e6).toFixed(1)} s`);
  return outcome;
}

const outcomes: Outcome[] = (await allSweeps())
  .filter((sweep) => nameOf(sweep).includes(text))
  .toSorted((a, b) => a.model.localeCompare(b.model, "en"))
  .map(run);
const auto: Outcome[] = outcomes.filter(({ sweep }) => sweep.method.type === "auto");
const named: Outcome[] = outcomes.filter((outcome) => !auto.includes(outcome));
const models: [string, Figures][] = [...new Set(auto.map(({ sweep }) => sweep.model))].map((model) => [
  model,
  figuresOf(auto.filter(({ sweep }) => sweep.model === model)),
]);
if (auto.length > 0) console.log(`${modelTable([...models, ["all", figuresOf(auto)]])}\n\n${autoTable(auto)}\n`);
if (named.length > 0) console.log(`${methodTable(named)}\n`);

const faults: string[] = outcomes.flatMap(({ sweep, faults }) => faults.map((fault) => `${nameOf(sweep)}: ${fault}`));
console.log(`${outcomes.reduce((sum, { compared }) => sum + compared, 0)} cases, ${faults.length} faults`);
// The goals are for a whole model, and some of its rows may have been left out.
const complaints: string[] = text
  ? []
  : models.flatMap(([name, one]) => missedGoals(one).map((goal) => `${name} ${goal}`));
if (!outcomes.some(({ compared }) => compared > 0)) complaints.push(`No case was run for "${text}" at SCALE=${SCALE}.`);
for (const line of [...faults, ...complaints]) console.error(line);
process.exitCode = faults.length + complaints.length > 0 ? 1 : 0;
