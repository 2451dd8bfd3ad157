// The market of a Tenor request that has no dates: every month is 1/12 of a year, and no day is a holiday.
#pragma once
#include <ql/currencies/america.hpp>
#include <ql/indexes/iborindex.hpp>
#include <ql/instruments/vanillaswap.hpp>
#include <ql/models/shortrate/onefactormodels/hullwhite.hpp>
#include <ql/models/shortrate/twofactormodels/g2.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/simpledaycounter.hpp>

using namespace QuantLib;
using Curve = Handle<YieldTermStructure>;

const Date today(15, January, 2025);

inline Curve flat(double rate) { return Curve(ext::make_shared<FlatForward>(today, rate, SimpleDayCounter())); }

inline ext::shared_ptr<IborIndex> plainIndex(Period period, const Curve& curve) {
  return ext::make_shared<IborIndex>("plain", period, 0, USDCurrency(), NullCalendar(), Unadjusted, false,
                                     SimpleDayCounter(), curve);
}

// Pays 4% from `expiry` years on, for `tenor` years.
inline ext::shared_ptr<VanillaSwap> payerSwap(int expiry, int tenor, Period period) {
  const Date start = today + expiry * Years;
  const Schedule dates =
      MakeSchedule().from(start).to(start + tenor * Years).withTenor(period).withCalendar(NullCalendar());
  return ext::make_shared<VanillaSwap>(Swap::Payer, 1.0, dates, 0.04, SimpleDayCounter(), dates,
                                       plainIndex(period, flat(0.04)), 0.0, SimpleDayCounter());
}

// The models of src/requests.ts.
inline ext::shared_ptr<HullWhite> hullWhite(const Curve& curve) { return ext::make_shared<HullWhite>(curve, 0.1, 0.01); }
inline ext::shared_ptr<G2> twoFactors(const Curve& curve) {
  return ext::make_shared<G2>(curve, 0.5, 0.012, 0.05, 0.009, -0.7);
}
