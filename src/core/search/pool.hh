#pragma once

#include <gecode/graph/search.hh>
#include <gecode/search.hh>

namespace Gecode::Graphs {

struct PoolOutcome {
  bool exhausted = false;
  std::uint64_t nodes = 0;
};

/// Searches below `root` with `options.threads` threads. They cut the top of the tree into pieces as they need them,
/// and run a sequential engine on each piece, which gives up the rest of it once a thread is out of work; Gecode's
/// parallel engines would only steal from near the leaves. If `optimising`, those are BAB engines that hear of each
/// other's solutions. Otherwise there may be a cutoff, which stays the caller's: the engines then restart, and take
/// turns so that no piece holds up the others. `visit` is called by one thread at a time, and `options.stop` by all.
PoolOutcome searchInPieces(Space& root, const SearchRun::Visitor& visit, const Search::Options& options,
                           bool optimising);

}  // namespace Gecode::Graphs
