#include "bio/read/rows.hh"

#include <algorithm>
#include <cstring>
#include <map>

#include "bio/network/text.hh"

namespace Gecode::Graphs {

namespace {

/// Also without the zero-width spaces and byte-order marks that pasting leaves.
std::string_view fullyTrimmed(std::string_view cell) {
  for (std::size_t before = 0; before != cell.size();) {
    cell = trimmed(cell);
    before = cell.size();
    if (cell.empty() || ((cell.front() | cell.back()) & 0x80) == 0) break;
    for (const std::string_view blank : {"\xE2\x80\x8B", "\xEF\xBB\xBF"}) {
      if (startsWith(cell, blank)) cell.remove_prefix(blank.size());
      if (endsWith(cell, blank)) cell.remove_suffix(blank.size());
    }
  }
  return cell;
}

/// The separator that a first line such as `sep=;` announces to Excel, or 0.
char announcedSeparator(std::string_view text) {
  return text.size() > 5 && equalsIgnoringCase(text.substr(0, 4), "sep=") && text[5] == '\n' && text[4] != '\n'
             ? text[4]
             : 0;
}

/// How a separator splits the first rows.
struct Split {
  /// The rows above the first one that it splits, which may be a title.
  int skipped = 0;
  /// The other rows, those of them that it splits, and the most that it splits into the same number of cells.
  int rows = 0, split = 0, alike = 0;
  bool onlyBetweenDigits = true, leavesBlanksInFirstCell = false, cutsQuotes = false;

  bool splitsEveryRow() const { return skipped == 0 && split == rows; }
  /// The rows that it explains, if they are most. A title counts, or one with a comma would outvote the true separator.
  int fit() const {
    const int longestTitle = split > 1 ? std::max(3, split) : split;
    if (split == rows && skipped <= longestTitle) return split + skipped;
    return 2 * split > rows + skipped ? split : 0;
  }
};

/// Whether a table that blanks split evenly only happens to have the separator in it.
bool blanksFitBetter(const Split& blanks, const Split& other, char separator) {
  if (!blanks.splitsEveryRow() || blanks.alike < blanks.rows) return false;
  if (other.cutsQuotes && !blanks.cutsQuotes) return true;
  const bool areDecimalCommas = separator == ',' && other.onlyBetweenDigits && other.leavesBlanksInFirstCell;
  if (other.splitsEveryRow()) return areDecimalCommas;
  const bool splitsAllBelowTitle = other.skipped == 1 && other.split == other.rows;
  return !splitsAllBelowTitle || other.leavesBlanksInFirstCell;
}

Split splitBy(const Source& source, char separator) {
  Split result;
  std::map<int, int> rowsOfWidth;
  Rows rows(source, separator);
  for (int i = 0; i < sampledRows && rows.next(); i++) {
    const std::vector<std::string_view>& cells = rows.cells();
    // The commas in networkx's "a b {'x': 1, 'y': 2}" separate no cells.
    const bool splits = cells.size() > 1 && (separator == ' ' || !contains(cells[0], " {"));
    if (!splits && result.split == 0) {
      result.skipped++;
      continue;
    }
    result.rows++;
    if (!splits) continue;
    result.split++;
    result.alike = std::max(result.alike, ++rowsOfWidth[static_cast<int>(cells.size())]);
    result.leavesBlanksInFirstCell |= cells[0].find_first_of(" \t") != std::string_view::npos;
    for (std::size_t j = 1; j < cells.size(); j++)
      result.onlyBetweenDigits &=
          !cells[j - 1].empty() && !cells[j].empty() && isDigit(cells[j - 1].back()) && isDigit(cells[j][0]);
  }
  result.cutsQuotes = rows.sawStrayQuote();
  return result;
}

/// The number's text with a point for its decimal mark, if any separators of thousands stand where they should.
std::optional<std::string> withPoint(std::string_view cell, char mark) {
  constexpr std::string_view minusSign = "\xE2\x88\x92";
  std::string plain;
  if (startsWith(cell, minusSign) || startsWith(cell, "-")) {
    cell.remove_prefix(cell[0] == '-' ? 1 : minusSign.size());
    plain = "-";
  }
  const char grouping = contains(cell, ' ') ? ' ' : mark == ',' ? '.' : ',';
  std::string_view whole = cell.substr(0, cell.find(mark));
  const std::string_view fraction = cell.substr(whole.size());
  if (contains(whole, grouping)) {
    const std::size_t lead = whole.find(grouping);
    if (lead == 0 || lead > 3 || whole[0] == '0' || (whole.size() - lead) % 4 != 0) return std::nullopt;
    for (std::size_t i = 0; i < whole.size(); i++) {
      if (i % 4 == lead % 4 ? whole[i] != grouping : !isDigit(whole[i])) return std::nullopt;
      if (whole[i] != grouping) plain += whole[i];
    }
  } else {
    plain += whole;
  }
  if (!fraction.empty()) plain.append(".").append(fraction.substr(1));
  return plain;
}

}  // namespace

Rows::Rows(const Source& source, char separator) : source(&source), at(source.text.c_str()), between(separator) {
  if (announcedSeparator(source.text)) at += std::strlen("sep=;");
}

bool Rows::next() {
  while (nextOrComment())
    if (!comment) return true;
  return false;
}

bool Rows::nextOrComment() {
  while (*at != '\0') {
    source->poll.throwIfStopped();
    firstLine = nextLine;
    while (isPadding(*at)) at++;
    comment = (*at == '#' || *at == '%') && !(marksStartIds && at[1] != '\0' && !isSpace(at[1]));
    if (comment) at++;
    splitLine();
    if (*at == '\n') at++;
    nextLine++;
    if (width() > 0) return true;
  }
  row.clear();
  return false;
}

int Rows::width() const {
  int count = static_cast<int>(row.size());
  while (count > 0 && row[count - 1].empty()) count--;
  return count;
}

void Rows::splitLine() {
  row.clear();
  if (!unescaped.empty()) unescaped.clear();
  for (;; at++) {
    while (isPadding(*at)) at++;
    if (between == ' ') {
      if (*at == '#' && row.size() >= 2) at += std::strcspn(at, "\n");
      if (*at == '\n' || *at == '\0') return;
    }
    const std::optional<std::string_view> inside = *at == '"' && !comment ? quotedCell() : std::nullopt;
    strayQuote |= *at == '"' && !comment && !inside;
    row.push_back(fullyTrimmed(inside ? *inside : plainCell()));
    if (*at == '\n' || *at == '\0') return;
  }
}

std::string_view Rows::plainCell() {
  const char* first = at;
  if (between == ' ' && *at == '{' && row.size() == 2)
    at += std::strcspn(at, "\n");  // networkx's dictionary of attributes
  else
    while (!endsCell(*at)) at++;
  return {first, static_cast<std::size_t>(at - first)};
}

/// Nothing if the quote is not closed at the end of a cell; it is then an ordinary character.
std::optional<std::string_view> Rows::quotedCell() {
  const char* close = std::strchr(at + 1, '"');
  bool doubled = false;
  for (; close != nullptr && close[1] == '"'; close = std::strchr(close + 2, '"')) doubled = true;
  if (close == nullptr) return std::nullopt;
  const char* after = close + 1;
  while (between != ' ' && isPadding(*after)) after++;
  if (!endsCell(*after)) return std::nullopt;

  const std::string_view inside(at + 1, close - at - 1);
  nextLine += std::count(inside.begin(), inside.end(), '\n');
  at = after;
  if (!doubled) return inside;
  std::string& cell = unescaped.emplace_back();
  for (std::size_t i = 0; i < inside.size(); i += inside[i] == '"' ? 2 : 1) cell += inside[i];
  return cell;
}

char separatorOf(const Source& source, const ReadOptions& options) {
  if (!source.sheets.empty()) return '\t';
  if (options.separator) return options.separator;
  if (const char announced = announcedSeparator(source.text)) return announced;
  const Split blanks = splitBy(source, ' ');
  char best = ' ';
  int bestFit = 0;
  for (const char separator : {'\t', ';', ',', '|'}) {
    const Split split = splitBy(source, separator);
    if (split.fit() <= bestFit || blanksFitBetter(blanks, split, separator)) continue;
    bestFit = split.fit();
    best = separator;
  }
  return best;
}

std::string columnKey(std::string_view name) {
  std::string key;
  for (const char c : name)
    if (isLetter(c) || isDigit(c) || (c & 0x80)) key += lowered(c);
  return key;
}

void DecimalEvidence::see(std::string_view cell) {
  if (cell.empty()) return;
  if (!contains(cell, '.') && !contains(cell, ',') && toFiniteNumber(cell)) {
    sawNumber = true;
    return;
  }
  const bool byPoint = numberWithMark(cell, '.').has_value(), byComma = numberWithMark(cell, ',').has_value();
  sawPoint |= byPoint && !byComma;
  sawComma |= byComma && !byPoint;
  sawUnclearComma |= byPoint && byComma && contains(cell, ',');
  (byPoint || byComma ? sawNumber : sawText) = true;
}

char DecimalEvidence::mark(char separator, const ReadOptions& options) const {
  if (options.decimalMark) return options.decimalMark;
  if (sawPoint != sawComma) return sawPoint ? '.' : ',';
  // Spreadsheets separate by semicolons because the comma is their decimal mark.
  return !sawPoint && sawUnclearComma && separator == ';' ? ',' : 0;
}

std::optional<double> numberWithMark(std::string_view cell, char mark) {
  if (mark != ',')
    if (const std::optional<double> plain = toFiniteNumber(cell)) return plain;
  if (mark == 0 && contains(cell, ',')) return std::nullopt;
  const std::optional<std::string> text = withPoint(cell, mark == 0 ? '.' : mark);
  return text ? toFiniteNumber(*text) : std::nullopt;
}

bool isNumeral(std::string_view cell) { return numberWithMark(cell, '.') || numberWithMark(cell, ','); }

std::string whyNoNumber(std::string_view cell) {
  return inQuotes(cell) + (isNumeral(cell) ? " has a decimal mark that is ambiguous or not the table's; give --decimal "
                                             "comma or --decimal point"
                                           : " is not a finite number");
}

Table tableFrom(const Source& source, Rows rows, std::vector<std::string> header, const ReadOptions& options) {
  Table table{source.name, std::move(header), {}, {}, source.warnings};
  std::vector<DecimalEvidence> evidence;
  while (rows.next()) {
    table.rows.push_back({rows.line(), {rows.cells().begin(), rows.cells().begin() + rows.width()}});
    evidence.resize(std::max<std::size_t>(evidence.size(), rows.width()));
    for (int column = 0; column < rows.width(); column++) evidence[column].see(rows.cell(column));
  }
  for (const DecimalEvidence& column : evidence) table.decimalMarks.push_back(column.mark(rows.separator(), options));
  return table;
}

}  // namespace Gecode::Graphs
