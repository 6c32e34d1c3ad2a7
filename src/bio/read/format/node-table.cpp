/// \file
/// Tables that give attributes to nodes.

#include "bio/network/keys.hh"
#include "bio/network/spelling.hh"
#include "bio/read/format/edge-layout.hh"
#include "bio/read/format/formats.hh"

namespace Gecode::Graphs {

namespace {

bool isKeggDatabase(std::string_view id) { return isAmong(id.substr(0, id.find(':')), {"cpd", "rn", "gl", "dr"}); }

/// SBML ids may lack their prefix, and KEGG ids may have theirs.
int nodeFor(const NetworkBuilder& builder, std::string_view id) {
  for (const char* prefix : {"", "M_", "R_", "G_"})
    if (const int node = builder.nodeWithId(prefix + std::string(id)); node >= 0) return node;
  return isKeggDatabase(id) ? builder.nodeWithId(afterLast(id, ':')) : -1;
}

/// The cell, but a number with a point for its decimal mark.
std::string valueOf(const Table& table, const Table::Row& row, int column) {
  const std::string_view cell = row.cell(column), key = standardKey(table.header[column]);
  const char mark = table.decimalMarks[column];
  const bool isLocalised = (mark == ',' || contains(cell, ',')) && numberWithMark(cell, mark);
  return key == Attribute::weight || isLocalised ? numberText(table.number(row, column)) : std::string(cell);
}

/// KEGG's lists end each row with names: "MAPK1, ERK; description" for a gene, and "H2O; Water" for anything else.
void giveListedNames(NetworkBuilder& builder, int node, const Table::Row& row) {
  std::string_view names = row.cells.back();
  const bool isGene = contains(row.cell(0), ':') && !isKeggDatabase(row.cell(0));
  if (isGene && contains(names, ';')) names = takeUntil(names, ';');
  const char separator = isGene && row.cells.back() != names ? ',' : ';';
  builder.setName(node, trimmed(takeUntil(names, separator)));
  while (!names.empty()) describeNode(builder, node, Key::synonym, trimmed(takeUntil(names, separator)));
}

}  // namespace

void applyNodeTable(NetworkBuilder& builder, const ReadOptions& options) {
  Source source = Source::load(options.nodeTable, options);
  if (source.isMatlab()) source.fail(0, "this is a MATLAB file, and no table");
  for (std::size_t sheet = source.sheets.size(); sheet-- > 0;)
    if (contains(lowered(source.sheets[sheet].name), "node")) source.moveToSheet(sheet);
  const std::string_view firstLine = Lines(source.text).first();
  Rows rows(source, contains(firstLine, '\t') ? '\t' : separatorOf(source, {})), header = rows;
  while (header.next() && header.width() < 2) rows = header;
  if (header.width() < 2) source.fail(0, "a node table needs a header row with an id column and at least one more");
  const int namedColumn = firstColumnOf(header.cells(), {"id", "node", "nodeid", "sharedname"}),
            idColumn = std::max(namedColumn, 0);
  const std::string_view first = header.cell(0);
  const bool isKeggId = first.size() > 3 && (contains(first, ':') ||
                                             (isLetter(first[0]) && first.size() == 6 && toInteger(first.substr(1))));
  const bool listsNames = namedColumn < 0 && (nodeFor(builder, first) >= 0 || isKeggId);
  if (listsNames && (isNumeral(header.cell(header.width() - 1)) || (header.width() > 2 && !isKeggId)))
    source.fail(header.line(), "a node table needs a header row that names its columns, such as id and weight");
  Table table = listsNames ? tableFrom(source, rows, {}, options)
                           : tableFrom(source, header, {header.cells().begin(), header.cells().end()}, options);
  for (std::string& key : table.header)
    if (isAmong(columnKey(key), {"compoundname", "nodename", "displayname"}) ||
        (isAmong(columnKey(key), {"symbol", "genesymbol"}) && &key != &table.header[idColumn] &&
         table.column("name") < 0))
      key = "name";
  for (const std::string& warning : table.warnings) builder.warn(warning);

  std::vector<const Table::Row*> unknown;
  for (const Table::Row& row : table.rows) {
    if (!listsNames && row.cells.size() > table.header.size())
      source.fail(row.line, "this row has more cells than the header");
    const int node = nodeFor(builder, row.cell(idColumn));
    if (node < 0)
      unknown.push_back(&row);
    else if (listsNames && row.cells.size() > 1)
      giveListedNames(builder, node, row);
    for (int column = 0; node >= 0 && !listsNames && column < static_cast<int>(row.cells.size()); column++)
      if (column != idColumn && !table.header[column].empty() && !row.cell(column).empty() &&
          !(standardKey(table.header[column]) == Attribute::weight && isMissingNumber(row.cell(column))))
        describeNode(builder, node, table.header[column], valueOf(table, row, column));
  }
  // A list of all of an organism's genes has many that one map lacks.
  if (!unknown.empty() && (!listsNames || !isKeggId || unknown.size() == table.rows.size()))
    builder.warn(InputError(source.name, unknown[0]->line,
                            std::to_string(unknown.size()) + " of " + std::to_string(table.rows.size()) +
                                " rows name no node of the network, such as " + inQuotes(unknown[0]->cell(idColumn)))
                     .what());
}

}  // namespace Gecode::Graphs
