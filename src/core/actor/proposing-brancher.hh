#pragma once

#include <gecode/graph/brancher.hh>
#include <gecode/graph/map.hh>
#include <gecode/int.hh>
#include <memory>
#include <optional>
#include <vector>

namespace Gecode::Graphs {

/// A statement about one variable of a ProposingBrancher, which is named by its place among those of its type.
struct Claim {
  enum class Kind { Node, Edge, NodesAtMost, EdgesAtMost, Equal, AtMost, Boolean, Image };

  static Claim node(int graph, int node, bool in = true) { return {Kind::Node, in, graph, node}; }
  static Claim edge(int graph, int edge, bool in = true) { return {Kind::Edge, in, graph, edge}; }
  static Claim of(int graph, GraphDecision decision) {
    return (decision.element == GraphDecision::Element::Node ? node : edge)(graph, decision.index,
                                                                            decision.includeFirst);
  }
  static Claim equal(int integer, int value, bool holds = true) { return {Kind::Equal, holds, integer, value}; }
  static Claim atMost(int integer, int value, bool holds = true) { return {Kind::AtMost, holds, integer, value}; }
  static Claim boolean(int boolean, bool value) { return {Kind::Boolean, value, boolean, 1}; }
  /// Of the one map variable.
  static Claim image(int node, int value) { return {Kind::Image, true, node, value}; }

  Claim negated() const { return {kind, !holds, variable, value}; }
  bool onGraph() const { return kind <= Kind::EdgesAtMost; }

  Kind kind;
  bool holds;
  int variable, value;
};

/// A whole value of a graph variable.
struct Proposal {
  std::vector<int> nodes, edges;

  /// Adds the ends of the edges, sorts both lists and drops what is listed twice.
  void complete(const Topology& graph);
};

/// What a ProposingBrancher does at one search node.
struct Branching {
  enum class Kind {
    Split,   ///< Two alternatives: all claims hold, or not all do. With one claim, that is a plain decision
    Forced,  ///< One alternative: the claims, if any, hold in every solution
    DeadEnd  ///< One alternative, which fails
  };
  /// What a brancher worked out in plan() and wants to keep. That comes after the engine's clone, so it has to travel
  /// in the choice.
  struct Note {
    virtual ~Note() = default;
    virtual void write(Archive& archive) const = 0;
  };

  Branching(Kind kind = Kind::Split) : kind(kind) {}
  Branching(Claim claim) : claims{claim} {}
  /// Claims that a graph variable is exactly this value, which is complete().
  void addValue(int graph, const Proposal& value);
  bool isProposal() const { return kind == Kind::Split && claims.size() > 1; }

  Kind kind = Kind::Split;
  std::vector<Claim> claims;
  std::shared_ptr<const Note> note;
};

/// The variables that claims speak of.
struct ClaimViews {
  void update(Space& home, ClaimViews& other);

  ViewArray<GraphView> graphs;
  ViewArray<Int::IntView> integers;
  ViewArray<Int::BoolView> booleans;
  std::optional<MapView> map{};
};

/// The base of all branchers that take many decisions at once: a heuristic's solution costs one search node, and as the
/// other alternative is its exact negation, no solution is lost or repeated. It commits, archives and prints choices
/// and gives no-good literals. A subclass defines plan() and copy(), and must not propose again what has been refused.
class ProposingBrancher : public Brancher {
 public:
  /// Unless overridden, until the graphs and numbers are assigned.
  bool status(const Space& home) const override;
  const Choice* choice(Space& home) final;
  const Choice* choice(const Space& home, Archive& archive) final;
  ExecStatus commit(Space& home, const Choice& choice, unsigned int alternative) final;
  NGL* ngl(Space& home, const Choice& choice, unsigned int alternative) const final;
  void print(const Space& home, const Choice& choice, unsigned int alternative, std::ostream& out) const override;
  size_t dispose(Space& home) override;

 protected:
  ProposingBrancher(Home home, const std::vector<GraphView>& graphs, const IntVarArgs& integers = {},
                    const BoolVarArgs& booleans = {});
  ProposingBrancher(Space& home, ProposingBrancher& other);

  /// Recomputation replays choices without calling this, so it changes nothing in the brancher: committed() does.
  virtual Branching plan(Space& home) = 0;
  /// Called in each commit, once the alternative has been posted.
  virtual ExecStatus committed(Space& /*home*/, const Branching& /*branching*/, unsigned int /*alternative*/) {
    return ES_OK;
  }
  /// The counterpart of Note::write(), for a subclass that makes notes.
  virtual std::shared_ptr<const Branching::Note> readNote(Archive& /*archive*/) const { return nullptr; }
  /// How print() calls an integer or Boolean variable.
  virtual std::string nameOf(const Claim& claim) const;

  static const Branching& branchingOf(const Choice& choice);

  ClaimViews views;
};

}  // namespace Gecode::Graphs
