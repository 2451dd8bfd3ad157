#!/usr/bin/python3
"""quantlib_bermudan.py FACTORS TRUE_PRICE ACCURACY: the first grid on which QuantLib's finite differences price a
1 into 5 annual Bermudan payer swaption to that accuracy, with its CPU time."""
import json, sys, time
import QuantLib as ql

factors, truth, accuracy = int(sys.argv[1]), float(sys.argv[2]), float(sys.argv[3])
today = ql.Date(15, 1, 2025)
ql.Settings.instance().evaluationDate = today
basis, calendar, year = ql.SimpleDayCounter(), ql.NullCalendar(), ql.Period(1, ql.Years)
curve = ql.YieldTermStructureHandle(ql.FlatForward(today, 0.04, basis))
dates = ql.MakeSchedule(today + year, today + ql.Period(6, ql.Years), year, calendar=calendar)
index = ql.IborIndex("i", year, 0, ql.USDCurrency(), calendar, ql.Unadjusted, False, basis, curve)
swap = ql.VanillaSwap(ql.VanillaSwap.Payer, 1.0, dates, 0.04, basis, dates, index, 0.0, basis)
swaption = ql.Swaption(swap, ql.BermudanExercise(list(dates)[:-1]))


def engine(steps, points):
    if factors == 1:
        return ql.FdHullWhiteSwaptionEngine(ql.HullWhite(curve, 0.1, 0.01), steps, points)
    return ql.FdG2SwaptionEngine(ql.G2(curve, 0.5, 0.012, 0.05, 0.009, -0.7), steps, points, points)


# A grid that is right by luck counts too, which favours QuantLib.
for points in (25, 35, 50, 70, 100, 140, 200, 280, 400, 560, 800):
    swaption.setPricingEngine(engine(points, points))
    runs, start = 0, time.process_time()
    while runs == 0 or time.process_time() - start < 0.2:
        swaption.recalculate()
        runs += 1
    seconds, miss = (time.process_time() - start) / runs, abs(swaption.NPV() - truth)
    if miss <= accuracy or seconds > 20:
        break
print(json.dumps({"points": points, "miss": miss, "seconds": seconds}))
