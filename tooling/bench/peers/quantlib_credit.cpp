// QuantLib's ISDA standard model: a credit curve bootstrapped from par spreads, and one default swap on it.
// Prints the CPU seconds of both together, those of the swap alone, and the swap's value.
#include "timing.hpp"
#include <cstdio>
#include <ql/instruments/makecds.hpp>
#include <ql/pricingengines/credit/isdacdsengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/credit/defaultprobabilityhelpers.hpp>
#include <ql/termstructures/credit/piecewisedefaultcurve.hpp>
#include <ql/termstructures/yield/discountcurve.hpp>
#include <ql/time/calendars/weekendsonly.hpp>
#include <ql/time/daycounters/actual360.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>
#include <vector>

using namespace QuantLib;

int main() {
  const Date today(10, February, 2025);
  Settings::instance().evaluationDate() = today;
  const double recovery = 0.4;
  const std::vector<int> months = {6, 12, 24, 36, 48, 60, 84, 120};
  const std::vector<double> spreads = {0.004, 0.005, 0.0065, 0.008, 0.0095, 0.011, 0.013, 0.0145};
  const std::vector<int> years = {1, 2, 3, 5, 7, 10, 15};
  const std::vector<double> rates = {0.042, 0.040, 0.039, 0.039, 0.040, 0.041, 0.042};

  std::vector<Date> dates = {today};
  std::vector<double> factors = {1};
  for (size_t i = 0; i < years.size(); i++) {
    dates.push_back(today + 365 * years[i]);
    factors.push_back(std::exp(-rates[i] * years[i]));
  }
  const Handle<YieldTermStructure> discount(ext::make_shared<DiscountCurve>(dates, factors, Actual365Fixed()));

  // The objects are made once and only the quotes move, which is QuantLib's fastest way to bootstrap again.
  std::vector<ext::shared_ptr<SimpleQuote>> quotes;
  std::vector<ext::shared_ptr<DefaultProbabilityHelper>> helpers;
  for (size_t i = 0; i < months.size(); i++) {
    quotes.push_back(ext::make_shared<SimpleQuote>(spreads[i]));
    helpers.push_back(ext::make_shared<SpreadCdsHelper>(
        Handle<Quote>(quotes[i]), Period(months[i], Months), 1, WeekendsOnly(), Quarterly, Following,
        DateGeneration::CDS2015, Actual360(), recovery, discount, true, true, Date(), Actual360(true), true,
        CreditDefaultSwap::ISDA));
  }
  const Handle<DefaultProbabilityTermStructure> credit(
      ext::make_shared<PiecewiseDefaultCurve<SurvivalProbability, LogLinear>>(today, helpers, Actual365Fixed()));
  const ext::shared_ptr<CreditDefaultSwap> swap = MakeCreditDefaultSwap(Period(5, Years), 0.01)
                                                      .withDateGenerationRule(DateGeneration::CDS2015)
                                                      .withPricingEngine(ext::make_shared<IsdaCdsEngine>(credit, recovery, discount));

  const double value = swap->NPV() - swap->accrualRebateNPV();
  const double alone = leastSeconds([&] { swap->recalculate(); });
  double scale = 1;
  const double both = leastSeconds([&] {
    scale += 1e-12;
    for (size_t i = 0; i < quotes.size(); i++) quotes[i]->setValue(spreads[i] * scale);
    swap->NPV();
  });
  std::printf("%.6e %.6e %.15g\n", both, alone, value);
}
