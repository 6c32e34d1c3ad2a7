#include <gecode/graph/bio/match.hh>
#include <numeric>
#include <ostream>

#include "bio/network/text.hh"
#include "bio/query/answer-json.hh"
#include "bio/query/match/standing.hh"
#include "bio/query/motifs/significance.hh"

namespace Gecode {

namespace {

using Graphs::counted;
using Graphs::Json;

std::string named(const Network& network, int node) {
  const std::string id(network.id(node));
  return network.name(node) == id ? id : id + " (" + std::string(network.name(node)) + ")";
}

std::string summary(const MatchAnswer& answer) {
  const SearchOutcome& outcome = answer.outcome;
  const std::string why = outcome.note.empty() ? "" : ": " + outcome.note;
  const std::string total = answer.once ? counted(outcome.count, "occurrence") : counted(outcome.count, "match", "es");
  if (outcome.status == SearchStatus::None) return "No match (proved)";
  if (outcome.status == SearchStatus::Unknown) return "No match found, and none ruled out" + why;
  if (outcome.status == SearchStatus::Complete || answer.significance) return total + " (all)" + why;
  if (!answer.inexact) return outcome.note.empty() ? "A match" : "At least " + total + why;
  const NetworkMatch& match = answer.matches[0];
  if (match.missingCount() == 0) return "An exact match";
  return "A match without " + counted(match.missingNodes.size(), "node") + " and " +
         counted(match.missingEdges.size(), "edge") +
         (outcome.status == SearchStatus::Optimal ? " (proved best)" : " (not proved best" + why + ")");
}

void writeMatch(const MatchAnswer& answer, const NetworkMatch& match, std::ostream& out) {
  for (int node = 0; node < answer.pattern.nodeCount(); node++)
    if (const int image = match.nodes[node]; image >= 0)
      out << "  " << named(answer.pattern, node) << " -> " << named(answer.target, image)
          << (answer.target.isBackward(image) ? ", backward\n" : "\n");
  for (const int node : match.missingNodes) out << "  missing node " << named(answer.pattern, node) << '\n';
  for (const int edge : match.missingEdges) out << "  missing edge " << answer.pattern.graph().edgeName(edge) << '\n';
}

Json matchJson(const MatchAnswer& answer, const NetworkMatch& match) {
  const Network& pattern = answer.pattern;
  // Ids are distinct, so they are appended without the search that inserting does.
  Json::object_t mapping;
  mapping.reserve(pattern.nodeCount());
  for (int node = 0; node < pattern.nodeCount(); node++)
    if (match.nodes[node] >= 0) mapping.emplace_back(pattern.id(node), answer.target.id(match.nodes[node]));
  Json json;
  json["mapping"] = std::move(mapping);
  if (!answer.inexact) return json;
  json["cost"] = match.missingCount();
  json["missing_nodes"] = Json::array();
  json["missing_edges"] = Json::array();
  for (const int node : match.missingNodes) json["missing_nodes"].push_back(pattern.id(node));
  for (const int edge : match.missingEdges)
    json["missing_edges"].push_back(
        Json::array({pattern.id(pattern.graph().source(edge)), pattern.id(pattern.graph().target(edge))}));
  return json;
}

auto standing(const MatchAnswer& answer) {
  return Graphs::standingOf(answer.outcome.count, answer.outcome.status == SearchStatus::None,
                            answer.matches.empty() ? 0 : answer.matches[0].missingCount());
}

}  // namespace

void MatchAnswer::writeText(std::ostream& out) const {
  for (const std::string& name : {patternName, targetName}) out << (name.empty() ? "" : name + ": ");
  out << summary(*this) << '\n';
  if (significance) {
    const std::vector<std::string> texts = Graphs::figureTexts(*significance);
    out << "  In " << counted(significance->networks, "random network") << ": mean " << texts[0] << ", sd " << texts[1]
        << ", z " << texts[2] << ", p " << texts[3] << '\n';
  }
  for (std::size_t at = 0; at < matches.size(); at++) {
    if (matches.size() > 1) out << "Match " << at + 1 << '\n';
    writeMatch(*this, matches[at], out);
  }
}

void MatchAnswer::writeJson(std::ostream& out) const {
  Json json = Graphs::answerJson(outcome, Json::array());
  if (significance) {
    Graphs::addFigures(json, *significance);
    json["random"] = significance->networks;
  }
  if (!patternName.empty()) json["pattern"] = patternName;
  if (!targetName.empty()) json["target"] = targetName;
  if (rank > 0) json["rank"] = rank;
  // A million mappings as one tree would take gigabytes, so they are written one by one into the empty list.
  const auto text = [](const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); };
  const std::string frame = text(json);
  const std::size_t list = frame.find('[') + 1;
  out << frame.substr(0, list);
  for (std::size_t at = 0; at < matches.size(); at++) out << (at > 0 ? "," : "") << text(matchJson(*this, matches[at]));
  out << frame.substr(list) << '\n';
}

std::vector<std::vector<std::string>> MatchAnswer::table() const {
  if (significance) {
    std::vector<std::string> row = Graphs::figureTexts(*significance);
    row.insert(row.begin(), std::to_string(outcome.count));
    return {{"count", "mean", "sd", "z", "p"}, row};
  }
  std::vector<int> columns;
  std::vector<std::vector<std::string>> rows(1, {"match"});
  for (int node = 0; node < pattern.nodeCount(); node++) {
    if (pattern.forwardTwin(node) != node) continue;
    columns.push_back(node);
    rows[0].emplace_back(pattern.id(node));
  }
  for (const NetworkMatch& match : matches) {
    std::vector<std::string> row{std::to_string(rows.size())};
    for (const int node : columns) row.emplace_back(match.nodes[node] < 0 ? "" : target.id(match.nodes[node]));
    rows.push_back(std::move(row));
  }
  return rows;
}

Figure MatchAnswer::figure(std::size_t solution) const {
  const NetworkMatch& match = matches.at(solution);
  Figure figure;
  figure.kind = Figure::Kind::Match;
  figure.title = pattern.title() + " in " + target.title();
  figure.panels = {{pattern, {}, {}, {}}, {target, {}, {}, {}}};
  for (int node = 0; node < pattern.nodeCount(); node++) {
    if (match.nodes[node] < 0) continue;
    figure.panels[0].nodes.push_back(node);
    figure.panels[1].nodes.push_back(match.nodes[node]);
    figure.links.push_back({{node}, {match.nodes[node]}});
  }
  for (int edge = 0; edge < pattern.edgeCount(); edge++) {
    if (match.edges[edge] < 0) continue;
    figure.panels[0].edges.push_back(edge);
    figure.panels[1].edges.push_back(match.edges[edge]);
  }
  return figure;
}

MatchRanking::MatchRanking(std::vector<MatchAnswer> answers) : all(std::move(answers)), ranked(all.size()) {
  std::iota(ranked.begin(), ranked.end(), 0);
  std::stable_sort(ranked.begin(), ranked.end(),
                   [&](std::size_t one, std::size_t other) { return standing(all[one]) < standing(all[other]); });
  bool proved = true;
  for (std::size_t place = 0; place < all.size(); place++) {
    MatchAnswer& answer = all[ranked[place]];
    const bool tied = place > 0 && standing(all[ranked[place - 1]]) == standing(answer);
    answer.rank = tied ? all[ranked[place - 1]].rank : static_cast<int>(place) + 1;
    outcome.count += answer.outcome.count > 0 ? 1 : 0;
    outcome.seconds += answer.outcome.seconds;
    outcome.searchNodes += answer.outcome.searchNodes;
    proved = proved && answer.outcome.status != SearchStatus::Unknown && answer.outcome.note.empty();
    for (const std::string& warning : answer.warnings) warnings.push_back(answer.targetName + ": " + warning);
  }
  if (outcome.count > 0)
    outcome.status = proved ? SearchStatus::Complete : SearchStatus::Found;
  else
    outcome.status = proved ? SearchStatus::None : SearchStatus::Unknown;
}

std::size_t MatchRanking::solutionCount() const {
  return std::count_if(all.begin(), all.end(), [](const MatchAnswer& answer) { return !answer.matches.empty(); });
}

void MatchRanking::writeText(std::ostream& out) const {
  for (const std::size_t index : ranked) all[index].writeText(out << all[index].rank << ". ");
}

void MatchRanking::writeJson(std::ostream& out) const {
  for (const MatchAnswer& answer : all) answer.writeJson(out);
}

std::vector<std::vector<std::string>> MatchRanking::table() const {
  std::vector<std::vector<std::string>> rows{{"rank", "target", "status", "count", "missing"}};
  for (const std::size_t index : ranked) {
    const MatchAnswer& answer = all[index];
    rows.push_back({std::to_string(answer.rank), answer.targetName, statusName(answer.outcome.status),
                    std::to_string(answer.outcome.count),
                    answer.matches.empty() ? "" : std::to_string(answer.matches[0].missingCount())});
  }
  return rows;
}

Figure MatchRanking::figure(std::size_t solution) const { return all[ranked.at(solution)].figure(0); }

}  // namespace Gecode
