#pragma once

#include <cstdint>
#include <tuple>

namespace Gecode::Graphs {

/// What a target is ranked by; smaller is better. `missing` is what its best match lacks.
inline std::tuple<int, int, std::uint64_t> standingOf(std::uint64_t matches, bool provedNone, int missing) {
  if (matches == 0) return {provedNone ? 2 : 1, 0, 0};
  return {0, missing, ~matches};
}

}  // namespace Gecode::Graphs
