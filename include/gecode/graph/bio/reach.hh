#pragma once

#include <gecode/graph/bio/path.hh>

/// \file
/// Questions that are many paths at once. Neither can be cut into shards.
namespace Gecode {

/// What the cheapest path costs from each of some nodes to each of others. The status is Complete, or Found if a limit
/// left some cells open.
class GECODE_GRAPH_EXPORT DistanceAnswer : public Answer {
 public:
  struct Cell {
    /// Optimal, None, Found or Unknown, as for findPaths().
    SearchStatus status = SearchStatus::Unknown;
    std::optional<double> cost;
  };

  Network network;
  std::string costName;
  /// Of twins, the forward one.
  std::vector<int> from, to;
  /// By row (from) and column (to).
  std::vector<std::vector<Cell>> cells;

  std::size_t solutionCount() const override { return outcome.count; }
  void writeText(std::ostream& out) const override;
  void writeJson(std::ostream& out) const override;
  std::vector<std::vector<std::string>> table() const override;
  /// Throws InputError, as a table has no picture.
  Figure figure(std::size_t solution) const override;
};

/// Answers the query for each node of its `from` with each of its `to`. Its goal plays no part, and the limits are for
/// the whole table.
GECODE_GRAPH_EXPORT DistanceAnswer findDistances(const PathNetwork& network, const PathQuery& query,
                                                 const SearchSettings& settings = {});

/// Asks what a rise of one node raises and lowers.
struct AffectsQuery {
  int from = 0;
  /// The nodes of interest; all if empty.
  std::vector<int> to;
  std::optional<int> maxLength;
  /// Follows the edges whose sign is unknown as if they were positive.
  bool unsignedAsPositive = false;
  RunningOptions running;
};

/// For each node but the start and each sign, a shortest path that has that sign, if there is one; and for
/// a node without either, a shortest path of unknown sign. The status is Complete, or Found if a limit left some
/// undecided.
class GECODE_GRAPH_EXPORT AffectsAnswer : public Answer {
 public:
  struct Effect {
    /// Of twins, the forward one.
    int node;
    /// Unknown for a node that only paths with an unsigned edge reach.
    std::optional<PathSign> sign;
    /// Without nodes if it is undecided whether there is one.
    NetworkPath path;
  };

  Network network;
  AffectsQuery query;
  /// The nearest first. `undecided` has those of which no path, or none that is proved shortest, was found.
  std::vector<Effect> effects, undecided;

  std::size_t solutionCount() const override { return outcome.count; }
  void writeText(std::ostream& out) const override;
  void writeJson(std::ostream& out) const override;
  std::vector<std::vector<std::string>> table() const override;
  Figure figure(std::size_t solution) const override;
};

/// Paths lead through controls, and repeat no node. Throws InputError for a node that the network lacks.
GECODE_GRAPH_EXPORT AffectsAnswer findEffects(const Network& network, const AffectsQuery& query,
                                              const SearchSettings& settings = {});

}  // namespace Gecode
