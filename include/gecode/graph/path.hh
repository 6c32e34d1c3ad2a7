#pragma once

#include <functional>
#include <gecode/graph/weights.hh>
#include <memory>
#include <optional>
#include <vector>

namespace Gecode {

/// Disjoint groups of nodes, such as the two directions of each reversible reaction. Immutable and cheap to copy.
class GECODE_GRAPH_EXPORT NodeGroups {
 public:
  /// No groups.
  NodeGroups();
  /// Throws Graphs::IllegalArgument if a node is given twice, and Graphs::OutOfLimits if the graph has no such node.
  NodeGroups(const ReferenceGraph& graph, std::vector<std::vector<int>> groups);

  int size() const { return static_cast<int>(tables->members.size()); }
  const std::vector<int>& operator[](int group) const { return tables->members[group]; }
  /// The node's group, or -1.
  int groupOf(int node) const { return tables->groupOf.empty() ? -1 : tables->groupOf[node]; }

  /// Throws Graphs::ArgumentSizeMismatch unless these are groups of `graph`.
  void check(const ReferenceGraph& graph, const char* location) const;

 private:
  struct Tables {
    std::vector<std::vector<int>> members;
    std::vector<int> groupOf;
  };
  std::shared_ptr<const Tables> tables;
};

/// `x` has at most one node of each group.
GECODE_GRAPH_EXPORT void atMostOneNode(Home home, GraphVar x, const NodeGroups& groups);

/// An argument that may be an `int` or an IntVar.
class IntOrVar {
 public:
  IntOrVar(int value) : constant(value) {}
  IntOrVar(const IntVar& variable) : variable(variable) {}

  bool isConstant() const { return variable.varimp() == nullptr; }
  int min() const { return isConstant() ? constant : variable.min(); }
  IntVar asVariable(Space& home) const { return isConstant() ? IntVar(home, constant, constant) : variable; }

 private:
  int constant = 0;
  IntVar variable;
};

/// What a path must meet besides its ends. The filters and bounds know all of it, so a condition that is stated
/// here is solved faster than the same one as a side constraint.
struct PathOptions {
  /// The path has at most this many edges.
  std::optional<IntOrVar> maxLength;
  /// If given, `cost` is the weight of the path's nodes and edges, its ends included.
  std::optional<GraphWeights> weights;
  IntVar cost;
  /// By further weights, such as a count of some nodes, the path weighs at most `most`.
  struct Budget {
    GraphWeights weights;
    IntOrVar most;
  };
  std::vector<Budget> budgets;
  /// The path has at most one node of each group.
  NodeGroups atMostOne;
  /// The path has at least one node of each list.
  std::vector<std::vector<int>> atLeastOne;
  /// Leaves the filters that search the whole graph to `branch(home, guide)`, which adds them only if its first
  /// attempt does not settle the question. It pays when no other brancher comes first.
  bool deferFiltering = false;
  /// A StopWhen condition for the filters and the brancher, besides the token that is in scope.
  std::function<bool()> hurry;
  /// Told of bounds on the cost that hold for all solutions that are left where the brancher began.
  std::function<void(int least)> proved;
  /// IPL_BASIC or IPL_VAL filters by degrees and sums alone, and IPL_BND also by cuts and distances. The default adds a
  /// search for a whole path while few nodes are required. IPL_DOM or IPL_ADVANCED bounds as hard as
  /// `branch(home, guide)` has it do at any level.
  IntPropLevel ipl = IPL_DEF;
};

/// A path constraint that has been posted, as branch() takes it. Like a variable, it belongs to one space.
struct PathGuide {
  GraphVar x;
  IntVar source, target;
  PathOptions options;
};

/// `x` is a simple path from `source` to `target`, and nothing else; if they are equal, it is that one node.
/// Throws Graphs::OutOfLimits if a constant end is not a node.
GECODE_GRAPH_EXPORT PathGuide path(Home home, GraphVar x, IntOrVar source, IntOrVar target,
                                   const PathOptions& options = {});
/// With at most `maxLength` edges.
GECODE_GRAPH_EXPORT PathGuide path(Home home, GraphVar x, IntOrVar source, IntOrVar target, IntOrVar maxLength);
/// Whose nodes and edges weigh `cost`.
GECODE_GRAPH_EXPORT PathGuide path(Home home, GraphVar x, IntOrVar source, IntOrVar target, const GraphWeights& weights,
                                   IntVar cost);
GECODE_GRAPH_EXPORT PathGuide path(Home home, GraphVar x, IntOrVar source, IntOrVar target, IntOrVar maxLength,
                                   const GraphWeights& weights, IntVar cost);

/// Branches on the path and its ends, guided by the lightest way through the required nodes (without weights, the
/// shortest). It is complete under any side constraint, and gives each solution once.
GECODE_GRAPH_EXPORT void branch(Home home, const PathGuide& guide);

}  // namespace Gecode
