#pragma once

#include <gecode/graph/brancher.hh>
#include <gecode/graph/weights.hh>
#include <gecode/int.hh>
#include <vector>

namespace Gecode::Graphs {

/// A whole value of a graph variable. Nodes and edges may be listed more than once.
struct Proposal {
  std::vector<int> nodes, edges;
};

/// The base of branchers with a heuristic for light values. Before a decision, it may branch on "x is the proposed
/// value" against "x is any other", so that a good solution costs one search node and no solution is lost or repeated.
class ProposingBrancher : public GraphBrancher {
 public:
  const Choice* choice(Space& home) override;
  const Choice* choice(const Space& home, Archive& archive) override;
  ExecStatus commit(Space& home, const Choice& choice, unsigned int alternative) override;
  NGL* ngl(Space& home, const Choice& choice, unsigned int alternative) const override;
  void print(const Space& home, const Choice& choice, unsigned int alternative, std::ostream& out) const override;
  size_t dispose(Space& home) override;

 protected:
  ProposingBrancher(Home home, GraphView x, GraphWeights weights, Int::IntView total);
  ProposingBrancher(Space& home, ProposingBrancher& other);

  /// Picks an undecided node or edge. It may also fill in `proposal`, which starts as the lower bound; the ends of its
  /// edges need not be added. The proposal is tried if `total` allows its weight.
  virtual GraphDecision plan(Space& home, Proposal& proposal) = 0;
  /// For when the heuristic has no opinion: leaves out the heaviest undecided node, or else edge.
  GraphDecision heaviestOut() const;

  GraphWeights weights;
  Int::IntView total;

 private:
  GraphDecision decide(Space&) override { return planned; }
  bool worthTrying(Proposal& proposal) const;

  GraphDecision planned{};
  /// The hash of the last proposal that was turned down, and whether a decision has been made since.
  std::size_t lastRefused = 0;
  bool mayPropose = true;
};

}  // namespace Gecode::Graphs
