"""Prints QuantLib's holidays, year fractions, adjusted dates and schedules: python3 quantlib_dates.py > dates.json"""
import json
import random

import QuantLib as ql

random.seed(1)
CALENDARS = {"US": ql.UnitedStates(ql.UnitedStates.GovernmentBond), "TARGET": ql.TARGET(),
             "UK": ql.UnitedKingdom(), "JP": ql.Japan()}
RULES = {"unadjusted": ql.Unadjusted, "following": ql.Following, "modified-following": ql.ModifiedFollowing,
         "preceding": ql.Preceding, "modified-preceding": ql.ModifiedPreceding}
DAY_COUNTS = {"ACT/360": ql.Actual360(), "ACT/365F": ql.Actual365Fixed(),
              "ACT/ACT": ql.ActualActual(ql.ActualActual.ISDA), "30/360": ql.Thirty360(ql.Thirty360.BondBasis)}


def some_date():
    date = ql.Date(1, 1, 2024) + random.randrange(3000)
    return ql.Date.endOfMonth(date) + random.randrange(-1, 2) if random.random() < 0.5 else date


def fraction_case():
    start, end = sorted([some_date(), some_date()])
    return [start.ISO(), end.ISO(), {name: count.yearFraction(start, end) for name, count in DAY_COUNTS.items()}]


def adjustment_case():
    date, name = some_date(), random.choice(list(CALENDARS))
    return [date.ISO(), name, {rule: CALENDARS[name].adjust(date, value).ISO() for rule, value in RULES.items()}]


def schedule_case():
    start, frequency, calendar = some_date(), random.choice([1, 2, 4]), random.choice(list(CALENDARS))
    end = start + ql.Period(random.randrange(26, 40), ql.Months) + random.choice([0, 11])
    month_end = random.random() < 0.3
    rule = random.choice(["unadjusted", "modified-following"] if month_end else list(RULES))
    stub = random.choice(["short-first", "long-first", "short-last", "long-last"])
    backward, tenor = stub.endswith("first"), ql.Period(12 // frequency, ql.Months)
    if month_end:
        # QuantLib also moves the far end of such a schedule to a month end, so both ends are given as one.
        start, end = ql.Date.endOfMonth(start), ql.Date.endOfMonth(end)
    direction = ql.DateGeneration.Backward if backward else ql.DateGeneration.Forward
    schedule = ql.Schedule(start, end, tenor, CALENDARS[calendar], RULES[rule], RULES[rule], direction, month_end)
    dates = list(schedule)
    if stub.startswith("long") and not schedule.isRegular(1 if backward else len(dates) - 1):
        del dates[1 if backward else -2]
    terms = {"start": start.ISO(), "end": end.ISO(), "frequency": frequency, "calendar": calendar,
             "businessDayRule": rule, "stub": stub, "endOfMonth": month_end}
    return [terms, [date.ISO() for date in dates]]


def bond_case():
    start = ql.Date(random.randrange(1, 28), random.randrange(1, 13), 2025)
    end = ql.Date(random.randrange(1, 28), random.randrange(1, 13), 2028)
    stub = random.choice(["short-first", "long-first"])
    terms = (start, end, ql.Period(6, ql.Months), ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted,
             ql.DateGeneration.Backward, False)
    schedule = ql.Schedule(*terms)
    if stub == "long-first" and not schedule.isRegular(1):
        schedule = ql.Schedule(*terms, schedule[2])
    bond = ql.FixedRateBond(0, 1, schedule, [1], ql.ActualActual(ql.ActualActual.ISMA), ql.Unadjusted)
    until = start + random.randrange(schedule[1] - start)
    return [start.ISO(), end.ISO(), stub, until.ISO(), bond.cashflows()[0].amount(), bond.accruedAmount(until) / 100]


def holidays(calendar):
    days = calendar.holidayList(ql.Date(1, 1, 2000), ql.Date(31, 12, 2070))
    return " ".join(day.ISO() for day in days)


print(json.dumps({
    "quantlib": ql.__version__,
    "holidays": {name: holidays(calendar) for name, calendar in CALENDARS.items()},
    "fractions": [fraction_case() for _ in range(80)],
    "adjustments": [adjustment_case() for _ in range(80)],
    "schedules": [schedule_case() for _ in range(120)],
    "bonds": [bond_case() for _ in range(30)],
}, separators=(",", ":")))
