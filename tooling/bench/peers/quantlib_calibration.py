#!/usr/bin/python3
"""QuantLib's G2 calibration to at-the-money normal volatilities of annual swaptions. The argument is the job as JSON."""
import json, math, sys, time
import QuantLib as ql

job = json.loads(sys.argv[1])
today = ql.Date(15, 1, 2025)
ql.Settings.instance().evaluationDate = today
# Every month is 1/12 of a year, as in a Tenor request that has no dates.
basis = ql.SimpleDayCounter()
dates = [today + ql.Period(month, ql.Months) for month in range(len(job["monthlyDiscounts"]))]
curve = ql.YieldTermStructureHandle(ql.DiscountCurve(dates, job["monthlyDiscounts"], basis))
year = ql.Period(1, ql.Years)
index = ql.IborIndex("i", year, 0, ql.EURCurrency(), ql.NullCalendar(), ql.Unadjusted, False, basis, curve)
model = ql.G2(curve, *job["start"])
engine = ql.G2SwaptionEngine(model, 6.0, 16)
helpers = []
for expiry, tenor, volatility in job["quotes"]:
    helper = ql.SwaptionHelper(
        ql.Period(expiry, ql.Months), ql.Period(tenor, ql.Months), ql.QuoteHandle(ql.SimpleQuote(volatility)), index,
        year, basis, basis, curve, ql.BlackCalibrationHelper.RelativePriceError, ql.nullDouble(), 1.0, ql.Normal,
    )
    helper.setPricingEngine(engine)
    helpers.append(helper)

# At the money a price is proportional to its normal volatility. These weights thus make the objective the squared
# error in volatility, and spare QuantLib a root search for each quote.
volatilities = [quote[2] for quote in job["quotes"]]
weights = [(100 * volatility) ** 2 for volatility in volatilities]
began = time.process_time()
model.calibrate(helpers, ql.LevenbergMarquardt(), ql.EndCriteria(1000, 100, 1e-6, 1e-6, 1e-6), ql.NoConstraint(), weights)
seconds = time.process_time() - began
errors = [volatility * (h.modelValue() / h.marketValue() - 1) for h, volatility in zip(helpers, volatilities)]
rms = math.sqrt(sum(error**2 for error in errors) / len(errors))
print(json.dumps({"seconds": seconds, "rmsError": rms, "parameters": list(model.params())}))
