#include "bio/read/format/model.hh"

#include <algorithm>
#include <set>

#include "bio/network/keys.hh"
#include "bio/network/limits.hh"
#include "bio/network/text.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs {

namespace {

/// Such as 2.7.1.11, 1.1.-.- or 3.5.1.n3; the last levels may be left off.
bool isEcNumber(std::string_view text) {
  const auto levels = 1 + std::count(text.begin(), text.end(), '.');
  return levels >= 2 && levels <= 4 && text[0] >= '1' && text[0] <= '7' && text[1] == '.' && text.back() != '.';
}

std::string percentDecoded(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); i++) {
    const bool isColon = text[i] == '%' && equalsIgnoringCase(text.substr(i, 3), "%3A");
    decoded += isColon ? ':' : text[i];
    if (isColon) i += 2;
  }
  return decoded;
}

void addEachOnce(NetworkBuilder& builder, int node, std::string_view key, std::vector<std::string>& values) {
  sortUnique(values);
  for (const std::string& value : values) builder.addAttribute(node, key, value);
}

class RuleParser {
 public:
  explicit RuleParser(std::string_view text) : rest(text) { advance(); }

  std::optional<GeneRule> whole() {
    if (token.empty()) return GeneRule();
    GeneRule rule = joined(GeneRule::Kind::Any, 0);
    return malformed || !token.empty() ? std::nullopt : std::optional(std::move(rule));
  }

 private:
  void advance() {
    rest = trimmed(rest);
    const bool doubled = startsWith(rest, "&&") || startsWith(rest, "||");
    token = rest.substr(0, doubled ? 2 : std::max<std::size_t>(1, rest.find_first_of("()&| \t\n")));
    rest.remove_prefix(token.size());
  }

  bool atOperator(GeneRule::Kind kind) const {
    return kind == GeneRule::Kind::Any ? isAmong(lowered(token), {"or", "|", "||"})
                                       : isAmong(lowered(token), {"and", "&", "&&"});
  }

  GeneRule joined(GeneRule::Kind kind, int depth) {
    GeneRule rule{kind, "", {}};
    for (;; advance()) {
      rule.parts.push_back(kind == GeneRule::Kind::Any ? joined(GeneRule::Kind::All, depth) : operand(depth));
      if (malformed || !atOperator(kind)) break;
    }
    return rule.parts.size() == 1 ? std::move(rule.parts[0]) : std::move(rule);
  }

  GeneRule operand(int depth) {
    GeneRule rule{GeneRule::Kind::Gene, std::string(token), {}};
    malformed |= token.empty() || token == ")" || atOperator(GeneRule::Kind::Any) || atOperator(GeneRule::Kind::All) ||
                 depth > InputLimits::nesting;
    if (!malformed && token == "(") {
      advance();
      rule = token == ")" ? GeneRule() : joined(GeneRule::Kind::Any, depth + 1);
      malformed |= token != ")";
    }
    advance();
    return rule;
  }

  std::string_view rest, token;
  bool malformed = false;
};

/// Brings a rule into disjunctive normal form, as far as that stays small.
class RuleExpander {
 public:
  /// Each is a set of entities that suffices.
  using Alternatives = std::vector<std::vector<int>>;

  RuleExpander(NetworkBuilder& builder, int reaction, std::string_view id, int firstGene)
      : builder(builder), reaction(reaction), id(id), firstGene(firstGene) {}

  Alternatives expand(const GeneRule& rule) {
    if (rule.kind == GeneRule::Kind::Gene) return {{geneNode(rule.gene)}};
    std::vector<Alternatives> parts;
    for (const GeneRule& part : rule.parts)
      if (Alternatives expanded = expand(part); !expanded.empty()) parts.push_back(std::move(expanded));
    if (rule.kind == GeneRule::Kind::All && !parts.empty()) return product(std::move(parts));
    Alternatives result;
    for (Alternatives& part : parts) std::move(part.begin(), part.end(), std::back_inserter(result));
    return result;
  }

  static Alternatives distinct(Alternatives alternatives) {
    std::set<std::vector<int>> seen;
    Alternatives kept;
    for (std::vector<int>& entities : alternatives) {
      sortUnique(entities);
      if (seen.insert(entities).second) kept.push_back(std::move(entities));
    }
    return kept;
  }

 private:
  /// The most controllers, over all alternatives, that multiplying out may give.
  static constexpr double mostControllers = 4096;

  int geneNode(std::string gene) {
    int node = builder.nodeWithId(gene);
    while (node >= 0 && node < firstGene) node = builder.nodeWithId(gene.insert(0, "G_"));
    if (node < 0) node = builder.addNode(gene, NodeType::Gene);
    if (genes.insert(node).second) builder.addAttribute(reaction, Attribute::gene, gene);
    return node;
  }

  static bool isTooLarge(const std::vector<Alternatives>& factors) {
    double combinations = 1, meanSize = 0;
    for (const Alternatives& factor : factors) {
      combinations *= static_cast<double>(factor.size());
      for (const std::vector<int>& entities : factor) meanSize += static_cast<double>(entities.size()) / factor.size();
    }
    return combinations * meanSize > mostControllers;
  }

  Alternatives product(std::vector<Alternatives> factors) {
    if (isTooLarge(factors))
      for (Alternatives& factor : factors) replaceByProtein(factor);
    Alternatives result(1);
    for (const Alternatives& factor : factors) {
      const std::size_t before = result.size();
      for (std::size_t i = before; i < before * factor.size(); i++) result.push_back(result[i % before]);
      for (std::size_t i = 0; i < result.size(); i++)
        result[i].insert(result[i].end(), factor[i / before].begin(), factor[i / before].end());
    }
    return result;
  }

  void replaceByProtein(Alternatives& alternatives) {
    if (alternatives.size() == 1) return;
    const std::string proteinId = freshId(builder, id + std::string(Key::rulePart) + std::to_string(++proteins));
    const int protein = builder.addNode(proteinId, NodeType::Protein);
    int assemblies = 0;
    for (const std::vector<int>& entities : distinct(std::move(alternatives))) {
      std::vector<NetworkBuilder::Participant> inputs;
      inputs.reserve(entities.size());
      for (const int entity : entities) inputs.push_back({entity});
      builder.addTransform(freshId(builder, proteinId + ".assembly" + std::to_string(++assemblies)), NodeType::Assembly,
                           inputs, {{protein}});
    }
    alternatives = {{protein}};
  }

  NetworkBuilder& builder;
  int reaction;
  std::string id;
  int firstGene, proteins = 0;
  std::set<int> genes;
};

}  // namespace

NetworkBuilder startReactionNetwork(const std::string& file, std::string_view title, const ReadOptions& options) {
  if (!options.directed.value_or(true))
    throw InputError(file, 0, "a reaction network is always directed; leave out --undirected");
  NetworkBuilder builder(true, std::string(title.empty() ? afterLast(file, '/') : title));
  builder.markAsReactionNetwork();
  return builder;
}

NetworkBuilder::Direction FluxBounds::direction(bool reversible) const {
  const bool backward = lower ? *lower < 0 : reversible;
  if (!backward) return NetworkBuilder::Direction::Forward;
  return !upper || *upper > 0 ? NetworkBuilder::Direction::Both : NetworkBuilder::Direction::Backward;
}

void FluxBounds::giveTo(NetworkBuilder& builder, int reaction) const {
  if (lower) builder.addAttribute(reaction, Attribute::lowerBound, numberText(*lower));
  if (upper) builder.addAttribute(reaction, Attribute::upperBound, numberText(*upper));
}

void setObjective(NetworkBuilder& builder, int reaction, double coefficient) {
  if (coefficient != 0) builder.addAttribute(reaction, Key::objective, numberText(coefficient));
}

void References::add(std::string_view database, std::string_view id) {
  if (isAmong(database, {"ec-code", "ec", "EC", "eccode", "EC Number"}))
    addEcNumbers(id);
  else if (!id.empty())
    xrefs.push_back(std::string(database).append(":").append(id));
}

void References::addList(std::string_view database, std::string_view ids) {
  for (const char separator = contains(ids, '|') ? '|' : ';'; !ids.empty();) {
    const std::string_view id = trimmed(takeUntil(ids, separator));
    add(database, (database == "chebi" && toInteger(id) ? "CHEBI:" : "") + std::string(id));
  }
}

void References::addUri(std::string_view uri) {
  constexpr std::string_view host = "identifiers.org/", urn = "urn:miriam:";
  if (const std::size_t start = uri.find(host); start != std::string_view::npos)
    uri.remove_prefix(start + host.size());
  else if (startsWith(uri, urn))
    uri.remove_prefix(urn.size());
  else
    return;
  const std::size_t end = uri.find_first_of("/:");
  if (end == std::string_view::npos) return;
  const std::string_view database = uri.substr(0, end);
  // In the compact form CHEBI:15361 the prefix is also part of the id, as it is in chebi/CHEBI:15361.
  if (uri[end] == ':' && isAmong(database, {"CHEBI", "GO", "SBO"}))
    add(lowered(database), uri);
  else if (contains(uri, '%'))
    add(database, percentDecoded(uri.substr(end + 1)));
  else
    add(database, uri.substr(end + 1));
}

void References::addEcNumbers(std::string_view text) {
  constexpr std::string_view characters = "0123456789.-n";
  while (!text.empty()) {
    text.remove_prefix(std::min(text.find_first_of(characters.substr(0, 10)), text.size()));
    const std::string_view number = text.substr(0, text.find_first_not_of(characters));
    if (isEcNumber(number)) ecNumbers.emplace_back(number);
    text.remove_prefix(number.size());
  }
}

void References::giveTo(NetworkBuilder& builder, int node) {
  addEachOnce(builder, node, Attribute::xref, xrefs);
  addEachOnce(builder, node, Attribute::ec, ecNumbers);
}

std::string_view compartmentInId(std::string_view id) {
  const bool inBrackets = endsWith(id, "]") || endsWith(id, ")");
  const std::size_t start = id.rfind(!inBrackets ? '_' : id.back() == ']' ? '[' : '(');
  if (start == std::string_view::npos || start == 0) return {};
  const std::string_view place = id.substr(start + 1, id.size() - start - 1 - inBrackets);
  const bool isShort = !place.empty() && place.size() <= 2 && place[0] >= 'a' && place[0] <= 'z';
  return isShort || id.back() == ']' ? place : std::string_view();
}

std::string freshId(const NetworkBuilder& builder, const std::string& base) {
  std::string id = base;
  for (int number = 2; builder.nodeWithId(id) >= 0; number++) id = base + "." + std::to_string(number);
  return id;
}

std::optional<GeneRule> GeneRule::parse(std::string_view text) { return RuleParser(text).whole(); }

void addCatalyses(NetworkBuilder& builder, int reaction, std::string_view reactionId, const GeneRule& rule,
                  int firstGene) {
  int count = 0;
  for (const std::vector<int>& controllers :
       RuleExpander::distinct(RuleExpander(builder, reaction, reactionId, firstGene).expand(rule)))
    builder.addControl(freshId(builder, std::string(reactionId) + ".catalysis" + std::to_string(++count)),
                       NodeType::Catalysis, controllers, reaction);
}

int ModelBuilder::addReaction(const Reaction& reaction) {
  if (firstReaction < 0) firstReaction = builder.nodeCount();
  std::string id = reaction.id;
  if (const int other = builder.nodeWithId(id); other >= 0 && other < firstReaction) id.insert(0, "R_");
  if (builder.nodeWithId(id) >= 0) source.fail(reaction.line, "the id " + inQuotes(id) + " is used twice");
  const int node = builder.addTransform(id, NodeType::Reaction, reaction.substrates, reaction.products,
                                        reaction.direction, reaction.name);
  reaction.bounds.giveTo(builder, node);
  if (isAmong(reaction.geneRule, {"N/A", "NA", "None", "-"})) return node;
  if (std::optional<GeneRule> rule = GeneRule::parse(reaction.geneRule))
    catalysed.push_back({id, node, std::move(*rule)});
  else
    source.warn(reaction.line,
                "the gene rule " + inQuotes(reaction.geneRule) + " of " + inQuotes(id) + " is malformed and ignored");
  return node;
}

int ModelBuilder::addGene(std::string_view id, std::string_view name) {
  if (firstGene < 0) firstGene = builder.nodeCount();
  std::string own(id);
  while (builder.nodeWithId(own) >= 0 && builder.nodeWithId(own) < firstGene) own.insert(0, "G_");
  // Some models list a gene twice.
  const int node = builder.node(own);
  builder.setType(node, NodeType::Gene);
  if (name != own) builder.setName(node, name);
  return node;
}

NetworkBuilder ModelBuilder::finish() {
  if (firstGene < 0) firstGene = builder.nodeCount();
  for (const Catalysed& reaction : catalysed)
    addCatalyses(builder, reaction.node, reaction.id, reaction.rule, firstGene);
  return std::move(builder);
}

}  // namespace Gecode::Graphs
