#pragma once

#include <gecode/graph/search.hh>
#include <gecode/search.hh>

namespace Gecode::Graphs {

struct PoolOutcome {
  bool exhausted = false;
  Search::Statistics statistics;
};

/// Searches below `root` with `options.threads` threads, each of which runs a sequential engine on one subtree at a
/// time; Gecode's parallel engines would only steal from near the leaves. An engine hands back the rest of its subtree
/// once a thread is out of work. If `optimising`, the engines hear of each other's solutions. Otherwise there may be a
/// cutoff, which stays the caller's: the tree is then cut into Pieces, whose engines restart, and take turns so that
/// none holds up the others. `visit` is called by one thread at a time, and `options.stop` by all.
PoolOutcome searchOnThreads(Space& root, const SearchRun::Visitor& visit, const Search::Options& options,
                            bool optimising);

}  // namespace Gecode::Graphs
