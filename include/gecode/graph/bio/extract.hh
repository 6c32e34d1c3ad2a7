#pragma once

#include <functional>
#include <gecode/graph/bio/answer.hh>
#include <gecode/graph/bio/running.hh>
#include <gecode/graph/weights.hh>
#include <memory>
#include <optional>

namespace Gecode {

namespace Graphs {
struct Bundles;
struct ExtractProblem;
struct ScaledCosts;
class Extraction;
}  // namespace Graphs

/// Asks for the cheapest sub-network that holds some nodes and is connected, ignoring direction. It has at most one
/// direction of each reaction.
struct ExtractQuery {
  /// What a reaction in the sub-network brings with it, which counts in the cost.
  enum class Closure {
    None,
    Participants,  ///< As allSubsProds()
    Controls       ///< As allSubsProdsControls()
  };

  /// In both, either twin stands for a reversible reaction as a whole.
  std::vector<int> nodes, avoid;
  /// If set, the sub-network is a tree whose arcs lead away from this node. Not together with a closure.
  std::optional<int> from;
  /// "degree", "unit", "chemical", an attribute, or empty for the network's default.
  std::string cost;
  Closure closure = Closure::None;
  /// Lets controls join nodes. They also may if the closure brings them, or if a wanted node has no other link.
  bool throughControls = false;

  /// An attribute whose sum is to be greatest, less the cost. That is then `cost`, or "none", or if empty the edge
  /// weights of a plain graph that has any. Unless controls are used, genes pass their scores to their reactions.
  std::string maximize = {};
  /// The same for an attribute with p-values, which fitBetaUniform() turns into scores at this false discovery rate.
  std::string pValues = {};
  double fdr = 0.05;
  std::optional<int> minNodes = {}, maxNodes = {};
  /// By this further cost, the sub-network costs at most `limit`.
  struct Budget {
    std::string attribute;
    double limit;
  };
  std::vector<Budget> budgets = {};
  /// How many sub-networks: each is the best that shares no node with those before it.
  int best = 1;
  /// Reports all edges among the nodes. The cost stays that of those that join them.
  bool induced = false;
  RunningOptions running = {};

  bool hasScores() const { return !maximize.empty() || !pValues.empty(); }
};

/// P-values as a mixture of uniform noise and a signal with the distribution Beta(shape, 1), after Pounds and Morris
/// (2003) and Dittrich, Klau, Rosenwald, Dandekar and Mueller (2008).
struct GECODE_GRAPH_EXPORT BetaUniformFit {
  /// The weight of the uniform part.
  double lambda = 0;
  double shape = 0, logLikelihood = 0;
  /// Of the p-values below `threshold`, the share `fdr` is expected to be noise.
  double fdr = 0, threshold = 0;
  std::size_t count = 0, significant = 0;

  /// The logarithm of a ratio of likelihoods, which is positive below the threshold.
  double score(double pValue) const;
};

/// The fit of greatest likelihood. Throws InputError if there is no p-value, or one of them or `fdr` is no probability.
GECODE_GRAPH_EXPORT BetaUniformFit fitBetaUniform(const std::vector<double>& pValues, double fdr);

/// The nodes of a query in a user's words, each as selectNodes() takes them; `from` is one node, or empty.
struct ExtractRequest {
  std::vector<std::string> nodes, avoid;
  std::string from;
  /// Each is ATTRIBUTE:LIMIT.
  std::vector<std::string> budgets = {};
  RunningOptions running = {};
};

/// Looks the request's nodes up, and adds the network's terminals; the root of a directed STP file is the default
/// `from`, and its prizes are maximised. A set to avoid spares the nodes that are asked for singly. Throws InputError
/// for an unknown or ambiguous name.
GECODE_GRAPH_EXPORT ExtractQuery resolve(const Network& network, const ExtractRequest& request);

/// A part of a network, with its nodes and edges in increasing order.
struct Subnetwork {
  /// With scores, minus the score.
  double cost = 0;
  std::vector<int> nodes, edges;
};

/// A query as a Gecode model over the whole network. Every sub-network that meets the query is a
/// solution, also one with cycles or needless nodes, and branch and bound minimises its cost.
class GECODE_GRAPH_EXPORT ExtractModel : public Space {
 public:
  /// Throws InputError for a node or cost that the network lacks, and if no node is wanted and nothing pays. Without
  /// `branching` it has no brancher until postBrancher(). `best` and `induced` play no part.
  ExtractModel(const Network& network, const ExtractQuery& query, bool branching = true);
  ExtractModel(ExtractModel& other);
  Space* copy() override;
  void constrain(const Space& best) override;
  virtual void print(std::ostream& out) const;

  void postBrancher();

  const Network& network() const;
  /// The sub-network, over network().graph().
  GraphVar graph() const { return x; }
  /// The weight of graph(), which is scale() times its cost, if need be rounded down.
  IntVar cost() const { return weight; }
  const GraphWeights& weights() const;
  double scale() const;
  /// The sub-network of a solved space.
  Subnetwork solution() const;

 private:
  friend class Graphs::Extraction;
  ExtractModel(std::shared_ptr<const Graphs::ExtractProblem> prepared,
               std::shared_ptr<const Graphs::ScaledCosts> costs);
  void postConstraints();

  std::shared_ptr<const Graphs::ExtractProblem> problem;
  std::shared_ptr<const Graphs::ScaledCosts> scaled;
  std::shared_ptr<const Graphs::Bundles> bundles;
  GraphVar x;
  IntVar weight, root;
};

/// The best sub-network that a query found.
class GECODE_GRAPH_EXPORT ExtractAnswer : public Answer {
 public:
  Network network;
  ExtractQuery query;
  /// The cost that was asked for, or the default that was taken.
  std::string costName;
  std::optional<Subnetwork> best;
  /// If the query asks for several, those after the best.
  std::vector<Subnetwork> others;
  std::optional<BetaUniformFit> fit;

  const Subnetwork& solution(std::size_t number) const { return number == 0 ? best.value() : others.at(number - 1); }
  std::size_t solutionCount() const override { return best ? 1 + others.size() : 0; }
  void writeText(std::ostream& out) const override;
  void writeJson(std::ostream& out) const override;
  std::vector<std::vector<std::string>> table() const override;
  Figure figure(std::size_t solution) const override;
};

/// Answers the query; throws as ExtractModel does. `sideConstraints` may post more on the model, and must branch on any
/// variables that it adds. Without it the network is first reduced, which keeps only some of the cheapest answers.
GECODE_GRAPH_EXPORT ExtractAnswer extract(const Network& network, const ExtractQuery& query,
                                          const SearchSettings& settings = {},
                                          const std::function<void(ExtractModel&)>& sideConstraints = {});

/// Whether the query has any answer, whatever its `running` says, for findEssential().
GECODE_GRAPH_EXPORT Question questionOf(const Network& network, const ExtractQuery& query);

}  // namespace Gecode
