#include "bio/query/align/reactions.hh"

#include <algorithm>
#include <map>
#include <utility>
#include "bio/network/text.hh"
#include "bio/query/align/tuning.hh"
#include "bio/query/nodes.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs::Align {
namespace {

using Numbers = std::vector<std::string_view>;

/// The links, also under their ids without a prefix: tables write rn:R00200 and eco:b1676, and networks may not.
class LinkIndex {
 public:
  explicit LinkIndex(const EnzymeLinks& links) : links(links) {
    for (const auto& [id, numbers] : links) byBareId.emplace(afterLast(id, ':'), &numbers);
  }

  void lookUp(std::string_view id, Numbers& found) const {
    const auto add = [&](const std::vector<std::string>& numbers) {
      found.insert(found.end(), numbers.begin(), numbers.end());
    };
    if (const auto exact = links.find(std::string(id)); exact != links.end()) return add(exact->second);
    const bool fromSbml = id.substr(0, 2) == "R_" || id.substr(0, 2) == "G_";
    const auto [first, last] = byBareId.equal_range(fromSbml ? id.substr(2) : id);
    for (auto link = first; link != last; ++link) add(*link->second);
  }

  /// By the node's id, or by its KEGG annotations.
  void lookUp(const Network& network, int node, Numbers& found) const {
    if (links.empty()) return;
    lookUp(network.id(node), found);
    for (const std::string_view reference : network.attributes(node, Attribute::xref)) {
      if (reference.substr(0, 5) == "kegg.") lookUp(reference.substr(reference.find(':') + 1), found);
    }
  }

 private:
  const EnzymeLinks& links;
  std::multimap<std::string_view, const std::vector<std::string>*> byBareId;
};

/// A reaction's own EC numbers or, if it has none, those of its genes and catalysts.
Numbers enzymeNumbersOf(const Network& network, int reaction, const LinkIndex& links) {
  Numbers numbers;
  const auto collect = [&](int node) {
    for (const std::string_view number : network.attributes(node, Attribute::ec)) numbers.push_back(number);
    links.lookUp(network, node, numbers);
  };
  collect(reaction);
  if (!numbers.empty()) return numbers;
  for (const std::string_view gene : network.attributes(reaction, Attribute::gene)) links.lookUp(gene, numbers);
  for (const Neighbour& control : network.graph().in(reaction)) {
    if (!network.isA(control.node, NodeType::Catalysis)) continue;
    for (const Neighbour& catalyst : network.graph().in(control.node)) {
      if (network.isA(catalyst.node, NodeType::Entity)) collect(catalyst.node);
    }
  }
  return numbers;
}

}  // namespace

Reactions::Reactions(Network given, const AlignmentOptions& options)
    : network(std::move(given)), reactionOfNode(network.nodeCount(), -1) {
  for (int node = 0; node < network.nodeCount(); node++) {
    if (network.type(node) == NodeType::Node && !network.isReactionNetwork()) {
      throw InputError(network.title() + " is a plain graph; an alignment needs reactions, as in KGML or SBML files");
    }
    const int twin = network.twin(node);
    if (!network.isA(node, NodeType::Reaction) || network.forwardTwin(node) != node) continue;
    reactionOfNode[node] = size();
    if (twin >= 0) reactionOfNode[twin] = size();
    all.emplace_back().node = node;
  }
  const ReferenceGraph& graph = network.graph();
  for (int edge = 0; edge < network.edgeCount(); edge++) {
    const int source = graph.source(edge), target = graph.target(edge);
    if (network.role(edge) == EdgeRole::Substrate && reactionOfNode[target] >= 0) {
      all[reactionOfNode[target]].labels[Inputs].push_back(source);
    } else if (network.role(edge) == EdgeRole::Product && reactionOfNode[source] >= 0) {
      all[reactionOfNode[source]].labels[Outputs].push_back(target);
    }
  }
  addEnzymes(options.enzymes);
  for (int kind = 0; kind < labelKinds; kind++) {
    holdersOf[kind].resize(kind == Enzymes ? enzymeNumbers.size() : network.nodeCount());
    for (int reaction = 0; reaction < size(); reaction++) {
      sortUnique(all[reaction].labels[kind]);
      for (const int label : all[reaction].labels[kind]) holdersOf[kind][label].push_back(reaction);
    }
  }
  addArcs(options.currencyDegree);
}

void Reactions::addEnzymes(const EnzymeLinks& links) {
  const LinkIndex index(links);
  std::map<std::string_view, int> known;
  for (Reaction& reaction : all) {
    for (const std::string_view written : enzymeNumbersOf(network, reaction.node, index)) {
      const auto [entry, isNew] = known.emplace(afterLast(written, ':'), static_cast<int>(known.size()));
      if (isNew) enzymeNumbers.emplace_back(entry->first);
      reaction.labels[Enzymes].push_back(entry->second);
    }
  }
}

void Reactions::addArcs(std::optional<int> currencyDegree) {
  std::vector<int> degrees;
  for (int compound = 0; compound < network.nodeCount(); compound++) {
    std::vector<int> both = holders(Inputs, compound);
    both.insert(both.end(), holders(Outputs, compound).begin(), holders(Outputs, compound).end());
    sortUnique(both);
    degrees.push_back(static_cast<int>(both.size()));
  }
  const bool listsCofactors =
      std::any_of(degrees.begin(), degrees.end(), [](int degree) { return degree > Tuning::mostReactionsInMaps; });
  const int most =
      currencyDegree.value_or(listsCofactors ? Tuning::mostReactionsInModels : Tuning::mostReactionsInMaps);

  for (int compound = 0; compound < network.nodeCount(); compound++) {
    if (degrees[compound] > most) {
      currency.push_back(compound);
      continue;
    }
    for (const int maker : holders(Outputs, compound)) {
      for (const int user : holders(Inputs, compound)) {
        if (maker == user) continue;
        all[maker].successors.push_back(user);
        all[user].predecessors.push_back(maker);
      }
    }
  }
  for (Reaction& reaction : all) {
    sortUnique(reaction.successors);
    sortUnique(reaction.predecessors);
  }
}

int Reactions::at(int node) const {
  if (reactionOfNode[checkedNode(network, node)] < 0) {
    throw InputError(std::string(network.id(node)) + " is a " + typeName(network.type(node)) + " of " +
                     network.title() + ", not a reaction");
  }
  return reactionOfNode[node];
}

bool Reactions::areConnected(const std::vector<int>& reactions) const {
  return areConnectedBy(reactions,
                        [&](int from, int to) { return intersect(all[from].labels[Outputs], all[to].labels[Inputs]); });
}

std::vector<int> Reactions::nodesOf(const std::vector<int>& reactions) const {
  std::vector<int> nodes;
  nodes.reserve(reactions.size());
  for (const int reaction : reactions) nodes.push_back(all[reaction].node);
  return nodes;
}

}  // namespace Gecode::Graphs::Align
