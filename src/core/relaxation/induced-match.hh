#pragma once

#include <gecode/graph/view.hh>
#include <gecode/int.hh>
#include <optional>

namespace Gecode::Graphs {

/// A second base class of a match whose pattern is a variable, for minimize() to find.
class InducedMatch {
 public:
  /// The pattern, if its nodes may be absent and it must occur induced in a fixed graph.
  virtual std::optional<GraphView> inducedPattern() const = 0;
  /// Given that this pattern is itself induced and has `size` nodes, posts a bound on them. Returns false if it has
  /// none.
  virtual bool postSizeBound(Home home, const IntVar& size, bool connected) const = 0;

 protected:
  ~InducedMatch() = default;
};

}  // namespace Gecode::Graphs
