#include "program/flatzinc/globals.hh"

#include <array>
#include <gecode/flatzinc/registry.hh>
#include <gecode/graph/basic.hh>
#include <gecode/graph/branch.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/optimize.hh>
#include <gecode/graph/path.hh>
#include <gecode/graph/tree.hh>
#include <map>

#include "program/flatzinc/objective.hh"

namespace Gecode::Graphs {

namespace {

using FlatZinc::FlatZincSpace;
using Global = GraphGlobals::Global;
using Shape = GraphGlobals::Shape;

/// The registry takes plain functions only.
std::vector<Global>* collected = nullptr;

void require(bool condition, const std::string& fault) {
  if (!condition) throw FlatZinc::Error("gecode_graph", fault);
}

/// A variable that is `node` - `first`, and a node of the graph.
IntVar fromZero(Space& home, const IntVar& node, int first, int nodes) {
  const IntVar shifted(home, 0, std::max(nodes - 1, 0));
  if (nodes == 0) home.fail();
  linearRow(home, IntArgs{1, -1}, IntVarArgs{node, shifted}, IRT_EQ, first, IPL_DOM);
  return shifted;
}

/// The arguments are described in library/gecode_graph_globals.mzn.
void collect(FlatZincSpace& home, const FlatZinc::ConExpr& call, FlatZinc::AST::Node*) {
  struct Form {
    Shape shape;
    int ends;
    bool mayWeigh;
  };
  constexpr std::array<Form, 7> forms{{{Shape::Subgraph, 0, false},
                                       {Shape::Dag, 0, false},
                                       {Shape::Reachable, 1, false},
                                       {Shape::Connected, 0, false},
                                       {Shape::Tree, 1, true},
                                       {Shape::Tree, 0, true},
                                       {Shape::Path, 2, true}}};
  require(call.size() == 10, "expected 10 arguments");
  const int shape = call[0]->getInt();
  require(shape >= 0 && shape < static_cast<int>(forms.size()), "unknown shape " + std::to_string(shape));
  const Form& form = forms[shape];

  Global global{
      form.shape, call[1]->getBool(), {}, home.arg2boolvarargs(call[5]), home.arg2boolvarargs(call[6]), {}, {}, {}};
  const int first = call[2]->getInt(), nodes = global.nodes.size();
  const IntArgs from = home.arg2intargs(call[3]), to = home.arg2intargs(call[4]);
  require(from.size() == global.edges.size() && to.size() == from.size(), "from, to and es differ in length");
  for (int edge = 0; edge < from.size(); edge++) {
    for (const long long end : {from[edge], to[edge]})
      require(end >= first && end - first < nodes, "an edge ends at " + std::to_string(end) + ", which is not a node");
    global.edgeList.emplace_back(from[edge] - first, to[edge] - first);
  }

  const IntVarArgs ends = home.arg2intvarargs(call[7]), costs = home.arg2intvarargs(call[9]);
  require(ends.size() == form.ends, "wrong number of ends");
  for (const IntVar& end : ends) global.ends << fromZero(home, end, first, nodes);
  require(costs.size() <= (form.mayWeigh ? 1 : 0), "too many costs");
  if (costs.size() == 1) {
    const IntArgs weights = home.arg2intargs(call[8]);
    global.weights = GraphWeights::onEdges(weights);
    global.cost = costs[0];
    require(weights.size() == from.size(), "w and es differ in length");
  }
  collected->push_back(std::move(global));
}

/// Equal for globals over the same graph and Boolean variables.
auto identity(const Global& global) {
  std::vector<const void*> variables;
  for (const BoolVar& variable : global.nodes + global.edges) variables.push_back(variable.varimp());
  return std::pair(global.edgeList, variables);
}

/// All other undirected globals ignore direction, so they can be posted on a directed variable.
bool needsUndirected(const Global& global) { return global.shape == Shape::Path && !global.directed; }

/// The variable for globals with one identity. In MiniZinc's dag, unlike the others, an edge may lack its source.
GraphVar sharedVariable(Space& home, const std::vector<const Global*>& group, bool directed) {
  const Global& any = *group.front();
  const GraphVar x(home,
                   (directed ? ReferenceGraph::directed : ReferenceGraph::undirected)(any.nodes.size(), any.edgeList));
  channelEdges(home, x, any.edges);
  if (std::any_of(group.begin(), group.end(), [](const Global* global) { return global->shape != Shape::Dag; })) {
    channelNodes(home, x, any.nodes);
    return x;
  }
  for (int node = 0; node < any.nodes.size(); node++) hasNode(home, x, node);
  for (int edge = 0; edge < any.edges.size(); edge++)
    rel(home, any.edges[edge], IRT_LQ, any.nodes[any.edgeList[edge].second]);
  return x;
}

IntOrVar constantIfAssigned(const IntVar& node) { return node.assigned() ? IntOrVar(node.val()) : IntOrVar(node); }

/// Each of these returns what posts its guided brancher, if it has one.
using Guide = std::function<void()>;

Guide postPath(Space& home, const GraphVar& x, const Global& global) {
  PathOptions options;
  options.weights = global.weights;
  options.cost = global.cost;
  const PathGuide guide =
      path(home, x, constantIfAssigned(global.ends[0]), constantIfAssigned(global.ends[1]), options);
  return [&home, guide] { branch(home, guide); };
}

Guide postTree(Space& home, const GraphVar& x, const Global& global) {
  const bool rooted = global.ends.size() == 1, directed = global.directed && rooted;
  if (rooted && !directed) hasNode(home, x, global.ends[0]);
  if (!global.weights) {
    directed ? arborescence(home, x, global.ends[0]) : tree(home, x);
    return nullptr;
  }
  const GraphWeights weights = *global.weights;
  if (!directed) {
    tree(home, x, weights, global.cost);
    return [&home, &global, x, weights] { branchTree(home, x, weights, global.cost); };
  }
  arborescence(home, x, global.ends[0], weights, global.cost);
  return [&home, &global, x, weights] { branchArborescence(home, x, global.ends[0], weights, global.cost); };
}

Guide postConnected(Space& home, const GraphVar& x, const Global& global) {
  for (const IntVar& root : global.ends) hasNode(home, x, root);
  if (!global.weights) {
    connected(home, x);
    return nullptr;
  }
  connected(home, x, *global.weights, global.cost);
  return [&home, x, weights = *global.weights, cost = global.cost] { branchConnected(home, x, weights, cost); };
}

Guide postGlobal(Space& home, const GraphVar& x, const Global& global) {
  switch (global.shape) {
    case Shape::Path: return postPath(home, x, global);
    case Shape::Tree: return postTree(home, x, global);
    case Shape::Subgraph: break;
    case Shape::Dag: acyclic(home, x); break;
    case Shape::Connected: return postConnected(home, x, global);
    case Shape::Reachable:
      if (!global.directed) return postConnected(home, x, global);
      reachable(home, x, global.ends[0]);
      break;
  }
  return nullptr;
}

enum Priority { Unguided, Guided, Weighted, Objective };

Priority priorityOf(const Global& guided) {
  return guided.isObjective ? Objective : guided.weights ? Weighted : Guided;
}

}  // namespace

GraphGlobals::GraphGlobals() {
  collected = &globals;
  FlatZinc::registry().add("gecode_graph", collect);
}

void GraphGlobals::post(FlatZincSpace& home, const std::vector<ModelRow>& rows) {
  weighByObjective(home, rows, globals);
  // Fixed roots and ends reach their shifted variables.
  if (globals.empty() || home.status() == SS_FAILED) return;

  std::map<decltype(identity(globals[0])), std::size_t> numbers;
  std::vector<std::vector<const Global*>> groups;
  for (const Global& global : globals) {
    const auto [entry, isNew] = numbers.emplace(identity(global), groups.size());
    if (isNew) groups.emplace_back();
    groups[entry->second].push_back(&global);
  }

  for (const std::vector<const Global*>& group : groups) {
    const bool directed =
        std::any_of(group.begin(), group.end(), [](const Global* global) { return global->directed; });
    const GraphVar x = sharedVariable(home, group, directed);
    Branching best{Unguided, [&home, x] { Gecode::branch(home, x); }};
    for (const Global* global : group) {
      const GraphVar own = directed && needsUndirected(*global) ? sharedVariable(home, {global}, false) : x;
      const Guide guide = postGlobal(home, own, *global);
      if (guide && priorityOf(*global) > best.priority) best = {priorityOf(*global), guide};
    }
    branchings.push_back(best);
  }
  std::stable_sort(branchings.begin(), branchings.end(),
                   [](const Branching& a, const Branching& b) { return a.priority > b.priority; });
}

void GraphGlobals::proposeFirst(Space& home) const {
  for (const Global& global : globals) startFromReductions(home, global);
}

void GraphGlobals::branch() const {
  for (const Branching& branching : branchings) branching.post();
}

}  // namespace Gecode::Graphs
