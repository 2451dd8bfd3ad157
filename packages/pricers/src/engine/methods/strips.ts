import type { MonteCarloSettings } from "@x/montecarlo";
import type { CashflowOption, Sensitivities } from "@x/rates-models";
import type { MethodSettings, MethodValuation, Pricer } from "../../models/definition.js";
import type { OptionStrip } from "../../resolve/claims.js";

/** The sensitivities of a strip, if every option has them. */
function joinSensitivities(
  parts: readonly { weight: number; valuation: MethodValuation }[],
): Sensitivities | undefined {
  if (!parts.every(({ valuation }) => valuation.sensitivities)) return undefined;
  const all = parts.map(({ valuation }) => valuation.sensitivities as Sensitivities);
  // An option whose exercise is already decided does not move with the model.
  const decided = ({ probabilities: [chances] }: Sensitivities): boolean =>
    chances.every((one) => one === 0 || one === 1);
  const nearby = (model: unknown): number =>
    all.reduce((sum, one, i) => sum + parts[i].weight * (one.nearby?.(model) ?? 0), 0);
  return {
    probabilities: all.flatMap(({ probabilities }) => probabilities),
    error: Math.max(...all.map(({ error }) => error)),
    nearby: all.some((one) => one.nearby) && all.every((one) => one.nearby || decided(one)) ? nearby : undefined,
  };
}

/** Adds up weighted valuations. Errors add, or add in squares if they are independent; `order` and `steps` take the largest. */
export function sumValuations(
  parts: readonly { weight: number; valuation: MethodValuation }[],
  independent: boolean = false,
): MethodValuation {
  let [price, error, lower, upper] = [0, 0, 0, 0];
  const details: Record<string, number> = {};
  const warnings = new Set<string>();
  for (const { weight, valuation } of parts) {
    price += weight * valuation.price;
    error += independent ? (weight * valuation.error) ** 2 : Math.abs(weight) * valuation.error;
    lower += weight * ((weight > 0 ? valuation.lower : valuation.upper) ?? Number.NaN);
    upper += weight * ((weight > 0 ? valuation.upper : valuation.lower) ?? Number.NaN);
    for (const key of ["order", "paths", "steps"])
      if (valuation.details?.[key] !== undefined) details[key] = Math.max(details[key] ?? 0, valuation.details[key]);
    for (const warning of valuation.warnings ?? []) warnings.add(warning);
  }
  const methods = parts.map(({ valuation }) => valuation.method);
  return {
    price,
    error: independent ? Math.sqrt(error) : error,
    lower: Number.isNaN(lower) ? undefined : lower,
    upper: Number.isNaN(upper) ? undefined : upper,
    method: methods.find((method) => method !== "closed-form") ?? methods[0],
    details,
    warnings: [...warnings],
    sensitivities: joinSensitivities(parts),
  };
}

/** Prices a strip one option at a time, each to its share of the tolerance. */
export function optionByOption<Model>(
  value: (model: Model, option: CashflowOption, settings: MethodSettings) => MethodValuation,
): Pricer<Model, OptionStrip> {
  return (model, { options }, settings) => {
    if (options.length === 1 && options[0].weight === 1) return value(model, options[0].option, settings);
    const shared = { ...settings, tolerance: settings.tolerance / options.length };
    return sumValuations(options.map(({ weight, option }) => ({ weight, valuation: value(model, option, shared) })));
  };
}

/** Simulates each option of a strip on a stream of its own. */
export function simulatedOneByOne<Model>(
  value: (model: Model, option: CashflowOption, settings: MonteCarloSettings) => MethodValuation,
): Pricer<Model, OptionStrip> {
  return (model, { options }, { simulation }) => {
    if (options.length === 1 && options[0].weight === 1) return value(model, options[0].option, simulation);
    const tolerance = simulation.tolerance && simulation.tolerance / Math.sqrt(options.length);
    const parts = options.map(({ weight, option }, i) => ({
      weight,
      valuation: value(model, option, { ...simulation, tolerance, seed: `${simulation.seed ?? 1}:${i}` }),
    }));
    // One period that is far out of the money says nothing against the error of the whole.
    const doubted = parts.filter(({ valuation }) => valuation.warnings?.length);
    const total = sumValuations(parts, true);
    const minor =
      doubted.length < parts.length && doubted.every(({ valuation }) => valuation.error < 0.1 * total.error);
    return { ...total, warnings: minor ? [] : doubted.slice(-1).flatMap(({ valuation }) => valuation.warnings ?? []) };
  };
}
