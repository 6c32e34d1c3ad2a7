#include "bio/language/syntax.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs::Language {

namespace {

using SetKind = NodeSet::Kind;

void combineInto(Bitset& result, SetKind kind, const Bitset& part) {
  const BitSpan given = part.span();
  for (int at = 0; at < given.wordCount(); at++) {
    Graphs::Word& word = result.words()[at];
    word = kind == SetKind::Or ? word | given.words()[at]
                               : word & (kind == SetKind::Not ? ~given.words()[at] : given.words()[at]);
  }
}

/// Whether the set has the node, if exactly the variables that pass `takes` have that value.
template <class Takes>
bool hasValue(const NodeSet& set, int node, const Takes& takes) {
  const auto inPart = [&](const SetRef& part) { return hasValue(*part, node, takes); };
  switch (set.kind) {
    case SetKind::Variable: return takes(set.variables[0]);
    case SetKind::Not: return !inPart(set.parts[0]);
    case SetKind::And: return std::all_of(set.parts.begin(), set.parts.end(), inPart);
    case SetKind::Or: return std::any_of(set.parts.begin(), set.parts.end(), inPart);
    case SetKind::Fixed: break;
  }
  return set.base.contains(node);
}

}  // namespace

SetRef NodeSet::fixed(Bitset nodes) {
  return std::make_shared<NodeSet>(NodeSet{Kind::Fixed, std::move(nodes), {}, {}});
}

SetRef NodeSet::ofVariable(int variable, int nodeCount) {
  return std::make_shared<NodeSet>(NodeSet{Kind::Variable, Bitset(nodeCount), {variable}, {}});
}

SetRef NodeSet::combined(Kind kind, const std::vector<SetRef>& parts) {
  if (parts.size() == 1 && kind != Kind::Not) return parts[0];
  NodeSet set{kind, Bitset(parts[0]->base.size()), {}, {}};
  if (kind != Kind::Or) set.base.fill();
  Bitset ofFixed = set.base;
  for (const SetRef& part : parts) {
    combineInto(set.base, kind, part->base);
    if (part->isFixed()) {
      combineInto(ofFixed, kind, part->base);
      continue;
    }
    set.parts.push_back(part);
    set.variables.insert(set.variables.end(), part->variables.begin(), part->variables.end());
    set.size += part->size;
  }
  if (set.parts.empty()) return fixed(std::move(set.base));
  if (set.parts.size() < parts.size()) set.parts.push_back(fixed(std::move(ofFixed)));
  sortUnique(set.variables);
  return std::make_shared<NodeSet>(std::move(set));
}

bool NodeSet::isList() const {
  return kind != Kind::Not && kind != Kind::And &&
         std::all_of(parts.begin(), parts.end(), [](const SetRef& part) { return part->isList(); });
}

Bitset NodeSet::evaluated(const Network& network, const std::vector<int>& values) const {
  Bitset members = base;
  for (const int node : values) {
    const bool inside = hasValue(*this, node, [&](int variable) {
      return values[std::lower_bound(variables.begin(), variables.end(), variable) - variables.begin()] == node;
    });
    for (const int direction : {node, network.twin(node)})
      if (direction >= 0) inside ? members.add(direction) : members.remove(direction);
  }
  return members;
}

}  // namespace Gecode::Graphs::Language
