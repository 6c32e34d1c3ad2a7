#include "bio/rules/clauses.hh"

#include <gecode/graph/facts.hh>
#include <numeric>

#include "core/algorithm/scratch.hh"
#include "core/var/elements.hh"

namespace Gecode::Graphs {

namespace {

constexpr int literalOf(Clauses::Element element, bool present) { return 2 * element + (present ? 1 : 0); }
constexpr Clauses::Element elementOf(int literal) { return literal / 2; }
constexpr bool wantsPresent(int literal) { return literal % 2 != 0; }

/// The clauses, and for each literal the clauses that it is in. All spaces of a search share one.
struct ClauseIndex : std::enable_shared_from_this<ClauseIndex> {
  ClauseIndex(std::vector<int> allLiterals, std::vector<int> clauseStarts, int firstEdge, int edges)
      : literals(std::move(allLiterals)),
        starts(std::move(clauseStarts)),
        uses(literals.size()),
        useStarts(literalOf(firstEdge + edges, false) + 1),
        firstEdge(firstEdge) {
    for (const int literal : literals) useStarts[literal]++;
    std::partial_sum(useStarts.begin(), useStarts.end(), useStarts.begin());
    for (int clause = 0; clause < clauseCount(); clause++)
      for (int at = starts[clause]; at < starts[clause + 1]; at++) uses[--useStarts[literals[at]]] = clause;
  }
  int clauseCount() const { return static_cast<int>(starts.size()) - 1; }

  std::vector<int> literals, starts, uses, useStarts;
  int firstEdge;
};

/// One run of unit propagation. The watchlists have the elements whose decision is yet to be looked at.
class UnitPropagation {
 public:
  UnitPropagation(const ClauseIndex& index, GraphView x, Watchlist& nodes, Watchlist& edges)
      : index(index), x(x), edit(x), nodes(nodes), edges(edges) {}

  /// If all literals of the clause but one are false, makes that one true.
  void check(int clause) {
    int open = -1;
    for (int at = index.starts[clause]; at < index.starts[clause + 1]; at++) {
      const int literal = index.literals[at];
      if (isFalse(literal)) continue;
      if (open >= 0) return;
      open = literal;
    }
    if (open < 0) return edit.fail();
    if (!isFalse(open ^ 1)) makeTrue(open);
  }

  ModEvent run(Space& home) {
    nodes.takeDecided(x, Elements::nodes(), [this](int node, bool) { pending.push_back(node); });
    edges.takeDecided(x, Elements::edges(), [this](int edge, bool) { pending.push_back(index.firstEdge + edge); });
    while (!pending.empty() && !edit.failed()) {
      const int element = pending.back();
      pending.pop_back();
      const int lost = literalOf(element, !isRequired(element));
      for (int at = index.useStarts[lost]; at < index.useStarts[lost + 1]; at++) check(index.uses[at]);
    }
    pending.clear();
    return edit.commit(home);
  }

 private:
  struct Pending : std::vector<int> {};

  bool isRequired(int element) const {
    return element < index.firstEdge ? x.nodeRequired(element) : x.edgeRequired(element - index.firstEdge);
  }
  bool isPossible(int element) const {
    return element < index.firstEdge ? x.nodePossible(element) : x.edgePossible(element - index.firstEdge);
  }
  bool isFalse(int literal) const {
    return wantsPresent(literal) ? !isPossible(elementOf(literal)) : isRequired(elementOf(literal));
  }

  /// The literal must be undecided.
  void makeTrue(int literal) {
    const int element = elementOf(literal), edge = element - index.firstEdge;
    note(element);
    if (edge >= 0 && wantsPresent(literal)) {
      edit.includeEdge(edge);
      note(x.topology().source(edge));
      note(x.topology().target(edge));
    } else if (edge >= 0) {
      edit.excludeEdge(edge);
    } else if (wantsPresent(literal)) {
      edit.includeNode(element);
    } else {
      edit.excludeNode(element);
      for (const Neighbour next : x.topology().incident(element)) note(index.firstEdge + next.edge);
    }
  }

  void note(int element) {
    Watchlist& list = element < index.firstEdge ? nodes : edges;
    const int number = element < index.firstEdge ? element : element - index.firstEdge;
    if (!list.watched().contains(number)) return;
    list.forget(number);
    pending.push_back(element);
  }

  const ClauseIndex& index;
  GraphView x;
  GraphEdit edit;
  Watchlist &nodes, &edges;
  std::vector<int>& pending = scratch<Pending>();
};

/// Unit propagation to its fixpoint, from the nodes and edges that were decided since the last run.
class ClausePropagator : public UnaryPropagator<GraphView, PC_GRAPH_ANY>, public Relaxable {
 public:
  ClausePropagator(Home home, GraphView x, const std::shared_ptr<const ClauseIndex>& index)
      : UnaryPropagator(home, x),
        index(home, index),
        nodes(home, x.topology().nodeCount()),
        edges(home, x.topology().edgeCount()) {
    nodes.watchAll();
    edges.watchAll();
  }
  ClausePropagator(Space& home, ClausePropagator& other)
      : UnaryPropagator(home, other),
        index(home, other.index),
        nodes(home, other.nodes),
        edges(home, other.edges),
        started(other.started) {}

  Actor* copy(Space& home) override { return new (home) ClausePropagator(home, *this); }
  size_t dispose(Space& home) override {
    UnaryPropagator::dispose(home);
    return sizeof(*this);
  }
  PropCost cost(const Space&, const ModEventDelta&) const override { return PropCost::ternary(PropCost::HI); }

  void record(Facts& facts) const override {
    facts.add([first = facts.columns(x0).first, clauses = index->shared_from_this()](LinearProgram& program) {
      for (int clause = 0; clause < clauses->clauseCount(); clause++) {
        LinearRow row = LinearRow::atLeast({}, 1);
        for (int at = clauses->starts[clause]; at < clauses->starts[clause + 1]; at++) {
          const int literal = clauses->literals[at];
          row.terms.push_back({first + elementOf(literal), wantsPresent(literal) ? 1 : -1});
          row.least -= wantsPresent(literal) ? 0 : 1;
        }
        program.addRow(std::move(row));
      }
    });
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    UnitPropagation propagation(*index, x0, nodes, edges);
    // A clause of one literal is never woken by another.
    for (int clause = 0; !started && clause < index->clauseCount(); clause++) propagation.check(clause);
    started = true;
    GECODE_ME_CHECK(propagation.run(home));
    return x0.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  Kept<ClauseIndex> index;
  Watchlist nodes, edges;
  bool started = false;
};

}  // namespace

void Clauses::add(const std::vector<Element>& conditions, const std::vector<Element>& consequences) {
  for (const Element element : conditions) literals.push_back(literalOf(element, false));
  for (const Element element : consequences) literals.push_back(literalOf(element, true));
  starts.push_back(static_cast<int>(literals.size()));
}

void Clauses::imply(Element condition, Element consequence) {
  literals.push_back(literalOf(condition, false));
  literals.push_back(literalOf(consequence, true));
  starts.push_back(static_cast<int>(literals.size()));
}

void Clauses::post(Home home, GraphVar x) {
  GECODE_POST;
  if (literals.empty()) return;
  const auto index =
      std::make_shared<const ClauseIndex>(std::move(literals), std::move(starts), firstEdge, x.topology().edgeCount());
  (void)new (home) ClausePropagator(home, x, index);
}

}  // namespace Gecode::Graphs
