#pragma once

#include <iosfwd>
#include <vector>

#include "core/path/propagators.hh"

namespace Gecode::Graphs::Path {

/// What the path brancher decides at one search node. All but the first two kinds have two alternatives: the statement
/// holds, or it does not.
struct Step {
  enum class Kind {
    DeadEnd,  ///< The bound shows that there is no solution
    Tighten,  ///< Nothing is decided, but the bound is worked on
    Source,   ///< The source is the node `items[0]`
    Target,   ///< The target is the node `items[0]`
    Node,     ///< The path has the node `items[0]`
    Edges     ///< The path has all the edges `items`
  };

  Kind kind = Kind::Tighten;
  std::vector<int> items;

  unsigned alternatives() const { return kind == Kind::DeadEnd || kind == Kind::Tighten ? 1 : 2; }
  ExecStatus commit(Space& home, Views path, unsigned alternative) const;
  /// The first alternative as a no-good literal; null for the second, which adds nothing to a no-good.
  NGL* literal(Space& home, Views path, unsigned alternative) const;
  void print(std::ostream& out, const ReferenceGraph& graph, unsigned alternative) const;
};

}  // namespace Gecode::Graphs::Path
