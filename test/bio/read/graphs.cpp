/// \file
/// The formats of plain graphs.

#include <random>
#include <set>

#include "sketch.hh"

namespace Testing {
namespace {

using namespace Gecode;

TEST(Lad, AnEdgeListedAtBothEndsIsOne) {
  expectSketch("3\n3 2 1 0\n1 0\n2 0 0\n", "0-0 0-1 0-2", asFormat("lad"));
  expectSketch("3\n1 2\n1 0\n0\n", "0-2 1-0", asFormat("lad"));
  expectSketch("2\n1 1\n1 0\n", "0>1 1>0", asFormat("directedlad"));
  expectSketch("0\n", "");
}

TEST(Lad, TheContentTellsTheForm) {
  expectSketch("3\n1 1\n1 0\n0\n", "0-1 2");
  expectSketch("3\n1 1\n1 2\n0\n", "0>1 1>2");
  expectWarning("3\n1 1\n1 2\n0\n", "read as arcs");
  expectSketch("2\n5 1 1 8\n6 0\n", "0>1/8");
  const Network labelled = parsed("2\n5 1 1\n6 1 0\n1=one");
  EXPECT_EQ(sketch(labelled) + " " + valuesOf(labelled, "one", "label"), "0-1 6");
  expectWarning("3\n2 1 2\n1 0\n1 0\n", "could also be vertexlabelledlad");
  expectRefusal("2\n1 0\n1 0\n", "give --format");
  expectRefusal("2\n1 2\n0\n", "file:2: a neighbour must be a whole number from 0 to 1");
  expectRefusal("2\n0\n0\n7\n", "file:4: unexpected '7'");
}

TEST(Dimacs, ReadsCliqueAndShortestPathFiles) {
  expectSketch("c a comment\np edge 4 3\ne 1 2\ne 2 1\ne 2 3\n", "1-2 2-3 4");
  expectSketch("p sp 2 2\na 1 2 7\na 2 1 9\n", "1>2:7 2>1:9");
  expectRefusal("p edge 3 5\ne 1 2\n", "file:1: the header claims 5 edges, but the file holds 1");
  expectRefusal("p edge 3 1\ne 0 2\n", "file:2: a node must be");
  expectRefusal("p cnf 3 1\n1 2 0\n", "problem line");
  expectSketch("c d\np q\n", "c-d p-q");
}

TEST(Dimacs, FollowsTheSpecification) {
  const Network network = parsed("p edge 2 1\nd 2 L2\nv 0 1\nv 1 1\nx MINLENGTH 1\nn 2 -5\ne 1 2\n");
  EXPECT_EQ(sketch(network), "1-2");
  EXPECT_THAT(network.nodeNumbers("weight"), testing::ElementsAre(1, -5));
  expectRefusal("p edge 2 0\nn 1 2\nn 1 3\n", "file:3: this node already has a weight");
  expectRefusal("p edge 2 1\na 2 1\n", "file:2: an 'a' line does not fit 'p edge'");
  expectRefusal("p sp 2 1\ne 2 1 4\n", "file:2: an 'e' line does not fit 'p sp'");
  expectSketch("p edge 2 1\na 2 1\n", "2>1", withDirection(true));
  expectWarning("p edge 3 2\ne 1 2\ne 2 3\ne 1 3\n", "claims 2 edges, but the file holds 3");
}

TEST(Stp, DropsNoPartOfTheProblemSilently) {
  const std::string graph = "SECTION Graph\nNodes 2\nEdges 1\nE 1 2 4\nEND\n",
                    weights = graph + "SECTION NodeWeights\nNW 3\n";
  EXPECT_THAT(parsed(weights + "NW 0.5\nEND\nEOF").nodeNumbers("weight"), testing::ElementsAre(3, 0.5));
  expectWarning(weights + "NW 1\nEND\nEOF", "--cost weight");
  expectRefusal(weights + "END\nEOF", "claims 2 node weights");
  expectRefusal(weights + "NW 1\nNW 1\nEND\nEOF", "file:9: there are more node weights than nodes");
  expectWarning(graph + "SECTION MaximumDegrees\nMD 1\nMD 1\nEND\nEOF", "file:6: the section 'MaximumDegrees'");
  expectWarning(graph + "SECTION Presolve\nFixed 7\nEND\nEOF", "'Presolve' is ignored");
  expectWarning(graph + "EOF\n" + graph, "file:7: what follows EOF");
  expectWarning(graph, "cut short");
  expectRefusal(graph + "T 1\nEOF", "file:6: the line 'T 1' is outside any section");
  expectRefusal("SECTION Graph\nNodes 1\nEND\nSECTION Coordinates\nDD 1 0 0\nEND\nEOF", "geometric");
  EXPECT_THAT(parsed(graph + "SECTION Tree Decomposition\ns td 1 2 2\nb 1 1 2\nEND\nEOF").warnings(),
              testing::IsEmpty());
}

TEST(Stp, ReadsTerminalsAndChecksCounts) {
  const std::string graph =
      "33D32945 STP File\nSECTION Comment\nName \"T\"\nEND\nSection Graph\nNodes 3\nEdges 2\nE 1 2 4\nE 3 2 1.5\nEND\n";
  const Network network =
      parsed(graph + "SECTION Terminals\nTerminals 1\nT 3\nEND\nSECTION Coordinates\nDD 1 2 3\nEND\nEOF\n");
  EXPECT_EQ(sketch(network), "1-2:4 3-2:1.5");
  EXPECT_EQ(valuesOf(network, "1", "terminal") + "," + valuesOf(network, "3", "terminal"), ",1");
  expectSketch("SECTION Graph\nNodes 2\nArcs 1\nA 2 1 3\nEND\n", "2>1:3");
  expectRefusal(graph + "SECTION Terminals\nTerminals 2\nT 3\nEND\n", "file:12: the header claims 2 terminals");
  expectRefusal(graph.substr(0, graph.find("E 3")), "claims 2 edges");
}

TEST(Hcp, ReadsBothKindsOfList) {
  const std::string header = "NAME : x\nTYPE : HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT : ";
  expectSketch(header + "EDGE_LIST\nEDGE_DATA_SECTION\n 1 2\n 2 3\n-1\nEOF\n", "1-2 2-3");
  expectSketch(header + "ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n2 1 -1\n-1\n", "1-2 1-3");
  expectRefusal(header + "EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n", "cut short");
  expectRefusal("NAME : x\nTYPE : TSP\nDIMENSION : 3\n", "only HCP");
  expectRefusal(header + "MATRIX\nEDGE_DATA_SECTION\n-1\n", "file:4: EDGE_DATA_FORMAT is 'MATRIX'");
  expectRefusal(header + "EDGE_LIST\nEDGE_DATA_SECTION\n1 2 -1\n2 3 -1\n-1\n", "file:7: numbers follow the -1");
  const std::string edges = "EDGE_DATA_SECTION\n1 2\n-1\n", fixed = "FIXED_EDGES_SECTION\n1 2\n-1\n";
  expectWarning(header + "EDGE_LIST\n" + edges + fixed, "fixed edges");
  expectWarning(header + "EDGE_LIST\n" + fixed + edges, "fixed edges");
}

TEST(GlasgowCsv, ReadsArcsAndLabels) {
  const Network network = parsed("a>b,red\nb,c,blue\nc>c\na,,circle\nd,\n");
  EXPECT_EQ(sketch(network), "a>b/red b>c/blue c>b/blue c>c d");
  EXPECT_EQ(valuesOf(network, "a", "label"), "circle");
  expectSketch("a>b\nb>c\n", "a>b b>c");
  expectSketch("a,b\nb,a\n", "a-b", asFormat("csv"));
  expectSketch("a,b\nb,a\n", "a-b b-a", asFormat("edges"));
  expectSketch("a,b\nb,a\n", "a>b b>a", withDirection(true));
  expectSketch("a,b,2\nb,c,x\n", "a-b/2 b-c/x", asFormat("csv"));
  expectRefusal("a,b,2\nb,c,n/a\n", "file:2: the weight 'n/a'");
}

TEST(Sif, SplitsAtTabsIfThereAreAny) {
  expectSketch("X\na b\tpp\tc\n", "a b-c/pp X");
  expectSketch("a pd b c\na pd b\na pp b\n", "a>b/pd a>c/pd a>b/pp b>a/pp");
  expectSketch("a pp b\nb pp a\n", "a-b/pp", withDirection(false));
  EXPECT_EQ(sketch(parseNetwork("1 7 2\n", "x.SIF.gz")), "1>2/7");
  expectRefusal("a pp b\nc pp\n", "file:2: expected a lone node", asFormat("sif"));
}

TEST(Sif, SymmetricRelationsRunBothWays) {
  for (const std::string type : {"pp", "in-complex-with", "Interacts With", "binds", "neighbor-of", "co-expression"})
    expectSketch(
        std::string("a\tcontrols-expression-of\tb\nb\t").append(type).append("\tc\nc\t").append(type).append("\tb\n"),
        std::string("a>b/controls-expression-of b>c/").append(type).append(" c>b/").append(type));
  expectSketch("a pp b\n", "a>b/pp", withDirection(true));
  EXPECT_EQ(parsed("a pd b\nb pp c\n").interpretation(), "SIF, directed, symmetric relations both ways");
}

TEST(Sif, TypesGiveSigns) {
  const auto signs = [](std::initializer_list<std::string> types) {
    std::string content;
    for (const std::string& type : types) content += "a\t" + type + "\tb\n";
    return signsOf(parseNetwork(content, "file.sif"));
  };
  EXPECT_EQ(signs({"activates", "Stimulation", "up-regulates activity", "INDUCES", "positive_regulation", "+"}),
            "++++++");
  EXPECT_EQ(signs({"inhibits", "represses", "down-regulates", "inactivates", "negatively regulates", "-|"}), "------");
  EXPECT_EQ(signs({"regulates", "pd", "controls-expression-of", "does not activate", "increases degradation", "x"}),
            "......");
  EXPECT_EQ(signs({"1", "-1"}) + signs({"1", "2"}), "+-..");
}

TEST(Graphml, ReadsKeysDefaultsAndNestedGraphs) {
  const Network network = parsed(R"(<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns">
    <g:key id="k" for="node" attr.name="Name"/><g:key id="k" for="edge" attr.name="weight"><g:default>2</g:default></g:key>
    <g:key id="k" for="node" attr.name="Name"/><g:key id="t" for="node" attr.name="type"/><g:graph edgedefault="undirected">
    <g:edge source="a" target="b"><g:data key="k"> 1.5 </g:data></g:edge><g:node id="a"><g:data key="k">A &amp; B</g:data></g:node>
    <g:node id="b"><g:graph><g:node id="c"><g:data key="t">gene</g:data><g:data key="y"><y:Shape><y:NodeLabel>See<y:Model/>
    </y:NodeLabel></y:Shape></g:data></g:node></g:graph></g:node><g:edge source="b" target="c"/></g:graph></g:graphml>)");
  EXPECT_EQ(sketch(network), "a-b:1.5 b-c:2");
  EXPECT_EQ(network.name(0), "A & B");
  EXPECT_EQ(network.type(network.find("See")), NodeType::Gene);
  const std::string start = "<graphml><graph edgedefault='directed'><node id='a'/><node id='b'/>\n",
                    end = "</graph></graphml>";
  expectSketch(start + "<edge source='a' target='a'/><edge source='a' target='b' directed='false'/>" + end,
               "a>a a>b b>a");
  expectRefusal(start + "<edge source='a' target='x'/>" + end, "file:2: the edge's target 'x' is not a node");
  expectRefusal(start + "<hyperedge/>" + end, "hyperedges");
  expectRefusal(start + "<edge source='a' target='b' directed='yes'/>" + end, "file:2: directed is 'yes'");
  expectRefusal(start + "<node id='c'><locator xlink:href='c.graphml'/></node>" + end, "another file");
  expectSketch(start + "<node id='c'><port name='p'/><graph edgedefault='undirected'><node id='d'/>" +
                   "<edge source='d' target='a'/></graph></node><edge source='b' target='c' targetport='p'/>" + end,
               "d>a a>d b>c");
  expectWarning("<graphml><graph><node id='a'/><edge source='a' target='a'/>" + end, "no edgedefault");
}

TEST(Gml, KeepsRepeatedEdgesAndUsesDistinctLabelsAsIds) {
  const std::string edges = "edge [ source 1 target 2 weight 3 ] edge [source 1 target 2 graphics [ source 9 ]] ";
  const Network network = parsed("Creator \"x\"\n# note\ngraph [" + edges +
                                 R"(node [id 1 label "&#233;&amp;"] node [id 2 label "b" size 4] directed 1])");
  EXPECT_EQ(sketch(network), "é&>b:3 é&>b");
  EXPECT_EQ(valuesOf(network, "2", "size"), "4");
  expectSketch("graph [" + edges + R"(node [id 1 label "x"] node [id 2 label "x"]])", "1-2:3 1-2");
  expectRefusal("graph [\nnode [id 1]\n" + edges + "]", "file:3: the edge's target '2' is not a node's id");
  expectRefusal("graph [ node [id 1]", "cut short");
  expectRefusal("graph [ node [id 1 label \"x ] ]", "quote is not closed");
}

TEST(Gml, AnEdgeMayHaveItsOwnDirection) {
  const auto graph = [](const std::string& whole, const std::string& first, const std::string& second) {
    return "graph [ node [id 1] node [id 2] node [id 3] edge [source 1 target 2 weight 5 " + first +
           "] edge [source 2 target 3 " + second + "] " + whole + "]";
  };
  expectSketch(graph("directed 1", "directed 0", "directed 1"), "1>2:5 2>1:5 2>3");
  expectSketch(graph("directed 1", "directed 0", ""), "1>2:5 2>1:5 2>3");
  expectSketch(graph("", "", "directed 1"), "1>2:5 2>1:5 2>3");
  expectSketch(graph("directed 1", "directed 0", "directed 0"), "1-2:5 2-3");
  expectSketch(graph("", "", "directed 1"), "1-2:5 2-3", withDirection(false));
  expectRefusal(graph("directed \"yes\"", "", ""), "neither 0 nor 1");
  expectRefusal(graph("", "", "") + "\nedge [source 1 target 3]", "file:2: this edge is outside");
}

TEST(Gml, ReadsLatinEntities) {
  expectSketch(R"(graph [ node [id 1 label "&iexcl;Z&uuml;rich&nbsp;&Eacute;&yuml;&euro;&;"] ])", "¡Zürich Éÿ&euro;&;");
}

TEST(Dot, FollowsTheGrammar) {
  expectSketch("/* c */ DiGraph g { rankdir=LR; a:p:n -> b -> {c; d} [weight=2] // x\n e }", "a>b:2 b>c:2 b>d:2 e");
  expectSketch("strict graph { a -- b; b -- a [label=x] }", "a-b/x");
  expectSketch("graph { a -- b; b -- a }", "a-b b-a");
  expectSketch("graph { subgraph s { edge [weight=3] a -- b } c, -1.5 -- subgraph s {} }",
               "a-b:3 c-a c-b -1.5-a -1.5-b");
  expectSketch("graph { \"a \\\"\" + \"b\\\nc\" -- \"node\" }", "a \"bc-node");
  const Network network =
      parsed(R"(graph { a; node [color=red, label="\N!"] b; c [color=blue][label=<<b>x</b> &amp; y>] })");
  EXPECT_EQ(valuesOf(network, "a", "color") + "," + valuesOf(network, "b!", "color") + "," +
                valuesOf(network, "x & y", "color"),
            ",red,blue");
  expectRefusal("graph {\n a -> b }", "file:2: expected '--'");
  expectRefusal("digraph { TIM-PER -> a }", "needs quotes");
  expectRefusal("digraph { a -> b", "the file ends");
}

TEST(Dot, ReadsAnExportedReactionNetworkBack) {
  const Network network = parsed(R"(digraph { a, b [type=compound, data_label=x]; c [type=catalysis]
    r [type=reaction, reversible=true, ec="1.1.1.1; 2.2.2.2"]; a -> r [weight=2]; r -> b; c -> r })");
  EXPECT_EQ(sketch(network), "a>r:2 r'>a:2 r>b b>r' c>r c>r'");
  EXPECT_EQ(valuesOf(network, "r", "ec") + valuesOf(network, "a", "label"), "1.1.1.1 2.2.2.2x");
}

/// A graph to be written, whose ids are full of the characters that formats have to escape.
struct Sample {
  struct Edge {
    int from, to;
    std::string weight;
  };
  bool directed;
  std::vector<std::string> ids;
  std::vector<Edge> edges;

  Sample(unsigned seed, bool numbered) {
    static const char* const pieces[] = {"a", "b c", "\"", "\\", "&", "<", ">", ",", ";", "'",
                                         "é", "酶",  "#",  "[",  "}", "=", ":", "+", "1"};
    std::mt19937 random(seed);
    directed = random() % 2 == 0;
    for (int node = 1, count = 2 + random() % 7; node <= count; node++) {
      std::string id;
      for (int i = numbered ? 0 : random() % 4; i > 0; i--) id += pieces[random() % std::size(pieces)];
      ids.push_back(id + std::to_string(node));
    }
    for (std::size_t i = 0, count = ids.size() + random() % 6; i < count; i++)
      edges.push_back({static_cast<int>(i % ids.size()), static_cast<int>(random() % ids.size()),
                       std::to_string(random() % 2000) + (random() % 2 ? ".25" : "")});
  }

  std::string expected() const {
    std::string text;
    for (const Edge& edge : edges)
      text += " " + ids[edge.from] + (directed ? ">" : "-") + ids[edge.to] + ":" + edge.weight;
    return text.substr(1);
  }

  /// `nodeLine` and `edgeLine` have $ for the next of a node's number and id, or of an edge's ends and weight.
  std::string lines(const std::string& nodeLine, const std::string& edgeLine,
                    const std::vector<std::pair<char, std::string>>& escapes, bool endsByNumber = false) const {
    const auto filled = [&](const std::string& pattern, const std::vector<std::string>& values) {
      std::string text;
      std::size_t next = 0;
      for (const char mark : pattern)
        for (const char c : mark == '$' ? values[next++] : std::string(1, mark)) {
          const auto escape =
              std::find_if(escapes.begin(), escapes.end(), [&](const auto& pair) { return pair.first == c; });
          text += mark == '$' && escape != escapes.end() ? escape->second : std::string(1, c);
        }
      return text;
    };
    const auto end = [&](int node) { return endsByNumber ? std::to_string(node) : ids[node]; };
    std::string text;
    for (std::size_t node = 0; node < ids.size(); node++) text += filled(nodeLine, {ids[node], std::to_string(node)});
    for (const Edge& edge : edges) text += filled(edgeLine, {end(edge.from), end(edge.to), edge.weight});
    return text;
  }
};

void expectNamedFormatsToReadBack(const Sample& sample) {
  const std::vector<std::pair<char, std::string>> entities = {{'&', "&amp;"}, {'<', "&lt;"}, {'"', "&quot;"}},
                                                  backslashes = {{'"', "\\\""}, {'\\', "\\\\"}},
                                                  doubled = {{'"', "\"\""}};
  const std::string expected = sample.expected(), kind = sample.directed ? "directed" : "undirected";
  expectSketch(
      "<graphml><key id='w' attr.name='weight'/><graph edgedefault='" + kind + "'>" +
          sample.lines("<node id=\"$\"/>", "<edge source=\"$\" target=\"$\"><data key='w'>$</data></edge>", entities) +
          "</graph></graphml>",
      expected);
  expectSketch(
      "graph [ directed " + std::to_string(sample.directed) + " " +
          sample.lines("node [ label \"$\" id $ ]\n", "edge [ source $ target $ weight $ ]\n", entities, true) + "]",
      expected);
  expectSketch(
      (sample.directed ? "digraph {" : "graph {") +
          sample.lines("", sample.directed ? "\"$\" -> \"$\" [weight=$]" : "\"$\" -- \"$\" [weight=$]", backslashes) +
          "}",
      expected);
  const ReadOptions options = withDirection(sample.directed);
  expectSketch("bionet 1\n" + sample.lines("node \"$\"\n", "edge \"$\" -> \"$\" weight=$\n", backslashes), expected,
               options);
  for (const char separator : {',', ';', '\t', ' '}) {
    std::string header = "from|to|weight\n", row = "\"$\"|\"$\"|$\n";
    for (std::string* line : {&header, &row}) std::replace(line->begin(), line->end(), '|', separator);
    expectSketch(header + sample.lines("", row, doubled), expected, options);
  }
}

void expectNumberedFormatsToReadBack(const Sample& sample) {
  const std::string nodes = std::to_string(sample.ids.size()), edges = std::to_string(sample.edges.size());
  const ReadOptions options = withDirection(sample.directed);
  expectSketch(sample.lines("", "$ $ $\n", {}), sample.expected(), options);
  expectSketch("p edge " + nodes + " " + edges + "\n" + sample.lines("", "e $ $ $\n", {}), sample.expected(), options);
  expectSketch(
      "SECTION Graph\nNodes " + nodes + "\nEdges " + edges + "\n" + sample.lines("", "E $ $ $\n", {}) + "END\n",
      sample.expected(), options);

  // These formats count an edge once, however often and from whichever end it is listed.
  const auto ordered = [&](int from, int to) {
    return sample.directed || from < to ? std::pair(from, to) : std::pair(to, from);
  };
  std::set<std::pair<int, int>> expected;
  std::vector<std::string> lists(sample.ids.size());
  for (const Sample::Edge& edge : sample.edges) {
    expected.insert(ordered(edge.from, edge.to));
    lists[edge.from] += " " + std::to_string(edge.to);
  }
  std::string lad = nodes;
  for (const std::string& list : lists) lad += "\n" + std::to_string(std::count(list.begin(), list.end(), ' ')) + list;
  for (const Network& network :
       {parsed(lad, asFormat(sample.directed ? "directedlad" : "lad")),
        parsed("DIMENSION : " + nodes + "\nEDGE_DATA_SECTION\n" + sample.lines("", "$ $\n", {}) + "-1\n", options)}) {
    std::vector<std::pair<int, int>> actual;
    for (const auto& [from, to] : network.graph().topology().edgeList()) actual.push_back(ordered(from, to));
    EXPECT_THAT(actual, testing::UnorderedElementsAreArray(expected));
  }
}

TEST(RoundTrip, RandomGraphsReadBackFromEveryFormat) {
  for (unsigned seed = 0; seed < 150; seed++) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    expectNamedFormatsToReadBack(Sample(seed, false));
    expectNumberedFormatsToReadBack(Sample(seed, true));
  }
}

}  // namespace
}  // namespace Testing
