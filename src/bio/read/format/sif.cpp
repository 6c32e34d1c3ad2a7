#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/rows.hh"

namespace Gecode::Graphs {

namespace {

/// As the format has it: tabs if there are any, or else spaces. A tab at the end of a line separates nothing.
char sifSeparator(const Source& source, const ReadOptions& options) {
  if (options.separator) return options.separator;
  for (Lines lines(source.text); lines.next();)
    if (contains(lines.text, '\t')) return '\t';
  return ' ';
}

/// The types of Cytoscape's manual and of the usual pathway databases.
bool isKnownInteraction(std::string_view type) {
  return isAmong(lowered(type), {"pp",
                                 "pd",
                                 "pr",
                                 "rc",
                                 "cr",
                                 "gl",
                                 "pm",
                                 "mp",
                                 "activates",
                                 "inhibits",
                                 "binds",
                                 "regulates",
                                 "interacts",
                                 "interacts with",
                                 "interacts-with",
                                 "in-complex-with",
                                 "activation",
                                 "inhibition",
                                 "substrate",
                                 "product"}) ||
         startsWith(type, "controls-");
}

}  // namespace

NetworkBuilder readSif(Source& source, const ReadOptions& options) {
  const bool directed = options.directed.value_or(true);
  NetworkBuilder builder(directed, source.fileName());
  SeenEdges seen(directed);
  bool hasProteinPairs = false;
  for (Rows rows(source, sifSeparator(source, options)); rows.next();) {
    if (rows.cell(0).empty() || rows.width() == 2)
      source.fail(rows.line(), "expected a lone node, or a node, a type of interaction and its targets");
    const int from = builder.node(rows.cell(0));
    const std::string_view type = rows.cell(1);
    hasProteinPairs |= type == "pp";
    for (int column = 2; column < rows.width(); column++) {
      if (rows.cell(column).empty()) continue;
      const int to = builder.node(rows.cell(column));
      if (!seen.isNew(from, to, type)) continue;
      const int edge = builder.addEdge(from, to);
      for (const std::string_view key : {Attribute::label, std::string_view("interaction")})
        describeEdge(builder, edge, key, type);
    }
  }
  if (hasProteinPairs && !options.directed)
    source.warn(
        0, "pp interactions are read as arcs from left to right; give --undirected to go both ways, or --directed");
  return builder;
}

/// Only by a known type between two ids, since "a b c" alone could as well be a broken edge list.
bool looksLikeSif(const Source& source) {
  // The first lines tell, whatever the size of the file.
  const Source start{source.name, source.text.substr(0, 1 << 14), {}};
  Rows rows(start, sifSeparator(start, {}));
  bool found = false;
  for (int i = 0; i < 20 && rows.next(); i++) {
    if (rows.width() == 2 || (rows.width() == 3 && isNumeral(rows.cell(2)) && !isNumeral(rows.cell(0)))) return false;
    if (rows.width() > 2 && !found && !isKnownInteraction(rows.cell(1))) return false;
    found |= rows.width() > 2;
  }
  return found;
}

}  // namespace Gecode::Graphs
