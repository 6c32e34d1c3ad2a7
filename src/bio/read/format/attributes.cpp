/// \file
/// How the attributes of general graph formats become those of a network.

#include "bio/network/keys.hh"
#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/relation.hh"

namespace Gecode::Graphs {

std::string_view standardKey(std::string_view key) {
  using namespace Attribute;
  for (const std::string_view known : {compartment, formula, ec, xref, pathway, gene, label, terminal, weight,
                                       stoichiometry, lowerBound, upperBound, sign})
    if (equalsIgnoringCase(key, known)) return known;
  return key;
}

void describeNode(NetworkBuilder& builder, int node, std::string_view key, std::string_view value) {
  if (value.empty()) return;
  if (equalsIgnoringCase(key, "name")) return builder.setName(node, value);
  if (equalsIgnoringCase(key, "type"))
    if (const std::optional<NodeType> type = typeNamed(value)) return builder.setType(node, *type);
  if (standardKey(key) == Attribute::terminal && isAmong(lowered(value), {"0", "false", "no"})) return;
  key = standardKey(key);
  // These formats have one value for a key, so a list is written "a; b".
  if (key == Attribute::sign && !signIn(value).empty()) value = signIn(value);
  if (!isAmong(key, {Attribute::ec, Attribute::xref, Attribute::gene, Attribute::pathway, Key::synonym}))
    return builder.addAttribute(node, key, value);
  while (!value.empty())
    if (const std::string_view item = trimmed(takeUntil(value, ';')); !item.empty())
      builder.addAttribute(node, key, item);
}

void describeEdge(NetworkBuilder& builder, int edge, std::string_view key, std::string_view value) {
  if (value.empty()) return;
  key = standardKey(key);
  const std::string_view sign = key == Attribute::label ? relationNamed(value).sign
                                : headsSigns(key)       ? signIn(value)
                                                        : "";
  if (!sign.empty()) builder.setEdgeAttribute(edge, Attribute::sign, sign);
  if (key != Attribute::sign)
    builder.setEdgeAttribute(edge, key, value);
  else if (value != sign)
    builder.setEdgeAttribute(edge, "stated_sign", value);
}

bool SeenEdges::isNew(int from, int to, std::string_view label) {
  const int ends[] = {directed ? from : std::min(from, to), directed ? to : std::max(from, to)}, known = keys.size();
  return keys.intern(std::string(reinterpret_cast<const char*>(ends), sizeof ends).append(label)) == known;
}

Network withMarkedTwins(const Network& network) {
  if (!network.isReactionNetwork()) return network;
  const auto isMarked = [&](int node) {
    return network.isA(node, NodeType::Transform) && equalsIgnoringCase(network.attribute(node, "reversible"), "true");
  };
  bool anyMarked = false;
  for (int node = 0; node < network.nodeCount(); node++) {
    if (network.isBackward(node)) return network;
    anyMarked |= isMarked(node);
  }
  if (!anyMarked) return network;

  NetworkBuilder builder(true, network.title());
  for (const std::string& warning : network.warnings()) builder.warn(warning);
  builder.addInterpretation(network.interpretation());
  std::vector<int> copyOf;
  const std::vector<std::string> nodeKeys = network.nodeAttributeKeys(), edgeKeys = network.edgeAttributeKeys();
  for (int node = 0; node < network.nodeCount(); node++) {
    copyOf.push_back(builder.addNode(network.id(node), network.type(node), network.name(node)));
    if (isMarked(node)) builder.addTwin({}, {});
    for (const std::string& key : nodeKeys)
      for (const std::string_view value : network.attributes(node, key)) builder.addAttribute(copyOf[node], key, value);
  }
  for (int edge = 0; edge < network.edgeCount(); edge++) {
    const auto copy = [&](int from, int to) {
      const int added = builder.addEdge(from, to);
      for (const std::string& key : edgeKeys) describeEdge(builder, added, key, network.edgeAttribute(edge, key));
    };
    const int from = copyOf[network.graph().source(edge)], to = copyOf[network.graph().target(edge)];
    const EdgeRole role = network.role(edge);
    copy(from, to);
    if (role == EdgeRole::Substrate && builder.twin(to) >= 0) copy(builder.twin(to), from);
    if (role == EdgeRole::Product && builder.twin(from) >= 0) copy(to, builder.twin(from));
    if (role == EdgeRole::Controlled && builder.twin(to) >= 0) copy(from, builder.twin(to));
  }
  return builder.build();
}

}  // namespace Gecode::Graphs
