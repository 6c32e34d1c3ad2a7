// Fifteen problems that mix a graph constraint with side constraints, each stated plainly.
#include <numeric>

#include "model.hh"

namespace Mixed {
namespace {

GraphVar cheapestRoute(Model& home, const Instance& instance) {
  const GraphVar route = home.answer(instance.graph());
  const Numbers ends = instance.list("ends");
  path(home, route, ends.at(0), ends.at(1), instance.onEdges("cost"), home.objective);
  return route;
}

void holdAll(Model& home, const GraphVar& x, const Numbers& nodes) {
  for (const int node : nodes) hasNode(home, x, node);
}

void span(Model& home, const GraphVar& x) { nodeCount(home, x, home.exactly(x.graph().nodeCount())); }

/// The cheapest path within several budgets.
void resources(Model& home, const Instance& instance) {
  const GraphVar route = cheapestRoute(home, instance);
  const std::vector<Numbers> uses = instance.all("resource"), limits = instance.all("limit");
  for (std::size_t at = 0; at < uses.size(); at++)
    weights(home, route, {Numbers(), uses[at]}, home.atMost(limits.at(at).at(0)));
}

/// The cheapest path through stops, some of which must come before others.
void precedence(Model& home, const Instance& instance) {
  const GraphVar route = cheapestRoute(home, instance);
  holdAll(home, route, instance.list("stops"));
  for (const Numbers& pair : instance.all("before")) existsPath(home, route, pair.at(0), pair.at(1));
}

/// The cheapest path through exactly one node of each group.
void groups(Model& home, const Instance& instance) {
  const GraphVar route = cheapestRoute(home, instance);
  for (const Numbers& group : instance.all("group")) nodeCount(home, route, IntSet(IntArgs(group)), home.exactly(1));
}

/// The longest path.
void longest(Model& home, const Instance& instance) {
  const Numbers ends = instance.list("ends");
  path(home, home.answer(instance.graph()), ends.at(0), ends.at(1), instance.onEdges("length"), home.objective);
}

/// Paths that share no node, cheapest in all.
void disjoint(Model& home, const Instance& instance) {
  const ReferenceGraph graph = instance.graph();
  const std::vector<Numbers> ends = instance.all("ends");
  const int count = static_cast<int>(ends.size());
  const GraphVarArray& routes = home.graphs = GraphVarArray(home, count, graph);
  const IntVarArgs costs(home, count, 0, Model::huge / count);
  const GraphVar nothing(home, graph);
  nodeCount(home, nothing, home.exactly(0));
  for (int at = 0; at < count; at++) {
    path(home, routes[at], ends[at].at(0), ends[at].at(1), instance.onEdges("cost"), costs[at]);
    for (int other = 0; other < at; other++) rel(home, routes[at], GOT_INTER, routes[other], nothing);
  }
  linearRow(home, costs, IRT_EQ, home.objective);
}

/// The tour from a depot that collects the most prizes within a length.
void orienteering(Model& home, const Instance& instance) {
  const GraphVar tour = home.answer(instance.graph());
  cycle(home, tour);
  hasNode(home, tour, 0);
  weights(home, tour, instance.onEdges("length"), home.atMost(instance.number("limit")));
  weights(home, tour, instance.onNodes("prize"), home.objective);
}

/// The cheapest directed tour of all nodes within a time.
void atsp(Model& home, const Instance& instance) {
  const GraphVar tour = home.answer(instance.graph());
  span(home, tour);
  cycle(home, tour, instance.onEdges("cost"), home.objective);
  weights(home, tour, instance.onEdges("time"), home.atMost(instance.number("limit")));
}

/// One loop that has the given number of sides of each cell with a clue.
void slitherlink(Model& home, const Instance& instance) {
  const GraphVar loop = home.answer(instance.graph());
  cycle(home, loop);
  for (const Numbers& clue : instance.all("clue"))
    edgeCount(home, loop, IntSet(IntArgs(clue.begin() + 1, clue.end())), home.exactly(clue.at(0)));
}

/// The lightest spanning tree whose degrees are limited.
void degreeTree(Model& home, const Instance& instance) {
  const GraphVar x = home.answer(instance.graph());
  span(home, x);
  tree(home, x, instance.onEdges("cost"), home.objective);
  degree(home, x, IntVarArgs(home, x.graph().nodeCount(), 0, instance.number("limit")));
}

GraphVar cheapestSteinerTree(Model& home, const Instance& instance) {
  const GraphVar x = home.answer(instance.graph());
  steinerTree(home, x, IntSet(IntArgs(instance.list("terminals"))), instance.onEdges("cost"), home.objective);
  return x;
}

/// A Steiner tree with few nodes.
void steinerNodes(Model& home, const Instance& instance) {
  nodeCount(home, cheapestSteinerTree(home, instance), home.atMost(instance.number("limit")));
}

/// A Steiner tree whose terminals are all few hops from the first.
void steinerHops(Model& home, const Instance& instance) {
  const GraphVar x = cheapestSteinerTree(home, instance);
  const Numbers terminals = instance.list("terminals");
  for (const int terminal : terminals) existsPath(home, x, terminals.at(0), terminal, instance.number("limit"));
}

/// The most useful connected cells that join the reserves within a budget.
void corridor(Model& home, const Instance& instance) {
  const GraphVar cells = home.answer(instance.graph());
  home.reportsNodes = true;
  connected(home, cells);
  induced(home, cells);
  holdAll(home, cells, instance.list("terminals"));
  weights(home, cells, instance.onNodes("price"), home.atMost(instance.number("limit")));
  weights(home, cells, instance.onNodes("utility"), home.objective);
}

/// Connected districts of about equal population, with the fewest edges between them.
void districts(Model& home, const Instance& instance) {
  const ReferenceGraph graph = instance.graph();
  const int cells = graph.nodeCount(), count = instance.number("parts");
  const Numbers range = instance.list("range");
  const IntVarArray& districtOf = home.mapping = IntVarArray(home, cells, 0, count - 1);
  precede(home, districtOf, IntArgs::create(count, 0));
  const IntVarArgs people(home, count, range.at(0), range.at(1));
  const Numbers inhabitants = instance.list("people");
  linearRow(home, people, IRT_EQ, std::accumulate(inhabitants.begin(), inhabitants.end(), 0));
  for (int number = 0; number < count; number++) {
    BoolVarArgs members;
    for (const IntVar& district : districtOf) members << expr(home, district == number);
    const GraphVar x(home, graph);
    channelNodes(home, x, members);
    connected(home, x);
    induced(home, x);
    weights(home, x, instance.onNodes("people"), people[number]);
  }
  BoolVarArgs borders;
  for (const auto& [one, other] : graph.topology().edgeList())
    borders << expr(home, districtOf[one] != districtOf[other]);
  linearRow(home, borders, IRT_EQ, home.objective);
}

/// The cheapest place for a pattern in a graph, where each of its nodes has its own cost at each node.
void placement(Model& home, const Instance& instance) {
  const ReferenceGraph pattern = instance.graph("pattern-"), target = instance.graph();
  const MapVar f(home, pattern.nodeCount(), target.nodeCount());
  match(home, pattern, target, f);
  home.mapping = IntVarArray(home, pattern.nodeCount(), 0, target.nodeCount() - 1);
  channel(home, f, home.mapping);
  IntVarArgs costs;
  for (const Numbers& table : instance.all("cost"))
    costs << expr(home, element(IntArgs(table), home.mapping[costs.size()]));
  linearRow(home, costs, IRT_EQ, home.objective);
}

/// The largest connected graph that two graphs both have as an induced subgraph.
void common(Model& home, const Instance& instance) {
  const ReferenceGraph pattern = instance.graph("pattern-"), target = instance.graph();
  const GraphVar part = home.answer(pattern);
  const MapVar f(home, pattern.nodeCount(), target.nodeCount() + 1);
  MatchOptions options;
  options.induced = true;
  match(home, part, target, f, options);
  connected(home, part);
  induced(home, part);
  nodeCount(home, part, home.objective);
  home.mapping = IntVarArray(home, pattern.nodeCount(), 0, target.nodeCount());
  channel(home, f, home.mapping);
}

}  // namespace

const std::vector<Family>& families() {
  using Goal = Model::Goal;
  static const std::vector<Family> list = {{"resources", Goal::Least, resources},
                                           {"precedence", Goal::Least, precedence},
                                           {"groups", Goal::Least, groups},
                                           {"longest", Goal::Most, longest},
                                           {"disjoint", Goal::Least, disjoint},
                                           {"orienteering", Goal::Most, orienteering},
                                           {"atsp", Goal::Least, atsp},
                                           {"slitherlink", Goal::Any, slitherlink},
                                           {"degree-tree", Goal::Least, degreeTree},
                                           {"steiner-nodes", Goal::Least, steinerNodes},
                                           {"steiner-hops", Goal::Least, steinerHops},
                                           {"corridor", Goal::Most, corridor},
                                           {"districts", Goal::Least, districts},
                                           {"placement", Goal::Least, placement},
                                           {"common", Goal::Most, common}};
  return list;
}

}  // namespace Mixed
