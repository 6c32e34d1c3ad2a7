#include <algorithm>

#include "bio/network/text.hh"
#include "bio/read/rows.hh"

namespace Gecode {

using namespace Graphs;

namespace {

/// Moves to the first row that names all the required columns, or else to the first such comment.
bool findHeader(Rows& rows, const std::vector<std::string>& required) {
  const auto isNamed = [&](const std::string& name) {
    return std::any_of(rows.cells().begin(), rows.cells().end(),
                       [&](std::string_view cell) { return columnKey(cell) == columnKey(name); });
  };
  const Rows start = rows;
  for (const bool inComment : {false, true}) {
    rows = start;
    for (int i = 0; i < sampledRows && (inComment ? rows.nextOrComment() : rows.next()); i++)
      if (std::all_of(required.begin(), required.end(), isNamed)) return true;
  }
  return false;
}

}  // namespace

std::string_view Table::Row::cell(int column) const {
  return static_cast<std::size_t>(column) < cells.size() ? std::string_view(cells[column]) : std::string_view();
}

int Table::column(std::string_view name) const {
  for (std::size_t i = 0; i < header.size(); i++)
    if (columnKey(header[i]) == columnKey(name)) return static_cast<int>(i);
  return -1;
}

std::optional<double> Table::findNumber(const Row& row, int column) const {
  const char mark = static_cast<std::size_t>(column) < decimalMarks.size() ? decimalMarks[column] : 0;
  const std::optional<double> value = numberWithMark(row.cell(column), mark);
  if (!value && isNumeral(row.cell(column))) throw InputError(file, row.line, whyNoNumber(row.cell(column)));
  return value;
}

double Table::number(const Row& row, int column) const {
  if (const std::optional<double> value = findNumber(row, column)) return *value;
  throw InputError(file, row.line, whyNoNumber(row.cell(column)));
}

Table readTable(const std::string& path, const std::vector<std::string>& required, const ReadOptions& options) {
  Source source = Source::load(path, options);
  if (source.isMatlab()) source.fail(0, "this is a MATLAB file, and no table");
  for (std::size_t sheet = 0; !required.empty() && sheet < source.sheets.size(); sheet++) {
    source.moveToSheet(sheet);
    if (Rows rows(source, '\t'); findHeader(rows, required)) break;
  }
  if (trimmed(source.text).empty()) source.fail(0, "the file is empty");
  if (required.empty()) return tableFrom(source, Rows(source, separatorOf(source, options)), {}, options);

  // The header settles the separator, whatever the options say about the network's own table.
  for (const char separator : {options.separator, separatorOf(source, {}), '\t', ';', ',', ' '}) {
    Rows rows(source, separator);
    if (separator == 0 || (separator == ' ' && separatorOf(source, {}) != ' ') || !findHeader(rows, required)) continue;
    Table table = tableFrom(source, rows, {rows.cells().begin(), rows.cells().end()}, options);
    for (const Table::Row& row : table.rows)
      if (row.cells.size() > table.header.size())
        source.fail(row.line,
                    "this row has more cells than the header; put quotes around a cell that holds the separator");
    return table;
  }
  std::string names;
  for (const std::string& name : required) names += (names.empty() ? "" : ", ") + inQuotes(name);
  source.fail(0, "the table needs a header row with the columns " + names);
}

}  // namespace Gecode
