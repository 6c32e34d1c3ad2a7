#pragma once

/// Marks what the shared libraries export; everything else in them is hidden.
#define GECODE_GRAPH_EXPORT __attribute__((visibility("default")))
/// Marks a private class within an exported one.
#define GECODE_GRAPH_HIDDEN __attribute__((visibility("hidden")))

namespace Gecode {

/// The exceptions, and what the writer of a propagator or brancher needs.
namespace Graphs {}

#ifndef GECODE_GRAPH_NO_GRAPH_NAMESPACE
/// Another name of Graphs. Define GECODE_GRAPH_NO_GRAPH_NAMESPACE to drop it, so that `using namespace Gecode` leaves
/// room for a type `Graph` of your own.
namespace Graph {
using namespace Graphs;
}
#endif

}  // namespace Gecode
