#pragma once

#include <cstdint>
#include <functional>
#include <gecode/graph/map.hh>
#include <gecode/graph/var.hh>

namespace Gecode {

/// The merit of a node that is not fixed.
using MapBranchMerit = std::function<double(const Space& home, MapVar f, int node)>;
/// The image to try first for a node; it must be in the node's domain.
using MapBranchVal = std::function<int(const Space& home, MapVar f, int node)>;

/// Which node to branch on. Degrees are those in the graphs of match(), and 0 without it.
struct MapNodeBranch {
  enum class Select { Auto, First, SizeMin, DegreeMax, AfcSizeMax, Random, MeritMin, MeritMax };
  Select select = Select::Auto;
  Rnd random;
  MapBranchMerit merit;
};

/// Which image to try first.
struct MapValBranch {
  enum class Select { DegreeMax, DegreeBiased, Min, Max, Random, Function, Auto };
  Select select = Select::DegreeMax;
  Rnd random;
  MapBranchVal value;
};

/// With images chosen by degree or MAP_VAL_AUTO, the node at which the look-ahead of match() stands, so that none of
/// its work is lost. Otherwise as MAP_NODE_SIZE_MIN.
inline MapNodeBranch MAP_NODE_AUTO() { return {}; }
/// The first node that is not fixed.
inline MapNodeBranch MAP_NODE_NONE() { return {MapNodeBranch::Select::First, {}, {}}; }
/// The smallest domain, and among those the largest degree.
inline MapNodeBranch MAP_NODE_SIZE_MIN() { return {MapNodeBranch::Select::SizeMin, {}, {}}; }
inline MapNodeBranch MAP_NODE_DEGREE_MAX() { return {MapNodeBranch::Select::DegreeMax, {}, {}}; }
/// The most failures of match() at the node, divided by the size of its domain.
inline MapNodeBranch MAP_NODE_AFC_SIZE_MAX() { return {MapNodeBranch::Select::AfcSizeMax, {}, {}}; }
inline MapNodeBranch MAP_NODE_RND(Rnd random) { return {MapNodeBranch::Select::Random, random, {}}; }
inline MapNodeBranch MAP_NODE_MERIT_MIN(MapBranchMerit merit) {
  return {MapNodeBranch::Select::MeritMin, {}, std::move(merit)};
}
inline MapNodeBranch MAP_NODE_MERIT_MAX(MapBranchMerit merit) {
  return {MapNodeBranch::Select::MeritMax, {}, std::move(merit)};
}

/// The image that the look-ahead of match() has found or was trying, or else as MAP_VAL_DEGREE_MAX.
inline MapValBranch MAP_VAL_AUTO() { return {MapValBranch::Select::Auto, {}, {}}; }
inline MapValBranch MAP_VAL_DEGREE_MAX() { return {}; }
/// At random, with weight 2 to the power of the degree: the choice for restarts.
inline MapValBranch MAP_VAL_DEGREE_BIASED(Rnd random) { return {MapValBranch::Select::DegreeBiased, random, {}}; }
inline MapValBranch MAP_VAL_MIN() { return {MapValBranch::Select::Min, {}, {}}; }
inline MapValBranch MAP_VAL_MAX() { return {MapValBranch::Select::Max, {}, {}}; }
inline MapValBranch MAP_VAL_RND(Rnd random) { return {MapValBranch::Select::Random, random, {}}; }
inline MapValBranch MAP_VAL(MapBranchVal value) { return {MapValBranch::Select::Function, {}, std::move(value)}; }

/// Branches on f(node) = image, then f(node) != image, until f is assigned.
GECODE_GRAPH_EXPORT void branch(Home home, MapVar f, const MapNodeBranch& node = MAP_NODE_AUTO(),
                                const MapValBranch& value = MAP_VAL_AUTO());

/// Branches on a map and on the variable pattern that it matches together: first on whether the pattern has an edge at
/// a fixed node, then on the smallest domain. It suits inexact matching.
GECODE_GRAPH_EXPORT void branch(Home home, MapVar f, GraphVar pattern);

/// A brancher for counting, kept as a member of the space. A solution of the search may leave f unassigned and stand
/// for many mappings. That is so only where no brancher follows it, and no constraint is left in the space but one
/// match() and channels whose variables have no other. Elsewhere the mappings are visited one by one.
class GECODE_GRAPH_EXPORT MapCounter : public LocalHandle {
 public:
  /// Sums and products of counts stop here.
  static constexpr std::uint64_t tooMany = UINT64_MAX;

  MapCounter() = default;
  /// Posts the brancher, which must be the only one on f.
  MapCounter(Home home, MapVar f);

  /// For the space's copy constructor; also if the counter was never posted.
  void update(Space& home, MapCounter& other) {
    if (other.object() != nullptr) LocalHandle::update(home, other);
  }

  /// How many mappings this solved space stands for.
  std::uint64_t multiplicity() const;
};

}  // namespace Gecode
