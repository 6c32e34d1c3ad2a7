#include "core/actor/proposing-brancher.hh"

#include <ostream>

#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs {

namespace {

using ClaimKind = Claim::Kind;

/// What is known of a claim: whether it is sure to be true, and whether it still can be.
struct Truth {
  bool sure, possible;
};

Truth truthOfStatement(const ClaimViews& views, const Claim& claim) {
  const int value = claim.value;
  if (claim.kind == ClaimKind::Image) {
    const bool possible = views.map->contains(claim.variable, value);
    return {possible && views.map->fixed(claim.variable), possible};
  }
  if (claim.kind == ClaimKind::Boolean) {
    const Int::BoolView b = views.booleans[claim.variable];
    return {b.one(), !b.zero()};
  }
  if (!claim.onGraph()) {
    const Int::IntView i = views.integers[claim.variable];
    if (claim.kind == ClaimKind::AtMost) return {i.max() <= value, i.min() <= value};
    return {i.assigned() && i.val() == value, i.in(value)};
  }
  const GraphView x = views.graphs[claim.variable];
  switch (claim.kind) {
    case ClaimKind::Node: return {x.nodeRequired(value), x.nodePossible(value)};
    case ClaimKind::Edge: return {x.edgeRequired(value), x.edgePossible(value)};
    case ClaimKind::NodesAtMost: return {x.possibleNodeCount() <= value, x.requiredNodeCount() <= value};
    default: return {x.possibleEdgeCount() <= value, x.requiredEdgeCount() <= value};
  }
}

Truth truthOf(const ClaimViews& views, const Claim& claim) {
  const Truth statement = truthOfStatement(views, claim);
  return claim.holds ? statement : Truth{!statement.possible, !statement.sure};
}

bool isCount(const Claim& claim) {
  return claim.kind == ClaimKind::NodesAtMost || claim.kind == ClaimKind::EdgesAtMost;
}

/// A count follows the claims of all that it counts.
void enforceOnGraph(GraphView x, GraphEdit& edit, const Claim& claim) {
  switch (claim.kind) {
    case ClaimKind::Node: return claim.holds ? edit.includeNode(claim.value) : edit.excludeNode(claim.value);
    case ClaimKind::Edge: return claim.holds ? edit.includeEdge(claim.value) : edit.excludeEdge(claim.value);
    case ClaimKind::NodesAtMost:
      return x.requiredNodeCount() > claim.value ? edit.fail() : edit.keepNodes(x.glb().nodes());
    default: return x.requiredEdgeCount() > claim.value ? edit.fail() : edit.keepEdges(x.glb().edges());
  }
}

ModEvent enforceOnNumber(Space& home, ClaimViews& views, const Claim& claim) {
  if (claim.kind == ClaimKind::Boolean) return views.booleans[claim.variable].eq(home, claim.holds ? 1 : 0);
  if (claim.kind == ClaimKind::Image)
    return claim.holds ? views.map->assign(home, claim.variable, claim.value)
                       : views.map->remove(home, claim.variable, claim.value);
  Int::IntView i = views.integers[claim.variable];
  if (claim.kind == ClaimKind::Equal) return claim.holds ? i.eq(home, claim.value) : i.nq(home, claim.value);
  return claim.holds ? i.lq(home, claim.value) : i.gr(home, claim.value);
}

ExecStatus enforceAll(Space& home, ClaimViews& views, const Claim* claim, const Claim* last) {
  while (claim != last) {
    if (!claim->onGraph()) {
      GECODE_ME_CHECK(enforceOnNumber(home, views, *claim++));
      continue;
    }
    const int graph = claim->variable;
    GraphEdit edit(views.graphs[graph]);
    for (; claim != last && claim->onGraph() && claim->variable == graph; claim++)
      enforceOnGraph(views.graphs[graph], edit, *claim);
    GECODE_ME_CHECK(edit.commit(home));
  }
  return ES_OK;
}

ExecStatus enforceNegation(Space& home, ClaimViews& views, const Claim& claim) {
  const Claim negated = claim.negated();
  return enforceAll(home, views, &negated, &negated + 1);
}

/// Claims that a space shares with its clones, and the variables that they mention.
class Conjunction {
 public:
  Conjunction(Space& home, const ClaimViews& all, const std::vector<Claim>& given)
      : claims(home, renumbered(home, all, given)) {}
  Conjunction(Space& home, Conjunction& other)
      : claims(home, other.claims), firstOpen(other.firstOpen), secondOpen(other.secondOpen) {
    views.update(home, other.views);
  }

  void subscribe(Space& home, Propagator& p) {
    eachArray([&](auto& array, PropCond when) { array.subscribe(home, p, when); });
  }
  void cancel(Space& home, Propagator& p) {
    eachArray([&](auto& array, PropCond when) { array.cancel(home, p, when); });
  }
  void reschedule(Space& home, Propagator& p) {
    eachArray([&](auto& array, PropCond when) { array.reschedule(home, p, when); });
  }

  NGL::Status status() const {
    bool sure = true;
    for (const Claim& claim : *claims) {
      const Truth truth = truthOf(views, claim);
      if (!truth.possible) return NGL::FAILED;
      sure = sure && truth.sure;
    }
    return sure ? NGL::SUBSUMED : NGL::NONE;
  }

  /// Keeps one claim from holding, by watching the first two that are not yet sure. Gives ES_OK once one is false.
  ExecStatus refuse(Space& home) {
    const int size = static_cast<int>(claims->size());
    const auto truthAt = [this](int at) { return truthOf(views, (*claims)[at]); };
    while (firstOpen < size && truthAt(firstOpen).sure) firstOpen = secondOpen++;
    if (firstOpen >= size) return ES_FAILED;
    while (secondOpen < size && truthAt(secondOpen).sure) secondOpen++;
    if (!truthAt(firstOpen).possible || (secondOpen < size && !truthAt(secondOpen).possible)) return ES_OK;
    if (secondOpen < size || isCount((*claims)[firstOpen])) return ES_FIX;
    return enforceNegation(home, views, (*claims)[firstOpen]);
  }

 private:
  /// Each claim on a number gets a view of its own, so that a short conjunction holds few.
  std::vector<Claim> renumbered(Space& home, const ClaimViews& all, std::vector<Claim> given) {
    IntVarArgs integers;
    BoolVarArgs booleans;
    for (Claim& claim : given) {
      if (claim.kind == ClaimKind::Boolean)
        booleans << all.booleans[std::exchange(claim.variable, booleans.size())];
      else if (!claim.onGraph() && claim.kind != ClaimKind::Image)
        integers << all.integers[std::exchange(claim.variable, integers.size())];
    }
    views = {{home, all.graphs}, {home, integers}, {home, booleans}, all.map};
    return given;
  }

  template <class Visit>
  void eachArray(Visit visit) {
    visit(views.graphs, PC_GRAPH_ANY);
    visit(views.integers, Int::PC_INT_DOM);
    visit(views.booleans, Int::PC_BOOL_VAL);
    if (views.map) visit(*views.map, PC_MAP_DOM);
  }

  ClaimViews views;
  Kept<std::vector<Claim>> claims;
  int firstOpen = 0, secondOpen = 1;
};

/// Not all of some claims hold.
class Refusal : public Propagator {
 public:
  Refusal(Home home, const Conjunction& given) : Propagator(home), refused(given) {
    refused.subscribe(home, *this);
    // Subscribing to a Boolean that is not assigned would not make it run.
    Int::IntView::schedule(home, *this, Int::ME_INT_VAL);
  }
  Refusal(Space& home, Refusal& other) : Propagator(home, other), refused(home, other.refused) {}
  Actor* copy(Space& home) override { return new (home) Refusal(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override { return PropCost::unary(PropCost::LO); }
  void reschedule(Space& home) override { refused.reschedule(home, *this); }
  size_t dispose(Space& home) override {
    refused.cancel(home, *this);
    Propagator::dispose(home);
    return sizeof(*this);
  }
  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    const ExecStatus status = refused.refuse(home);
    return status == ES_OK ? home.ES_SUBSUMED(*this) : status;
  }

 private:
  Conjunction refused;
};

/// The no-good literal "all these claims hold".
class AllClaims : public NGL {
 public:
  AllClaims(Space& home, const ClaimViews& views, const std::vector<Claim>& claims)
      : NGL(home), all(home, views, claims) {}
  AllClaims(Space& home, AllClaims& other) : NGL(home, other), all(home, other.all) {}

  NGL* copy(Space& home) override { return new (home) AllClaims(home, *this); }
  void subscribe(Space& home, Propagator& p) override { all.subscribe(home, p); }
  void cancel(Space& home, Propagator& p) override { all.cancel(home, p); }
  void reschedule(Space& home, Propagator& p) override { all.reschedule(home, p); }
  Status status(const Space&) const override { return all.status(); }
  ExecStatus prune(Space& home) override {
    (void)new (home) Refusal(home, all);
    return ES_OK;
  }
  size_t dispose(Space&) override { return sizeof(*this); }

 private:
  Conjunction all;
};

class BranchingChoice : public Choice {
 public:
  BranchingChoice(const Brancher& brancher, Branching given)
      : Choice(brancher, given.kind == Branching::Kind::Split ? 2 : 1), branching(std::move(given)) {}

  void archive(Archive& archive) const override {
    Choice::archive(archive);
    archive << static_cast<int>(branching.kind) << static_cast<int>(branching.claims.size());
    for (const Claim& claim : branching.claims)
      archive << static_cast<int>(claim.kind) << claim.holds << claim.variable << claim.value;
    archive << (branching.note != nullptr);
    if (branching.note) branching.note->write(archive);
  }

  const Branching branching;
};

}  // namespace

void Proposal::complete(const Topology& graph) {
  for (const int edge : edges) nodes.insert(nodes.end(), {graph.source(edge), graph.target(edge)});
  sortUnique(nodes);
  sortUnique(edges);
}

void Branching::addValue(int graph, const Proposal& value) {
  for (const int node : value.nodes) claims.push_back(Claim::node(graph, node));
  for (const int edge : value.edges) claims.push_back(Claim::edge(graph, edge));
  claims.push_back({ClaimKind::EdgesAtMost, true, graph, static_cast<int>(value.edges.size())});
  claims.push_back({ClaimKind::NodesAtMost, true, graph, static_cast<int>(value.nodes.size())});
}

void ClaimViews::update(Space& home, ClaimViews& other) {
  graphs.update(home, other.graphs);
  integers.update(home, other.integers);
  booleans.update(home, other.booleans);
  if (other.map) map.emplace().update(home, *other.map);
}

ProposingBrancher::ProposingBrancher(Home home, const std::vector<GraphView>& graphs, const IntVarArgs& integers,
                                     const BoolVarArgs& booleans)
    : Brancher(home), views{{home, static_cast<int>(graphs.size())}, {home, integers}, {home, booleans}} {
  std::copy(graphs.begin(), graphs.end(), views.graphs.begin());
}

ProposingBrancher::ProposingBrancher(Space& home, ProposingBrancher& other) : Brancher(home, other) {
  views.update(home, other.views);
}

size_t ProposingBrancher::dispose(Space& home) {
  Brancher::dispose(home);
  return sizeof(*this);
}

bool ProposingBrancher::status(const Space&) const {
  return !views.graphs.assigned() || !views.integers.assigned() || !views.booleans.assigned();
}

const Branching& ProposingBrancher::branchingOf(const Choice& choice) {
  return static_cast<const BranchingChoice&>(choice).branching;
}

const Choice* ProposingBrancher::choice(Space& home) { return new BranchingChoice(*this, plan(home)); }

const Choice* ProposingBrancher::choice(const Space&, Archive& archive) {
  Branching branching(static_cast<Branching::Kind>(archive.get()));
  branching.claims.resize(archive.get());
  for (Claim& claim : branching.claims) {
    claim.kind = static_cast<ClaimKind>(archive.get());
    archive >> claim.holds >> claim.variable >> claim.value;
  }
  if (archive.get() != 0) branching.note = readNote(archive);
  return new BranchingChoice(*this, std::move(branching));
}

ExecStatus ProposingBrancher::commit(Space& home, const Choice& choice, unsigned int alternative) {
  const Branching& branching = branchingOf(choice);
  const std::vector<Claim>& claims = branching.claims;
  if (branching.kind == Branching::Kind::DeadEnd) return ES_FAILED;
  if (alternative == 0)
    GECODE_ES_CHECK(enforceAll(home, views, claims.data(), claims.data() + claims.size()));
  else if (claims.size() == 1)
    GECODE_ES_CHECK(enforceNegation(home, views, claims.front()));
  else
    (void)new (home) Refusal(home, Conjunction(home, views, claims));
  return committed(home, branching, alternative);
}

NGL* ProposingBrancher::ngl(Space& home, const Choice& choice, unsigned int alternative) const {
  // The last alternative adds nothing to a no-good.
  if (alternative + 1 == choice.alternatives()) return nullptr;
  return new (home) AllClaims(home, views, branchingOf(choice).claims);
}

std::string ProposingBrancher::nameOf(const Claim& claim) const {
  return (claim.kind == ClaimKind::Boolean ? "Boolean " : "integer ") + std::to_string(claim.variable);
}

void ProposingBrancher::print(const Space&, const Choice& choice, unsigned int alternative, std::ostream& out) const {
  const Branching& branching = branchingOf(choice);
  const std::vector<Claim>& claims = branching.claims;
  if (branching.kind != Branching::Kind::Split) {
    out << (branching.kind == Branching::Kind::Forced ? "tighten the bound" : "no solution within the bound");
  } else if (claims.size() != 1) {
    const auto count = [&](auto wanted) { return std::count_if(claims.begin(), claims.end(), wanted); };
    const auto numbers = count([](const Claim& claim) { return !claim.onGraph(); });
    out << (alternative == 0 ? "the" : "not the") << " proposal of ";
    if (views.graphs.size() > 0)
      out << count([](const Claim& claim) { return claim.kind == ClaimKind::Node && claim.holds; }) << " nodes and "
          << count([](const Claim& claim) { return claim.kind == ClaimKind::Edge && claim.holds; }) << " edges"
          << (numbers > 0 ? " with " : "");
    if (numbers > 0) out << numbers << " values";
  } else if (const Claim claim = alternative == 0 ? claims[0] : claims[0].negated(); claim.onGraph()) {
    const ReferenceGraph& graph = views.graphs[claim.variable].graph();
    out << (claim.kind == ClaimKind::Node ? "node " + graph.nodeName(claim.value)
                                          : "edge " + graph.edgeName(claim.value))
        << (claim.holds ? " in" : " out");
  } else if (claim.kind == ClaimKind::AtMost) {
    out << nameOf(claim) << (claim.holds ? " <= " : " > ") << claim.value;
  } else {
    out << nameOf(claim) << (claim.holds ? " = " : " != ") << claim.value;
  }
}

}  // namespace Gecode::Graphs
