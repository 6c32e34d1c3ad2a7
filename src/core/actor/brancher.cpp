#include <gecode/graph/brancher.hh>
#include <gecode/graph/exception.hh>
#include <ostream>

namespace Gecode {

namespace {

using namespace Graphs;
using Element = GraphDecision::Element;

/// "This node or edge is in", or "is out".
struct Literal {
  bool onNode;
  int index;
  bool included;

  Literal negated() const { return {onNode, index, !included}; }
  bool entailed(GraphView x) const {
    if (included) return onNode ? x.nodeRequired(index) : x.edgeRequired(index);
    return !(onNode ? x.nodePossible(index) : x.edgePossible(index));
  }
  ExecStatus enforce(Space& home, GraphView x) const {
    if (included)
      GECODE_ME_CHECK(onNode ? x.includeNode(home, index) : x.includeEdge(home, index));
    else
      GECODE_ME_CHECK(onNode ? x.excludeNode(home, index) : x.excludeEdge(home, index));
    return ES_OK;
  }
};

class LiteralChoice : public Choice {
 public:
  LiteralChoice(const Brancher& brancher, Literal first) : Choice(brancher, 2), first(first) {}

  static Literal literal(const Choice& choice, unsigned int alternative) {
    const Literal first = static_cast<const LiteralChoice&>(choice).first;
    return alternative == 0 ? first : first.negated();
  }
  void archive(Archive& archive) const override {
    Choice::archive(archive);
    archive << first.onNode << first.index << first.included;
  }

 private:
  Literal first;
};

class NoGoodLiteral : public NGL {
 public:
  NoGoodLiteral(Space& home, GraphView x, Literal literal) : NGL(home), x(x), literal(literal) {}
  NoGoodLiteral(Space& home, NoGoodLiteral& other) : NGL(home, other), literal(other.literal) {
    x.update(home, other.x);
  }

  NGL* copy(Space& home) override { return new (home) NoGoodLiteral(home, *this); }
  void subscribe(Space& home, Propagator& p) override { x.subscribe(home, p, PC_GRAPH_ANY); }
  void cancel(Space& home, Propagator& p) override { x.cancel(home, p, PC_GRAPH_ANY); }
  void reschedule(Space& home, Propagator& p) override { x.reschedule(home, p, PC_GRAPH_ANY); }
  Status status(const Space&) const override {
    return literal.entailed(x) ? SUBSUMED : literal.negated().entailed(x) ? FAILED : NONE;
  }
  ExecStatus prune(Space& home) override { return literal.negated().enforce(home, x); }
  size_t dispose(Space&) override { return sizeof(*this); }

 private:
  GraphView x;
  Literal literal;
};

}  // namespace

GraphBrancher::GraphBrancher(Home home, GraphView x) : Brancher(home), x(x) {}

GraphBrancher::GraphBrancher(Space& home, GraphBrancher& other) : Brancher(home, other) { x.update(home, other.x); }

bool GraphBrancher::status(const Space&) const { return !x.assigned(); }

const Choice* GraphBrancher::choice(Space& home) {
  const auto [element, index, includeFirst] = decide(home);
  const bool onNode = element == Element::Node;
  const int size = onNode ? x.topology().nodeCount() : x.topology().edgeCount();
  if (index < 0 || index >= size || !(onNode ? x.nodeUndecided(index) : x.edgeUndecided(index)))
    throw IllegalArgument("GraphBrancher", "The decision is not on an undecided node or edge");
  return new LiteralChoice(*this, {onNode, index, includeFirst});
}

const Choice* GraphBrancher::choice(const Space&, Archive& archive) {
  Literal first{};
  archive >> first.onNode >> first.index >> first.included;
  return new LiteralChoice(*this, first);
}

GraphDecision GraphBrancher::decisionOf(const Choice& choice) {
  const auto [onNode, index, included] = LiteralChoice::literal(choice, 0);
  return {onNode ? Element::Node : Element::Edge, index, included};
}

ExecStatus GraphBrancher::commit(Space& home, const Choice& choice, unsigned int alternative) {
  return LiteralChoice::literal(choice, alternative).enforce(home, x);
}

NGL* GraphBrancher::ngl(Space& home, const Choice& choice, unsigned int alternative) const {
  // The second alternative is the negation of the first, which no-goods imply without a literal.
  return alternative == 0 ? new (home) NoGoodLiteral(home, x, LiteralChoice::literal(choice, 0)) : nullptr;
}

void GraphBrancher::print(const Space&, const Choice& choice, unsigned int alternative, std::ostream& out) const {
  const auto [onNode, index, included] = LiteralChoice::literal(choice, alternative);
  out << (onNode ? "node " + x.graph().nodeName(index) : "edge " + x.graph().edgeName(index))
      << (included ? " in" : " out");
}

size_t GraphBrancher::dispose(Space& home) {
  (void)Brancher::dispose(home);
  return sizeof(*this);
}

}  // namespace Gecode
