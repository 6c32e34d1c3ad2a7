#pragma once

#include <algorithm>
#include <gecode/graph/bio/network.hh>
#include <set>
#include <string>
#include <vector>

#include "bio/network/text.hh"

/// What an alignment's answers and pictures call networks and reactions.
namespace Gecode::Graphs::Align {

/// The last `parts` names of a title that is a file's path, with blanks between them and without extensions. Any other
/// title as it is.
inline std::string endOfPath(std::string_view title, int parts) {
  if (contains(title, " / ")) return std::string(title);
  const auto isExtension = [](std::string_view end) {
    return !end.empty() && isLetter(end.front()) && !contains(end, '/') && !contains(end, ' ');
  };
  while (endsWith(title, "/")) title.remove_suffix(1);
  while (contains(title, '/') && contains(afterLast(title, '/'), '.') && isExtension(afterLast(title, '.')))
    title = title.substr(0, title.rfind('.'));
  std::string end;
  for (; parts > 0 && !title.empty(); parts--) {
    const std::string_view name = afterLast(title, '/');
    end.insert(0, std::string(name) + (end.empty() ? "" : " "));
    title.remove_suffix(std::min(title.size(), name.size() + 1));
  }
  return end;
}

/// The networks' titles, of paths no more than tells them apart. Equal ones are numbered.
inline std::vector<std::string> shortTitles(const std::vector<Network>& networks) {
  constexpr int mostParts = 3;
  std::vector<std::string> titles(networks.size());
  for (int parts = 1; parts <= mostParts; parts++) {
    std::transform(networks.begin(), networks.end(), titles.begin(),
                   [&](const Network& network) { return endOfPath(network.title(), parts); });
    if (std::set(titles.begin(), titles.end()).size() == titles.size()) return titles;
  }
  for (std::size_t at = 0; at < networks.size(); at++)
    titles[at] = endOfPath(networks[at].title(), 1) + " " + std::to_string(at + 1);
  return titles;
}

/// The reaction's name or, as KEGG's maps have none, the symbols of its first genes. Empty if there are none either.
inline std::string reactionName(const Network& network, int reaction) {
  constexpr std::size_t mostGenes = 3;
  if (network.name(reaction) != network.id(reaction)) return std::string(network.name(reaction));
  std::vector<std::string_view> genes;
  for (const Neighbour& control : network.graph().in(reaction)) {
    if (!network.isA(control.node, NodeType::Catalysis)) continue;
    for (const Neighbour& gene : network.graph().in(control.node)) {
      // A map names the first gene of each box, and the others after it.
      constexpr std::string_view group = " group";
      std::string_view name = network.name(gene.node);
      if (endsWith(name, group)) name.remove_suffix(group.size());
      if (name != network.id(gene.node) && std::count(genes.begin(), genes.end(), name) == 0) genes.push_back(name);
    }
  }
  std::string text;
  for (std::size_t at = 0; at < std::min(genes.size(), mostGenes); at++)
    text.append(at > 0 ? ", " : "").append(genes[at]);
  return genes.size() > mostGenes ? text + ", ..." : text;
}

}  // namespace Gecode::Graphs::Align
