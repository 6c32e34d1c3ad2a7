#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bio/read/source.hh"

/// \file
/// The dialects of tables: separators, quotes, comments and decimal marks. Every table is read through this.

namespace Gecode::Graphs {

/// How many rows are looked at to find a separator or a header.
constexpr int sampledRows = 100;

/// The rows of a table that are not empty, one after the other. A copy goes on from the same place.
class Rows {
 public:
  /// A `separator` of ' ' is any run of blanks.
  Rows(const Source& source, char separator);

  /// Moves to the next row that is no comment; false at the end.
  bool next();
  /// The same, but a comment is a row too, without its mark: some programs write their header so.
  bool nextOrComment();

  /// From now on # and % start a comment only before a blank.
  void allowMarkedIds() { marksStartIds = true; }

  /// The text after this row.
  std::string_view rest() const { return std::string_view(source->text).substr(at - source->text.c_str()); }
  /// Whether a cell in quotes takes the row over several lines.
  bool spansLines() const { return nextLine > firstLine + 1; }
  long line() const { return firstLine; }
  bool isComment() const { return comment; }
  /// Whether a cell so far opened with a quote that did not close at its end: a sign of the wrong separator.
  bool sawStrayQuote() const { return strayQuote; }
  char separator() const { return between; }
  /// Trimmed and without quotes, and valid until the next row.
  const std::vector<std::string_view>& cells() const { return row; }
  /// Whether the cells lie in the source's text, and so outlast the row.
  bool cellsLast() const { return unescaped.empty(); }
  /// Empty if the row is shorter or `column` is -1.
  std::string_view cell(int column) const {
    return static_cast<std::size_t>(column) < row.size() ? row[column] : std::string_view();
  }
  /// The number of cells up to the last one that is not empty.
  int width() const;

 private:
  void splitLine();
  std::optional<std::string_view> quotedCell();
  std::string_view plainCell();
  bool isPadding(char c) const { return c == ' ' || (c == '\t' && between != '\t'); }
  bool endsCell(char c) const { return c == between || c == '\n' || c == '\0' || (between == ' ' && c == '\t'); }

  const Source* source;
  const char* at;
  char between;
  bool comment = false, strayQuote = false, marksStartIds = false;
  long firstLine = 0, nextLine = 1;
  std::vector<std::string_view> row;
  /// The cells that had doubled quotes.
  std::deque<std::string> unescaped;
};

/// What the options say, or a first line `sep=;`, or else what splits the first rows most evenly.
char separatorOf(const Source& source, const ReadOptions& options);

/// A column's name without case, blanks and punctuation, so that "Source Node" is "source_node".
std::string columnKey(std::string_view name);

/// Works out the decimal mark of one column from its cells.
class DecimalEvidence {
 public:
  void see(std::string_view cell);
  /// '.' or ',', or 0 if the cells leave it open or contradict each other.
  char mark(char separator, const ReadOptions& options) const;
  bool isNumeric() const { return !sawText; }
  bool hasNumber() const { return sawNumber; }

 private:
  bool sawPoint = false, sawComma = false, sawUnclearComma = false, sawNumber = false, sawText = false;
};

/// The cell as a finite number, with the other mark or a space as an optional separator of thousands. Without a mark
/// only numbers without a comma are read.
std::optional<double> numberWithMark(std::string_view cell, char mark);
/// Whether the cell is a number with one mark or the other.
bool isNumeral(std::string_view cell);
/// Why numberWithMark() gave nothing.
std::string whyNoNumber(std::string_view cell);

/// The table in `source`, from the row after the current one of `rows`.
Table tableFrom(const Source& source, Rows rows, std::vector<std::string> header, const ReadOptions& options);

}  // namespace Gecode::Graphs
