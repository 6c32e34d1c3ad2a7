// SBML level 3 version 1, with formulas, genes and bounds in version 2 of the flux balance package.
#include <pugixml.hpp>

#include "bio/network/keys.hh"
#include "bio/network/limits.hh"
#include "bio/network/text.hh"
#include "bio/write/excerpt.hh"
#include "bio/write/style.hh"

namespace Gecode::Graphs {
namespace {

using Element = pugi::xml_node;

Element set(Element element, const char* name, std::string_view value) {
  element.append_attribute(name) = Draw::validText(value).c_str();
  return element;
}

/// The child with this name, made on first use: SBML forbids empty lists.
Element listIn(Element parent, const char* name) {
  const Element list = parent.child(name);
  return list ? list : parent.append_child(name);
}

/// Hands out SBML ids, which are ASCII identifiers and unique in the whole model.
class Identifiers {
 public:
  /// What is no identifier is spelt as COBRApy does, which so gets it back: `prefix`, and __91__ for a bracket.
  std::string fresh(std::string_view wanted, std::string_view prefix = "_") {
    std::string base;
    for (const char c : wanted)
      base += isLetter(c) || isDigit(c) || c == '_' ? std::string(1, c)
              : c & 0x80                            ? "_"
                                                    : "__" + std::to_string(c) + "__";
    if (base.empty() || isDigit(base[0]) || (base != wanted && prefix != "_" && !startsWith(base, prefix)))
      base.insert(0, prefix);
    std::string id = base;
    for (int number = 2; !taken.insert(id).second; number++) id = base + "_" + std::to_string(number);
    return id;
  }

 private:
  std::set<std::string> taken;
};

/// Whether the text is elements with whole counts, which is all that SBML takes as a formula.
bool isPlainFormula(std::string_view text) {
  const auto isUpper = [](char c) { return c >= 'A' && c <= 'Z'; };
  for (std::size_t at = 0; at < text.size(); at++) {
    const bool continues = at > 0 && (isDigit(text[at]) || (isLetter(text[at]) && isLetter(text[at - 1])));
    if (!isUpper(text[at]) && !continues) return false;
  }
  return !text.empty();
}

/// Whether identifiers.org has the database, such as kegg.compound, under this name. References come from any format
/// under any name, so only those that models commonly use are linked.
bool isRegistered(std::string_view database) {
  static const std::set<std::string_view> registered{"asap",
                                                     "bigg.metabolite",
                                                     "bigg.reaction",
                                                     "biocyc",
                                                     "biomodels.db",
                                                     "brenda",
                                                     "cas",
                                                     "ccds",
                                                     "chebi",
                                                     "chembl.compound",
                                                     "chemspider",
                                                     "doi",
                                                     "drugbank",
                                                     "eco",
                                                     "ecogene",
                                                     "ensembl",
                                                     "envipath",
                                                     "go",
                                                     "goa",
                                                     "hgnc",
                                                     "hgnc.symbol",
                                                     "hmdb",
                                                     "hprd",
                                                     "inchi",
                                                     "inchikey",
                                                     "interpro",
                                                     "kegg.compound",
                                                     "kegg.drug",
                                                     "kegg.genes",
                                                     "kegg.glycan",
                                                     "kegg.orthology",
                                                     "kegg.pathway",
                                                     "kegg.reaction",
                                                     "lipidmaps",
                                                     "metacyc.compound",
                                                     "metacyc.reaction",
                                                     "metanetx.chemical",
                                                     "metanetx.reaction",
                                                     "mgi",
                                                     "mim",
                                                     "ncbigene",
                                                     "ncbigi",
                                                     "ncbiprotein",
                                                     "obo.chebi",
                                                     "obo.go",
                                                     "omim",
                                                     "pdb",
                                                     "pfam",
                                                     "pirsf",
                                                     "pr",
                                                     "pubchem.compound",
                                                     "pubchem.substance",
                                                     "pubmed",
                                                     "reactome",
                                                     "refseq",
                                                     "rhea",
                                                     "sabiork.compound",
                                                     "sabiork.reaction",
                                                     "sbo",
                                                     "seed.compound",
                                                     "seed.reaction",
                                                     "sgd",
                                                     "slm",
                                                     "tair.locus",
                                                     "taxonomy",
                                                     "tcdb",
                                                     "unipathway.compound",
                                                     "unipathway.reaction",
                                                     "uniprot",
                                                     "vmhgene",
                                                     "vmhmetabolite",
                                                     "vmhreaction"};
  return registered.count(database) > 0;
}

std::string sbmlNumber(double value) { return std::isfinite(value) ? numberText(value) : value < 0 ? "-INF" : "INF"; }

class SbmlWriter {
 public:
  explicit SbmlWriter(const Excerpt::Part& part) : part(part), network(part.network), graph(network.graph()) {
    Element root = document.append_child("sbml");
    set(root, "xmlns", "http://www.sbml.org/sbml/level3/version1/core");
    set(root, "xmlns:fbc", "http://www.sbml.org/sbml/level3/version1/fbc/version2");
    set(root, "xmlns:groups", "http://www.sbml.org/sbml/level3/version1/groups/version1");
    set(set(set(set(root, "level", "3"), "version", "1"), "fbc:required", "false"), "groups:required", "false");
    model = set(root.append_child("model"), "name", network.title());
    for (const char* list : {"listOfCompartments", "listOfSpecies", "listOfParameters", "listOfReactions",
                             "fbc:listOfObjectives", "fbc:listOfGeneProducts", "groups:listOfGroups"}) {
      model.append_child(list);
    }
  }

  std::string write() {
    for (const auto& [node, member] : part.nodes) {
      if (network.isA(node, NodeType::Entity) && !isPartOfGeneRule(node)) speciesId(node);
    }
    StopPoll poll(1024);
    for (const auto& [node, member] : part.nodes) {
      poll.throwIfStopped();
      if (network.isA(node, NodeType::Transform) && !isPartOfGeneRule(node)) addReaction(node);
    }
    set(set(model, "id", identifiers.fresh("model")), "fbc:strict", strict ? "true" : "false");
    for (Element list = model.first_child(); list;) {
      const Element checked = std::exchange(list, list.next_sibling());
      if (!checked.first_child()) model.remove_child(checked);
    }
    return xmlText(document);
  }

 private:
  /// Genes, and the proteins and assemblies that stand for the parts of a rule too large to multiply out.
  bool isPartOfGeneRule(int node) const {
    const NodeType type = network.type(node);
    return type == NodeType::Gene ||
           ((type == NodeType::Protein || type == NodeType::Assembly) && contains(network.id(node), Key::rulePart));
  }

  /// Starts the element of a node. An id that had to change survives as the name, if there is no other.
  std::string identify(Element element, int node, std::string_view idPrefix, const std::string& package = "") {
    std::string id = identifiers.fresh(network.id(node), idPrefix);
    set(element, (package + "id").c_str(), id);
    if (network.name(node) != id) set(element, (package + "name").c_str(), network.name(node));
    annotate(element, node, id);
    return id;
  }

  /// References that cannot be linked go into the notes.
  void annotate(Element element, int node, const std::string& id) {
    std::set<std::string> references;
    for (const std::string_view ec : network.attributes(node, Attribute::ec))
      references.insert("ec-code/" + std::string(ec));
    for (const std::string_view reference : network.attributes(node, Attribute::xref)) {
      std::string_view entry = reference;
      const std::string_view database = takeUntil(entry, ':');
      if (isRegistered(database) && !entry.empty() && !contains(entry, ' ')) {
        references.insert(std::string(database).append("/").append(entry));
      } else if (database != Key::geneLabel) {
        const Element note = set(listIn(element, "notes").append_child("p"), "xmlns", "http://www.w3.org/1999/xhtml");
        note.text() = Draw::validText("xref: " + std::string(reference)).c_str();
      }
    }
    if (references.empty()) return;
    set(element, "metaid", "meta_" + id);
    Element rdf = element.append_child("annotation").append_child("rdf:RDF");
    set(rdf, "xmlns:rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#");
    set(rdf, "xmlns:bqbiol", "http://biomodels.net/biology-qualifiers/");
    Element description = set(rdf.append_child("rdf:Description"), "rdf:about", "#meta_" + id);
    Element bag = description.append_child("bqbiol:is").append_child("rdf:Bag");
    for (const std::string& path : references) {
      set(bag.append_child("rdf:li"), "rdf:resource", "https://identifiers.org/" + path);
    }
  }

  const std::string& compartmentId(int node) {
    const std::string_view given = network.attribute(node, Attribute::compartment);
    std::string& id = compartments[given];
    if (!id.empty()) return id;
    id = identifiers.fresh(given.empty() ? "cell" : given);
    const Element element = model.child("listOfCompartments").append_child("compartment");
    set(set(element, "id", id), "constant", "true");
    const std::string_view name = network.attribute(node, Attribute::compartmentName);
    if (!name.empty()) set(element, "name", name);
    return id;
  }

  const std::string& speciesId(int node) {
    std::string& id = species[node];
    if (!id.empty()) return id;
    const Element element = model.child("listOfSpecies").append_child("species");
    id = identify(element, node, "M_");
    set(element, "compartment", compartmentId(node));
    for (const char* flag : {"hasOnlySubstanceUnits", "constant"}) set(element, flag, "false");
    set(element, "boundaryCondition", network.attribute(node, Key::boundary) == "true" ? "true" : "false");
    const std::string_view formula = network.attribute(node, Attribute::formula);
    if (isPlainFormula(formula)) set(element, "fbc:chemicalFormula", formula);
    const std::optional<long long> charge = toInteger(network.attribute(node, "charge"));
    if (charge && *charge == static_cast<int>(*charge)) set(element, "fbc:charge", std::to_string(*charge));
    return id;
  }

  const std::string& geneId(int node) {
    std::string& id = genes[node];
    if (!id.empty()) return id;
    const Element element = model.child("fbc:listOfGeneProducts").append_child("fbc:geneProduct");
    id = identify(element, node, "G_", "fbc:");
    std::string_view label = network.id(node);
    for (std::string_view reference : network.attributes(node, Attribute::xref))
      if (takeUntil(reference, ':') == Key::geneLabel) label = reference;
    set(element, "fbc:label", labels.insert(label).second ? label : id);
    return id;
  }

  const std::string& boundId(double value) {
    std::string& id = bounds[value];
    if (!id.empty()) return id;
    id = identifiers.fresh("flux_bound_" + std::to_string(bounds.size()));
    const Element element = model.child("listOfParameters").append_child("parameter");
    set(set(set(set(element, "id", id), "value", sbmlNumber(value)), "constant", "true"), "sboTerm", "SBO:0000625");
    return id;
  }

  void addToObjective(const std::string& reaction, double coefficient) {
    const Element objectives = model.child("fbc:listOfObjectives");
    if (!objectives.first_child()) {
      const std::string id = identifiers.fresh("objective");
      set(set(set(objectives, "fbc:activeObjective", id).append_child("fbc:objective"), "fbc:id", id), "fbc:type",
          "maximize");
    }
    const Element term = listIn(objectives.first_child(), "fbc:listOfFluxObjectives").append_child("fbc:fluxObjective");
    set(set(term, "fbc:reaction", reaction), "fbc:coefficient", numberText(coefficient));
  }

  void addToGroup(const std::string& reaction, std::string_view pathway) {
    Element& members = groups[pathway];
    if (!members) {
      const Element group = model.child("groups:listOfGroups").append_child("groups:group");
      set(group, "groups:id", identifiers.fresh("pathway_" + std::to_string(groups.size())));
      members =
          set(set(group, "groups:name", pathway), "groups:kind", "partonomy").append_child("groups:listOfMembers");
    }
    set(members.append_child("groups:member"), "groups:idRef", reaction);
  }

  /// A reaction is written whole, as one with some of its participants would be wrong chemistry.
  void addReaction(int node) {
    const Element reaction = model.child("listOfReactions").append_child("reaction");
    const std::string id = identify(reaction, node, "R_");
    const auto number = [&](std::string_view key) { return toNumber(network.attribute(node, key)); };
    // Flux bounds speak of the file's direction, so a reaction that they turn round is turned back.
    const bool turned = network.isBackward(node) && number(Attribute::lowerBound);
    const double lower = number(Attribute::lowerBound).value_or(network.twin(node) >= 0 ? -HUGE_VAL : 0);
    const double upper =
        network.isBackward(node) && !turned ? HUGE_VAL : number(Attribute::upperBound).value_or(HUGE_VAL);
    set(set(reaction, "reversible", lower < 0 ? "true" : "false"), "fast", "false");
    set(set(reaction, "fbc:lowerFluxBound", boundId(lower)), "fbc:upperFluxBound", boundId(upper));
    strict &= lower <= upper && lower < HUGE_VAL && upper > -HUGE_VAL;
    addParticipants(reaction, "listOfReactants", node, turned ? EdgeRole::Product : EdgeRole::Substrate);
    addParticipants(reaction, "listOfProducts", node, turned ? EdgeRole::Substrate : EdgeRole::Product);
    if (const double coefficient = number(Key::objective).value_or(0); coefficient != 0)
      addToObjective(id, coefficient);
    for (const std::string_view pathway : network.attributes(node, Attribute::pathway)) addToGroup(id, pathway);
    addControls(reaction, node);
  }

  void addControls(Element reaction, int node) {
    std::vector<std::vector<int>> enzymes;
    std::set<int> modifiers;
    for (const Neighbour& control : graph.in(node)) {
      if (network.role(control.edge) != EdgeRole::Controlled) continue;
      std::vector<int> subunits;
      for (const Neighbour& controller : graph.in(control.node)) {
        if (network.role(controller.edge) != EdgeRole::Controller) continue;
        if (isPartOfGeneRule(controller.node) && network.type(control.node) == NodeType::Catalysis) {
          subunits.push_back(controller.node);
        } else if (modifiers.insert(controller.node).second) {
          addModifier(reaction, controller.node, network.type(control.node), Draw::signOf(network, control.edge));
        }
      }
      if (!subunits.empty()) enzymes.push_back(std::move(subunits));
    }
    if (!enzymes.empty()) addAlternatives(reaction.append_child("fbc:geneProductAssociation"), enzymes, 0);
  }

  void addParticipants(Element reaction, const char* list, int node, EdgeRole role) {
    for (const Neighbour& next : role == EdgeRole::Substrate ? graph.in(node) : graph.out(node)) {
      if (network.role(next.edge) != role) continue;
      const Element reference = listIn(reaction, list).append_child("speciesReference");
      const double amount = toFiniteNumber(network.edgeAttribute(next.edge, Attribute::stoichiometry)).value_or(1);
      set(set(set(reference, "species", speciesId(next.node)), "stoichiometry", numberText(amount)), "constant",
          "true");
    }
  }

  void addModifier(Element reaction, int entity, NodeType kind, std::string_view sign) {
    const Element modifier = listIn(reaction, "listOfModifiers").append_child("modifierSpeciesReference");
    set(modifier, "species", speciesId(entity));
    if (kind == NodeType::Catalysis || !sign.empty())
      set(modifier, "sboTerm",
          kind == NodeType::Catalysis ? "SBO:0000013"
          : sign == "-"               ? "SBO:0000020"
                                      : "SBO:0000459");
  }

  /// Any one of the enzymes will do, and each needs all of its subunits.
  void addAlternatives(Element parent, const std::vector<std::vector<int>>& enzymes, int depth) {
    if (depth > InputLimits::nesting) throw InputError("a gene rule is nested too deeply to be written");
    Element any = enzymes.size() > 1 ? parent.append_child("fbc:or") : parent;
    for (const std::vector<int>& subunits : enzymes) {
      Element all = subunits.size() > 1 ? any.append_child("fbc:and") : any;
      for (const int subunit : subunits) {
        if (const auto ways = waysToAssemble(subunit); !ways.empty())
          addAlternatives(all, ways, depth + 1);
        else
          set(all.append_child("fbc:geneProductRef"), "fbc:geneProduct", geneId(subunit));
      }
    }
  }

  std::vector<std::vector<int>> waysToAssemble(int protein) const {
    std::vector<std::vector<int>> ways;
    if (network.type(protein) != NodeType::Protein) return ways;
    for (const Neighbour& assembly : graph.in(protein)) {
      ways.emplace_back();
      for (const Neighbour& input : graph.in(assembly.node)) ways.back().push_back(input.node);
    }
    return ways;
  }

  const Excerpt::Part& part;
  const Network& network;
  const ReferenceGraph& graph;
  pugi::xml_document document;
  Element model;
  Identifiers identifiers;
  std::map<int, std::string> species, genes;
  std::map<std::string_view, std::string> compartments;
  std::map<double, std::string> bounds;
  std::map<std::string_view, Element> groups;
  std::set<std::string_view> labels;
  bool strict = true;
};

}  // namespace

std::string sbmlOf(const Excerpt& excerpt) {
  if (excerpt.parts.size() != 1) throw InputError("SBML holds one network, and this answer has several: use .graphml");
  if (!excerpt.parts[0].network.isReactionNetwork()) {
    throw InputError("SBML holds reactions, and this network has none: use .graphml");
  }
  return SbmlWriter(excerpt.parts[0]).write();
}

}  // namespace Gecode::Graphs
