/// \file
/// Edge lists, edge tables with a header, and the Glasgow Subgraph Solver's CSV.

#include <algorithm>

#include "bio/network/text.hh"
#include "bio/read/format/edge-layout.hh"
#include "bio/read/format/formats.hh"

namespace Gecode::Graphs {

namespace {

class EdgeReader {
 public:
  EdgeReader(Source& source, char separator, const ReadOptions& options)
      : source(source),
        options(options),
        rows(source, separator),
        layout(findEdgeLayout(source, rows, options)),
        builder(false) {}

  NetworkBuilder read() {
    survey();
    const bool directed = options.directed.value_or(hasArcs);
    seen = SeenEdges(directed);
    onlyWeights = layout.header.size() <= 2 || (layout.header.size() == 3 && layout.weight >= 0 &&
                                                columnAmong(layout.header, Attribute::weight) == layout.weight);
    onlyWeights &= !hasArcs;
    builder = NetworkBuilder(directed, source.fileName());
    while (rows.next())
      if (layout.isGlasgow)
        readGlasgowRow();
      else
        readRow();
    addBatch();
    if (repeats > 0 && options.format.empty())
      source.warn(0, "repeated edges count once, as in Glasgow's CSV; give --format edges to keep them");
    if (builder.nodeCount() == 0 && layout.header.empty()) source.fail(0, "there are no edges in it");
    return std::move(builder);
  }

 private:
  /// A pass over all rows for what only the whole table tells; plain edge lists need none.
  void survey() {
    directionColumn = std::max(columnAmong(layout.header, "directed"), columnAmong(layout.header, "type"));
    const bool mayHaveCommas = rows.separator() == ',' ? contains(source.text, '"') : contains(source.text, ',');
    if (!mayHaveCommas && !layout.isGlasgow && directionColumn < 0) return;
    std::vector<DecimalEvidence> columns(std::max<std::size_t>(layout.header.size(), layout.weight + 1));
    for (Rows row = rows; row.next();) {
      if (layout.isGlasgow && row.cell(1).empty() && !contains(row.cell(0), '>')) continue;
      hasArcs |= layout.isGlasgow ? contains(row.cell(0), '>') : isArc(row);
      for (int column = 0; column < std::min<int>(row.width(), columns.size()); column++)
        if (column != layout.source && column != layout.target) columns[column].see(row.cell(column));
    }
    for (std::size_t column = 0; column < columns.size(); column++)
      marks.push_back(columns[column].isNumeric() || column == static_cast<std::size_t>(layout.weight)
                          ? columns[column].mark(rows.separator(), options)
                          : 0);
    // Numbers among words are weights with a fault, unless the format is named.
    if (layout.isGlasgow && (hasArcs || (options.format == "csv" ? !columns[2].isNumeric() : !columns[2].hasNumber())))
      layout.weight = -1;
  }

  /// Gephi's column Type, or a column `directed`.
  bool isArc(const Rows& row) const {
    const std::string_view cell = row.cell(directionColumn);
    return equalsIgnoringCase(cell, "directed") ||
           (equalsIgnoringCase(cell, "true") && columnKey(layout.header[directionColumn]) == "directed");
  }

  char markOf(int column) const {
    return static_cast<std::size_t>(column) < marks.size() ? marks[column] : options.decimalMark;
  }

  void readRow() {
    const std::string_view from = rows.cell(layout.source), to = rows.cell(layout.target);
    if (from.empty() || to.empty()) {
      const bool isLoneNode =
          !layout.header.empty() && rows.cells().size() > 1 && rows.width() == layout.source + 1 && to.empty();
      if (!isLoneNode)
        source.fail(rows.line(),
                    std::string("an edge needs two nodes, but its ") + (from.empty() ? "source" : "target") +
                        " is missing; see --separator, --columns and --format if the file is read wrongly");
      addBatch();
      builder.node(from);
      return;
    }
    if (layout.header.empty() ? options.columns.empty() && rows.cells().size() > 3 && rows.width() > 3
                              : rows.width() > static_cast<int>(layout.header.size()))
      source.fail(rows.line(),
                  layout.header.empty()
                      ? "expected two nodes and at most a weight; choose among more cells with --columns, "
                        "and put quotes around names with spaces"
                      : "this row has more cells than the header; put quotes around a cell that holds the separator");
    const std::string_view weight = rows.cell(layout.weight);
    if (onlyWeights && rows.cellsLast() && !startsWith(weight, "{")) {
      if (!weight.empty()) batchWeights.emplace_back(batch.size(), weightIn(weight));
      batch.emplace_back(from, to);
      if (batch.size() == batchSize) addBatch();
      return;
    }
    addBatch();
    const int first = builder.node(from), second = builder.node(to);
    describe(builder.addEdge(first, second));
    if (hasArcs && !options.directed && first != second && !isArc(rows)) describe(builder.addEdge(second, first));
  }

  void addBatch() {
    const int first = builder.addEdgesById(batch);
    for (const auto& [edge, weight] : batchWeights) builder.setEdgeWeight(first + edge, weight);
    batch.clear();
    batchWeights.clear();
  }

  void describe(int edge) {
    if (const std::string_view weight = rows.cell(layout.weight); startsWith(weight, "{"))
      readDictionary(edge, weight);
    else if (!weight.empty())
      builder.setEdgeWeight(edge, weightIn(weight));
    if (layout.header.empty()) return;
    describeEdge(builder, edge, Attribute::label, rows.cell(layout.label));
    for (int column = 0; column < rows.width(); column++) {
      const std::string& key = layout.header[column];
      const bool isWeight = equalsIgnoringCase(key, Attribute::weight);
      if (column == layout.source || column == layout.target || key.empty() || isWeight) continue;
      const std::optional<double> number =
          markOf(column) ? numberWithMark(rows.cell(column), markOf(column)) : std::nullopt;
      describeEdge(builder, edge, key, number ? numberText(*number) : rows.cell(column));
    }
  }

  double weightIn(std::string_view cell) const {
    if (const std::optional<double> weight = numberWithMark(cell, markOf(layout.weight))) return *weight;
    source.fail(rows.line(),
                "the weight " + whyNoNumber(cell) +
                    (isNumeral(cell) || !layout.header.empty()
                         ? ""
                         : "; see --columns, --header and --format (sif, csv) if this column holds no weights"));
  }

  /// networkx writes an edge's attributes as {'weight': 2, 'colour': 'red'}.
  void readDictionary(int edge, std::string_view text) {
    if (!endsWith(text, "}"))
      source.fail(rows.line(), "the attributes " + inQuotes(text) + " lack their closing brace");
    const auto takeItem = [&](char end) {
      text = trimmed(text);
      if (!startsWith(text, "'")) return trimmed(takeUntil(text, end));
      text.remove_prefix(1);
      const std::string_view item = takeUntil(text, '\'');
      takeUntil(text, end);
      return item;
    };
    for (text = text.substr(1, text.size() - 2); !trimmed(text).empty();) {
      const std::string_view key = takeItem(':');
      describeEdge(builder, edge, key, takeItem(','));
    }
  }

  void readGlasgowRow() {
    std::string_view to = rows.cell(0);
    const bool isArc = contains(to, '>');
    const std::string_view from = trimmed(takeUntil(to, '>')), label = rows.cell(isArc ? 1 : 2);
    to = isArc ? trimmed(to) : rows.cell(1);
    if (rows.width() > (isArc ? 2 : 3))
      source.fail(rows.line(),
                  "expected two nodes and at most a label or weight; choose among more cells with --columns");
    if (from.empty() || (to.empty() && (isArc || rows.cells().size() < 2)))
      source.fail(rows.line(), "an edge needs two nodes");
    int first = builder.node(from);
    if (to.empty()) return describeNode(builder, first, Attribute::label, label);
    int second = builder.node(to);
    if (options.swapColumns) std::swap(first, second);
    addGlasgowEdge(first, second, label);
    if (!isArc && hasArcs && !options.directed && first != second) addGlasgowEdge(second, first, label);
  }

  void addGlasgowEdge(int from, int to, std::string_view label) {
    if (!seen.isNew(from, to, label)) {
      repeats++;
      return;
    }
    const int edge = builder.addEdge(from, to);
    if (layout.weight < 0 || label.empty()) return describeEdge(builder, edge, Attribute::label, label);
    const double weight = weightIn(label);
    builder.setEdgeWeight(edge, weight);
    describeEdge(builder, edge, Attribute::label, contains(label, ',') ? numberText(weight) : label);
  }

  Source& source;
  const ReadOptions& options;
  Rows rows;
  EdgeLayout layout;
  NetworkBuilder builder;
  std::vector<char> marks;
  int directionColumn = -1;
  bool hasArcs = false;
  SeenEdges seen{false};
  long repeats = 0;
  /// Edges that have at most a weight wait here, to be added together.
  static constexpr std::size_t batchSize = 32;
  bool onlyWeights = false;
  std::vector<std::pair<std::string_view, std::string_view>> batch;
  std::vector<std::pair<int, double>> batchWeights;
};

/// Glasgow's arcs `a>b` need no comma at all.
bool startsWithArc(const Source& source) {
  Lines lines(source.text);
  return lines.next() && contains(lines.text, '>') && lines.text.find_first_of(" \t;") == std::string_view::npos;
}

}  // namespace

NetworkBuilder readEdges(Source& source, const ReadOptions& options) {
  char separator = separatorOf(source, options);
  if (!options.separator && separator == ' ' && options.format != "edges" && startsWithArc(source)) separator = ',';
  return EdgeReader(source, separator, options).read();
}

}  // namespace Gecode::Graphs
