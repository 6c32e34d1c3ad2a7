/// \file
/// Workbooks, MATLAB files, YAML and the graphs of JSON; the files that are refused by name; and damage to any format.

#include <zlib.h>

#include <filesystem>
#include <gecode/graph/bio/select.hh>
#include <gecode/graph/bio/write.hh>
#include <random>

#include "sketch.hh"
#include "support/folders.hh"

namespace Testing {
namespace {

using namespace Gecode;
using testing::ElementsAre;
using testing::HasSubstr;
using ZipParts = std::vector<std::pair<std::string, std::string>>;

std::string seedFile(const std::string& name) { return sourceFile("test/fuzz/seeds/" + name); }

/// A zip archive without compression.
std::string zipped(const ZipParts& parts) {
  const auto bytes = [](std::size_t value, int count) {
    std::string text;
    for (int i = 0; i < count; i++, value >>= 8) text += static_cast<char>(value & 0xFF);
    return text;
  };
  std::string body, directory;
  for (const auto& [name, content] : parts) {
    const std::string sizes = bytes(10, 2) + bytes(0, 8) +
                              bytes(crc32(0, reinterpret_cast<const Bytef*>(content.data()), content.size()), 4) +
                              repeated(bytes(content.size(), 4), 2) + bytes(name.size(), 4);
    directory.append("PK\1\2")
        .append(bytes(10, 2))
        .append(sizes)
        .append(bytes(0, 10))
        .append(bytes(body.size(), 4))
        .append(name);
    body.append("PK\3\4").append(sizes).append(name).append(content);
  }
  return body + directory + "PK\5\6" + bytes(0, 4) + repeated(bytes(parts.size(), 2), 2) + bytes(directory.size(), 4) +
         bytes(body.size(), 4) + bytes(0, 2);
}

std::string workbook(const std::string& rows, const std::string& strings = "") {
  return zipped({{"xl/workbook.xml", "<workbook><sheets><sheet name='S' r:id='r'/></sheets></workbook>"},
                 {"xl/_rels/workbook.xml.rels",
                  "<Relationships><Relationship Id='r' Type='x/worksheet' Target='/xl/s.xml'/></Relationships>"},
                 {"xl/sharedStrings.xml", "<sst>" + strings + "</sst>"},
                 {"xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='16'/></cellXfs></styleSheet>"},
                 {"xl/s.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"}});
}

TEST(Workbooks, ServeForEveryTable) {
  ReadOptions options;
  options.nodeTable = seedFile("small.xlsx");
  const Network network = readNetwork(options.nodeTable, options);
  EXPECT_EQ(sketch(network), "a-b:0.1 b-c \"d\":2");
  EXPECT_EQ(network.name(0), "Alpha");
  EXPECT_THAT(network.interpretation(), HasSubstr("sheet 'Edges' of 3"));
  EXPECT_EQ(readTable(options.nodeTable, {"source", "weight"}).rows.at(1).line, 4);
  options.sheet = "Links";
  EXPECT_THAT(errorOf([&] { readNetwork(options.nodeTable, options); }),
              HasSubstr("no sheet 'Links', but 'About', 'Edges', 'Nodes'"));
  options.sheet = "3";
  EXPECT_THAT(errorOf([&] { readNetwork(options.nodeTable, options); }), HasSubstr("a table of nodes"));
}

TEST(Workbooks, ReadEveryKindOfCell) {
  expectSketch(
      workbook(
          "<row><c t='s'><v>0</v></c><c t='inlineStr'><is><t>b, c</t></is></c><c><v>0.10000000000000001</v></c></row>",
          "<si><r><t>a</t></r><r><t> </t></r><r><t>1</t></r></si>"),
      "a 1-b, c:0.1");
  expectWarning(workbook("<row r='3'><c r='A3' s='1'><v>44806</v></c><c r='B3'><v>1</v></c></row>"),
                "file:3: a date is read as its number");
  expectRefusal(workbook("<row><c t='s'><v>7</v></c></row>"), "a string that the workbook lacks");
  expectRefusal(workbook(""), "the workbook is empty");
  expectRefusal(workbook(repeated("<row><c r='XFD1'><v>1</v></c></row>", 5000)), "expands beyond the limit");
}

TEST(Archives, OfOneFileAreOpened) {
  expectSketch(zipped({{"net/x.sif", "1 7 2\n"}, {"__MACOSX/._x.sif", "?"}}), "1>2/7");
  expectRefusal(zipped({{"a", "a b"}, {"b", "b c"}}), "a zip archive of 2 files");
  expectRefusal(zipped({{"content.xml", ""}, {"mimetype", ""}}), "save the sheet as xlsx");
}

TEST(Matlab, ReadsCobraModelsSparseOrFull) {
  for (const char* file : {"small.mat", "packed.mat"}) {
    const Network network = readNetwork(seedFile(file));
    EXPECT_EQ(sketch(network), "a[c]>R1 R1>b[c] R2'>b[c] g1>R1.catalysis1 g2>R1.catalysis1 R1.catalysis1>R1");
    EXPECT_EQ(valuesOf(network, "α", "compartment") + valuesOf(network, "R2", "lower_bound") +
                  std::string(network.edgeAttribute(1, "stoichiometry")),
              "c-52");
  }
  expectRefusal(contentOf(seedFile("small.mat")).substr(0, 600), "damaged or cut short");
  expectRefusal(contentOf(seedFile("small.mat")).substr(0, 128), "has no COBRA model");
  expectRefusal("MATLAB 7.3 MAT-file", "save it with -v7");
}

TEST(Yaml, ReadsCobraModelsWithinTheLimits) {
  const Network network = readNetwork(seedFile("small.yml"));
  EXPECT_EQ(sketch(network),
            "a_c>R R>b_c b_c>R' R'>a_c g1>R.catalysis1 R.catalysis1>R R.catalysis1>R' g2>R.catalysis2 R.catalysis2>R "
            "R.catalysis2>R'");
  EXPECT_EQ(valuesOf(network, "B", "xref") + valuesOf(network, "R", "lower_bound"), "kegg.compound:C00031-inf");
  expectRefusal("metabolites:\n  - id: [a\n", "this is not valid YAML");
  expectRefusal("metabolites:\n  " + repeated("[", 50'000), "nested more deeply");
  std::string doubling = "metabolites:\nx: &a0 [x, x]\n";
  for (int i = 0; i < 40; i++)
    doubling += "x: &a" + std::to_string(i + 1) + " [" + repeated("*a" + std::to_string(i) + ", ", 2) + "]\n";
  expectRefusal(doubling, "imply more");
}

TEST(JsonGraphs, AreReadByTheirShape) {
  const Network cyjs = readNetwork(seedFile("small.cyjs"));
  EXPECT_EQ(sketch(cyjs) + signsOf(cyjs) + valuesOf(cyjs, "b", "ec"), "a>b:2.5/inhibits-1.1.1.1 2.2.2.2");
  EXPECT_EQ(sketch(readNetwork(seedFile("small.cx2"))), "a>b/pp b>a/pp b>c/activates");
  EXPECT_EQ(sketch(readNetwork(seedFile("node-link.json"))), "a>b:3");
  expectSketch(R"({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]})", "b-a");
  expectSketch(R"({"nodes": [{"id": 5}, {"id": 0}], "edges": [{"source": 5, "target": 0}]})", "5-0");
  expectSketch(R"({"elements": [{"data": {"id": "a"}}, {"data": {"id": "e", "source": "a", "target": "a"}}]})", "a>a");
  expectRefusal(R"({"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]})",
                "an edge's target 'b' is not a node");
}

TEST(JsonGraphs, ReadBackFromExports) {
  const TemporaryFolder folder;
  for (const char* name : {"x.cx2", "x.cyjs"}) {
    for (const Network& network :
         {parsed("007 b 0.5\nb c 2\n"), parsed("a inhibits b\nb pd c\n"), readNetwork(seedFile("small.yml"))}) {
      writeNetwork(network, folder.file(name));
      const Network again = readNetwork(folder.file(name));
      EXPECT_EQ(again.edgeCount(), network.edgeCount());
      EXPECT_EQ(again.reactionCount(), network.reactionCount());
      if (!network.isReactionNetwork()) {
        EXPECT_EQ(sketch(again) + signsOf(again), sketch(network) + signsOf(network));
      }
    }
  }
}

TEST(Pajek, ReadsEverySection) {
  EXPECT_EQ(sketch(readNetwork(seedFile("pajek.net"))), "a b>c:0.5/activates c>d d>c");
  expectSketch("% note\n*vertices 3\n*edges\n1 2 c Red\n", "1-2 3");
  expectSketch("*Network n\n*Vertices 2\n1 x\n2 x\n*Matrix\n0 2\n0 0\n", "1>2:2");
  expectRefusal("*Vertices 2\n*Arcs\n1 3\n", "file:3: a vertex must be a whole number from 1 to 2");
  expectRefusal("*Vertices 19000000\n", "far more than the file holds");
  expectWarning("*Vertices 1\n*Partition p\n*Vertices 1\n1\n", "only the first network");
}

TEST(Sbml, ReadsLogicalModels) {
  const Network network = readNetwork(seedFile("logical.sbml"));
  EXPECT_EQ(sketch(network) + signsOf(network), "a>b b>b b>b-+-");
  EXPECT_FALSE(network.isReactionNetwork());
}

TEST(Dot, HeedsTheDirectionOfEachEdge) {
  expectSketch("digraph { a -> b; b -> c [dir=none]; c -> d [dir=back] }", "a>b b>c c>b d>c");
  expectSketch("digraph { edge [dir=both] a -> b }", "a-b");
  expectSketch("graph { a -- b [dir=forward]; b -- c }", "a>b b>c c>b");
  expectSketch("digraph { a -> b [dir=none] }", "a>b", withDirection(true));
  EXPECT_EQ(signsOf(parsed("digraph { a -> b [arrowhead=tee]; b -> c }")), "-.");
}

TEST(Files, OfOtherFormatsAreRefusedByName) {
  const ZipParts cases{{"<?xml version='1.0'?><gexf/>", "GEXF"},
                       {"<graph label='x'><node id='1'/></graph>", "XGMML"},
                       {"<rdf:RDF></rdf:RDF>", "BioPAX"},
                       {"nodedef>name\na\n", "GDF"},
                       {"# a\nb\nc 2\n# b\nc\n", "LGL"},
                       {R"([{"numberVerification": []}])", "CX version 1"},
                       {">seq 1\nACGT\n", "FASTA"},
                       {"targets, factors\na, b\n", "BoolNet"},
                       {"((a,b),c);", "Newick"},
                       {"format-version: 1.2\n", "OBO"}};
  for (const auto& [content, kind] : cases) expectRefusal(content, kind);
  EXPECT_THAT(errorOf([] { parseNetwork("set1\tabout\n", "sets.gmt"); }), HasSubstr("gene sets"));
}

/// A model of these species alone, each given as its attributes and content.
Network modelOf(const std::vector<std::string>& species) {
  std::string text = "<sbml><model><listOfSpecies>";
  for (const std::string& one : species)
    text += "<species " + one + (one.find('>') == std::string::npos ? "/>" : "</species>");
  return parsed(text +
                "</listOfSpecies><listOfReactions><reaction id='R_EX_glc__D_e'/><reaction "
                "id='R_EX_o2_LPAREN_e_RPAREN_'/></listOfReactions></model></sbml>");
}

std::string annotated(const std::string& uri) {
  return "><annotation><RDF><Description><is><Bag><li resource='" + uri +
         "'/></Bag></is></Description></RDF></annotation>";
}

TEST(Names, WorkAsPeopleTypeThem) {
  const Network network = modelOf({"id='M_glc__D_e'", "id='M_lac_L__91__c__93__'", "id='s1' name='velose [cytoplasm]'",
                                   "id='s2' " + annotated("urn:miriam:metacyc:VELOSE")});
  const ZipParts typed{{"glc_D[e]", "M_glc__D_e"},
                       {"glc-D(e)", "M_glc__D_e"},
                       {"lac__L_c", "M_lac_L__91__c__93__"},
                       {"EX_glc(e)", "R_EX_glc__D_e"},
                       {"EX_o2(e)", "R_EX_o2_LPAREN_e_RPAREN_"},
                       {"velose", "s1"},
                       {"metacyc:VELOSE", "s2"}};
  for (const auto& [text, id] : typed) EXPECT_EQ(network.id(network.find(text)), id) << text;
}

TEST(Names, OfCurrencyAreKnownInEverySpelling) {
  for (const std::string& species : std::vector<std::string>{
           "id='M_atp_c' compartment='Cytosol'", "id='M_nad_LSQBKT_m_RSQBKT_'", "id='M_cpd00001_c0' compartment='c0'",
           "id='C00002_cyt' compartment='cytosol'", "id='s' name='M_H2O_H2O'", "id='s' name='ATP_c0' compartment='c0'",
           "id='s' name='NAD(+) [nucleus]'", "id='s' name='ATP(4-)'", "id='s' name='ADP C10H12N5O10P2'",
           "id='s' name=\"Adenosine 5'-triphosphate\"", "id='s' " + annotated("urn:miriam:obo.chebi:CHEBI%3A15422"),
           "id='s' " + annotated("https://identifiers.org/CHEBI:57945"),
           "id='s' " + annotated("http://identifiers.org/seed.compound/cpd00003")})
    EXPECT_THAT(currencyMetabolites(modelOf({species})), ElementsAre(0)) << species;
  EXPECT_THAT(
      currencyMetabolites(modelOf({"id='M_datp_c' name='dATP'", "id='adp_glc' name='ADP-glucose'",
                                   "id='x' name='NADH-X'", "id='p_i_c'", "id='h'", "id='y' name='ATP synthase'"})),
      testing::IsEmpty());

  std::string chain;
  for (int i = 0; i < 30; i++) chain += "s" + std::to_string(i) + " + x -> s" + std::to_string(i + 1) + "\n";
  EXPECT_THAT(currencyDoubt(parsed(chain)), HasSubstr("finds no ATP, NAD or water"));
  EXPECT_EQ(currencyDoubt(parsed(chain + "atp -> x\n")), "");
}

TEST(Damage, GivesANetworkOrAnInputError) {
  int refused = 0, read = 0;
  for (const auto& entry : std::filesystem::directory_iterator(seedFile(""))) {
    const std::string whole = contentOf(entry.path()), name = entry.path().filename();
    EXPECT_GT(parseNetwork(whole, name).nodeCount(), 0) << name;
    std::mt19937 random(whole.size());
    for (int round = 0; round < 150; round++) {
      std::string content = whole;
      const std::size_t at = random() % content.size();
      if (round % 3 == 0)
        content.erase(at, round % 2 == 0 ? 1 + random() % 8 : std::string::npos);
      else
        content[at] = round % 3 == 1 ? static_cast<char>(random()) : content[random() % content.size()];
      (errorOf([&] { parseNetwork(content, name); }) == "no error" ? read : refused)++;
    }
  }
  EXPECT_GT(std::min(read, refused), 500);
}

}  // namespace
}  // namespace Testing
