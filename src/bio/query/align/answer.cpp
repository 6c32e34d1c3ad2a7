#include <algorithm>
#include <cmath>
#include <gecode/graph/bio/align.hh>
#include <iomanip>
#include <ostream>
#include <sstream>
#include <utility>

#include "bio/network/text.hh"
#include "bio/query/align/names.hh"
#include "bio/query/align/writing.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {
namespace Graphs::Align {

std::string joinIds(const Network& network, const std::vector<int>& nodes, const char* separator) {
  std::string text;
  for (const int node : nodes) text.append(text.empty() ? "" : separator).append(network.id(node));
  return text;
}

Json idList(const Network& network, const std::vector<int>& nodes) {
  Json ids = Json::array();
  for (const int node : nodes) ids.push_back(network.id(node));
  return ids;
}

std::string fixedText(double value, int decimals) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << std::fixed << std::setprecision(decimals) << value;
  return text.str();
}

void writeColumns(std::ostream& out, const std::vector<std::vector<std::string>>& rows) {
  // One long cell must not push all other rows apart.
  constexpr std::size_t widest = 48;
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows)
    for (std::size_t column = 0; column < widths.size(); column++)
      widths[column] = std::max(widths[column], std::min(row[column].size(), widest));
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t column = 0; column < widths.size(); column++)
      line.append(row[column]).append(widths[column] - std::min(row[column].size(), widths[column]) + 2, ' ');
    out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
  }
}

}  // namespace Graphs::Align

namespace {

using Graphs::counted;
using Graphs::joined;
using Graphs::Json;
using Graphs::numberText;
using Graphs::Align::fixedText;
using Graphs::Align::idList;
using Graphs::Align::joinIds;

/// Empty if no reaction has a name.
std::string joinNames(const Network& network, const std::vector<int>& nodes) {
  std::vector<std::string> names;
  bool named = false;
  for (const int node : nodes) {
    const std::string name = Graphs::Align::reactionName(network, node);
    named = named || !name.empty();
    names.push_back(name.empty() ? std::string(network.id(node)) : name);
  }
  return named ? joined(names, " + ") : "";
}

/// An alignment that a user has put together may have none.
MappingEvidence evidenceOf(const Alignment& alignment, std::size_t mapping) {
  return mapping < alignment.evidence.size() ? alignment.evidence[mapping] : MappingEvidence();
}

std::string reasons(const MappingEvidence& evidence) {
  std::vector<std::string> parts;
  if (evidence.sameId) parts.emplace_back("id");
  if (!evidence.enzymes.empty()) parts.push_back("EC " + evidence.enzymes.front());
  if (evidence.sameConversion)
    parts.emplace_back("conversion");
  else if (!evidence.compounds.empty())
    parts.push_back(counted(evidence.compounds.size(), "compound"));
  if (parts.size() < 2 && !evidence.pathways.empty()) parts.emplace_back("pathway");
  return parts.empty() && evidence.conservedEdges > 0 ? "edges alone" : joined(parts, ", ");
}

Json evidenceJson(const Network& first, const MappingEvidence& evidence) {
  Json json = {{"same_id", evidence.sameId},
               {"enzymes", evidence.enzymes},
               {"compounds", idList(first, evidence.compounds)},
               {"same_conversion", evidence.sameConversion},
               {"pathways", evidence.pathways},
               {"conserved_edges", evidence.conservedEdges}};
  if (evidence.loss) json["loss"] = Graphs::jsonNumber(*evidence.loss);
  return json;
}

Json labelsJson(const Network& network, const Alignment::Labels& labels) {
  return {{"compounds", idList(network, labels.compounds)}, {"enzymes", labels.enzymes}};
}

/// How many of a network's reactions are aligned.
struct Coverage {
  Coverage(const Network& network, const std::vector<int>& unaligned)
      : total(network.reactionCount()), aligned(total - static_cast<int>(unaligned.size())) {}
  double share() const { return total == 0 ? 0 : static_cast<double>(aligned) / total; }
  Json json() const { return {{"aligned", aligned}, {"reactions", total}}; }

  int total, aligned;
};

void writeMappings(std::ostream& out, const AlignmentAnswer& answer, const Alignment& alignment) {
  std::vector<std::vector<std::string>> rows{{"first", "second", "homology", "edges", "", "shared", ""}};
  for (const ReactionMapping& mapping : alignment.mappings) {
    const MappingEvidence evidence = evidenceOf(alignment, rows.size() - 1);
    std::string names = joinNames(answer.first, mapping.first);
    const std::string otherNames = joinNames(answer.second, mapping.second);
    if (!otherNames.empty() && otherNames != names) names += (names.empty() ? "" : " = ") + otherNames;
    if (evidence.loss) rows[0][4] = "loss";
    if (!names.empty()) rows[0].back() = "names";
    rows.push_back({joinIds(answer.first, mapping.first, "+"), joinIds(answer.second, mapping.second, "+"),
                    fixedText(mapping.homology, 2), std::to_string(evidence.conservedEdges),
                    evidence.loss ? fixedText(*evidence.loss, 2) : "", reasons(evidence), names});
  }
  Graphs::Align::writeColumns(out, rows);
}

/// What one network has and the other lacks.
void writeOwn(std::ostream& out, const std::string& which, const Network& network, const std::vector<int>& unaligned,
              const Alignment::Labels& only) {
  const auto writeList = [&](std::string line, std::string_view words) {
    constexpr std::size_t lineWidth = 100;
    if (words.empty()) return;
    while (!words.empty()) {
      const std::string_view word = Graphs::takeUntil(words, '\n');
      if (line.size() + word.size() >= lineWidth) out << std::exchange(line, " ") << '\n';
      line.append(" ").append(word);
    }
    out << line << '\n';
  };
  writeList("Unaligned in the " + which + ":", joinIds(network, unaligned, "\n"));
  writeList("Compounds only in the " + which + ":", joinIds(network, only.compounds, "\n"));
  writeList("Enzymes only in the " + which + ":", joined(only.enzymes, "\n"));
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
  writeOwn(out, "first", first, alignment->unalignedFirst, alignment->onlyFirst);
  writeOwn(out, "second", second, alignment->unalignedSecond, alignment->onlySecond);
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
    Json mappings = Json::array(), evidence = Json::array();
    for (const ReactionMapping& mapping : alignment->mappings) {
      mappings.push_back({{"first", idList(first, mapping.first)},
                          {"second", idList(second, mapping.second)},
                          {"homology", Graphs::jsonNumber(mapping.homology)}});
      evidence.push_back(evidenceJson(first, evidenceOf(*alignment, evidence.size())));
    }
    Json& solution = solutions.emplace_back(Json::object());
    // Growing would copy the long lists.
    constexpr std::size_t fields = 8;
    solution.get_ref<Json::object_t&>().reserve(fields);
    solution["mappings"] = std::move(mappings);
    solution["conserved_edges"] = alignment->conservedEdges;
    solution["objective"] = Graphs::jsonNumber(alignment->objective);
    solution["conserved_without_currency"] = alignment->conserved.size();
    solution["coverage"] = {{"first", Coverage(first, alignment->unalignedFirst).json()},
                            {"second", Coverage(second, alignment->unalignedSecond).json()}};
    solution["unaligned"] = {{"first", idList(first, alignment->unalignedFirst)},
                             {"second", idList(second, alignment->unalignedSecond)}};
    solution["evidence"] = std::move(evidence);
    solution["only"] = {{"first", labelsJson(first, alignment->onlyFirst)},
                        {"second", labelsJson(second, alignment->onlySecond)}};
  }
  Json json = Graphs::answerJson(outcome, std::move(solutions));
  if (alignment && outcome.bound)
    json["gap"] = Graphs::jsonNumber(std::round((*outcome.bound - alignment->objective) * 1e4) / 1e4);
  json["networks"] = Json::array({first.title(), second.title()});
  Graphs::writeJsonLine(out, json);
}

std::vector<std::vector<std::string>> AlignmentAnswer::table() const {
  std::vector<std::vector<std::string>> rows{{"first", "second", "homology", "conserved_edges", "first_names",
                                              "second_names", "loss", "same_id", "enzymes", "compounds",
                                              "same_conversion", "pathways"}};
  if (!alignment) return rows;
  for (const ReactionMapping& mapping : alignment->mappings) {
    const MappingEvidence evidence = evidenceOf(*alignment, rows.size() - 1);
    rows.push_back({joinIds(first, mapping.first, ","), joinIds(second, mapping.second, ","),
                    numberText(mapping.homology), std::to_string(evidence.conservedEdges),
                    joinNames(first, mapping.first), joinNames(second, mapping.second),
                    evidence.loss ? numberText(*evidence.loss) : "", evidence.sameId ? "true" : "false",
                    joined(evidence.enzymes, ","), joinIds(first, evidence.compounds, ","),
                    evidence.sameConversion ? "true" : "false", joined(evidence.pathways, ",")});
  }
  for (const int node : alignment->unalignedFirst) {
    rows.push_back({std::string(first.id(node)), "", "", "", joinNames(first, {node}), ""});
  }
  for (const int node : alignment->unalignedSecond) {
    rows.push_back({"", std::string(second.id(node)), "", "", "", joinNames(second, {node})});
  }
  for (std::vector<std::string>& row : rows) row.resize(rows.front().size());
  return rows;
}

Figure AlignmentAnswer::figure(std::size_t solution) const {
  if (!alignment || solution > 0) throw InputError("there is no such alignment to draw");
  Figure figure;
  figure.kind = Figure::Kind::Alignment;
  const std::vector<std::string> titles = Graphs::Align::shortTitles({first, second});
  figure.title = titles[0] + " and " + titles[1] + ": " + counted(alignment->mappings.size(), "mapping") + ", " +
                 counted(alignment->conservedEdges, "conserved edge");
  figure.panels = {panelOf(first, *alignment, &ReactionMapping::first),
                   panelOf(second, *alignment, &ReactionMapping::second)};
  for (const ReactionMapping& mapping : alignment->mappings) figure.links.push_back({mapping.first, mapping.second});
  figure.conserved = alignment->conserved;
  return figure;
}

}  // namespace Gecode
