// A second route for options with many exercise dates under one state: an explicit trinomial tree, with a bond for every
// payment. Dates must be multiples of a quarter.

/** A sum over nodes misses a kink by its jump in slope times half of Bernoulli's B₂ of its place in the cell. */
function addPositivePart(values, sign, gains) {
  gains.forEach((gain, i) => {
    values[i] += sign * Math.max(gain, 0);
    if (!(gain * gains[i + 1] < 0)) return;
    const place = gain / (gain - gains[i + 1]);
    const missed = (sign * Math.abs(gain - gains[i + 1]) * (place * place - place + 1 / 6)) / 2;
    values[i] += (1 - place) * missed;
    values[i + 1] += place * missed;
  });
}

function valueOn(stepsAYear, { drift, rate, reach }, exercises) {
  const [h, spacing] = [1 / stepsAYear, Math.sqrt(3 / stepsAYear)];
  const [below, above] = reach.map((side) => Math.floor(side / spacing));
  const states = Float64Array.from({ length: below + above + 1 }, (_, i) => (i - below) * spacing);
  const halfDiscounts = states.map((x) => Math.exp((-rate(x) * h) / 2));
  const moves = states.map((x) => (drift(x + (drift(x) * h) / 2) * h) / spacing);
  const last = states.length - 1;
  const spare = new Float64Array(states.length);
  const stepBack = (values) => {
    for (let i = 0; i <= last; i++) spare[i] = values[i] * halfDiscounts[i];
    for (let i = 0; i <= last; i++) {
      const [down, up] = [spare[Math.max(i - 1, 0)], spare[Math.min(i + 1, last)]];
      const change = moves[i] * (up - down) + (1 / 3 + moves[i] ** 2) * (up - 2 * spare[i] + down);
      values[i] = (spare[i] + change / 2) * halfDiscounts[i];
    }
  };
  const stepOf = (time) => Math.round(time * stepsAYear);
  const option = new Float64Array(states.length);
  const underlyings = exercises.map(() => new Float64Array(states.length));
  for (let n = stepOf(Math.max(...exercises.map(({ cashflows }) => cashflows.at(-1).time))); ; n--) {
    exercises.forEach(({ time, cashflows, penalty, writerOnly }, k) => {
      const values = underlyings[k];
      for (const flow of cashflows)
        if (stepOf(flow.time) === n) for (let i = 0; i <= last; i++) values[i] += flow.amount;
      if (stepOf(time) < n) stepBack(values);
      if (stepOf(time) !== n) return;
      const gains = values.map((value, i) => value - option[i]);
      if (!writerOnly) addPositivePart(option, 1, gains);
      if (penalty !== undefined)
        addPositivePart(
          option,
          -1,
          gains.map((gain) => -gain - penalty),
        );
    });
    if (n === 0) return option[below];
    stepBack(option);
  }
}

/** The state is dx = drift(x) dt + dW from 0, and the short rate is rate(x). The error of first order is extrapolated away. */
export function treeValue(state, exercises) {
  return 2 * valueOn(640, state, exercises) - valueOn(320, state, exercises);
}
