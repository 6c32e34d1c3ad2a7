#pragma once

#include <array>

#include "core/match/problem.hh"

/// The domains of a look-ahead, as bitsets or as lists. Both classes have the same members. A level of the look-ahead
/// has a Cell for each node that it follows; aim() and narrow() make the cells of the next level.
namespace Gecode::Graphs {

template <class Row>
struct Cell {
  Row row;
  int node, size;
  /// The binding bonds to nodes without an image.
  int open;
};

/// Memory that is handed out and taken back like a stack, by offset, since it moves as it grows.
template <class T>
class Pile {
 public:
  T* at(std::size_t offset) { return items.data() + offset; }
  /// Makes sure of room for `count` items above the top.
  void reserve(std::size_t count) {
    if (top + count > items.size()) grow(top + count);
  }
  std::size_t top = 0;

 private:
  [[gnu::noinline]] void grow(std::size_t size) { items.resize(2 * size); }
  std::vector<T> items;
};

/// Bitsets of `Width` words inside the cells, or if that is 0, of any length on a pile.
template <int Width>
class BitRows {
 public:
  using Row = std::conditional_t<Width == 0, std::size_t, std::array<Word, std::max(Width, 1)>>;
  using Cell = Graphs::Cell<Row>;
  static constexpr bool lazy = false;

  void start(const MatchProblem& owner) {
    problem = &owner;
    anyWidth = wordsFor(owner.valueCount());
    pile.top = 0;
    united.resize(width());
    hall.resize(width());
  }
  /// The work of narrowing one cell.
  int cost() const { return 1 + width() / 4; }
  std::size_t& top() { return pile.top; }

  void load(Cell& cell, const MapDomain& domain) {
    pile.reserve(width());
    Word* const bits = fresh(cell);
    std::fill_n(bits, width(), Word{0});
    if (domain.isList())
      for (const int value : domain) bits[wordOf(value)] |= maskOf(value);
    else
      std::copy_n(domain.bits().words(), width(), bits);
    cell.size = domain.size();
  }

  template <class Visit>
  void forEach(const Cell& cell, Visit visit) {
    const Word* const bits = of(cell);
    for (int at = 0; at < width(); at++)
      for (Word word = bits[at]; word != 0; word &= word - 1) visit(at * wordBits + lowestBit(word));
  }

  /// What narrow() needs to know of the image that is tried.
  struct Aim {
    const Word* masks;
    int value;
  };
  Aim aim(int value, int cells) {
    if constexpr (Width == 0) pile.reserve(static_cast<std::size_t>(cells) * width());
    return {problem->reach(value).rows(), value};
  }

  /// Returns the size.
  int narrow(const Aim& aim, const Cell& from, Bond bond, Cell& to) {
    const Word *const bits = of(from), *const mask = aim.masks + bond.relation() * width();
    if constexpr (Width == 0) {
      if (bond.apart() && !problem->induced && !problem->hasRivals() &&
          (bits[wordOf(aim.value)] & maskOf(aim.value)) == 0) {
        to.row = from.row;
        return from.size;
      }
    }
    Word* const narrowed = fresh(to);
    int size = 0;
    if (__builtin_expect(static_cast<long>(bond.ordered()), 0) != 0) {
      const Word *const later = problem->successors(aim.value), flip = bond.later() ? 0 : ~Word{0};
      for (int at = 0; at < width(); at++) size += countBits(narrowed[at] = bits[at] & mask[at] & (later[at] ^ flip));
    } else {
      const int words = width();
#pragma GCC unroll 4
      for (int at = 0; at < words; at++) size += countBits(narrowed[at] = bits[at] & mask[at]);
    }
    return size;
  }

  int commonCount(const Cell& one, const Cell& other) {
    int count = 0;
    for (int at = 0; at < width(); at++) count += countBits(of(one)[at] & of(other)[at]);
    return count;
  }

  void startUnion() { std::fill_n(united.data(), width(), Word{0}); }
  /// Adds a cell to the union, and returns the union's size.
  int unite(const Cell& cell) {
    int size = 0;
    Word* const all = united.data();
    for (int at = 0; at < width(); at++) size += countBits(all[at] |= of(cell)[at]);
    return size;
  }
  /// The union so far is a Hall set, which strip() removes.
  void closeUnion() { std::copy_n(united.data(), width(), hall.data()); }
  void strip(Cell& cell) {
    if constexpr (Width == 0) pile.reserve(width());
    const Word* const bits = of(cell);
    Word* const stripped = fresh(cell);
    int size = 0;
    for (int at = 0; at < width(); at++) size += countBits(stripped[at] = bits[at] & ~hall[at]);
    cell.size = size;
  }

 private:
  int width() const { return Width == 0 ? anyWidth : Width; }
  const Word* of(const Cell& cell) {
    if constexpr (Width == 0)
      return pile.at(cell.row);
    else
      return cell.row.data();
  }
  Word* fresh(Cell& cell) {
    if constexpr (Width == 0)
      return pile.at(cell.row = std::exchange(pile.top, pile.top + width()));
    else
      return cell.row.data();
  }

  const MatchProblem* problem = nullptr;
  int anyWidth = 0;
  Pile<Word> pile;
  std::vector<Word> united, hall;
};

/// Sorted lists. A node gets a cell only once it is related to one that has an image, or has a short list already.
class ListRows {
 public:
  struct Row {
    std::size_t offset;
    /// The members modulo 64, which shows at a glance that most lists lack a value.
    Word digest;
  };
  using Cell = Graphs::Cell<Row>;
  static constexpr bool lazy = true;

  void start(const MatchProblem& owner) {
    problem = &owner;
    pile.top = 0;
    if (static_cast<int>(joined.size()) < owner.valueCount()) joined.resize(owner.valueCount());
  }
  int cost() const { return 2; }
  std::size_t& top() { return pile.top; }

  /// Makes a row of the members of `values` that `wanted` accepts, and returns its size.
  template <class Wanted>
  int load(Cell& cell, const MapDomain& values, Wanted wanted) {
    pile.reserve(values.size());
    Writer writer(pile);
    for (const int value : values)
      if (wanted(value)) writer.add(value);
    return cell.size = writer.finish(cell);
  }

  template <class Visit>
  void forEach(const Cell& cell, Visit visit) {
    std::for_each(pile.at(cell.row.offset), pile.at(cell.row.offset) + cell.size, visit);
  }

  struct Aim {
    const Reach* reach;
    int value;
    Word forbiddenDigest;
  };
  Aim aim(int value, int /*cells*/) {
    Aim aim{&problem->reach(value), value, 0};
    for (const int forbidden : aim.reach->allowed(0)) aim.forbiddenDigest |= maskOf(forbidden);
    return aim;
  }

  int narrow(const Aim& aim, const Cell& from, Bond bond, Cell& to) {
    const bool apart = bond.relation() == 0;
    if (bond.apart() && (from.row.digest & aim.forbiddenDigest) == 0) {
      to.row = from.row;
      return from.size;
    }
    pile.reserve(from.size);
    Writer writer(pile);
    const MapDomain listed = aim.reach->allowed(bond.relation());
    const int *other = listed.list(), *const otherEnd = other + listed.size();
    const bool leap = listed.size() > 8 * from.size;
    for (const int *value = pile.at(from.row.offset), *const end = value + from.size; value != end; value++) {
      if (leap) other = std::lower_bound(other, otherEnd, *value);
      while (other != otherEnd && *other < *value) other++;
      if ((other != otherEnd && *other == *value) != apart &&
          (!bond.ordered() || problem->inOrder(bond, aim.value, *value)))
        writer.add(*value);
    }
    return writer.finish(to);
  }

  int commonCount(const Cell& one, const Cell& other) {
    int count = 0;
    if ((one.row.digest & other.row.digest) != 0)
      forEachCommon(view(one), view(other), [&](int) { return ++count > 0; });
    return count;
  }

  void startUnion() { unionStart = hallEnd = clock; }
  int unite(const Cell& cell) {
    forEach(cell, [&](int value) {
      if (joined[value] <= unionStart) joined[value] = ++clock;
    });
    return static_cast<int>(clock - unionStart);
  }
  void closeUnion() { hallEnd = clock; }
  void strip(Cell& cell) {
    pile.reserve(cell.size);
    load(cell, view(cell), [&](int value) { return joined[value] <= unionStart || joined[value] > hallEnd; });
  }

 private:
  class Writer {
   public:
    explicit Writer(Pile<int>& pile) : pile(pile), first(pile.at(pile.top)), next(first) {}
    void add(int value) {
      *next++ = value;
      digest |= maskOf(value);
    }
    int finish(Cell& cell) {
      cell.row = {std::exchange(pile.top, pile.top + (next - first)), digest};
      return static_cast<int>(next - first);
    }

   private:
    Pile<int>& pile;
    int *first, *next;
    Word digest = 0;
  };

  MapDomain view(const Cell& cell) { return {pile.at(cell.row.offset), cell.size}; }

  const MatchProblem* problem = nullptr;
  Pile<int> pile;
  /// When each value last joined a union.
  std::vector<std::uint64_t> joined;
  std::uint64_t clock = 0, unionStart = 0, hallEnd = 0;
};

/// Which values the images of a lazy look-ahead rule out, for the nodes that get a cell later.
class Occupancy {
 public:
  void start(const MatchProblem& owner) {
    problem = &owner;
    images.assign(owner.nodeCount(), -1);
    if (static_cast<int>(marks.size()) < owner.valueCount()) marks.resize(owner.valueCount());
  }
  /// Must be called before the next start().
  void finish() {
    for (int node = 0; node < problem->nodeCount(); node++)
      if (images[node] >= 0) leave(node);
  }

  bool placed(int node) const { return images[node] >= 0; }
  int image(int node) const { return images[node]; }
  void place(int node, int value) { mark(images[node] = value, 1); }
  void leave(int node) { mark(std::exchange(images[node], -1), -1); }
  /// Whether the value is free, and in an induced match is adjacent to just `neighbours` images.
  bool admits(int value, int neighbours) const { return marks[value] == (problem->induced ? neighbours : 0); }

 private:
  static constexpr int taken = 1 << 29;

  void mark(int value, int sign) {
    marks[value] += sign * taken;
    if (problem->rival(value) >= 0) marks[problem->rival(value)] += sign * taken;
    if (problem->induced)
      for (const int neighbour : problem->targetNeighbours.of(value)) marks[neighbour] += sign;
  }

  const MatchProblem* problem = nullptr;
  std::vector<int> images, marks;
};

}  // namespace Gecode::Graphs
