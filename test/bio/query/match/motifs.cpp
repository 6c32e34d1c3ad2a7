#include <gmock/gmock.h>

#include <gecode/graph/bio/match.hh>
#include <gecode/graph/bio/motifs.hh>
#include <gecode/graph/bio/read.hh>
#include <sstream>

#include "support/folders.hh"
#include "support/program.hh"

namespace Testing {
namespace {

using namespace Gecode;
using testing::HasSubstr;

/// Separate feed-forward loops, which random networks hardly have.
std::string loopsText(int loops) {
  std::ostringstream text;
  for (int at = 0; at < loops; at++)
    text << 'x' << at << " y" << at << "\nx" << at << " z" << at << "\ny" << at << " z" << at << '\n';
  return text.str();
}

Network arcs(const std::string& text) {
  ReadOptions options;
  options.format = "edges";
  options.directed = true;
  return parseNetwork(text, "test", options);
}

MatchQuery countingBeside(std::size_t networks) {
  MatchQuery query;
  query.goal = MatchQuery::Goal::Count;
  query.random.count = networks;
  return query;
}

TEST(Motifs, RanksTheStrikingFirstWithAnyThreads) {
  const Network network = arcs(loopsText(20) + "a b\nb c\nc d\nd e\n");
  SearchSettings three;
  three.threads = 3;
  std::size_t done = 0;
  const MotifAnswer answer = findMotifs(network, {3, {200, [&](std::size_t now) { done = now; }}});
  EXPECT_EQ(answer.outcome.status, SearchStatus::Complete);
  EXPECT_EQ(done, 200U);
  ASSERT_EQ(answer.motifs.size(), 2U);
  EXPECT_EQ(answer.motifs[0].name, "feed-forward loop");
  EXPECT_EQ(answer.motifs[0].count, 20U);
  const Significance loop = answer.motifs[0].significance.value_or(Significance());
  EXPECT_DOUBLE_EQ(loop.z.value_or(0), (20 - loop.mean) / loop.sd);
  EXPECT_LT(loop.mean, 2);
  EXPECT_DOUBLE_EQ(loop.p, 1.0 / 201);
  EXPECT_EQ(answer.motifs[1].significance.value_or(loop).p, 1);
  EXPECT_EQ(findMotifs(network, {3, {200, {}}}, three).motifs[0].significance.value_or(Significance()).sd, loop.sd);
  EXPECT_THAT(answer.figure(0).title, HasSubstr("feed-forward loop: 20, random 0."));

  MatchQuery induced = countingBeside(200);
  induced.induced = true;
  EXPECT_EQ(findMatches(arcs("a b\na c\nb c\n"), network, induced, three).significance.value_or(Significance()).sd,
            loop.sd);
}

TEST(Motifs, AStoppedQueryKeepsItsCountsAndSaysOnHowManyNetworksItRests) {
  std::atomic<bool> interrupt{false};
  SearchSettings settings;
  settings.interrupt = &interrupt;
  const MotifAnswer answer =
      findMotifs(arcs(loopsText(5)), {3, {100, [&](std::size_t done) { interrupt = done >= 7; }}}, settings);
  EXPECT_EQ(answer.outcome.status, SearchStatus::Found);
  EXPECT_EQ(answer.outcome.note, "interrupted after 7 of 100 random networks");
  EXPECT_EQ(answer.motifs.at(0).significance.value_or(Significance()).networks, 7U);
  EXPECT_EQ(findMotifs(arcs(loopsText(9000)), {}, settings).outcome.status, SearchStatus::Unknown);
  EXPECT_EQ(findMotifs(arcs(loopsText(5)), {4}).outcome.status, SearchStatus::None);
}

TEST(Motifs, RandomNetworksOfAMatchKeepTypesAndReversibleReactions) {
  std::ostringstream text;
  text << "bionet 1\n";
  for (int at = 0; at < 12; at++) text << "compound c" << at << "\nprotein e" << at << '\n';
  for (int at = 0; at < 12; at++)
    text << "reaction r" << at << ": c" << at << (at % 3 == 0 ? " -> c" : " <-> c") << (at ^ 1) << "\ncatalysis k" << at
         << ": e" << at << " -> r" << at << '\n';
  const Network target = parseNetwork(text.str(), "target.bionet");
  const auto figures = [&](const std::string& pattern) {
    const MatchAnswer answer =
        findMatches(parseNetwork("bionet 1\n" + pattern, "p.bionet"), target, countingBeside(30));
    return std::pair(static_cast<double>(answer.outcome.count), answer.significance.value_or(Significance()));
  };
  for (const char* kept :
       {"compound a\ncompound b\nreaction s: a -> b\n", "compound a\ncompound b\nreaction s: a <-> b\n",
        "protein p\nreaction s: ->\ncatalysis c: p -> s\n"}) {
    const auto [count, significance] = figures(kept);
    EXPECT_GT(count, 0) << kept;
    EXPECT_EQ(significance.mean, count) << kept;
    EXPECT_EQ(significance.z, 0) << kept;
  }
  EXPECT_GT(figures("compound a\ncompound b\nreaction s: a -> b\nreaction t: b -> a\n").second.z, 2);
}

class MotifCommands : public testing::Test {
 protected:
  TemporaryFolder folder;
  const std::string loop = folder.write("loop.edges", "a b\na c\nb c\n"), fan = folder.write("fan.edges", "a b\na c\n"),
                    loops = folder.write("loops.edges", loopsText(9));
};

TEST_F(MotifCommands, GiveTheFiguresAsTextAndJson) {
  EXPECT_THAT(runProgram({"motifs", loops, "--directed", "--json"}).out,
              HasSubstr(R"("solutions":[{"edges":[[0,1],[0,2],[1,2]],"count":9,"name":"feed-forward loop"}])"));
  EXPECT_THAT(runProgram({"motifs", loops, "--random", "9"}).out, HasSubstr("0.1  A-B A-C B-C  triangle\n"));
  EXPECT_THAT(runProgram({"match", loop, loops, "--directed", "--count", "--random", "9", "--json"}).out,
              testing::ContainsRegex(R"("count":9,.*"mean":.*"sd":.*"z":.*"p":0.1,"random":9)"));
  EXPECT_THAT(runProgram({"match", loop, loops, "--random", "9"}).err, HasSubstr("counting"));
  EXPECT_THAT(runProgram({"match", loop, loops, "--count", "--random", "9", "--shard", "1/2"}).err,
              HasSubstr("shards"));
}

TEST_F(MotifCommands, MatchTakesManyPatterns) {
  EXPECT_THAT(linesOf(runProgram({"match", "--patterns", loop, fan, loops, "--directed", "--count", "--json"}).out),
              testing::ElementsAre(testing::AllOf(HasSubstr(R"("count":9,)"), HasSubstr(loop)),
                                   testing::AllOf(HasSubstr(R"("count":18,)"), HasSubstr(fan))));
}

TEST_F(MotifCommands, ReadingOptionsCanApplyToOneFile) {
  const std::string turned = folder.write("turned.edges", "y x\nz x\n");
  const Finished both = runProgram({"match", fan, turned, "--directed", "--swap-columns"});
  EXPECT_EQ(both.status, 1);
  EXPECT_THAT(both.err, HasSubstr("--read-target swap-columns"));
  for (const char* side : {"--read-target", "--read-pattern"}) {
    const Finished one = runProgram({"match", fan, turned, "--directed", side, "swap-columns"});
    EXPECT_EQ(one.status, 0);
    EXPECT_EQ(one.err, "");
  }
  EXPECT_EQ(runProgram({"match", fan, turned, "--directed", "--read-target", "columns=2,1"}).status, 0);
  EXPECT_THAT(runProgram({"match", fan, turned, "--read-target", "colour"}).err,
              HasSubstr("--read-target: unknown option"));
}

}  // namespace
}  // namespace Testing
