#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "core/match/tuning.hh"

/// The order in which a look-ahead tries images.
namespace Gecode::Graphs {

/// Sorting by degree plus Gumbel noise draws the values with weight 2^degree. Keys count in 16ths of a degree.
constexpr int keyScale = 16;
inline const std::array<int, 256> gumbelNoise = [] {
  std::array<int, 256> noise{};
  for (int at = 0; at < 256; at++)
    noise[at] = static_cast<int>(keyScale * (3 - std::log2(-std::log((at + 0.5) / 256))));
  return noise;
}();

constexpr int logScale = 1024;
inline const std::array<int, 1024> logarithms = [] {
  std::array<int, 1024> table{};
  for (int at = 1; at < 1024; at++) table[at] = static_cast<int>(logScale * std::log2(at));
  return table;
}();

inline int drawNoise(std::uint64_t& state) {
  state = state * 6364136223846793005U + 1442695040888963407U;
  return gumbelNoise[state >> 56];
}

/// An image below its key, so that sorting puts the largest key first.
inline std::uint64_t keyedValue(std::uint64_t key, int value) { return ~key << 32 | static_cast<unsigned>(value); }
inline int valueOf(std::uint64_t keyed) { return static_cast<int>(static_cast<unsigned>(keyed)); }

/// Of very many values, only the first.
[[gnu::noinline]] inline void sortValues(std::uint64_t* first, std::uint64_t* last) {
  constexpr long mostSorted = MatchTuning::mostSortedImages;
  if (last - first > mostSorted) std::nth_element(first, first + mostSorted, last);
  std::sort(first, first + std::min(last - first, mostSorted));
}

}  // namespace Gecode::Graphs
