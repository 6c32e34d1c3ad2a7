#pragma once

#include <gecode/graph/bits.hh>

namespace Gecode::Graphs {

/// A read-only view of a set of target nodes, held either as a bitset or as a sorted list. Iteration gives the members
/// in increasing order. A view of a map variable's domain is valid until that domain changes.
class MapDomain {
 public:
  class Iterator;

  MapDomain() = default;
  /// `size` is the number of members.
  MapDomain(BitSpan members, int size) : bitset(members), count(size) {}
  explicit MapDomain(BitSpan members) : MapDomain(members, members.count()) {}
  MapDomain(const int* sorted, int size) : sorted(sorted), count(size) {}
  explicit MapDomain(const std::vector<int>& sorted) : MapDomain(sorted.data(), static_cast<int>(sorted.size())) {}

  int size() const { return count; }
  bool empty() const { return count == 0; }
  bool contains(int value) const {
    return isList() ? std::binary_search(sorted, sorted + count, value)
                    : value >= 0 && value < bitset.size() && bitset.contains(value);
  }
  /// The smallest member; there must be one.
  int min() const { return isList() ? sorted[0] : bitset.first(); }

  bool isList() const { return bitset.words() == nullptr; }
  /// The members, if isList().
  const int* list() const { return sorted; }
  /// The members, unless isList().
  BitSpan bits() const { return bitset; }

  Iterator begin() const;
  Iterator end() const;

 private:
  BitSpan bitset;
  const int* sorted = nullptr;
  int count = 0;
};

/// Walks the members of a MapDomain.
class MapDomain::Iterator {
 public:
  using iterator_category = std::forward_iterator_tag;
  using value_type = int;
  using difference_type = std::ptrdiff_t;
  using pointer = const int*;
  using reference = int;

  Iterator() = default;
  Iterator(const MapDomain& set, int place) : bitset(set.bitset), sorted(set.sorted), place(place) {}
  int operator*() const { return sorted != nullptr ? sorted[place] : place; }
  Iterator& operator++() {
    place = sorted != nullptr ? place + 1 : bitset.next(place + 1);
    return *this;
  }
  Iterator operator++(int) {
    const Iterator before = *this;
    ++*this;
    return before;
  }
  bool operator==(const Iterator& other) const { return place == other.place; }
  bool operator!=(const Iterator& other) const { return place != other.place; }

 private:
  BitSpan bitset;
  const int* sorted = nullptr;
  int place = 0;
};

inline MapDomain::Iterator MapDomain::begin() const { return {*this, isList() ? 0 : bitset.first()}; }
inline MapDomain::Iterator MapDomain::end() const { return {*this, isList() ? count : bitset.size()}; }

}  // namespace Gecode::Graphs
