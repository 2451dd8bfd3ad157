// No flag makes a curve of absurd rates right: a unit, a type or a column has been mistaken.
import { buildCurve, type CurveSpec, type DiscountCurve, forwardRate, type Interpolation, zeroRate } from "@x/curves";
import { ArgumentError, NumericalError } from "@x/solvers";
import { CellError, FileError } from "../file.js";

/** Continuous rates. No currency has paid below −1.5%, and Turkey's 50% of 2024 lies well inside. */
const [LEAST_ZERO, MOST_ZERO]: readonly number[] = [-0.1, 0.75];
const [LEAST_FORWARD, MOST_FORWARD]: readonly number[] = [-0.3, 1.5];
/** Over a shorter span, the rounding of a figure can make any forward rate. */
const SHORTEST_SPAN: number = 0.25;
const FORMULA_TIMES: readonly number[] = [1, 2, 5, 10];

function refuse(what: string, rate: number): never {
  const size = Number.isFinite(rate) ? `${Number((100 * rate).toPrecision(3))}%` : "infinite";
  throw new CellError(`its ${what} would be ${size}, which is absurd; check the unit and the type of its figures`);
}

/** Refuses a curve whose zero or forward rates no market has seen. */
function requirePlausible(curve: DiscountCurve): void {
  const years = (time: number): number => Number(time.toPrecision(4));
  let from = 0;
  for (const time of curve.pillars.length > 0 ? curve.pillars : FORMULA_TIMES) {
    const zero = zeroRate(curve, time);
    if (!(zero >= LEAST_ZERO && zero <= MOST_ZERO)) refuse(`zero rate at ${years(time)} years`, zero);
    if (time - from < SHORTEST_SPAN) continue;
    const forward = forwardRate(curve, from, time);
    if (!(forward >= LEAST_FORWARD && forward <= MOST_FORWARD))
      refuse(`forward rate from ${years(from)} to ${years(time)} years`, forward);
    from = time;
  }
}

/** A curve of quotes that has no day yet is checked on this one. */
const ANY_DAY: string = "2025-01-15";

interface Curves {
  readonly curve?: CurveSpec;
  readonly discountCurve?: CurveSpec;
}

/** The curves that `read` gives, with their day and the interpolation. It throws `FileError` if they cannot be built, or are absurd. */
export function checkedCurve<Read extends Curves>(
  file: string,
  date: string | undefined,
  interpolation: Interpolation | undefined,
  read: () => Read,
): Read {
  const completed = (spec: CurveSpec | undefined): CurveSpec | undefined =>
    spec && {
      ...spec,
      ...(interpolation && ("times" in spec || "quotes" in spec) && { interpolation }),
      ...(date && spec.type === "quotes" && { date }),
    };
  try {
    const found = read();
    const [curve, funding, valuationDate] = [completed(found.curve), completed(found.discountCurve), date ?? ANY_DAY];
    const discountCurve = funding && buildCurve(funding, { valuationDate });
    if (discountCurve) requirePlausible(discountCurve);
    if (curve) requirePlausible(buildCurve(curve, { valuationDate, discountCurve }));
    return { ...found, curve, discountCurve: funding };
  } catch (error) {
    if (!(error instanceof CellError || error instanceof ArgumentError || error instanceof NumericalError)) throw error;
    throw new FileError(file, `no curve can be built${date ? ` for ${date}` : ""}: ${error.message}`);
  }
}
