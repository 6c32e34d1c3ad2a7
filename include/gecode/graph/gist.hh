#pragma once

/// \file
/// The inspectors of inspectors.hh, and those that know networks. Link with GecodeGraph::gist; no Qt header is needed.
/// Without the network library, only the former are there.

#include <functional>
#include <gecode/graph/bio/network.hh>
#include <gecode/graph/inspectors.hh>

namespace Gecode {

/// The network that gives a graph's nodes their names and shapes. Without one they are circles with the graph's names.
struct NodeLook {
  /// `networkNode` gives the network's node for a node of the graph. Without it the two must have the same nodes.
  NodeLook(Network network = {}, std::function<int(int)> networkNode = {})
      : network(std::move(network)), networkNode(std::move(networkNode)) {}

  Network network;
  std::function<int(int)> networkNode;
};

/// Draws an AlignmentModel as its two reaction graphs: `AlignmentInspector inspector(options);`
class GECODE_GRAPH_EXPORT AlignmentInspector : public DomainInspector {
 public:
  template <class Options>
  explicit AlignmentInspector(Options& options) : DomainInspector(options, "Alignment", describer()) {}

 private:
  static Describer describer();
};

/// Opens Gist on a clone of `root` and returns when it is closed. The model of any query, or a subclass of it, gets its
/// inspector. Suits SearchSettings::explorer.
GECODE_GRAPH_EXPORT void exploreInGist(Space& root, bool optimising);

}  // namespace Gecode
