#include <nlohmann/json.hpp>
#include <set>

#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/format/model.hh"

namespace Gecode::Graphs {

namespace {

using nlohmann::json;

/// Checks the nesting, and puts quotes around the Infinity and NaN that Python writes although JSON has neither.
void prepare(Source& source) {
  const std::string_view text = source.text;
  std::string mended;
  std::size_t copied = 0;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); i++) {
    const char c = text[i];
    if (c == '"')
      for (i++; i < text.size() && text[i] != '"'; i++) i += text[i] == '\\';
    if (c == '[' || c == '{') source.checkNesting(++depth, &text[i]);
    if (c == ']' || c == '}') depth--;
    if (c != 'I' && c != 'N' && c != '-') continue;
    for (const std::string_view word : {"Infinity", "-Infinity", "NaN"}) {
      if (!startsWith(text.substr(i), word)) continue;
      mended.append(text.substr(copied, i - copied)).append("\"").append(word).append("\"");
      copied = i + word.size();
      i = copied - 1;
      break;
    }
  }
  if (copied > 0) source.text = mended.append(text.substr(copied));
}

json parse(Source& source) {
  prepare(source);
  try {
    return json::parse(source.text);
  } catch (const json::parse_error& error) {
    std::string_view cause = error.what();
    takeUntil(cause, ':');
    source.failAt(source.text.data() + std::min(error.byte - 1, source.text.size()),
                  "this is not valid JSON:" + std::string(cause.substr(0, cause.find("; last read"))));
  } catch (const json::exception&) {
    source.fail(0, "this is not valid JSON: a number is too large");
  }
}

/// Null if `object` is none or lacks the key.
const json& member(const json& object, const char* key) {
  static const json none;
  const auto found = object.find(key);
  return found == object.end() ? none : *found;
}

/// A string or a number as text; empty for anything else.
std::string jsonText(const json& value) {
  return value.is_string()   ? std::string(trimmed(value.get_ref<const std::string&>()))
         : value.is_number() ? numberText(value.get<double>())
                             : "";
}

/// A value is an id, a list of ids, or a list of pairs of a qualifier and an id; old models list pairs with a URI.
void addJsonAnnotations(const json& item, References& references) {
  const json& annotation = member(item, "annotation");
  const auto idIn = [](const json& value) {
    return jsonText(value.is_array() && !value.empty() ? value.back() : value);
  };
  if (annotation.is_array())
    for (const json& pair : annotation) references.addUri(idIn(pair));
  if (!annotation.is_object()) return;
  for (const auto& [database, values] : annotation.items())
    if (!equalsIgnoringCase(database, "sbo"))
      for (const json& value : values) references.add(database, idIn(value));
}

class CobraReader {
 public:
  CobraReader(Source& source, const json& model, const ReadOptions& options)
      : source(source),
        model(model),
        builder(startReactionNetwork(
            source.name, jsonText(member(model, jsonText(member(model, "name")).empty() ? "id" : "name")), options)) {}

  NetworkBuilder read() {
    for (const json& metabolite : list("metabolites")) readMetabolite(metabolite);
    speciesCount = builder.nodeCount();
    for (const json& reaction : list("reactions")) readReaction(reaction);
    const int firstGene = builder.nodeCount();
    if (!member(model, "genes").is_null())
      for (const json& gene : list("genes")) readGene(gene, firstGene);
    for (const Reaction& reaction : reactions)
      addCatalyses(builder, reaction.node, reaction.id, reaction.rule, firstGene);
    return std::move(builder);
  }

 private:
  struct Reaction {
    std::string id;
    int node;
    GeneRule rule;
  };

  const json& list(const char* key) const {
    if (!member(model, key).is_array())
      source.fail(0, "this JSON file is not a COBRA model: it has no list " + inQuotes(key));
    return member(model, key);
  }

  std::string idOf(const json& item, const char* kind) const {
    std::string id = jsonText(member(item, "id"));
    if (id.empty()) source.fail(0, std::string("a ") + kind + " has no id");
    return id;
  }

  void describe(int node, std::string_view key, const json& values) {
    for (const json& value : values)
      if (const std::string text = jsonText(value); !text.empty()) builder.addAttribute(node, key, text);
  }

  void annotate(int node, const json& item) {
    References references;
    addJsonAnnotations(item, references);
    references.giveTo(builder, node);
    for (const char* key : {"sbo", "SBO"}) describe(node, "sbo", member(member(item, "annotation"), key));
  }

  /// Nothing for null and NaN.
  std::optional<double> numberIn(const json& value, const std::string& reaction, std::string_view what) const {
    if (value.is_number()) return value.get<double>();
    const std::optional<double> number = toNumber(jsonText(value));
    if (!number && !value.is_null() && !equalsIgnoringCase(jsonText(value), "NaN"))
      source.fail(0, "in the reaction " + inQuotes(reaction) + ", the value of " + inQuotes(what) + " is not a number");
    return number;
  }

  void readMetabolite(const json& item) {
    const int node = builder.addNode(idOf(item, "metabolite"), NodeType::Compound, jsonText(member(item, "name")));
    for (const char* key : {"compartment", "formula", "charge"}) describe(node, key, member(item, key));
    describe(node, Attribute::compartmentName,
             member(member(model, "compartments"), jsonText(member(item, "compartment")).c_str()));
    annotate(node, item);
  }

  void readReaction(const json& item) {
    std::string id = idOf(item, "reaction");
    const json& metabolites = member(item, "metabolites");
    if (!metabolites.is_object()) source.fail(0, "the reaction " + inQuotes(id) + " has no object 'metabolites'");
    std::vector<NetworkBuilder::Participant> substrates, products;
    for (const auto& [metabolite, value] : metabolites.items()) {
      const int species = builder.nodeWithId(trimmed(metabolite));
      if (species < 0 || species >= speciesCount)
        source.fail(0,
                    "the metabolite " + inQuotes(metabolite) + " of the reaction " + inQuotes(id) + " is not declared");
      const std::optional<double> coefficient = numberIn(value, id, metabolite);
      if (!coefficient || !std::isfinite(*coefficient))
        source.fail(0, "in the reaction " + inQuotes(id) + ", " + inQuotes(metabolite) + " has no coefficient");
      if (*coefficient != 0) (*coefficient < 0 ? substrates : products).push_back({species, std::abs(*coefficient)});
    }
    const FluxBounds bounds{numberIn(member(item, "lower_bound"), id, "lower_bound"),
                            numberIn(member(item, "upper_bound"), id, "upper_bound")};
    // COBRA keeps the ids of metabolites, reactions and genes apart, and SBML's prefixes do so here.
    if (const int other = builder.nodeWithId(id); other >= 0 && other < speciesCount) id.insert(0, "R_");
    // COBRApy's lower bound is 0 unless it is given.
    const int node = builder.addTransform(id, NodeType::Reaction, substrates, products, bounds.direction(false),
                                          jsonText(member(item, "name")));
    bounds.giveTo(builder, node);
    setObjective(builder, node, toFiniteNumber(jsonText(member(item, "objective_coefficient"))).value_or(0));
    describe(node, Attribute::pathway, member(item, "subsystem"));
    annotate(node, item);

    const std::string text = jsonText(member(item, "gene_reaction_rule"));
    if (std::optional<GeneRule> rule = GeneRule::parse(text))
      reactions.push_back({id, node, std::move(*rule)});
    else
      source.warn(0, "the gene rule " + inQuotes(text) + " of " + inQuotes(id) + " is malformed and ignored");
  }

  void readGene(const json& item, int firstGene) {
    std::string id = idOf(item, "gene");
    while (builder.nodeWithId(id) >= 0 && builder.nodeWithId(id) < firstGene) id.insert(0, "G_");
    annotate(builder.addNode(id, NodeType::Gene, jsonText(member(item, "name"))), item);
  }

  Source& source;
  const json& model;
  NetworkBuilder builder;
  int speciesCount = 0;
  std::vector<Reaction> reactions;
};

/// The union of the paths or sub-networks in an answer that the program wrote.
NetworkBuilder readAnswer(Source& source, const json& solutions, const ReadOptions& options) {
  source.kind = "the solutions of an answer";
  const bool arePaths = !solutions.empty() && member(solutions[0], "edges").is_null();
  NetworkBuilder builder(options.directed.value_or(arePaths), source.fileName());
  std::set<std::pair<int, int>> edges;
  const auto join = [&](const json& ids, bool inOrder) {
    int previous = -1;
    for (const json& id : ids) {
      if (!id.is_string()) source.fail(0, "a solution has a node whose id is not a string");
      const int node = builder.node(jsonText(id));
      if (inOrder && previous >= 0 && edges.emplace(previous, node).second) builder.addEdge(previous, node);
      previous = node;
    }
  };
  for (const json& solution : solutions) {
    join(member(solution, "nodes"), arePaths);
    for (const json& ends : member(solution, "edges")) join(ends, true);
  }
  if (builder.nodeCount() == 0) source.fail(0, "this is an answer without a path or a sub-network in it");
  return builder;
}

}  // namespace

NetworkBuilder readCobraJson(Source& source, const ReadOptions& options) {
  const json document = parse(source);
  if (member(document, "solutions").is_array()) return readAnswer(source, member(document, "solutions"), options);
  return CobraReader(source, document, options).read();
}

}  // namespace Gecode::Graphs
