#include "bio/read/format/edge-layout.hh"

#include <set>

#include "bio/network/storage.hh"
#include "bio/network/text.hh"
#include "bio/read/relation.hh"

namespace Gecode::Graphs {

namespace {

using RowCells = std::vector<std::string>;

RowCells cellsOf(const Rows& row) { return {row.cells().begin(), row.cells().end()}; }

/// The first rows below some place, column by column.
class Sample {
 public:
  explicit Sample(Rows row) {
    while (static_cast<int>(rows.size()) < sampledRows && row.next()) rows.push_back(cellsOf(row));
  }

  std::size_t size() const { return rows.size(); }
  bool allRowsHave(std::size_t cells) const {
    return !rows.empty() &&
           std::all_of(rows.begin(), rows.end(), [&](const RowCells& row) { return row.size() == cells; });
  }
  template <class Test>
  std::size_t count(std::size_t column, Test test) const {
    return std::count_if(rows.begin(), rows.end(),
                         [&](const RowCells& row) { return column < row.size() && test(row[column]); });
  }
  template <class Test>
  bool all(std::size_t column, Test test) const {
    return !rows.empty() && count(column, test) == rows.size();
  }
  bool isNumeric(std::size_t column) const { return all(column, isNumeral); }
  bool has(std::size_t column, std::string_view text) const {
    return count(column, [&](std::string_view cell) { return cell == text; }) > 0;
  }
  bool share(std::size_t one, std::size_t other) const {
    return count(one, [&](std::string_view cell) { return !cell.empty() && has(other, cell); }) > 0;
  }
  /// Whether the column counts up in steps of one, from 0 or 1.
  bool numbersTheRows(std::size_t column) const {
    long long next = rows.empty() || rows[0][0] != "0";
    return all(column, [&](std::string_view cell) { return toInteger(cell) == next++; });
  }

 private:
  std::vector<RowCells> rows;
};

/// SNAP's "# Directed graph" and KONECT's "% asym".
std::optional<EdgeLayout::Ends> directionInComments(Rows row) {
  for (int i = 0; i < sampledRows && row.nextOrComment() && row.isComment(); i++) {
    const std::string key = columnKey(joined(row.cells()));
    std::string_view text = row.cell(0);
    const std::string first = lowered(takeWord(text));
    if (isAmong(first, {"sym", "bip"}) || startsWith(key, "undirected") ||
        isAmong(key, {"directedfalse", "directedno", "directed0"}))
      return EdgeLayout::Ends::Edges;
    if (first == "asym" || isAmong(key, {"directed", "directedtrue", "directedyes", "directed1"}))
      return EdgeLayout::Ends::Arcs;
    for (const char* noun : {"graph", "network", "edge", "weighted", "unweighted", "multigraph"})
      if (startsWith(key, std::string("directed") + noun)) return EdgeLayout::Ends::Arcs;
  }
  return std::nullopt;
}

class LayoutFinder {
 public:
  LayoutFinder(Source& source, Rows& rows, const ReadOptions& options) : source(source), rows(rows), options(options) {}

  EdgeLayout find() {
    if (!options.columns.empty() && options.columns.size() != 2 && options.columns.size() != 3)
      source.fail(0, "--columns takes a source, a target and optionally a weight, such as 1,2 or from,to,score");
    const Rows top = rows;
    findHeader();
    const Sample sample(rows);
    // R writes a name before each row, and no cell for it in the header.
    if (!layout.header.empty() && sample.allRowsHave(layout.header.size() + 1) &&
        !sample.has(layout.header.size(), "") && hasRowNames(sample))
      layout.header.insert(layout.header.begin(), "");
    if (!options.columns.empty())
      chooseGivenColumns();
    else if (layout.header.empty())
      chooseByContent(sample);
    else
      chooseByHeader(sample);
    if (!layout.header.empty()) chooseDescribingColumns(sample);
    if (options.format == "edges" || options.format == "csv")
      layout.ends = EdgeLayout::Ends::Edges;
    else
      layout.ends = directionInComments(top).value_or(layout.ends);
    // KONECT has a time after the weight.
    if (startsWith(source.text, "%") && directionInComments(top) && layout.width == 3 && sample.allRowsHave(4)) {
      layout.width = 4;
      source.remarks.emplace_back("without its fourth column");
    }
    if (options.swapColumns) std::swap(layout.source, layout.target);
    return layout;
  }

 private:
  bool mayGuess() const { return options.format.empty() && options.columns.empty(); }

  void findHeader() {
    if (options.header.value_or(true) && findNamedHeader()) return;
    if (!options.header && mayGuess() && skipCounts()) return;
    skipTitle();
    if (options.header ? *options.header : startsWithUnknownHeader()) {
      rows.next();
      layout.header = cellsOf(rows);
    } else if (!options.header && options.format != "csv") {
      findHeaderInComment();
    }
  }

  /// Row names differ from each other, which the sources of a table with a stray separator seldom do.
  bool hasRowNames(const Sample& sample) const {
    std::set<std::string_view> names;
    const bool differ = sample.all(0, [&](std::string_view cell) { return names.insert(cell).second; });
    return differ && (sample.isNumeric(0) || (rows.separator() != ',' && sample.size() > 1 && !sample.share(0, 1)));
  }

  bool namesTheEnds(const Rows& row, bool belowRows) const {
    bool byName = false;
    for (const std::string& column : options.columns) {
      if (toInteger(trimmed(column))) continue;
      if (columnAmong(row.cells(), columnKey(column)) < 0) return false;
      byName = true;
    }
    if (byName) return true;
    // Most rows of a large table are numbers, and need no closer look.
    if (!row.isComment() && isNumeral(row.cell(0))) return false;
    const std::optional<NamedEnds> ends = namedEnds(cellsOf(row));
    return ends && (row.isComment() || (!ends->doubtful && !areIds(row, *ends, belowRows)));
  }

  /// In a small example, words such as kinase and substrate may be the nodes.
  static bool areIds(const Rows& row, const NamedEnds& ends, bool belowRows) {
    if (ends.ends == EdgeLayout::Ends::Ordered && columnKey(row.cell(ends.source)) != "subject") return false;
    const Sample below(row);
    return belowRows || below.size() == 0 || below.has(ends.target, row.cell(ends.source)) ||
           below.has(ends.source, row.cell(ends.target));
  }

  /// A header may lie below a title and notes, or be the last comment above the edges.
  bool findNamedHeader() {
    std::vector<int> widthsAbove;
    Rows row = rows;
    for (int i = 0; i < sampledRows && row.nextOrComment(); i++) {
      const auto alikeAbove = std::count(widthsAbove.begin(), widthsAbove.end(), row.width());
      if (alikeAbove <= 3 && namesTheEnds(row, alikeAbove > 0) && fitsRowsBelow(row)) {
        if (alikeAbove > 0)
          source.warn(
              row.line(),
              "this is taken as the header, and the rows above it as a title; give --no-header if they are edges");
        rows = row;
        layout.header = cellsOf(rows);
        return true;
      }
      if (!row.isComment()) widthsAbove.push_back(row.width());
    }
    return false;
  }

  /// Tells a header from a sentence that has "from" and "to" in it.
  static bool fitsRowsBelow(const Rows& header) {
    if (!header.isComment() && header.separator() != ' ') return true;
    const std::optional<NamedEnds> ends = namedEnds(cellsOf(header));
    const bool endsFirst = !ends || (ends->source == 0 && ends->target == 1);
    Rows below = header;
    if (!below.nextOrComment()) return !header.isComment();
    if (header.isComment()) return !below.isComment() && below.cells().size() == header.cells().size();
    return endsFirst || below.width() == header.width() ||
           (below.width() == header.width() + 1 && isNumeral(below.cell(0)));
  }

  /// The last comment above the edges names their columns if it has a word for each, and is no edge that was put aside.
  void findHeaderInComment() {
    Rows row = rows, comment = rows;
    while (row.nextOrComment() && row.isComment()) comment = row;
    if (!comment.isComment() || comment.width() < 3 || comment.cells().size() != row.cells().size()) return;
    const Sample below(comment);
    const auto& cells = comment.cells();
    if (std::any_of(cells.begin(), cells.end(), isNumeral) || below.has(0, cells[0]) || below.has(1, cells[0]) ||
        below.has(0, cells[1]) || below.has(1, cells[1]))
      return;
    if (comment.separator() == ' ' && !isUsualHeading(cells[0]) && !isUsualHeading(cells[1])) return;
    rows = comment;
    layout.header = cellsOf(rows);
    keepsThirdAsWeight = cells.size() == 3 && below.isNumeric(2);
  }

  /// A cheap test by the length of the first rows, which spares most edge lists a second pass.
  static bool mayHaveRows(Rows row, long long count) {
    const std::size_t bytes = row.rest().size();
    int sampled = 0;
    while (sampled < sampledRows && row.next()) sampled++;
    if (sampled < sampledRows) return sampled == count;
    const double expected = static_cast<double>(bytes) * sampled / static_cast<double>(bytes - row.rest().size());
    // Ids grow longer down a sorted list.
    return count > expected / 4 && count < expected * 2;
  }

  /// A first line may give the numbers of nodes and of edges, or one of them.
  bool skipCounts() {
    Rows first = rows;
    if (!first.next() || first.width() > 2) return false;
    const std::optional<long long> nodes = toInteger(first.cell(0)), edges = toInteger(first.cell(first.width() - 1));
    if (!nodes || !edges || *edges < 1) return false;
    if (first.width() == 2 && !mayHaveRows(first, *edges)) return false;
    IdList ids;
    long long count = 0, largest = 0;
    bool areNumbers = true, areWider = true, continuesFirst = false;
    for (Rows row = first; row.next(); count++) {
      areWider &= row.width() > first.width();
      continuesFirst |= count == 0 && row.cell(0) == first.cell(1);
      for (const int end : {0, 1}) {
        ids.intern(row.cell(end));
        areNumbers &= toInteger(row.cell(end)).has_value();
        largest = std::max(largest, toInteger(row.cell(end)).value_or(0));
      }
    }
    if (first.width() == 1 ? !areWider || (*edges != count && *nodes != ids.size())
                           : *edges != count || *nodes < ids.size())
      return false;
    if (first.width() == 2 && areNumbers && !areWider && *edges <= std::max(largest, *nodes)) {
      // In a graph of three nodes, or a chain that is listed backward, an edge fits by chance.
      const bool fitsExactly = *nodes == ids.size() && largest <= *nodes && *nodes > 3 && !continuesFirst;
      if (largest <= *nodes && *nodes > 3)
        source.warn(first.line(),
                    fitsExactly
                        ? "this row is taken as the numbers of nodes and edges; give --no-header if it is an edge"
                        : "this row is taken as an edge; give --header if it counts the nodes and edges");
      if (!fitsExactly) return false;
    }
    source.remarks.emplace_back("below a line of counts");
    rows = first;
    return true;
  }

  /// In a spreadsheet a title fills one cell. Between blanks it cannot be told from a broken row.
  void skipTitle() {
    Rows row = rows, title = rows;
    int skipped = 0;
    for (; row.separator() != ' ' && row.next() && row.width() == 1; skipped++) {
      if (contains(row.cell(0), '>') ||
          (row.separator() == ',' && row.cells().size() > 1 && !contains(row.cell(0), ' ')))
        return;
      title = row;
    }
    if (skipped == 0 || row.width() < 2) return;
    source.warn(title.line(), "this row has one cell, and is skipped as a title");
    rows = title;
  }

  /// Whether the first row has words where all the next rows have numbers or codes, or usual names of columns, and no
  /// edge uses them.
  bool startsWithUnknownHeader() {
    Rows row = rows;
    if (!row.next() || row.width() < 2 || options.format == "csv") return false;
    const RowCells first = cellsOf(row);
    const Sample below(row);
    const auto isNumber = [](std::string_view cell) {
      return toNumber(cell) || isNumeral(cell) || equalsIgnoringCase(cell, "nan");
    };
    if (below.size() == 0 || std::any_of(first.begin(), first.end(), isNumber)) return false;
    bool sameStem = false;
    for (const int end : {0, 1}) {
      if (below.has(end, first[0]) || below.has(end, first[1]) ||
          (first.size() > 2 && (below.has(2, first[end]) || below.has(end, first[2]))))
        return false;
      sameStem |= !first[0].empty() && below.count(end, [&](std::string_view cell) {
        return startsWith(cell, std::string_view(first[0]).substr(0, first[0].size() - 1));
      }) > 0;
    }
    const auto headsNumbers = [&](std::size_t column) { return !first[column].empty() && below.isNumeric(column); };
    bool headsValues = false;
    for (std::size_t column = 0; column < std::min<std::size_t>(first.size(), sampledRows); column++)
      headsValues |= (column >= 2 || columnKey(first[column]) == Attribute::weight) && headsNumbers(column);
    const bool areUsual = isUsualHeading(first[0]) && isUsualHeading(first[1]);
    if ((namedEnds(first) || areUsual) && (headsValues || !sameStem)) return true;
    if (headsValues && columnAmong(first, Attribute::weight) >= 0) return true;
    if (first[0].empty() && below.numbersTheRows(0)) return true;
    const auto isCode = [](std::string_view cell) {
      return cell.size() > 2 && (cell.find_first_of("0123456789") != std::string_view::npos || lowered(cell) != cell) &&
             std::none_of(cell.begin() + 1, cell.end(), [](char c) { return c >= 'a' && c <= 'z'; });
    };
    const auto headsCodes = [&](std::size_t column) {
      const std::string& word = first[column];
      return word.size() > 2 && !isCode(word) && word.find_first_of("0123456789") >= word.size() - 1 &&
             below.size() > 1 && below.all(column, isCode);
    };
    if (!headsValues && !((headsNumbers(0) || headsCodes(0)) && (headsNumbers(1) || headsCodes(1)))) return false;
    source.warn(row.line(), "this row is taken as a header; give --no-header if it is an edge, or --header to say so");
    return true;
  }

  int weightColumn() const {
    return firstColumnOf(layout.header, {"weight", "cost", "length", "distance", "edgeweight"});
  }

  void chooseGivenColumns() {
    std::vector<int> columns;
    for (const std::string& name : options.columns) {
      const long long number = toInteger(trimmed(name)).value_or(columnAmong(layout.header, columnKey(name)) + 1);
      if (number < 1 || number > 1'000'000)
        source.fail(0, "the table has no column " + inQuotes(name) + " (columns count from 1)");
      if (std::count(columns.begin(), columns.end(), number - 1) > 0) source.fail(0, "--columns names a column twice");
      columns.push_back(static_cast<int>(number) - 1);
    }
    layout.source = columns[0];
    layout.target = columns[1];
    layout.weight = columns.size() > 2 ? columns[2] : weightColumn();
    layout.width = INT32_MAX;
    const std::optional<NamedEnds> named = namedEnds(layout.header);
    layout.ends = named ? named->ends : EdgeLayout::Ends::Ordered;
  }

  static bool holdsRelations(const Sample& sample, std::size_t column) {
    const std::size_t unstated =
        sample.count(column, [](std::string_view cell) { return equalsIgnoringCase(cell, "unknown"); });
    return 2 * sample.count(column, [](std::string_view cell) { return relationNamed(cell).isKnown(); }) >
           sample.size() - unstated;
  }

  /// Whether the rows are statements such as "a activates b": the outer columns share nodes and the middle one none.
  static bool holdsTriples(const Sample& sample, std::size_t first) {
    const std::size_t middle = first + 1, last = first + 2;
    const auto isFilled = [](std::string_view cell) { return !cell.empty(); };
    if (!sample.all(middle, isFilled) || !sample.all(last, isFilled) || sample.count(middle, isNumeral) > 0 ||
        sample.share(first, middle) || sample.share(middle, last))
      return false;
    if (sample.isNumeric(last) && !sample.isNumeric(first)) return false;
    return (holdsRelations(sample, middle) && !holdsRelations(sample, last)) ||
           (sample.share(first, last) && !sample.isNumeric(last));
  }

  void takeTriples(int first) {
    layout.source = first;
    layout.label = first + 1;
    layout.target = first + 2;
    layout.ends = EdgeLayout::Ends::Ordered;
  }

  /// Genes with their measurements are the commonest table that is no network.
  void refuseMeasurements(const Sample& sample) const {
    const auto isFraction = [](std::string_view cell) {
      return isNumeral(cell) && !toInteger(cell) && !endsWith(cell, ".0");
    };
    const std::size_t target = layout.target;
    const bool areMeasured = 2 * sample.count(target, isFraction) > sample.size() ||
                             (sample.isNumeric(target + 1) && sample.isNumeric(target + 2));
    const bool describes =
        target < layout.header.size() &&
        isAmong(columnKey(layout.header[target]), {"name", "label", "description", "type", "function", "annotation"});
    if (mayGuess() &&
        (describes || (areMeasured && sample.isNumeric(target) && sample.count(layout.source, isNumeral) == 0)))
      source.fail(0, "this looks like a table of nodes and their " +
                         std::string(describes ? "attributes" : "measurements") +
                         ", or a matrix that is not square, and not of edges; give it as --node-table, or name its "
                         "ends with --columns");
  }

  void chooseByHeader(const Sample& sample) {
    layout.weight = keepsThirdAsWeight ? 2 : weightColumn();
    const RowCells& header = layout.header;
    if (const std::optional<NamedEnds> named = namedEnds(header)) {
      layout.source = named->source;
      layout.target = named->target;
      layout.ends = named->ends;
    } else if (header.size() >= 2) {
      const bool isNumbered =
          header.size() > 2 && (isAmong(columnKey(header[0]), {"", "unnamed0", "index", "edgeid", "interactionid"}) ||
                                (sample.numbersTheRows(0) && !sample.isNumeric(1)));
      layout.source = isNumbered;
      layout.target = isNumbered + 1;
      if (holdsTriples(sample, isNumbered) && header.size() > isNumbered + 2U) takeTriples(isNumbered);
      refuseMeasurements(sample);
      if (header.size() > 2)
        source.warn(rows.line(), "the edges are taken from the columns " + inQuotes(header[layout.source]) + " and " +
                                     inQuotes(header[layout.target]) + "; choose others with --columns");
    }
    if (layout.weight == layout.source || layout.weight == layout.target || header.size() < 2)
      source.fail(rows.line(), "the header lacks a source or a target column; name them with --columns");
    for (const std::string stem : {"systematicnameinteractor", "biogrididinteractor", "interactor"})
      if (const std::pair spare(columnAmong(header, stem + "a"), columnAmong(header, stem + "b"));
          layout.ends == EdgeLayout::Ends::Edges && spare.first >= 0 && spare.second >= 0)
        layout.spareEnds.push_back(options.swapColumns ? std::pair(spare.second, spare.first) : spare);
  }

  void chooseDescribingColumns(const Sample& sample) {
    const auto isFree = [&](int column) { return column >= 0 && column != layout.source && column != layout.target; };
    for (const char* key :
         {"label", "interaction", "interactiontype", "predicate", "relation", "relationship", "experimentalsystem"})
      if (const int column = columnAmong(layout.header, key); layout.label < 0 && isFree(column)) layout.label = column;
    // Gephi's column Type has directions, and other tables' has relations.
    const auto isSpeltOut = [](std::string_view cell) {
      return endsWith(lowered(cell), "directed") || equalsIgnoringCase(cell, "mutual");
    };
    const auto isDirection = [](std::string_view cell) { return directionIn(cell) != RowDirection::Unknown; };
    for (const char* key :
         {"isdirected", "directed", "isdirectional", "direction", "directionality", "dir", "type", "edgetype"}) {
      const int column = columnAmong(layout.header, key);
      if (!isFree(column)) continue;
      const bool isType = endsWith(key, "type"), isSigned = sample.has(column, "-1") || sample.has(column, "+");
      if (layout.direction < 0 && !isSigned &&
          (isType ? sample.count(column, isSpeltOut) : sample.count(column, isDirection)) > 0)
        layout.direction = column;
      else if (layout.label < 0 && holdsRelations(sample, column))
        layout.label = column;
    }
  }

  void chooseByContent(const Sample& sample) {
    layout.weight = 2;
    layout.isGlasgow = (rows.separator() == ',' || rows.separator() == ';') && options.format != "edges";
    if (layout.isGlasgow) layout.label = 2;
    if (!mayGuess() || sample.count(0, [](std::string_view cell) { return contains(cell, '>'); }) > 0) return;
    const auto holdsDirections = [&](int column) {
      return sample.all(column, [](std::string_view cell) {
        return isAmong(cell, {"U", "D"}) || isAmong(lowered(cell), {"directed", "undirected"});
      }) && !sample.share(column, 0);
    };
    const auto readAs = [&](int weight, int label, int direction, int width) {
      layout.isGlasgow = false;
      std::tie(layout.weight, layout.label, layout.direction, layout.width) = std::tie(weight, label, direction, width);
    };
    if (holdsTriples(sample, 0)) {
      readAs(3, 1, -1, 4);
      takeTriples(0);
    } else if (holdsDirections(3) || (holdsDirections(2) && !layout.isGlasgow)) {
      holdsDirections(3) ? readAs(2, -1, 3, 4) : readAs(3, -1, 2, 4);
    } else if (holdsRelations(sample, 2) && !sample.has(1, "")) {
      // TRRUST has references after the relation.
      readAs(-1, 2, -1, 4);
      layout.ends = EdgeLayout::Ends::Ordered;
      if (!sample.allRowsHave(3)) source.remarks.emplace_back("without its fourth column");
    } else {
      refuseMeasurements(sample);
    }
  }

  Source& source;
  Rows& rows;
  const ReadOptions& options;
  EdgeLayout layout;
  /// A comment that only may be a header does not change what the columns mean.
  bool keepsThirdAsWeight = false;
};

}  // namespace

EdgeLayout findEdgeLayout(Source& source, Rows& rows, const ReadOptions& options) {
  return LayoutFinder(source, rows, options).find();
}

}  // namespace Gecode::Graphs
