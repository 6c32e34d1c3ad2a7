#include <algorithm>
#include <cctype>
#include <gecode/graph/bio/align.hh>
#include <gecode/graph/bio/read.hh>
#include <optional>
#include <string>

#include "bio/network/text.hh"

namespace Gecode {
namespace {

/// The cell without its prefix if it is an EC number: a class, and up to three more levels such as 11, n3 or a dash.
std::optional<std::string> ecNumber(std::string_view cell) {
  const std::string_view prefix = cell.substr(0, 3);
  const bool marked = prefix == "ec:" || prefix == "EC:" || prefix == "EC ";
  if (marked) cell.remove_prefix(3);
  const auto isPart = [](unsigned char c) { return std::isalnum(c) != 0 || c == '.' || c == '-'; };
  const auto dots = std::count(cell.begin(), cell.end(), '.');
  if (cell.size() < 3 || std::isdigit(static_cast<unsigned char>(cell[0])) == 0 || cell[1] != '.' || dots > 3 ||
      (!marked && dots < 2) || !std::all_of(cell.begin(), cell.end(), isPart)) {
    return std::nullopt;
  }
  return std::string(cell);
}

/// Whether the cell could name a column, unlike "NaN", "n/a", "about 0.9" or "ec:1.x".
bool isHeading(std::string_view cell) {
  using namespace Graphs;
  for (std::size_t i = 1; i < cell.size(); i++)
    if (cell[i] == '.' && isDigit(cell[i - 1])) return false;
  return !cell.empty() && isLetter(cell[0]) &&
         !isAmong(lowered(cell), {"nan", "inf", "infinity", "na", "n/a", "none", "null"});
}

/// Drops the rows of one cell that come before the first wider row.
Table readBelowTitle(const std::string& path, const ReadOptions& options) {
  Table table = readTable(path, {}, options);
  const auto isWide = [](const Table::Row& row) { return row.cells.size() > 1; };
  const auto first = std::find_if(table.rows.begin(), table.rows.end(), isWide);
  if (first != table.rows.end()) table.rows.erase(table.rows.begin(), first);
  return table;
}

/// The third, unless a header names one of the first two.
int similarityColumn(const Table& table) {
  if (table.rows.empty()) return 2;
  for (const int column : {2, 0, 1})
    if (Graphs::isAmong(Graphs::lowered(table.rows[0].cell(column)), {"similarity", "score"})) return column;
  return 2;
}

}  // namespace

void readEnzymeLinks(const std::string& path, EnzymeLinks& links, const ReadOptions& options) {
  const Table table = readBelowTitle(path, options);
  EnzymeLinks found;
  for (const Table::Row& row : table.rows) {
    const bool numberFirst = ecNumber(row.cell(0)).has_value();
    const std::optional<std::string> number = ecNumber(row.cell(numberFirst ? 0 : 1));
    const std::string_view id = row.cell(numberFirst ? 1 : 0);
    const bool isHeader =
        &row == table.rows.data() && table.rows.size() > 1 && isHeading(row.cell(0)) && isHeading(row.cell(1));
    if (isHeader) continue;
    if (!number || id.empty() || ecNumber(id)) {
      throw InputError(table.file, row.line,
                       "expected the id of a reaction or gene, and one EC number such as ec:2.7.1.11");
    }
    found[std::string(id)].push_back(*number);
    for (std::size_t column = 2; column < row.cells.size(); column++)
      if (const std::optional<std::string> more = ecNumber(row.cells[column])) found[std::string(id)].push_back(*more);
  }
  for (const auto& [id, numbers] : found) links[id].insert(links[id].end(), numbers.begin(), numbers.end());
}

SimilarityTable readSimilarityTable(const std::string& path, const ReadOptions& options) {
  const Table table = readBelowTitle(path, options);
  const int score = similarityColumn(table), first = score == 0 ? 1 : 0, second = score == 2 ? 1 : 2;
  SimilarityTable similarities;
  for (const Table::Row& row : table.rows) {
    if (row.cell(0).empty() || row.cell(1).empty() || row.cell(2).empty()) {
      throw InputError(table.file, row.line, "expected two ids and their similarity");
    }
    if (&row == table.rows.data() && table.rows.size() > 1 && isHeading(row.cell(score))) continue;
    const double value = table.number(row, score);
    if (!(value >= 0 && value <= 1)) {
      throw InputError(table.file, row.line, "the similarity " + row.cells[score] + " is not from 0 to 1");
    }
    const auto [entry, isNew] = similarities.emplace(std::pair(row.cells[first], row.cells[second]), value);
    if (!isNew && entry->second != value) {
      throw InputError(table.file, row.line,
                       row.cells[first] + " and " + row.cells[second] + " already have another similarity");
    }
  }
  return similarities;
}

}  // namespace Gecode
