/// \file
/// What all readers share: encodings, the dialects of tables, and the limits.

#include <zlib.h>

#include <gecode/graph/bio/align.hh>
#include <gecode/graph/stop.hh>

#include "sketch.hh"
#include "support/folders.hh"

namespace Testing {
namespace {

using namespace Gecode;
using testing::ElementsAre;
using testing::HasSubstr;

std::string gzipped(const std::string& content) {
  const TemporaryFolder folder;
  gzFile file = gzopen(folder.file("packed").c_str(), "wb");
  gzwrite(file, content.data(), content.size());
  gzclose(file);
  return contentOf(folder.file("packed"));
}

/// Latin-1 text with `width` bytes a character.
std::string widened(const std::string& latin1, int width, bool bigEndian) {
  std::string wide;
  for (const char c : latin1) wide += bigEndian ? std::string(width - 1, '\0') + c : c + std::string(width - 1, '\0');
  return wide;
}

TEST(Encodings, EveryFormGivesTheSameText) {
  const std::string utf8 = "a b\nb café\n", latin1 = "a b\nb caf\xE9\n", expected = "a-b b-café";
  for (const std::string& content :
       {utf8, "\xEF\xBB\xBF" + utf8, latin1, "\xFF\xFE" + widened(latin1, 2, false),
        "\xFE\xFF" + widened(latin1, 2, true), widened(latin1, 2, false),
        std::string("\xFF\xFE\0\0", 4) + widened(latin1, 4, false), gzipped(utf8),
        gzipped("a b\n") + gzipped("b café\n"), gzipped("\xFF\xFE" + widened(latin1, 2, false)),
        std::string("a b\r\n\r\nb café\r\n\x1A"), std::string("a b\rb\u00A0café")})
    expectSketch(content, expected);
  expectSketch("é ü\nü caf\xE9\n", "é-ü ü-café");
}

TEST(Encodings, AGuessIsNeverSilent) {
  expectWarning("a b\nb \xE8\n", "file:2: this is not UTF-8, and was read as windows-1252; give --encoding");
  ReadOptions options;
  options.encoding = "windows-1250";
  expectSketch("a \xE8\n", "a-č", options);
  expectSketch("a č\n", "a-č", options);
  expectSketch("<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='\xE8'/></graph></graphml>", "č");
  options.encoding = "runes";
  expectRefusal("a \xE8\n", "unknown encoding 'runes'", options);
}

TEST(Files, WhatIsNoNetworkIsRefusedByName) {
  expectRefusal(" \n", "the file is empty");
  expectRefusal("# nothing\n", "no edges");
  expectRefusal(std::string("a b\nc \0", 7), "file:2: a zero byte");
  expectRefusal("PK\3\4", "workbook");
  expectRefusal("%%MatrixMarket matrix\n2 2 1\n1 2\n", "Matrix Market");
  expectRefusal("<!DOCTYPE html><html></html>", "root element 'html'");
  expectRefusal("a b", "unknown format 'xls'; the formats are sbml", asFormat("xls"));
  const std::string packed = gzipped(repeated("a b\n", 100));
  expectRefusal(packed.substr(0, packed.size() - 5), "cut short");
  expectRefusal(packed.substr(0, packed.size() - 8) + "12345678", "damaged");
  EXPECT_THAT(errorOf([] { readNetwork("no/such/file"); }), HasSubstr("no/such/file: cannot open it"));
}

TEST(EdgeTables, EveryDialectGivesTheSameEdges) {
  for (const char* content : {
           "\"New York\" b 1.5\nb c 2 # a remark\n",
           "New York\tb\t1,5\n\n\t\t\nb\tc\t2\t\n",
           "source,target,weight\nNew York , b,1.5\n,,\nb,c,2\n",
           "\"Source\";\"TARGET\";\"Weight\"\n\"New York\";b;1,5\nb;c;2\n",
           "sep=;\nFrom;To;Cost\nNew York;b;1,5\nb;c;2\n",
           "Routes from here to there, 2024;;\nby us\n\nweight;target;source\n1,5;b;New York\n2;c;b\n",
           "Routes, all of them\nsource\ttarget\tweight\nNew York\tb\t1.5\nb\tc\t2\n",
           "Routes from here to there\nsource target weight\n\"New York\" b 1.5\nb c 2\n",
           "source,target,weight\nNew York,b,\"1,5\"\nb,c,2\n",
           "# from a file to a graph\n#node1\tnode2\tweight\nNew York\tb\t15e-1\nb\tc\t2\n",
           "city\tother\tweight\nNew York\tb\t1.5\nb\tc\t2\n",
           "\"New York\" b {'weight': 1.5, 'by': 'air, mostly'}\nb c {'weight': 2, 'by': 'rail'}\n",
       })
    expectSketch(content, "New York-b:1.5 b-c:2");
  expectSketch("a b 1,5\nb c 2,5\n", "a-b:1.5 b-c:2.5");
  expectSketch("a b\nb\tc\nc d\n", "a-b b-c c-d");
  expectSketch("1,3-BPG 3PG\n3PG 2PG\n", "1,3-BPG-3PG 3PG-2PG");
  expectSketch("1,3-BPG\t3PG\n2,3-BPG\t3PG\n", "1,3-BPG-3PG 2,3-BPG-3PG");
  expectSketch("gene 1,gene 2\ngene 2,gene 3\n", "gene 1-gene 2 gene 2-gene 3");
  expectSketch("node1 node2\nnode3 node4\n", "node1-node2 node3-node4");
  expectSketch("protein1 protein2\nP53 MDM2\n", "P53-MDM2");
  expectSketch("source a\na target\n", "source-a a-target");
  expectSketch("Source,Target,Type\na,b,Directed\nb,c,Undirected\nd,,\n", "a>b b>c c>b d");
}

TEST(EdgeTables, AmbiguityNamesTheOptionThatSettlesIt) {
  expectRefusal("a\tb\t1,234\n", "file:1: the weight '1,234' has a decimal mark that is ambiguous");
  expectRefusal("a\tb\t1.5\nb\tc\t2,5\n", "--decimal");
  expectSketch("a\tb\t1,234\nb\tc\t2,5\n", "a-b:1.234 b-c:2.5");
  expectSketch("a\tb\t1,234\nb\tc\t2.5\n", "a-b:1234 b-c:2.5");
  expectSketch("a\tb\t1.234\nb\tc\t1 000,5\n", "a-b:1234 b-c:1000.5");
  ReadOptions options;
  options.decimalMark = ',';
  expectSketch("a\tb\t1,234\n", "a-b:1.234", options);
  expectWarning("u v\n1 2\n2 3\n", "file:1: this row is taken as a header; give --no-header");
  options.header = false;
  expectSketch("from to\na b\n", "from-to a-b", options);
  options.header = true;
  expectSketch("u v\na b\n", "a-b", options);
  expectRefusal("a b\nc\n", "file:2: an edge needs two nodes");
  expectRefusal("a b 1\nb c heavy\n", "file:2: the weight 'heavy' is not a finite number");
  expectRefusal("a b 1e999\n", "not a finite number");
  expectRefusal("a b\nNew York Los Angeles\n", "file:2: expected two nodes and at most a weight");
}

TEST(EdgeTables, ColumnsCanBeChosenAndSwapped) {
  ReadOptions options = withDirection(true);
  options.swapColumns = true;
  expectSketch("3 4 1\n", "4>3:1", options);
  expectSketch("3,4\n", "4>3", options);
  options.swapColumns = false;
  options.columns = {"3", "1"};
  expectSketch("a pp b x\n", "b>a", options);
  options.columns = {"bait", "PREY", "score"};
  const Network network = parsed("Prey;Score;Bait;Mass\na;0,5;b;1,5\n", options);
  EXPECT_EQ(sketch(network), "b>a:0.5");
  EXPECT_THAT(network.edgeNumbers("mass"), ElementsAre(1.5));
  expectRefusal("x;y\na;b\n", "no column 'bait'", options);
}

TEST(NodeTables, GiveNamesTypesAndAttributes) {
  const TemporaryFolder folder;
  ReadOptions options;
  options.nodeTable = folder.write("nodes", "My nodes\nName;ID;Type;Label;Weight\nAlpha;a;Gene;red;0,5\n;b;hub\n;z\n");
  const Network network = parsed("a b\n", options);
  EXPECT_EQ(network.type(network.find("Alpha")), NodeType::Gene);
  EXPECT_EQ(valuesOf(network, "a", "label") + valuesOf(network, "a", "weight") + valuesOf(network, "b", "type"),
            "red0.5hub");
  EXPECT_THAT(network.warnings(), ElementsAre(HasSubstr("nodes:5: 1 of 3 rows name no node")));
}

TEST(Tables, FindTheirHeaderInEveryDialect) {
  const TemporaryFolder folder;
  for (const std::string& content :
       {std::string("from\tto\tvia\na\tb\tc,d\n"), std::string("Paths from a to b\n\nVIA;To;From\r\nc,d;b;a\r\n"),
        std::string("from,to,via\n\"a\",b,\"c,d\"\n,,\n"), std::string("# from a to b\nfrom to via\na b c,d\n"),
        "\xFF\xFE" + widened("from\tto\tvia\na\tb\tc,d\n", 2, false), gzipped("#from\tto\tvia\na\tb\tc,d\n")}) {
    const Table table = readTable(folder.write("table", content), {"from", "to"});
    ASSERT_EQ(table.rows.size(), 1U) << content;
    const Table::Row& row = table.rows[0];
    EXPECT_THAT(
        (std::vector{row.cell(table.column("from")), row.cell(table.column("via")), row.cell(table.column("avoid"))}),
        ElementsAre("a", "c,d", ""))
        << content;
  }
  EXPECT_THAT(errorOf([&] { readTable(folder.write("t", "a\tb\n"), {"from"}); }),
              HasSubstr("needs a header row with the columns 'from'"));
  EXPECT_THAT(errorOf([&] { readTable(folder.write("t", "from,via\na,b,c\n"), {"from"}); }),
              HasSubstr("t:2: this row has more cells"));
}

TEST(Tables, ReadNumbersAndCountLines) {
  const TemporaryFolder folder;
  EXPECT_THAT(errorOf([&] { readTable(folder.write("empty", "\n")); }), HasSubstr("empty: the file is empty"));
  const Table table =
      readTable(folder.write("table", "a;\"two\nlines\";0,5\nb;\"say \"\"x\"\"\";1,250\nc;5\" disk;n/a\n"));
  ASSERT_EQ(table.rows.size(), 3U);
  EXPECT_EQ(table.rows[1].cell(1), "say \"x\"");
  EXPECT_EQ(table.number(table.rows[1], 2), 1.25);
  EXPECT_EQ(table.findNumber(table.rows[2], 2), std::nullopt);
  EXPECT_THAT(errorOf([&] { table.number(table.rows[2], 2); }), HasSubstr("table:4: 'n/a' is not a finite number"));
}

TEST(Tables, OfEnzymesAndSimilaritiesSkipATitleButNoData) {
  const TemporaryFolder folder;
  const auto enzymes = [&](const std::string& content) {
    EnzymeLinks links;
    readEnzymeLinks(folder.write("t", content), links);
    return links;
  };
  const auto similarities = [&](const std::string& content) { return readSimilarityTable(folder.write("t", content)); };
  EXPECT_EQ(enzymes("My enzymes\n\nreaction\tEC\nR1\t1.1.1.1\t2.2.2.2\tnote\n"),
            (EnzymeLinks{{"R1", {"1.1.1.1", "2.2.2.2"}}}));
  for (const char* content : {"A title,,\n,,\none,other,value\na,b,0.5\n", "Score;one;other\n0,5;a;b\n"})
    EXPECT_EQ(similarities(content), (SimilarityTable{{{"a", "b"}, 0.5}})) << content;
  for (const std::string bad : {"NaN", "inf", "n/a", "about 0.9", "ec:1.x.x.x.x"}) {
    EXPECT_THAT(errorOf([&] { similarities("a\tb\t" + bad + "\nc\td\t1\n"); }), HasSubstr("t:1: ")) << bad;
    EXPECT_THAT(errorOf([&] { enzymes("R1\t" + bad + "\nR2\t1.1.1.1\n"); }), HasSubstr("t:1: ")) << bad;
  }
}

TEST(Limits, ReadingHeedsTheStopToken) {
  const std::string edges = repeated("a b\n", 5000), packed = gzipped("a b\n");
  const StopWhen atOnce([] { return true; });
  const StopScope scope(atOnce);
  for (const std::string& content :
       {edges, packed, "graph {" + repeated("a -- b\n", 5000) + "}",
        "<graphml><graph><node id='a'/>" + repeated("<edge source='a' target='a'/>", 5000) + "</graph></graphml>"})
    EXPECT_THROW(parsed(content), Graphs::Stopped) << content.substr(0, 20);
}

TEST(Limits, DeepNestingIsRefused) {
  const std::string cause = "nested more deeply than the limit of 200";
  expectRefusal("<sbml>" + repeated("<a>", 50'000) + repeated("</a>", 50'000) + "</sbml>", cause);
  expectRefusal("{\"a\":" + repeated("[", 50'000), cause);
  expectRefusal("graph [" + repeated("a [", 50'000), cause);
  expectRefusal("graph " + repeated("{", 50'000), cause);
  expectWarning(R"({"metabolites": [], "reactions": [{"id": "r", "metabolites": {}, "gene_reaction_rule": ")" +
                    repeated("(", 50'000) + "\"}]}",
                "malformed");
}

TEST(Limits, AHeaderCannotClaimMoreThanTheFileHolds) {
  expectRefusal("2000000000\n0\n", "from 0 to 20000000");
  expectRefusal("99999999999999999999999\n0\n", "from 0 to 20000000");
  expectRefusal("p edge 19000000 1\ne 1 2\n", "far more than the file holds");
  expectRefusal("SECTION Graph\nNodes 19000000\n", "far more than the file holds");
  expectRefusal("DIMENSION : 19000000\n", "far more than the file holds");
  expectRefusal("2\n40000000 1\n", "holds less than its header claims");
}

TEST(Limits, SmallFilesDoNotBlowUp) {
  expectRefusal(repeated(gzipped(std::string(1'000'000, 'a')), 70), "expands beyond the limit");
  expectRefusal("<!DOCTYPE sbml [<!ENTITY a SYSTEM 'other.txt'><!ENTITY b '&a;&a;'>]><sbml>&b;</sbml>",
                "declares entities");
  std::string nodes;
  for (int i = 0; i < 3000; i++) nodes += " n" + std::to_string(i);
  expectRefusal("digraph { {" + nodes + "} -> {" + nodes + "} }", "imply more edges");
  expectRefusal("<pathway><entry name='" + nodes + "' reaction='" + nodes + "'/></pathway>", "imply more edges");
}

}  // namespace
}  // namespace Testing
