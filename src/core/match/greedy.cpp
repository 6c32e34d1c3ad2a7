#include <gecode/graph/stop.hh>
#include <queue>

#include "core/match/candidate-sets.hh"
#include "core/match/look-ahead.hh"
#include "core/match/tuning.hh"

namespace Gecode::Graphs {

namespace {

/// Next comes the node with the most neighbours before it, and then the smallest domain, as in RI (Bonnici et al.
/// 2013).
std::vector<int> connectedOrder(const Adjacency& pattern, MapView f) {
  std::vector<int> order, earlier(pattern.nodeCount(), 0);
  std::priority_queue<std::tuple<int, int, int>> waiting;
  for (int node = 0; node < pattern.nodeCount(); node++) waiting.emplace(0, -f.size(node), -node);
  while (!waiting.empty()) {
    const int node = -std::get<2>(waiting.top());
    waiting.pop();
    if (std::exchange(earlier[node], -1) < 0) continue;
    order.push_back(node);
    for (const int other : pattern.of(node))
      if (earlier[other] >= 0) waiting.emplace(++earlier[other], -f.size(other), -other);
  }
  return order;
}

class GreedyMatch {
 public:
  GreedyMatch(const MatchProblem& problem, MapView f) : problem(problem), f(f) { occupancy.start(problem); }

  std::vector<int> run() {
    const std::vector<int> order = connectedOrder(problem.patternNeighbours, f);
    std::int64_t work = MatchTuning::greedyWorkPerItem * (std::int64_t{problem.nodeCount()} + problem.valueCount() +
                                                          problem.pattern.edgeCount() + problem.target.edgeCount());
    StopPoll poll;
    for (open(order[0]); !levels.empty() && work > 0 && !poll(); work--) {
      Level& level = levels.back();
      const int node = order[levels.size() - 1];
      if (occupancy.placed(node)) occupancy.leave(node);
      if (level.tried == level.size) {
        levels.pop_back();
        continue;
      }
      const int place = (level.start + level.tried++) % level.size;
      const int value = level.candidates == nullptr ? place : level.candidates[place];
      if (!f.contains(node, value) || !occupancy.admits(value, level.neighbours)) continue;
      work -= static_cast<std::int64_t>(problem.links(node).size());
      if (!fits(node, value)) continue;
      occupancy.place(node, value);
      if (levels.size() == order.size()) return images();
      open(order[levels.size()]);
    }
    return {};
  }

 private:
  /// A node's candidates, or all values if that is null. They are tried in a circle from `start`.
  struct Level {
    const int* candidates;
    int size, neighbours, start, tried;
  };

  void open(int node) {
    Level level{nullptr, problem.valueCount(), 0, 0, 0};
    const auto offer = [&](const MapDomain& values) {
      if (!values.isList() || values.size() >= level.size) return;
      level.candidates = values.list();
      level.size = values.size();
    };
    offer(f.domain(node));
    for (const int other : problem.patternNeighbours.of(node)) {
      if (!occupancy.placed(other)) continue;
      level.neighbours++;
      offer(problem.targetNeighbours.of(occupancy.image(other)));
    }
    // The leaves of a hub would each pass over the images of all before them.
    if (!levels.empty() && levels.back().candidates == level.candidates)
      level.start = levels.back().start + levels.back().tried;
    if (level.start >= level.size) level.start = 0;
    levels.push_back(level);
  }

  bool fits(int node, int value) const {
    return std::all_of(problem.links(node).begin(), problem.links(node).end(), [&](const Link& link) {
      const PairConstraint constraint = link.constraint;
      if (!occupancy.placed(link.node)) return true;
      const int image = occupancy.image(link.node);
      return (!constraint.ordered() || problem.inOrder(constraint, value, image)) &&
             (constraint.relation() == 0 || problem.supports(value).allowed(constraint.relation()).contains(image));
    });
  }

  std::vector<int> images() const {
    std::vector<int> all(problem.nodeCount());
    for (int node = 0; node < problem.nodeCount(); node++) all[node] = occupancy.image(node);
    return all;
  }

  const MatchProblem& problem;
  MapView f;
  Occupancy occupancy;
  std::vector<Level> levels;
};

}  // namespace

std::vector<int> greedyMatch(const MatchProblem& problem, MapView f) { return GreedyMatch(problem, f).run(); }

}  // namespace Gecode::Graphs
