#pragma once

#include <cstddef>
#include <functional>
#include <optional>

namespace Gecode {

/// Asks that counts be compared with those in random networks. The search's seed decides these, with any threads.
struct RandomNetworks {
  std::size_t count = 0;
  /// Told how many are done, by one thread at a time.
  std::function<void(std::size_t done)> progress;
};

/// How a count compares with those in random networks.
struct Significance {
  /// How many there were: fewer than were asked for if the query was stopped.
  std::size_t networks = 0;
  double mean = 0, sd = 0;
  /// (count - mean) / sd. If all random networks have one count, it is 0 for that count and empty for any other.
  std::optional<double> z;
  /// The share of the networks that have at least the count, the real one among them: so it is never 0.
  double p = 1;
};

}  // namespace Gecode
