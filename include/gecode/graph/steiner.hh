#pragma once

#include <gecode/graph/tree.hh>
#include <memory>
#include <optional>
#include <vector>

/// \file
/// Reductions for Steiner trees, prize-collecting Steiner trees and maximum-weight connected subgraphs. They keep some
/// optimum but not all solutions, so they come before a model and suit none with side constraints.
namespace Gecode {

/// Asks for the lightest connected subgraph, ignoring direction, that has the terminals and no avoided node. A node of
/// negative weight is a prize. There need be no terminal.
struct GECODE_GRAPH_EXPORT SteinerProblem {
  ReferenceGraph graph;
  GraphWeights weights;
  IntSet terminals = IntSet::empty, avoided = IntSet::empty;

  /// Whether each end of each edge of negative weight is a terminal or has no positive weight.
  bool isReducible() const;
};

/// A connected subgraph, with its nodes and edges in increasing order.
struct GECODE_GRAPH_EXPORT SteinerSolution {
  long long weight = 0;
  std::vector<int> nodes, edges;

  long long weightBy(const GraphWeights& weights) const;
};

/// Shrinks a problem, and finds good solutions on the way. Often that settles it; if not, search a SteinerModel.
/// Immutable and cheap to copy.
class GECODE_GRAPH_EXPORT SteinerReduction {
 public:
  /// Ends early if the current StopToken says so; on a large graph, if it has not yet begun, by throwing
  /// Graphs::Stopped. Throws Graphs::IllegalArgument unless the problem isReducible(), Graphs::OutOfLimits for a node
  /// that the graph lacks, and Graphs::ArgumentSizeMismatch for weights of another.
  explicit SteinerReduction(const SteinerProblem& problem);

  const std::optional<SteinerSolution>& best() const;
  /// Whether best() is optimal or, if there is none, the problem has no solution.
  bool settled() const;
  /// No solution weighs less.
  long long lowerBound() const;

 private:
  friend class SteinerModel;
  struct State;
  std::shared_ptr<const State> state;
};

/// What a reduction has left. Its solutions are lighter than the reduction's best(), and if any is, one is optimal.
/// The weights that are left must add up within Gecode's integers in such a solution, signs aside.
class GECODE_GRAPH_EXPORT SteinerModel : public Space {
 public:
  /// Posts the constraint but no brancher. Throws Graphs::OutOfLimits if a merged prize exceeds Gecode's integers.
  explicit SteinerModel(const SteinerReduction& reduction);
  SteinerModel(SteinerModel& other);
  Space* copy() override;
  void constrain(const Space& best) override;
  virtual void print(std::ostream& out) const;

  /// A tree in the reduced graph, whose nodes have the name of one of those that they stand for.
  GraphVar graph() const { return x; }
  /// Its weight. That of the whole solution is greater by offset().
  IntVar cost() const { return weight; }
  long long offset() const;
  /// For branch().
  TreeGuide guide() const;
  /// Keeps the solutions that weigh at most so much as a whole.
  void limit(long long most);
  /// In a solved space, the solution of the original problem.
  SteinerSolution solution() const;

 private:
  struct Rest;
  std::shared_ptr<const Rest> rest;
  GraphVar x;
  IntVar weight, root;
};

/// For a problem with one limit, such as on its size: finds the price for the limited amount at which the problem
/// without the limit gives the best bound (Lagrangian relaxation), and good solutions on the way.
class GECODE_GRAPH_EXPORT SteinerPricing {
 public:
  /// By `amounts`, a solution weighs at most `most`. It ends early if the current StopToken says so, or a priced
  /// problem is not reducible. Throws Graphs::OutOfLimits and Graphs::ArgumentSizeMismatch as SteinerReduction does.
  SteinerPricing(SteinerProblem problem, GraphWeights amounts, int most);

  /// The best that was found within the limit.
  const std::optional<SteinerSolution>& best() const { return found; }
  /// No solution within the limit weighs less.
  long long lowerBound() const { return bound; }
  /// Those of the solutions on both sides of the limit, in increasing order: a good place to search first.
  std::vector<int> promisingNodes() const;
  /// Posts the limit, and the bound at the best price, on an `x` that is connected and weighs `cost`. No solution
  /// within the limit is lost, so side constraints may be added.
  TreeGuide post(Home home, GraphVar x, IntVar cost) const;

 private:
  /// `scale` times the problem's weights and `price` times the amounts, divided and rounded down.
  struct Priced {
    GraphWeights weights;
    int price, divisor;
  };
  std::optional<SteinerSolution> solveAt(int price);
  void trim(const SteinerSolution& solution);

  SteinerProblem problem;
  GraphWeights amounts;
  int most, scale = 1;
  long long bound;
  std::optional<Priced> priced;
  std::optional<SteinerSolution> found;
  std::vector<int> nodesAbove, nodesWithin;
};

}  // namespace Gecode
