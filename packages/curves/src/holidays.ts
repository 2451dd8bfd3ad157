import { type Day, dateParts, dayOf, weekday } from "./date.js";

const [SUNDAY, MONDAY, THURSDAY, SATURDAY]: readonly number[] = [0, 1, 4, 6];

type MonthAndDay = readonly [month: number, day: number];
type ByYear = Readonly<Record<number, readonly MonthAndDay[]>>;

function datesOf(year: number, days: readonly MonthAndDay[] = []): Day[] {
  return days.map(([month, day]) => dayOf(year, month, day));
}

function onlyIf(condition: boolean, ...dates: Day[]): Day[] {
  return condition ? dates : [];
}

/** The nth given weekday of a month; the 0th is the last of the month before. */
function nthWeekday(year: number, month: number, wanted: number, n: number): Day {
  const first = dayOf(year, month, 1);
  return first + ((wanted - weekday(first) + 7) % 7) + 7 * (n - 1);
}

/** Western Easter Sunday: the Sunday after the Paschal full moon of the Gregorian tables. */
function easter(year: number): Day {
  const golden = year % 19;
  const century = Math.floor(year / 100);
  const moon = (19 * golden + 15 + century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25)) % 30;
  const fullMoon = dayOf(year, 3, 21) + moon - (moon === 29 || (moon === 28 && golden > 10) ? 1 : 0);
  return fullMoon + 7 - weekday(fullMoon);
}

function mondayIfSunday(date: Day): Day {
  return weekday(date) === SUNDAY ? date + 1 : date;
}

function nearestWeekday(date: Day): Day {
  return weekday(date) === SATURDAY ? date - 1 : mondayIfSunday(date);
}

function weekdayFrom(date: Day): Day {
  return weekday(date) === SATURDAY ? date + 2 : mondayIfSunday(date);
}

const US_CLOSURES: ByYear = { 2004: [[6, 11]], 2012: [[10, 30]], 2018: [[12, 5]] };

/** The US government bond market. It opens on a Good Friday that brings the monthly employment report. */
export function usHolidays(year: number): Day[] {
  const goodFriday = easter(year) - 2;
  return [
    mondayIfSunday(dayOf(year, 1, 1)),
    ...onlyIf(year >= 1983, nthWeekday(year, 1, MONDAY, 3)),
    nthWeekday(year, 2, MONDAY, 3),
    ...onlyIf(year < 1996 || dateParts(goodFriday).day > 7, goodFriday),
    nthWeekday(year, 6, MONDAY, 0),
    ...onlyIf(year >= 2022, nearestWeekday(dayOf(year, 6, 19))),
    nearestWeekday(dayOf(year, 7, 4)),
    nthWeekday(year, 9, MONDAY, 1),
    nthWeekday(year, 10, MONDAY, 2),
    mondayIfSunday(dayOf(year, 11, 11)),
    nthWeekday(year, 11, THURSDAY, 4),
    nearestWeekday(dayOf(year, 12, 25)),
    ...datesOf(year, US_CLOSURES[year]),
  ];
}

/** The euro area's payment system. */
export function targetHolidays(year: number): Day[] {
  return [
    dayOf(year, 1, 1),
    dayOf(year, 12, 25),
    ...onlyIf(year >= 2000, easter(year) - 2, easter(year) + 1, dayOf(year, 5, 1), dayOf(year, 12, 26)),
    ...onlyIf([1998, 1999, 2001].includes(year), dayOf(year, 12, 31)),
  ];
}

// biome-ignore format: a table
const UK_SPRING_MOVED: ByYear = { 2002: [[6, 3], [6, 4]], 2012: [[6, 4], [6, 5]], 2022: [[6, 2], [6, 3]] };
const UK_CLOSURES: ByYear = { 1999: [[12, 31]], 2011: [[4, 29]], 2022: [[9, 19]], 2023: [[5, 8]] };

/** The bank holidays of England and Wales. */
export function ukHolidays(year: number): Day[] {
  const christmas = weekdayFrom(dayOf(year, 12, 25));
  return [
    weekdayFrom(dayOf(year, 1, 1)),
    easter(year) - 2,
    easter(year) + 1,
    year === 1995 || year === 2020 ? dayOf(year, 5, 8) : nthWeekday(year, 5, MONDAY, 1),
    ...(year in UK_SPRING_MOVED ? datesOf(year, UK_SPRING_MOVED[year]) : [nthWeekday(year, 6, MONDAY, 0)]),
    nthWeekday(year, 9, MONDAY, 0),
    christmas,
    weekdayFrom(christmas + 1),
    ...datesOf(year, UK_CLOSURES[year]),
  ];
}

// biome-ignore format: a table
const JP_OLYMPIC_YEARS: ByYear = { 2020: [[7, 23], [7, 24], [8, 10]], 2021: [[7, 22], [7, 23], [8, 8]] };
// biome-ignore format: a table
const JP_CEREMONIES: ByYear = { 1989: [[2, 24]], 1990: [[11, 12]], 1993: [[6, 9]], 2019: [[5, 1], [10, 22]] };

/** An equinox in Japan, from its day of the month in 1980 and the length of the tropical year. */
function equinox(year: number, month: number, dayIn1980: number): Day {
  return Math.floor(dayOf(1980, month, 0) + dayIn1980 + 365.242194 * (year - 1980));
}

function marineMountainAndSportsDays(year: number): Day[] {
  if (year in JP_OLYMPIC_YEARS) return datesOf(year, JP_OLYMPIC_YEARS[year]);
  return [
    ...onlyIf(year >= 1996, year >= 2003 ? nthWeekday(year, 7, MONDAY, 3) : dayOf(year, 7, 20)),
    ...onlyIf(year >= 2016, dayOf(year, 8, 11)),
    year >= 2000 ? nthWeekday(year, 10, MONDAY, 2) : dayOf(year, 10, 10),
  ];
}

/** Japanese banks: national holidays, their substitutes, days between two of them, and the turn of the year. */
export function japanHolidays(year: number): Day[] {
  const national = [
    // biome-ignore format: a table
    ...datesOf(year, [[1, 1], [2, 11], [4, 29], [5, 3], [5, 4], [5, 5], [11, 3], [11, 23]]),
    year >= 2000 ? nthWeekday(year, 1, MONDAY, 2) : dayOf(year, 1, 15),
    ...onlyIf(year >= 2020, dayOf(year, 2, 23)),
    equinox(year, 3, 20.8431),
    year >= 2003 ? nthWeekday(year, 9, MONDAY, 3) : dayOf(year, 9, 15),
    equinox(year, 9, 23.2488),
    ...onlyIf(year >= 1989 && year <= 2018, dayOf(year, 12, 23)),
    ...marineMountainAndSportsDays(year),
    ...datesOf(year, JP_CEREMONIES[year]),
  ];
  const freeDayFrom = (date: Day): Day => (year >= 2007 && national.includes(date) ? freeDayFrom(date + 1) : date);
  const substitutes = national.filter((date) => weekday(date) === SUNDAY).map((date) => freeDayFrom(date + 1));
  const bridges = national.filter((date) => national.includes(date + 2)).map((date) => date + 1);
  return [...national, ...substitutes, ...bridges, dayOf(year, 1, 2), dayOf(year, 1, 3), dayOf(year, 12, 31)];
}
