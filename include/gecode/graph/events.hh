#pragma once

#include <gecode/graph/export.hh>
#include <gecode/kernel.hh>

/// Gecode compiles its list of variable types into the kernel. The graph variable therefore borrows the set variable's
/// subscription machinery, whose events are exactly those of a domain with a lower and an upper bound.
namespace Gecode::Graphs {

constexpr ModEvent ME_GRAPH_FAILED = Set::ME_SET_FAILED;  ///< The domain became empty
constexpr ModEvent ME_GRAPH_NONE = Set::ME_SET_NONE;      ///< Nothing changed
constexpr ModEvent ME_GRAPH_VAL = Set::ME_SET_VAL;        ///< The variable became assigned
constexpr ModEvent ME_GRAPH_GLB = Set::ME_SET_GLB;        ///< The lower bound grew
constexpr ModEvent ME_GRAPH_LUB = Set::ME_SET_LUB;        ///< The upper bound shrank
constexpr ModEvent ME_GRAPH_BB = Set::ME_SET_BB;          ///< Both bounds changed

constexpr PropCond PC_GRAPH_VAL = Set::PC_SET_VAL;   ///< Run on assignment
constexpr PropCond PC_GRAPH_GLB = Set::PC_SET_CGLB;  ///< Run on assignment or when the lower bound grows
constexpr PropCond PC_GRAPH_LUB = Set::PC_SET_CLUB;  ///< Run on assignment or when the upper bound shrinks
constexpr PropCond PC_GRAPH_ANY = Set::PC_SET_ANY;   ///< Run on any change

/// What an advisor learns of a change. A single decision is named, and what follows from it is implied: the ends of an
/// included edge, the edges of an excluded node. A bulk update is any().
class GraphDelta : public Delta {
 public:
  enum class Change { Any, NodeIncluded, NodeExcluded, EdgeIncluded, EdgeExcluded };

  GraphDelta() = default;
  GraphDelta(Change change, int index) : what(change), number(index) {}

  bool any() const { return what == Change::Any; }
  Change change() const { return what; }
  /// The node or edge, unless any().
  int index() const { return number; }

 private:
  Change what = Change::Any;
  int number = -1;
};

}  // namespace Gecode::Graphs
