/// \file
/// Compares the SBML reader with libSBML, on the models in Debian's python3-cobra and python-cobra-data.

#include <filesystem>
#include <map>
#include <memory>
#include <set>

#include "sketch.hh"

#ifdef HAVE_LIBSBML
#include <sbml/SBMLTypes.h>
#include <sbml/packages/fbc/common/FbcExtensionTypes.h>

namespace Testing {
namespace {

using Gecode::Network;
using Side = std::map<std::string, double>;
using Alternatives = std::set<std::set<std::string>>;

Side sideOf(const ListOfSpeciesReferences& references) {
  Side side;
  for (unsigned i = 0; i < references.size(); i++) {
    const auto& reference = static_cast<const SpeciesReference&>(*references.get(i));
    side[reference.getSpecies()] += reference.isSetStoichiometry() ? reference.getStoichiometry() : 1;
  }
  return side;
}

Side sideOf(const Network& network, Gecode::Graphs::Neighbours neighbours) {
  Side side;
  for (const auto [node, edge] : neighbours) {
    const std::string stoichiometry(network.edgeAttribute(edge, Gecode::Attribute::stoichiometry));
    if (network.type(node) == Gecode::NodeType::Compound)
      side[std::string(network.id(node))] = stoichiometry.empty() ? 1 : std::stod(stoichiometry);
  }
  return side;
}

Alternatives alternativesOf(const FbcAssociation& association) {
  if (association.isGeneProductRef()) return {{static_cast<const GeneProductRef&>(association).getGeneProduct()}};
  const ListOfFbcAssociations& parts = association.isFbcOr()
                                           ? *static_cast<const FbcOr&>(association).getListOfAssociations()
                                           : *static_cast<const FbcAnd&>(association).getListOfAssociations();
  Alternatives result = alternativesOf(*parts.get(0));
  for (unsigned i = 1; i < parts.size(); i++) {
    Alternatives more = alternativesOf(*parts.get(i));
    if (association.isFbcOr()) {
      result.merge(more);
      continue;
    }
    for (const std::set<std::string>& some : std::exchange(result, {}))
      for (std::set<std::string> others : more) {
        others.insert(some.begin(), some.end());
        result.insert(others);
      }
  }
  return result;
}

Alternatives catalystsOf(const Network& network, int reaction) {
  Alternatives result;
  for (const auto control : network.graph().in(reaction)) {
    if (network.type(control.node) != Gecode::NodeType::Catalysis) continue;
    std::set<std::string> genes;
    for (const auto gene : network.graph().in(control.node)) genes.emplace(network.id(gene.node));
    result.insert(genes);
  }
  return result;
}

/// The lower and the upper flux bound, wherever the model keeps them.
std::pair<double, double> boundsOf(const Model& model, const Reaction& reaction) {
  double lower = reaction.getReversible() ? -1 : 0, upper = 1;
  if (const KineticLaw* law = reaction.getKineticLaw(); law && law->getParameter("LOWER_BOUND"))
    return {law->getParameter("LOWER_BOUND")->getValue(), law->getParameter("UPPER_BOUND")->getValue()};
  const auto* fbcModel = static_cast<const FbcModelPlugin*>(model.getPlugin("fbc"));
  for (unsigned i = 0; fbcModel && i < fbcModel->getNumFluxBounds(); i++) {
    const FluxBound& bound = *fbcModel->getFluxBound(i);
    if (bound.getReaction() != reaction.getId()) continue;
    if (bound.getFluxBoundOperation() != FLUXBOUND_OPERATION_LESS_EQUAL) lower = bound.getValue();
    if (bound.getFluxBoundOperation() != FLUXBOUND_OPERATION_GREATER_EQUAL) upper = bound.getValue();
  }
  const auto* fbc = static_cast<const FbcReactionPlugin*>(reaction.getPlugin("fbc"));
  if (fbc && fbc->isSetLowerFluxBound()) lower = model.getParameter(fbc->getLowerFluxBound())->getValue();
  if (fbc && fbc->isSetUpperFluxBound()) upper = model.getParameter(fbc->getUpperFluxBound())->getValue();
  return {lower, upper};
}

void compareReaction(const Network& network, const Model& model, const Reaction& reaction) {
  SCOPED_TRACE(reaction.getId());
  const int node = network.nodeWithId(reaction.getId());
  ASSERT_GE(node, 0);
  const auto [lower, upper] = boundsOf(model, reaction);
  EXPECT_EQ(network.twin(node) >= 0, lower < 0 && upper > 0);
  EXPECT_EQ(network.isBackward(node), lower < 0 && upper <= 0);
  const Side inputs = sideOf(network, network.graph().in(node)), outputs = sideOf(network, network.graph().out(node));
  EXPECT_EQ(network.isBackward(node) ? outputs : inputs, sideOf(*reaction.getListOfReactants()));
  EXPECT_EQ(network.isBackward(node) ? inputs : outputs, sideOf(*reaction.getListOfProducts()));
  const auto* fbc = static_cast<const FbcReactionPlugin*>(reaction.getPlugin("fbc"));
  if (!fbc || !fbc->isSetGeneProductAssociation()) return;
  EXPECT_EQ(catalystsOf(network, node), alternativesOf(*fbc->getGeneProductAssociation()->getAssociation()));
}

void compareSpecies(const Network& network, const Species& species) {
  const int node = network.nodeWithId(species.getId());
  ASSERT_GE(node, 0) << species.getId();
  const std::string name = species.getName().substr(0, species.getName().find_last_not_of(' ') + 1);
  EXPECT_EQ(network.name(node), name.empty() ? species.getId() : name);
  EXPECT_EQ(network.attribute(node, Gecode::Attribute::compartment), species.getCompartment());
  const auto* fbc = static_cast<const FbcSpeciesPlugin*>(species.getPlugin("fbc"));
  if (!fbc || !fbc->isSetChemicalFormula()) return;
  EXPECT_EQ(network.attribute(node, Gecode::Attribute::formula), fbc->getChemicalFormula());
}

class AgreesWithLibSbml : public testing::TestWithParam<const char*> {};

TEST_P(AgreesWithLibSbml, OnSpeciesReactionsAndGenes) {
  const std::string name = GetParam();
  const std::string path =
      (name.back() == 'z' ? "/usr/lib/python3/dist-packages/cobra/data/" : "/usr/share/python-cobra/data/") + name;
  if (!std::filesystem::exists(path)) GTEST_SKIP() << path << " is not installed";
  const Network network = Gecode::readNetwork(path);
  const std::unique_ptr<SBMLDocument> document(readSBMLFromFile(path.c_str()));
  ASSERT_NE(document->getModel(), nullptr);
  const Model& model = *document->getModel();
  ASSERT_EQ(network.speciesCount(), static_cast<int>(model.getNumSpecies()));
  ASSERT_EQ(network.reactionCount(), static_cast<int>(model.getNumReactions()));
  for (unsigned i = 0; i < model.getNumSpecies(); i++) compareSpecies(network, *model.getSpecies(i));
  for (unsigned i = 0; i < model.getNumReactions(); i++) compareReaction(network, model, *model.getReaction(i));
}

const char* const models[] = {
    "textbook.xml.gz", "e_coli_core.xml",   "example_notes.xml", "fbc_ex1.xml",
    "fbc_ex2.xml",     "mini_cobra.xml",    "mini_fbc1.xml",     "mini_fbc2.xml",
#ifndef __SANITIZE_ADDRESS__  // libSBML takes too long for these under the sanitizer's allocator
    "iJO1366.xml.gz",  "salmonella.xml.gz",
#endif
};

INSTANTIATE_TEST_SUITE_P(Cobra, AgreesWithLibSbml, testing::ValuesIn(models));

}  // namespace
}  // namespace Testing
#else
TEST(AgreesWithLibSbml, OnSpeciesReactionsAndGenes) { GTEST_SKIP() << "libSBML is not installed"; }
#endif
