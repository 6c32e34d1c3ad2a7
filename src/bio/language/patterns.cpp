#include "bio/language/patterns.hh"

#include <gecode/graph/basic.hh>
#include <gecode/graph/map-branch.hh>

#include "bio/query/match/instance.hh"

namespace Gecode::Graphs::Language {

struct Pattern {
  std::shared_ptr<const MatchInstance> instance;
  MatchOptions options;
};

namespace {

/// A variable over the target of a match that ignores directions, in which an arc and its reverse are one edge.
GraphVar withoutDirections(Home home, const MatchedGraph& target, GraphVar x) {
  const Network& network = target.network;
  const GraphVar y(home, target.graph);
  const BoolVarArgs nodes(home, network.nodeCount(), 0, 1), arcs(home, network.edgeCount(), 0, 1);
  channelNodes(home, x, nodes);
  channelNodes(home, y, nodes);
  channelEdges(home, x, arcs);
  Bitset paired(network.edgeCount());
  for (const int arc : target.edges) paired.add(arc);
  BoolVarArgs edges;
  for (const int arc : target.edges) {
    const Neighbours back = network.graph().out(network.graph().target(arc));
    const Neighbour* const reverse = std::find_if(back.begin(), back.end(), [&](Neighbour next) {
      return next.node == network.graph().source(arc) && !paired.contains(next.edge) &&
             network.edgeAttribute(next.edge, Attribute::label) == network.edgeAttribute(arc, Attribute::label);
    });
    edges << (reverse == back.end() ? arcs[arc] : BoolVar(home, 0, 1));
    if (reverse == back.end()) continue;
    paired.add(reverse->edge);
    rel(home, arcs[arc], BOT_OR, arcs[reverse->edge], edges[edges.size() - 1]);
  }
  channelEdges(home, y, edges);
  return y;
}

}  // namespace

std::shared_ptr<const Pattern> patternFor(const Network& pattern, const std::string& nodeKey, const Network& network,
                                          std::vector<std::string>& warnings) {
  MatchQuery query;
  query.nodeKeys = {nodeKey};
  const auto instance = std::make_shared<const MatchInstance>(pattern, network, std::move(query));
  warnings.insert(warnings.end(), instance->warnings.begin(), instance->warnings.end());
  return std::make_shared<const Pattern>(Pattern{instance, instance->options()});
}

void postMatch(Home home, const Pattern& pattern, GraphVar x) {
  const ReferenceGraph &own = pattern.instance->pattern.graph, &target = pattern.instance->target.graph;
  if (target.isDirected() != x.graph().isDirected()) x = withoutDirections(home, pattern.instance->target, x);
  const MapVar f(home, own.nodeCount(), target.nodeCount());
  match(home, own, x, f, pattern.options);
  branch(home, f);
}

}  // namespace Gecode::Graphs::Language
