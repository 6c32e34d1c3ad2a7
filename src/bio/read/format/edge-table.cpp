/// \file
/// Edge lists, edge tables with a header, and the Glasgow Subgraph Solver's CSV.

#include <algorithm>

#include "bio/network/keys.hh"
#include "bio/network/text.hh"
#include "bio/read/format/edge-row.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/relation.hh"

namespace Gecode::Graphs {

namespace {

class EdgeReader {
 public:
  EdgeReader(Source& source, const ReadOptions& options, const EdgeLayout& layout, const Rows& start,
             const EdgeRows& meaning)
      : source(source), options(options), layout(layout), meaning(meaning), rows(start), builder(false) {}

  /// With `oneOfEachPair`, the rows that run both ways come in mirrored pairs, and only one of each is read.
  NetworkBuilder read(bool oneOfEachPair) {
    survey();
    const bool directed = options.directed.value_or(hasArcs);
    seen = SeenEdges(directed);
    halves = oneOfEachPair;
    const bool justWeights =
        layout.header.size() <= 2 || (layout.header.size() == 3 && layout.weight >= 0 &&
                                      columnAmong(layout.header, Attribute::weight) == layout.weight);
    onlyWeights = justWeights && layout.label < 0 && layout.direction < 0;
    findNameColumns();
    builder = NetworkBuilder(directed, source.fileName());
    while (rows.next()) {
      if (rows.spansLines()) refuseSwallowedRows();
      layout.isGlasgow ? readGlasgowRow() : readRow();
    }
    addBatch();
    if (repeats > 0 && options.format.empty())
      source.warn(0, "repeated edges count once, as in Glasgow's CSV; give --format edges to keep them");
    if (builder.nodeCount() == 0 && layout.header.empty()) source.fail(0, "there are no edges in it");
    return std::move(builder);
  }

  /// Whether the first edge came again turned round, which makes it worth asking whether all do.
  bool sawMirror = false;
  /// Whether a row was made two arcs.
  bool anyBothWays = false;

 private:
  /// A pass over all rows for what only the whole table tells; plain edge lists need none.
  void survey() {
    hasArcs = meaning.hasArcs();
    const bool mayHaveCommas = rows.separator() == ',' ? contains(source.text, '"') : contains(source.text, ',');
    if (!mayHaveCommas && !layout.isGlasgow) return;
    std::vector<DecimalEvidence> columns(std::max<std::size_t>(layout.header.size(), weightColumn + 1));
    for (Rows row = rows; row.next();) {
      if (layout.isGlasgow && row.cell(1).empty() && !contains(row.cell(0), '>')) continue;
      hasArcs |= layout.isGlasgow && contains(row.cell(0), '>');
      for (int column = 0; column < std::min<int>(row.width(), columns.size()); column++)
        if (column != layout.source && column != layout.target) columns[column].see(row.cell(column));
    }
    for (std::size_t column = 0; column < columns.size(); column++)
      marks.push_back(columns[column].isNumeric() || column == static_cast<std::size_t>(weightColumn)
                          ? columns[column].mark(rows.separator(), options)
                          : 0);
    // Numbers among words are weights with a fault, unless the format is named.
    if (layout.isGlasgow && ((hasArcs && !meaning.hasArcs()) ||
                             (options.format == "csv" ? !columns[2].isNumeric() : !columns[2].hasNumber())))
      weightColumn = -1;
  }

  /// OmniPath has source_genesymbol beside source.
  void findNameColumns() {
    if (layout.header.size() <= static_cast<std::size_t>(std::max(layout.source, layout.target))) return;
    for (const char* noun : {"genesymbol", "symbol", "name"}) {
      const std::pair found(columnAmong(layout.header, columnKey(layout.header[layout.source]) + noun),
                            columnAmong(layout.header, columnKey(layout.header[layout.target]) + noun));
      if (nameColumns.first < 0 && found.first >= 0 && found.second >= 0) nameColumns = found;
    }
  }

  /// A quote that is opened by mistake may be closed by another, many rows further down.
  void refuseSwallowedRows() const {
    for (int column = 0; column < rows.width(); column++) {
      const std::string_view cell = rows.cell(column);
      const bool holdsRow =
          std::count(cell.begin(), cell.end(), rows.separator()) + 1 >= rows.width() && rows.separator() != ' ';
      if (contains(cell, '\n') && (holdsRow || column == layout.source || column == layout.target))
        source.fail(rows.line(),
                    "a quote that opens here is closed only on a later line, so the rows between would be lost; remove "
                    "or double it");
    }
  }

  /// Whether to read a row that runs both ways.
  bool isWanted(std::string_view from, std::string_view to) {
    if (halves) return from <= to;
    if (from == firstPair.second && to == firstPair.first) sawMirror = true;
    if (firstPair.first.empty() && from != to) firstPair = {std::string(from), std::string(to)};
    return true;
  }

  int nodeFor(std::string_view id, int nameColumn) {
    const int count = builder.nodeCount(), node = builder.node(id);
    if (node == count) builder.setName(node, rows.cell(nameColumn));
    return node;
  }

  char markOf(int column) const {
    return static_cast<std::size_t>(column) < marks.size() ? marks[column] : options.decimalMark;
  }

  void readRow() {
    const auto [from, to] = meaning.ends(rows);
    if (from.empty() || to.empty()) {
      const bool isLoneNode =
          !layout.header.empty() && rows.cells().size() > 1 && rows.width() == layout.source + 1 && to.empty();
      if (!isLoneNode)
        source.fail(rows.line(),
                    std::string("an edge needs two nodes, but its ") + (from.empty() ? "source" : "target") +
                        " is missing; see --separator, --columns and --format (adjlist) if the file is read wrongly");
      addBatch();
      builder.node(from);
      return;
    }
    if (layout.header.empty() ? static_cast<int>(rows.cells().size()) > layout.width && rows.width() > layout.width
                              : rows.width() > static_cast<int>(layout.header.size()))
      source.fail(rows.line(),
                  layout.header.empty()
                      ? "expected two nodes and at most a weight; choose among more cells with --columns, "
                        "put quotes around names with spaces, or give --format adjlist"
                      : "this row has more cells than the header; put quotes around a cell that holds the separator");
    // Tables that were joined repeat their header.
    if (isHeaded && from == layout.header[layout.source] && to == layout.header[layout.target]) return;
    const RowDirection direction = meaning.direction(rows);
    if (direction == RowDirection::Both && !isWanted(from, to)) return;
    const std::string_view weight = rows.cell(weightColumn);
    if (onlyWeights && rows.cellsLast() && !startsWith(weight, "{")) {
      if (!weight.empty()) batchWeights.emplace_back(batch.size(), weightIn(weight));
      batch.emplace_back(from, to);
      if (batch.size() == batchSize) addBatch();
      return;
    }
    addBatch();
    int first = nodeFor(from, nameColumns.first), second = nodeFor(to, nameColumns.second);
    if (direction == RowDirection::Backward) std::swap(first, second);
    describe(builder.addEdge(first, second));
    if (!hasArcs || options.directed || first == second || direction != RowDirection::Both) return;
    describe(builder.addEdge(second, first));
    anyBothWays = true;
  }

  void addBatch() {
    const int first = builder.addEdgesById(batch);
    for (const auto& [edge, weight] : batchWeights) builder.setEdgeWeight(first + edge, weight);
    batch.clear();
    batchWeights.clear();
  }

  void describe(int edge) {
    if (const std::string_view weight = rows.cell(weightColumn); startsWith(weight, "{"))
      readDictionary(edge, weight);
    else if (!weight.empty())
      builder.setEdgeWeight(edge, weightIn(weight));
    describeEdge(builder, edge, Attribute::label, rows.cell(layout.label));
    describeEdge(builder, edge, Attribute::sign, meaning.impliedSign(rows));
    if (layout.header.empty()) return;
    for (int column = 0; column < rows.width(); column++) {
      const std::string& key = layout.header[column];
      const bool isWeight = equalsIgnoringCase(key, Attribute::weight);
      if (column == layout.source || column == layout.target || key.empty() || isWeight) continue;

      const std::optional<double> number =
          markOf(column) ? numberWithMark(rows.cell(column), markOf(column)) : std::nullopt;
      describeEdge(builder, edge, key, number ? numberText(*number) : meaning.value(rows, column));
    }
  }

  double weightIn(std::string_view cell) const {
    if (const std::optional<double> weight = numberWithMark(cell, markOf(weightColumn))) return *weight;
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
    std::string_view from = trimmed(takeUntil(to, '>'));
    if (isArc && options.format != "csv" && from.size() > 1 && endsWith(from, "-"))
      from = trimmed(from.substr(0, from.find_last_not_of('-') + 1));
    const std::string_view label = rows.cell(isArc ? 1 : 2);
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
    if (!isArc && hasArcs && !meaning.hasArcs() && !options.directed && first != second)
      addGlasgowEdge(second, first, label);
  }

  void addGlasgowEdge(int from, int to, std::string_view label) {
    if (!seen.isNew(from, to, label)) {
      repeats++;
      return;
    }
    const int edge = builder.addEdge(from, to);
    if (weightColumn < 0 || label.empty()) return describeEdge(builder, edge, Attribute::label, label);
    const double weight = weightIn(label);
    builder.setEdgeWeight(edge, weight);
    describeEdge(builder, edge, Attribute::label, contains(label, ',') ? numberText(weight) : label);
  }

  Source& source;
  const ReadOptions& options;
  const EdgeLayout& layout;
  const EdgeRows& meaning;
  Rows rows;
  NetworkBuilder builder;
  std::vector<char> marks;
  int weightColumn = layout.weight;
  std::pair<int, int> nameColumns{-1, -1};
  const bool isHeaded = layout.header.size() > static_cast<std::size_t>(std::max(layout.source, layout.target));
  bool hasArcs = false, halves = false;
  std::pair<std::string, std::string> firstPair;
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

/// Pathway Commons' extended SIF lists its participants below its interactions. Removes and returns that table.
std::string takeParticipants(Source& source) {
  const std::size_t start =
      startsWith(source.text, "PARTICIPANT_A") ? source.text.find("\nPARTICIPANT\t") : std::string::npos;
  if (start == std::string::npos) return "";
  std::string table = source.text.substr(start);
  source.text.resize(start);
  source.kind = "extended SIF";
  return table;
}

void describeParticipants(NetworkBuilder& builder, const Source& table) {
  Rows rows(table, '\t');
  for (rows.next(); rows.next();) {
    if (rows.cell(0).empty()) continue;
    const int node = builder.node(rows.cell(0));
    // A protein's id is its symbol, and a small molecule's a number of ChEBI.
    describeNode(builder, node, contains(rows.cell(0), ':') ? "name" : Key::synonym, rows.cell(2));
    describeNode(builder, node, "participant_type", rows.cell(1));
    describeNode(builder, node, Attribute::xref, rows.cell(3));
  }
}

void remarkOnColumns(Source& source, const EdgeLayout& layout) {
  const auto named = [&](std::size_t column) {
    return column < layout.header.size() ? inQuotes(layout.header[column]) : std::to_string(column + 1);
  };
  std::string remark = "columns " + named(layout.source) + " and " + named(layout.target);
  if (layout.header.empty())
    remark += " without a header";
  else if (layout.weight >= 0)
    remark += " with weights in " + named(layout.weight);
  source.remarks.push_back(remark);
}

}  // namespace

NetworkBuilder readEdges(Source& source, const ReadOptions& options) {
  const Source participants{source.name, takeParticipants(source), {}};
  char separator = separatorOf(source, options);
  if (!options.separator && separator == ' ' && options.format != "edges" && startsWithArc(source)) separator = ',';
  Rows rows(source, separator);
  const EdgeLayout layout = findEdgeLayout(source, rows, options);
  remarkOnColumns(source, layout);
  heedMarkedIds(source, rows, layout);
  const EdgeRows meaning(source, layout, rows);
  EdgeReader reader(source, options, layout, rows, meaning);
  NetworkBuilder builder = reader.read(false);
  if (reader.sawMirror && options.format != "edges" && !options.directed.value_or(false) &&
      meaning.listsPairsBothWays(rows)) {
    builder = NetworkBuilder(false);
    builder = EdgeReader(source, options, layout, rows, meaning).read(true);
    source.remarks.emplace_back("one edge for each pair, as all are listed both ways");
  }
  if (reader.anyBothWays) source.remarks.emplace_back(symmetricRemark);
  describeParticipants(builder, participants);
  return builder;
}

bool looksLikeEdgeTable(const Source& source) {
  Rows rows(source, separatorOf(source, {}));
  while (rows.next() && rows.width() < 2) continue;
  const std::vector<std::string> header(rows.cells().begin(), rows.cells().end());
  const std::optional<NamedEnds> ends = namedEnds(header);
  return ends && (!ends->doubtful || startsWith(columnKey(rows.cell(1)), "interaction"));
}

}  // namespace Gecode::Graphs
