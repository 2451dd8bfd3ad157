#!/usr/bin/python3
"""CPU time of QuantLib on Hull-White swaptions. Only the pricing is timed, not the building of the trades."""
import json, sys, time
import QuantLib as ql

today = ql.Date(15, 1, 2025)
ql.Settings.instance().evaluationDate = today
basis = ql.SimpleDayCounter()
calendar = ql.NullCalendar()
curve = ql.YieldTermStructureHandle(ql.FlatForward(today, 0.04, basis))
index = ql.IborIndex("i", ql.Period(6, ql.Months), 0, ql.USDCurrency(), calendar, ql.Unadjusted, False, basis, curve)
engine = ql.JamshidianSwaptionEngine(ql.HullWhite(curve, 0.1, 0.01))


def swaption(side, expiry, tenor, rate):
    start = today + ql.Period(expiry, ql.Years)
    dates = ql.MakeSchedule(start, start + ql.Period(tenor, ql.Years), ql.Period(6, ql.Months), calendar=calendar)
    kind = ql.VanillaSwap.Payer if side == "payer" else ql.VanillaSwap.Receiver
    trade = ql.Swaption(ql.VanillaSwap(kind, 1.0, dates, rate, basis, dates, index, 0.0, basis), ql.EuropeanExercise(start))
    trade.setPricingEngine(engine)
    return trade


with open(sys.argv[1]) as file:
    trades = [swaption(**terms) for terms in json.load(file)]
start = time.process_time()
prices = [trade.NPV() for trade in trades]
print(json.dumps({"prices": prices, "seconds": time.process_time() - start}))
