#include <gecode/graph/brancher.hh>
#include <gecode/graph/exception.hh>
#include <ostream>

#include "core/actor/literal.hh"

namespace Gecode {

namespace {

using namespace Graphs;
using Element = GraphDecision::Element;

using BinaryChoice = LiteralChoice<GraphLiteral>;

GraphLiteral literalOf(const Choice& choice, unsigned int alternative) {
  return alternative == 0 ? BinaryChoice::of(choice) : BinaryChoice::of(choice).negated();
}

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
  return new BinaryChoice(*this, 2, GraphLiteral{onNode, index, includeFirst});
}

const Choice* GraphBrancher::choice(const Space&, Archive& archive) { return new BinaryChoice(*this, 2, archive); }

GraphDecision GraphBrancher::decisionOf(const Choice& choice) {
  const auto [onNode, index, included] = literalOf(choice, 0);
  return {onNode ? Element::Node : Element::Edge, index, included};
}

ExecStatus GraphBrancher::commit(Space& home, const Choice& choice, unsigned int alternative) {
  return me_failed(literalOf(choice, alternative).enforce(home, x)) ? ES_FAILED : ES_OK;
}

NGL* GraphBrancher::ngl(Space& home, const Choice& choice, unsigned int alternative) const {
  // The second alternative is the negation of the first, which no-goods imply without a literal.
  return alternative == 0 ? new (home) NoGoodLiteral<GraphLiteral>(home, x, literalOf(choice, 0)) : nullptr;
}

void GraphBrancher::print(const Space&, const Choice& choice, unsigned int alternative, std::ostream& out) const {
  out << literalOf(choice, alternative).text(x);
}

size_t GraphBrancher::dispose(Space& home) {
  (void)Brancher::dispose(home);
  return sizeof(*this);
}

}  // namespace Gecode
