#include "bio/query/match/twins.hh"

#include <gecode/search.hh>

namespace Gecode::Graphs {

namespace {

/// Symmetries of a pattern that reverse some of its reactions, each as the node of its network for each node of the
/// map.
using Reversals = std::vector<std::vector<int>>;

/// match() sees only the pattern's forward directions, and so misses these symmetries.
Reversals reversalsOf(const MatchInstance& instance) {
  const Network& pattern = instance.pattern.network;
  if (!instance.query.once || instance.pattern.graph.nodeCount() == pattern.nodeCount() ||
      !instance.pattern.graph.isDirected())
    return {};
  MatchQuery itself = instance.query;
  itself.goal = MatchQuery::Goal::Any;
  itself.once = !itself.nodesMatch && !itself.edgesMatch;
  itself.nodesMatch = itself.edgesMatch = nullptr;
  for (auto& [node, image] : itself.pins) image = node;
  const std::unique_ptr<MapModel> root = [&] {
    const MatchTask task = std::make_shared<const MatchInstance>(pattern, pattern, itself)->task();
    return task.makeModel(task);
  }();
  root->addBrancher();

  struct AtToken : Search::Stop {
    bool stop(const Search::Statistics&, const Search::Options&) override { return stopRequested(); }
  } stop;
  Search::Options options;
  options.stop = &stop;
  DFS<MapModel> engine(root.get(), options);
  Reversals reversals;
  while (const std::unique_ptr<MapModel> found{engine.next()}) {
    const std::vector<int> nodes = found->images();
    if (std::any_of(nodes.begin(), nodes.end(), [&](int node) { return isBackwardTwin(pattern, node); }))
      reversals.push_back(nodes);
  }
  if (engine.stopped()) throw Stopped();
  return reversals;
}

/// Whether the reversal makes of these images a match whose first reversed reaction runs forward.
bool isPreferred(const MatchInstance& instance, const std::vector<int>& reversal, const std::vector<int>& given) {
  const Network &pattern = instance.pattern.network, &target = instance.target.network;
  std::vector<int> images;
  int first = -1;
  for (const int node : reversal) {
    const bool reversed = isBackwardTwin(pattern, node);
    const int image = given[instance.pattern.own(pattern.forwardTwin(node))];
    images.push_back(reversed ? target.twin(image) : image);
    if (reversed && (first < 0 || std::min(image, target.twin(image)) < std::min(first, target.twin(first))))
      first = image;
  }
  return first >= 0 && isBackwardTwin(target, first) && instance.verify(images);
}

bool runsForward(const MatchInstance& instance, const Reversals& reversals, std::vector<int> images) {
  const Network& target = instance.target.network;
  for (int& image : images) {
    if (!isBackwardTwin(target, image)) continue;
    image = target.twin(image);
    if (instance.verify(images)) return false;
    image = target.twin(image);
  }
  return std::none_of(reversals.begin(), reversals.end(),
                      [&](const std::vector<int>& reversal) { return isPreferred(instance, reversal, images); });
}

int sharedNeighbours(Neighbours one, Neighbours other) {
  return static_cast<int>(std::count_if(one.begin(), one.end(), [&](Neighbour first) {
    return std::any_of(other.begin(), other.end(), [&](Neighbour second) { return first.node == second.node; });
  }));
}

/// Whether some pattern node could have the same neighbours' images at both twins of a reaction.
bool mayRepeatIds(const MatchInstance& instance, const MapVar& f) {
  const ReferenceGraph &pattern = instance.pattern.graph, &target = instance.target.graph;
  for (int value = 0; instance.target.network.isReactionNetwork() && value < target.nodeCount(); value++) {
    const int twin = instance.target.network.twin(value);
    if (twin < value) continue;
    const int out = sharedNeighbours(target.out(value), target.out(twin));
    const int in = sharedNeighbours(target.in(value), target.in(twin));
    for (int node = 0; node < f.nodeCount(); node++)
      if (pattern.out(node).size() <= out && pattern.in(node).size() <= in && f.contains(node, value) &&
          f.contains(node, twin))
        return true;
  }
  return false;
}

}  // namespace

void preferForwardTwins(Space& home, const MapVar& f, const MatchInstance& instance) {
  Reversals reversals = reversalsOf(instance);
  if (reversals.empty() && !mayRepeatIds(instance, f)) return;
  checkImages(home, f, [&instance, reversals = std::move(reversals)](const std::vector<int>& images) {
    return runsForward(instance, reversals, images);
  });
}

}  // namespace Gecode::Graphs
