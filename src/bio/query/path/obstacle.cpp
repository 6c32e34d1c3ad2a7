#include "bio/query/path/obstacle.hh"

#include "core/algorithm/direction.hh"

namespace Gecode::Graphs {

namespace {

constexpr int far = 1 << 30;

/// The number of edges from the nearest of `starts`, on paths that do not go on past one of `ends`.
std::vector<int> stepsFrom(const Topology& graph, const Bitset& avoided, const std::vector<int>& starts,
                           const std::vector<int>& ends, Direction direction) {
  std::vector<int> steps(graph.nodeCount(), far), queue;
  const auto reach = [&](int node, int distance) {
    if (steps[node] != far || avoided.contains(node)) return;
    steps[node] = distance;
    if (ends.size() != 1 || node != ends.front()) queue.push_back(node);
  };
  for (const int node : starts) reach(node, 0);
  for (std::size_t at = 0; at < queue.size(); at++)
    for (const Neighbour next : leaving(graph, queue[at], direction)) reach(next.node, steps[queue[at]] + 1);
  return steps;
}

/// Whether the node can be entered from one neighbour and left to another that is no alternative of it.
bool isPassable(const PathNetwork& network, const Bitset& avoided, int node) {
  const auto identity = [&](int neighbour) {
    const int group = network.alternatives().groupOf(neighbour);
    return group < 0 ? neighbour : network.alternatives()[group].front();
  };
  for (const Neighbour before : network.graph().in(node))
    for (const Neighbour after : network.graph().out(node))
      if (!avoided.contains(before.node) && !avoided.contains(after.node) &&
          identity(before.node) != identity(after.node))
        return true;
  return false;
}

}  // namespace

std::string findObstacle(const PathNetwork& network, const PathQuery& query, const std::vector<int>& idle) {
  if (query.cycle) return "";
  const Topology& graph = network.graph().topology();
  Bitset avoided(graph.nodeCount());
  for (const int node : network.graphNodes(query.avoid)) avoided.add(node);
  for (const int node : network.graphNodes(idle)) avoided.add(node);
  const std::vector<int> sources = network.graphNodes(query.from.nodes), targets = network.graphNodes(query.to.nodes);
  const std::vector<int> ahead = stepsFrom(graph, avoided, sources, targets, Direction::Forward),
                         behind = stepsFrom(graph, avoided, targets, sources, Direction::Backward);
  const std::string without = query.avoid.empty() ? "" : " without the avoided nodes";

  std::vector<NodeChoice> wanted{query.from, query.to};
  wanted.insert(wanted.end(), query.via.begin(), query.via.end());
  for (const NodeChoice& choice : wanted) {
    const std::vector<int> nodes = network.graphNodes(choice.nodes);
    if (!nodes.empty() && std::all_of(nodes.begin(), nodes.end(), [&](int node) { return avoided.contains(node); }))
      return choice.text + (std::binary_search(idle.begin(), idle.end(), choice.nodes.front())
                                ? " is left out, as it cannot run"
                                : " is both required and avoided");
  }
  for (std::size_t i = 1; i < wanted.size(); i++) {
    const std::vector<int> nodes = network.graphNodes(wanted[i].nodes);
    const std::string& name = wanted[i].text;
    const auto every = [&](auto holds) { return std::all_of(nodes.begin(), nodes.end(), holds); };
    std::string reason;
    if (every([&](int node) { return ahead[node] == far; }))
      reason.append(name)
          .append(" cannot be reached from ")
          .append(query.from.text)
          .append(i > 1 ? " before " + query.to.text : "");
    else if (every([&](int node) { return ahead[node] == far || behind[node] == far; }))
      reason.append(query.to.text)
          .append(" cannot be reached from ")
          .append(name)
          .append(" after ")
          .append(query.from.text);
    else if (every([&](int node) {
               return ahead[node] != 0 && behind[node] != 0 && !isPassable(network, avoided, node);
             }))
      reason.append(name).append(" is a dead end: the only way in is the only way out");
    else if (query.maxLength && every([&](int node) { return ahead[node] > *query.maxLength - behind[node]; }))
      reason.append(i > 1 ? "every way through " : "every way to ")
          .append(name)
          .append(" has more than ")
          .append(std::to_string(*query.maxLength))
          .append(" edges");
    if (!reason.empty()) return reason + without;
  }
  if (query.via.empty()) return "the ends are connected, but by no path that meets all conditions";
  return "every mandatory node can be reached, but no path has them all, meets all conditions and repeats no node";
}

}  // namespace Gecode::Graphs
