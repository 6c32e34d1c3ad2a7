#include <algorithm>
#include <numeric>

#include "bio/network/data.hh"
#include "bio/network/keys.hh"
#include "bio/network/spelling.hh"

namespace Gecode {

using namespace Graphs;

namespace {

constexpr std::string_view sbmlPrefixes[] = {"M_", "R_", "G_"};
constexpr std::string_view keggPrefixes[] = {"cpd:", "rn:", "gl:", "dr:"};
constexpr std::size_t mostCandidates = 12, mostSuggestions = 5;

std::string_view withoutPrefix(std::string_view id) {
  for (const std::string_view prefix : sbmlPrefixes)
    if (startsWith(id, prefix)) return id.substr(prefix.size());
  for (const std::string_view prefix : keggPrefixes)
    if (startsWith(id, prefix)) return id.substr(prefix.size());
  return id;
}

/// Whether `text` is the reference, or its end after a colon: C00022 for kegg.compound:C00022.
bool refersTo(std::string_view reference, std::string_view text) {
  if (reference.size() < text.size()) return false;
  const std::size_t start = reference.size() - text.size();
  return (start == 0 || reference[start - 1] == ':') && equalsIgnoringCase(reference.substr(start), text);
}

template <class Test>
std::vector<int> firstTwinsWhere(const Network& network, Test test) {
  std::vector<int> nodes;
  for (int node = 0; node < network.nodeCount(); node++)
    if (network.forwardTwin(node) == node && test(node)) nodes.push_back(node);
  return nodes;
}

template <class Test>
std::vector<int> ownersWhere(const Column& column, Test test) {
  std::vector<int> owners;
  for (int entry = 0; entry < column.size(); entry++)
    if (test(column.value(entry)) && (owners.empty() || owners.back() != column.owner(entry)))
      owners.push_back(column.owner(entry));
  return owners;
}

/// The nodes of a model whose id has another punctuation, or whose name has more than the name.
std::vector<int> otherwiseSpelt(const Network& network, std::string_view text) {
  const std::string id = plainId(text), name = lowered(text);
  std::vector<int> found = firstTwinsWhere(network, [&](int node) { return plainId(network.id(node)) == id; });
  if (found.empty()) found = firstTwinsWhere(network, [&](int node) { return plainName(network, node) == name; });
  const std::size_t place = id.rfind('_');
  if (!found.empty() || !startsWith(id, "ex_") || place < 3) return found;
  // BiGG has renamed EX_glc(e) to EX_glc__D_e.
  const std::string right = std::string(id).insert(place, "_d"), left = std::string(id).insert(place, "_l");
  return firstTwinsWhere(network, [&](int node) { return isAmong(plainId(network.id(node)), {right, left}); });
}

/// The nodes that fit the strictest reading of `text` that any node fits.
std::vector<int> candidatesFor(const Network& network, const NetworkParts& parts, std::string_view text) {
  if (const int node = network.nodeWithId(text); node >= 0) return {node};
  std::vector<int> found;
  for (const std::string_view prefix : sbmlPrefixes)
    if (const int node = network.nodeWithId(std::string(prefix).append(text)); node >= 0) found.push_back(node);
  if (!found.empty()) return found;
  if (const int node = network.nodeWithId(withoutPrefix(text)); node >= 0) return {node};

  found = ownersWhere(parts.names, [&](std::string_view name) { return name == text; });
  if (!found.empty()) return found;
  found = firstTwinsWhere(network, [&](int node) {
    return equalsIgnoringCase(network.name(node), text) || equalsIgnoringCase(network.id(node), text) ||
           equalsIgnoringCase(withoutPrefix(network.id(node)), text);
  });
  if (found.empty() && network.isReactionNetwork()) found = otherwiseSpelt(network, text);
  if (!found.empty()) return found;
  found = ownersWhere(parts.nodeAttributes[Key::synonym],
                      [&](std::string_view name) { return equalsIgnoringCase(name, text); });
  if (!found.empty()) return found;
  return ownersWhere(parts.nodeAttributes[Attribute::xref],
                     [&](std::string_view reference) { return refersTo(reference, withoutPrefix(text)); });
}

/// Reads "Pyruvate [c]" as the candidates for Pyruvate that lie in compartment c.
std::vector<int> candidatesInCompartment(const Network& network, const NetworkParts& parts, std::string_view text) {
  const std::size_t bracket = text.rfind('[');
  if (bracket == std::string_view::npos || text.back() != ']') return {};
  const std::string_view compartment = text.substr(bracket + 1, text.size() - bracket - 2);
  std::vector<int> found;
  for (const int node : candidatesFor(network, parts, trimmed(text.substr(0, bracket))))
    if (equalsIgnoringCase(network.attribute(node, Attribute::compartment), compartment) ||
        equalsIgnoringCase(network.attribute(node, Attribute::compartmentName), compartment))
      found.push_back(node);
  return found;
}

std::string listed(const Network& network, const std::vector<int>& nodes) {
  std::string list;
  for (std::size_t i = 0; i < std::min(nodes.size(), mostCandidates); i++) {
    const int node = nodes[i];
    list.append(i > 0 ? ", " : "").append(network.id(node));
    std::string details(network.name(node) != network.id(node) ? network.name(node) : "");
    if (const std::string_view compartment = network.attribute(node, Attribute::compartment); !compartment.empty())
      details.append(details.empty() ? "" : ", ").append("compartment ").append(compartment);
    if (!details.empty()) list += " (" + details + ")";
  }
  if (nodes.size() > mostCandidates) list += " and " + std::to_string(nodes.size() - mostCandidates) + " more";
  return list;
}

/// Levenshtein's distance, whatever the case; `row` is work space.
int editDistance(std::string_view a, std::string_view b, std::vector<int>& row) {
  row.resize(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    int diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); j++) {
      const int replaced = diagonal + (lowered(letter) != lowered(b[j]));
      diagonal = std::exchange(row[j + 1], std::min({replaced, row[j] + 1, row[j + 1] + 1}));
    }
  }
  return row.back();
}

/// The nodes whose id or name is a few edits from `text` or contains it, closest first.
std::vector<int> closestTo(const Network& network, std::string_view text) {
  const std::string wanted = lowered(text.substr(0, 80));
  const int length = static_cast<int>(wanted.size()), mostEdits = std::max(1, (length + 1) / 3);
  std::vector<int> row;
  const auto distanceTo = [&](std::string_view known) {
    const int surplus = static_cast<int>(known.size()) - length;
    if (length >= 3 && surplus >= 0 && contains(lowered(known), wanted)) return surplus / (surplus + 4.0) * 1.5;
    return std::abs(surplus) > mostEdits ? HUGE_VAL : editDistance(wanted, known, row);
  };
  std::vector<std::pair<double, int>> ranked;
  for (int node = 0; node < network.nodeCount(); node++) {
    if (network.forwardTwin(node) != node || network.isA(node, NodeType::Control)) continue;
    const std::string_view id = network.id(node);
    double distance = distanceTo(id);
    for (const std::string_view other : {withoutPrefix(id), network.name(node)})
      if (other != id) distance = std::min(distance, distanceTo(other));
    if (distance <= std::max<double>(mostEdits, 1.5)) ranked.emplace_back(distance, node);
  }
  std::vector<int> closest(std::min(ranked.size(), mostSuggestions));
  std::partial_sort(ranked.begin(), ranked.begin() + closest.size(), ranked.end());
  for (std::size_t i = 0; i < closest.size(); i++) closest[i] = ranked[i].second;
  return closest;
}

}  // namespace

int Network::find(std::string_view text) const {
  if (const int node = nodeWithId(text); node >= 0) return node;
  text = trimmed(text);
  if (text.empty()) throw InputError("a node's name is empty");
  std::vector<int> found = candidatesFor(*this, *data, text);
  if (found.empty()) found = candidatesInCompartment(*this, *data, text);
  if (found.size() == 1) return found[0];
  if (found.size() > 1)
    throw InputError(inQuotes(text) + " is ambiguous; give one of these ids: " + listed(*this, found));

  const std::vector<int> closest = closestTo(*this, text);
  throw InputError("unknown node " + inQuotes(text) + (title().empty() ? "" : " in " + title()) +
                   (closest.empty() ? "" : "; the closest matches are " + listed(*this, closest)));
}

}  // namespace Gecode
