// quantlib_bermudan FACTORS TRUE_PRICE TOLERANCE: finds the smallest grid on which QuantLib's finite differences price
// a 1 into 5 annual Bermudan payer swaption within the tolerance. Each axis is chosen apart, and a grid that is right
// by luck counts too, which favours QuantLib. Prints its CPU seconds, its price, its steps and its points on each axis.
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

int main(int, char** arguments) {
  Settings::instance().evaluationDate() = today;
  const double truth = std::stod(arguments[2]), tolerance = std::stod(arguments[3]);
  std::vector<Date> dates;
  for (int year = 1; year <= 5; year++) dates.push_back(today + year * Years);
  Swaption swaption(payerSwap(1, 5, 1 * Years), ext::make_shared<BermudanExercise>(dates));
  for (const Grid& grid : gridsBySize(std::stoi(arguments[1]))) {
    swaption.setPricingEngine(engineOn(grid));
    const double price = swaption.NPV();
    if (std::abs(price - truth) <= tolerance) {
      const double seconds = leastSeconds([&] { swaption.recalculate(); });
      std::printf("%g %.15g %d %d %d\n", seconds, price, grid.steps, grid.first, grid.second);
      return 0;
    }
    if (cpuSeconds() > LONGEST_SEARCH) break;
  }
  std::fprintf(stderr, "no grid came within %g of %.10f\n", tolerance, truth);
  return 1;
}
