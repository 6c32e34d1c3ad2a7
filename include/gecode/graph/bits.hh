#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <gecode/graph/export.hh>
#include <iterator>
#include <vector>

namespace Gecode::Graphs {

using Word = std::uint64_t;
constexpr int wordBits = 64;

constexpr int wordsFor(int bits) { return bits / wordBits + (bits % wordBits != 0 ? 1 : 0); }
constexpr unsigned wordOf(int bit) { return static_cast<unsigned>(bit) / wordBits; }
constexpr Word maskOf(int bit) { return Word{1} << (static_cast<unsigned>(bit) % wordBits); }
inline int lowestBit(Word word) { return __builtin_ctzll(word); }
inline int countBits(Word word) { return __builtin_popcountll(word); }

/// Sets the first `bits` bits and clears the rest of the last word.
inline void fillBits(Word* words, int bits) {
  std::fill_n(words, wordsFor(bits), ~Word{0});
  if (bits % wordBits != 0) words[wordOf(bits)] = maskOf(bits) - 1;
}

/// A read-only view of a set of numbers below size(). Iteration gives the members in increasing order. It reads the
/// live words, so members may be removed meanwhile, and a removed member is not visited.
class BitSpan {
 public:
  class Iterator;

  BitSpan() = default;
  BitSpan(const Word* words, int size) : storage(words), universe(size) {}

  int size() const { return universe; }
  int wordCount() const { return wordsFor(universe); }
  const Word* words() const { return storage; }
  bool contains(int i) const { return (storage[wordOf(i)] & maskOf(i)) != 0; }

  /// The smallest member that is at least `from`, or size() if there is none.
  int next(int from) const {
    if (from >= universe) return universe;
    int at = static_cast<int>(wordOf(from));
    Word word = storage[at] & ~(maskOf(from) - 1);
    while (word == 0) {
      if (++at == wordCount()) return universe;
      word = storage[at];
    }
    return at * wordBits + lowestBit(word);
  }
  int first() const { return next(0); }
  bool empty() const { return first() == universe; }
  int count() const {
    int members = 0;
    for (int at = 0; at < wordCount(); at++) members += countBits(storage[at]);
    return members;
  }

  Iterator begin() const;
  Iterator end() const;

 private:
  const Word* storage = nullptr;
  int universe = 0;
};

/// Walks the members of a BitSpan.
class BitSpan::Iterator {
 public:
  using iterator_category = std::forward_iterator_tag;
  using value_type = int;
  using difference_type = std::ptrdiff_t;
  using pointer = const int*;
  using reference = int;

  Iterator() = default;
  Iterator(BitSpan set, int member) : set(set), member(member) {}
  int operator*() const { return member; }
  Iterator& operator++() {
    member = set.next(member + 1);
    return *this;
  }
  Iterator operator++(int) {
    const Iterator before = *this;
    ++*this;
    return before;
  }
  bool operator==(const Iterator& other) const { return member == other.member; }
  bool operator!=(const Iterator& other) const { return member != other.member; }

 private:
  BitSpan set;
  int member = 0;
};

inline BitSpan::Iterator BitSpan::begin() const { return {*this, first()}; }
inline BitSpan::Iterator BitSpan::end() const { return {*this, universe}; }

/// A set of numbers below size() that owns its words. Bits past size() stay clear.
class Bitset {
 public:
  Bitset() = default;
  explicit Bitset(int size) { reset(size); }
  explicit Bitset(BitSpan members) { assign(members); }

  /// Becomes the empty set over `size` numbers, reusing its memory.
  void reset(int size) {
    universe = size;
    storage.assign(wordsFor(size), 0);
  }
  void assign(BitSpan members) {
    universe = members.size();
    storage.assign(members.words(), members.words() + members.wordCount());
  }
  void fill() { fillBits(storage.data(), universe); }
  void add(int i) { storage[wordOf(i)] |= maskOf(i); }
  void remove(int i) { storage[wordOf(i)] &= ~maskOf(i); }

  int size() const { return universe; }
  bool contains(int i) const { return span().contains(i); }
  Word* words() { return storage.data(); }
  BitSpan span() const { return {storage.data(), universe}; }
  operator BitSpan() const { return span(); }
  BitSpan::Iterator begin() const { return span().begin(); }
  BitSpan::Iterator end() const { return span().end(); }

 private:
  std::vector<Word> storage;
  int universe = 0;
};

}  // namespace Gecode::Graphs
