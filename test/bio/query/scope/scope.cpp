#include <gmock/gmock.h>

#include <gecode/graph/basic.hh>
#include <gecode/graph/bio/scope.hh>
#include <random>
#include <set>

#include "support/folders.hh"
#include "support/program.hh"

namespace {

using namespace Gecode;
using namespace Testing;
using testing::HasSubstr;

constexpr int compounds = 9, reactions = 10;

Network randomReactions(std::mt19937& random) {
  using Direction = NetworkBuilder::Direction;
  NetworkBuilder builder(true);
  for (int i = 0; i < compounds; i++) builder.addNode("c" + std::to_string(i), NodeType::Compound);
  const auto side = [&](bool mayBeEmpty) {
    std::vector<NetworkBuilder::Participant> some(mayBeEmpty && random() % 10 == 0 ? 0 : 1 + random() % 2);
    for (auto& participant : some) participant.entity = static_cast<int>(random() % compounds);
    return some;
  };
  for (int i = 0; i < reactions; i++) {
    const auto substrates = side(true), products = side(false);
    builder.addTransform("r" + std::to_string(i), NodeType::Reaction, substrates, products,
                         random() % 3 == 0 ? Direction::Both : Direction::Forward);
  }
  return builder.build();
}

/// Whether the targets are made by only those reactions whose number has its bit set.
bool makes(const Network& network, ScopeQuery query, unsigned chosen) {
  for (int node = compounds; node < network.nodeCount(); node++)
    if ((chosen >> (network.id(node)[1] - '0') & 1) == 0) query.avoid.push_back(node);
  const std::vector<int> step = findScope(network, query).firstStep;
  return std::all_of(query.targets.begin(), query.targets.end(), [&](int target) { return step[target] >= 0; });
}

TEST(FewestReactions, AreThoseOfBruteForceInAnOrderThatRuns) {
  std::mt19937 random(1);
  int solvable = 0;
  for (int trial = 0; trial < 60; trial++) {
    const Network network = randomReactions(random);
    ScopeQuery query{{0, 1}, trial % 2 == 0 ? std::vector{8} : std::vector{7, 8}, {}, trial % 3 == 0, {}, {}};
    if (trial % 5 == 0) query.steps = 3;
    int least = reactions + 1;
    for (unsigned chosen = 0; chosen < 1U << reactions; chosen++)
      if (__builtin_popcount(chosen) < least && makes(network, query, chosen)) least = __builtin_popcount(chosen);
    const FewestReactionsAnswer answer = findFewestReactions(network, query);
    ASSERT_EQ(answer.outcome.status, least <= reactions ? SearchStatus::Optimal : SearchStatus::None) << trial;
    if (least > reactions) continue;
    solvable++;
    EXPECT_EQ(static_cast<int>(answer.reactions.size()), least) << trial;
    std::set<int> there{0, 1};
    for (const int reaction : answer.reactions) {
      for (const Graphs::Neighbour from : network.graph().in(reaction)) EXPECT_EQ(there.count(from.node), 1U) << trial;
      for (const Graphs::Neighbour to : network.graph().out(reaction)) there.insert(to.node);
    }
    EXPECT_EQ(there.count(8), 1U) << trial;
  }
  EXPECT_GE(solvable, 20);
}

class Scope : public testing::Test {
 protected:
  Finished scope(const std::string& arguments) const {
    return runShell("gecode-graph scope " + shellWord(file) + " " + arguments);
  }

  const TemporaryFolder folder;
  const std::string file = folder.write("net.bionet", R"(bionet 1
compound a
compound b
compound c
compound d
compound e
gene g
gene h
reaction split: a -> b + c
reaction join: d <-> b + c
reaction slow: b -> c
reaction loop: d + e -> 2 e
catalysis by-g: g -> split
catalysis by-h: h -> join
)");
};

TEST_F(Scope, GivesTheFirstSteps) {
  EXPECT_THAT(
      scope("--from a --json").out,
      HasSubstr(
          R"({"status":"complete","solutions":[{"compounds":{"a":0,"b":1,"c":1,"d":2},"reactions":{"split":1,"join":2,"slow":2}}])"));
  EXPECT_THAT(scope("--from a --steps 1").out, HasSubstr("Scope: 3 compounds and 1 reaction\n"));
  EXPECT_THAT(scope("--from a --knock-out h").out, HasSubstr("Scope: 3 compounds and 2 reactions\n"));
  EXPECT_THAT(scope("--from a --genes " + folder.write("genes.txt", "h\n")).out,
              HasSubstr("Scope: 1 compound and 0 reactions\n"));
}

TEST_F(Scope, FindsTheFewestReactionsOrSaysWhyThereAreNone) {
  EXPECT_THAT(scope("--from a --to d --json").out,
              HasSubstr(R"("optimal","solutions":[{"cost":2,"reactions":["split","join"],"backward":["join"]}])"));
  const Finished feedsItself = scope("--from a --to e");
  EXPECT_EQ(feedsItself.status, 1);
  EXPECT_THAT(feedsItself.out, HasSubstr("e is not in the scope"));
  EXPECT_THAT(scope("--from a --to d --knock-out g").out, HasSubstr("without the knock-outs there is an answer"));
  EXPECT_THAT(scope("--from a --to d --time-limit 0 --json").out, HasSubstr(R"("status":"unknown")"));
  EXPECT_THAT(scope("--from a --to d --essential --json").out,
              HasSubstr(R"({"genes":["g","h"],"reactions":["split","join"]})"));
}

TEST_F(Scope, TakesSideConstraints) {
  const Network network = readNetwork(file);
  const ScopeQuery query = resolve(network, ScopeRequest{{"a"}, {"c"}, {}, {}});
  const auto slowly = [&](Space& home, GraphVar x) { hasNode(home, x, network.find("slow")); };
  EXPECT_EQ(findFewestReactions(network, query).reactions.size(), 1U);
  EXPECT_EQ(findFewestReactions(network, query, {}, slowly).reactions.size(), 2U);
}

TEST_F(Scope, NamesTheFaultInBadInput) {
  for (const auto& [arguments, cause] : {std::pair{"", "--from"},
                                         {"--from split", "type reaction"},
                                         {"--from a --essential", "--to"},
                                         {"--from a --shard 1/2", "shards"}}) {
    const Finished run = scope(arguments);
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.err, HasSubstr(cause));
  }
}

}  // namespace
