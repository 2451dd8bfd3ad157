// The value of an option with many exercise dates, from the last date to the first. A scheme says how values are held.

/** An option's values on one date, just before anyone decides. */
export interface Layer<Day, Grid, Values> {
  readonly date: Day;
  readonly grid: Grid;
  readonly values: Values;
}

/** What one side can swap the option for: the holder (1) takes the larger value, and the writer (−1) the smaller. */
export interface Choice<Values> {
  readonly sign: number;
  readonly payoff: Values;
}

interface WithRights {
  readonly rights: readonly { readonly sign: number }[];
}

export interface Induction<Day extends WithRights, Grid, Values> {
  /** The states of a date. */
  layout(date: Day): Grid;
  /** The value of waiting in those states: nothing, if there is no `later` date. It may overwrite the later values. */
  stepBack(later: Layer<Day, Grid, Values> | undefined, grid: Grid, date: Day): Values;
  payoff(grid: Grid, right: Day["rights"][number], date: Day): Values;
  /** The values once each side has chosen. It may overwrite its arguments. */
  choose(grid: Grid, waiting: Values, choices: readonly Choice<Values>[], date: Day): Values;
}

/** The option on the first of its rising dates, of which there is at least one. */
export function backwardInduction<Day extends WithRights, Grid, Values>(
  dates: readonly Day[],
  { layout, stepBack, payoff, choose }: Induction<Day, Grid, Values>,
): Layer<Day, Grid, Values> {
  let later: Layer<Day, Grid, Values> | undefined;
  for (const date of dates.toReversed()) {
    const grid = layout(date);
    const waiting = stepBack(later, grid, date);
    const choices = date.rights.map((right) => ({ sign: right.sign, payoff: payoff(grid, right, date) }));
    later = { date, grid, values: choose(grid, waiting, choices, date) };
  }
  return later as Layer<Day, Grid, Values>;
}
