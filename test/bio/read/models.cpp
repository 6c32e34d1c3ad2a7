/// \file
/// The network type, and the formats of biochemical networks.

#include <cmath>
#include <set>

#include "sketch.hh"
#include "support/folders.hh"

namespace Testing {
namespace {

using namespace Gecode;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

const char* const glycolysis = R"(bionet 1
title "A small one"  # a comment
inhibition i: M_g6p_c -> c
catalysis c: hk + "Mg 2+" -> R_HEX
reaction R_HEX "Hexokinase" ec=2.7.1.1: M_glc_c + 2 M_atp_c <-> M_g6p_c ec=2.7.1.2
compound M_glc_c "Glucose" compartment=c xref=kegg.compound:C00031
compound M_glc_e "Glucose" compartment=e xref=kegg.compound:C00031
compound M_atp_c ATP xref=chebi:CHEBI:15422 weight=2.5
Compound M_g6p_c "Glucose \"6\" phosphate"
compound "Mg 2+"
protein hk
edge M_glc_e -> M_glc_c weight=3
)";

TEST(Bionet, ReadsStatementsInAnyOrder) {
  const Network network = parsed(glycolysis);
  EXPECT_EQ(sketch(network),
            "M_glc_c>R_HEX M_atp_c>R_HEX R_HEX>M_g6p_c M_g6p_c>R_HEX' R_HEX'>M_glc_c R_HEX'>M_atp_c "
            "M_g6p_c>i i>c hk>c Mg 2+>c c>R_HEX c>R_HEX' M_glc_e>M_glc_c:3");
  EXPECT_EQ(network.title(), "A small one");
  EXPECT_EQ(network.name(network.find("g6p_c")), "Glucose \"6\" phosphate");
  EXPECT_EQ(valuesOf(network, "HEX", "ec"), "2.7.1.1 2.7.1.2");
  EXPECT_EQ(network.edgeAttribute(1, Attribute::stoichiometry), "2");
  expectSketch("bionet 1\ncompound NAD+\ncompound 2\nreaction r: <- 2 + NAD+\n", "2>r' NAD+>r'");
}

TEST(Bionet, NamesTheFault) {
  expectRefusal("bionet 2\n", "file:1: this is version '2'");
  expectRefusal("compound a\n", "must start with", asFormat("bionet"));
  const std::string start = "bionet 1\ncompound a\nreaction r: a ->\n";
  expectRefusal(start + "reaction s: a -> b", "file:4: 'b' is not declared");
  expectRefusal(start + "gene a", "file:4: the id 'a' is used twice");
  expectRefusal(start + "enzyme e", "found 'enzyme'");
  expectRefusal(start + "reaction s: r -> a", "'r' is not an entity");
  expectRefusal(start + "reaction s: a->a", "an arrow");
  expectRefusal(start + "reaction s: -1 a ->", "positive coefficient");
  expectRefusal(start + "catalysis c: a -> a", "a control acts on a transform");
  expectRefusal(start + "gene \"g", "a quote is not closed");
  expectRefusal(start, "always directed", withDirection(false));
}

TEST(Network, KnowsTypesRolesAndTwins) {
  const Network network = parsed(glycolysis);
  const int forward = network.nodeWithId("R_HEX"), backward = network.twin(forward);
  EXPECT_EQ(network.twin(backward), forward);
  EXPECT_EQ(network.name(backward), "Hexokinase");
  EXPECT_EQ(network.attribute(backward, "EC"), "2.7.1.1");
  EXPECT_EQ(network.speciesCount(), 5);
  EXPECT_EQ(network.reactionCount(), 1);
  EXPECT_TRUE(network.isA(network.find("i"), NodeType::Control));
  EXPECT_FALSE(isA(NodeType::Control, NodeType::Inhibition));
  EXPECT_EQ(typeNamed("ASSEMBLY"), NodeType::Assembly);
  EXPECT_THAT(
      (std::vector{network.role(0), network.role(2), network.role(6), network.role(7), network.role(12)}),
      ElementsAre(EdgeRole::Substrate, EdgeRole::Product, EdgeRole::Controller, EdgeRole::Controlled, EdgeRole::Plain));
  EXPECT_EQ(network.nodeNumbers("weight")[2], 2.5);
  EXPECT_TRUE(std::isnan(network.edgeNumbers("weight")[0]));
  EXPECT_TRUE(network.edgeNumbers("height").empty());
  EXPECT_THAT(errorOf([&] { network.nodeNumbers("ec"); }),
              HasSubstr("of node 'R_HEX' is '2.7.1.1', which is not a number"));
  EXPECT_EQ(ReferenceGraph(parsed(glycolysis).graph()).nodeName(0), "M_glc_c");
}

TEST(Network, FindsWhatTheUserMeans) {
  const Network network = parsed(glycolysis);
  for (const char* text : {"M_atp_c", "atp_c", " ATP_C", "ATP", "atp", "CHEBI:15422", "15422", "ATP "})
    EXPECT_EQ(network.id(network.find(text)), "M_atp_c") << text;
  EXPECT_EQ(network.id(network.find("glucose [e]")), "M_glc_e");
  for (const char* text : {"Glucose", "C00031", "cpd:C00031"})
    EXPECT_THAT(
        errorOf([&] { network.find(text); }),
        AllOf(HasSubstr("ambiguous"), HasSubstr("M_glc_c (Glucose, compartment c)"), HasSubstr("compartment e")));
  EXPECT_THAT(errorOf([&] { network.find("hexokinaze"); }), HasSubstr("the closest matches are R_HEX"));
  EXPECT_EQ(errorOf([&] { network.find("zzzzzz"); }), "unknown node 'zzzzzz' in A small one");
}

TEST(NetworkBuilder, KeepsLookalikeIdsApart) {
  std::vector<std::string> ids = {"",         "0",        "00",        "7",        "07", "9999999",
                                  "10000000", "abcdefgh", "abcdefghi", {"\0a", 2}, "a"};
  for (int i = 0; i < 3000; i++) ids.push_back((i % 2 ? "n" : "a long id ") + std::to_string(i));
  NetworkBuilder builder(false);
  for (const std::string& id : ids) builder.addNode(id);
  EXPECT_THAT(errorOf([&] { builder.addNode("07"); }), HasSubstr("used twice"));
  EXPECT_THAT(errorOf([&] { builder.addEdge(0, -1); }), HasSubstr("no node number -1"));
  EXPECT_THAT(errorOf([&] { builder.setEdgeWeight(0, 1); }), HasSubstr("no edge number 0"));
  const Network network = builder.build();
  for (int node = 0; node < network.nodeCount(); node++) ASSERT_EQ(network.nodeWithId(ids[node]), node);
  EXPECT_EQ(network.nodeWithId("8"), -1);
}

TEST(IntegerWeights, ScaleExactlyOrWarn) {
  const IntegerWeights exact = toIntegerWeights({0.1, -2.25, 3, 0.07});
  EXPECT_THAT(exact.values, ElementsAre(10, -225, 300, 7));
  EXPECT_EQ(exact.scale, 100);
  EXPECT_EQ(exact.warning, "");
  EXPECT_THAT(toIntegerWeights({2e9, 3e9}).values, ElementsAre(200'000'000, 300'000'000));
  EXPECT_THAT(toIntegerWeights({2147483646}).values, ElementsAre(2147483646));
  for (const std::vector<double>& weights : {std::vector{1.0 / 3, 1.0}, {2147483647, 1}, {1e300, 1}, {1e-320, 1}}) {
    const IntegerWeights rounded = toIntegerWeights(weights);
    EXPECT_THAT(rounded.warning, HasSubstr("rounded"));
    EXPECT_LT(0.0 + rounded.values[0] + rounded.values[1], 2147483647.0);
    EXPECT_NEAR(rounded.values[0] / rounded.scale, weights[0], 1e-8 * (weights[0] + weights[1]));
  }
  for (const double weight : {HUGE_VAL, std::nan("")}) EXPECT_THROW(toIntegerWeights({weight}), InputError);
}

/// A model with the species A, B and E, and the reaction R from A to B.
std::string sbml(const std::string& attributes, const std::string& inside = "", const std::string& lists = "") {
  return R"(<sbml><model id="m"><listOfSpecies><species id="A"/><species id="B"/><species id="E"/></listOfSpecies>
<listOfParameters><parameter id="low" value="-INF"/><parameter id="zero" value="0"/><parameter id="high" value="1e3"/>
</listOfParameters><listOfReactions><reaction id="R" )" +
         attributes + R"(>
<listOfReactants><speciesReference species="A"/></listOfReactants>
<listOfProducts><speciesReference species="B"/></listOfProducts>)" +
         inside + "</reaction></listOfReactions>" + lists + "</model></sbml>";
}

const std::string irreversible = "reversible='false'";

TEST(Sbml, BoundsDecideTheDirectionAndElseTheFlag) {
  const std::string forward = "A>R R>B E", backward = "B>R' R'>A E", both = "A>R R>B B>R' R'>A E";
  const auto bounds = [](const std::string& lower, const std::string& upper) {
    return " fbc:lowerFluxBound='" + lower + "' fbc:upperFluxBound='" + upper + "'";
  };
  expectSketch(sbml(irreversible), forward);
  expectSketch(sbml(""), both);
  expectSketch(sbml("reversible='true'" + bounds("low", "zero")), backward);
  expectSketch(sbml("reversible='true'" + bounds("zero", "zero")), forward);
  expectSketch(sbml(irreversible + bounds("low", "high")), both);
  const auto law = [](const std::string& lower) {
    return "<kineticLaw><listOfParameters><parameter id='LOWER_BOUND' value='" + lower +
           "'/></listOfParameters></kineticLaw>";
  };
  const Network bounded = parsed(sbml(bounds("low", "high")));
  EXPECT_EQ(valuesOf(bounded, "R", "lower_bound") + " " + valuesOf(bounded, "R", "upper_bound"), "-inf 1000");
  EXPECT_EQ(valuesOf(parsed(sbml("")), "R", "lower_bound"), "");
  expectSketch(sbml("", law("0")), forward);
  expectSketch(sbml("", law("-5")), both);
  expectSketch(
      sbml(
          "", "",
          "<f:listOfFluxBounds><f:fluxBound f:reaction='R' f:operation='lessEqual' f:value='0'/></f:listOfFluxBounds>"),
      backward);
  expectRefusal(sbml(bounds("none", "high")), "file:3: the flux bound 'none' is not declared");
  expectRefusal(sbml("", law("low")), "'low' is not a number");
  expectRefusal(sbml("reversible='maybe'"), "neither true nor false");
}

TEST(Sbml, SaysWhatItCannotFollow) {
  const std::string assigned =
      sbml("reversible='true' lowerFluxBound='zero'", "",
           "<listOfInitialAssignments><initialAssignment symbol='zero'/></listOfInitialAssignments>");
  expectSketch(assigned, "A>R R>B B>R' R'>A E");
  expectWarning(assigned, "'zero' has no fixed value");
  expectWarning("<sbml arrays:required='true'><model/></sbml>", "requires the package 'arrays'");
  EXPECT_THAT(parsed("<sbml fbc:required='false'><model/></sbml>").warnings(), testing::IsEmpty());
  expectWarning(sbml("", "<listOfProducts><speciesReference species='E' stoichiometry='-1'/></listOfProducts>"),
                "file:5: a stoichiometry is not positive");
  expectRefusal(
      sbml("", "", "<listOfFluxBounds><fluxBound reaction='R' operation='max' value='0'/></listOfFluxBounds>"),
      "the operation 'max'");
}

TEST(Sbml, AGroupMayNameAMemberByItsMetaid) {
  const Network network = parsed(sbml("metaid='m1'", "", R"(<listOfGroups><group name="G"><listOfMembers>
    <member metaIdRef="m1"/><member metaIdRef="other"/></listOfMembers></group></listOfGroups>)"));
  EXPECT_EQ(valuesOf(network, "R", "pathway") + "," + valuesOf(network, "A", "pathway"), "G,");
}

TEST(Sbml, KeepsASpeciesOnBothSidesAndSumsRepeats) {
  const Network network = parsed(sbml(irreversible, R"(
    <listOfReactants><speciesReference species="E"/><speciesReference species="A" stoichiometry="1.5"/></listOfReactants>
    <listOfProducts><speciesReference species="E"/></listOfProducts>)"));
  EXPECT_EQ(sketch(network), "A>R E>R R>B R>E");
  EXPECT_EQ(network.edgeAttribute(0, Attribute::stoichiometry), "2.5");
}

TEST(Sbml, ReadsAnnotationsNotesAndGroups) {
  const Network network = parsed(sbml(
      irreversible, R"(<notes><p>EC Number: 1.1.1.1, 2.7.-.-</p><p>SUBSYSTEM: Old</p>
    <p>GENE_ASSOCIATION: (x AND y)</p></notes><annotation><rdf:RDF><rdf:Description><bqbiol:is><rdf:Bag>
    <rdf:li rdf:resource="https://identifiers.org/ec-code/1.1.1.1"/><rdf:li rdf:resource="urn:miriam:obo.go:GO%3A01"/>
    <rdf:li rdf:resource="http://identifiers.org/kegg.reaction:R00001"/></rdf:Bag></bqbiol:is><bqbiol:hasPart><rdf:Bag>
    <rdf:li rdf:resource="http://identifiers.org/ec-code/3.3.3.3"/></rdf:Bag></bqbiol:hasPart></rdf:Description></rdf:RDF></annotation>)",
      R"(<g:listOfGroups><g:group g:name="New"><g:listOfMembers><g:member g:idRef="R"/></g:listOfMembers></g:group></g:listOfGroups>
    <listOfCompartments><compartment id="c" name="cytosol"/></listOfCompartments><listOfSpecies>
    <species id="W" name="water" compartment="c"><notes><p>FORMULA: H2O</p></notes></species></listOfSpecies>)"));
  EXPECT_EQ(valuesOf(network, "R", "ec"), "1.1.1.1 2.7.-.-");
  EXPECT_EQ(valuesOf(network, "R", "xref"), "kegg.reaction:R00001 obo.go:GO:01");
  EXPECT_EQ(valuesOf(network, "R", "pathway"), "Old New");
  EXPECT_EQ(valuesOf(network, "R", "gene"), "x y");
  EXPECT_EQ(valuesOf(network, "water", "formula") + valuesOf(network, "W", "compartment_name"), "H2Ocytosol");
}

TEST(Sbml, MakesControlsOfModifiersAndGeneAssociations) {
  const Network network =
      parsed(sbml(irreversible, R"(<listOfModifiers><modifierSpeciesReference species="E" sboTerm="SBO:0000020"/>
    </listOfModifiers><geneProductAssociation><and><geneProductRef geneProduct="x"/>
    <or><geneProductRef geneProduct="y"/><geneProductRef geneProduct="z"/></or></and></geneProductAssociation>)"));
  EXPECT_EQ(sketch(network),
            "A>R R>B x>R.catalysis1 y>R.catalysis1 R.catalysis1>R x>R.catalysis2 z>R.catalysis2 "
            "R.catalysis2>R E>R.modifier1 R.modifier1>R");
  EXPECT_EQ(network.type(network.find("R.modifier1")), NodeType::Inhibition);
  EXPECT_EQ(network.speciesCount(), 3);
}

TEST(Sbml, KnowsEveryModifierTermOfSbo) {
  const auto expectTerms = [](std::initializer_list<int> terms, NodeType type, const std::string& signs) {
    for (const int term : terms) {
      const std::string digits = std::to_string(10'000'000 + term).substr(1);
      const Network network =
          parsed(sbml(irreversible, "<listOfModifiers><modifierSpeciesReference species='E' sboTerm='SBO:" + digits +
                                        "'/></listOfModifiers>"));
      EXPECT_EQ(network.type(network.find("R.modifier1")), type) << term;
      EXPECT_EQ(signsOf(network), signs) << term;
    }
  };
  expectTerms({20, 206, 207, 536, 537, 597, 638, 639, 640}, NodeType::Inhibition, "...-");
  expectTerms({459, 21, 636, 637, 461, 533, 534, 535, 462}, NodeType::Regulation, "...+");
  expectTerms({13, 460, 671}, NodeType::Catalysis, "....");
  expectTerms({19, 595, 596}, NodeType::Control, "....");
}

TEST(Sbml, GeneRulesMayUseSignsForAndAndOr) {
  const auto withRule = [](const std::string& rule) {
    return sketch(sbml("", "<notes><p>GENE_ASSOCIATION: " + rule + "</p></notes>"));
  };
  for (const char* rule : {"x&amp;y|z", "(x &amp;&amp; y) || z", "(x&amp;&amp;y)||(z)"})
    EXPECT_EQ(withRule(rule), withRule("x and y or z")) << rule;
}

/// Whether the genes suffice for the node: a control or assembly needs all its inputs, and any other node one.
bool isSupported(const Network& network, int node, const std::set<std::string>& genes) {
  if (network.type(node) == NodeType::Gene) return genes.count(std::string(network.id(node))) > 0;
  const bool needsAll = network.isA(node, NodeType::Control) || network.type(node) == NodeType::Assembly;
  for (const auto input : network.graph().in(node))
    if (isSupported(network, input.node, genes) != needsAll) return !needsAll;
  return needsAll;
}

TEST(Sbml, NestedAssociationsStaySmallAndExact) {
  constexpr int factors = 60;
  std::string rule = "core";
  std::set<std::string> genes = {"core"};
  for (int i = 0; i < factors; i++) {
    rule += " and (a" + std::to_string(i) + " or b" + std::to_string(i) + ")";
    genes.insert((i % 3 ? "a" : "b") + std::to_string(i));
  }
  const Network network = parsed(sbml(irreversible, "<notes><p>GENE_ASSOCIATION: " + rule + "</p></notes>"));
  EXPECT_LT(network.edgeCount(), 6 * factors);
  EXPECT_EQ(network.reactionCount(), 1);
  EXPECT_TRUE(isSupported(network, network.find("R"), genes));
  for (const std::string& gene : genes) {
    std::set<std::string> fewer = genes;
    fewer.erase(gene);
    EXPECT_FALSE(isSupported(network, network.find("R"), fewer)) << gene;
  }
}

TEST(Sbml, NamesTheFault) {
  expectRefusal(sbml("", "<listOfProducts><speciesReference species='X'/></listOfProducts>"),
                "file:5: the species 'X' is not declared");
  expectRefusal(sbml("", "", "<listOfSpecies><species id='A'/></listOfSpecies>"), "file:5: the id 'A' is used twice");
  expectRefusal(sbml("").substr(0, 150), "file:2: this is not well-formed XML");
  expectRefusal("<sbml level='1'><model/></sbml>", "level 1");
  expectRefusal("<?xml version='1.0'?><html/>", "root element 'html'");
  expectRefusal("<graphml/>", "not 'sbml'", asFormat("sbml"));
  expectWarning(sbml("", "<notes><p>GENE_ASSOCIATION: (a or</p></notes>"), "malformed");
}

TEST(CobraJson, GivesTheSameNetworkAsSbml) {
  const std::string start = R"({"id": "m", "compartments": {"c": "cytosol"}, "genes": [{"id": "x", "name": "abc"}],
    "metabolites": [{"id": "A", "compartment": "c", "annotation": {"kegg.compound": "C1", "chebi": ["CHEBI:2"]}},
    {"id": "B"}, {"id": "E"}], "reactions": [{"id": "R", "annotation": {"ec-code": [["is", "1.2.3.4"]]}, )";
  const Network network = parsed(
      start +
      R"("metabolites": {"A": -1, "B": 2}, "lower_bound": -Infinity, "upper_bound": "inf", "gene_reaction_rule": "x or y"}]})");
  EXPECT_EQ(sketch(network), sketch(sbml("", "<notes><p>GENE_ASSOCIATION: x or y</p></notes>")));
  EXPECT_EQ(valuesOf(network, "A", "xref") + " " + valuesOf(network, "C1", "compartment_name"),
            "chebi:CHEBI:2 kegg.compound:C1 cytosol");
  EXPECT_EQ(valuesOf(network, "R", "ec"), "1.2.3.4");
  EXPECT_THAT(network.nodeNumbers(Attribute::upperBound), testing::Contains(HUGE_VAL).Times(2));
  EXPECT_EQ(network.id(network.find("abc")), "x");
  EXPECT_EQ(network.id(network.find("M_A")), "A");
  expectSketch(start + R"("metabolites": {"A": -1}, "lower_bound": -1, "upper_bound": 0}]})", "R'>A B E x");
  expectSketch(
      R"({"metabolites": [{"id": "a"}], "genes": [{"id": "a"}], "reactions": [{"id": "a", "metabolites": {"a": 1}, "gene_reaction_rule": "a"}]})",
      "R_a>a G_a>R_a.catalysis1 R_a.catalysis1>R_a");
  expectRefusal(start + R"("metabolites": {"X": 1}}]})", "the metabolite 'X' of the reaction 'R' is not declared");
  expectRefusal(start + R"("metabolites": {"A": "some"}}]})", "is not a number");
  expectRefusal(start + "\n}", "file:4: this is not valid JSON");
  expectRefusal(R"({"nodes": []})", "not a COBRA model");
}

TEST(CobraJson, ReadsAnAnswerBack) {
  expectSketch(R"({"solutions": [{"nodes": ["a", "b", "c"]}, {"nodes": ["a", "b", "d"]}]})", "a>b b>c b>d");
  expectSketch(R"({"solutions": [{"nodes": ["a", "b", "c"], "edges": [["a", "c"]]}]})", "a-c b");
}

std::string map(const std::string& number, const std::string& content) {
  return "<?xml version='1.0'?><!DOCTYPE pathway SYSTEM 'http://kgml.invalid/KGML.dtd'><pathway number='" + number +
         "'>" + content + "</pathway>";
}

std::string reaction(const std::string& name, const std::string& type, const std::string& from, const std::string& to) {
  return "<reaction name='" + name + "' type='" + type + "'><substrate name='" + from + "'/><product name='" + to +
         "'/></reaction>";
}

TEST(Kgml, KeepsEveryReactionAndParticipant) {
  expectSketch(map("1", reaction("rn:R1 rn:R2", "irreversible", "cpd:C1", "cpd:C2")), "C1>R1 R1>C2 C1>R2 R2>C2");
  expectSketch(map("1", reaction("rn:R1", "irreversible", "cpd:C1 gl:G1", "dr:D1")), "C1>R1 G1>R1 R1>D1");
  const Network network = parsed(map("00051", R"(<entry id="1" name="ko:K1" type="ortholog" reaction="rn:R9"/>
    <entry id="2" name="ec:1.1.1.1 ec:2.2.2.2" type="enzyme" reaction="rn:R1"/><entry id="4" name="cpd:C2" type="compound"/>
    <entry id="3" name="eco:b1" type="gene" reaction="rn:R1"><graphics name="pfkA..."/></entry>
    <reaction name="rn:R1" type="irreversible"><substrate name="cpd:C1"><alt name="gl:G7"/></substrate><product id="4"/></reaction>)"));
  EXPECT_EQ(sketch(network), "C1>R1 R1>C2 eco:b1>R1.catalysis1 R1.catalysis1>R1");
  EXPECT_EQ(network.id(network.find("G7")), "C1");
  EXPECT_EQ(network.id(network.find("pfkA")), "eco:b1");
  EXPECT_EQ(valuesOf(network, "rn:R1", "ec") + " " + valuesOf(network, "R1", "pathway") + " " +
                valuesOf(network, "R1", "gene"),
            "1.1.1.1 2.2.2.2 00051 eco:b1");
}

TEST(Kgml, MergesAFolderIntoTheUnion) {
  const TemporaryFolder folder;
  folder.write("a.xml",
               map("1", reaction("rn:R1", "irreversible", "A", "B") + reaction("rn:R2", "irreversible", "A", "B")));
  folder.write("deep/er/b",
               map("2", reaction("rn:R1", "reversible", "C", "D") + reaction("rn:R2", "irreversible", "B", "A")));
  folder.write("README", "not a map");
  folder.write("._a.xml", std::string("\0\5", 2));
  const Network network = readNetwork(folder.path());
  EXPECT_EQ(sketch(network), "A>R1 C>R1 R1>B R1>D D>R1' R1'>C A>R2 R2>B B>R2' R2'>A");
  EXPECT_EQ(valuesOf(network, "R1", "pathway"), "1 2");
  folder.write("broken.xml", "<pathway>\n<reaction/></pathway>");
  EXPECT_THAT(errorOf([&] { readNetwork(folder.path()); }), HasSubstr("broken.xml:2: the element 'reaction' lacks"));
  EXPECT_THAT(errorOf([&] { readNetwork(TemporaryFolder().path()); }), HasSubstr("no KGML files"));
}

TEST(Kgml, AnOrganismLacksTheOrthologsOfItsMap) {
  const std::string content =
      R"(<entry id="1" name="ko:K1" type="ortholog" reaction="rn:R1"/>)" + reaction("rn:R1", "irreversible", "A", "B");
  expectSketch("<pathway org='ko'>" + content + "</pathway>", "A>R1 R1>B ko:K1>R1.catalysis1 R1.catalysis1>R1");
  expectSketch("<pathway org='eco'>" + content + "</pathway>", "A>R1 R1>B");
  expectSketch(map("1", content + R"(<entry id="2" name="eco:b1" type="gene" reaction="rn:R1"/>)"),
               "A>R1 R1>B eco:b1>R1.catalysis1 R1.catalysis1>R1");
}

std::string relation(int from, int to, std::initializer_list<std::string> subtypes) {
  std::string text =
      "<relation type='PPrel' entry1='" + std::to_string(from) + "' entry2='" + std::to_string(to) + "'>";
  for (const std::string& subtype : subtypes) text += "<subtype name='" + subtype + "'/>";
  return text + "</relation>";
}

const std::string kinases = R"(<entry id="1" name="h:1" type="gene"><graphics name="GRB2, ASH"/></entry>
  <entry id="2" name="h:2 h:3" type="gene"><graphics name="MAPK1, ERK, p38..."/></entry>)";

TEST(Kgml, RelationsHaveSignsAndBindingRunsBothWays) {
  const std::string binding = map("1", kinases + relation(2, 1, {"binding/association"}));
  expectSketch(binding,
               "h:2>h:1/binding/association h:1>h:2/binding/association h:3>h:1/binding/association "
               "h:1>h:3/binding/association");
  EXPECT_EQ(parsed(binding, withDirection(true)).edgeCount(), 2);
  const auto signs = [](std::initializer_list<std::string> subtypes) {
    return signsOf(parsed(map("1", kinases + relation(1, 2, subtypes))));
  };
  EXPECT_EQ(
      signs({"activation", "binding/association"}) + signs({"expression"}) + signs({"indirect effect", "expression"}),
      "++++++");
  EXPECT_EQ(signs({"inhibition", "phosphorylation"}) + signs({"repression"}), "----");
  EXPECT_EQ(signs({"phosphorylation"}) + signs({"activation", "inhibition"}) + signs({}), "......");
}

TEST(Kgml, EveryGeneHasAName) {
  const Network network = parsed(map("1", kinases + relation(1, 2, {"activation"})));
  EXPECT_EQ(network.name(network.find("h:2")), "MAPK1");
  EXPECT_EQ(network.name(network.find("h:3")), "MAPK1 group");
  EXPECT_EQ(network.id(network.find("ERK")), "h:2");
}

TEST(Kgml, AFolderKeepsSignallingMapsBesideMetabolicOnes) {
  const TemporaryFolder folder;
  folder.write("a.xml", map("1", reaction("rn:R1", "irreversible", "A", "B")));
  folder.write("b.xml", map("2", kinases + relation(1, 2, {"inhibition"})));
  const Network network = readNetwork(folder.path());
  EXPECT_EQ(sketch(network), "A>R1 R1>B h:1>h:2/inhibition h:1>h:3/inhibition");
  EXPECT_EQ(network.interpretation(), "a folder of 2 KEGG maps, directed");
}

TEST(Kgml, LoadsMapsWithoutReactions) {
  EXPECT_TRUE(parsed(map("1", "")).isReactionNetwork());
  expectWarning(map("1", ""), "no reactions");
  expectSketch(map("1", R"(<entry id="1" name="h:1" type="gene"/><entry id="2" name="h:2 h:3" type="gene"/>
    <entry id="3" name="undefined" type="group"><component id="2"/></entry>
    <relation entry1="1" entry2="3" type="PPrel"><subtype name="activation"/></relation>)"),
               "h:1>h:2/activation h:1>h:3/activation");
}

}  // namespace
}  // namespace Testing
