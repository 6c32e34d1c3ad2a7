#pragma once

#include "bio/read/source.hh"

namespace Gecode::Graphs {

/// An array of a MATLAB file, as far as COBRA's models use them. One of another class is empty.
struct MatlabArray {
  struct Entry {
    std::size_t row, column;
    double value;
  };

  std::size_t rows = 0, columns = 0;
  /// The numbers that are not 0, column by column, whether the array is full or sparse.
  std::vector<Entry> numbers;
  /// The rows of an array of characters.
  std::vector<std::string> texts;
  std::vector<MatlabArray> cells;
  /// Of a single structure, in lower case; its values are `cells`.
  std::vector<std::string> fieldNames;

  /// Empty if there is none.
  const MatlabArray& field(std::string_view lowerCaseName) const;
};

/// The variables of a MAT-file of version 5 to 7, by MathWorks' "MAT-File Format".
std::vector<std::pair<std::string, MatlabArray>> parseMatlab(Source& source);

}  // namespace Gecode::Graphs
