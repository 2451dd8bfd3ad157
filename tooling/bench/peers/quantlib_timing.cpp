// quantlib_timing JOB: prints QuantLib's CPU seconds for one price, the price, and its standard error if it is simulated.
#include "textbook.hpp"
#include "timing.hpp"
#include <cstdio>
#include <functional>
#include <map>
#include <ql/exercise.hpp>
#include <ql/indexes/ibor/estr.hpp>
#include <ql/instruments/swaption.hpp>
#include <ql/instruments/vanillaoption.hpp>
#include <ql/pricingengines/swaption/g2swaptionengine.hpp>
#include <ql/pricingengines/swaption/jamshidianswaptionengine.hpp>
#include <ql/pricingengines/vanilla/analytichestonengine.hpp>
#include <ql/pricingengines/vanilla/mceuropeanhestonengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/yield/oisratehelper.hpp>
#include <ql/termstructures/yield/piecewiseyieldcurve.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

struct Job {
  std::function<void()> run;
  double price;
  double standardError;
};

// The instrument is built once, outside the timing. NPV() stays outside too: after the G2 engine it would price again.
Job reprice(ext::shared_ptr<Instrument> instrument, ext::shared_ptr<PricingEngine> engine, bool isSimulated = false) {
  instrument->setPricingEngine(engine);
  return {[=] { instrument->recalculate(); }, instrument->NPV(), isSimulated ? instrument->errorEstimate() : 0};
}

ext::shared_ptr<Instrument> swaption(int expiry, int tenor) {
  return ext::make_shared<Swaption>(payerSwap(expiry, tenor, 6 * Months),
                                    ext::make_shared<EuropeanExercise>(today + expiry * Years));
}

Job byTwoFactors(int expiry, int tenor) {
  return reprice(swaption(expiry, tenor), ext::make_shared<G2SwaptionEngine>(twoFactors(flat(0.04)), 6.0, 16));
}

ext::shared_ptr<HestonProcess> heston() {
  const Handle<Quote> spot(ext::make_shared<SimpleQuote>(0.02));
  return ext::make_shared<HestonProcess>(flat(0.04), flat(0), spot, 0.16, 1.5, 0.2, 0.6, -0.4);
}

ext::shared_ptr<Instrument> call() {
  return ext::make_shared<VanillaOption>(ext::make_shared<PlainVanillaPayoff>(Option::Call, 0.022),
                                         ext::make_shared<EuropeanExercise>(today + 1 * Years));
}

Job hestonPaths(bool antithetic) {
  const auto engine = MakeMCEuropeanHestonEngine<PseudoRandom>(heston())
                          .withSteps(50)
                          .withSamples(10000)
                          .withAntitheticVariate(antithetic)
                          .withSeed(1);
  return reprice(call(), engine, true);
}

// Thirty yearly €STR swaps at 2% plus a basis point a year. The objects are made once and one quote moves, which is
// QuantLib's fastest way to bootstrap again.
Job bootstrap() {
  const auto first = ext::make_shared<SimpleQuote>(0.0201);
  std::vector<ext::shared_ptr<RateHelper>> swaps;
  for (int year = 1; year <= 30; year++) {
    const Handle<Quote> rate(year == 1 ? first : ext::make_shared<SimpleQuote>(0.02 + 1e-4 * year));
    swaps.push_back(ext::make_shared<OISRateHelper>(2, year * Years, rate, ext::make_shared<Estr>(), Curve(), true, 1));
  }
  const auto curve = ext::make_shared<PiecewiseYieldCurve<Discount, LogLinear>>(today, swaps, Actual365Fixed());
  return {[=] { first->setValue(first->value() + 1e-14), curve->discount(10.0); }, curve->discount(10.0), 0};
}

const std::map<std::string, std::function<Job()>> JOBS = {
    {"hull-white-5x5",
     [] { return reprice(swaption(5, 5), ext::make_shared<JamshidianSwaptionEngine>(hullWhite(flat(0.04)))); }},
    {"g2-5x5", [] { return byTwoFactors(5, 5); }},
    {"g2-1x20", [] { return byTwoFactors(1, 20); }},
    {"heston",
     [] { return reprice(call(), ext::make_shared<AnalyticHestonEngine>(ext::make_shared<HestonModel>(heston()), 64)); }},
    {"heston-paths", [] { return hestonPaths(false); }},
    {"heston-antithetic-paths", [] { return hestonPaths(true); }},
    {"bootstrap", bootstrap},
};

int main(int, char** arguments) {
  Settings::instance().evaluationDate() = today;
  const Job job = JOBS.at(arguments[1])();
  std::printf("%g %.15g %g\n", leastSeconds(job.run), job.price, job.standardError);
}
