#include "program/cli/read-options.hh"

#include <sstream>

namespace Gecode::Graphs::Cli {

namespace {

char markNamed(const std::string& name) {
  if (name == "tab") return '\t';
  if (name == "comma") return ',';
  if (name == "semicolon") return ';';
  if (name == "space") return ' ';
  if (name == "point") return '.';
  return 0;
}

}  // namespace

void ReadArguments::declare(Declarations& options) {
  options.choice("--format", formatNames(), plain.format,
                 "The networks' format; by default the content decides, then the extension");
  options.flag("--directed", directed, "Read every edge as an arc from its first node to its second");
  options.flag("--undirected", undirected, "Ignore the direction of edges");
  options.exclusive({"--directed", "--undirected"});
  options.text("--encoding", "NAME", plain.encoding,
               "The encoding of files that are not Unicode and declare none, such as windows-1250");
  options.choice("--separator", {"tab", "comma", "semicolon", "space"}, separator,
                 "What separates the cells of a table; by default the content decides");
  options.choice("--decimal", {"point", "comma"}, decimalMark,
                 "The decimal mark in a table; by default the content decides");
  options.flag("--header", header, "The first row of an edge table names its columns");
  options.flag("--no-header", noHeader, "The first row of an edge table is an edge");
  options.exclusive({"--header", "--no-header"});
  options.text("--columns", "SOURCE,TARGET[,WEIGHT]", columns,
               "The columns of an edge table, by name or by number from 1");
  options.flag("--swap-columns", plain.swapColumns, "An edge table gives the target first and the source second");
  options.text("--sheet", "NAME", plain.sheet,
               "The sheet of a workbook, by name or by number; by default the content decides");
  options.text("--node-table", "FILE", plain.nodeTable,
               "A table of node attributes: an id column, and others such as name, type, label or weight");
}

ReadOptions ReadArguments::readOptions(const ReadOptions& base) const {
  ReadOptions options = base;
  for (const auto text : {&ReadOptions::format, &ReadOptions::encoding, &ReadOptions::nodeTable, &ReadOptions::sheet})
    if (!(plain.*text).empty()) options.*text = plain.*text;
  options.swapColumns |= plain.swapColumns;
  if (directed || undirected) options.directed = directed;
  if (header || noHeader) options.header = header;
  if (!separator.empty()) options.separator = markNamed(separator);
  if (!decimalMark.empty()) options.decimalMark = markNamed(decimalMark);
  if (!columns.empty()) options.columns.clear();
  std::istringstream list(columns);
  for (std::string column; std::getline(list, column, ',');) options.columns.push_back(column);
  return options;
}

ReadOptions withOptions(const ReadOptions& base, const std::vector<std::string>& words) {
  ReadArguments arguments;
  Declarations declared;
  arguments.declare(declared);
  parse({&declared}, words);
  return arguments.readOptions(base);
}

}  // namespace Gecode::Graphs::Cli
