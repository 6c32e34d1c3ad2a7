#pragma once

#include <gecode/graph/view.hh>

#include "core/var/space-array.hh"

namespace Gecode::Graphs {

/// The nodes, or the edges, of any graph variable; for code that treats both alike.
class Elements {
 public:
  static constexpr Elements nodes() { return Elements(true); }
  static constexpr Elements edges() { return Elements(false); }

  bool areNodes() const { return onNodes; }
  BitSpan of(const Subgraph& bound) const { return onNodes ? bound.nodes() : bound.edges(); }
  BitSpan required(GraphView x) const { return of(x.glb()); }
  BitSpan possible(GraphView x) const { return of(x.lub()); }
  int size(GraphView x) const { return possible(x).size(); }

  void decide(GraphEdit& edit, int index, bool included) const {
    if (onNodes)
      included ? edit.includeNode(index) : edit.excludeNode(index);
    else
      included ? edit.includeEdge(index) : edit.excludeEdge(index);
  }
  ModEvent decide(Space& home, GraphView x, int index, bool included) const {
    GraphEdit edit(x);
    decide(edit, index, included);
    return edit.commit(home);
  }
  void include(GraphEdit& edit, BitSpan set) const { onNodes ? edit.includeNodes(set) : edit.includeEdges(set); }
  void keep(GraphEdit& edit, BitSpan set) const { onNodes ? edit.keepNodes(set) : edit.keepEdges(set); }

  /// The first undecided one, or size() if there is none.
  int firstUndecided(GraphView x) const {
    const BitSpan lower = required(x), upper = possible(x);
    for (int at = 0; at < upper.wordCount(); at++)
      if (const Word open = upper.words()[at] & ~lower.words()[at]) return at * wordBits + lowestBit(open);
    return upper.size();
  }

 private:
  explicit constexpr Elements(bool onNodes) : onNodes(onNodes) {}
  bool onNodes;
};

/// The nodes or edges whose decision an actor has yet to see, in the memory of its space. Comparing them with the
/// domain a word at a time finds all changes, bulk updates too, without an advisor.
class Watchlist {
 public:
  Watchlist() = default;
  /// Watches nothing at first.
  Watchlist(Space& home, int size) : words(spaceArray<Word>(home, wordsFor(size))), size(size) {
    std::fill_n(words, wordsFor(size), 0);
  }
  Watchlist(Space& home, const Watchlist& other)
      : words(spaceArray<Word>(home, wordsFor(other.size))), size(other.size) {
    std::copy_n(other.words, wordsFor(size), words);
  }

  void watchAll() { fillBits(words, size); }
  void watch(int index) { words[wordOf(index)] |= maskOf(index); }
  void forget(int index) { words[wordOf(index)] &= ~maskOf(index); }
  BitSpan watched() const { return {words, size}; }

  /// Forgets each watched element that is decided by now, and calls `visit(index, included)` on it.
  template <class Visit>
  void takeDecided(GraphView x, Elements elements, Visit visit) {
    const Word *const required = elements.required(x).words(), *const possible = elements.possible(x).words();
    for (int at = 0, end = wordsFor(size); at < end; at++) {
      Word decided = words[at] & (required[at] | ~possible[at]);
      if (decided == 0) continue;
      words[at] &= ~decided;
      for (; decided != 0; decided &= decided - 1)
        visit(at * wordBits + lowestBit(decided), (required[at] >> lowestBit(decided) & 1) != 0);
    }
  }

 private:
  Word* words = nullptr;
  int size = 0;
};

}  // namespace Gecode::Graphs
