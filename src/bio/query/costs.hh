#pragma once

#include <functional>
#include <gecode/graph/bio/network.hh>
#include <gecode/graph/search.hh>
#include <gecode/graph/weights.hh>
#include <string>
#include <vector>

/// From a file's real numbers to Gecode's integers and back. A *cost* is in the file's numbers, a *weight* is whole.
namespace Gecode::Graphs {

/// What a network's nodes and edges cost. An empty array stands for zeros.
struct CostNumbers {
  std::vector<double> nodes, edges;
  /// The name that was asked for, or the default that was taken.
  std::string name;
  std::vector<std::string> warnings;
};

/// `name` is "degree", "unit", an attribute of nodes or edges, or empty for the default: degrees in a reaction network,
/// and elsewhere the edge weights if there are any. Throws InputError for any other name.
CostNumbers costNumbers(const Network& network, const std::string& name);

/// Costs times a power of ten, rounded down and capped at Gecode's greatest integer. So no answer costs less than
/// costOf() its weight, and a bound on weights is one on costs. The weights' sum may exceed an `int`.
struct ScaledCosts {
  GraphWeights weights{std::vector<int>(), std::vector<int>()};
  int digits = 0;
  /// The upper end of a variable for the weight. It leaves room for the negative weights, which bounds add back.
  int most = Int::Limits::max;
  /// Whether every answer weighs at most `most`. If not, a search that finds none has not proved that there is none.
  bool holdsAll = true;
  /// Whether nothing was rounded or capped.
  bool exact = true;

  double scale() const;
  double costOf(long long weight) const;
  /// No answer that costs at most `cost` weighs more. Within Gecode's integers.
  int weightOf(double cost) const;
};

/// The costs of nodes and edges, of which an answer has each at most once. Immutable, and safe to share by threads.
class Costs {
 public:
  /// An empty array stands for zeros. Throws InputError if the costs have no finite sum.
  Costs(std::vector<double> nodes, std::vector<double> edges);

  const std::vector<double>& nodeCosts() const { return nodes; }
  const std::vector<double>& edgeCosts() const { return edges; }
  /// The sum of the file's own numbers: what is printed.
  double of(const std::vector<int>& someNodes, const std::vector<int>& someEdges) const;
  double of(const Subgraph& subgraph) const;

  /// The finest weights at which every answer fits: for listing and counting, and for a model that users search.
  const ScaledCosts& forAll() const { return all; }
  /// The finest at which answers of an ordinary size fit. The same object as forAll() unless it is finer.
  const ScaledCosts& forTypical() const { return typical ? *typical : all; }
  /// The finest at which the answers that cost at most `cost` fit: for a budget, or to beat a known answer.
  ScaledCosts upTo(double cost) const;
  /// The finest for answers that cost between `least` and `most`, where it is proved that none costs less.
  ScaledCosts between(double least, double most) const;
  /// Whether weights with so many digits need no rounding.
  bool areWholeWith(int digits) const { return digits >= exactDigits; }

 private:
  template <class Nodes, class Edges>
  double sum(const Nodes& someNodes, const Edges& someEdges) const;
  int digitsFor(long double span) const;
  /// Costs below `impossible` are in no answer.
  ScaledCosts scaled(int digits, long double impossible) const;

  std::vector<double> nodes, edges;
  /// The sums of the positive costs and of the magnitudes of the negative ones.
  long double gains = 0, losses = 0;
  std::size_t negatives = 0;
  int exactDigits = 0;
  ScaledCosts all;
  std::optional<ScaledCosts> typical;
};

/// What a search for the lightest answers under one ScaledCosts gave.
struct ScaledSearch {
  struct Found {
    long long weight;
    double cost;
  };
  /// Whether it proved them the lightest of those that weigh at most ScaledCosts::most.
  bool settled = false;
  /// In any order, and no more than were wanted.
  std::vector<Found> lightest;
};

/// What is proved of the cheapest answers that any of the searches found.
struct CostProof {
  bool settled = false;
  /// No answer costs less.
  std::optional<double> bound;
  /// If rounding left a doubt: how much cheaper an answer could be.
  std::optional<double> tolerance;

  /// Adds the bound or the tolerance to the outcome of `run.finish(settled, ...)`.
  void addTo(SearchOutcome& outcome) const;
};

/// Finds the `wanted` cheapest answers by calling `search` with weights of one scale or, if the costs do not fit
/// Gecode's integers, of a few in turn: coarser if no answer fitted, finer once the answers' cost is known. The caller
/// keeps the answers of least *cost* over all calls. The result is exact if the costs are whole and the optimum fits.
CostProof minimiseCost(const Costs& costs, std::size_t wanted,
                       const std::function<ScaledSearch(const ScaledCosts&)>& search);
/// The proof that one search gives alone. Shards must all cut the same tree, so they cannot follow minimiseCost().
CostProof proofOf(const ScaledCosts& scaled, const ScaledSearch& search);

}  // namespace Gecode::Graphs
