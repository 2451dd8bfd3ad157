// The Markdown tables of docs/accuracy.md.
import { type Figures, figuresOf, median } from "./figures.js";
import type { Outcome } from "./sweep.js";
import { nameOf } from "./sweeps.js";

/** These give their distance from the true price as their `error`, so agreeing with it is no test. */
const MEASURED: RegExp = /edgeworth|stochastic-duration|frobenius|variance-proxy|laplace-density|usv: closed-form/;
const NONE: string = "–";
const COVERAGE: readonly string[] = ["sharp cases", "covered", "if `error` were 0", "median `error`", "median ratio"];

function power(value: number): string {
  return Number.isNaN(value) ? NONE : value === 0 ? "0" : value.toExponential(0);
}

/** Rounded down, so that 100% means all. */
function share(count: number, total: number): string {
  return total === 0 ? NONE : `${(Math.floor((1000 * count) / total) / 10).toFixed(1)}%`;
}

function coverage({ tested, covered, coveredByZero, error, ratio }: Figures): (string | number)[] {
  const times = ratio < 1000 ? String(Number(ratio.toPrecision(2))) : power(ratio);
  return [tested, share(covered, tested), share(coveredByZero, tested), power(error), times];
}

function table(words: readonly string[], numbers: readonly string[], rows: readonly (string | number)[][]): string {
  const rule = [...words.map(() => "---"), ...numbers.map(() => "--:")];
  return [[...words, ...numbers], rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function modelTable(models: readonly (readonly [string, Figures])[]): string {
  const rows = models.map(([model, one]) => [model, one.compared, share(one.agreed, one.compared), ...coverage(one)]);
  return table(["model"], ["cases", "agrees", ...COVERAGE], rows);
}

export function autoTable(outcomes: readonly Outcome[]): string {
  const rows = outcomes.map((outcome) => {
    const { sweep, compared, refused, warned, agreed, worst } = outcome;
    const routes = sweep.against + (sweep.sharper ? `; ${sweep.sharper.against}` : "");
    const agrees = sweep.refines ? NONE : share(agreed, compared);
    const name = nameOf(sweep).replace(": auto", "");
    return [name, routes, compared, refused, warned, power(worst), agrees, ...coverage(figuresOf([outcome]))];
  });
  return table(["model and trade", "against"], ["cases", "refused", "warned", "worst", "agrees", ...COVERAGE], rows);
}

export function methodTable(outcomes: readonly Outcome[]): string {
  const rows = outcomes.map(({ sweep, compared, refused, warned, worst, worstUnwarned, errors, agreed }) => [
    nameOf(sweep),
    sweep.against,
    compared,
    refused,
    warned,
    ...[worst, worstUnwarned, median(errors)].map(power),
    MEASURED.test(nameOf(sweep)) ? NONE : share(agreed, compared),
  ]);
  const numbers = ["cases", "refused", "warned", "worst", "worst unwarned", "median `error`", "agrees"];
  return table(["model and method", "against"], numbers, rows);
}
