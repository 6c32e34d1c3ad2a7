#pragma once

#include "bio/read/format/edge-layout.hh"

namespace Gecode::Graphs {

/// What the rows of an edge table say, besides their weights and attributes.
class EdgeRows {
 public:
  /// Looks through the table, from `rows` on, if only all rows together tell its direction.
  EdgeRows(const Source& source, const EdgeLayout& layout, const Rows& rows);

  /// The two ends as they are written.
  std::pair<std::string_view, std::string_view> ends(const Rows& row) const;
  /// Never Unknown. Throws InputError for a cell of directions that means nothing.
  RowDirection direction(const Rows& row) const;
  /// The sign that the row's label and its column of signs do not give by themselves: from a pair of columns such as
  /// is_stimulation and is_inhibition, or from a dash that is a minus.
  std::string_view impliedSign(const Rows& row) const;
  /// The cell, but nothing for a dash that stands for a missing value.
  std::string_view value(const Rows& row, int column) const;

  bool hasArcs() const { return arcs; }
  /// Whether every row that runs both ways has a mirror image, with the same cells besides its ends.
  bool listsPairsBothWays(Rows rows) const;

 private:
  RowDirection statedDirection(const Rows& row) const;

  const Source& source;
  const EdgeLayout& layout;
  int signs = -1, raises = -1, lowers = -1, firstActs = -1;
  bool arcs = false, labelsHavePlus = false, signsAreWords = false;
  /// Of a row that says nothing itself.
  RowDirection otherwise = RowDirection::Both;
};

/// Lets `rows` take lines that start with # or % as data if ids start so. Otherwise counts, in the source's remarks,
/// the rows that are commented out.
void heedMarkedIds(Source& source, Rows& rows, const EdgeLayout& layout);

}  // namespace Gecode::Graphs
