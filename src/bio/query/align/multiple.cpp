// Several networks: the distances of all pairs, and the core that all conserve.
#include <cmath>
#include <limits>
#include <map>
#include <ostream>

#include "bio/query/align/names.hh"
#include "bio/query/align/problem.hh"
#include "bio/query/align/writing.hh"
#include "core/algorithm/disjoint-sets.hh"

namespace Gecode {
namespace Graphs::Align {
namespace {

double distanceOf(const AlignmentAnswer& answer) {
  double homology = 0;
  for (const ReactionMapping& mapping : answer.alignment->mappings)
    homology += mapping.homology * static_cast<double>(mapping.first.size() + mapping.second.size());
  const int reactions = answer.first.reactionCount() + answer.second.reactionCount();
  return reactions == 0 ? 0 : std::round((1 - homology / reactions) * homologyScale) / homologyScale;
}

/// Joins the reactions of all networks into groups by the mappings of the pairs.
class Groups {
 public:
  explicit Groups(const std::vector<Network>& networks) : offsets{0} {
    for (const Network& network : networks) offsets.push_back(offsets.back() + network.nodeCount());
    groups.reset(offsets.back());
    timesAligned.resize(offsets.back());
  }

  void add(std::size_t first, std::size_t second, const Alignment& alignment) {
    for (const ReactionMapping& mapping : alignment.mappings)
      for (const auto& [network, nodes] : {std::pair(first, &mapping.first), std::pair(second, &mapping.second)})
        for (const int node : *nodes) {
          groups.unite(offsets[first] + mapping.first.front(), offsets[network] + node);
          timesAligned[offsets[network] + node]++;
        }
  }

  /// The groups of which each reaction is aligned with every other network.
  std::vector<std::vector<std::vector<int>>> core() {
    const std::size_t count = offsets.size() - 1;
    std::vector<bool> hasGap(offsets.back());
    for (int member = 0; member < offsets.back(); member++)
      if (timesAligned[member] + 1 < count) hasGap[groups.find(member)] = true;
    std::vector<std::vector<std::vector<int>>> whole;
    std::map<int, std::size_t> places;
    for (std::size_t network = 0; network < count; network++)
      for (int member = offsets[network]; member < offsets[network + 1]; member++) {
        if (hasGap[groups.find(member)]) continue;
        const auto [place, isNew] = places.emplace(groups.find(member), whole.size());
        if (isNew) whole.emplace_back(count);
        whole[place->second][network].push_back(member - offsets[network]);
      }
    return whole;
  }

 private:
  std::vector<int> offsets;
  DisjointSets groups;
  std::vector<std::size_t> timesAligned;
};

}  // namespace
}  // namespace Graphs::Align

MultipleAlignmentAnswer alignAll(const std::vector<Network>& networks, const AlignmentOptions& options,
                                 const SearchSettings& settings) {
  if (networks.size() < 2) throw InputError("an alignment needs at least two networks");
  if (!options.forced.empty() || !options.forbidden.empty())
    throw InputError("mappings can be forced or forbidden only between two networks");
  MultipleAlignmentAnswer answer;
  answer.networks = networks;
  answer.names = Graphs::Align::shortTitles(networks);
  const auto isAwkward = [](char c) { return Graphs::contains(std::string_view(" \t\n\"'#,"), c); };
  for (std::string& name : answer.names) std::replace_if(name.begin(), name.end(), isAwkward, '_');
  answer.distances.assign(networks.size(),
                          std::vector<double>(networks.size(), std::numeric_limits<double>::quiet_NaN()));

  SearchRun run(settings);
  Graphs::Align::Groups groups(networks);
  bool whole = true;
  for (std::size_t second = 0; second < networks.size(); second++) {
    answer.distances[second][second] = 0;
    for (std::size_t first = 0; first < second && whole; first++) {
      const AlignmentAnswer pair = Graphs::Align::solve(networks[first], networks[second], options, run, false);
      // The distance of a pair that was cut short would be too large.
      whole = !run.stopped();
      if (!whole) break;
      answer.distances[first][second] = answer.distances[second][first] = Graphs::Align::distanceOf(pair);
      groups.add(first, second, *pair.alignment);
      for (const std::string& warning : pair.warnings)
        if (std::count(answer.warnings.begin(), answer.warnings.end(), warning) == 0)
          answer.warnings.push_back(warning);
    }
  }
  if (whole) answer.core = groups.core();
  answer.outcome = run.finish(false, std::isnan(answer.distances[0][1]) ? 0 : 1, SearchStatus::Found);
  answer.outcome.bound.reset();
  return answer;
}

std::vector<std::vector<std::string>> MultipleAlignmentAnswer::table() const {
  std::vector<std::vector<std::string>> rows{{"network"}};
  for (std::size_t at = 0; at < names.size(); at++) {
    rows[0].push_back(names[at]);
    rows.push_back({names[at]});
    for (const double distance : distances[at])
      rows.back().push_back(std::isnan(distance) ? "NaN" : Graphs::Align::fixedText(distance, 4));
  }
  return rows;
}

void MultipleAlignmentAnswer::writeText(std::ostream& out) const {
  Graphs::Align::writeColumns(out, table());
  if (!outcome.note.empty()) {
    out << "\nNot all pairs were aligned: " << outcome.note << ".\n";
    return;
  }
  std::vector<std::vector<std::string>> rows{names};
  rows[0].emplace_back("name");
  for (const std::vector<std::vector<int>>& group : core) {
    std::vector<std::string>& row = rows.emplace_back();
    for (std::size_t at = 0; at < networks.size(); at++)
      row.push_back(Graphs::Align::joinIds(networks[at], group[at], "+"));
    row.push_back(Graphs::Align::reactionName(networks[0], group[0].front()));
  }
  out << "\nThe core that all conserve has " << Graphs::counted(core.size(), "group") << " of reactions.\n";
  if (!core.empty()) Graphs::Align::writeColumns(out, rows);
}

void MultipleAlignmentAnswer::writeJson(std::ostream& out) const {
  using Graphs::Json;
  Json groups = Json::array(), solutions = Json::array();
  for (const std::vector<std::vector<int>>& group : core) {
    Json& members = groups.emplace_back();
    for (std::size_t at = 0; at < networks.size(); at++)
      members.push_back(Graphs::Align::idList(networks[at], group[at]));
  }
  if (solutionCount() > 0) solutions.push_back({{"distances", distances}, {"core", std::move(groups)}});
  Json json = Graphs::answerJson(outcome, std::move(solutions));
  json["networks"] = names;
  Graphs::writeJsonLine(out, json);
}

Figure MultipleAlignmentAnswer::figure(std::size_t solution) const {
  AlignmentAnswer pair;
  pair.first = networks.at(0);
  pair.second = networks.at(1);
  pair.alignment.emplace();
  for (const std::vector<std::vector<int>>& group : core) pair.alignment->mappings.push_back({group[0], group[1]});
  Figure figure = pair.figure(solution);
  figure.title =
      "The core of " + Graphs::counted(networks.size(), "network") + ": " + Graphs::counted(core.size(), "group");
  return figure;
}

}  // namespace Gecode
