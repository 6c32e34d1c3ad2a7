#include <algorithm>
#include <array>
#include <cmath>
#include <gecode/graph/bio/align.hh>
#include <iomanip>
#include <ostream>
#include <sstream>

#include "bio/network/text.hh"
#include "bio/query/answer-json.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {
namespace {

using Graphs::counted;
using Graphs::Json;
using Graphs::numberText;

std::string joinIds(const Network& network, const std::vector<int>& nodes, const char* separator) {
  std::string text;
  for (const int node : nodes) text.append(text.empty() ? "" : separator).append(network.id(node));
  return text;
}

/// Empty if no reaction has a name of its own.
std::string joinNames(const Network& network, const std::vector<int>& nodes) {
  std::string text;
  if (std::all_of(nodes.begin(), nodes.end(), [&](int node) { return network.name(node) == network.id(node); }))
    return text;
  for (const int node : nodes) text.append(text.empty() ? "" : " + ").append(network.name(node));
  return text;
}

Json idList(const Network& network, const std::vector<int>& nodes) {
  Json ids = Json::array();
  for (const int node : nodes) ids.push_back(network.id(node));
  return ids;
}

/// How many of a network's reactions are aligned.
struct Coverage {
  Coverage(const Network& network, const std::vector<int>& unaligned)
      : total(network.reactionCount()), aligned(total - static_cast<int>(unaligned.size())) {}
  double share() const { return total == 0 ? 0 : static_cast<double>(aligned) / total; }
  Json json() const { return {{"aligned", aligned}, {"reactions", total}}; }

  int total, aligned;
};

/// For each mapping, the conserved edges that start or end there.
std::vector<int> edgesAt(const Alignment& alignment) {
  std::vector<int> edges(alignment.mappings.size());
  for (const auto& [from, to] : alignment.conserved) {
    edges[from]++;
    edges[to]++;
  }
  return edges;
}

void writeMappings(std::ostream& out, const AlignmentAnswer& answer, const Alignment& alignment) {
  std::vector<std::array<std::string, 5>> rows{{"first", "second", "homology", "edges", ""}};
  const std::vector<int> edges = edgesAt(alignment);
  for (const ReactionMapping& mapping : alignment.mappings) {
    std::ostringstream homology;
    homology << std::fixed << std::setprecision(2) << mapping.homology;
    std::string names = joinNames(answer.first, mapping.first);
    const std::string otherNames = joinNames(answer.second, mapping.second);
    if (!otherNames.empty() && otherNames != names) names += (names.empty() ? "" : " = ") + otherNames;
    if (!names.empty()) rows[0][4] = "names";
    rows.push_back({joinIds(answer.first, mapping.first, "+"), joinIds(answer.second, mapping.second, "+"),
                    homology.str(), std::to_string(edges[rows.size() - 1]), names});
  }
  std::array<std::size_t, 4> widths{};
  for (const auto& row : rows) {
    for (std::size_t column = 0; column < widths.size(); column++)
      widths[column] = std::max(widths[column], row[column].size());
  }
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t column = 0; column < widths.size(); column++) {
      line.append(row[column]).append(widths[column] - row[column].size() + 2, ' ');
    }
    line += row.back();
    out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
  }
}

void writeUnaligned(std::ostream& out, const char* which, const Network& network, const std::vector<int>& unaligned) {
  constexpr std::size_t lineWidth = 100;
  if (unaligned.empty()) return;
  std::string line = std::string("Unaligned in the ") + which + ":";
  for (const int node : unaligned) {
    if (line.size() + network.id(node).size() >= lineWidth) {
      out << line << '\n';
      line = " ";
    }
    line.append(" ").append(network.id(node));
  }
  out << line << '\n';
}

void writeSummary(std::ostream& out, const AlignmentAnswer& answer, const Alignment& alignment) {
  const auto isLarger = [](const ReactionMapping& mapping) { return mapping.first.size() + mapping.second.size() > 2; };
  out << counted(alignment.mappings.size(), "mapping") << " ("
      << std::count_if(alignment.mappings.begin(), alignment.mappings.end(), isLarger) << " one-to-many), "
      << counted(alignment.conservedEdges, "conserved edge");
  if (alignment.conservedEdges > static_cast<std::int64_t>(alignment.conserved.size())) {
    out << " (" << alignment.conserved.size() << " without currency compounds)";
  }
  out << ", objective " << numberText(alignment.objective) << '\n';
  const auto writeCoverage = [&](const Network& network, const std::vector<int>& unaligned) {
    const Coverage coverage(network, unaligned);
    out << "Coverage of " << network.title() << ": " << coverage.aligned << " of "
        << counted(coverage.total, "reaction") << " (" << std::lround(100 * coverage.share()) << "%)\n";
  };
  writeCoverage(answer.first, alignment.unalignedFirst);
  writeCoverage(answer.second, alignment.unalignedSecond);
}

/// The aligned reactions with their compounds.
Figure::Panel panelOf(const Network& network, const Alignment& alignment, std::vector<int> ReactionMapping::*side) {
  Figure::Panel panel{network, {}, {}, {}};
  for (const ReactionMapping& mapping : alignment.mappings) {
    for (const int reaction : mapping.*side) {
      panel.nodes.push_back(reaction);
      for (const auto& [other, edge] : network.graph().incident(reaction)) {
        if (network.role(edge) != EdgeRole::Substrate && network.role(edge) != EdgeRole::Product) continue;
        panel.nodes.push_back(other);
        panel.edges.push_back(edge);
      }
    }
  }
  Graphs::sortUnique(panel.nodes);
  Graphs::sortUnique(panel.edges);
  return panel;
}

}  // namespace

void AlignmentAnswer::writeText(std::ostream& out) const {
  const std::string note = outcome.note.empty() ? "" : ": " + outcome.note;
  if (!alignment) {
    out << (outcome.status == SearchStatus::None ? "There is no alignment" : "No alignment was found yet") << note
        << ".\n";
    return;
  }
  if (!alignment->mappings.empty()) {
    writeMappings(out, *this, *alignment);
    out << '\n';
  }
  writeUnaligned(out, "first", first, alignment->unalignedFirst);
  writeUnaligned(out, "second", second, alignment->unalignedSecond);
  writeSummary(out, *this, *alignment);
  if (alignment->mappings.empty() && !outcome.bound && !note.empty()) {
    out << "Nothing is aligned" << note << ".\n";
  } else if (outcome.status == SearchStatus::Optimal) {
    out << "Proved optimal among the candidate mappings.\n";
  } else {
    out << "Not proved optimal" << note << ".";
    if (outcome.bound) {
      out << " The bound is " << numberText(*outcome.bound) << ", a gap of "
          << numberText(std::round((*outcome.bound - alignment->objective) * 1e4) / 1e4) << ".";
    }
    out << '\n';
  }
}

void AlignmentAnswer::writeJson(std::ostream& out) const {
  Json solutions = Json::array();
  if (alignment) {
    Json mappings = Json::array();
    for (const ReactionMapping& mapping : alignment->mappings) {
      mappings.push_back({{"first", idList(first, mapping.first)},
                          {"second", idList(second, mapping.second)},
                          {"homology", Graphs::jsonNumber(mapping.homology)}});
    }
    Json& solution = solutions.emplace_back();
    solution["mappings"] = std::move(mappings);
    solution["conserved_edges"] = alignment->conservedEdges;
    solution["objective"] = Graphs::jsonNumber(alignment->objective);
    solution["conserved_without_currency"] = alignment->conserved.size();
    solution["coverage"] = {{"first", Coverage(first, alignment->unalignedFirst).json()},
                            {"second", Coverage(second, alignment->unalignedSecond).json()}};
    solution["unaligned"] = {{"first", idList(first, alignment->unalignedFirst)},
                             {"second", idList(second, alignment->unalignedSecond)}};
  }
  Json json = Graphs::answerJson(outcome, std::move(solutions));
  if (alignment && outcome.bound)
    json["gap"] = Graphs::jsonNumber(std::round((*outcome.bound - alignment->objective) * 1e4) / 1e4);
  json["networks"] = Json::array({first.title(), second.title()});
  Graphs::writeJsonLine(out, json);
}

std::vector<std::vector<std::string>> AlignmentAnswer::table() const {
  std::vector<std::vector<std::string>> rows{
      {"first", "second", "homology", "conserved_edges", "first_names", "second_names"}};
  if (!alignment) return rows;
  const std::vector<int> edges = edgesAt(*alignment);
  for (const ReactionMapping& mapping : alignment->mappings) {
    rows.push_back({joinIds(first, mapping.first, ","), joinIds(second, mapping.second, ","),
                    numberText(mapping.homology), std::to_string(edges[rows.size() - 1]),
                    joinNames(first, mapping.first), joinNames(second, mapping.second)});
  }
  for (const int node : alignment->unalignedFirst) {
    rows.push_back({std::string(first.id(node)), "", "", "", joinNames(first, {node}), ""});
  }
  for (const int node : alignment->unalignedSecond) {
    rows.push_back({"", std::string(second.id(node)), "", "", "", joinNames(second, {node})});
  }
  return rows;
}

Figure AlignmentAnswer::figure(std::size_t solution) const {
  if (!alignment || solution > 0) throw InputError("there is no such alignment to draw");
  Figure figure;
  figure.kind = Figure::Kind::Alignment;
  figure.title = first.title() + " and " + second.title() + ": " + counted(alignment->mappings.size(), "mapping") +
                 ", " + counted(alignment->conservedEdges, "conserved edge");
  figure.panels = {panelOf(first, *alignment, &ReactionMapping::first),
                   panelOf(second, *alignment, &ReactionMapping::second)};
  for (const ReactionMapping& mapping : alignment->mappings) figure.links.push_back({mapping.first, mapping.second});
  figure.conserved = alignment->conserved;
  return figure;
}

}  // namespace Gecode
