#include "core/path/negotiation.hh"

#include "core/algorithm/scratch.hh"
#include "core/path/legs.hh"
#include "core/path/short-tour.hh"
#include "core/path/tuning.hh"

namespace Gecode::Graphs::Path {
namespace {

struct NegotiationMemory {
  Stops stops;
  Legs legs;
  std::vector<int> nodeLengths;
};

/// Adds the stops of each chain and of each list that has no required node. Of each group a tour needs one.
std::vector<std::vector<int>> addChoices(Stops& stops, GraphView x, const Conditions& conditions) {
  std::vector<std::vector<int>> choices;
  const unsigned goal = stops.tours().newGoal();
  for (const int chain : stops.innerChains()) {
    const int first = stops.size();
    stops.addChain(chain, goal);
    choices.emplace_back();
    for (int stop = first; stop < stops.size(); stop++) choices.back().push_back(stop);
  }
  for (const std::vector<int>& list : conditions.atLeastOne) {
    if (anyRequired(x, list)) continue;
    std::vector<int> choice;
    for (const int node : list) {
      if (!x.nodePossible(node) || stops.isBarrier(node) || choice.size() == Tuning::mostInList) continue;
      choice.push_back(stops.addNode(node));
      stops.tours().stops[choice.back()].goals = goal;
    }
    if (!choice.empty()) choices.push_back(std::move(choice));
  }
  return choices;
}

}  // namespace

Walk negotiate(const Views& path, int limit, const Conditions& conditions) {
  const GraphView x = path.x;
  if (x.requiredNodeCount() + conditions.atLeastOne.size() < Tuning::leastToNegotiate) return {};
  auto& [stops, legs, nodeLengths] = scratch<NegotiationMemory>();
  const Lengths plain = lengthsOf(conditions.weights);
  nodeLengths.resize(x.topology().nodeCount());
  for (const int node : x.lub().nodes()) nodeLengths[node] = plain.node(node);
  if (!stops.start(path, plain.withNodes(nodeLengths)) || stops.joined() ||
      stops.innerChains().size() > Tuning::mostToNegotiate)
    return {};
  const std::vector<std::vector<int>> choices = addChoices(stops, x, conditions);
  if (choices.size() < Tuning::leastToNegotiate || choices.size() > Tuning::mostToNegotiate) return {};

  // A path is of no use before it is proposed, so a large graph gets fewer rounds for a better one.
  const long long roundWork = 1 + static_cast<long long>(stops.size()) * x.possibleEdgeCount() / 2;
  long long spare = Tuning::patience;
  Walk best;
  std::vector<int> tour, anchors;
  double step = 0;
  for (int left = Tuning::roundsForFirst; left > 0 && legs.find(stops, unreachable - 1); left--) {
    StopToken::current().countNodes(1);
    const double length = shortenTour(stops.tours(), choices, tour);
    if (length == endless) break;
    const Walk walk = legs.follow(stops, x.topology(), tour, anchors);
    Walk found = untangle(walk, anchors, x, conditions, unreachable - 1, true);
    if (found.solves(path, limit, conditions)) {
      best = std::move(found);
      limit = static_cast<int>(std::max<long long>(best.weight(conditions.weights), Int::Limits::min) - 1);
      left = Tuning::roundsForBetter + 1;
    }
    const std::vector<int> clashes = clashesOf(walk, conditions.atMostOne, x.topology().nodeCount());
    if (clashes.empty() || (!best.empty() && (spare -= roundWork) < roundWork)) break;
    // Until there is a path, the clashes get dearer ever faster.
    if (step == 0) step = std::max(1.0, Tuning::surcharge * length / static_cast<double>(tour.size()));
    if (best.empty()) step *= Tuning::surchargeGrowth;
    for (const int node : clashes)
      if (!stops.isBarrier(node))
        nodeLengths[node] = static_cast<int>(std::min<double>(nodeLengths[node] + step, unreachable));
  }
  return best;
}

}  // namespace Gecode::Graphs::Path
