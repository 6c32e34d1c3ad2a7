#include <algorithm>
#include <cmath>
#include <gecode/graph/bio/select.hh>
#include <numeric>
#include <set>

#include "bio/network/text.hh"

namespace Gecode {

namespace {

using Graphs::inQuotes;
using Graphs::lowered;
using Graphs::startsWith;
using Graphs::trimmed;
using Nodes = std::vector<int>;
using Words = std::set<std::string>;

template <class Test>
Nodes nodesWhere(const Network& network, Test test) {
  Nodes found;
  for (int node = 0; node < network.nodeCount(); node++)
    if (test(node)) found.push_back(node);
  return found;
}

std::string listed(const Words& words) {
  constexpr size_t most = 20;
  std::string list;
  size_t shown = 0;
  for (auto word = words.begin(); word != words.end() && shown < most; ++word)
    list += (shown++ > 0 ? ", " : "") + *word;
  return list + (words.size() > most ? " and " + std::to_string(words.size() - most) + " more" : "");
}

bool matchesPattern(std::string_view text, std::string_view pattern) {
  size_t star = pattern.find('*');
  if (star == std::string_view::npos) return text == pattern;
  if (!startsWith(text, pattern.substr(0, star))) return false;
  text.remove_prefix(star);
  pattern.remove_prefix(star + 1);
  while ((star = pattern.find('*')) != std::string_view::npos) {
    const size_t at = text.find(pattern.substr(0, star));
    if (at == std::string_view::npos) return false;
    text.remove_prefix(at + star);
    pattern.remove_prefix(star + 1);
  }
  return Graphs::endsWith(text, pattern);
}

/// The values of an attribute, with `id` and `name` as two more.
std::vector<std::string_view> valuesOf(const Network& network, int node, std::string_view key) {
  std::vector<std::string_view> values = network.attributes(node, key);
  if (key == "id") values.push_back(network.id(node));
  if (key == "name") values.push_back(network.name(node));
  return values;
}

/// The levels of an EC class with a dot after each, without those left open: "2.7." for "EC 2.7.-.-".
std::string ecPrefix(std::string_view ecClass) {
  std::string text = lowered(trimmed(ecClass));
  if (startsWith(text, "ec")) text.erase(0, text.find_first_not_of(" :", 2));
  while (!text.empty() && (text.back() == '-' || text.back() == '*' || text.back() == '.')) text.pop_back();
  // Preliminary numbers have a letter, as in 1.1.1.n2.
  if (text.empty() || text.front() < '1' || text.front() > '9' || text.find("..") != std::string::npos ||
      text.find_first_not_of("0123456789.nbm") != std::string::npos || std::count(text.begin(), text.end(), '.') > 3)
    throw InputError(inQuotes(ecClass) + " is not an EC class; write it like 2, 2.7 or 2.7.1.11");
  return text + ".";
}

bool inEcClass(std::string_view number, const std::string& prefix) { return startsWith(lowered(number) + ".", prefix); }

std::string existingTypes(const Network& network) {
  Words types;
  for (int general = 0; general <= static_cast<int>(NodeType::Regulation); general++)
    if (!nodesOfType(network, static_cast<NodeType>(general)).empty())
      types.insert(typeName(static_cast<NodeType>(general)));
  return "the network has the types " + listed(types);
}

/// The classes next to the missing one: those below its longest prefix that the network has.
std::string existingEcClasses(const Network& network, std::string prefix) {
  while (!prefix.empty()) {
    prefix.pop_back();
    prefix.erase(prefix.rfind('.') + 1);
    Words classes;
    for (int node = 0; node < network.nodeCount(); node++)
      for (const std::string_view number : network.attributes(node, Attribute::ec))
        if (inEcClass(number, prefix)) classes.emplace(number.substr(0, number.find('.', prefix.size())));
    if (!classes.empty()) return "the network has " + listed(classes);
  }
  return "the network has no EC numbers";
}

std::string existingCompartments(const Network& network) {
  Words compartments;
  for (int node = 0; node < network.nodeCount(); node++) {
    const std::string id(network.attribute(node, Attribute::compartment));
    const std::string name(network.attribute(node, Attribute::compartmentName));
    if (!id.empty()) compartments.insert(name.empty() ? id : std::string(id).append(" (").append(name).append(")"));
  }
  return compartments.empty() ? "the network has no compartments" : "the compartments are " + listed(compartments);
}

std::string existingValues(const Network& network, std::string_view key) {
  Words values;
  for (int node = 0; node < network.nodeCount(); node++)
    for (const std::string_view value : valuesOf(network, node, key)) values.emplace(value);
  return "the values of " + std::string(key) + " are " + listed(values);
}

Nodes nodesOfClass(const Network& network, const std::string& name) {
  if (name == "currency") return currencyMetabolites(network);
  if (name == "transport") return transportReactions(network);
  if (name == "biomass") return biomassReactions(network);
  return {};
}

std::string existingClasses(const Network& network) {
  Words present;
  for (const char* name : {"biomass", "currency", "transport"})
    if (!nodesOfClass(network, name).empty()) present.insert(name);
  return "the classes are biomass, currency and transport, of which the network has " +
         (present.empty() ? "none" : listed(present));
}

/// Reads the text of a selection.
class Selector {
 public:
  explicit Selector(const Network& network) : network(network) {
    for (const std::string& key : network.nodeAttributeKeys()) keys.insert(lowered(key));
  }

  Nodes select(std::string_view text) const {
    if (const int node = network.nodeWithId(text); node >= 0) return withTwin(node);
    text = trimmed(text);
    if (text.find('&') == std::string_view::npos && !startsWith(text, "!")) return term(text);
    try {
      return withTwin(network.find(text));
    } catch (const InputError&) {
      return conjunction(text);
    }
  }

 private:
  Nodes withTwin(int node) const {
    const int twin = network.twin(node);
    return twin < 0 ? Nodes{node} : Nodes{std::min(node, twin), std::max(node, twin)};
  }

  Nodes conjunction(std::string_view text) const {
    Nodes kept(network.nodeCount());
    std::iota(kept.begin(), kept.end(), 0);
    for (size_t start = 0, end = 0; end != std::string_view::npos; start = end + 1) {
      end = text.find('&', start);
      std::string_view part = trimmed(text.substr(start, end - start));
      const bool negated = startsWith(part, "!");
      if (negated) part = trimmed(part.substr(1));
      if (part.empty()) throw InputError(inQuotes(text) + " lacks a set beside '&' or after '!'");
      const Nodes nodes = term(part);
      const size_t before = kept.size();
      const auto dropped = [&](int node) { return std::binary_search(nodes.begin(), nodes.end(), node) == negated; };
      kept.erase(std::remove_if(kept.begin(), kept.end(), dropped), kept.end());
      if (kept.empty())
        throw InputError("no node is in " + inQuotes(text) + ": " + (negated ? "each" : "none") + " of the " +
                         std::to_string(before) + " nodes in " +
                         (start == 0 ? "the network" : inQuotes(trimmed(text.substr(0, start - 1)))) + " is in " +
                         inQuotes(part));
    }
    return kept;
  }

  Nodes term(std::string_view text) const {
    if (const int node = network.nodeWithId(text); node >= 0) return withTwin(node);
    if (std::optional<Nodes> compared = comparison(text)) return std::move(*compared);
    const size_t separator = text.find_first_of(":=");
    if (separator == std::string_view::npos) return withTwin(network.find(text));
    const std::string key = lowered(trimmed(text.substr(0, separator)));
    const std::string_view value = trimmed(text.substr(separator + 1));
    const auto some = [&](Nodes nodes, const auto& existing) {
      if (nodes.empty()) throw InputError("no node is in " + inQuotes(text) + "; " + existing());
      return nodes;
    };

    if (key == "ec")
      return some(nodesWithEc(network, value), [&] { return existingEcClasses(network, ecPrefix(value)); });
    if (key == "compartment")
      return some(nodesInCompartment(network, value), [&] { return existingCompartments(network); });
    const bool isAttribute = keys.count(key) > 0;
    if (key == "type" || key == "class") {
      // Files often have attributes of their own by these names. `=` means those, and `:` falls back on them.
      const Nodes nodes = isAttribute && text[separator] == '=' ? Nodes() : typeOrClass(key, value);
      if (!nodes.empty() || !isAttribute)
        return some(nodes, [&] { return key == "type" ? existingTypes(network) : existingClasses(network); });
    }
    if (isAttribute || key == "id" || key == "name")
      return some(nodesWithAttribute(network, key, value), [&] { return existingValues(network, key); });
    return singleNode(text);
  }

  /// A text such as logFC>1, p<=0.05 or abs(logFC)>1. Names may have these signs too, so the key must be an attribute.
  std::optional<Nodes> comparison(std::string_view text) const {
    const size_t sign = text.find_last_of("<>");
    if (sign == std::string_view::npos) return {};
    const bool orEqual = startsWith(text.substr(sign + 1), "=");
    const std::optional<double> limit = Graphs::toNumber(trimmed(text.substr(sign + (orEqual ? 2 : 1))));
    std::string key = lowered(trimmed(text.substr(0, sign)));
    const bool absolute = keys.count(key) == 0 && startsWith(key, "abs(") && Graphs::endsWith(key, ")");
    if (absolute) key = key.substr(4, key.size() - 5);
    if (keys.count(key) == 0) return limit ? std::optional(singleNode(text)) : std::nullopt;
    if (!limit) throw InputError(inQuotes(text) + " does not compare " + key + " with a number");

    std::vector<double> numbers = network.nodeNumbers(key);
    numbers.resize(network.nodeCount(), NAN);
    double least = NAN, most = NAN;
    Nodes found = nodesWhere(network, [&](int node) {
      const double number = absolute ? std::abs(numbers[node]) : numbers[node];
      least = std::fmin(least, numbers[node]);
      most = std::fmax(most, numbers[node]);
      return (orEqual && number == *limit) || (text[sign] == '<' ? number < *limit : number > *limit);
    });
    if (found.empty())
      throw InputError("no node is in " + inQuotes(text) + "; " + key + " ranges from " + Graphs::numberText(least) +
                       " to " + Graphs::numberText(most));
    return found;
  }

  Nodes typeOrClass(const std::string& key, std::string_view value) const {
    if (key == "class") return nodesOfClass(network, lowered(value));
    const std::optional<NodeType> type = typeNamed(value);
    return type ? nodesOfType(network, *type) : Nodes();
  }

  /// A text such as CHEBI:15361, which may also be a set with a misspelt key.
  Nodes singleNode(std::string_view text) const {
    try {
      return withTwin(network.find(text));
    } catch (const InputError& error) {
      Words known = keys;
      known.insert({"type", "ec", "compartment", "class", "id", "name"});
      throw InputError(error.what() + ("\nFor a set, write KEY:VALUE with one of the keys " + listed(known)));
    }
  }

  const Network& network;
  Words keys;
};

}  // namespace

Nodes selectNodes(const Network& network, std::string_view text) { return Selector(network).select(text); }

Nodes nodesOfType(const Network& network, NodeType type) {
  return nodesWhere(network, [&](int node) { return network.isA(node, type); });
}

Nodes nodesWithEc(const Network& network, std::string_view ecClass) {
  const std::string prefix = ecPrefix(ecClass);
  return nodesWhere(network, [&](int node) {
    const std::vector<std::string_view> numbers = network.attributes(node, Attribute::ec);
    return std::any_of(numbers.begin(), numbers.end(), [&](auto number) { return inEcClass(number, prefix); });
  });
}

Nodes nodesInCompartment(const Network& network, std::string_view compartment) {
  if (compartment.empty()) return {};
  const auto place = [&](int node) { return network.attribute(node, Attribute::compartment); };
  std::set<std::string_view> ids{compartment};
  if (nodesWhere(network, [&](int node) { return place(node) == compartment; }).empty())
    for (const std::string_view key : {Attribute::compartment, Attribute::compartmentName})
      for (const int node : nodesWithAttribute(network, key, compartment))
        if (!place(node).empty()) ids.insert(place(node));

  return nodesWhere(network, [&](int node) {
    if (!place(node).empty() || !network.isA(node, NodeType::Transform)) return ids.count(place(node)) > 0;
    const Graphs::Neighbours around = network.graph().incident(node);
    return std::any_of(around.begin(), around.end(), [&](Graphs::Neighbour next) {
      return network.isA(next.node, NodeType::Entity) && ids.count(place(next.node)) > 0;
    });
  });
}

Nodes nodesWithAttribute(const Network& network, std::string_view key, std::string_view value) {
  const std::string pattern = lowered(value);
  return nodesWhere(network, [&](int node) {
    const std::vector<std::string_view> values = valuesOf(network, node, key);
    return std::any_of(values.begin(), values.end(), [&](auto own) { return matchesPattern(lowered(own), pattern); });
  });
}

IntSet toIntSet(const Nodes& nodes) { return nodes.empty() ? IntSet() : IntSet(IntArgs(nodes)); }

std::vector<int> degreeCosts(const Network& network) {
  std::vector<int> costs(network.nodeCount(), 1), countedFor(network.nodeCount(), -1);
  for (int node = 0; node < network.nodeCount(); node++) {
    if (network.type(node) == NodeType::Node) costs[node] = network.graph().incident(node).size();
    if (!network.isA(node, NodeType::Entity)) continue;
    costs[node] = 0;
    for (const Graphs::Neighbour next : network.graph().incident(node)) {
      if (!network.isA(next.node, NodeType::Transform)) continue;
      int& counted = countedFor[std::max(next.node, network.twin(next.node))];
      if (counted != node) costs[node]++;
      counted = node;
    }
  }
  return costs;
}

}  // namespace Gecode
