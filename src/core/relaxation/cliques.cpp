#include "core/relaxation/cliques.hh"

#include <map>

#include "core/relaxation/tuning.hh"

namespace Gecode::Graphs {

namespace {

std::optional<std::pair<Column, Column>> conflictOf(const LinearRow& row, const Domains& root) {
  constexpr std::size_t mostTerms = 4;
  if (row.terms.size() > mostTerms || row.least != -LinearRow::unlimited) return std::nullopt;
  std::vector<Column> open;
  long long room = row.most;
  for (const auto [column, coefficient] : row.terms) {
    if (std::abs(coefficient) != 1) return std::nullopt;
    if (root.fixed(column))
      room -= coefficient * root.least[column];
    else if (coefficient == 1 && root.least[column] == 0 && root.most[column] == 1)
      open.push_back(column);
    else
      return std::nullopt;
  }
  if (room != 1 || open.size() != 2 || open[0] == open[1]) return std::nullopt;
  return std::pair(open[0], open[1]);
}

}  // namespace

void mergeCliques(std::vector<LinearRow>& rows, const Domains& root) {
  // For each column its rivals, and whether a clique has both.
  std::map<Column, std::map<Column, bool>> rivals;
  const auto takeConflict = [&](const LinearRow& row) {
    const auto conflict = conflictOf(row, root);
    if (conflict) rivals[conflict->first][conflict->second] = rivals[conflict->second][conflict->first] = false;
    return conflict.has_value();
  };
  rows.erase(std::remove_if(rows.begin(), rows.end(), takeConflict), rows.end());

  for (auto& [one, ofOne] : rivals)
    for (const auto& [other, covered] : ofOne) {
      if (covered) continue;
      LinearTerms clique{{one}, {other}};
      int tries = Tuning::cliqueCandidates;
      for (auto next = ofOne.begin(); next != ofOne.end() && tries-- > 0; ++next) {
        const std::map<Column, bool>& ofNext = rivals[next->first];
        if (std::all_of(clique.begin(), clique.end(), [&](const LinearTerm& in) { return ofNext.count(in.column); }))
          clique.push_back({next->first});
      }
      for (const LinearTerm& a : clique)
        for (const LinearTerm& b : clique)
          if (a.column != b.column) rivals[a.column][b.column] = true;
      rows.push_back(LinearRow::atMost(std::move(clique), 1));
    }
}

}  // namespace Gecode::Graphs
