import {
  addBusinessDays,
  adjustDate,
  buildSchedule,
  couponFraction,
  dayOf,
  formatDate,
  isBusinessDay,
  parseDate,
  yearFraction,
} from "@x/curves";
import fc from "fast-check";
import { expect, test } from "vitest";
import quantlib from "./reference/dates.json";

test("dates agree with the platform's", () => {
  fc.assert(
    fc.property(fc.integer({ min: -100_000, max: 400_000 }), (day) => {
      const iso = new Date(day * 86_400_000).toISOString().slice(0, 10);
      expect([formatDate(day), parseDate(iso)]).toEqual([iso, day]);
    }),
    { numRuns: 3000 },
  );
  for (const text of ["2025-02-29", "2025-13-01", "2025-04-00", "25-04-01"]) expect(parseDate(text)).toBeUndefined();
});

// Days on which QuantLib 1.29 closes a market that is open. The US ones are Good Fridays with an employment report:
// the Treasury published yields on 2010-04-02 and 2023-04-07. Japan moved a Sunday holiday past another only from 2007.
const DIFFERENCES = {
  US: "2007-04-06 2010-04-02 2012-04-06 2021-04-02 2023-04-07 2026-04-03 2034-04-07 2037-04-03 2042-04-04 2045-04-07 2048-04-03 2053-04-04 2064-04-04 2067-04-01",
  TARGET: "",
  UK: "",
  JP: "2003-05-06",
};

test.each(Object.keys(DIFFERENCES))("%s holidays from 2000 to 2070 against QuantLib", (calendar) => {
  const theirs = new Set(quantlib.holidays[calendar].split(" "));
  const differing = [];
  for (let day = dayOf(2000, 1, 1); day <= dayOf(2070, 12, 31); day++)
    if (isBusinessDay(day) && isBusinessDay(day, calendar) === theirs.has(formatDate(day)))
      differing.push(formatDate(day));
  expect(differing.join(" ")).toBe(DIFFERENCES[calendar]);
});

test("year fractions equal QuantLib's", () => {
  for (const [from, to, fractions] of quantlib.fractions)
    for (const [dayCount, years] of Object.entries(fractions))
      expect(yearFraction(parseDate(from), parseDate(to), dayCount)).toBeCloseTo(years, 13);
});

test("adjusted dates equal QuantLib's", () => {
  for (const [date, calendar, adjusted] of quantlib.adjustments)
    for (const [rule, expected] of Object.entries(adjusted))
      expect(formatDate(adjustDate(parseDate(date), rule, calendar))).toBe(expected);
});

test("schedules equal QuantLib's", () => {
  for (const [terms, dates] of quantlib.schedules) {
    const periods = buildSchedule({ ...terms, start: parseDate(terms.start), end: parseDate(terms.end) });
    expect([periods[0].start, ...periods.map(({ end }) => end)].map(formatDate), JSON.stringify(terms)).toEqual(dates);
  }
});

test("first coupons and accrued interest under ACT/ACT equal QuantLib's", () => {
  for (const [start, end, stub, until, coupon, accrued] of quantlib.bonds) {
    const [first, second] = buildSchedule({ start: parseDate(start), end: parseDate(end), frequency: 2, stub });
    expect(couponFraction(first, "ACT/ACT")).toBeCloseTo(coupon, 13);
    expect(couponFraction(first, "ACT/ACT", parseDate(until))).toBeCloseTo(accrued, 13);
    expect(couponFraction(second, "ACT/ACT")).toBe(0.5);
  }
});

test("spot is two business days on, past Easter", () => {
  expect(formatDate(addBusinessDays(dayOf(2025, 4, 17), 2, "TARGET"))).toBe("2025-04-23");
});

test.each([
  [{ frequency: 5 }, "frequency must be 1, 2, 3, 4, 6 or 12"],
  [{ end: 0 }, "end must lie within"],
  [{ calendar: "Mars" }, "calendar must be one of"],
  [{ stub: "none" }, "stub must be one of"],
])("a schedule refuses %j", (change, message) => {
  expect(() => buildSchedule({ start: 20_000, end: 21_000, frequency: 2, ...change })).toThrow(message);
});
