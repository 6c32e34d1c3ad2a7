#include <gecode/graph/bio/rules.hh>
#include <gecode/graph/exception.hh>
#include <map>

#include "bio/rules/clauses.hh"
#include "core/algorithm/sort-unique.hh"
#include "core/var/arguments.hh"

namespace Gecode {

namespace {

using Graphs::Clauses;
using Graphs::Neighbour;
using ElementList = std::vector<Clauses::Element>;

Clauses clausesFor(const GraphVar& x, const Network& network, const char* location) {
  if (!network.graph().isDirected()) throw Graphs::GraphMismatch(location, "The network must be directed");
  if (x.graph() != network.graph()) throw Graphs::GraphMismatch(location, "The variable is not over this network");
  return Clauses(x.topology());
}

void bringParticipants(Clauses& clauses, const Network& network) {
  for (int edge = 0; edge < network.edgeCount(); edge++) {
    const EdgeRole role = network.role(edge);
    if (role == EdgeRole::Substrate) clauses.imply(Clauses::node(network.graph().target(edge)), clauses.edge(edge));
    if (role == EdgeRole::Product) clauses.imply(Clauses::node(network.graph().source(edge)), clauses.edge(edge));
  }
}

void bringControls(Clauses& clauses, const Network& network, const IntSet& absent = IntSet::empty) {
  for (int edge = 0; edge < network.edgeCount(); edge++)
    if ((network.role(edge) == EdgeRole::Controller || network.role(edge) == EdgeRole::Controlled) &&
        !absent.in(network.graph().source(edge)))
      clauses.imply(Clauses::node(network.graph().target(edge)), clauses.edge(edge));
}

ElementList eachOnce(ElementList elements) {
  Graphs::sortUnique(elements);
  return elements;
}

/// Some edges at one node, and the other end of each.
struct Links {
  ElementList nodes, edges;

  void add(const Clauses& clauses, Neighbour next) {
    nodes.push_back(Clauses::node(next.node));
    edges.push_back(clauses.edge(next.edge));
  }
};

/// The edges into `node` from nodes of the given type.
Links sourcesOf(const Clauses& clauses, const Network& network, int node, NodeType type) {
  Links sources;
  for (const Neighbour next : network.graph().in(node))
    if (network.isA(next.node, type)) sources.add(clauses, next);
  return sources;
}

/// What a control acts on, with twins taken together.
std::map<int, Links> controlledBy(const Clauses& clauses, const Network& network, int control) {
  std::map<int, Links> found;
  for (const Neighbour next : network.graph().out(control))
    if (network.role(next.edge) == EdgeRole::Controlled)
      found[std::max(next.node, network.twin(next.node))].add(clauses, next);
  return found;
}

}  // namespace

void allSubsProds(Home home, GraphVar x, const Network& network) {
  Clauses clauses = clausesFor(x, network, "allSubsProds");
  bringParticipants(clauses, network);
  clauses.post(home, x);
}

void allControls(Home home, GraphVar x, const Network& network) { allControlsWithout(home, x, network, IntSet::empty); }

void allControlsWithout(Home home, GraphVar x, const Network& network, const IntSet& absent) {
  Clauses clauses = clausesFor(x, network, "allControls");
  bringControls(clauses, network, absent);
  clauses.post(home, x);
}

void allSubsProdsControls(Home home, GraphVar x, const Network& network) {
  Clauses clauses = clausesFor(x, network, "allSubsProdsControls");
  bringParticipants(clauses, network);
  bringControls(clauses, network);
  clauses.post(home, x);
}

void controlsNeedParticipants(Home home, GraphVar x, const Network& network, NodeType type) {
  Clauses clauses = clausesFor(x, network, "controlsNeedParticipants");
  for (int control = 0; control < network.nodeCount(); control++) {
    if (!network.isA(control, NodeType::Control) || !network.isA(control, type)) continue;
    for (const Clauses::Element edge : sourcesOf(clauses, network, control, NodeType::Entity).edges)
      clauses.imply(Clauses::node(control), edge);
    for (const auto& [node, controlled] : controlledBy(clauses, network, control))
      clauses.add({Clauses::node(control)}, controlled.edges);
  }
  clauses.post(home, x);
}

void catalysedReactionsRun(Home home, GraphVar x, const Network& network) {
  Clauses clauses = clausesFor(x, network, "catalysedReactionsRun");
  for (int catalysis = 0; catalysis < network.nodeCount(); catalysis++) {
    if (!network.isA(catalysis, NodeType::Catalysis)) continue;
    ElementList conditions = eachOnce(sourcesOf(clauses, network, catalysis, NodeType::Entity).nodes);
    conditions.push_back(Clauses::node(catalysis));
    for (const auto& [node, controlled] : controlledBy(clauses, network, catalysis))
      if (network.isA(node, NodeType::Transform)) clauses.add(conditions, eachOnce(controlled.nodes));
  }
  clauses.post(home, x);
}

void reactionsNeedCatalysis(Home home, GraphVar x, const Network& network) {
  Clauses clauses = clausesFor(x, network, "reactionsNeedCatalysis");
  for (int reaction = 0; reaction < network.nodeCount(); reaction++) {
    if (!network.isA(reaction, NodeType::Transform)) continue;
    const Links catalyses = sourcesOf(clauses, network, reaction, NodeType::Catalysis);
    if (!catalyses.edges.empty()) clauses.add({Clauses::node(reaction)}, catalyses.edges);
  }
  clauses.post(home, x);
}

void entitiesNeedProducers(Home home, GraphVar x, const Network& network, const IntSet& given) {
  const char* const location = "entitiesNeedProducers";
  Clauses clauses = clausesFor(x, network, location);
  if (given.ranges() > 0)
    for (const int node : {given.min(), given.max()}) Graphs::checkNode(x, node, location);
  for (int entity = 0; entity < network.nodeCount(); entity++)
    if (network.isA(entity, NodeType::Entity) && !given.in(entity))
      clauses.add({Clauses::node(entity)}, sourcesOf(clauses, network, entity, NodeType::Transform).edges);
  clauses.post(home, x);
}

void oneDirection(Home home, GraphVar x, const Network& network) {
  Clauses clauses = clausesFor(x, network, "oneDirection");
  for (int node = 0; node < network.nodeCount(); node++)
    if (network.twin(node) > node) clauses.add({Clauses::node(node), Clauses::node(network.twin(node))}, {});
  for (int edge = 0; edge < network.edgeCount(); edge++)
    if (network.twin(network.graph().source(edge)) == network.graph().target(edge))
      clauses.add({clauses.edge(edge)}, {});
  clauses.post(home, x);
}

}  // namespace Gecode
