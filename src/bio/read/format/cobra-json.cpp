/// \file
/// COBRApy's JSON and YAML, and RAVEN's YAML.

#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/format/model.hh"
#include "bio/read/json.hh"

namespace Gecode::Graphs {

namespace {

using nlohmann::json;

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
        made(source, titleOf(model.contains("metaData") ? model["metaData"] : model), options) {}

  NetworkBuilder read() {
    for (const json& metabolite : list("metabolites")) readMetabolite(metabolite);
    speciesCount = builder.nodeCount();
    for (const json& reaction : list("reactions")) readReaction(reaction);
    if (!member(model, "genes").is_null())
      for (const json& gene : list("genes"))
        annotate(made.addGene(idOf(gene, "gene"), jsonText(member(gene, "name"))), gene);
    return made.finish();
  }

 private:
  static std::string titleOf(const json& about) {
    return jsonText(member(about, jsonText(member(about, "name")).empty() ? "id" : "name"));
  }

  const json& list(const char* key) const {
    if (!member(model, key).is_array())
      source.fail(0, "this file is not a COBRA model: it has no list " + inQuotes(key));
    return member(model, key);
  }

  std::string idOf(const json& item, const char* kind) const {
    source.poll.throwIfStopped();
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
    for (const json& numbers : member(item, "eccodes")) references.addEcNumbers(jsonText(numbers));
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
             member(member(model, "compartments"), jsonText(member(item, "compartment"))));
    annotate(node, item);
  }

  void readReaction(const json& item) {
    ModelBuilder::Reaction reaction;
    const std::string& id = reaction.id = idOf(item, "reaction");
    const json& metabolites = member(item, "metabolites");
    if (!metabolites.is_object() && metabolites != json::array())
      source.fail(0, "the reaction " + inQuotes(id) + " has no object 'metabolites'");
    for (const auto& [metabolite, value] : metabolites.items()) {
      const int species = builder.nodeWithId(trimmed(metabolite));
      if (species < 0 || species >= speciesCount)
        source.fail(0,
                    "the metabolite " + inQuotes(metabolite) + " of the reaction " + inQuotes(id) + " is not declared");
      const std::optional<double> coefficient = numberIn(value, id, metabolite);
      if (!coefficient || !std::isfinite(*coefficient))
        source.fail(0, "in the reaction " + inQuotes(id) + ", " + inQuotes(metabolite) + " has no coefficient");
      if (*coefficient != 0)
        (*coefficient < 0 ? reaction.substrates : reaction.products).push_back({species, std::abs(*coefficient)});
    }
    reaction.bounds = {numberIn(member(item, "lower_bound"), id, "lower_bound"),
                       numberIn(member(item, "upper_bound"), id, "upper_bound")};
    // COBRApy's lower bound is 0 unless it is given.
    reaction.direction = reaction.bounds.direction(false);
    reaction.name = jsonText(member(item, "name"));
    reaction.geneRule = jsonText(member(item, "gene_reaction_rule"));
    const int node = made.addReaction(reaction);
    setObjective(builder, node, toFiniteNumber(jsonText(member(item, "objective_coefficient"))).value_or(0));
    describe(node, Attribute::pathway, member(item, "subsystem"));
    annotate(node, item);
  }

  Source& source;
  const json& model;
  ModelBuilder made;
  NetworkBuilder& builder = made.builder;
  int speciesCount = 0;
};

}  // namespace

NetworkBuilder readCobraModel(Source& source, const json& model, const ReadOptions& options) {
  return CobraReader(source, model, options).read();
}

NetworkBuilder readCobraYaml(Source& source, const ReadOptions& options) {
  return readCobraModel(source, parseYaml(source), options);
}

bool looksLikeYaml(const Source& source) {
  Lines lines(source.text);
  while (lines.next() && (startsWith(lines.text, "#") || lines.text == "---")) continue;
  for (const char* start : {"%YAML", "--- !!omap", "!!omap", "- metaData:"})
    if (startsWith(lines.text, start)) return true;
  for (int i = 0; i < 20 && (contains(lines.text, ": ") || endsWith(lines.text, ":")); i++, lines.next())
    if (isAmong(lines.text, {"metabolites:", "- metabolites:", "reactions:", "- reactions:", "genes:"})) return true;
  return false;
}

}  // namespace Gecode::Graphs
