#include <gecode/graph/basic.hh>
#include <gecode/graph/bio/scope.hh>
#include <gecode/graph/branch.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/optimize.hh>
#include <gecode/graph/tree.hh>
#include <numeric>

#include "bio/language/compiler.hh"
#include "bio/language/words.hh"
#include "bio/network/text.hh"

namespace Gecode::Graphs::Language {

namespace {

/// The shapes that bound a cost, the strictest first.
constexpr Word weightedShapes[] = {Word::Path,       Word::Cycle, Word::Arborescence,
                                   Word::Producible, Word::Tree,  Word::Connected};

/// Up to so many mandatory nodes, a path's own brancher settles a query that has nothing else faster than minimize().
constexpr std::size_t mostStopsOfPlainPath = 12;
constexpr int mostClonesOnAPath = 4096;

bool isAll(const std::vector<int>& weights, int value) {
  return std::all_of(weights.begin(), weights.end(), [&](int weight) { return weight == value; });
}

/// The number of edges that a limit on these weights allows a path or cycle, if they count its nodes or its edges.
std::optional<int> lengthFor(const GraphWeights& weights, int most, Word shape) {
  const std::vector<int>&nodes = weights.nodeTable(), &edges = weights.edgeTable();
  if (!edges.empty() && isAll(edges, 1) && isAll(nodes, 0)) return most;
  if (!nodes.empty() && isAll(nodes, 1) && isAll(edges, 0)) return shape == Word::Path ? most - 1 : most;
  return std::nullopt;
}

}  // namespace

void Compiler::chooseShapes(const std::vector<Literal>& conjuncts) {
  for (const Word word : weightedShapes)
    for (const Literal& literal : conjuncts)
      if (const Call* const call = literal.call();
          call != nullptr && call->word == word && shapes[call->graphs[0]].call == nullptr && !needsOwnSpace(*call))
        shapes[call->graphs[0]].call = call;
}

/// A shape within a graph weighs no more than that graph, which gives it a bound and its search a direction.
void Compiler::inheritCosts(const std::vector<Literal>& conjuncts) {
  for (const Literal& literal : conjuncts) {
    const Call* const call = literal.call();
    if (call == nullptr || (call->word != Word::Subgraph && call->word != Word::Union) || home.failed()) continue;
    const int whole = call->graphs.back();
    std::optional<Budget> outer = shapes[whole].cost;
    if (!outer && !shapes[whole].budgets.empty()) outer = shapes[whole].budgets[0];
    for (const int part : call->graphs) {
      if (part == whole || shapes[part].call == nullptr || shapes[part].cost || !outer || outer->weights.anyNegative())
        continue;
      shapes[part].cost = {outer->weights, IntVar(home, 0, outer->total.max()),
                           outer->text + " of " + program.graphs[whole]};
      linearRow(home, IntArgs{1, -1}, IntVarArgs{shapes[part].cost->total, outer->total}, IRT_LQ, 0);
    }
  }
}

bool Compiler::isPlainPath() const {
  return folded && !extended && shapes.size() == 1 && search != Search::Shown &&
         !(shapes[0].cost && shapes[0].cost->weights.anyNegative()) &&
         home.graphs[0].requiredNodeCount() + shapes[0].atLeastOne.size() <= mostStopsOfPlainPath;
}

bool Compiler::groupsSolutions() const {
  return !extended && std::none_of(program.shownGraphs.begin(), program.shownGraphs.end(),
                                   [&](int graph) { return derived[graph]; });
}

/// A shape's search node costs far more than a clone. A graph without one is decided node by node, in a deep tree.
Gecode::Search::Options Compiler::searchOptions(const SearchRun& run) const {
  Gecode::Search::Options options = run.options();
  const bool shaped =
      std::all_of(shapes.begin(), shapes.end(), [](const Shape& shape) { return shape.call != nullptr; });
  options.c_d = shaped ? 1 : 1 + (network.nodeCount() + network.edgeCount()) / mostClonesOnAPath;
  return options;
}

void Compiler::postShape(int graph) {
  Shape& shape = shapes[graph];
  const GraphVar x = home.graphs[graph];
  std::optional<Budget> weighted = shape.cost;
  if (!weighted && !shape.budgets.empty()) weighted = shape.budgets[0];
  if (shape.call != nullptr && shape.call->word == Word::Path) return postPath(graph, weighted);
  if (shape.call != nullptr && shape.call->word == Word::Cycle && postCycleAsPath(graph, weighted)) return;

  if (twins.size() > 0) {
    atMostOneNode(home, x, twins);
    tell("atMostOneNode(" + program.graphs[graph] + "): one direction of each of " +
         counted(twins.size(), "reversible reaction"));
  }
  for (const std::vector<int>& nodes : shape.atLeastOne)
    nodeCount(home, x, IntSet(IntArgs(nodes)), IntVar(home, 1, static_cast<int>(nodes.size())));
  if (shape.call == nullptr) {
    if (shape.cost) weights(home, x, shape.cost->weights, shape.cost->total);
    return;
  }
  // Without weights, the smallest graph is the one that a reader wants, and the one that is found in one step.
  if (!weighted && search == Search::One && shape.call->word != Word::Cycle)
    weighted = {GraphWeights(std::vector<int>(), std::vector<int>(network.edgeCount(), 1)),
                within({0, network.edgeCount()}), "its edges"};
  tell(shape.call->text + (weighted ? ": with the weights of " + weighted->text : ""));
  if (!weighted) {
    const GraphCondition condition = conditionFor(*shape.call);
    return condition.post(home, condition.graphs, condition.ints);
  }
  // The bound of a connected graph removes what is too far away to fit a further limit.
  if (shape.cost && shape.call->word != Word::Producible)
    for (const Budget& budget : shape.budgets) connected(home, x, budget.weights, budget.total);
  const auto guideBy = [&](const auto& guide) { shape.guide = [this, guide] { branch(home, guide); }; };
  const GraphWeights& table = weighted->weights;
  switch (shape.call->word) {
    case Word::Cycle: return guideBy(cycle(home, x, table, weighted->total));
    case Word::Producible:
      return guideBy(
          producible(home, x, network, intSetOf(shape.call->sets[0]->base), false, {table, weighted->total}));
    case Word::Tree: return guideBy(tree(home, x, table, weighted->total));
    case Word::Connected: return guideBy(connected(home, x, table, weighted->total));
    default: return guideBy(arborescence(home, x, nodeIn(graph, shape.call->nodes[0]), table, weighted->total));
  }
}

PathOptions Compiler::pathOptions(int graph, const std::optional<Budget>& weighted, const std::string& text) {
  const Shape& shape = shapes[graph];
  PathOptions options;
  std::vector<std::string> told;
  if (weighted) {
    options.weights = weighted->weights;
    options.cost = weighted->total;
    told.push_back("the weights of " + weighted->text);
  }
  for (const Budget& budget : shape.budgets) {
    if (const std::optional<int> length = lengthFor(budget.weights, budget.total.max(), shape.call->word)) {
      options.maxLength = std::min(*length, options.maxLength ? options.maxLength->min() : *length);
      told.push_back("at most " + counted(std::max(*length, 0), "edge"));
    } else if (shape.cost || &budget != &shape.budgets.front()) {
      options.budgets.push_back({budget.weights, budget.total});
      told.push_back("the budget " + budget.text);
    }
  }
  options.atMostOne = twins;
  options.atLeastOne = shape.atLeastOne;
  if (twins.size() > 0) told.push_back("one direction of each of " + counted(twins.size(), "reversible reaction"));
  if (!shape.atLeastOne.empty()) told.push_back("a node of each of " + counted(shape.atLeastOne.size(), "list"));
  options.deferFiltering = plainPath = isPlainPath();
  tell(text + (told.empty() ? "" : ": with " + Graphs::joined(told)));
  return options;
}

void Compiler::postPath(int graph, const std::optional<Budget>& weighted) {
  const Call& call = *shapes[graph].call;
  const PathGuide guide = path(home, home.graphs[graph], nodeIn(graph, call.nodes[0]), nodeIn(graph, call.nodes[1]),
                               pathOptions(graph, weighted, call.text));
  shapes[graph].guide = [this, guide] { branch(home, guide); };
}

/// A cycle's own bounds are weak where most nodes are optional. A directed one through a few known nodes is a path from
/// one of them to a copy of it, which takes over the arcs that enter it.
bool Compiler::postCycleAsPath(int graph, const std::optional<Budget>& weighted) {
  const GraphVar x = home.graphs[graph];
  const int required = x.requiredNodeCount(), copy = network.nodeCount();
  if (!network.graph().isDirected() || required == 0 || 2 * required > x.possibleNodeCount()) return false;
  const int start = x.glb().firstNode();
  ReferenceGraph::EdgeList arcs = network.graph().topology().edgeList();
  for (auto& arc : arcs)
    if (arc.second == start) arc.second = copy;
  const ReferenceGraph split =
      ReferenceGraph::directed(copy + 1, std::move(arcs)).withNames([whole = network.graph(), start](int node) {
        return whole.nodeName(node < whole.nodeCount() ? node : start);
      });
  const auto withCopy = [](const GraphWeights& table) {
    std::vector<int> nodes = table.nodeTable();
    if (!nodes.empty()) nodes.push_back(0);
    return GraphWeights(std::move(nodes), table.edgeTable());
  };

  PathOptions options = pathOptions(
      graph, weighted, shapes[graph].call->text + " as a path from " + std::string(network.id(start)) + " to itself");
  if (options.weights) options.weights = withCopy(*options.weights);
  for (PathOptions::Budget& budget : options.budgets) budget.weights = withCopy(budget.weights);
  std::vector<std::vector<int>> groups;
  groups.reserve(twins.size());
  for (int group = 0; group < twins.size(); group++) groups.push_back(twins[group]);
  options.atMostOne = NodeGroups(split, std::move(groups));

  const GraphVar y(home, split);
  const BoolVarArgs nodes(home, copy, 0, 1), edges(home, split.edgeCount(), 0, 1);
  channelNodes(home, x, nodes);
  channelNodes(home, y, nodes + BoolVar(home, 1, 1));
  channelEdges(home, x, edges);
  channelEdges(home, y, edges);
  const PathGuide guide = path(home, y, start, copy, options);
  shapes[graph].guide = [this, guide] { branch(home, guide); };
  return true;
}

void Compiler::branchOnNodes(const std::vector<int>& variables) {
  IntVarArgs open;
  std::vector<std::string> names;
  for (const int variable : variables) {
    open << home.nodes[variable];
    names.push_back(program.nodes[variable]);
  }
  if (names.empty()) return;
  branch(home, open, INT_VAR_SIZE_MIN(), INT_VAL_MIN());
  tell("branch(" + Graphs::joined(names) + ")");
}

void Compiler::branchOnGraph(int graph) {
  const Shape& shape = shapes[graph];
  const GraphVar x = home.graphs[graph];
  tell("branch(" + program.graphs[graph] + (shape.guide ? "): guided by " + shape.call->text : ")"));
  if (shape.guide) return shape.guide();
  if (shape.call != nullptr) return branch(home, x);
  if (shape.cost && shape.cost->weights.anyNegative()) {
    const GraphWeights table = shape.cost->weights;
    branchNodes(home, x, GRAPH_ELEM_NONE(), GRAPH_VAL_IN(),
                [table](const Space&, GraphVar, int node) { return table.node(node) < 0; });
    branchEdges(home, x, GRAPH_ELEM_NONE(), GRAPH_VAL_IN(),
                [table](const Space&, GraphVar, int edge) { return table.edge(edge) < 0; });
  }
  branchNodes(home, x, GRAPH_ELEM_NONE(), GRAPH_VAL_OUT());
  branchEdges(home, x, GRAPH_ELEM_NONE(), GRAPH_VAL_OUT());
}

void Compiler::postSearch() {
  if (home.failed()) return;
  // Graphs with a shape go first, and those that follow from others last.
  std::vector<int> graphs(shapes.size());
  std::iota(graphs.begin(), graphs.end(), 0);
  const auto rank = [&](int graph) {
    const bool shown = std::binary_search(program.shownGraphs.begin(), program.shownGraphs.end(), graph);
    return std::tuple(derived[graph] && shapes[graph].call == nullptr, search == Search::Shown && !shown,
                      shapes[graph].call == nullptr);
  };
  std::stable_sort(graphs.begin(), graphs.end(), [&](int one, int other) { return rank(one) < rank(other); });

  // A path chooses its own ends better than an order of nodes can.
  std::vector<int> early;
  for (int variable = 0; variable < home.nodes.size(); variable++) {
    const auto endsIt = [&](const Shape& shape) {
      return shape.call != nullptr && shape.call->word == Word::Path &&
             (shape.call->nodes[0].variable == variable || shape.call->nodes[1].variable == variable);
    };
    if (std::none_of(shapes.begin(), shapes.end(), endsIt)) early.push_back(variable);
  }
  if (search == Search::Shown) branchOnNodes(program.shownNodes);
  auto next = graphs.begin();
  while (search == Search::Shown && next != graphs.end() && !std::get<0>(rank(*next)) && !std::get<1>(rank(*next)))
    branchOnGraph(*next++);
  if (search != Search::Shown) branchOnNodes(early);
  if (cases.size() > 0) {
    branch(home, cases, BOOL_VAR_NONE(), BOOL_VAL_MAX());
    tell("branch() on " + counted(cases.size(), "reified condition"));
  }
  const bool plainHyperpath = folded && !extended && shapes.size() == 1 && shapes[0].call != nullptr &&
                              shapes[0].call->word == Word::Producible &&
                              !(shapes[0].cost && shapes[0].cost->weights.anyNegative());
  const bool general =
      (search == Search::One || search == Search::Best) && (plan.objective ? !plainPath && !plainHyperpath : !folded);
  if (general) {
    plan.objective ? minimize(home, home.weight) : satisfy(home);
    tell(plan.objective ? "minimize(cost)" : "satisfy()");
  }
  const std::size_t told = explanation.size();
  while (next != graphs.end()) branchOnGraph(*next++);
  // After the library's search these only complete what no constraint has named.
  if (general) explanation.resize(told);
  branch(home, home.nodes, INT_VAR_SIZE_MIN(), INT_VAL_MIN());
}

}  // namespace Gecode::Graphs::Language
