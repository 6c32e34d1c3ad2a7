#pragma once

#include <gecode/graph/bio/network.hh>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace Gecode {

/// How to read what a file leaves open.
struct ReadOptions {
  /// One of formatNames(). If empty, the content decides, then the extension.
  std::string format;
  /// Overrides the direction that the format implies.
  std::optional<bool> directed;
  /// The encoding of a file that neither declares one nor is UTF-8, by its iconv name, such as windows-1250.
  std::string encoding;
  /// What separates the cells of a table; ' ' is any run of blanks. If 0, the content decides.
  char separator = 0;
  /// The decimal mark in a table, '.' or ','. If 0, the content decides.
  char decimalMark = 0;
  /// Whether an edge table starts with a header. If empty, the content decides.
  std::optional<bool> header;
  /// An edge table's source, target and optionally weight columns, by name or by number from 1.
  std::vector<std::string> columns;
  /// Exchanges the source and the target of every edge of an edge table.
  bool swapColumns = false;
  /// The path of a table that gives attributes to nodes: an id, then a column for each attribute.
  std::string nodeTable;
  /// The sheet of a workbook, by name or by number from 1. If empty, the content decides.
  std::string sheet;
};

GECODE_GRAPH_EXPORT std::vector<std::string> formatNames();

/// Reads a file (gzipped or not), standard input for "-", or a folder of KGML files to merge. Throws InputError.
GECODE_GRAPH_EXPORT Network readNetwork(const std::string& path, const ReadOptions& options = {});
/// Reads a network from memory; `name` stands for the file in messages, and gives the extension.
GECODE_GRAPH_EXPORT Network parseNetwork(std::string_view content, const std::string& name,
                                         const ReadOptions& options = {});

/// The rows of a tab-, comma- or semicolon-separated file, with cells trimmed and empty rows left out.
struct GECODE_GRAPH_EXPORT Table {
  struct Row {
    long line = 0;
    std::vector<std::string> cells;
    /// The cell, or nothing if the row is shorter or `column` is -1.
    std::string_view cell(int column) const;
  };

  std::string file;
  /// Empty if the table has none.
  std::vector<std::string> header;
  std::vector<Row> rows;
  /// For each column '.' or ',', or 0 if its numbers leave that open.
  std::vector<char> decimalMarks;
  /// What the reader found doubtful but could go on with.
  std::vector<std::string> warnings;

  /// The column with this name, in any case, or -1.
  int column(std::string_view name) const;
  /// The cell as a finite number, if it is one. Throws InputError if its decimal mark is ambiguous.
  std::optional<double> findNumber(const Row& row, int column) const;
  /// The same, but throws InputError if it is no number.
  double number(const Row& row, int column) const;
};

/// Reads a table whose header is the first row that has all the `required` columns; a title above it is skipped. With
/// none required there is no header, and every row is data. Throws InputError.
GECODE_GRAPH_EXPORT Table readTable(const std::string& path, const std::vector<std::string>& required = {},
                                    const ReadOptions& options = {});

}  // namespace Gecode
