#pragma once

#include <gecode/graph/bio/read.hh>
#include <string>

#include "program/cli/declarations.hh"

namespace Gecode::Graphs::Cli {

/// The options that say how files are read, which every command has.
class ReadArguments {
 public:
  /// The options write into this object, so it must stay in place until they are parsed.
  void declare(Declarations& options);
  /// What was asked for, once the arguments are parsed, laid over `base`.
  ReadOptions readOptions(const ReadOptions& base = {}) const;

 private:
  ReadOptions plain;
  bool directed = false, undirected = false, header = false, noHeader = false;
  std::string separator, decimalMark, columns;
};

/// `base` with reading options as the command line has them, such as {"--swap-columns", "--format=csv"}, laid over it.
/// Throws InputError.
ReadOptions withOptions(const ReadOptions& base, const std::vector<std::string>& words);

}  // namespace Gecode::Graphs::Cli
