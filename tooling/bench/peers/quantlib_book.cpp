// Hull-White prices of swaptions on 6-month EURIBOR. Each line of the input is "SIDE EXPIRY_DATE YEARS RATE".
// Prints the CPU seconds that building the trades took, those that pricing them took, and then each price.
#include "textbook.hpp"
#include "timing.hpp"
#include <cstdio>
#include <iostream>
#include <ql/exercise.hpp>
#include <ql/indexes/ibor/euribor.hpp>
#include <ql/instruments/swaption.hpp>
#include <ql/pricingengines/swaption/jamshidianswaptionengine.hpp>
#include <ql/time/calendars/target.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>
#include <ql/time/daycounters/thirty360.hpp>
#include <ql/utilities/dataparsers.hpp>

struct Terms {
  std::string side, expiry;
  int years;
  double rate;
};

ext::shared_ptr<Swaption> swaptionOf(const Terms& terms, const ext::shared_ptr<IborIndex>& index) {
  const TARGET calendar;
  const Date expiry = calendar.adjust(DateParser::parseISO(terms.expiry), ModifiedFollowing);
  const Date start = calendar.advance(expiry, 2, Days);
  const auto every = [&](Period period) {
    return Schedule(start, start + terms.years * Years, period, calendar, ModifiedFollowing, ModifiedFollowing,
                    DateGeneration::Backward, false);
  };
  const auto swap = ext::make_shared<VanillaSwap>(terms.side == "payer" ? Swap::Payer : Swap::Receiver, 1.0,
                                                  every(1 * Years), terms.rate, Thirty360(Thirty360::BondBasis),
                                                  every(6 * Months), index, 0.0, index->dayCounter());
  return ext::make_shared<Swaption>(swap, ext::make_shared<EuropeanExercise>(expiry));
}

int main() {
  Settings::instance().evaluationDate() = today;
  const Curve curve(ext::make_shared<FlatForward>(today, 0.04, Actual365Fixed()));
  const auto index = ext::make_shared<Euribor6M>(curve);
  const auto engine = ext::make_shared<JamshidianSwaptionEngine>(hullWhite(curve));
  std::vector<Terms> book;
  for (Terms terms; std::cin >> terms.side >> terms.expiry >> terms.years >> terms.rate;) book.push_back(terms);

  // One trade at a time keeps it in the processor's cache, which is faster than building them all first.
  std::vector<double> prices(book.size());
  double building = 1e9, pricing = 1e9;
  for (int round = 0; round < 3; round++) {
    const double start = cpuSeconds();
    double priced = 0;
    for (size_t i = 0; i < book.size(); i++) {
      const auto swaption = swaptionOf(book[i], index);
      swaption->setPricingEngine(engine);
      const double built = cpuSeconds();
      prices[i] = swaption->NPV();
      priced += cpuSeconds() - built;
    }
    building = std::min(building, cpuSeconds() - start - priced);
    pricing = std::min(pricing, priced);
  }
  std::printf("%g %g", building, pricing);
  for (double price : prices) std::printf(" %.15g", price);
}
