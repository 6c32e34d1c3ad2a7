#pragma once

#include <gecode/graph/search.hh>
#include <string>
#include <vector>

namespace Gecode::Graphs::Cli {

using Explorer = void (*)(Space& root, bool optimising);

/// Gist, for the run with these arguments; throws InputError if it cannot run. Only gecode-graph-gist is linked with
/// Gist and Qt. gecode-graph starts over as that program here, so it must not have read or written anything yet.
Explorer gistFor(const std::vector<std::string>& arguments);

}  // namespace Gecode::Graphs::Cli
