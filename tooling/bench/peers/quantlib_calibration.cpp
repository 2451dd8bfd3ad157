// QuantLib's G2 calibration to at-the-money normal volatilities of annual swaptions. The input is a count of monthly
// discount factors, those factors, and then "EXPIRY_MONTHS TENOR_MONTHS VOLATILITY" for each quote.
// Prints the CPU seconds, the root-mean-square error in volatility, and the five parameters.
#include "textbook.hpp"
#include "timing.hpp"
#include <cstdio>
#include <iostream>
#include <ql/math/optimization/levenbergmarquardt.hpp>
#include <ql/models/shortrate/calibrationhelpers/swaptionhelper.hpp>
#include <ql/pricingengines/swaption/g2swaptionengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/yield/discountcurve.hpp>

Curve readCurve() {
  int count;
  std::cin >> count;
  std::vector<Date> dates(count);
  std::vector<double> factors(count);
  for (int month = 0; month < count; month++) {
    dates[month] = today + month * Months;
    std::cin >> factors[month];
  }
  return Curve(ext::make_shared<DiscountCurve>(dates, factors, SimpleDayCounter()));
}

int main() {
  Settings::instance().evaluationDate() = today;
  const Curve curve = readCurve();
  const auto index = plainIndex(1 * Years, curve);
  const auto model = twoFactors(curve);
  const auto engine = ext::make_shared<G2SwaptionEngine>(model, 6.0, 16);
  std::vector<ext::shared_ptr<SwaptionHelper>> quotes;
  std::vector<double> weights;
  int expiry, tenor;
  for (double volatility; std::cin >> expiry >> tenor >> volatility;) {
    quotes.push_back(ext::make_shared<SwaptionHelper>(
        expiry * Months, tenor * Months, Handle<Quote>(ext::make_shared<SimpleQuote>(volatility)), index, 1 * Years,
        SimpleDayCounter(), SimpleDayCounter(), curve, BlackCalibrationHelper::RelativePriceError, Null<Real>(), 1.0,
        Normal));
    quotes.back()->setPricingEngine(engine);
    // At the money a price is proportional to its normal volatility. These weights thus make the objective the squared
    // error in volatility, and spare QuantLib a root search for each quote.
    weights.push_back(1e4 * volatility * volatility);
  }

  const Array start = model->params();
  const double seconds = leastSeconds([&] {
    LevenbergMarquardt search;
    model->setParams(start);
    model->calibrate({quotes.begin(), quotes.end()}, search, EndCriteria(1000, 100, 1e-6, 1e-6, 1e-6), NoConstraint(),
                     weights);
  });
  double squares = 0;
  for (const auto& quote : quotes)
    squares += std::pow(quote->volatility()->value() * (quote->modelValue() / quote->marketValue() - 1), 2);
  std::printf("%g %.15g", seconds, std::sqrt(squares / quotes.size()));
  for (double parameter : model->params()) std::printf(" %.15g", parameter);
}
