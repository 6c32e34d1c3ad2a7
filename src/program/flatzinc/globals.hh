#pragma once

#include <functional>
#include <gecode/flatzinc.hh>
#include <gecode/graph/weights.hh>
#include <optional>
#include <vector>

#include "program/flatzinc/linear.hh"

namespace Gecode::Graphs {

/// The graph globals of one FlatZinc model. They are collected while the model is parsed and posted afterwards, when
/// it is known which of them can share a variable.
class GraphGlobals {
 public:
  enum class Shape { Subgraph, Dag, Reachable, Connected, Tree, Path };

  struct Global {
    Shape shape;
    bool directed;
    ReferenceGraph::EdgeList edgeList;
    BoolVarArgs nodes, edges;
    /// The root, or the source and the target, numbered from 0.
    IntVarArgs ends;
    std::optional<GraphWeights> weights;
    IntVar cost;
    /// Whether a smaller cost makes a better objective.
    bool isObjective = false;
  };

  /// Makes the parser hand the constraint gecode_graph to this object; only one may exist.
  GraphGlobals();

  bool empty() const { return globals.empty(); }
  /// Posts all constraints. `rows` are the model's other ones, which may define the objective.
  void post(FlatZinc::FlatZincSpace& home, const std::vector<ModelRow>& rows);
  /// Posts a brancher for each graph variable; that of the objective comes first.
  void branch() const;
  /// Posts what is to be tried before minimize() or maximize().
  void proposeFirst(Space& home) const;

 private:
  struct Branching {
    int priority;
    std::function<void()> post;
  };

  std::vector<Global> globals;
  std::vector<Branching> branchings;
};

}  // namespace Gecode::Graphs
