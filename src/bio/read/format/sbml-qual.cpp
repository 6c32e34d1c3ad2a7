/// \file
/// SBML's package for logical models and Petri nets.

#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/xml.hh"

namespace Gecode::Graphs {

void readQualitativeModel(NetworkBuilder& builder, Source& source, const XmlDocument& xml) {
  const pugi::xml_node model = childNamed(xml.root(), "model");
  for (const pugi::xml_node species :
       childrenNamed(childNamed(model, "listOfQualitativeSpecies"), "qualitativeSpecies")) {
    const std::string_view id = xml.required(species, "id");
    if (builder.nodeWithId(id) >= 0) xml.fail(species, "the id " + inQuotes(id) + " is used twice");
    describeNode(builder, builder.addNode(id, NodeType::Node, attributeOf(species, "name")), Attribute::compartment,
                 attributeOf(species, "compartment"));
  }
  const auto speciesOf = [&](pugi::xml_node reference) {
    const std::string_view id = xml.required(reference, "qualitativeSpecies");
    if (builder.nodeWithId(id) < 0) xml.fail(reference, "the species " + inQuotes(id) + " is not declared");
    return builder.nodeWithId(id);
  };
  SeenEdges seen(builder.isDirected());
  for (const pugi::xml_node transition : childrenNamed(childNamed(model, "listOfTransitions"), "transition")) {
    std::vector<int> outputs;
    for (const pugi::xml_node output : childrenNamed(childNamed(transition, "listOfOutputs"), "output"))
      outputs.push_back(speciesOf(output));
    for (const pugi::xml_node input : childrenNamed(childNamed(transition, "listOfInputs"), "input")) {
      source.imply(outputs.size());
      const int from = speciesOf(input);
      const std::string_view sign = attributeOf(input, "sign");
      // A dual input raises its outputs in some states and lowers them in others.
      for (const int to : outputs) {
        for (const auto& [word, mark] : {std::pair("positive", "+"), {"negative", "-"}})
          if ((sign == word || sign == "dual") && seen.isNew(from, to, mark))
            builder.setEdgeAttribute(builder.addEdge(from, to), Attribute::sign, mark);
        if (!isAmong(sign, {"positive", "negative", "dual"}) && seen.isNew(from, to, "")) builder.addEdge(from, to);
      }
    }
  }
}

}  // namespace Gecode::Graphs
