#include <gecode/graph/assign.hh>
#include <gecode/graph/exception.hh>
#include <ostream>

#include "core/actor/literal.hh"
#include "core/var/elements.hh"

namespace Gecode {

namespace {

using namespace Graphs;

/// "This node has this image".
struct ImageLiteral {
  using View = MapView;
  int node, image;

  bool entailed(MapView f) const { return f.fixed(node) && f.contains(node, image); }
  bool refuted(MapView f) const { return !f.contains(node, image); }
  ModEvent enforce(Space& home, MapView f) const { return f.assign(home, node, image); }
  ModEvent forbid(Space& home, MapView f) const { return f.remove(home, node, image); }
  std::string text(MapView f) const { return f.nodeName(node) + " = " + f.valueName(image); }
  void archive(Archive& archive) const { archive << node << image; }
  void restore(Archive& archive) { archive >> node >> image; }
};

GraphLiteral firstDecision(const Space& home, GraphView x, const GraphAssign& value) {
  const bool onNode = x.requiredNodeCount() < x.possibleNodeCount();
  const int index = (onNode ? Elements::nodes() : Elements::edges()).firstUndecided(x);
  return {onNode, index, value(home, x, onNode, index)};
}

ImageLiteral firstDecision(const Space& home, MapView f, const MapAssign& value) {
  int node = 0;
  while (f.fixed(node)) node++;
  const int image = value(home, f, node);
  if (!f.contains(node, image)) throw IllegalArgument("assign", "The image is not in the node's domain");
  return {node, image};
}

template <class Literal, class Value>
class Assigner : public Brancher {
 public:
  Assigner(Home home, typename Literal::View x, const Value& value) : Brancher(home), x(x), value(home, value) {}
  Assigner(Space& home, Assigner& other) : Brancher(home, other), value(home, other.value) { x.update(home, other.x); }
  Actor* copy(Space& home) override { return new (home) Assigner(home, *this); }
  size_t dispose(Space& home) override {
    (void)Brancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space&) const override { return !x.assigned(); }
  const Choice* choice(Space& home) override { return new Only(*this, 1, firstDecision(home, x, *value)); }
  const Choice* choice(const Space&, Archive& archive) override { return new Only(*this, 1, archive); }
  ExecStatus commit(Space& home, const Choice& choice, unsigned int) override {
    return me_failed(Only::of(choice).enforce(home, x)) ? ES_FAILED : ES_OK;
  }
  NGL* ngl(Space& home, const Choice& choice, unsigned int) const override {
    return new (home) NoGoodLiteral<Literal>(home, x, Only::of(choice));
  }
  void print(const Space&, const Choice& choice, unsigned int, std::ostream& out) const override {
    out << Only::of(choice).text(x);
  }

 private:
  using Only = LiteralChoice<Literal>;

  typename Literal::View x;
  Kept<Value> value;
};

}  // namespace

GraphAssign GRAPH_ASSIGN_IN() {
  return [](const Space&, GraphVar, bool, int) { return true; };
}
GraphAssign GRAPH_ASSIGN_OUT() {
  return [](const Space&, GraphVar, bool, int) { return false; };
}
GraphAssign GRAPH_ASSIGN_RND(Rnd random) {
  if (!random) throw UninitializedRnd("GRAPH_ASSIGN_RND");
  return [random](const Space&, GraphVar, bool, int) { return Rnd(random)(2) == 1; };
}

MapAssign MAP_ASSIGN_MIN() {
  return [](const Space&, MapVar f, int node) { return f.domain(node).min(); };
}
MapAssign MAP_ASSIGN_MAX() {
  return [](const Space&, MapVar f, int node) { return *std::next(f.domain(node).begin(), f.size(node) - 1); };
}
MapAssign MAP_ASSIGN_RND(Rnd random) {
  if (!random) throw UninitializedRnd("MAP_ASSIGN_RND");
  return [random](const Space&, MapVar f, int node) {
    return *std::next(f.domain(node).begin(), Rnd(random)(static_cast<unsigned>(f.size(node))));
  };
}

void assign(Home home, GraphVar x, const GraphAssign& value) {
  if (!value) throw InvalidFunction("assign");
  if (!home.failed()) (void)new (home) Assigner<GraphLiteral, GraphAssign>(home, x, value);
}

void assign(Home home, const GraphVarArgs& x, const GraphAssign& value) {
  for (const GraphVar& variable : x) assign(home, variable, value);
}

void assign(Home home, MapVar f, const MapAssign& value) {
  if (!value) throw InvalidFunction("assign");
  if (!home.failed()) (void)new (home) Assigner<ImageLiteral, MapAssign>(home, f, value);
}

}  // namespace Gecode
