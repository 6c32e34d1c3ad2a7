#include <gmock/gmock.h>

#include <gecode/graph/bio/chemical.hh>
#include <gecode/graph/bio/read.hh>
#include <gecode/graph/bio/select.hh>
#include <set>

#include "bio/network/chemical-detour.hh"
#include "bio/network/chemistry.hh"
#include "support/folders.hh"

namespace Testing {
namespace {

using namespace Gecode;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

const Network& glycolysis() {
  static const Network network = readNetwork(sourceFile("data/glycolysis.xml"));
  return network;
}

Network bionet(const std::string& statements) { return parseNetwork("bionet 1\n" + statements, "test.bionet"); }

std::vector<std::string> idsOf(const Network& network, const std::vector<int>& nodes) {
  std::vector<std::string> ids;
  ids.reserve(nodes.size());
  for (const int node : nodes) ids.emplace_back(network.id(node));
  return ids;
}

std::vector<std::string> selected(const std::string& text, const Network& network = glycolysis()) {
  const std::vector<int> nodes = selectNodes(network, text);
  EXPECT_TRUE(std::is_sorted(nodes.begin(), nodes.end())) << text;
  return idsOf(network, nodes);
}

std::string errorOf(const std::string& text, const Network& network = glycolysis()) {
  try {
    selectNodes(network, text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

TEST(Select, OneNodeComesWithItsTwin) {
  EXPECT_THAT(selected("pyr_c"), ElementsAre("M_pyr_c"));
  EXPECT_THAT(selected("kegg.compound:C00022"), ElementsAre("M_pyr_c"));
  EXPECT_THAT(selected("Enolase"), ElementsAre("R_ENO", "R_ENO"));
}

TEST(Select, IdsAndNamesWinOverTheSyntaxOfSets) {
  NetworkBuilder builder(true);
  builder.addNode("type:gene", NodeType::Protein);
  builder.addNode("g", NodeType::Gene, "this & that");
  builder.addNode("!g", NodeType::Compound, "PE (16:0)");
  const Network network = builder.build();
  EXPECT_THAT(selected("type:gene", network), ElementsAre("type:gene"));
  EXPECT_THAT(selected("this & that", network), ElementsAre("g"));
  EXPECT_THAT(selected("!g", network), ElementsAre("!g"));
  EXPECT_THAT(selected("PE (16:0)", network), ElementsAre("!g"));
}

TEST(Select, TypesHonourTheHierarchy) {
  EXPECT_EQ(selected("type:Gene").size(), 32U);
  EXPECT_EQ(selected("type:compound").size(), 35U);
  EXPECT_EQ(selected("type:entity").size(), 67U);
}

TEST(Select, EcClassesEndAtALevel) {
  EXPECT_THAT(selected("ec:2.7"), ElementsAre("R_GLCpts", "R_HEX1", "R_PFK", "R_PGK", "R_PGK", "R_PYK"));
  EXPECT_EQ(selected("EC: 2.7.-.-"), selected("ec:2.7"));
  EXPECT_THAT(selected("ec:2.7.1.2"), ElementsAre("R_HEX1"));
  EXPECT_THAT(selected("ec=1.8"), ElementsAre("R_PDH"));
  EXPECT_THAT(nodesWithEc(glycolysis(), "2.7.1.1"), IsEmpty());
}

TEST(Select, CompartmentsGoByIdOrName) {
  EXPECT_THAT(selected("compartment:e & type:compound"), ElementsAre("M_glc__D_e", "M_lac__D_e", "M_h_e"));
  EXPECT_EQ(selected("compartment:Extracellular Space"), selected("compartment:e"));
  EXPECT_THAT(selected("compartment:e&compartment:c"), ElementsAre("R_GLCt2", "R_GLCpts", "R_D_LACt2", "R_D_LACt2"));
}

TEST(Select, AttributesTakePatterns) {
  EXPECT_THAT(selected("formula=c3h4o7p"), ElementsAre("M_3pg_c", "M_2pg_c"));
  EXPECT_THAT(selected("name:p*o*kinase"), ElementsAre("R_PFK", "R_PGK", "R_PGK"));
  EXPECT_THAT(selected("id:R_EX_* & !id:*glc*"), ElementsAre("R_EX_lac__D_e"));
}

TEST(Select, AFilesOwnTypeAttributeCanBeUsed) {
  NetworkBuilder builder(true);
  builder.addAttribute(builder.addNode("a", NodeType::Protein), "Type", "kinase");
  builder.addAttribute(builder.addNode("b", NodeType::Gene), "Type", "protein");
  const Network network = builder.build();
  EXPECT_THAT(selected("type:kinase", network), ElementsAre("a"));
  EXPECT_THAT(selected("type:protein", network), ElementsAre("a"));
  EXPECT_THAT(selected("type=protein", network), ElementsAre("b"));
}

TEST(Select, ErrorsSayWhatExists) {
  EXPECT_THAT(errorOf("type:gen"), HasSubstr("catalysis, compound, control, entity, gene"));
  EXPECT_THAT(errorOf("type:protein"), HasSubstr("no node is in 'type:protein'"));
  EXPECT_THAT(errorOf("ec:2.7.9"), HasSubstr("the network has 2.7.1, 2.7.2"));
  EXPECT_THAT(errorOf("ec:6.1"), HasSubstr("the network has 1, 2, 3, 4, 5"));
  EXPECT_THAT(errorOf("compartment:m"), HasSubstr("c (cytosol), e (extracellular space)"));
  EXPECT_THAT(errorOf("class:curency"), HasSubstr("biomass, currency and transport"));
  EXPECT_THAT(errorOf("formula:C99"), HasSubstr("the values of formula are C10H12N5O10P2"));
  EXPECT_THAT(errorOf("compartmnt:c"), HasSubstr("class, compartment"));
  EXPECT_THAT(errorOf("type:gene & ec:2"), HasSubstr("none of the 32 nodes in 'type:gene' is in 'ec:2'"));
  EXPECT_THAT(errorOf("pyruvat"), HasSubstr("M_pyr_c"));
  for (const char* text : {"ec:", "ec:kinase", "ec:2..7", "ec:1.1.1.1.1", "ec:-"})
    EXPECT_THAT(errorOf(text), HasSubstr("not an EC class")) << text;
  for (const char* text : {"", " ", "&", "!", "type:gene &", ":", "type:", "compartment:", "!type:node"})
    EXPECT_NE(errorOf(text), "no error") << text;

  const Network plain = parseNetwork("a b\n", "plain.edges");
  EXPECT_THAT(errorOf("ec:2", plain), HasSubstr("no EC numbers"));
  EXPECT_THAT(errorOf("compartment:c", plain), HasSubstr("no compartments"));
  EXPECT_THAT(errorOf("class:transport", plain), HasSubstr("has none"));
}

TEST(Select, SetsConvert) {
  EXPECT_EQ(toIntSet({}).size(), 0U);
  EXPECT_TRUE(toIntSet({3, 4, 9}) == IntSet({3, 4, 9}));
}

TEST(Classes, AreFoundInGlycolysis) {
  EXPECT_THAT(selected("class:currency"),
              UnorderedElementsAre("M_atp_c", "M_adp_c", "M_nad_c", "M_nadh_c", "M_nadp_c", "M_nadph_c", "M_coa_c",
                                   "M_pi_c", "M_h2o_c", "M_co2_c", "M_h_c", "M_h_e"));
  EXPECT_THAT(selected("class:transport"), ElementsAre("R_GLCt2", "R_GLCpts", "R_D_LACt2", "R_D_LACt2"));
  EXPECT_THAT(selected("class:biomass"), ElementsAre("R_BIOMASS"));
}

TEST(Classes, CurrencyIsKnownByKeggIdNameOrFormula) {
  const Network network = bionet(R"(
compound C00003
compound C00022
compound s1 "NADPH [m]" compartment=m
compound s2 formula=C10H12N5O10P2
compound s3 formula=C10H12N5O10P2
compound h
reaction r1: s2 -> s3
reaction r2: s2 -> s3
reaction r3: s2 -> s3
reaction r4: s2 -> h
)");
  EXPECT_THAT(selected("class:currency", network), ElementsAre("C00003", "s1", "s2"));
}

TEST(Classes, TransportAndBiomassAreKnownByStructure) {
  std::string statements = R"(
compound s1 "sugar [out]" compartment=out
compound s2 "sugar [in]" compartment=in
compound s3 "acid" compartment=out
compound s4 "acid" compartment=in
compound s5 "quinone" compartment=in
compound s6 "quinol" compartment=in
reaction antiport: s1 + s4 -> s2 + s3
reaction oxidase: s1 + s5 -> s3 + s6
)";
  std::string measured = "reaction r9: s1", whole = "reaction polymerase: s2";
  for (int i = 0; i < 12; i++) {
    const std::string id = "p" + std::to_string(i);
    statements.append("compound ").append(id).append(" compartment=in\n");
    measured.append(" + 0.25 ").append(id);
    whole.append(" + 2 ").append(id);
  }
  const Network network = bionet(statements + measured + " -> s4\n" + whole + " -> s4\n");
  EXPECT_THAT(selected("class:transport", network), ElementsAre("antiport"));
  EXPECT_THAT(selected("class:biomass", network), ElementsAre("r9"));
}

TEST(DegreeCosts, CountEachReactionOnce) {
  const Network network = bionet(R"(
compound a
compound b
compound e
reaction r: a + e <-> b + e
reaction s: a ->
catalysis c: b -> s
)");
  const std::vector<int> costs = degreeCosts(network);
  for (const auto& [id, cost] : {std::pair("a", 2), {"b", 1}, {"e", 1}, {"r", 1}, {"s", 1}, {"c", 1}})
    EXPECT_EQ(costs[network.find(id)], cost) << id;
  EXPECT_THAT(degreeCosts(parseNetwork("a b\nb c\n", "plain.edges")), ElementsAre(1, 2, 1));
}

TEST(Formula, IsReadWithoutHydrogen) {
  const auto atoms = [](const char* text) { return Graphs::parseFormula(text).value_or(Graphs::Formula()).atoms; };
  EXPECT_THAT(atoms("C11H21N2O7PRS"), ElementsAre(11, 2, 7, 1, 1, 0, 1));
  EXPECT_THAT(atoms("CoCl2Na"), ElementsAre(0, 0, 0, 0, 0, 4, 0));
  EXPECT_THAT(atoms("CH3(CH2)2COO.(C6H10O5)n"), ElementsAre(10, 0, 7, 0, 0, 0, 0));
  EXPECT_THAT(atoms("C1.5O2FULLR2"), ElementsAre(1.5, 0, 2, 0, 0, 0, 1));
  for (const char* text : {"", "glucose", "C6(H", "C6)", "6C", "C99999999999999999999"})
    EXPECT_FALSE(Graphs::parseFormula(text)) << text;
}

int stepCost(const Network& network, const char* from, const char* reaction, const char* to) {
  for (const ReactionStep& step : chemicalSteps(network))
    if (network.graph().source(step.substrateEdge) == network.find(from) &&
        network.id(network.graph().target(step.substrateEdge)) == reaction &&
        network.graph().target(step.productEdge) == network.find(to))
      return step.cost;
  throw std::logic_error("no such step");
}

TEST(ChemicalSteps, CoverEveryPairOnceAndInOrder) {
  const Network& network = glycolysis();
  std::set<std::pair<int, int>> expected, found;
  for (int in = 0; in < network.edgeCount(); in++)
    if (network.role(in) == EdgeRole::Substrate)
      for (const Graphs::Neighbour out : network.graph().out(network.graph().target(in)))
        expected.emplace(in, out.edge);
  int last = 0;
  for (const ReactionStep& step : chemicalSteps(network)) {
    EXPECT_TRUE(found.emplace(step.substrateEdge, step.productEdge).second);
    EXPECT_THAT(step.cost, testing::AllOf(testing::Ge(1), testing::Le(ReactionStep::maxCost)));
    EXPECT_LE(std::exchange(last, network.graph().target(step.substrateEdge)),
              network.graph().source(step.productEdge));
  }
  EXPECT_EQ(found, expected);
  EXPECT_THAT(chemicalSteps(parseNetwork("a b\n", "plain.edges")), IsEmpty());
}

TEST(ChemicalSteps, FollowTheCarbon) {
  const auto cost = [](const char* from, const char* reaction, const char* to) {
    return stepCost(glycolysis(), from, reaction, to);
  };
  EXPECT_LT(5 * cost("f6p_c", "R_PFK", "fdp_c"), cost("f6p_c", "R_PFK", "adp_c"));
  EXPECT_LT(3 * cost("f6p_c", "R_PFK", "fdp_c"), cost("atp_c", "R_PFK", "fdp_c"));
  EXPECT_LT(5 * cost("glc__D_e", "R_GLCpts", "g6p_c"), cost("glc__D_e", "R_GLCpts", "pyr_c"));
  EXPECT_LT(cost("6pgc_c", "R_GND", "ru5p__D_c"), cost("6pgc_c", "R_GND", "co2_c"));
  EXPECT_LT(5 * cost("pep_c", "R_PYK", "pyr_c"), cost("adp_c", "R_PYK", "pyr_c"));
  EXPECT_LT(5 * cost("pep_c", "R_PYK", "pyr_c"), cost("pyr_c", "R_BIOMASS", "coa_c"));
}

TEST(ChemicalSteps, AnAntiporterDoesNotConvert) {
  const Network network = bionet(R"(
compound mal_c formula=C4H4O5 compartment=c
compound mal_p formula=C4H4O5 compartment=p
compound oaa_c formula=C4H2O5 compartment=c
compound oaa_p formula=C4H2O5 compartment=p
reaction swap: mal_c + oaa_p -> oaa_c + mal_p
)");
  EXPECT_LT(50 * stepCost(network, "mal_c", "swap", "mal_p"), stepCost(network, "mal_c", "swap", "oaa_c"));
}

TEST(ChemicalSteps, AReadyMadeHalfMakesAStepDearer) {
  const Network network = bionet(R"(
compound sugar formula=C5O5
compound base formula=C5N4
compound nucleoside formula=C10N4O5
compound ammonia formula=NH3
compound amine formula=C5NO5
reaction salvage: sugar + base -> nucleoside
reaction amination: sugar + ammonia -> amine
)");
  EXPECT_LT(5 * stepCost(network, "sugar", "amination", "amine"), stepCost(network, "sugar", "salvage", "nucleoside"));
}

TEST(ChemicalSteps, ATransferaseHandsOnTheAcylGroupAndNotItsCarrier) {
  std::string text = "compound coa formula=C21N7O16P3S\n";
  for (int size = 2; size < 12; size++) {
    const std::string acid = "acid" + std::to_string(size), ester = "ester" + std::to_string(size);
    text.append("compound " + acid + " formula=C" + std::to_string(size) + "O2\n")
        .append("compound " + ester + " formula=C" + std::to_string(21 + size) + "N7O17P3S\n")
        .append("reaction ligase" + std::to_string(size) + ": ")
        .append(acid)
        .append(" + coa -> ")
        .append(ester + "\n");
  }
  const Network network = bionet(text + "reaction swap: ester2 + acid4 -> acid2 + ester4\n");
  EXPECT_LT(5 * stepCost(network, "acid4", "swap", "ester4"), stepCost(network, "ester2", "swap", "ester4"));
}

TEST(ChemicalSteps, PhysiologyDecidesBetweenEqualSkeletons) {
  const Network network = bionet(R"(
compound large formula=C6O7
compound small formula=C5O5
compound co2 formula=CO2
compound ester formula=C3O6P
compound acid formula=C3O3
compound pi formula=O4P
compound water formula=H2O
compound adp formula=C10N5O10P2
compound atp formula=C10N5O13P3
reaction loses: large -> small + co2
reaction either: small + co2 <-> large
reaction fixes: small + co2 -> large
reaction kinase: ester + adp -> acid + atp
reaction phosphatase: ester + water -> acid + pi
reaction lyase: ester -> acid + pi
reaction spends1: atp + water -> adp + pi
reaction spends2: atp + water -> adp + pi
reaction spends3: atp + water -> adp + pi
)");
  EXPECT_GT(stepCost(network, "small", "either", "large"), stepCost(network, "small", "fixes", "large") + 300);
  EXPECT_LT(stepCost(network, "ester", "phosphatase", "acid"), stepCost(network, "ester", "lyase", "acid"));
  EXPECT_LT(stepCost(network, "ester", "kinase", "acid"), stepCost(network, "ester", "lyase", "acid"));
}

TEST(ChemicalSteps, TellAPathThatEntersByACosubstrate) {
  const Network& network = glycolysis();
  const auto detours = [&](const char* from, const char* to) {
    std::vector<int> edges;
    for (const Graphs::Neighbour end : network.graph().incident(network.find("R_PFK")))
      if (end.node == network.find(from) || end.node == network.find(to))
        edges.insert(end.node == network.find(from) ? edges.begin() : edges.end(), end.edge);
    return Graphs::findDetours(network, edges);
  };
  EXPECT_THAT(detours("f6p_c", "fdp_c"), IsEmpty());
  EXPECT_EQ(detours("f6p_c", "adp_c").at(0).compound, network.find("adp_c"));
  EXPECT_FALSE(detours("f6p_c", "adp_c").at(0).isCosubstrate);
  EXPECT_EQ(detours("atp_c", "fdp_c").size(), 1U);
}

TEST(ChemicalSteps, WithoutFormulasRecurringPairsAreCarriers) {
  const Network network = bionet(R"(
compound a
compound b
compound c
compound d
compound full
compound spent
reaction r1: a + full -> b + spent
reaction r2: b + full -> c + spent
reaction r3: c + full -> d + spent
reaction r4: full -> spent
)");
  EXPECT_LT(2 * stepCost(network, "b", "r2", "c"), stepCost(network, "b", "r2", "spent"));
  EXPECT_LT(2 * stepCost(network, "b", "r2", "c"), stepCost(network, "full", "r2", "c"));
}

TEST(ChemicalSteps, AWideReactionHasHalfSteps) {
  NetworkBuilder builder(true);
  std::vector<NetworkBuilder::Participant> sides[2];
  for (int i = 0; i < 4000; i++) sides[i % 2].push_back({builder.addNode(std::to_string(i), NodeType::Compound)});
  builder.addTransform("wide", NodeType::Reaction, sides[0], sides[1]);
  const Network network = builder.build();
  std::set<int> edges;
  for (const ReactionStep& step : chemicalSteps(network)) {
    const int edge = std::max(step.substrateEdge, step.productEdge);
    EXPECT_EQ(network.role(edge) == EdgeRole::Substrate ? step.productEdge : step.substrateEdge, -1);
    EXPECT_TRUE(edges.insert(edge).second);
  }
  EXPECT_EQ(edges.size(), 4000U);
}

}  // namespace
}  // namespace Testing
