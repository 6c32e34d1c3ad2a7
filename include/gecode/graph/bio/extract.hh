#pragma once

#include <functional>
#include <gecode/graph/bio/answer.hh>
#include <gecode/graph/weights.hh>
#include <memory>
#include <optional>

namespace Gecode {

namespace Graphs {
struct ExtractProblem;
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
};

/// The nodes of a query in a user's words, each as selectNodes() takes them; `from` is one node, or empty.
struct ExtractRequest {
  std::vector<std::string> nodes, avoid;
  std::string from;
};

/// Looks the request's nodes up, and adds the network's terminals; the root of a directed STP file is the default
/// `from`. A set to avoid spares the nodes that are asked for singly. Throws InputError for an unknown or ambiguous
/// name.
GECODE_GRAPH_EXPORT ExtractQuery resolve(const Network& network, const ExtractRequest& request);

/// A part of a network, with its nodes and edges in increasing order.
struct Subnetwork {
  double cost = 0;
  std::vector<int> nodes, edges;
};

/// A query as a Gecode model over the whole network, with a brancher. Every sub-network that meets the query is a
/// solution, also one with cycles or needless nodes, and branch and bound minimises its cost.
class GECODE_GRAPH_EXPORT ExtractModel : public Space {
 public:
  /// Throws InputError for a node or cost that the network lacks, and if no node is wanted and no cost is negative.
  ExtractModel(const Network& network, const ExtractQuery& query);
  ExtractModel(ExtractModel& other);
  Space* copy() override;
  void constrain(const Space& best) override;
  virtual void print(std::ostream& out) const;

  const Network& network() const;
  /// The sub-network, over network().graph().
  GraphVar graph() const { return x; }
  /// The weight of graph(), which is scale() times its cost.
  IntVar cost() const { return weight; }
  const GraphWeights& weights() const;
  double scale() const;
  /// The sub-network of a solved space.
  Subnetwork solution() const;

 private:
  friend class Graphs::Extraction;
  explicit ExtractModel(std::shared_ptr<const Graphs::ExtractProblem> prepared);

  std::shared_ptr<const Graphs::ExtractProblem> problem;
  GraphVar x;
  IntVar weight;
};

/// The best sub-network that a query found.
class GECODE_GRAPH_EXPORT ExtractAnswer : public Answer {
 public:
  Network network;
  ExtractQuery query;
  /// The cost that was asked for, or the default that was taken.
  std::string costName;
  std::optional<Subnetwork> best;

  std::size_t solutionCount() const override { return best ? 1 : 0; }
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

}  // namespace Gecode
