// The clock of every peer. It reads the least CPU time of some rounds, as the benchmark does for Tenor.
#pragma once
#include <algorithm>
#include <ctime>

inline double cpuSeconds() { return double(std::clock()) / CLOCKS_PER_SEC; }

// The least CPU seconds of one call. A job that outlasts a round is run three times, and not seven.
template <class Job> double leastSeconds(Job job) {
  const double round = 0.025;
  int calls = 0;
  const double began = cpuSeconds();
  for (; cpuSeconds() - began < round; calls++) job();
  double best = (cpuSeconds() - began) / calls;
  for (int rounds = calls > 1 ? 6 : 2; rounds > 0; rounds--) {
    const double start = cpuSeconds();
    for (int i = 0; i < calls; i++) job();
    best = std::min(best, (cpuSeconds() - start) / calls);
  }
  return best;
}
