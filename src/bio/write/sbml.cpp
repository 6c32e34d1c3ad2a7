// SBML level 3 version 1, with formulas and genes in version 2 of the flux balance package.
#include <pugixml.hpp>

#include "bio/network/text.hh"
#include "view/picture/dot.hh"
#include "bio/write/excerpt.hh"

namespace Gecode::Graphs::Draw {
namespace {

using Element = pugi::xml_node;

Element set(Element element, const char* name, std::string_view value) {
  element.append_attribute(name) = validText(value).c_str();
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
  std::string fresh(std::string_view wanted) {
    std::string base = wanted.empty() || isDigit(wanted[0]) ? "_" : "";
    for (const char c : wanted) base += isLetter(c) || isDigit(c) ? c : '_';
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

class SbmlWriter {
 public:
  explicit SbmlWriter(const Excerpt::Part& part) : part(part), network(part.network), graph(network.graph()) {
    Element root = document.append_child("sbml");
    set(root, "xmlns", "http://www.sbml.org/sbml/level3/version1/core");
    set(root, "xmlns:fbc", "http://www.sbml.org/sbml/level3/version1/fbc/version2");
    set(set(set(root, "level", "3"), "version", "1"), "fbc:required", "false");
    model = set(set(root.append_child("model"), "name", network.title()), "fbc:strict", "false");
    for (const char* list : {"listOfCompartments", "listOfSpecies", "listOfReactions", "fbc:listOfGeneProducts"}) {
      model.append_child(list);
    }
  }

  std::string write() {
    for (const auto& [node, member] : part.nodes) {
      if (network.isA(node, NodeType::Entity) && network.type(node) != NodeType::Gene) speciesId(node);
    }
    for (const auto& [node, member] : part.nodes) {
      if (network.isA(node, NodeType::Transform)) addReaction(node);
    }
    for (Element list = model.first_child(); list;) {
      const Element checked = std::exchange(list, list.next_sibling());
      if (!checked.first_child()) model.remove_child(checked);
    }
    return xmlText(document);
  }

 private:
  /// Starts the element of a node. An id that had to change survives as the name, if there is no other.
  std::string identify(Element element, int node, const std::string& prefix = "") {
    std::string id = identifiers.fresh(network.id(node));
    set(element, (prefix + "id").c_str(), id);
    if (network.name(node) != id) set(element, (prefix + "name").c_str(), network.name(node));
    annotate(element, node, id);
    return id;
  }

  void annotate(Element element, int node, const std::string& id) {
    std::set<std::string> references;
    for (const std::string_view ec : network.attributes(node, Attribute::ec))
      references.insert("ec-code/" + std::string(ec));
    for (const std::string_view reference : network.attributes(node, Attribute::xref)) {
      std::string path(reference);
      if (contains(path, ':') && !startsWith(path, "ec-code:")) references.insert(path.replace(path.find(':'), 1, "/"));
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
    id = identify(element, node);
    set(element, "compartment", compartmentId(node));
    for (const char* flag : {"hasOnlySubstanceUnits", "boundaryCondition", "constant"}) set(element, flag, "false");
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
    id = identify(element, node, "fbc:");
    set(element, "fbc:label", network.id(node));
    return id;
  }

  /// A reaction is written whole, as one with some of its participants would be wrong chemistry.
  void addReaction(int node) {
    const Element reaction = model.child("listOfReactions").append_child("reaction");
    identify(reaction, node);
    set(set(reaction, "reversible", network.twin(node) >= 0 ? "true" : "false"), "fast", "false");
    addParticipants(reaction, "listOfReactants", graph.in(node), EdgeRole::Substrate);
    addParticipants(reaction, "listOfProducts", graph.out(node), EdgeRole::Product);
    std::vector<std::vector<int>> enzymes;
    std::set<int> modifiers;
    for (const Neighbour& control : graph.in(node)) {
      if (network.role(control.edge) != EdgeRole::Controlled) continue;
      std::vector<int> subunits;
      for (const Neighbour& controller : graph.in(control.node)) {
        if (network.role(controller.edge) != EdgeRole::Controller) continue;
        if (network.type(controller.node) == NodeType::Gene && network.type(control.node) == NodeType::Catalysis) {
          subunits.push_back(controller.node);
        } else if (modifiers.insert(controller.node).second) {
          addModifier(reaction, controller.node, network.type(control.node));
        }
      }
      if (!subunits.empty()) enzymes.push_back(std::move(subunits));
    }
    addGenes(reaction, enzymes);
  }

  void addParticipants(Element reaction, const char* list, Neighbours side, EdgeRole role) {
    for (const Neighbour& next : side) {
      if (network.role(next.edge) != role) continue;
      const Element reference = listIn(reaction, list).append_child("speciesReference");
      const double amount = toFiniteNumber(network.edgeAttribute(next.edge, Attribute::stoichiometry)).value_or(1);
      set(set(set(reference, "species", speciesId(next.node)), "stoichiometry", numberText(amount)), "constant",
          "true");
    }
  }

  void addModifier(Element reaction, int entity, NodeType kind) {
    const Element modifier = listIn(reaction, "listOfModifiers").append_child("modifierSpeciesReference");
    set(modifier, "species", speciesId(entity));
    if (kind == NodeType::Catalysis) set(modifier, "sboTerm", "SBO:0000013");
    if (kind == NodeType::Inhibition) set(modifier, "sboTerm", "SBO:0000020");
  }

  /// Any one of the enzymes will do, and each needs all of its genes.
  void addGenes(Element reaction, const std::vector<std::vector<int>>& enzymes) {
    if (enzymes.empty()) return;
    Element any = reaction.append_child("fbc:geneProductAssociation");
    if (enzymes.size() > 1) any = any.append_child("fbc:or");
    for (const std::vector<int>& subunits : enzymes) {
      Element all = subunits.size() > 1 ? any.append_child("fbc:and") : any;
      for (const int gene : subunits) set(all.append_child("fbc:geneProductRef"), "fbc:geneProduct", geneId(gene));
    }
  }

  const Excerpt::Part& part;
  const Network& network;
  const ReferenceGraph& graph;
  pugi::xml_document document;
  Element model;
  Identifiers identifiers;
  std::map<int, std::string> species, genes;
  std::map<std::string_view, std::string> compartments;
};

}  // namespace

std::string sbmlOf(const Excerpt& excerpt) {
  if (excerpt.parts.size() != 1) throw InputError("SBML holds one network, and this answer has several: use .graphml");
  if (!excerpt.parts[0].network.isReactionNetwork()) {
    throw InputError("SBML holds reactions, and this network has none: use .graphml");
  }
  return SbmlWriter(excerpt.parts[0]).write();
}

}  // namespace Gecode::Graphs::Draw
