#include <algorithm>
#include <gecode/graph/bio/motifs.hh>
#include <iomanip>
#include <ostream>

#include "bio/network/text.hh"
#include "bio/query/answer-json.hh"
#include "bio/query/motifs/significance.hh"

namespace Gecode {

namespace {

std::string letterOf(int node) { return {static_cast<char>('A' + node)}; }

/// Such as "A->B B<->C", or "A-B B-C".
std::string edgesText(const NetworkMotif& motif, bool directed) {
  std::vector<std::string> words;
  for (const auto& [from, to] : motif.edges) {
    const bool mutual = std::binary_search(motif.edges.begin(), motif.edges.end(), std::pair(to, from));
    if (!mutual || from < to) words.push_back(letterOf(from) + (mutual ? "<->" : directed ? "->" : "-") + letterOf(to));
  }
  return Graphs::joined(words, " ");
}

std::size_t randomNetworksOf(const MotifAnswer& answer) {
  if (answer.motifs.empty()) return 0;
  return answer.motifs[0].significance.value_or(Significance()).networks;
}

}  // namespace

void MotifAnswer::writeText(std::ostream& out) const {
  const std::string kind = " of " + std::to_string(size) + " nodes",
                    why = outcome.note.empty() ? "" : ": " + outcome.note;
  if (motifs.empty()) {
    out << (outcome.status == SearchStatus::None ? "No connected subgraph" + kind + " (proved)" : "No census" + why)
        << '\n';
    return;
  }
  out << Graphs::counted(motifs.size(), "class", "es") << " of connected subgraphs" << kind << " (all)";
  if (const std::size_t networks = randomNetworksOf(*this))
    out << ", beside " << Graphs::counted(networks, "random network");
  out << why << '\n';
  const std::vector<std::vector<std::string>> rows = table();
  std::vector<std::size_t> widths(rows[0].size(), 0);
  for (const auto& row : rows)
    for (std::size_t at = 0; at < row.size(); at++) widths[at] = std::max(widths[at], row[at].size());
  // Numbers stand to the right, and the edges and the name to the left.
  const std::size_t numbers = widths.size() - 2;
  for (const auto& row : rows) {
    for (std::size_t at = 0; at < numbers; at++) out << std::setw(static_cast<int>(widths[at]) + 2) << row[at];
    out << "  " << row[numbers];
    if (!row.back().empty()) out << std::string(widths[numbers] - row[numbers].size() + 2, ' ') << row.back();
    out << '\n';
  }
}

void MotifAnswer::writeJson(std::ostream& out) const {
  Graphs::Json solutions = Graphs::Json::array();
  for (const NetworkMotif& motif : motifs) {
    Graphs::Json& json = solutions.emplace_back();
    json["edges"] = motif.edges;
    json["count"] = motif.count;
    if (motif.significance) Graphs::addFigures(json, *motif.significance);
    if (!motif.name.empty()) json["name"] = motif.name;
  }
  Graphs::Json json = Graphs::answerJson(outcome, std::move(solutions));
  if (const std::size_t networks = randomNetworksOf(*this)) json["random"] = networks;
  Graphs::writeJsonLine(out, json);
}

std::vector<std::vector<std::string>> MotifAnswer::table() const {
  std::vector<std::vector<std::string>> rows{{"count", "edges", "name"}};
  if (randomNetworksOf(*this) > 0) rows[0].insert(rows[0].begin() + 1, {"mean", "sd", "z", "p"});
  for (const NetworkMotif& motif : motifs) {
    std::vector<std::string> row =
        motif.significance ? Graphs::figureTexts(*motif.significance) : std::vector<std::string>();
    row.insert(row.begin(), std::to_string(motif.count));
    row.insert(row.end(), {edgesText(motif, network.graph().isDirected()), motif.name});
    rows.push_back(std::move(row));
  }
  return rows;
}

Figure MotifAnswer::figure(std::size_t solution) const {
  const NetworkMotif& motif = motifs.at(solution);
  NetworkBuilder builder(network.graph().isDirected(), "Motifs of " + network.title());
  Figure::Panel panel;
  // An export holds all motifs, so their nodes need different ids.
  for (int node = 0; node < size; node++)
    panel.nodes.push_back(builder.addNode(letterOf(node) + std::to_string(solution + 1)));
  for (const auto& [from, to] : motif.edges) panel.edges.push_back(builder.addEdge(from, to));
  panel.network = builder.build();
  Figure figure;
  figure.panels.push_back(std::move(panel));
  figure.title = (motif.name.empty() ? "" : motif.name + ": ") + std::to_string(motif.count);
  if (motif.significance) {
    const std::vector<std::string> texts = Graphs::figureTexts(*motif.significance);
    figure.title += ", random " + texts[0] + " ± " + texts[1] + ", z " + texts[2] + ", p " + texts[3];
  }
  return figure;
}

}  // namespace Gecode
