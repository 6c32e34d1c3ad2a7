#pragma once

#include "core/path/walk.hh"

namespace Gecode::Graphs::Path {

/// The edges of the legs between stops. An object reuses its memory.
class Legs {
 public:
  /// Has the stops find their legs of at most `limit`. Returns false if it was stopped.
  [[nodiscard]] bool find(Stops& stops, long long limit);
  /// Spells a tour out. Its anchors are the positions of its ends and of the stops that meet a goal.
  Walk follow(Stops& stops, const Topology& graph, const std::vector<int>& tour, std::vector<int>& anchors) const;

 private:
  /// The node where a leg starts, and its range of `edges`.
  struct Leg {
    int start, begin, end;
  };
  std::vector<Leg> legs;
  std::vector<int> edges;
};

}  // namespace Gecode::Graphs::Path
