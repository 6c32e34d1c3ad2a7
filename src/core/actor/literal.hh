#pragma once

#include <gecode/graph/view.hh>
#include <string>

namespace Gecode::Graphs {

/// "This node or edge is in", or "is out".
struct GraphLiteral {
  using View = GraphView;
  bool onNode;
  int index;
  bool included;

  GraphLiteral negated() const { return {onNode, index, !included}; }
  bool entailed(GraphView x) const {
    if (included) return onNode ? x.nodeRequired(index) : x.edgeRequired(index);
    return !(onNode ? x.nodePossible(index) : x.edgePossible(index));
  }
  bool refuted(GraphView x) const { return negated().entailed(x); }
  ModEvent enforce(Space& home, GraphView x) const {
    if (included) return onNode ? x.includeNode(home, index) : x.includeEdge(home, index);
    return onNode ? x.excludeNode(home, index) : x.excludeEdge(home, index);
  }
  ModEvent forbid(Space& home, GraphView x) const { return negated().enforce(home, x); }
  std::string text(GraphView x) const {
    return (onNode ? "node " + x.graph().nodeName(index) : "edge " + x.graph().edgeName(index)) +
           (included ? " in" : " out");
  }
  void archive(Archive& archive) const { archive << onNode << index << included; }
  void restore(Archive& archive) { archive >> onNode >> index >> included; }
};

/// A choice whose first alternative is a literal, such as a GraphLiteral.
template <class Literal>
class LiteralChoice : public Choice {
 public:
  LiteralChoice(const Brancher& brancher, unsigned alternatives, Literal first)
      : Choice(brancher, alternatives), first(first) {}
  LiteralChoice(const Brancher& brancher, unsigned alternatives, Archive& archive) : Choice(brancher, alternatives) {
    first.restore(archive);
  }

  static Literal of(const Choice& choice) { return static_cast<const LiteralChoice&>(choice).first; }
  void archive(Archive& archive) const override {
    Choice::archive(archive);
    first.archive(archive);
  }

 private:
  Literal first{};
};

template <class Literal>
class NoGoodLiteral : public NGL {
 public:
  NoGoodLiteral(Space& home, typename Literal::View x, Literal literal) : NGL(home), x(x), literal(literal) {}
  NoGoodLiteral(Space& home, NoGoodLiteral& other) : NGL(home, other), literal(other.literal) {
    x.update(home, other.x);
  }

  NGL* copy(Space& home) override { return new (home) NoGoodLiteral(home, *this); }
  void subscribe(Space& home, Propagator& p) override { x.subscribe(home, p, PC_GRAPH_ANY); }
  void cancel(Space& home, Propagator& p) override { x.cancel(home, p, PC_GRAPH_ANY); }
  void reschedule(Space& home, Propagator& p) override { x.reschedule(home, p, PC_GRAPH_ANY); }
  Status status(const Space&) const override {
    return literal.entailed(x) ? SUBSUMED : literal.refuted(x) ? FAILED : NONE;
  }
  ExecStatus prune(Space& home) override { return me_failed(literal.forbid(home, x)) ? ES_FAILED : ES_OK; }
  size_t dispose(Space&) override { return sizeof(*this); }

 private:
  typename Literal::View x;
  Literal literal;
};

}  // namespace Gecode::Graphs
