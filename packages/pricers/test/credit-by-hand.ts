// Default swaps from their definitions alone: JavaScript's own dates, and Simpson's rule over each day.
const DAY = 86_400_000;
export const dayOf = (text) => Date.parse(text) / DAY;
export const textOf = (day) => new Date(day * DAY).toISOString().slice(0, 10);
const isWeekend = (day) => [0, 6].includes(new Date(day * DAY).getUTCDay());
const moved = (day) => (isWeekend(day) ? moved(day + 1) : day);

export function maturityOf(today, maturity) {
  if (maturity.includes("-")) return dayOf(maturity);
  let roll = today;
  while (!/-0[39]-20$/.test(textOf(roll))) roll--;
  const date = new Date(roll * DAY);
  date.setUTCMonth(date.getUTCMonth() + 3 + Number.parseFloat(maturity) * (maturity.endsWith("y") ? 12 : 1));
  return date.getTime() / DAY;
}

function couponDates(today, maturity) {
  const dates = [];
  for (let year = new Date(today * DAY).getUTCFullYear() - 1; Date.UTC(year, 0) / DAY < maturity; year++)
    for (const month of [2, 5, 8, 11]) dates.push(moved(Date.UTC(year, month, 20) / DAY));
  return dates.filter((date) => date < maturity).map((date) => date - today);
}

/** P, Q and the density of default, by days from today. The hazard's pillars must fall on whole days. */
export function curvesOf(discount, { times, rates }) {
  const hazard = (day) => rates[times.findIndex((time) => day < 365 * time)] ?? rates.at(-1);
  const logs = [0];
  const Q = (day) => {
    while (logs.length <= day) logs.push(logs.at(-1) - hazard(logs.length - 0.5) / 365);
    return Math.exp(logs[day]);
  };
  const P = (day) => discount(day / 365);
  const overDefaults = (from, to, payoff) => {
    let sum = 0;
    for (let day = from; day < to; day++) {
      const rate = hazard(day + 0.5) / 365;
      const f = (u) => payoff(day + u) * P(day + u) * rate * Math.exp(-rate * u);
      sum += (Q(day) * (f(0) + 4 * f(0.25) + 2 * f(0.5) + 4 * f(0.75) + f(1))) / 12;
    }
    return sum;
  };
  return { P, Q, overDefaults };
}

export function swapByHand(today, maturity, { P, Q, overDefaults }, recovery) {
  const M = maturity - today;
  const dates = couponDates(today, maturity);
  const starts = dates.slice(dates.findLastIndex((date) => date <= 1));
  let premium = 0;
  starts.forEach((s, k) => {
    const [e, p] = k + 1 < starts.length ? [starts[k + 1], starts[k + 1]] : [M + 1, moved(maturity) - today];
    premium += ((e - s) / 360) * P(p) * Q(e - 1) + overDefaults(Math.max(s - 1, 0), e - 1, (t) => (t - s + 1.5) / 360);
  });
  const settlement = [1, 2, 3, 4, 5].filter((day) => !isWeekend(today + day))[2];
  const accrued = (1 - starts[0]) / 360;
  const protection = (1 - recovery) * overDefaults(0, M, () => 1);
  return { protection, premium, accrued, annuity: premium - accrued * P(settlement), settled: P(settlement) };
}

/** The ends of the forward swap's periods, in days from today, the expiry first. */
export function forwardDays(today, expiry, maturity) {
  return [expiry - today, ...couponDates(today, maturity).filter((date) => date > expiry - today), maturity - today];
}

export function forwardByHand(days, { P, Q, overDefaults }, recovery) {
  let annuity = 0;
  for (let k = 1; k < days.length; k++) {
    const [u, v] = [days[k - 1], days[k]];
    annuity += ((v - u) / 360) * P(v) * Q(v) + overDefaults(u, v, (t) => (t - u) / 360);
  }
  return { annuity, forwardSpread: ((1 - recovery) * overDefaults(days[0], days.at(-1), () => 1)) / annuity };
}

/** A payer under the fitted lognormal hazard, on a trinomial tree of `perDay` steps a day. Its error is of first order. */
export function payerOnTree(days, { P, Q }, { recovery, strike, volatilityAt, meanReversion }, perDay) {
  const [h, steps] = [1 / (365 * perDay), days.at(-1) * perDay];
  const spacing = Math.max(...days.map((day) => volatilityAt(day / 365))) * Math.sqrt(3 * h);
  const half = Math.ceil(6 * Math.sqrt(steps / 3));
  const growth = Float64Array.from({ length: 2 * half + 1 }, (_, j) => Math.exp((j - half) * spacing));
  const chances = (step, j) => {
    const drift = -meanReversion * h * (j - half);
    const spread = (volatilityAt((step + 0.5) * h) ** 2 * h) / spacing ** 2 + drift * drift;
    return [(spread - drift) / 2, 1 - spread, (spread + drift) / 2];
  };
  const dot = (x, f) => x.reduce((sum, value, j) => sum + value * f(j), 0);
  const levels = [];
  let [masses, atExpiry] = [growth.map((_, j) => Number(j === half)), undefined];
  for (let step = 0; step < steps; step++) {
    if (step === days[0] * perDay) atExpiry = masses;
    const day = Math.floor(step / perDay);
    const loss = dot(masses, () => 1) * (1 - (Q(day + 1) / Q(day)) ** (1 / perDay));
    levels.push(loss / dot(masses, (j) => growth[j]));
    const next = new Float64Array(masses.length);
    for (let j = 1; j < 2 * half; j++)
      for (const [k, chance] of chances(step, j).entries())
        next[j + k - 1] += chance * masses[j] * (1 - levels[step] * growth[j]);
    masses = next;
  }
  let values = new Float64Array(growth.length);
  for (let step = steps - 1, period = days.length - 1; step >= days[0] * perDay; step--) {
    if (step < days[period - 1] * perDay) period--;
    const [u, v, t] = [days[period - 1], days[period], (step + 0.5) / perDay];
    const coupon = step + 1 === v * perDay ? (strike * (v - u) * P(v)) / 360 : 0;
    const payoff = P(t) * (1 - recovery - (strike * (t - u)) / 360);
    values = values.map((_, j, later) => {
      const [down, level, up] = chances(step, j);
      const mean = down * (later[j - 1] ?? later[j]) + level * later[j] + up * (later[j + 1] ?? later[j]) - coupon;
      return mean + (payoff - mean) * levels[step] * growth[j];
    });
  }
  return dot(atExpiry, (j) => Math.max(values[j], 0));
}
