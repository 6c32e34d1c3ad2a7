#pragma once

#include <gecode/graph/bio/network.hh>
#include <string>
#include <vector>

namespace Gecode::Graphs {

/// What a network's nodes and edges cost, as whole numbers that are `scale` times the user's. An empty array stands for
/// zeros.
struct NetworkCosts {
  std::vector<int> nodes, edges;
  double scale = 1;
  /// The name that was asked for, or the default that was taken.
  std::string name;
  std::vector<std::string> warnings;
};

/// `name` is "degree", "unit", an attribute of nodes or edges, or empty for the default: degrees in a reaction network,
/// and elsewhere the edge weights if there are any. Throws InputError for any other name.
NetworkCosts networkCosts(const Network& network, const std::string& name);

}  // namespace Gecode::Graphs
