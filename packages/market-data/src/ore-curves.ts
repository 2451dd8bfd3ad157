import {
  addBusinessDays,
  addMonths,
  adjustDate,
  buildCurve,
  buildSchedule,
  type Calendar,
  type CurveSpec,
  type Day,
  type DayCount,
  type DiscountCurve,
  parseDate,
  splitTerm,
  yearFraction,
} from "@x/curves";
import { findRootNear } from "@x/solvers";
import type { CurveSource } from "./curve-source.js";
import { CellError, FileError, quoted } from "./file.js";
import type { OreQuote } from "./ore.js";

/** The fixed leg of a swap against a term rate. Overnight-index swaps pay yearly, and all floating legs on ACT/360. */
interface Conventions {
  readonly calendar: Calendar;
  readonly fixedFrequency: number;
  readonly fixedDayCount: DayCount;
}

/** A quote as the bootstrap sees it: its last day, and its value on a trial curve, which must be zero. */
interface Instrument {
  readonly end: Day;
  valueOn(discount: (date: Day) => number): number;
}

export const CONVENTIONS: Readonly<Record<string, Conventions | undefined>> = {
  EUR: { calendar: "TARGET", fixedFrequency: 1, fixedDayCount: "30/360" },
  USD: { calendar: "US", fixedFrequency: 2, fixedDayCount: "30/360" },
};
const MOST_QUOTES: number = 200;
const OVERNIGHT: string = "1D";

/** The curve that a key belongs to, such as `EUR-6M`. */
function curveNameOf([kind, , currency, , index]: readonly string[]): string | undefined {
  return ["IR_SWAP", "FRA", "MM"].includes(kind) && CONVENTIONS[currency] ? `${currency}-${index}` : undefined;
}

function advance(date: Day, text: string, calendar: Calendar): Day {
  const term = splitTerm(text ?? "");
  if (!term || term.months > 1200 || term.days > 400 || !Number.isInteger(term.months + term.days))
    throw new CellError(`${quoted(text ?? "")} is not a term of up to 100 years`);
  return text.endsWith("D") ? addBusinessDays(date, term.days, calendar) : addMonths(date, term.months) + term.days;
}

function instrumentOf(
  { key, value: rate }: OreQuote,
  today: Day,
  conventions: Conventions,
  funding?: (date: Day) => number,
): Instrument {
  const [kind, , , lag, index, term] = key;
  const { calendar } = conventions;
  const adjust = (date: Day): Day => adjustDate(date, "modified-following", calendar);
  const start = adjust(advance(kind === "FRA" ? addBusinessDays(today, 2, calendar) : today, lag, calendar));
  const last = advance(start, kind === "IR_SWAP" ? term : index, calendar);
  const end = adjust(last);
  if (kind !== "IR_SWAP")
    return { end, valueOn: (discount) => discount(start) / discount(end) - 1 - (rate * (end - start)) / 360 };
  const isOvernight = index === OVERNIGHT;
  const leg = (frequency: number): ReturnType<typeof buildSchedule> =>
    buildSchedule({ start, end: last, frequency, calendar });
  const fixed = leg(isOvernight ? 1 : conventions.fixedFrequency);
  const accruals = fixed.map((period) =>
    yearFraction(period.start, period.end, isOvernight ? "ACT/360" : conventions.fixedDayCount),
  );
  const floating = isOvernight ? fixed : leg(12 / (splitTerm(index)?.months ?? 0));
  return {
    end,
    valueOn(project: (date: Day) => number): number {
      const discount = funding ?? project;
      const received = floating.reduce(
        (sum, period) => sum + (project(period.start) / project(period.end) - 1) * discount(period.end),
        0,
      );
      return received - rate * fixed.reduce((sum, period, i) => sum + accruals[i] * discount(period.end), 0);
    },
  };
}

function byDate(curve: DiscountCurve, today: Day): (date: Day) => number {
  return (date: Day): number => curve.discount((date - today) / 365);
}

function bootstrap(quotes: readonly OreQuote[], name: string, today: Day): CurveSpec | undefined {
  const [currency, index] = name.split("-");
  const conventions = CONVENTIONS[currency];
  const own = quotes.filter(({ key }) => curveNameOf(key) === name && (index !== OVERNIGHT || key[0] === "IR_SWAP"));
  if (!conventions || own.length === 0) return undefined;
  if (own.length > MOST_QUOTES)
    throw new CellError(`${name} has ${own.length} quotes, and the limit is ${MOST_QUOTES}`);
  const overnight = index === OVERNIGHT ? undefined : bootstrap(quotes, `${currency}-${OVERNIGHT}`, today);
  const funding = overnight && byDate(buildCurve(overnight), today);
  const instruments = own
    .map((quote) => instrumentOf(quote, today, conventions, funding))
    .sort((a, b) => a.end - b.end);
  const times: number[] = [];
  const factors: number[] = [];
  for (const [i, { end, valueOn }] of instruments.entries()) {
    if (end === instruments[i - 1]?.end) continue;
    const time = (end - today) / 365;
    times.push(time);
    const valueAt = (rate: number): number =>
      valueOn(byDate(buildCurve({ type: "discount", times, factors: [...factors, Math.exp(-rate * time)] }), today));
    factors.push(Math.exp(-findRootNear(valueAt, 0, 0.01, 1e-15) * time));
  }
  return { type: "discount", times, factors };
}

/** One curve of an ORE file, bootstrapped on real dates. Term-rate swaps are discounted at the overnight curve. */
export function oreCurves(file: string, quotes: readonly OreQuote[], wanted: string | undefined): CurveSource {
  const names = [
    ...new Set(quotes.filter(({ key }) => key[0] === "IR_SWAP").flatMap(({ key }) => curveNameOf(key) ?? [])),
  ];
  const asked = wanted
    ?.toUpperCase()
    .replace(/^[A-Z]{3}$/, `$&-${OVERNIGHT}`)
    .replace("OIS", OVERNIGHT);
  const name = asked ?? names.find((one) => one.endsWith(OVERNIGHT)) ?? names[0];
  if (!names.includes(name))
    throw new FileError(
      file,
      names.length > 0 ? `it has no curve ${asked}, only ${names.join(", ")}` : "it has no EUR or USD swap quotes",
    );
  const others = wanted || names.length === 1 ? "" : ` (FILE#NAME picks among ${names.join(", ")})`;
  return {
    description: `ORE quotes, decimals, bootstrapped to ${name} discount factors${others}`,
    dates: [...new Set(quotes.map(({ date }) => date))],
    curveOn: (day) =>
      bootstrap(
        quotes.filter(({ date }) => date === day),
        name,
        parseDate(day ?? "") ?? Number.NaN,
      ),
  };
}
