#pragma once

#include <algorithm>
#include <gecode/kernel.hh>

namespace Gecode::Graphs {

/// An array in the memory of a space, not initialised. Unlike Gecode's own allocation, it may be empty.
template <class T>
T* spaceArray(Space& home, std::size_t size) {
  return static_cast<T*>(home.ralloc(sizeof(T) * std::max<std::size_t>(size, 1)));
}

/// Numbers in the memory of a space. A plain copy shares them.
class SpaceNumbers {
 public:
  SpaceNumbers(Space& home, int size, int value) : count(size), numbers(spaceArray<int>(home, size)) { fill(value); }
  /// A copy of any list of numbers, such as those of another space.
  template <class Numbers>
  SpaceNumbers(Space& home, const Numbers& given)
      : count(static_cast<int>(given.size())), numbers(spaceArray<int>(home, count)) {
    std::copy(given.begin(), given.end(), numbers);
  }

  int size() const { return count; }
  int* begin() const { return numbers; }
  int* end() const { return numbers + count; }
  int& operator[](int at) const { return numbers[at]; }
  void fill(int value) { std::fill_n(numbers, count, value); }
  /// Keeps the first `size`.
  void shrink(int size) { count = size; }

 private:
  int count;
  int* numbers;
};

}  // namespace Gecode::Graphs
