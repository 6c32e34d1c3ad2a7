#pragma once

/// \file
/// Checks a constraint against brute force:
///
///     TEST(Degree, AgreesWithBruteForce) {
///       checkConstraint([](Instance& instance) {
///         const int node = instance.node();
///         Constraint constraint;
///         constraint.result = [=](const Values& v) { return degreeOf(v.x(), node); };
///         constraint.post = [=](Space& home, const Variables& v) { degree(home, v.x(), node, v.result); };
///         return constraint;
///       });
///     }
///
/// GECODE_GRAPH_TEST_EFFORT=N in the environment tries N times as many random graphs. For larger graphs, see
/// engines.hh.

#include <functional>
#include <gecode/graph/view.hh>
#include <gecode/graph/weights.hh>
#include <gecode/int.hh>
#include <string>
#include <vector>

namespace Testing {

/// A graph, and a source of seeded parameters for a constraint on it. Each call draws anew.
///
/// Some graphs are padded to more than 64 nodes and edges, to cross word boundaries. No value has any of the padding,
/// and node(), edge(), nodes() and edges() leave it out.
class Instance {
 public:
  Instance(Gecode::ReferenceGraph graph, std::vector<int> nodes, std::vector<int> edges, unsigned seed);

  const Gecode::ReferenceGraph& graph() const { return reference; }
  /// Domains for a variable node or edge.
  Gecode::IntSet nodes() const;
  Gecode::IntSet edges() const;

  int number(int low, int high);
  bool flag() { return number(0, 1) == 1; }
  int node();
  /// Needs Coverage::leastEdges.
  int edge();
  Gecode::IntSet someNodes();
  Gecode::IntSet someEdges();
  /// On the nodes, the edges or both.
  Gecode::GraphWeights weights(int low, int high);

  /// The seed, the graph and what was drawn.
  std::string description() const;

 private:
  int draw(int low, int high);
  Gecode::IntSet someOf(const std::vector<int>& all);

  Gecode::ReferenceGraph reference;
  std::vector<int> liveNodes, liveEdges;
  unsigned seed;
  unsigned long long state;
  std::string drawn;
};

/// A value for each variable.
struct Values {
  std::vector<Gecode::Subgraph> graphs;
  std::vector<int> ints;

  const Gecode::Subgraph& x() const { return graphs[0]; }
};

/// The variables to post on. At times two graph variables, or two integer variables with equal domains, are the same.
struct Variables {
  std::vector<Gecode::GraphVar> graphs;
  std::vector<Gecode::IntVar> ints;
  /// Only with Constraint::result.
  Gecode::IntVar result;

  const Gecode::GraphVar& x() const { return graphs[0]; }
};

/// A constraint on one instance. Only `post` or `postReified` must be set. Capture parameters by value.
struct Constraint {
  int graphVariables = 1;
  /// The domains of the integer variables. Brute force tries every value: for a cost or count prefer `result`.
  std::vector<Gecode::IntSet> ints;
  /// The definition; it holds always if unset.
  std::function<bool(const Values&)> holds;
  /// What Variables::result must equal where `holds`. The harness gives that variable loose and tight domains.
  std::function<long long(const Values&)> result;

  std::function<void(Gecode::Space&, const Variables&)> post;
  /// Checked in all three modes; not together with `result`.
  std::function<void(Gecode::Space&, const Variables&, Gecode::Reify)> postReified;
  /// Posted after `post`, this must reach every solution once, also from archived choices. The harness assigns the
  /// integer variables that it leaves open.
  std::function<void(Gecode::Space&, const Variables&)> branch;
  /// Whether `branch` assigns the graph variables; if not, the harness goes on where it stops.
  bool branchAssignsGraphs = true;

  /// Claims that, at a fixpoint of `post` on distinct variables, every undecided node and edge is in one solution and
  /// out of another, and that there is a solution.
  bool complete = false;
  /// Claims the same of every value of `ints`.
  bool completeOnInts = false;
  /// Claims `complete` of `postReified`, the control variable included.
  bool completeReified = false;
  /// Claims that posting again on a fixpoint prunes nothing. Clear it only for a bound that depends on its history.
  bool stableFixpoint = true;
  /// Claims that the same decisions always lead to the same space and choice, which LDS relies on. Clear it only for a
  /// search that is documented to use failure counts or random numbers.
  bool repeatableTree = true;
};

/// The graphs to try: all tiny ones and seeded random ones, with loops and parallel edges.
struct Coverage {
  bool directed = true;
  bool undirected = true;
  /// 0 adds the graph without nodes, on which Instance::node() cannot be used.
  int leastNodes = 1;
  int leastEdges = 0;
  int randomGraphs = 40;

  static Coverage onlyDirected() { return {true, false}; }
};

/// Requires, on free and partly fixed domains: the solutions of brute force, also with recomputation, two threads,
/// LDS, restarts and portfolios; no lost solution on the way; no propagator left once all is assigned; and what the
/// constraint claims. The first fault fails the running test and prints the instance.
void checkConstraint(const std::function<Constraint(Instance&)>& define, const Coverage& coverage = {});

/// A space of one graph variable, to show a rule's pruning or to count.
class GraphSpace : public Gecode::Space {
 public:
  explicit GraphSpace(const Gecode::ReferenceGraph& graph);
  GraphSpace(GraphSpace& other);
  Gecode::Space* copy() override;

  GraphSpace& requireNodes(const std::vector<int>& nodes);
  GraphSpace& excludeNodes(const std::vector<int>& nodes);
  GraphSpace& requireEdges(const std::vector<int>& edges);
  GraphSpace& excludeEdges(const std::vector<int>& edges);

  /// Each of these propagates first. The lists throw if that fails.
  bool consistent();
  std::vector<int> requiredNodes();
  std::vector<int> excludedNodes();
  std::vector<int> requiredEdges();
  std::vector<int> excludedEdges();
  /// The leaves of a search on a clone by the posted branchers and then on `x`. Other variables stay open.
  long countSolutions();

  Gecode::GraphVar x;
};

/// Assigns `x` in an order that depends only on the seed and the domain.
void branchRandomly(Gecode::Space& home, Gecode::GraphVar x, unsigned seed);

/// All nodes and edges of a graph, as a Subgraph.
class Whole {
 public:
  explicit Whole(const Gecode::ReferenceGraph& graph);
  Whole& butNode(int node);
  Whole& butEdge(int edge);
  operator Gecode::Subgraph() const { return {graph.topology(), nodes, edges}; }

 private:
  Gecode::ReferenceGraph graph;
  Gecode::Graphs::Bitset nodes, edges;
};

Gecode::ReferenceGraph graphOf(bool directed, int nodes, Gecode::ReferenceGraph::EdgeList edges);
Gecode::ReferenceGraph completeGraph(int nodes, bool directed = false);
/// Undirected; nodes are numbered row by row.
Gecode::ReferenceGraph gridGraph(int rows, int columns);
/// With loops and parallel edges.
Gecode::ReferenceGraph randomGraph(int nodes, int edges, bool directed, unsigned seed);

}  // namespace Testing
