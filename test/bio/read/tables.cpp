/// \file
/// What a table means: its direction, its header, and the tables that are not of edges.

#include "sketch.hh"
#include "support/folders.hh"

namespace Testing {
namespace {

using namespace Gecode;
using testing::HasSubstr;

TEST(TableDirection, AColumnSaysItForEachRow) {
  for (const char* content :
       {"from,to,is_directed\na,b,1\nb,c,0\n", "source\ttarget\tDirected\na\tb\tTRUE\nb\tc\tFALSE\n",
        "Interactor1 Interactor2 Direction\na b D\nb c U\n", "node1;node2;direction\na;b;->\nb;c;<->\n",
        "a\tb\t\tD\nb\tc\t\tU\n"})
    expectSketch(content, "a>b b>c c>b");
  expectSketch("source,target,direction\na,b,reverse\n", "b>a");
  expectSketch("source,target,direction\na,b,U\n", "a-b");
  expectSketch("source,target,direction\na,b,D\nb,c,U\nc,b,U\n", "a>b b>c c>b");
  expectSketch("source,target,direction\na,b,D\nb,c,U\n", "a-b b-c", withDirection(false));
  expectSketch("source,target,direction\na,b,D\nb,c,U\n", "a>b b>c", withDirection(true));
  expectRefusal("source,target,direction\na,b,D\nb,c,sideways\n", "file:3: the direction 'sideways' is unknown");
}

TEST(TableDirection, AHeaderOrACommentSaysItForAll) {
  for (const std::string top :
       {"# Directed graph (each unordered pair of nodes is saved once)\n# FromNodeId\tToNodeId\n",
        "% asym unweighted\n% 2 3 3\n", "Regulator\tTarget\n", "TF\tTarget gene\n", "kinase\tsubstrate\n",
        "#tail\thead\n"}) {
    expectSketch(top + "a\tb\nb\tc\n", "a>b b>c");
    expectSketch(top + "a\tb\nb\tc\n", "a-b b-c", withDirection(false));
    expectSketch(top + "a\tb\nb\tc\n", "a-b b-c", asFormat("edges"));
  }
  for (const std::string top : {"# Undirected graph\n", "% sym\n", "# directed by a colleague\n", "source\ttarget\n"})
    expectSketch(top + "a\tb\n", "a-b");
  expectSketch("target\tregulator\na\tb\n", "b>a");
  expectSketch("head,relation,tail\na,treats,b\n", "a>b/treats");
  expectSketch("substrate,product,enzyme\na,b,e\n", "a>b");
  expectSketch("% asym posweighted\n1 2 3 1099\n", "1>2:3");
}

TEST(TableDirection, RelationsAndSignsSayIt) {
  for (const char* content :
       {"subject,predicate,object\na,inhibits,b\nb,binds,c\n", "a,inhibits,b\nb,binds,c\n", "a b inhibits\nb c binds\n",
        "source\tinteraction\ttarget\na\tinhibits\tb\nb\tbinds\tc\n", "gene1,gene2,type\na,b,inhibits\nb,c,binds\n"}) {
    expectSketch(content, "a>b/inhibits b>c/binds c>b/binds");
    EXPECT_EQ(signsOf(parsed(content)), "-..") << content;
  }
  expectSketch("a,eats,b\nb,fears,c\n", "a>b/eats b>c/fears");
  expectSketch("a\tb\tRepression\t17\na\tc\tUnknown\t18\n", "a>b/Repression a>c/Unknown");
  expectSketch("a activates b 0.5\n", "a>b:0.5/activates");
  for (const char* content :
       {"source,target,sign\na,b,+\nb,c,-\n", "from,to,Effect\na,b,1\nb,c,-1\n", "tf,target,mor\na,b,0.5\nb,c,-0.5\n",
        "source,target,is_stimulation,is_inhibition\na,b,1,0\nb,c,0,1\n",
        "gene1,gene2,mode\na,b,Activation\nb,c,Repression\n"}) {
    expectSketch(content, "a>b b>c");
    EXPECT_EQ(signsOf(parsed(content)), "+-") << content;
  }
  EXPECT_EQ(
      signsOf(parsed("tf,target,effect\na,b,activation\nb,c,-\n")) + signsOf(parsed("tf,target,mode\na,b,1\nb,c,2\n")),
      "+.+.");
  EXPECT_EQ(signsOf(parsed("a b +\nb c -\n")) + signsOf(parsed("a + b\nb - c\n")), "+-+-");
  expectSketch("a - b\nb - c\n", "a-b/- b-c/-");
  expectSketch("gene1,gene2,sign\na,b,+\nb,c,-\n", "a-b b-c");
  EXPECT_EQ(signsOf(parsed("source,target,sign\na,b,+\nb,c,?\n")), "+.");
}

TEST(TablePairs, ListedBothWaysAreOneEdge) {
  const std::string both = "a b 1\nb c 2\nb a 1\nc c 3\nc b 2\n";
  expectSketch(both, "a-b:1 b-c:2 c-c:3");
  EXPECT_THAT(parsed(both).interpretation(), HasSubstr("one edge for each pair"));
  EXPECT_EQ(parsed(both, withDirection(true)).edgeCount(), 5);
  EXPECT_EQ(parsed(both, asFormat("edges")).edgeCount(), 5);
  EXPECT_EQ(parsed(both + "a c 1\n").edgeCount(), 6);
  expectSketch("a b 1\nb a 2\n", "a-b:1 b-a:2");
  expectSketch("#node1\tnode2\tnode1_id\tnode2_id\nb\ta\t2\t1\na\tb\t1\t2\n", "a-b");
  expectSketch("\"\",Var1,Var2\n1,a,b\n2,b,a\n", "a-b");
}

TEST(TableHeaders, AreNoEdges) {
  for (const std::string top : {"Bait\tPrey\n", "Protein A\tProtein B\n", "Gene\tPartner\n", "winner\tloser\n",
                                "3\t2\n", "2\n", "source\ttarget\n"})
    expectSketch(top + "TP53\tMDM2\nMDM2\tUSP7\n", "TP53-MDM2 MDM2-USP7");
  expectSketch("source,target\na,b\nsource,target\nb,c\n", "a-b b-c");
  expectSketch("\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 2\n\"2\" \"b\" \"c\" 3\n", "a-b:2 b-c:3");
  expectSketch(",u,v\n0,a,b\n1,b,c\n", "a-b b-c");
  expectSketch("4 5\n1 2\n2 3\n3 4\n4 1\n1 3\n", "1-2 2-3 3-4 4-1 1-3");
  expectWarning("4 3\n1 2\n2 3\n2 4\n", "taken as the numbers of nodes and edges");
  EXPECT_THAT(parsed("#one\tother\tcount\tconfidence\na\tb\t1\t2\n").edgeNumbers("confidence"),
              testing::ElementsAre(2));
}

TEST(TableHeaders, DoNotSwallowEdges) {
  expectSketch("5 4\n1 2\n2 3\n", "5-4 1-2 2-3");
  expectSketch("4 3\n3 2\n2 1\n1 0\n", "4-3 3-2 2-1 1-0");
  expectSketch("gene protein\nprotein reaction\n", "gene-protein protein-reaction");
  expectSketch("kinase substrate\nsubstrate x\n", "kinase-substrate substrate-x");
  expectSketch("#a\tb\t1\nb\tc\t2\n", "b-c:2");
}

TEST(TableRows, NeverVanishWithoutAWord) {
  expectSketch("source,target\nwt,#7\n#7,#12\n# a note\n#3,wt\n", "wt-#7 #7-#12 #3-wt");
  expectSketch("#7\t#12\n#12\tx\nx\t#7\n", "#7-#12 #12-x x-#7");
  const Network edited = parsed("source\ttarget\na\tb\n#a\tc\n# a note\n");
  EXPECT_EQ(sketch(edited), "a-b");
  EXPECT_EQ(edited.interpretation(),
            "an edge table, undirected, columns 'source' and 'target', without 1 row commented out by # or %");
  expectRefusal("source\ttarget\tnote\na\tb\t\"5 prime\nb\tc\tx\nc\td\t3 prime\"\n", "file:2: a quote that opens here");
  expectSketch("source,target,note\na,b,\"two\nlines\"\n", "a-b");
  expectSketch("a->b\nb->c\n", "a>b b>c");
}

TEST(Databases, AreReadByTheirOwnColumns) {
  expectSketch(
      "#BioGRID Interaction ID\tBioGRID ID Interactor A\tBioGRID ID Interactor B\tOfficial Symbol Interactor "
      "A\tOfficial Symbol Interactor B\tExperimental System\n"
      "1\t11\t12\tABC1\tDEF2\tPhenotypic Suppression\n2\t12\t13\tDEF2\t-\tTwo-hybrid\n",
      "ABC1-DEF2/Phenotypic Suppression DEF2-13/Two-hybrid");
  const Network omnipath =
      parsed("source\ttarget\tsource_genesymbol\ttarget_genesymbol\tis_directed\nP1\tP2\tABC1\tDEF2\t1\n");
  EXPECT_EQ(omnipath.id(omnipath.find("DEF2")), "P2");
  const Network commons = parsed(
      "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tSOURCE\nA\tchemical-affects\tCHEBI:1\tx\nA\tin-complex-"
      "with\tB\tx\n\n"
      "PARTICIPANT\tPARTICIPANT_TYPE\tPARTICIPANT_NAME\nCHEBI:1\tSmallMoleculeReference\tcaffeine\n");
  EXPECT_EQ(sketch(commons), "A>CHEBI:1/chemical-affects A>B/in-complex-with B>A/in-complex-with");
  EXPECT_EQ(commons.name(1), "caffeine");

  const std::string row = contentOf(sourceFile("test/fuzz/seeds/small.mitab")), start = row.substr(0, row.size() - 1);
  const Network mitab = parsed(row + start + repeated("\t-", 20) + "\ttrue\n");
  EXPECT_EQ(sketch(mitab), "uniprotkb:P1-uniprotkb:P2");
  EXPECT_THAT((std::vector{mitab.find("ABC1"), mitab.find("EBI-1"), mitab.find("P2"), mitab.find("a|b")}),
              testing::ElementsAre(0, 0, 1, 1));
  EXPECT_EQ(mitab.edgeAttribute(0, "score"), "0.4");
  EXPECT_THAT(mitab.interpretation(), HasSubstr("without 1 negative result"));
  EXPECT_EQ(signsOf(parsed(row + start + repeated("\t-", 30) + "\tpsi-mi:\"MI:2240\"(down-regulates)\n")), "..-");
}

TEST(Matrices, AreReadWithOrWithoutLabels) {
  for (const char* content : {",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n", "a b c\na 0 2 0\nb 2 0 3\nc 0 3 0\n",
                              "gene;a;b;c\nc;0;3,0;0\na;0;2;0\nb;2;0;3\n", "a,b,c\n0,2,0\n2,0,3\n0,3,0\n",
                              "\ta\tb\tc\na\t1\t2\tNA\nb\t\t1\t3\nc\t\t\t1\n"})
    expectSketch(content, "a-b:2 b-c:3");
  expectSketch("HLA.A B\nHLA-A 0 1\nb 1 0\n", "HLA-A-b");
  expectSketch("0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3");
  expectSketch("0,1,0,0\n0,0,1,0\n0,0,0,0\n0,0,0,1\n", "1>2 2>3 4>4");
  expectSketch(",0,1\n0,0,1\n1,0,0\n", "0>1");
  expectSketch("1 2 5\n2 3 1\n1 3 9\n", "1-2:5 2-3:1 1-3:9");
  expectRefusal(",a,b,c,d\na,0,1,0,0\nb,1,0,0,0\n", "4 columns but 2 rows");
  for (const char* content : {"gene,s1,s2,s3\nTP53,1,2,3\nMDM2,4,5,6\n", "gene\tlogFC\tp\nTP53\t1.5\t0.01\n",
                              "TP53 0.5\nMDM2 -1.25\n", "id,name\n7157,TP53\n"})
    expectRefusal(content, "a table of nodes");
}

TEST(AdjacencyLists, AreKnownByTheirShape) {
  for (const char* content : {"a b c d\nb\nc d\nd\n", "a: b, c, d\nc: d\n", "a,b,c,d\nb,a\nc,a,d\nd,a,c\n",
                              "#x\n# GMT Mon\n#\na b c d\nc d\n"})
    expectSketch(content, "a-b a-c a-d c-d");
  expectSketch("a b c\nb a\nc\n", "a>b a>c b>a");
  expectSketch("a b c d\n", "a-b a-c a-d", asFormat("adjlist"));
  expectRefusal("a b c d\n", "--format adjlist");
}

TEST(Equations, AreReadInAnyLayout) {
  const std::string expected = "a>HEX NAD+>HEX HEX>b b>PGI PGI>c c>PGI' PGI'>b";
  for (const char* content : {"HEX\ta + NAD+ -> 2 b\nPGI\tb <=> c\n", "HEX: a + NAD+ --> (2) b\nPGI : b <-> c\n",
                              "My model\n\nEquation,ID\na + NAD+ => 2.0 b,HEX\nb = c,PGI\n",
                              "id;name;reaction\nHEX;hexokinase;a + NAD+ \u2192 2 b\nPGI;;b \u21CC c\n",
                              "#id\tequation\nHEX\ta+NAD+->2 b\nPGI\tb<=>c\n",
                              "rxn\tformula\treversible\nHEX\ta + NAD+ -> 2 b\t0\nPGI\tb -> c\t1\n"}) {
    expectSketch(content, expected);
    EXPECT_EQ(parsed(content).edgeAttribute(2, Attribute::stoichiometry), "2") << content;
  }
  expectSketch("1,3-BPG + ADP -> 3-phospho glycerate\nx <- y\n",
               "1,3-BPG>R1 ADP>R1 R1>3-phospho glycerate y>R2' R2'>x");
  expectSketch("X\t[c] : a <==> \n", "a[c]>X X'>a[c]");
  const Network network = readNetwork(sourceFile("test/fuzz/seeds/equations.tsv"));
  EXPECT_EQ(valuesOf(network, "hexokinase", "gene") + valuesOf(network, "glc_c", "compartment") +
                valuesOf(network, "PGI", "lower_bound"),
            "g1 g2 g3c-1000");
  expectRefusal("A\ta + b -> c\nB\tc -> d\nC\tnone\n", "file:3: 'none' is no equation");
  expectRefusal("A\ta + -> c\n", "a metabolite is missing");
  expectRefusal("A\ta + b -> c -> d\n", "two arrows");
  expectRefusal("A\ta + b -> c\nA\tc -> d\n", "file:2: the id 'A' is used twice");
  expectSketch("X1 a + b -> c\nX2 c -> d\n", "a>X1 b>X1 X1>c c>X2 X2>d");
  expectSketch("a -> b\nb -> c\n", "a>b/-> b>c/->");
}

TEST(NodeTables, MayBeListsOfNames) {
  const TemporaryFolder folder;
  ReadOptions options;
  options.nodeTable = folder.write("genes",
                                   "hsa:1\tCDS\t1:5..9\tA1BG, GAB; alpha-1-B glycoprotein\nhsa:1950\tCDS\t4:1..2\tEGF, "
                                   "URG; epidermal growth factor\ncpd:C00001\tH2O; Water\n");
  const Network network = parsed("hsa:1950 C00001\n", options);
  EXPECT_THAT((std::vector{network.name(network.find("URG")), network.name(network.find("water"))}),
              testing::ElementsAre("EGF", "H2O"));
  EXPECT_THAT(network.warnings(), testing::IsEmpty());
  options.nodeTable = folder.write("bare", "a\t0.5\nb\t1\n");
  expectRefusal("a b\n", "needs a header row", options);
  options.nodeTable = folder.write("gaps", "id,weight,p\na,NA,NaN\nb,2,0.5\n");
  EXPECT_THAT(parsed("a b\n", options).nodeNumbers("p"), testing::ElementsAre(testing::IsNan(), 0.5));
}

}  // namespace
}  // namespace Testing
