/// \file
/// Adjacency matrices, with labels or without, and adjacency lists.

#include <map>
#include <set>

#include "bio/network/text.hh"
#include "bio/read/format/edge-layout.hh"
#include "bio/read/format/formats.hh"

namespace Gecode::Graphs {

namespace {

bool isAbsent(std::string_view cell) {
  return cell.empty() || (cell.size() <= 5 && isAmong(lowered(cell), {"na", "nan", "n/a", "-", ".", "inf", "false"}));
}
bool isMatrixValue(std::string_view cell) {
  return isNumeral(cell) || isAbsent(cell) || equalsIgnoringCase(cell, "true");
}

/// A column's label may have lost its case or, in R, its punctuation.
template <class Labels>
bool hasLabel(const Labels& labels, std::size_t from, std::string_view label) {
  const std::string key = columnKey(label);
  return !key.empty() && std::any_of(labels.begin() + from, labels.end(),
                                     [&](std::string_view other) { return columnKey(other) == key; });
}

/// How the first rows of a table fit a square matrix.
struct MatrixShape {
  /// Before the first row of numbers.
  Rows rows;
  std::vector<std::string> labels{};
  std::size_t size = 0;
  bool rowsHaveLabels = false;
};

/// Its size is 0 if the table starts otherwise than a matrix.
MatrixShape matrixShapeOf(const Source& source, char separator) {
  MatrixShape shape{Rows(source, separator)};
  Rows first = shape.rows;
  while (first.next() && first.width() == 1) shape.rows = first;
  Rows second = first;
  if (first.width() == 0 || !second.next()) return shape;
  const auto& top = first.cells();
  if (!top[0].empty() && std::all_of(top.begin(), top.begin() + first.width(), isNumeral) &&
      second.width() <= first.width()) {
    shape.size = first.width();
    return shape;
  }
  // The corner may be missing, empty or filled.
  const auto labelsBelow = [&](std::size_t from) { return hasLabel(top, from, second.cell(0)); };
  const bool hasCorner =
      second.width() <= first.width() && (top[0].empty() || (labelsBelow(1) && top[0] != second.cell(0)));
  shape.rowsHaveLabels =
      labelsBelow(hasCorner) && (hasCorner || second.width() > first.width() || !isNumeral(second.cell(0)));
  if (!std::all_of(second.cells().begin() + shape.rowsHaveLabels, second.cells().end(), isMatrixValue)) return shape;
  shape.labels.assign(top.begin() + hasCorner, top.begin() + first.width());
  shape.size = shape.labels.size();
  shape.rows = first;
  return shape;
}

struct MatrixEntry {
  int row, column;
  double value;
  bool operator<(const MatrixEntry& other) const {
    return std::tie(row, column, value) < std::tie(other.row, other.column, other.value);
  }
};

class MatrixReader {
 public:
  MatrixReader(Source& source, const ReadOptions& options)
      : source(source), options(options), shape(matrixShapeOf(source, separatorOf(source, options))) {
    if (shape.size == 0)
      source.fail(
          0, "this is no adjacency matrix: it needs rows of numbers, with or without labels above and beside them");
    for (std::size_t node = 0; node < shape.size; node++) {
      const std::string id = shape.labels.empty() ? std::to_string(node + 1) : shape.labels[node];
      if (id.empty() || ids.intern(id) != static_cast<int>(node))
        source.fail(shape.rows.line(), "the matrix has an empty or repeated label " + inQuotes(id));
    }
  }

  NetworkBuilder read() {
    readEntries();
    if (shape.labels.empty()) source.remarks.emplace_back("nodes numbered from 1");
    dropConstantDiagonal();
    std::sort(entries.begin(), entries.end());
    const auto hasMirror = [&](const MatrixEntry& entry) {
      return std::binary_search(entries.begin(), entries.end(), MatrixEntry{entry.column, entry.row, entry.value});
    };
    const bool symmetric = std::all_of(entries.begin(), entries.end(), hasMirror),
               isTriangle = !filledAbove || !filledBelow;
    const bool weighted =
        std::any_of(entries.begin(), entries.end(), [](const MatrixEntry& entry) { return entry.value != 1; });
    NetworkBuilder builder(options.directed.value_or(!symmetric && !isTriangle), source.fileName());
    if (builder.isDirected())
      source.remarks.emplace_back(options.swapColumns ? "from column to row" : "from row to column");
    for (int node = 0; node < ids.size(); node++) builder.addNode(respelt.count(node) > 0 ? respelt[node] : ids[node]);
    for (const MatrixEntry& entry : entries) {
      if (!builder.isDirected() && entry.row > entry.column && hasMirror(entry)) continue;
      const int edge =
          options.swapColumns ? builder.addEdge(entry.column, entry.row) : builder.addEdge(entry.row, entry.column);
      if (weighted) builder.setEdgeWeight(edge, entry.value);
    }
    return builder;
  }

 private:
  void readEntries() {
    DecimalEvidence evidence;
    const bool hasCommas = contains(source.text, ',');
    for (Rows row = shape.rows; hasCommas && row.next();) {
      for (int column = shape.rowsHaveLabels; column < row.width(); column++) evidence.see(row.cell(column));
      if (evidence.mark(row.separator(), options) != 0) break;
    }
    const char mark = evidence.mark(shape.rows.separator(), options);
    std::vector<bool> seen(shape.size);
    std::size_t count = 0;
    for (Rows rows = shape.rows; rows.next(); count++) {
      const std::size_t row = shape.rowsHaveLabels ? rowLabelled(rows.cell(0), count) : count,
                        width = rows.width() - shape.rowsHaveLabels;
      if (row >= shape.size || seen[row])
        source.fail(rows.line(), shape.rowsHaveLabels
                                     ? "the matrix has no column, or a second row, for " + inQuotes(rows.cell(0))
                                     : "the matrix has more rows than columns");
      if (width > shape.size || (rows.separator() == ' ' && width < shape.size && width != row && width != row + 1))
        source.fail(rows.line(),
                    "this row of the matrix has " + counted(width, "value") + ", not " + std::to_string(shape.size));
      seen[row] = true;
      for (std::size_t column = 0; column < width; column++) add(rows, row, column, mark);
    }
    if (count < shape.size)
      source.fail(0, "the matrix has " + counted(shape.size, "column") + " but " + counted(count, "row"));
  }

  /// A row whose label differs from its column's only in case or punctuation names the node.
  std::size_t rowLabelled(std::string_view label, std::size_t place) {
    if (ids.find(label) >= 0 || place >= shape.size || columnKey(label) != columnKey(shape.labels[place]))
      return ids.find(label);
    respelt[static_cast<int>(place)] = label;
    return place;
  }

  void add(const Rows& rows, std::size_t row, std::size_t column, char mark) {
    const std::string_view cell = rows.cell(static_cast<int>(column + shape.rowsHaveLabels));
    const bool isBlank = isAbsent(cell) && !equalsIgnoringCase(cell, "false");
    filledAbove |= row < column && !isBlank;
    filledBelow |= row > column && !isBlank;
    if (cell == "0" || isAbsent(cell)) return;
    const std::optional<double> value = equalsIgnoringCase(cell, "true") ? 1 : numberWithMark(cell, mark);
    if (!value) source.fail(rows.line(), "in the matrix, " + whyNoNumber(cell));
    if (*value != 0) entries.push_back({static_cast<int>(row), static_cast<int>(column), *value});
  }

  /// A matrix of similarities has one value all along its diagonal, and means no loops by it.
  void dropConstantDiagonal() {
    const auto isLoop = [](const MatrixEntry& entry) { return entry.row == entry.column; };
    const auto first = std::find_if(entries.begin(), entries.end(), isLoop);
    const std::size_t alike = std::count_if(
        first, entries.end(), [&](const MatrixEntry& entry) { return isLoop(entry) && entry.value == first->value; });
    if (alike < shape.size) return;
    entries.erase(std::remove_if(entries.begin(), entries.end(), isLoop), entries.end());
    source.remarks.emplace_back("without its constant diagonal");
  }

  Source& source;
  const ReadOptions& options;
  const MatrixShape shape;
  IdList ids;
  std::map<int, std::string> respelt;
  std::vector<MatrixEntry> entries;
  bool filledAbove = false, filledBelow = false;
};

/// The node and its neighbours in a row such as "a b c" or "a: b, c".
std::vector<std::string_view> idsInList(const Rows& row) {
  std::vector<std::string_view> ids;
  const bool hasColon = endsWith(row.cell(0), ":");
  for (std::string_view cell : row.cells()) {
    if (hasColon && !cell.empty() && (ids.empty() || cell.back() == ',')) cell.remove_suffix(1);
    if (!cell.empty() && cell != ":") ids.push_back(cell);
  }
  return ids;
}

Rows listRows(const Source& source, const ReadOptions& options) {
  Rows words(source, ' ');
  const bool hasColon = words.next() && endsWith(words.cell(0), ":");
  // Short rows leave no separator splitting most rows.
  char separator = ' ';
  for (const char other : {',', ';', '\t'})
    if (!hasColon &&
        (contains(words.rest().substr(0, 1 << 16), other) || (words.width() == 1 && contains(words.cell(0), other))))
      separator = other;
  return {source, options.separator ? options.separator : separator};
}

}  // namespace

NetworkBuilder readMatrix(Source& source, const ReadOptions& options) { return MatrixReader(source, options).read(); }

bool looksLikeMatrix(const Source& source) {
  const MatrixShape shape = matrixShapeOf(source, separatorOf(source, {}));
  if (shape.size < 2 || namesEnds(shape.labels)) return false;
  if (shape.rowsHaveLabels) {
    constexpr std::size_t rowsToLabel = 8;
    std::size_t rows = 0, labelled = 0;
    for (Rows row = shape.rows; rows < rowsToLabel && row.next(); rows++)
      labelled += row.width() > 1 && hasLabel(shape.labels, 0, row.cell(0)) &&
                  std::all_of(row.cells().begin() + 1, row.cells().end(), isMatrixValue);
    // The reader names the fault in a matrix that is nearly right.
    return shape.size > 2 && labelled > 1 ? 2 * labelled > rows : labelled == rows && rows == shape.size;
  }
  std::vector<std::vector<std::string>> cells;
  for (Rows row = shape.rows; cells.size() <= std::min<std::size_t>(shape.size, sampledRows) && row.next();) {
    if (static_cast<std::size_t>(row.width()) != shape.size) return false;
    cells.emplace_back(row.cells().begin(), row.cells().begin() + std::min(row.width(), 3));
  }
  if (shape.size < 3 || cells.size() != std::min<std::size_t>(shape.size, sampledRows + 1)) return false;
  if (shape.size > 3) return true;
  // Three rows of three may as well be three edges with weights.
  bool areBits = true, areDistances = true, hasFraction = false;
  for (const int i : {0, 1, 2})
    for (const int j : {0, 1, 2}) {
      if (!isNumeral(cells[i][j])) return false;
      areBits &= isAmong(cells[i][j], {"0", "1"});
      areDistances &=
          cells[i][j] == cells[j][i] && cells[i][i] == cells[0][0] && (cells[0][0] == "0" || cells[0][0] == "1");
      hasFraction |= j < 2 && !toInteger(cells[i][j]);
    }
  return areBits || areDistances || hasFraction;
}

NetworkBuilder readAdjacencyList(Source& source, const ReadOptions& options) {
  IdList ids;
  std::vector<std::pair<int, int>> arcs;
  for (Rows rows = listRows(source, options); rows.next();) {
    const std::vector<std::string_view> list = idsInList(rows);
    for (const std::string_view id : list) {
      if (startsWith(id, "{"))
        source.fail(rows.line(),
                    "this is networkx's multiline adjacency list; write the graph as GraphML or as an edge list");
      const int node = ids.intern(id);
      if (id.data() != list[0].data()) arcs.emplace_back(ids.find(list[0]), node);
    }
  }
  // An undirected graph lists each pair at one end, or each at both.
  std::vector<std::pair<int, int>> sorted = arcs;
  std::sort(sorted.begin(), sorted.end());
  bool anyMirrored = false, anyAlone = false;
  for (const auto& [from, to] : arcs)
    if (from != to)
      (std::binary_search(sorted.begin(), sorted.end(), std::pair(to, from)) ? anyMirrored : anyAlone) = true;
  NetworkBuilder builder(options.directed.value_or(anyMirrored && anyAlone), source.fileName());
  for (int node = 0; node < ids.size(); node++) builder.node(ids[node]);
  SeenEdges seen(builder.isDirected());
  for (const auto& [from, to] : arcs)
    if (seen.isNew(from, to, "")) builder.addEdge(from, to);
  return builder;
}

bool looksLikeAdjacencyList(const Source& source) {
  // networkx starts its lists with three comments, of which the second has the time.
  if (startsWith(source.text, "#") && contains(source.text.substr(0, 1024), "\n# GMT ")) return true;
  IdList heads, neighbours;
  std::set<std::size_t> lengths;
  bool allHaveColons = true;
  for (Rows rows = listRows(source, {}); rows.next();) {
    const std::vector<std::string_view> list = idsInList(rows);
    if (list.empty() || heads.find(list[0]) >= 0 || rows.cell(0).empty() || contains(list[0], '>') ||
        (rows.cell(1).empty() && list.size() > 1))
      return false;
    heads.intern(list[0]);
    allHaveColons &= endsWith(rows.cell(0), ":") || rows.cell(1) == ":";
    lengths.insert(list.size());
    if (heads.size() == sampledRows && lengths.size() == 1 && !allHaveColons) return false;
    for (std::size_t at = 1; at < list.size(); at++) neighbours.intern(list[at]);
  }
  // Without colons, only if every neighbour has a list of its own, and the rows are not all like edges.
  for (int node = 0; !allHaveColons && node < neighbours.size(); node++)
    if (heads.find(neighbours[node]) < 0) return false;
  return neighbours.size() > 0 &&
         (allHaveColons || (lengths.size() > 1 && (*lengths.rbegin() > 2 || heads.size() > 2)));
}

}  // namespace Gecode::Graphs
