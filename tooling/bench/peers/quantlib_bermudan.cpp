// quantlib_bermudan FACTORS TOLERANCE RATE PRICE [RATE PRICE ...]: finds the smallest grid on which QuantLib's finite
// differences price a 1 into 5 annual Bermudan payer swaption within the tolerance at each fixed rate. Each axis is
// chosen apart. Prints the CPU seconds of the first trade, its price, the steps, and the points on each axis.
#include "textbook.hpp"
#include "timing.hpp"
#include <cstdio>
#include <ql/exercise.hpp>
#include <ql/instruments/swaption.hpp>
#include <ql/pricingengines/swaption/fdg2swaptionengine.hpp>
#include <ql/pricingengines/swaption/fdhullwhiteswaptionengine.hpp>

struct Grid {
  int steps, first, second;
  long work() const { return long(steps) * first * second; }
};

const std::vector<int> SIZES = {5, 7, 10, 14, 20, 28, 40, 56, 80, 112, 160, 224, 320, 448, 640, 896};
const double LONGEST_SEARCH = 90;

std::vector<Grid> gridsBySize(int factors) {
  std::vector<Grid> grids;
  for (int steps : SIZES)
    for (int first : SIZES)
      for (int second : factors == 1 ? std::vector<int>{1} : SIZES) grids.push_back({steps, first, second});
  std::stable_sort(grids.begin(), grids.end(), [](const Grid& a, const Grid& b) { return a.work() < b.work(); });
  return grids;
}

ext::shared_ptr<PricingEngine> engineOn(const Grid& grid) {
  if (grid.second == 1) return ext::make_shared<FdHullWhiteSwaptionEngine>(hullWhite(flat(0.04)), grid.steps, grid.first);
  return ext::make_shared<FdG2SwaptionEngine>(twoFactors(flat(0.04)), grid.steps, grid.first, grid.second);
}

ext::shared_ptr<Swaption> bermudan(double rate) {
  std::vector<Date> dates;
  for (int year = 1; year <= 5; year++) dates.push_back(today + year * Years);
  return ext::make_shared<Swaption>(payerSwap(1, 5, 1 * Years, rate), ext::make_shared<BermudanExercise>(dates));
}

int main(int count, char** arguments) {
  Settings::instance().evaluationDate() = today;
  const double tolerance = std::stod(arguments[2]);
  std::vector<std::pair<ext::shared_ptr<Swaption>, double>> trades;
  for (int i = 3; i + 1 < count; i += 2) trades.push_back({bermudan(std::stod(arguments[i])), std::stod(arguments[i + 1])});
  for (const Grid& grid : gridsBySize(std::stoi(arguments[1]))) {
    const auto isRight = [&](const auto& trade) {
      trade.first->setPricingEngine(engineOn(grid));
      return std::abs(trade.first->NPV() - trade.second) <= tolerance;
    };
    if (std::all_of(trades.begin(), trades.end(), isRight)) {
      const auto first = trades[0].first;
      const double price = first->NPV(), seconds = leastSeconds([&] { first->recalculate(); });
      std::printf("%g %.15g %d %d %d\n", seconds, price, grid.steps, grid.first, grid.second);
      return 0;
    }
    if (cpuSeconds() > LONGEST_SEARCH) break;
  }
  std::fprintf(stderr, "no grid came within %g\n", tolerance);
  return 1;
}
