#include "bio/network/chemistry.hh"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "bio/network/text.hh"

namespace Gecode::Graphs {

namespace {

bool isUpper(char c) { return c >= 'A' && c <= 'Z'; }
bool isLower(char c) { return c >= 'a' && c <= 'z'; }

bool removePrefix(std::string_view& text, std::string_view prefix) {
  if (!startsWith(text, prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

bool removeSuffix(std::string& text, const std::string& suffix) {
  if (text.size() <= suffix.size() || !endsWith(text, suffix)) return false;
  text.resize(text.size() - suffix.size());
  return true;
}

/// The number at the start of `text`, or 1.
double takeCount(std::string_view& text) {
  double count = 1;
  if (!text.empty() && isDigit(text.front())) {
    const char* const end =
        std::from_chars(text.data(), text.data() + text.size(), count, std::chars_format::fixed).ptr;
    text.remove_prefix(end - text.data());
  }
  return count;
}

/// Takes an element's symbol; hydrogen has no kind.
std::optional<Formula::Kind> takeElement(std::string_view& text) {
  if (removePrefix(text, "FULLR")) {  // Recon's numbered side chains
    takeCount(text);
    return Formula::Residue;
  }
  const std::string_view symbol = text.substr(0, text.size() > 1 && isLower(text[1]) ? 2 : 1);
  text.remove_prefix(symbol.size());
  if (symbol.size() > 1) return Formula::OtherElement;
  switch (symbol.front()) {
    case 'H': return std::nullopt;
    case 'C': return Formula::Carbon;
    case 'N': return Formula::Nitrogen;
    case 'O': return Formula::Oxygen;
    case 'P': return Formula::Phosphorus;
    case 'S': return Formula::Sulfur;
    case 'R':
    case 'X': return Formula::Residue;
    default: return Formula::OtherElement;
  }
}

}  // namespace

std::optional<Formula> parseFormula(std::string_view text) {
  constexpr double mostAtoms = 1e9;
  if (text.empty()) return std::nullopt;
  std::vector<Formula> groups(1);
  while (!text.empty()) {
    if (removePrefix(text, "(")) {
      groups.emplace_back();
    } else if (groups.size() > 1 && removePrefix(text, ")")) {
      const double count = removePrefix(text, "n") ? 1 : takeCount(text);
      const Formula group = groups.back();
      groups.pop_back();
      for (int kind = 0; kind < Formula::Kinds; kind++) groups.back().atoms[kind] += count * group.atoms[kind];
    } else if (isUpper(text.front())) {
      const std::optional<Formula::Kind> kind = takeElement(text);
      const double count = takeCount(text);
      if (kind) groups.back().atoms[*kind] += count;
    } else if (!removePrefix(text, ".") && !removePrefix(text, " ")) {
      return std::nullopt;
    }
  }
  const auto& atoms = groups.front().atoms;
  if (groups.size() > 1 || !std::all_of(atoms.begin(), atoms.end(), [](double count) { return count <= mostAtoms; }))
    return std::nullopt;
  return groups.front();
}

std::string bareId(const Network& network, int node) {
  std::string_view id = network.id(node), compartment = network.attribute(node, Attribute::compartment);
  removePrefix(id, "M_");
  removePrefix(compartment, "C_");
  std::string bare = lowered(id);
  if (compartment.empty()) return bare;
  const std::string place = lowered(compartment);
  if (!removeSuffix(bare, "_" + place) && !removeSuffix(bare, "[" + place + "]"))
    removeSuffix(bare, "__91__" + place + "__93__");
  return bare;
}

std::string bareName(const Network& network, int node) {
  std::string bare = lowered(network.name(node));
  if (bare.empty() || (bare.back() != ']' && bare.back() != ')')) return bare;
  for (const std::string_view key : {Attribute::compartment, Attribute::compartmentName}) {
    const std::string place = lowered(network.attribute(node, key));
    if (removeSuffix(bare, "[" + place + "]") || removeSuffix(bare, " (" + place + ")")) removeSuffix(bare, " ");
  }
  return bare;
}

std::vector<int> sameCompounds(const Network& network) {
  std::vector<int> first(network.nodeCount());
  std::iota(first.begin(), first.end(), 0);
  std::unordered_map<std::string, int> byId, byName;
  for (int node = 0; node < network.nodeCount(); node++) {
    const std::string_view compartment = network.attribute(node, Attribute::compartment);
    if (compartment.empty() || !network.isA(node, NodeType::Entity)) continue;
    int& withId = byId.try_emplace(bareId(network, node), node).first->second;
    const int withName = byName.try_emplace(bareName(network, node), node).first->second;
    // Within one compartment a shared name, such as "unknown", does not make two species one.
    if (withId == node && network.attribute(withName, Attribute::compartment) != compartment) withId = first[withName];
    first[node] = withId;
  }
  return first;
}

void findSides(const Network& network, int transform, Sides& sides) {
  sides.substrates.clear();
  sides.products.clear();
  for (const Neighbour next : network.graph().in(transform))
    if (network.role(next.edge) == EdgeRole::Substrate) sides.substrates.push_back(next);
  for (const Neighbour next : network.graph().out(transform))
    if (network.role(next.edge) == EdgeRole::Product) sides.products.push_back(next);
}

double stoichiometry(const Network& network, int edge) {
  constexpr double least = 1e-9, most = 1e9;
  const std::optional<double> amount = toFiniteNumber(network.edgeAttribute(edge, Attribute::stoichiometry));
  return amount ? std::clamp(std::abs(*amount), least, most) : 1;
}

}  // namespace Gecode::Graphs
