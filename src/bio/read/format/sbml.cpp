#include <set>
#include <unordered_map>
#include <utility>

#include "bio/network/keys.hh"
#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/format/model.hh"
#include "bio/read/xml.hh"

namespace Gecode::Graphs {

namespace {

using pugi::xml_node;

std::vector<xml_node> listed(xml_node parent, std::string_view list, std::string_view item) {
  std::vector<xml_node> items;
  for (const xml_node each : childrenNamed(parent, list))
    for (const xml_node child : childrenNamed(each, item)) items.push_back(child);
  return items;
}

/// The kind of control that a term of the Systems Biology Ontology stands for. These are all the terms below its
/// catalyst (13), inhibitor (20) and stimulator (459); any other modifier has no known effect.
NodeType controlType(std::string_view term) {
  const auto isOneOf = [number = toInteger(afterLast(term, ':'))](std::initializer_list<int> terms) {
    return std::find(terms.begin(), terms.end(), number) != terms.end();
  };
  if (isOneOf({13, 460, 671})) return NodeType::Catalysis;
  if (isOneOf({20, 206, 207, 536, 537, 597, 638, 639, 640})) return NodeType::Inhibition;
  return isOneOf({21, 459, 461, 462, 533, 534, 535, 636, 637}) ? NodeType::Regulation : NodeType::Control;
}

/// What COBRA models without the fbc package keep in their notes, as paragraphs "KEY: value".
struct Notes {
  std::string_view formula, charge, subsystem, geneRule;

  Notes(xml_node element, References& references) {
    forEachDescendant(childNamed(element, "notes"), [&](xml_node node) {
      std::string_view value = node.value();
      if (!contains(value, ':')) return;
      std::string key = lowered(trimmed(takeUntil(value, ':')));
      std::replace(key.begin(), key.end(), '_', ' ');
      value = trimmed(value);
      if (key == "xref" && contains(value, ':'))
        references.add(value.substr(0, value.find(':')), value.substr(value.find(':') + 1));
      if (key == "formula") formula = value;
      if (key == "charge") charge = value;
      if (key == "subsystem") subsystem = value;
      if (isAmong(key, {"gene association", "gpr"})) geneRule = value;
      if (isAmong(key, {"ec number", "ec", "ec-code", "protein class"})) references.addEcNumbers(value);
      if (isAmong(key, {"kegg", "kegg id", "keggid"}) && value.size() == 6)
        references.add(value[0] == 'R' ? "kegg.reaction" : "kegg.compound", value);
    });
  }
};

/// Other qualifiers, such as hasPart or isDescribedBy, refer to something else than the node itself.
void addAnnotations(xml_node element, References& references) {
  for (const xml_node description : listed(childNamed(element, "annotation"), "RDF", "Description"))
    for (const xml_node qualifier : description.children())
      if (isAmong(localName(qualifier.name()), {"is", "isVersionOf", "hasVersion", "isEncodedBy"}))
        for (const xml_node item : qualifier.first_child().children()) references.addUri(attributeOf(item, "resource"));
}

GeneRule geneRuleIn(xml_node element) {
  const std::string_view name = localName(element.name());
  if (name == "geneProductRef") return {GeneRule::Kind::Gene, std::string(attributeOf(element, "geneProduct")), {}};
  if (name == "gene") return {GeneRule::Kind::Gene, std::string(attributeOf(element, "reference")), {}};
  GeneRule rule{name == "and" ? GeneRule::Kind::All : GeneRule::Kind::Any, "", {}};
  for (const xml_node child : element.children()) {
    if (!isAmong(localName(child.name()), {"and", "or", "geneProductRef", "gene"})) continue;
    GeneRule part = geneRuleIn(child);
    if (part.kind != GeneRule::Kind::Gene || !part.gene.empty()) rule.parts.push_back(std::move(part));
  }
  return rule;
}

class SbmlReader {
 public:
  SbmlReader(Source& source, const ReadOptions& options)
      : source(source), xml(source, "sbml"), model(childNamed(xml.root(), "model")), builder(startNetwork(options)) {}

  NetworkBuilder read() {
    checkModel();
    for (const xml_node parameter : listed(model, "listOfParameters", "parameter"))
      parameters[attributeOf(parameter, "id")] = parameter;
    for (const auto& [list, target] : {std::pair("listOfInitialAssignments", "symbol"), {"listOfRules", "variable"}})
      for (const xml_node formula : childNamed(model, list).children()) computed.insert(attributeOf(formula, target));
    for (const xml_node compartment : listed(model, "listOfCompartments", "compartment"))
      compartmentNames[attributeOf(compartment, "id")] = attributeOf(compartment, "name");
    for (const xml_node bound : listed(model, "listOfFluxBounds", "fluxBound")) readFluxBound(bound);
    for (const xml_node association :
         listed(childNamed(model, "annotation"), "listOfGeneAssociations", "geneAssociation"))
      listedAssociations[attributeOf(association, "reaction")] = association;

    for (const xml_node species : listed(model, "listOfSpecies", "species")) readSpecies(species);
    speciesCount = builder.nodeCount();
    for (const xml_node reaction : listed(model, "listOfReactions", "reaction")) readReaction(reaction);
    readObjective(childNamed(model, "listOfObjectives"));
    const int firstGene = builder.nodeCount();
    for (const xml_node gene : listed(model, "listOfGeneProducts", "geneProduct")) readGene(gene);
    for (const xml_node group : listed(model, "listOfGroups", "group")) readGroup(group);
    for (const Reaction& reaction : reactions)
      addCatalyses(builder, reaction.node, reaction.id, reaction.rule, firstGene);
    for (const Reaction& reaction : reactions) readModifiers(reaction);
    readQualitativeModel(builder, source, xml);
    return std::move(builder);
  }

 private:
  struct Reaction {
    xml_node element;
    std::string_view id;
    int node;
    GeneRule rule;
  };

  static std::string_view either(std::string_view first, std::string_view second) {
    return first.empty() ? second : first;
  }

  NetworkBuilder startNetwork(const ReadOptions& options) {
    const std::string_view title = either(attributeOf(model, "name"), attributeOf(model, "id"));
    if (!childNamed(model, "listOfQualitativeSpecies") || childNamed(model, "listOfReactions").first_child())
      return startReactionNetwork(source.name, title, options);
    source.kind = "a logical model in SBML";
    return NetworkBuilder(options.directed.value_or(true), title.empty() ? source.fileName() : std::string(title));
  }

  void checkModel() {
    if (attributeOf(xml.root(), "level") == "1")
      xml.fail(xml.root(), "SBML level 1 is not read; convert the model to level 2 or 3");
    if (!model) xml.fail(xml.root(), "the SBML document has no model");
    if (const xml_node list = childNamed(model, "listOfSubmodels"))
      source.warn(xml.lineOf(list), "submodels are ignored; flatten the model to include them");
    for (const pugi::xml_attribute attribute : xml.root().attributes()) {
      std::string_view name = attribute.name();
      const std::string_view package = takeUntil(name, ':');
      if (name == "required" && isAmong(attribute.value(), {"true", "1"}) && !isAmong(package, {"comp", "qual"}))
        source.warn(xml.lineOf(xml.root()),
                    "the model requires the package " + inQuotes(package) + ", which is ignored");
    }
  }

  std::string_view newId(xml_node element) {
    const std::string_view id = xml.required(element, "id");
    if (builder.nodeWithId(id) >= 0) xml.fail(element, "the id " + inQuotes(id) + " is used twice");
    if (const std::string_view meta = hasGroups ? attributeOf(element, "metaid") : ""; !meta.empty())
      idOfMetaId[meta] = id;
    return id;
  }

  void describe(int node, std::string_view key, std::string_view value) {
    if (!value.empty()) builder.addAttribute(node, key, value);
  }

  /// Nothing if the attribute is absent or NaN.
  std::optional<double> numberIn(xml_node element, std::string_view attribute) const {
    const std::string_view text = attributeOf(element, attribute);
    const std::optional<double> value = toNumber(text);
    if (!value && !text.empty() && !equalsIgnoringCase(text, "NaN"))
      xml.fail(element, "the " + std::string(attribute) + " " + inQuotes(text) + " is not a number");
    return value;
  }

  void readFluxBound(xml_node element) {
    FluxBounds& bounds = listedBounds[xml.required(element, "reaction")];
    const std::string_view operation = xml.required(element, "operation");
    if (!isAmong(operation, {"lessEqual", "less", "greaterEqual", "greater", "equal"}))
      xml.fail(element, "the operation " + inQuotes(operation) + " is not lessEqual, greaterEqual or equal");
    if (!startsWith(operation, "less")) bounds.lower = numberIn(element, "value");
    if (!startsWith(operation, "greater")) bounds.upper = numberIn(element, "value");
  }

  void readSpecies(xml_node element) {
    const int node = builder.addNode(newId(element), NodeType::Compound, attributeOf(element, "name"));
    References references;
    const Notes notes(element, references);
    addAnnotations(element, references);
    references.giveTo(builder, node);
    const std::string_view compartment = attributeOf(element, "compartment");
    describe(node, Attribute::compartment, compartment);
    describe(node, Attribute::compartmentName, compartmentNames[compartment]);
    describe(node, Attribute::formula, either(attributeOf(element, "chemicalFormula"), notes.formula));
    if (isAmong(attributeOf(element, "boundaryCondition"), {"true", "1"})) describe(node, Key::boundary, "true");
    describe(node, "charge", either(attributeOf(element, "charge"), notes.charge));
    describe(node, "sbo", attributeOf(element, "sboTerm"));
  }

  int speciesOf(xml_node reference) const {
    const std::string_view id = xml.required(reference, "species");
    const int node = builder.nodeWithId(id);
    if (node < 0 || node >= speciesCount) xml.fail(reference, "the species " + inQuotes(id) + " is not declared");
    return node;
  }

  std::vector<NetworkBuilder::Participant> side(xml_node reaction, std::string_view list) {
    std::vector<NetworkBuilder::Participant> participants;
    for (const xml_node reference : listed(reaction, list, "speciesReference")) {
      const double stoichiometry = numberIn(reference, "stoichiometry").value_or(1);
      if (stoichiometry <= 0 && !std::exchange(warnedOfStoichiometry, true))
        source.warn(xml.lineOf(reference),
                    "a stoichiometry is not positive; such species stay on the side that lists them");
      participants.push_back({speciesOf(reference), stoichiometry});
    }
    return participants;
  }

  /// From fbc version 1's list, the kinetic law's parameters, or fbc version 2's attributes; the later ones win.
  FluxBounds boundsOf(xml_node reaction, std::string_view id) {
    const auto inList = listedBounds.find(id);
    FluxBounds bounds = inList != listedBounds.end() ? inList->second : FluxBounds();
    for (const xml_node list : childNamed(reaction, "kineticLaw").children())
      for (const xml_node parameter : list.children()) {
        if (attributeOf(parameter, "id") == "LOWER_BOUND") bounds.lower = numberIn(parameter, "value");
        if (attributeOf(parameter, "id") == "UPPER_BOUND") bounds.upper = numberIn(parameter, "value");
      }
    for (const auto& [attribute, bound] :
         {std::pair("lowerFluxBound", &bounds.lower), {"upperFluxBound", &bounds.upper}}) {
      const std::string_view name = attributeOf(reaction, attribute);
      if (name.empty()) continue;
      const auto parameter = parameters.find(name);
      if (parameter == parameters.end()) xml.fail(reaction, "the flux bound " + inQuotes(name) + " is not declared");
      // A formula overrides the value that the parameter states.
      *bound = computed.count(name) > 0 ? std::nullopt : numberIn(parameter->second, "value");
      if (!*bound)
        source.warn(xml.lineOf(reaction), "the flux bound " + inQuotes(name) + " has no fixed value and is ignored");
    }
    return bounds;
  }

  bool isReversible(xml_node reaction) const {
    const std::string value = lowered(attributeOf(reaction, "reversible"));
    if (!isAmong(value, {"", "true", "1", "false", "0"}))
      xml.fail(reaction, "reversible is " + inQuotes(value) + ", which is neither true nor false");
    return value != "false" && value != "0";
  }

  GeneRule geneRuleOf(xml_node reaction, std::string_view id, const Notes& notes) {
    if (const xml_node association = childNamed(reaction, "geneProductAssociation")) return geneRuleIn(association);
    if (const auto found = listedAssociations.find(id); found != listedAssociations.end())
      return geneRuleIn(found->second);
    // A model that lists its gene products refers to them by id, where its notes have labels.
    if (hasGeneProducts || isAmong(notes.geneRule, {"N/A", "NA", "None"})) return {};
    if (std::optional<GeneRule> rule = GeneRule::parse(notes.geneRule)) return std::move(*rule);
    source.warn(xml.lineOf(reaction), "the gene association " + inQuotes(notes.geneRule) + " is malformed and ignored");
    return {};
  }

  void readReaction(xml_node element) {
    const std::string_view id = newId(element);
    const FluxBounds bounds = boundsOf(element, id);
    const int node =
        builder.addTransform(id, NodeType::Reaction, side(element, "listOfReactants"), side(element, "listOfProducts"),
                             bounds.direction(isReversible(element)), attributeOf(element, "name"));
    References references;
    const Notes notes(element, references);
    addAnnotations(element, references);
    references.giveTo(builder, node);
    bounds.giveTo(builder, node);
    for (const xml_node list : childNamed(element, "kineticLaw").children())
      for (const xml_node parameter : list.children())
        if (attributeOf(parameter, "id") == "OBJECTIVE_COEFFICIENT")
          setObjective(builder, node, toFiniteNumber(attributeOf(parameter, "value")).value_or(0));
    addToPathway(node, notes.subsystem);
    describe(node, Attribute::compartment, attributeOf(element, "compartment"));
    describe(node, "sbo", attributeOf(element, "sboTerm"));
    reactions.push_back({element, id, node, geneRuleOf(element, id, notes)});
  }

  void readObjective(xml_node objectives) {
    for (const xml_node objective : childrenNamed(objectives, "objective")) {
      if (attributeOf(objective, "id") != attributeOf(objectives, "activeObjective")) continue;
      const double sense = attributeOf(objective, "type") == "minimize" ? -1 : 1;
      for (const char* list : {"listOfFluxObjectives", "listOfFluxes"})
        for (const xml_node term : listed(objective, list, "fluxObjective"))
          if (const int node = builder.nodeWithId(attributeOf(term, "reaction")); node >= 0)
            setObjective(builder, node, sense * toFiniteNumber(attributeOf(term, "coefficient")).value_or(0));
    }
  }

  void readGene(xml_node element) {
    const std::string_view label = attributeOf(element, "label");
    const int node = builder.addNode(newId(element), NodeType::Gene, either(attributeOf(element, "name"), label));
    References references;
    references.add(Key::geneLabel, label);
    addAnnotations(element, references);
    references.giveTo(builder, node);
  }

  void addToPathway(int node, std::string_view pathway) {
    if (!pathway.empty() && memberships.emplace(node, pathway).second) describe(node, Attribute::pathway, pathway);
  }

  void readGroup(xml_node group) {
    const std::string_view name = either(attributeOf(group, "name"), attributeOf(group, "id"));
    for (const xml_node member : listed(group, "listOfMembers", "member")) {
      const std::string_view id = either(attributeOf(member, "idRef"), idOfMetaId[attributeOf(member, "metaIdRef")]);
      if (const int node = builder.nodeWithId(id); node >= 0) addToPathway(node, name);
    }
  }

  void readModifiers(const Reaction& reaction) {
    int count = 0;
    for (const xml_node modifier : listed(reaction.element, "listOfModifiers", "modifierSpeciesReference")) {
      const NodeType type = controlType(attributeOf(modifier, "sboTerm"));
      const int control =
          builder.addControl(freshId(builder, std::string(reaction.id) + ".modifier" + std::to_string(++count)), type,
                             {speciesOf(modifier)}, reaction.node);
      if (type == NodeType::Regulation) describe(control, Attribute::sign, "+");
    }
  }

  Source& source;
  XmlDocument xml;
  xml_node model;
  NetworkBuilder builder;
  bool hasGeneProducts = !childNamed(model, "listOfGeneProducts").first_child().empty();
  bool hasGroups = !childNamed(model, "listOfGroups").empty(), warnedOfStoichiometry = false;
  int speciesCount = 0;
  std::set<std::string_view> computed;
  std::unordered_map<std::string_view, xml_node> parameters, listedAssociations;
  std::unordered_map<std::string_view, std::string_view> compartmentNames, idOfMetaId;
  std::unordered_map<std::string_view, FluxBounds> listedBounds;
  std::set<std::pair<int, std::string_view>> memberships;
  std::vector<Reaction> reactions;
};

}  // namespace

NetworkBuilder readSbml(Source& source, const ReadOptions& options) { return SbmlReader(source, options).read(); }

}  // namespace Gecode::Graphs
