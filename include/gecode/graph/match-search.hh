#pragma once

#include <gecode/graph/map-branch.hh>
#include <gecode/graph/match.hh>
#include <gecode/graph/search.hh>
#include <iosfwd>
#include <optional>

namespace Gecode {

class MapModel;

/// A question about where a pattern occurs in a target.
struct MatchTask {
  ReferenceGraph pattern, target;
  /// The searches below choose `staged`, and exploit symmetries that are kept unless there are side constraints.
  MatchOptions options;
  /// Makes the match inexact, if `both` is not 0.
  MissingLimits missing;
  /// Pattern nodes, each with the only images that it may have. They cannot be missing.
  std::vector<std::pair<int, std::vector<int>>> pins;

  /// Posts more on a model, after its brancher. It must branch on any variables that it adds.
  std::function<void(MapModel&)> sideConstraints;
  /// Makes the models of the whole pattern, if they are to be of a derived class.
  std::function<std::unique_ptr<MapModel>(const MatchTask&)> makeModel;
};

/// The variables and constraints of a task, without its side constraints and without a brancher.
class GECODE_GRAPH_EXPORT MapModel : public Space {
 public:
  explicit MapModel(const MatchTask& task);
  MapModel(MapModel& other);
  Space* copy() override;
  virtual void print(std::ostream& out) const;

  /// Its values are the target's nodes, and in an inexact match one more for "missing".
  MapVar map() const { return f; }
  /// In an inexact match, the part of the pattern that occurs.
  const std::optional<GraphVar>& matchedPattern() const { return part; }
  /// The images of a solved space, with -1 for a missing node.
  std::vector<int> images() const;

  /// Posts the default brancher.
  void addBrancher();
  /// Posts a MapCounter instead, after which a solution stands for multiplicity() matches.
  void addCounter();
  std::uint64_t multiplicity() const { return counter.multiplicity(); }

 private:
  MapVar f;
  std::optional<GraphVar> part;
  MapCounter counter;
};

/// Takes the images of a match, with -1 for a missing node. It is called by one thread at a time.
using MapVisitor = std::function<void(const std::vector<int>& images)>;

/// Finds one match, with restarts. Of an inexact task it finds one that lacks the least: `visit` sees each improvement.
GECODE_GRAPH_EXPORT SearchOutcome findMap(const MatchTask& task, SearchRun& run, const MapVisitor& visit);
/// Lists the matches, up to the run's limit on solutions. An inexact task has one for each way to leave parts out that
/// its limits allow.
GECODE_GRAPH_EXPORT SearchOutcome listMaps(const MatchTask& task, SearchRun& run, const MapVisitor& visit);
/// Counts what listMaps() would list, up to MapCounter::tooMany.
GECODE_GRAPH_EXPORT SearchOutcome countMaps(const MatchTask& task, SearchRun& run);

}  // namespace Gecode
