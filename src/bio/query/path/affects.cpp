#include <gecode/graph/bio/reach.hh>
#include <iomanip>
#include <map>
#include <ostream>
#include <set>

#include "bio/network/text.hh"
#include "bio/query/answer-json.hh"
#include "bio/query/nodes.hh"
#include "bio/query/path/search.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {

namespace {

using Effect = AffectsAnswer::Effect;

/// The shortest walks from the start. A walk may pass a node once with each sign, or a reaction in each direction.
/// Where the shortest one does not, it is the shortest path, and where there is none, there is no path.
class ShortestWalks {
 public:
  ShortestWalks(const PathNetwork& network, const PathQuery& query)
      : network(network), entries(network.graph().nodeCount(), -1), marks(network.network().nodeCount(), -1) {
    std::vector<int> steps(entries.size(), -1);
    for (const int node : network.graphNodes(query.avoid)) steps[node] = 0;
    for (const int node : network.graphNodes(query.from.nodes))
      if (std::exchange(steps[node], 0) < 0 && Graphs::PathGraph::of(network).signAt(node) != PathSign::Down)
        order.push_back(node);
    for (std::size_t at = 0; at < order.size() && steps[order[at]] != query.maxLength; at++)
      for (const Graphs::Neighbour next : network.graph().out(order[at]))
        if (steps[next.node] < 0) {
          steps[next.node] = steps[order[at]] + 1;
          entries[next.node] = next.edge;
          order.push_back(next.node);
        }
  }

  /// The nodes of the graph that are reached, nearest first.
  const std::vector<int>& reached() const { return order; }

  /// Without nodes if the walk is no path.
  NetworkPath pathTo(int end) {
    NetworkPath path;
    for (int node = end;; node = network.graph().opposite(entries[node], node)) {
      path.nodes.push_back(network.networkNode(node));
      if (std::exchange(marks[network.network().forwardTwin(path.nodes.back())], end) == end) return {};
      if (entries[node] < 0) break;
      path.edges.push_back(network.networkEdge(entries[node]));
    }
    std::reverse(path.nodes.begin(), path.nodes.end());
    std::reverse(path.edges.begin(), path.edges.end());
    path.cost = static_cast<double>(path.edges.size());
    return path;
  }

 private:
  const PathNetwork& network;
  std::vector<int> entries, marks, order;
};

/// Adds the effects on the `wanted` nodes by the paths of `routes`, and returns whether all are settled.
bool addEffects(const PathNetwork& routes, const PathQuery& common, const std::vector<bool>& wanted, SearchRun& run,
                AffectsAnswer& answer) {
  const Network& network = routes.network();
  ShortestWalks walks(routes, common);
  std::set<std::pair<int, std::optional<PathSign>>> seen;
  std::vector<Effect> doubtful;
  for (const int end : walks.reached()) {
    Effect effect{network.forwardTwin(routes.networkNode(end)), Graphs::PathGraph::of(routes).signAt(end), {}};
    if (!wanted[effect.node] || !seen.emplace(effect.node, effect.sign).second) continue;
    if (!run.stopped()) effect.path = walks.pathTo(end);
    (effect.path.nodes.empty() ? doubtful : answer.effects).push_back(std::move(effect));
  }

  std::vector<char> proved(doubtful.size(), 0);
  const bool settled = run.eachSearch(doubtful.size(), [&](std::uint64_t index) {
    PathQuery one = common;
    one.to = Graphs::choiceOf(network, doubtful[index].node);
    one.sign = doubtful[index].sign;
    Graphs::PathSearch::Result found = Graphs::PathSearch(routes, one, run, false).solve(1);
    if (!found.paths.empty()) doubtful[index].path = std::move(found.paths.front());
    proved[index] = found.proof.settled ? 1 : 0;
    return found.proof.settled;
  });
  for (std::size_t index = 0; index < doubtful.size(); index++) {
    if (proved[index] == 0) answer.undecided.push_back(doubtful[index]);
    if (!doubtful[index].path.nodes.empty()) answer.effects.push_back(std::move(doubtful[index]));
  }
  return settled;
}

const char* wordFor(std::optional<PathSign> sign) { return !sign ? "unknown" : sign == PathSign::Up ? "up" : "down"; }

std::string nameWithId(const Network& network, int node) {
  const std::string id(network.id(node)), name(network.name(node));
  return name == id ? id : name + " (" + id + ")";
}

std::string namesAlong(const Network& network, const NetworkPath& path) {
  std::string text;
  for (const int node : path.nodes) text.append(text.empty() ? "" : " > ").append(network.name(node));
  return text;
}

}  // namespace

AffectsAnswer findEffects(const Network& network, const AffectsQuery& query, const SearchSettings& settings) {
  using Signs = PathNetwork::Signs;
  if (settings.shard.count > 1) throw InputError("the search for effects cannot be cut into shards");
  SearchRun run(settings);
  const int start = network.forwardTwin(Graphs::checkedNode(network, query.from));
  const PathNetwork routes(network,
                           {"unit", true, false, query.unsignedAsPositive ? Signs::UnknownIsPositive : Signs::Known});
  PathQuery common;
  common.from = Graphs::choiceOf(network, start);
  common.maxLength = query.maxLength;
  common.running = query.running;
  common.running.named.push_back(query.to);
  // The searches below name their ends, which must not bring a blocked reaction back.
  common.avoid = Graphs::idleOf(routes, common).all();

  std::vector<bool> wanted(network.nodeCount(), query.to.empty());
  for (const int node : query.to) wanted[network.forwardTwin(Graphs::checkedNode(network, node))] = true;
  wanted[start] = false;

  AffectsAnswer answer;
  answer.network = network;
  answer.query = query;
  bool settled = addEffects(routes, common, wanted, run, answer);
  for (const std::vector<Effect>* effects : {&answer.effects, &answer.undecided})
    for (const Effect& effect : *effects) wanted[effect.node] = false;
  if (Graphs::PathGraph::of(routes).unsignedEdges > 0)
    settled = addEffects(PathNetwork(network, {"unit", true}), common, wanted, run, answer) && settled;
  std::stable_sort(answer.effects.begin(), answer.effects.end(),
                   [](const Effect& one, const Effect& other) { return one.path.cost < other.path.cost; });
  answer.outcome = run.finish(settled, settled || !answer.effects.empty() ? 1 : 0, SearchStatus::Complete);
  return answer;
}

void AffectsAnswer::writeText(std::ostream& out) const {
  const auto countOf = [&](std::optional<PathSign> sign) {
    return std::count_if(effects.begin(), effects.end(), [&](const Effect& effect) { return effect.sign == sign; });
  };
  out << "Effects of " << nameWithId(network, query.from) << ": " << countOf(PathSign::Up) << " up, "
      << countOf(PathSign::Down) << " down and " << countOf(std::nullopt) << " of unknown sign"
      << (outcome.status == SearchStatus::Complete
              ? ", proved to be all"
              : ", with " + Graphs::counted(undecided.size(), "effect") + " undecided: " + outcome.note)
      << ".\n"
      << (effects.empty() ? "" : "\n");
  constexpr int signWidth = 9;
  std::size_t width = 0;
  for (const Effect& effect : effects) width = std::max(width, nameWithId(network, effect.node).size());
  for (const Effect& effect : effects) {
    const std::string name = nameWithId(network, effect.node);
    out << std::left << std::setw(signWidth) << wordFor(effect.sign) << name
        << std::string(width + 2 - name.size(), ' ') << namesAlong(network, effect.path) << '\n';
  }
}

void AffectsAnswer::writeJson(std::ostream& out) const {
  using Graphs::Json;
  // An ordered object would look through all its keys for each new one.
  std::map<int, Json> byNode;
  for (const Effect& effect : effects) {
    Json& ids = byNode[effect.node][wordFor(effect.sign)];
    for (const int node : effect.path.nodes) ids.push_back(network.id(node));
  }
  Json solution{{"effects", Json::object()}};
  for (auto& [node, paths] : byNode)
    solution["effects"].get_ref<Json::object_t&>().emplace_back(network.id(node), std::move(paths));
  for (const Effect& effect : undecided)
    solution["undecided"].push_back({{"node", network.id(effect.node)}, {"sign", wordFor(effect.sign)}});
  Graphs::writeJsonLine(out, Graphs::answerJson(outcome, outcome.count == 0 ? Json() : Json::array({solution})));
}

std::vector<std::vector<std::string>> AffectsAnswer::table() const {
  std::vector<std::vector<std::string>> rows{{"id", "name", "sign", "length", "path"}};
  for (const Effect& effect : effects)
    rows.push_back({std::string(network.id(effect.node)), std::string(network.name(effect.node)), wordFor(effect.sign),
                    std::to_string(effect.path.edges.size()), namesAlong(network, effect.path)});
  return rows;
}

Figure AffectsAnswer::figure(std::size_t) const {
  Figure::Panel panel{network, {query.from}, {}, {query.from}};
  for (const Effect& effect : effects) {
    panel.nodes.insert(panel.nodes.end(), effect.path.nodes.begin(), effect.path.nodes.end());
    panel.edges.insert(panel.edges.end(), effect.path.edges.begin(), effect.path.edges.end());
    if (!query.to.empty()) panel.marked.push_back(effect.path.nodes.back());
  }
  for (std::vector<int>* list : {&panel.nodes, &panel.edges, &panel.marked}) Graphs::sortUnique(*list);
  Figure drawn;
  drawn.title = "Effects of " + nameWithId(network, query.from);
  drawn.panels.push_back(std::move(panel));
  return drawn;
}

}  // namespace Gecode
