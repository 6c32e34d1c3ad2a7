#pragma once

#include "bio/query/path/graph.hh"

namespace Gecode::Graphs {

/// One query's search, within a run that it may share with others.
class PathSearch {
 public:
  using SideConstraints = std::function<void(PathModel&)>;
  struct Result {
    /// Cheapest first.
    std::vector<NetworkPath> paths;
    /// With Goal::Count, how many there are.
    std::uint64_t count = 0;
    /// In costs, which are minimised.
    CostProof proof;
  };

  /// If it `reports`, the run's best value and bound are this query's.
  PathSearch(const PathNetwork& network, const PathQuery& query, SearchRun& run, bool reports,
             SideConstraints sideConstraints = {});

  /// Leaves only the paths that differ from this one as much as the query asks.
  void differFrom(const NetworkPath& path);
  /// The paths that the query's goal asks for; for Goal::Best, at most `wanted`.
  Result solve(std::size_t wanted);

 private:
  /// The path's own brancher; the same within `overlaps`, which proves nothing; or minimize().
  enum class Method { Guided, Restricted, Linear };
  struct Pass {
    std::vector<std::pair<int, NetworkPath>> paths;
    std::uint64_t count = 0;
    bool settled = false;
  };

  std::unique_ptr<PathModel> build(const ScaledCosts& scaled, Method method, int most) const;
  Result solveWhole(SearchRun& engines, std::size_t wanted) const;
  Result solveShard(std::size_t wanted) const;
  Pass list(SearchRun& engines) const;
  Pass findLightest(SearchRun& engines, const ScaledCosts& scaled, std::size_t wanted, int most) const;
  bool isBeyondGuidance(const ScaledCosts& scaled) const;
  Pass optimise(SearchRun& engines, const ScaledCosts& scaled, PathModel& root, std::size_t wanted,
                Search::Stop* stop) const;
  ScaledSearch summaryOf(const Pass& pass) const;
  void merge(Pass pass, std::size_t wanted, Result& result) const;

  const PathNetwork network;
  const PathGraph& data;
  const PathQuery& query;
  SearchRun& run;
  bool reports;
  SideConstraints sideConstraints;
  /// What differFrom() asked for.
  std::vector<PathOptions::Budget> differences;
  /// What that allows a path to share if it is no longer than the earlier ones. The path's bounds can see these.
  std::vector<PathOptions::Budget> overlaps;
};

}  // namespace Gecode::Graphs
