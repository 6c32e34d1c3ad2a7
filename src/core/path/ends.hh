#pragma once

#include <gecode/graph/bits.hh>
#include <gecode/int.hh>

namespace Gecode::Graphs::Path {

/// The domain of a path's end as a set of nodes, which answers in constant time and is written back in one go.
class EndSet {
 public:
  /// The domain must lie within the `nodes` nodes.
  void read(Int::IntView end, int nodes) {
    remaining = static_cast<int>(end.size());
    sole = end.assigned() ? end.val() : -1;
    if (sole >= 0) return;
    members.reset(nodes);
    for (Int::ViewValues<Int::IntView> value(end); value(); ++value) members.add(value.val());
  }

  bool contains(int node) const { return sole >= 0 ? node == sole : members.contains(node); }
  /// The only node, or -1.
  int node() const { return sole; }

  void remove(int node) {
    if (!contains(node) || --remaining <= 0) return;
    members.remove(node);
    if (remaining == 1) sole = members.span().first();
  }
  void fix(int node) {
    remaining = contains(node) ? std::min(remaining, 1) : 0;
    sole = node;
  }
  template <class Predicate>
  void keepIf(Predicate keep) {
    if (sole >= 0) {
      if (!keep(sole)) remaining = 0;
      return;
    }
    for (const int node : members)
      if (!keep(node)) remove(node);
  }
  template <class Visit>
  void forEach(Visit visit) const {
    if (sole >= 0) return visit(sole);
    for (const int node : members) visit(node);
  }

  ModEvent write(Space& home, Int::IntView end) const {
    if (remaining <= 0) return ME_GEN_FAILED;
    if (sole >= 0) return end.eq(home, sole);
    Values values{members.span(), members.span().first()};
    return end.inter_v(home, values, false);
  }

 private:
  /// A value iterator, as Gecode's views take them.
  struct Values {
    BitSpan set;
    int at;
    bool operator()() const { return at < set.size(); }
    void operator++() { at = set.next(at + 1); }
    int val() const { return at; }
  };

  Bitset members;
  int sole = -1, remaining = 0;
};

}  // namespace Gecode::Graphs::Path
