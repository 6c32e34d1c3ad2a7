#include <gmock/gmock.h>

#include <fstream>
#include <gecode/graph/bio/running.hh>
#include <gecode/graph/bio/select.hh>
#include <sstream>

namespace Testing {
namespace {

using namespace Gecode;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

/// a -> b by (g1 and g2) or g3; b <-> c by the protein of g4; a -> c is blocked; c -> d has no rule.
class Running : public testing::Test {
 protected:
  const Network network = parseNetwork(R"(bionet 1
compound a
compound b
compound c
compound d
gene g1
gene g2
gene g3
gene g4 "first"
protein P
expression make: g4 -> P
reaction first: a -> b
reaction second: b <-> c
reaction shut: a -> c lower_bound=0 upper_bound=0.0
reaction free: c -> d lower_bound=0 upper_bound=1000
catalysis complex: g1 + g2 -> first
catalysis alone: g3 -> first
catalysis byP: P -> second
)",
                                       "running.bionet");

  RunningOptions without(const std::vector<std::string>& genes) const {
    RunningOptions options;
    for (const std::string& gene : genes) options.knockedOut.push_back(network.find(gene));
    return options;
  }
  std::vector<std::string> ids(const std::vector<int>& nodes) const {
    std::vector<std::string> found;
    found.reserve(nodes.size());
    for (const int node : nodes) found.emplace_back(network.id(node));
    return found;
  }

  /// Breadth-first search from a to d.
  Question route() const {
    return [this](const std::vector<int>& leftOut, const SearchSettings& settings) {
      std::vector<int> before(network.nodeCount(), -1), queue{network.find("a")};
      for (const int node : leftOut) before[node] = node;
      for (std::size_t at = 0; at < queue.size(); at++)
        for (const Graphs::Neighbour next : network.graph().out(queue[at]))
          if (before[next.node] < 0) {
            before[next.node] = queue[at];
            queue.push_back(next.node);
          }
      Witness witness;
      for (int node = network.find("d"); before[node] >= 0; node = before[node]) witness.nodes.push_back(node);
      witness.outcome.searchNodes = 1;
      if (settings.nodeLimit > 0)
        witness.outcome.status = witness.nodes.empty() ? SearchStatus::None : SearchStatus::Found;
      return witness;
    };
  }
};

TEST_F(Running, AReactionStopsWhenItsRuleIsFalse) {
  EXPECT_THAT(idleNodes(network, without({"g1"})).stopped, IsEmpty());
  EXPECT_THAT(ids(idleNodes(network, without({"g1"})).missing), UnorderedElementsAre("g1", "complex"));
  EXPECT_THAT(idleNodes(network, without({"g1", "g2"})).stopped, IsEmpty());
  EXPECT_THAT(ids(idleNodes(network, without({"g2", "g3"})).stopped), ElementsAre("first"));
  EXPECT_THAT(ids(idleNodes(network, without({"g4"})).stopped), UnorderedElementsAre("make", "second", "second"));
  RunningOptions beyond;
  beyond.knockedOut = {network.nodeCount()};
  EXPECT_THROW(idleNodes(network, beyond), InputError);
}

TEST_F(Running, AvoidingGenesKnocksThemOut) {
  const auto stoppedBy = [&](const char* text) {
    RunningOptions options;
    options.avoided = {selectNodes(network, text)};
    return idleNodes(network, options).stopped.size();
  };
  EXPECT_EQ(stoppedBy("g4"), 3U);
  EXPECT_EQ(stoppedBy("type:gene & !g4"), 1U);
  EXPECT_EQ(stoppedBy("type:gene"), 0U);
  EXPECT_EQ(stoppedBy("!type:compound"), 0U);
}

TEST_F(Running, ABlockedReactionIsLeftOutUnlessKeptOrNamedSingly) {
  RunningOptions options;
  options.named = {selectNodes(network, "type:reaction")};
  EXPECT_THAT(ids(idleNodes(network, options).all()), ElementsAre("shut"));
  options.named = {selectNodes(network, "shut")};
  EXPECT_THAT(idleNodes(network, options).all(), IsEmpty());
  options = {};
  options.keepBlocked = true;
  EXPECT_THAT(idleNodes(network, options).all(), IsEmpty());
}

TEST_F(Running, AListOfGenesKnocksOutTheOthers) {
  const std::string file = testing::TempDir() + "running-genes.txt";
  const auto unlisted = [&](const char* text) {
    std::ofstream(file) << text;
    return readUnlistedGenes(network, file);
  };
  EXPECT_THAT(ids(unlisted("g1\nFIRST\n").genes), ElementsAre("g2", "g3"));
  EXPECT_THAT(ids(unlisted("g1, g2, g3\n").genes), ElementsAre("g4"));
  EXPECT_THAT(ids(unlisted("g1 g2 g3\n").genes), ElementsAre("g4"));
  EXPECT_THAT(unlisted("gene\tlevel\ng1\t3\n").warnings, ElementsAre(HasSubstr("lacks 1 of the 2 genes")));
  EXPECT_THROW(unlisted("x\ny\n"), InputError);
  EXPECT_THROW(unlisted("\n"), InputError);
  std::remove(file.c_str());
  EXPECT_THAT(ids(selectGenes(network, "First")), ElementsAre("g4"));
}

TEST_F(Running, ANoneIsExplainedByWhatWouldGiveAnAnswer) {
  const auto explanation = [&](const std::vector<std::string>& lost) {
    return explainIdle(network, idleNodes(network, without(lost)), route());
  };
  EXPECT_THAT(explanation({"g4"}), HasSubstr("with shut, whose flux bounds are both 0"));
  EXPECT_EQ(explanation({"free"}), "without the knock-outs there is an answer, with free");
}

TEST_F(Running, EssentialAreThoseWithoutWhichThereIsNoAnswer) {
  const EssentialAnswer answer = findEssential(network, {}, route());
  EXPECT_EQ(answer.outcome.status, SearchStatus::Complete);
  std::ostringstream json;
  answer.writeJson(json);
  EXPECT_THAT(json.str(), HasSubstr(R"([{"genes":["g4"],"reactions":["first","second","free"]}])"));
  EXPECT_THAT(ids(findEssential(network, without({"g1"}), route()).genes), ElementsAre("g3", "g4"));
  RunningOptions all;
  all.keepBlocked = true;
  EXPECT_THAT(ids(findEssential(network, all, route()).reactions), ElementsAre("free"));
  EXPECT_EQ(findEssential(network, without({"g4"}), route()).outcome.status, SearchStatus::None);

  SearchSettings brief;
  brief.nodeLimit = 2;
  const EssentialAnswer stopped = findEssential(network, {}, route(), brief);
  EXPECT_EQ(stopped.outcome.status, SearchStatus::Found);
  EXPECT_THAT(stopped.undecided, testing::Not(IsEmpty()));
}

}  // namespace
}  // namespace Testing
