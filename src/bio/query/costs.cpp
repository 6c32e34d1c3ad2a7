#include "bio/query/costs.hh"

#include <cmath>
#include <gecode/graph/bio/select.hh>
#include <set>
#include "bio/network/text.hh"

namespace Gecode::Graphs {

namespace {

[[noreturn]] void refuse(const Network& network, const std::string& name) {
  std::set<std::string> keys;
  for (const std::string& key : network.nodeAttributeKeys()) keys.insert(key);
  for (const std::string& key : network.edgeAttributeKeys()) keys.insert(key);

  throw InputError("unknown cost \"" + name +
                   "\": it is not degree, unit or chemical, and no node or edge has such an attribute" +
                   (keys.empty() ? "" : " (there are: " + joined(keys) + ")"));
}

/// Puts `value` where a number is absent, and warns of it.
void fillGaps(std::vector<double>& numbers, int value, const std::string& what, NetworkCosts& costs) {
  std::size_t gaps = 0;
  for (double& number : numbers)
    if (std::isnan(number)) {
      number = value;
      gaps++;
    }
  if (gaps > 0)
    costs.warnings.push_back(std::to_string(gaps) + " of " + std::to_string(numbers.size()) + " " + what +
                             " have no \"" + costs.name + "\" and cost " + std::to_string(value));
}

}  // namespace

NetworkCosts networkCosts(const Network& network, const std::string& name) {
  NetworkCosts costs;
  costs.name = name;
  std::vector<double> nodes, edges;
  if (name.empty()) {
    if (!network.isReactionNetwork()) edges = network.edgeNumbers(Attribute::weight);
    costs.name = network.isReactionNetwork() ? "degree" : edges.empty() ? "unit" : Attribute::weight;
  }
  if (costs.name == "degree") {
    costs.nodes = degreeCosts(network);
    return costs;
  }
  if (costs.name == "unit") {
    costs.edges.assign(network.edgeCount(), 1);
    return costs;
  }
  if (!name.empty()) {
    nodes = network.nodeNumbers(name);
    edges = network.edgeNumbers(name);
    if (nodes.empty() && edges.empty()) refuse(network, name);
  }
  fillGaps(nodes, 0, "nodes", costs);
  fillGaps(edges, 1, "edges", costs);

  const auto nodeEntries = static_cast<std::ptrdiff_t>(nodes.size());
  nodes.insert(nodes.end(), edges.begin(), edges.end());
  const IntegerWeights whole = toIntegerWeights(nodes);
  costs.nodes.assign(whole.values.begin(), whole.values.begin() + nodeEntries);
  costs.edges.assign(whole.values.begin() + nodeEntries, whole.values.end());
  costs.scale = whole.scale;
  if (!whole.warning.empty()) costs.warnings.push_back(whole.warning);
  return costs;
}

}  // namespace Gecode::Graphs
