#include "bio/query/align/candidates.hh"

#include <gmock/gmock.h>

#include <map>
#include <numeric>
#include <tuple>

#include "networks.hh"
#include "support/folders.hh"

namespace Testing {
namespace {

using namespace Gecode;
using namespace Gecode::Graphs::Align;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Method = AlignmentOptions::Method;

/// The homology of all reactions of the first network with the only one of the second.
double homologyOf(const Network& first, const Network& second, AlignmentOptions options = {}) {
  const Question question(first, second, options);
  Candidate all{{ReactionSet(), ReactionSet(0)}};
  for (int reaction = 0; reaction < question.networks[0].size(); reaction++) all.sides[0] = all.sides[0].with(reaction);
  return static_cast<double>(Homology(question).of(all)) / homologyScale;
}

double homologyOf(const std::vector<std::string>& set, const std::string& single,
                  const AlignmentOptions& options = {}) {
  return homologyOf(reactionNetwork(set), reactionNetwork({single}), options);
}

TEST(Homology, WeighsEnzymesInputsAndOutputs) {
  EXPECT_EQ(homologyOf({"r a > b : 1.2.3.4"}, "s a > b : 1.2.3.4"), 1);
  EXPECT_EQ(homologyOf({"r a > b : 1.2.3.4"}, "s a > c : 1.2.33.4"), 0.5);
  EXPECT_EQ(homologyOf({"r a x > b : 1.2.3.4 2.1.1.1"}, "s a > c : 2.1.1.9"), 0.3);
  EXPECT_EQ(homologyOf({"r a > b : 1.2.-.-"}, "s c > d : 1.2.-.-"), 0.2);
  EXPECT_EQ(homologyOf({"r a > b"}, "r b > a"), 0) << "ids play no role";
  EXPECT_EQ(homologyOf({"r a = b"}, "s b > a"), 0.5);
}

TEST(Homology, AMissingPartGivesItsWeightToTheOthers) {
  EXPECT_EQ(homologyOf({"r a > b"}, "s a > c : 1.1.1.1"), 0.5);
  EXPECT_EQ(homologyOf({"r a > : 1.1.1.1"}, "s c > d : 1.1.1.1"), 0.5714);
}

TEST(Homology, IntermediatesCountOnlyIfKeptOrMatched) {
  AlignmentOptions kept;
  kept.method = Method::Campways;
  EXPECT_EQ(homologyOf({"r a > b", "s b > c"}, "t a > c"), 1);
  EXPECT_EQ(homologyOf({"r a > b", "s b > c"}, "t a > c", kept), 0.5);
  EXPECT_EQ(homologyOf({"r a > b", "s b > c"}, "t a > b"), 0.75);
}

TEST(Homology, TablesReplaceTheBuiltInSimilarity) {
  AlignmentOptions options;
  options.compoundSimilarity = {{{"cpd:x", "a"}, 0.5}, {{"b", "b"}, 0}};
  options.enzymeSimilarity = {{{"ec:1.1.1.1", "6.6.6.6"}, 0.25}};
  EXPECT_EQ(homologyOf({"r a > b : 1.1.1.1"}, "s x > b : 6.6.6.6", options), 0.25);
  options.enzymeSimilarity = {{{"1.1.1.1", "1.1.1.2"}, 0}, {{"1.1.1.1", "1.1.1.3"}, 1}};
  EXPECT_EQ(homologyOf({"r c > d : 1.1.1.2"}, "s e > f : 1.1.1.1", options), 0);
  EXPECT_EQ(homologyOf({"r c > d : 1.1.1.3"}, "s e > f : 1.1.1.1", options), 0.4);
  EXPECT_EQ(homologyOf({"r c > d : 1.1.1.4"}, "s e > f : 1.1.1.1", options), 0.3);
}

TEST(Homology, CompoundsAndEnzymesAreFoundThroughAnnotationsAndGenes) {
  NetworkBuilder builder(true);
  const int pyruvate = builder.addNode("M_pyr_c", NodeType::Compound);
  builder.addAttribute(pyruvate, Attribute::xref, "kegg.compound:C00022");
  const int reaction = builder.addTransform("R_X", NodeType::Reaction, {{pyruvate}}, {});
  builder.addAttribute(reaction, Attribute::gene, "G_b1");
  const Network model = builder.build(), map = reactionNetwork({"R7 C00022 >"});
  AlignmentOptions options;
  options.enzymeWeight = options.inputWeight;
  EXPECT_EQ(homologyOf(model, map, options), 1);
  options.enzymes = {{"eco:b1", {"1.1.1.1"}}, {"rn:R7", {"1.1.2.2"}}};
  EXPECT_EQ(homologyOf(model, map, options), 0.75);
}

TEST(Homology, TheMatchingIsTheHeaviest) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; trial++) {
    const int rows = 1 + trial % 5, columns = 1 + trial / 5 % 5;
    std::array<std::array<double, 5>, 5> weight{};
    std::vector<Cell> cells;
    for (int cell = 0; cell < rows * columns; cell++) {
      const double value = weight[cell / columns][cell % columns] = static_cast<double>(random() % 5) / 4;
      if (value > 0) cells.push_back({cell / columns, cell % columns, value});
    }
    std::array<int, 5> order{0, 1, 2, 3, 4};
    double best = 0;
    do {
      double sum = 0;
      for (int row = 0; row < rows; row++) sum += weight[row][order[row]];
      best = std::max(best, sum);
    } while (std::next_permutation(order.begin(), order.end()));
    EXPECT_EQ(heaviestMatching(cells), best) << trial;
  }
}

std::vector<ReactionSet> allConnectedSets(const Reactions& reactions, int k) {
  std::vector<ReactionSet> sets;
  for (unsigned bits = 1; bits < 1U << reactions.size(); bits++) {
    if (__builtin_popcount(bits) > k) continue;
    ReactionSet set;
    for (int reaction = 0; reaction < reactions.size(); reaction++) {
      if ((bits >> reaction & 1U) != 0) set = set.with(reaction);
    }
    if (reactions.areConnected(set.list())) sets.push_back(set);
  }
  return sets;
}

/// The greedy b-matching over a list of all legal mappings.
std::vector<Candidate> plainSimilarityGraph(const Question& question, Homology& homology) {
  std::vector<Candidate> all, graph;
  const std::vector<ReactionSet> others = allConnectedSets(question.networks[1], question.options.k);
  for (const ReactionSet& one : allConnectedSets(question.networks[0], question.options.k)) {
    for (const ReactionSet& other : others) {
      if (one.size() > 1 && other.size() > 1) continue;
      all.push_back({{one, other}});
      all.back().homology = homology.of(all.back());
    }
  }
  const auto rank = [](const Candidate& mapping) {
    const int single = mapping.sides[0].size() == 1 ? 0 : 1;
    return std::tuple(-mapping.homology, mapping.reactionCount(), -single, mapping.sides[single],
                      mapping.sides[1 - single]);
  };
  std::sort(all.begin(), all.end(), [&](const Candidate& a, const Candidate& b) { return rank(a) < rank(b); });
  std::array<std::map<ReactionSet, int>, 2> degree;
  for (const Candidate& mapping : all) {
    int &one = degree[0][mapping.sides[0]], &other = degree[1][mapping.sides[1]];
    if (mapping.homology == 0 || one == question.options.k1 || other == question.options.k2) continue;
    one++;
    other++;
    graph.push_back(mapping);
  }
  return graph;
}

TEST(SimilarityGraph, IsTheGreedyMatchingOverAllLegalMappings) {
  for (unsigned seed = 0; seed < 40; seed++) {
    std::mt19937 random(seed);
    AlignmentOptions options;
    options.method = Method::Campways;
    options.cancelIntermediates = seed % 2 == 0;
    options.k = static_cast<int>(1 + seed % 4);
    options.k1 = seed % 7 == 0 ? 1000 : static_cast<int>(1 + seed % 3);
    options.k2 = seed % 7 == 0 ? 1000 : static_cast<int>(1 + seed / 3 % 3);
    const Network first = randomReactions(random, 9, 8);
    const Question question(first, randomReactions(random, 8, 8), options);
    Homology homology(question);
    EXPECT_TRUE(CandidateFinder(question, homology).similarityGraph({}) == plainSimilarityGraph(question, homology))
        << seed;
  }
}

TEST(ConflictGraph, HasTheDocumentedWeights) {
  const Network first = reactionNetwork({"r a = b", "s b = c", "t c > d"}),
                second = reactionNetwork({"u a = b", "v b = d"});
  const std::vector<Candidate> pair{{{ReactionSet(0), ReactionSet(0)}, 10000},
                                    {{ReactionSet(1).with(2), ReactionSet(1)}, 5000}};
  const auto linkOf = [&](AlignmentOptions::Weighting weighting) {
    AlignmentOptions options;
    options.method = Method::Campways;
    options.weighting = weighting;
    const Question question(first, second, options);
    return SetPacking::Link(packingOf(question, pair, conservedEdges(question.networks, pair)).link(0));
  };
  EXPECT_EQ(linkOf(AlignmentOptions::Weighting::W1).score, 2);
  EXPECT_NEAR(linkOf(AlignmentOptions::Weighting::W1).merit, 1e6 * (0.3 * 0.75 + 0.7 * 4 / 20), 1);
  EXPECT_NEAR(linkOf(AlignmentOptions::Weighting::W2).merit, 1e6 * (0.4 * 1 + 0.5 * 2), 1);
}

TEST(Tables, EnzymeLinksComeInEitherOrder) {
  const TemporaryFolder folder;
  EnzymeLinks links;
  readEnzymeLinks(folder.write("a.tsv", "reaction\tEC\nrn:R1\tec:1.1.1.1\nec:2.7.-.-\trn:R1\n"), links);
  readEnzymeLinks(folder.write("b.csv", "eco:b1,3.1.1.n2\n"), links);
  EXPECT_EQ(links, (EnzymeLinks{{"rn:R1", {"1.1.1.1", "2.7.-.-"}}, {"eco:b1", {"3.1.1.n2"}}}));
  for (const char* bad : {"rn:R2\trc:RC00002", "rn:R2", "ec:1.1.1.1\tec:1.1.1.2", "rn:R2\t0.5"}) {
    const std::string file = folder.write("bad.tsv", std::string("rn:R1\tec:1.1.1.1\n") + bad + "\n");
    EXPECT_THAT([&] { readEnzymeLinks(file, links); }, ThrowsMessage<InputError>(HasSubstr("bad.tsv:2: "))) << bad;
  }
}

TEST(Tables, SimilaritiesAreNumbersFromZeroToOne) {
  const TemporaryFolder folder;
  EXPECT_EQ(readSimilarityTable(folder.write("a.tsv", "one\tother\tscore\na\tb\t0.5\n")),
            (SimilarityTable{{{"a", "b"}, 0.5}}));
  for (const char* bad : {"c\td\t1.5", "c\td\t-0.1", "c\td\tnan", "c\td\thigh", "c\td", "a\tb\t0.25"}) {
    const std::string file = folder.write("bad.tsv", std::string("a\tb\t0.5\n") + bad + "\n");
    EXPECT_THAT([&] { readSimilarityTable(file); }, ThrowsMessage<InputError>(HasSubstr("bad.tsv:2: "))) << bad;
  }
}

}  // namespace
}  // namespace Testing
