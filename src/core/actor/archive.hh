#pragma once

#include <gecode/kernel.hh>
#include <vector>

/// Lists of numbers in the archive of a choice.
namespace Gecode::Graphs {

inline void writeList(Archive& archive, const std::vector<int>& numbers) {
  archive << static_cast<int>(numbers.size());
  for (const int number : numbers) archive << number;
}

inline std::vector<int> readList(Archive& archive) {
  int size = 0;
  archive >> size;
  std::vector<int> numbers(size);
  for (int& number : numbers) archive >> number;
  return numbers;
}

}  // namespace Gecode::Graphs
