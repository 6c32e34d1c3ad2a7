#include "bio/read/format/edge-layout.hh"

#include "bio/network/text.hh"

namespace Gecode::Graphs {

namespace {

/// The names by which programs and databases head the two ends, as column keys.
constexpr std::pair<std::string_view, std::string_view> endNames[] = {{"source", "target"},
                                                                      {"from", "to"},
                                                                      {"src", "dst"},
                                                                      {"src", "dest"},
                                                                      {"src", "tgt"},
                                                                      {"source", "destination"},
                                                                      {"sourcenode", "targetnode"},
                                                                      {"sourceid", "targetid"},
                                                                      {"fromnode", "tonode"},
                                                                      {"fromnodeid", "tonodeid"},
                                                                      {"regulator", "target"},
                                                                      {"tf", "target"},
                                                                      {"interactora", "interactorb"}};
/// These are also likely ids, so they only count in a row that no edge could be, or above ends that look otherwise.
constexpr std::pair<std::string_view, std::string_view> doubtfulEndNames[] = {
    {"node1", "node2"},       {"nodea", "nodeb"},       {"gene1", "gene2"}, {"genea", "geneb"},
    {"protein1", "protein2"}, {"proteina", "proteinb"}, {"id1", "id2"}};

template <class Names, class Pairs>
std::optional<std::pair<int, int>> endColumns(const Names& names, const Pairs& pairs) {
  for (const auto& [source, target] : pairs)
    if (columnAmong(names, source) >= 0 && columnAmong(names, target) >= 0)
      return std::pair(columnAmong(names, source), columnAmong(names, target));
  return std::nullopt;
}

class LayoutFinder {
 public:
  LayoutFinder(Source& source, Rows& rows, const ReadOptions& options) : source(source), rows(rows), options(options) {}

  EdgeLayout find() {
    if (!options.columns.empty() && options.columns.size() != 2 && options.columns.size() != 3)
      source.fail(0, "--columns takes a source, a target and optionally a weight, such as 1,2 or from,to,score");
    if (!options.header.value_or(true) || !findNamedHeader()) {
      skipTitle();
      if (options.header ? *options.header : startsWithUnknownHeader()) {
        rows.next();
        takeHeader();
      }
    }
    if (!options.columns.empty())
      chooseGivenColumns();
    else if (layout.header.empty())
      chooseByContent();
    else
      chooseByHeader();
    if (options.swapColumns) std::swap(layout.source, layout.target);
    return layout;
  }

 private:
  void takeHeader() { layout.header.assign(rows.cells().begin(), rows.cells().end()); }

  bool namesTheEnds(const Rows& row) const {
    bool byName = false;
    for (const std::string& column : options.columns) {
      if (toInteger(trimmed(column))) continue;
      if (columnAmong(row.cells(), columnKey(column)) < 0) return false;
      byName = true;
    }
    return byName || endColumns(row.cells(), endNames);
  }

  /// A header may lie below a title and notes, or be the last comment above the edges.
  bool findNamedHeader() {
    std::vector<int> widthsAbove;
    Rows row = rows;
    for (int i = 0; i < sampledRows && row.nextOrComment(); i++) {
      const bool isHeader = namesTheEnds(row) || (row.isComment() && endColumns(row.cells(), doubtfulEndNames));
      if (isHeader && fitsRowsBelow(row) && std::count(widthsAbove.begin(), widthsAbove.end(), row.width()) <= 3) {
        if (std::count(widthsAbove.begin(), widthsAbove.end(), row.width()) > 0)
          source.warn(
              row.line(),
              "this is taken as the header, and the rows above it as a title; give --no-header if they are edges");
        rows = row;
        takeHeader();
        return true;
      }
      if (!row.isComment()) widthsAbove.push_back(row.width());
    }
    return false;
  }

  /// Tells a header from a sentence that has "from" and "to" in it.
  static bool fitsRowsBelow(const Rows& header) {
    if (!header.isComment() && header.separator() != ' ') return true;
    const bool endsFirst = endColumns(header.cells(), endNames).value_or(std::pair(0, 1)) == std::pair(0, 1);
    Rows below = header;
    if (!below.nextOrComment()) return !header.isComment();
    if (header.isComment()) return !below.isComment() && below.cells().size() == header.cells().size();
    return endsFirst || below.width() == header.width();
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

  /// Whether the first row has words where all the next rows have numbers, or usual names of columns that no edge uses.
  bool startsWithUnknownHeader() {
    Rows row = rows;
    if (!row.next() || row.width() < 2 || options.format == "csv") return false;
    const std::vector<std::string> first(row.cells().begin(), row.cells().end());
    const long line = row.line();
    std::vector<bool> numbersBelow(first.size(), true);
    bool isReused = false, hasRows = false, sameStem = false;
    for (int i = 0; i < sampledRows && row.next(); i++, hasRows = true) {
      for (std::size_t column = 0; column < std::min<std::size_t>(first.size(), sampledRows); column++)
        numbersBelow[column] = numbersBelow[column] && isNumeral(row.cell(static_cast<int>(column)));
      for (const int end : {0, 1}) {
        isReused |= row.cell(end) == first[0] || row.cell(end) == first[1];
        sameStem |=
            !first[0].empty() && startsWith(row.cell(end), std::string_view(first[0]).substr(0, first[0].size() - 1));
      }
    }
    const auto isHeading = [&](std::size_t column) {
      return numbersBelow[column] && !first[column].empty() && !isNumeral(first[column]);
    };
    bool headsNumbers = false, hasNumber = false;
    for (std::size_t column = 0; column < first.size(); column++) {
      headsNumbers |= (column >= 2 || columnKey(first[column]) == Attribute::weight) && isHeading(column);
      hasNumber |= toNumber(first[column]) || isNumeral(first[column]) || equalsIgnoringCase(first[column], "nan");
    }
    if (!hasRows || isReused || hasNumber) return false;
    if (endColumns(first, doubtfulEndNames) && (headsNumbers || !sameStem)) return true;
    if (headsNumbers && columnAmong(first, Attribute::weight) >= 0) return true;
    if (!headsNumbers && !(isHeading(0) && isHeading(1))) return false;
    source.warn(line, "this row is taken as a header; give --no-header if it is an edge, or --header to say so");
    return true;
  }

  int weightColumn() const {
    for (const std::string_view key : {"weight", "cost", "length", "distance"})
      if (const int column = columnAmong(layout.header, key); column >= 0) return column;
    return -1;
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
  }

  void chooseByHeader() {
    const std::pair<int, int> otherwise = endColumns(layout.header, doubtfulEndNames).value_or(std::pair(0, 1));
    std::tie(layout.source, layout.target) = endColumns(layout.header, endNames).value_or(otherwise);
    layout.weight = weightColumn();
    if (layout.weight == layout.source || layout.weight == layout.target || layout.header.size() < 2)
      source.fail(rows.line(), "the header lacks a source or a target column; name them with --columns");
    if (layout.header.size() > 2 && !endColumns(layout.header, endNames) &&
        !endColumns(layout.header, doubtfulEndNames))
      source.warn(rows.line(), "the edges are taken from the columns " + inQuotes(layout.header[0]) + " and " +
                                   inQuotes(layout.header[1]) + "; choose others with --columns");
    if (columnAmong(layout.header, Attribute::label) < 0) layout.label = columnAmong(layout.header, "interaction");
  }

  void chooseByContent() {
    layout.weight = 2;
    layout.isGlasgow = (rows.separator() == ',' || rows.separator() == ';') && options.format != "edges";
    if (layout.isGlasgow) layout.label = 2;
  }

  Source& source;
  Rows& rows;
  const ReadOptions& options;
  EdgeLayout layout;
};

}  // namespace

EdgeLayout findEdgeLayout(Source& source, Rows& rows, const ReadOptions& options) {
  return LayoutFinder(source, rows, options).find();
}

}  // namespace Gecode::Graphs
