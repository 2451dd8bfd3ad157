// European options under the Gaussian models, with each covariance taken from its definition.
import type { ModelSpec, PricingRequest } from "@x/pricers";
import type { Route, Truth } from "../sweep.js";
import { decayed, exp, minus, plus, product, sum, times, type Wide, wide } from "./arithmetic.js";
import {
  curveOf,
  type Discount,
  type PaymentOption,
  paymentOptionOf,
  squaredExposure,
  vasicekDiscount,
} from "./claims.js";
import { integral } from "./integral.js";
import { lognormalPaymentOption } from "./lognormal-payments.js";

type Field = Extract<ModelSpec, { type: "random-field" }>["fields"][number];
type Factor = Pick<Field, "volatility" | "decay">;
type Covariance = (i: number, j: number) => Wide;

function exposuresOf(decay: number, { period, values }: PaymentOption): Wide[] {
  return values.map((_, i) => decayed(decay, times(i + 1, period)));
}

function factorCovariance(x: Factor, y: Factor, correlation: number, option: PaymentOption): Covariance {
  const [first, second] = [x, y].map(({ decay }) => exposuresOf(decay, option));
  const scale = product(correlation, x.volatility, y.volatility, decayed(x.decay + y.decay, option.expiry));
  return (i, j) => product(scale, first[i], second[j]);
}

/** The double integral of e^(−β(s + s′)) c(|s − s′|) up to two tenors, as a sum over squares of one period. */
export function forwardField(
  { decay, kernel, correlationDecay: gamma }: Omit<Field, "volatility">,
  period: number,
  count: number,
): Covariance {
  const c = (d: number): number => (kernel === "smooth" ? 1 + gamma * d : 1) * Math.exp(-gamma * d);
  const along = (t: number): number => (decay === 0 ? t : -Math.expm1(-2 * decay * t) / (2 * decay));
  const squares = Array.from({ length: count }, (_, k) =>
    integral(
      (d) => along(period - d) * Math.exp(-decay * d) * (c(k * period + d) + c(Math.abs(k * period - d))),
      period,
      3 * Math.abs(decay) + gamma,
    ),
  );
  const kept = Array.from({ length: 2 * count }, (_, k) => exp(product(-decay, k, period)));
  const sums: Wide[][] = [];
  for (let i = 0; i < count; i++) {
    let row = wide(0);
    sums.push(
      squares.map((_, j) => {
        row = plus(row, times(kept[i + j], squares[Math.abs(i - j)]));
        return plus(row, sums[i - 1]?.[j] ?? 0);
      }),
    );
  }
  return (i, j) => sums[i][j];
}

/** Each bond has one value of the field. With B(x + t) = B(t) + e^(−βt) B(x), three integrals over t serve every pair. */
function bondField({ decay, kernel, correlationDecay: gamma }: Field, option: PaymentOption): Covariance {
  const b = [wide(0), ...exposuresOf(decay, option)];
  const c = b.map((_, k) => {
    const distance = product(gamma, k, option.period);
    return times(kernel === "smooth" ? plus(1, distance) : 1, exp(times(-1, distance)));
  });
  const span = decayed(decay, option.expiry);
  const [level, mixed, far] = [
    squaredExposure(decay, option.expiry),
    product(0.5, span, span),
    decayed(2 * decay, option.expiry),
  ];
  const bonds: Covariance = (i, j) =>
    times(c[Math.abs(i - j)], sum([level, times(mixed, plus(b[i], b[j])), product(far, b[i], b[j])]));
  return (i, j) => minus(plus(bonds(i + 1, j + 1), bonds(0, 0)), plus(bonds(i + 1, 0), bonds(0, j + 1)));
}

function sourcesOf(model: ModelSpec, option: PaymentOption): Covariance[] {
  if (model.type === "vasicek") {
    const factor = { volatility: model.volatility, decay: model.meanReversion };
    return [factorCovariance(factor, factor, 1, option)];
  }
  if (model.type === "gaussian-hjm")
    return model.factors.flatMap((x, k) =>
      model.factors.map((y, l) => factorCovariance(x, y, model.correlation?.[k][l] ?? Number(k === l), option)),
    );
  if (model.type !== "random-field") throw new Error(`${model.type} is not Gaussian`);
  return model.fields.map((field): Covariance => {
    const onBonds = model.correlate === "bonds";
    const unit = onBonds ? bondField(field, option) : forwardField(field, option.period.high, option.values.length);
    const scale = product(field.volatility, field.volatility, onBonds ? 1 : decayed(2 * field.decay, option.expiry));
    return (i, j) => times(scale, unit(i, j));
  });
}

function discountOf(request: PricingRequest): Discount {
  const { rate, meanReversion, longRunRate, volatility } = request.model as Extract<ModelSpec, { type: "vasicek" }>;
  return curveOf(request) ?? vasicekDiscount(rate, meanReversion, longRunRate, volatility);
}

function gaussianOption(request: PricingRequest): Truth {
  const option = paymentOptionOf(request.instrument, discountOf(request));
  const sources = sourcesOf(request.model, option);
  const { values } = option;
  return lognormalPaymentOption(
    option,
    values.map((_, i) =>
      values.map((_, j) => sum(sources.map((source) => source(Math.min(i, j), Math.max(i, j)))).high),
    ),
  );
}

export const BY_EXACT_GAUSSIAN: Route = { against: "double-double", truth: gaussianOption };
