#pragma once

#include "bio/network/text.hh"
#include "bio/write/excerpt.hh"

namespace Gecode::Graphs {

using Properties = std::map<std::string, std::string>;

/// An excerpt in the terms that the graph formats share.
struct PlainGraph {
  struct Node {
    std::string id, name, style;
    Properties properties;
  };
  struct Edge {
    std::string source, target, style;
    Properties properties;
  };

  bool directed = false;
  std::vector<Node> nodes;
  std::vector<Edge> edges;
};

PlainGraph flatten(const Excerpt& excerpt);

/// For each property of the nodes, or of the edges, whether it is to be written as a number. A name like 007 is not.
template <class Items>
std::map<std::string, bool> numericProperties(const Items& items) {
  using namespace Attribute;
  std::map<std::string, bool> numeric;
  for (const auto& item : items)
    for (const auto& [key, value] : item.properties) {
      bool& isNumber = numeric
                           .try_emplace(key, !isAmong(key, {"id", "name", "interaction", "pattern_node", "network",
                                                            label, compartment, ec, gene, pathway, xref}))
                           .first->second;
      isNumber = isNumber && toFiniteNumber(value) && !(value.size() > 1 && value[0] == '0' && isDigit(value[1]));
    }
  return numeric;
}

}  // namespace Gecode::Graphs
