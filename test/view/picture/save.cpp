#include <gmock/gmock.h>
#include <sbml/SBMLDocument.h>
#include <sbml/SBMLReader.h>

#include <filesystem>
#include <gecode/graph/bio/info.hh>
#include <gecode/graph/bio/read.hh>
#include <gecode/graph/bio/save.hh>
#include <gecode/graph/bio/write.hh>
#include <pugixml.hpp>

#include "support/folders.hh"
#include "support/program.hh"

namespace Testing {
namespace {

namespace fs = std::filesystem;
using namespace Gecode;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::Not;
using testing::StartsWith;
using testing::ThrowsMessage;
using Texts = std::vector<std::string>;

const Texts awkwardNames{
    "<b>bold</b>", "a&amp;b & c", "\"quoted\" 'x'", "back\\slash\\N\\n", "α-D-glucose 5′ 糖", "=1+1", "a[b]]>",
    "end\\",       "007"};

class GivenAnswer : public Answer {
 public:
  std::vector<Figure> figures;
  std::vector<Texts> rows;

  std::size_t solutionCount() const override { return figures.size(); }
  void writeText(std::ostream& out) const override { out << "text\n"; }
  void writeJson(std::ostream& out) const override { out << "{}\n"; }
  std::vector<Texts> table() const override { return rows; }
  Figure figure(std::size_t solution) const override { return figures[solution]; }
};

/// glc + atp -> g6p + adp by HEX (genes g1 and g2, or g3);  g6p <-> f6p by PGI, which 2-pg inhibits.
Network pathway() {
  NetworkBuilder builder(true, "Upper <glycolysis>");
  for (const char* id : {"glc", "atp", "g6p", "adp", "f6p", "2-pg"}) {
    builder.addAttribute(builder.addNode(id, NodeType::Compound, std::string(id) + " name"), Attribute::compartment,
                         "c");
  }
  builder.addAttribute(0, Attribute::formula, "C6H12O6");
  builder.addAttribute(0, Attribute::xref, "kegg.compound:C00031");
  builder.addAttribute(1, Attribute::formula, "(C2H4)n");
  const int hex = builder.addTransform("HEX", NodeType::Reaction, {{0}, {1, 2.5}}, {{2}, {3}});
  const int pgi = builder.addTransform("PGI", NodeType::Reaction, {{2}}, {{4}}, NetworkBuilder::Direction::Both);
  builder.addAttribute(hex, Attribute::ec, "2.7.1.1");
  const auto gene = [&](const char* id) { return builder.addNode(id, NodeType::Gene); };
  builder.addControl("complex", NodeType::Catalysis, {gene("g1"), gene("g2")}, hex);
  builder.addControl("isozyme", NodeType::Catalysis, {gene("g3")}, hex);
  builder.addControl("brake", NodeType::Inhibition, {5}, pgi);
  return builder.build();
}

Figure pathThrough(const Network& network, const Texts& ids) {
  Figure figure{Figure::Kind::Path, "A path", {{network, {}, {}, {}}}, {}, {}};
  Figure::Panel& path = figure.panels[0];
  for (const std::string& id : ids) path.nodes.push_back(network.nodeWithId(id));
  for (std::size_t at = 1; at < ids.size(); at++) {
    for (const auto& next : network.graph().out(path.nodes[at - 1])) {
      if (next.node == path.nodes[at]) path.edges.push_back(next.edge);
    }
  }
  path.marked = {path.nodes.front()};
  return figure;
}

/// A chain whose ids and names are these.
Network chainOf(const Texts& names, bool directed = true) {
  NetworkBuilder builder(directed, names[0]);
  for (const std::string& name : names) builder.addNode(name);
  for (int node = 1; node < static_cast<int>(names.size()); node++) builder.addEdge(node - 1, node);
  return builder.build();
}

Figure whole(const Network& network) { return describeNetwork(network).figure(0); }

Texts idsOf(const Network& network) {
  Texts ids;
  for (int node = 0; node < network.nodeCount(); node++) ids.emplace_back(network.id(node));
  return ids;
}

std::string sbmlErrors(const std::string& file) {
  const std::unique_ptr<SBMLDocument> document(readSBMLFromFile(file.c_str()));
  document->setConsistencyChecks(LIBSBML_CAT_UNITS_CONSISTENCY, false);
  document->setConsistencyChecks(LIBSBML_CAT_MODELING_PRACTICE, false);
  document->checkConsistency();
  return document->getErrorLog()->toString();
}

/// An SVG file, as far as the tests look at it.
class Picture {
 public:
  explicit Picture(const std::string& file) { EXPECT_TRUE(document.load_file(file.c_str())) << file; }

  Texts texts() const {
    Texts all;
    for (const auto& text : document.select_nodes("//text")) all.emplace_back(text.node().child_value());
    return all;
  }
  /// The middle of the node's outline, from left to right.
  double x(const std::string& text) const {
    std::istringstream points(outline(text).attribute(outline(text).attribute("d") ? "d" : "points").value());
    std::vector<double> xs;
    char mark = 0;
    for (double x = 0, y = 0; points;) {
      if (points.peek() == 'M' || points.peek() == 'C') points >> mark;
      if (points >> x >> mark >> y) xs.push_back(x);
    }
    if (xs.empty()) return labelled(text).attribute("x").as_double();
    return (*std::min_element(xs.begin(), xs.end()) + *std::max_element(xs.begin(), xs.end())) / 2;
  }
  double y(const std::string& text) const { return labelled(text).attribute("y").as_double(); }
  double fontSize(const std::string& text) const { return labelled(text).attribute("font-size").as_double(); }
  std::string fill(const std::string& text) const { return outline(text).attribute("fill").value(); }
  std::size_t count(const char* query) const { return document.select_nodes(query).size(); }

 private:
  pugi::xml_node labelled(const std::string& text) const {
    const auto found = document.select_node(("//g[@class='node']/text[.='" + text + "']").c_str()).node();
    EXPECT_TRUE(found) << text;
    return found;
  }
  pugi::xml_node outline(const std::string& text) const {
    return labelled(text).parent().select_node("path|polygon").node();
  }

  pugi::xml_document document;
};

class Saving : public testing::Test {
 protected:
  std::string saved(const Figure& figure, const std::string& name) {
    saveFigure(figure, folder.file(name));
    return folder.file(name);
  }
  std::size_t fileCount() const { return std::distance(fs::directory_iterator(folder.path()), {}); }

  TemporaryFolder folder;
  const Network network = pathway();
  const Figure path = pathThrough(network, {"glc", "HEX", "g6p", "PGI", "f6p"});
};

TEST_F(Saving, APathIsALineWithSmallSideCompounds) {
  const Picture picture(saved(path, "path.svg"));
  const Texts chain{"glc name", "HEX", "g6p name", "PGI", "f6p name"};
  for (std::size_t at = 1; at < chain.size(); at++) {
    EXPECT_NEAR(picture.x(chain[at]), picture.x(chain[0]), 1);
    EXPECT_GT(picture.y(chain[at]), picture.y(chain[at - 1]));
  }
  EXPECT_LT(picture.x("2.5 atp name"), picture.x("HEX"));
  EXPECT_GT(picture.x("adp name"), picture.x("HEX"));
  EXPECT_NEAR(picture.y("adp name"), picture.y("HEX"), 5);
  EXPECT_LT(picture.fontSize("adp name"), picture.fontSize("g6p name"));
  EXPECT_NE(picture.fill("glc name"), picture.fill("g6p name"));
}

TEST_F(Saving, TheExtensionChoosesTheFormat) {
  EXPECT_THAT(contentOf(saved(path, "path.PNG")), StartsWith("\x89PNG"));
  EXPECT_THAT(contentOf(saved(path, "path.pdf")), StartsWith("%PDF"));
  EXPECT_EQ(contentOf(saved(path, "path.sif")),
            "glc\tsubstrate\tHEX\nHEX\tproduct\tg6p\ng6p\tsubstrate\tPGI\nPGI\tproduct\tf6p\n");
  EXPECT_THAT([&] { saved(path, "path.jpg"); }, ThrowsMessage<InputError>(HasSubstr(".svg .png")));
}

TEST_F(Saving, AMatchIsShownInItsSurroundings) {
  for (const bool directed : {true, false}) {
    const Figure::Panel pattern{chainOf({"p", "q"}, directed), {0, 1}, {0}, {}};
    const Figure::Panel target{chainOf({"a", "b", "c", "d", "far"}, directed), {1, 2}, {1}, {}};
    const Figure match{Figure::Kind::Match, "A match", {pattern, target}, {{{0}, {1}}, {{1}, {2}}}, {}};
    const Picture picture(saved(match, "match.svg"));
    EXPECT_THAT(picture.texts(), IsSupersetOf({"p", "q", "a", "b", "c", "d", "= p", "= q"}));
    EXPECT_THAT(picture.texts(), Not(Contains("far")));
    EXPECT_NE(picture.fill("d"), picture.fill("c"));
    const Network graph = readNetwork(saved(match, "match.graphml"));
    EXPECT_THAT(idsOf(graph), ElementsAre("b", "c"));
    EXPECT_EQ(graph.attribute(1, "pattern_node"), "q");
  }
}

TEST_F(Saving, AnAlignmentIsSideBySideWithGroupsAndConservedEdges) {
  NetworkBuilder builder(true, "other");
  for (const char* id : {"a", "b", "c", "d"}) builder.addNode(id, NodeType::Compound);
  for (int step = 0; step < 3; step++) {
    builder.addTransform("S" + std::to_string(step), NodeType::Reaction, {{step}}, {{step + 1}});
  }
  const Figure alignment{Figure::Kind::Alignment,
                         "An alignment",
                         {{network, {}, {}, {}}, {builder.build(), {}, {}, {}}},
                         {{{network.find("HEX")}, {4}}, {{network.find("PGI")}, {5, 6}}},
                         {{0, 1}}};
  const Picture picture(saved(alignment, "alignment.svg"));
  const Texts texts = picture.texts();
  const auto named =
      std::find_if(texts.begin(), texts.end(), [](const std::string& text) { return text.find("PGI") == 0; });
  ASSERT_NE(named, texts.end());
  EXPECT_THAT(*named, HasSubstr(" → ")) << "a reaction without a name shows what it converts";
  EXPECT_LT(picture.x(*named), picture.x("S1"));
  EXPECT_EQ(picture.x("S1"), picture.x("S0"));
  EXPECT_NE(picture.fill("S1"), picture.fill("S0"));
  EXPECT_EQ(picture.count("//g[@class='edge'][polygon]"), 2U);
  EXPECT_THAT(linesOf(contentOf(saved(alignment, "alignment.sif"))),
              ElementsAre("1:HEX\taligned\t2:S0", "1:PGI\taligned\t2:S1", "1:PGI\taligned\t2:S2",
                          "1:HEX\tconserved\t1:PGI", "2:S0\tconserved\t2:S1"));
  EXPECT_THAT([&] { saved(alignment, "alignment.sbml"); }, ThrowsMessage<InputError>(HasSubstr("one network")));
}

TEST_F(Saving, NamesStayAsTypedInEveryFormat) {
  const Figure figure = pathThrough(chainOf(awkwardNames), awkwardNames);
  EXPECT_THAT(Picture(saved(figure, "names.svg")).texts(), IsSupersetOf(awkwardNames));
  for (const char* file : {"names.graphml", "names.sif"})
    EXPECT_EQ(idsOf(readNetwork(saved(figure, file))), awkwardNames);

  const Finished drawn = runShell("dot -Tsvg " + shellWord(saved(figure, "names.dot")));
  EXPECT_EQ(drawn.err, "");
  // Graphviz copies ids into titles without escaping what looks like an entity, so only the labels are compared.
  EXPECT_THAT(Picture(folder.write("from-dot.svg", drawn.out)).texts(), IsSupersetOf(awkwardNames));
}

TEST_F(Saving, TextThatXmlCannotHoldIsReplaced) {
  const Figure figure = whole(chainOf({"bell\a", "latin\xe9", std::string(40000, 'x')}));
  EXPECT_THAT(Picture(saved(figure, "odd.svg")).texts(), IsSupersetOf({"bell\uFFFD", "latin\uFFFD"}));
  EXPECT_THAT(idsOf(readNetwork(saved(figure, "odd.graphml"))), IsSupersetOf({"bell\uFFFD", "latin\uFFFD"}));
  EXPECT_EQ(runShell("nop " + shellWord(saved(figure, "odd.dot"))).status, 0);
}

TEST_F(Saving, NoCellBecomesAFormula) {
  GivenAnswer answer;
  answer.rows = {{"=A1", "+x", "-x", "@x", " =x"}, {"-2.5", "1e3", "a=b", "", "-"}, {"a\tb", "\"=x\"", "5\"", "a\n=b"}};
  saveAnswer(answer, folder.file("cells.tsv"));
  EXPECT_EQ(contentOf(folder.file("cells.tsv")),
            "'=A1\t'+x\t'-x\t'@x\t' =x\n-2.5\t1e3\ta=b\t\t-\n\"a\tb\"\t\"\"\"=x\"\"\"\t5\"\t\"a\n=b\"\n");
}

TEST_F(Saving, GraphMlKeepsTypesAndMakesOneNodeOfAReversibleReaction) {
  pugi::xml_document document;
  ASSERT_TRUE(document.load_file(saved(whole(network), "all.graphml").c_str()));
  EXPECT_EQ(document.select_nodes("//node[@id='PGI']").size(), 1U);
  EXPECT_EQ(document.select_nodes("//edge[@source='PGI' or @target='PGI']").size(), 3U);
  EXPECT_TRUE(document.select_nodes("//data[not(@key = /graphml/key/@id)]").empty());
  for (const char* file : {"all.graphml", "all.dot"}) {
    const Network again = readNetwork(saved(whole(network), file));
    EXPECT_EQ(again.type(again.nodeWithId("brake")), NodeType::Inhibition) << file;
    EXPECT_EQ(again.name(again.nodeWithId("glc")), "glc name") << file;
  }
}

TEST_F(Saving, SbmlIsValidAndHoldsWholeReactions) {
  NetworkBuilder odd(true);
  std::vector<NetworkBuilder::Participant> all;
  for (const std::string& id : awkwardNames) all.push_back({odd.addNode(id, NodeType::Compound)});
  all.push_back({odd.addNode("_007", NodeType::Compound)});
  odd.addTransform("cell", NodeType::Reaction, all, {});
  const Figure textbook = whole(readNetwork(sourceFile("data/glycolysis.xml")));
  for (const Figure& figure : {textbook, whole(odd.build()), path})
    EXPECT_EQ(sbmlErrors(saved(figure, "part.sbml")), "");
  const Network again = readNetwork(folder.file("part.sbml"));
  EXPECT_EQ(again.title(), "Upper <glycolysis>");
  EXPECT_EQ(again.speciesCount(), 6);
  EXPECT_EQ(again.edgeCount(), network.edgeCount());
  EXPECT_GE(again.twin(again.find("PGI")), 0);
  EXPECT_EQ(again.id(again.find("C00031")), "glc");
  EXPECT_EQ(again.attribute(again.find("HEX"), Attribute::ec), "2.7.1.1");
  EXPECT_THAT(contentOf(folder.file("part.sbml")), HasSubstr("species=\"atp\" stoichiometry=\"2.5\""));
  EXPECT_THAT([&] { saved(whole(chainOf({"a"})), "plain.sbml"); }, ThrowsMessage<InputError>(HasSubstr("has none")));
}

TEST_F(Saving, SbmlKeepsWhatFluxBalanceNeeds) {
  std::string rule = "core";
  for (int i = 0; i < 20; i++) rule += " and (a" + std::to_string(i) + " or b" + std::to_string(i) + ")";
  const Network model = parseNetwork(
      R"json({"metabolites": [{"id": "10fthf[c]", "annotation": {"kegg.compound": "C00234", "Our Lab": "17"}}],
    "reactions": [{"id": "IN", "metabolites": {"10fthf[c]": -1}, "lower_bound": -10, "upper_bound": -2, "subsystem": "Exchange"},
    {"id": "OUT", "metabolites": {"10fthf[c]": -1}, "lower_bound": 0, "upper_bound": Infinity, "objective_coefficient": 1, "gene_reaction_rule": ")json" +
          rule + "\"}]}",
      "model");
  const std::string file = folder.file("model.sbml");
  writeNetwork(model, file);
  EXPECT_EQ(sbmlErrors(file), "");
  const Network again = readNetwork(file);
  const int uptake = again.find("IN"), folate = again.find("M_10fthf__91__c__93__");
  EXPECT_TRUE(again.isBackward(uptake));
  EXPECT_THAT((std::vector{again.attribute(uptake, Attribute::lowerBound),
                           again.attribute(uptake, Attribute::upperBound), again.attribute(uptake, Attribute::pathway),
                           again.attribute(again.find("OUT"), Attribute::upperBound),
                           again.attribute(again.find("OUT"), "objective_coefficient")}),
              ElementsAre("-10", "-2", "Exchange", "inf", "1"));
  EXPECT_THAT(again.attributes(folate, Attribute::xref), ElementsAre("Our Lab:17", "kegg.compound:C00234"));
  EXPECT_EQ(again.edgeCount(), model.edgeCount());
  EXPECT_EQ(again.speciesCount(), 1);

  writeNetwork(
      parseNetwork(
          R"(<sbml><model><listOfReactions><reaction id="R"><geneProductAssociation><geneProductRef geneProduct="G_1"/>
    </geneProductAssociation></reaction></listOfReactions><listOfGeneProducts><geneProduct id="G_1" label="b1"/></listOfGeneProducts></model></sbml>)",
          "genes"),
      file);
  EXPECT_THAT(contentOf(file), testing::AllOf(HasSubstr("fbc:label=\"b1\""), Not(HasSubstr("identifiers.org"))));
}

TEST_F(Saving, GraphvizDoesNotTakeWeightsForItsOwn) {
  const std::string file =
      saved(whole(parseNetwork("a b 2000000000\nb c 2000000000\nc a 0.5\n", "heavy")), "heavy.dot");
  EXPECT_EQ(runShell("dot -Tsvg " + shellWord(file)).status, 0);
  EXPECT_THAT(readNetwork(file).edgeNumbers(Attribute::weight), ElementsAre(2e9, 2e9, 0.5));
}

TEST_F(Saving, ArrowheadsShowSigns) {
  const Picture picture(
      saved(whole(parseNetwork("a activates b\nb inhibits c\nc phosphorylates d\n", "signs")), "signs.svg"));
  EXPECT_THAT(picture.texts(), IsSupersetOf({HasSubstr("phosphorylates"), HasSubstr("⊣"), HasSubstr("sign unknown")}));
  // A bar has a stem, and a diamond is hollow.
  EXPECT_EQ(picture.count("//g[@class='edge'][polyline][contains(text, 'inhibits')]"), 1U);
  EXPECT_EQ(picture.count("//g[@class='edge'][polygon/@fill='none'][contains(text, 'phosphorylates')]"), 1U);
  EXPECT_EQ(picture.count("//g[@class='edge'][polyline or polygon/@fill='none']"), 2U);
}

TEST_F(Saving, ColoursShowAnAttribute) {
  const Network measured = parseNetwork(
      "digraph { a [fold=-2, kind=x]; b [fold=0, kind=y]; c [fold=1, kind=x]; d [fold=NA]; a -> b [score=7]; b -> c -> "
      "d }",
      "measured");
  const auto drawn = [&](const PictureOptions& options, const testing::Matcher<Texts>& warnings) {
    AnswerFile file(folder.file("colours.svg"), options);
    file.addFigure(whole(measured));
    EXPECT_THAT(file.save(), warnings);
    return folder.file("colours.svg");
  };
  const Picture scale(drawn({"fold", "score"}, IsEmpty()));
  EXPECT_THAT((Texts{scale.fill("a"), scale.fill("b"), scale.fill("c"), scale.fill("d")}),
              ElementsAre("#61a8cf", "#ffffff", "#f2cdb0", "#eeeeee"));
  EXPECT_THAT(scale.texts(), IsSupersetOf({HasSubstr("fold"), HasSubstr("-1"), HasSubstr("7")}));
  const Picture kinds(drawn({"kind", ""}, IsEmpty()));
  EXPECT_EQ(kinds.fill("a"), kinds.fill("c"));
  EXPECT_NE(kinds.fill("a"), kinds.fill("b"));
  EXPECT_EQ(Picture(drawn({"score", ""}, IsEmpty())).count("//g[@class='edge'][path/@stroke='#d55e00']"), 1U);
  drawn({"height", ""}, ElementsAre(HasSubstr("nothing in the picture has the attribute 'height'")));
}

TEST_F(Saving, APictureThatGraphvizCannotDrawGetsAPlainerLayout) {
  const std::string dot = linesOf(runShell("command -v dot").out).at(0);
  for (const std::string crashing : {"layout=dot", "layout=\\(dot\\|fdp\\)", "layout=\\(dot\\|s*fdp\\)"}) {
    const std::string script = std::string("#!/bin/sh\ncat >$0.in\ngrep -q '")
                                   .append(crashing)
                                   .append("' $0.in && kill -KILL $$\nexec ")
                                   .append(dot)
                                   .append(" $1 $0.in\n");
    fs::permissions(folder.write("dot", script), fs::perms::owner_all);
    const Finished done = runShell("PATH=" + shellWord(folder.path()) +
                                   ":$PATH gecode-graph path data/glycolysis.xml --from g6p_c --to f6p_c --best 2 -o " +
                                   shellWord(folder.file("plain.svg")));
    EXPECT_EQ(done.status, 0);
    EXPECT_THAT(done.err, HasSubstr("has a plainer layout"));
    EXPECT_THAT(Picture(folder.file("plain.svg")).texts(), Contains("R_PGI"));
  }
}

TEST_F(Saving, AStopLeavesTheOldFileWhole) {
  const StopWhen atOnce([] { return true; });
  const StopScope scope(atOnce);
  for (const char* name : {"old.svg", "old.graphml"}) {
    EXPECT_THROW(saveFigure(path, folder.write(name, "old")), Graphs::Stopped);
    EXPECT_EQ(contentOf(folder.file(name)), "old");
  }
  EXPECT_EQ(fileCount(), 2U);
}

TEST_F(Saving, SeveralSolutionsShareOneFile) {
  GivenAnswer answer;
  answer.figures.assign(13, pathThrough(network, {"glc", "HEX", "g6p"}));
  answer.figures.push_back(path);
  EXPECT_THAT(saveAnswer(answer, folder.file("many.svg")), ElementsAre(HasSubstr("first 12 of 14")));
  EXPECT_THAT(Picture(folder.file("many.svg")).texts(), Contains("HEX").Times(12));
  EXPECT_THAT(saveAnswer(answer, folder.file("many.graphml")), IsEmpty());
  const Network all = readNetwork(folder.file("many.graphml"));
  EXPECT_EQ(all.attribute(all.nodeWithId("HEX"), "solutions"), "14");
  EXPECT_EQ(all.attribute(all.nodeWithId("f6p"), "solutions"), "1");
}

TEST_F(Saving, ABatchNumbersItsRows) {
  GivenAnswer answer;
  answer.rows = {{"id"}, {"a"}};
  AnswerFile file(folder.file("batch.tsv"));
  file.add(answer, 1);
  file.add(answer, 2);
  EXPECT_EQ(fileCount(), 0U);
  file.save();
  EXPECT_EQ(contentOf(folder.file("batch.tsv")), "query\tid\n1\ta\n2\ta\n");
}

TEST_F(Saving, WithoutASolutionNoPictureIsWritten) {
  EXPECT_THAT(saveAnswer(GivenAnswer(), folder.write("old.svg", "old")), ElementsAre(HasSubstr("no solution")));
  EXPECT_EQ(contentOf(folder.file("old.svg")), "old");
}

TEST_F(Saving, ABadFigureIsRefused) {
  Figure figure = path;
  figure.panels[0].edges.back() = network.edgeCount();
  EXPECT_THROW(saved(figure, "bad.sif"), InputError);
  EXPECT_THROW(saved(Figure(), "bad.sif"), InputError);
}

TEST_F(Saving, ReplacingAFileKeepsItsLinkAndPermissions) {
  const auto mode = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_read;
  fs::permissions(folder.write("real.sif", "old"), mode);
  fs::create_symlink("real.sif", folder.file("link.sif"));
  EXPECT_TRUE(fs::is_symlink(saved(path, "link.sif")));
  EXPECT_THAT(contentOf(folder.file("real.sif")), StartsWith("glc"));
  EXPECT_EQ(fs::status(folder.file("real.sif")).permissions(), mode);
  EXPECT_EQ(fileCount(), 2U);
}

TEST_F(Saving, AFailedWriteLeavesTheOldFileWhole) {
  const std::string file = folder.write("old.graphml", "old");
  const Finished done = runShell("ulimit -f 4; gecode-graph info data/glycolysis.xml -o " + shellWord(file));
  EXPECT_EQ(done.status, 2);
  EXPECT_THAT(done.err, HasSubstr("old.graphml: cannot be written: File too large"));
  EXPECT_EQ(contentOf(file), "old");
  EXPECT_EQ(fileCount(), 1U);
}

TEST_F(Saving, GraphvizThatIsMissingOrFailsIsReported) {
  const std::string file = folder.write("old.svg", "old");
  const std::string line = "PATH=" + shellWord(folder.path()) + " " + shellWord(buildFile("gecode-graph")) +
                           " info data/glycolysis.xml -o " + shellWord(file);
  const Finished missing = runShell(line);
  EXPECT_EQ(missing.status, 2);
  EXPECT_EQ(missing.out, "");
  EXPECT_THAT(missing.err, HasSubstr("install the package graphviz"));

  fs::permissions(folder.write("dot", "#!/bin/sh\necho '<svg'; echo 'no fonts' >&2; exit 1\n"), fs::perms::owner_all);
  const Finished failing = runShell(line);
  EXPECT_EQ(failing.status, 2);
  EXPECT_THAT(failing.out, HasSubstr("species"));
  EXPECT_THAT(failing.err, HasSubstr("could not draw the picture: no fonts"));
  EXPECT_EQ(contentOf(file), "old");
}

}  // namespace
}  // namespace Testing
