#include <gtest/gtest.h>

#include <gecode/graph/exception.hh>
#include <random>
#include <set>
#include <sstream>

#include "core/match/models.hh"
#include "core/match/saturating-matching.hh"
#include "core/search/pieces.hh"
#include "support/harness.hh"

namespace Testing {
namespace {

using namespace Gecode;
using Graphs::MapDomain;

struct Modelled {
  std::shared_ptr<MapSpace> space;
  std::vector<std::set<int>> domains;
};

/// Applies a random update to the space and to its model.
void changeRandomly(Modelled& modelled, std::mt19937& random) {
  MapView f(modelled.space->f);
  const int node = static_cast<int>(random() % f.nodeCount());
  const bool keep = random() % 2 == 0;
  const unsigned percent = random() % 2 == 0 ? 3 : 90;
  std::set<int>& domain = modelled.domains[node];
  std::vector<int> listed;
  Graphs::Bitset bits(f.valueCount());
  for (int value = 0; value < f.valueCount(); value++) {
    const bool chosen = value == *domain.begin() ? keep : random() % 100 < percent;
    if (chosen) listed.push_back(value), bits.add(value);
    if (chosen != keep) domain.erase(value);
  }
  const MapDomain given = random() % 2 == 0 ? MapDomain(listed) : MapDomain(bits);
  const int before = f.size(node), after = static_cast<int>(domain.size());
  const ModEvent event = keep ? f.keep(*modelled.space, node, given) : f.remove(*modelled.space, node, given);
  EXPECT_EQ(event, after == before ? Graphs::ME_MAP_NONE
                   : f.assigned()  ? Graphs::ME_MAP_VAL
                   : after == 1    ? Graphs::ME_MAP_FIXED
                                   : Graphs::ME_MAP_DOM);
}

TEST(MapVar, ClonesChangeIndependentlyInEveryForm) {
  std::mt19937 random(1);
  for (const int values : {2, 64, 65, 256, 257, 900}) {
    std::set<int> all;
    for (int value = 0; value < values; value++) all.insert(value);
    std::vector<Modelled> family{{std::make_shared<MapSpace>(3, values), {all, all, all}}};
    for (int round = 0; round < 40; round++) {
      Modelled& chosen = family[random() % family.size()];
      changeRandomly(chosen, random);
      chosen.space->status();
      family.push_back({std::shared_ptr<MapSpace>(static_cast<MapSpace*>(chosen.space->clone())), chosen.domains});
      if (family.size() > 5) family.erase(family.begin() + static_cast<long>(random() % family.size()));
      for (const Modelled& each : family)
        for (int node = 0; node < 3; node++) {
          ASSERT_EQ(each.space->domain(node), Images(each.domains[node].begin(), each.domains[node].end()));
          ASSERT_EQ(each.space->f.size(node), static_cast<int>(each.domains[node].size()));
        }
    }
  }
}

TEST(MapVar, SmallDomainsOfALargeTargetAreLists) {
  MapSpace space(2, 1000000);
  dom(space, space.f, 0, IntSet({5, 999999}));
  EXPECT_TRUE(space.f.domain(0).isList());
  EXPECT_FALSE(space.f.domain(1).isList());
}

TEST(MapVar, PrintsWithTheNamesOfTheGraphs) {
  MatchSpace space(pathGraph(2).withNames({"a", "b"}), pathGraph(3).withNames({"x", "y", "z"}));
  dom(space, space.f, 0, 1);
  branch(space, space.f, MAP_NODE_NONE(), MAP_VAL_MIN());
  ASSERT_EQ(space.status(), SS_BRANCH);
  std::ostringstream text;
  text << space.f << "; ";
  const std::unique_ptr<const Choice> choice(space.choice());
  space.print(*choice, 1, text);
  EXPECT_EQ(text.str(), "{a->y, b->{x, z}}; b != x");
}

TEST(MapVar, RejectsMisuse) {
  EXPECT_THROW(MapSpace(-1, 2), Graphs::OutOfLimits);
  EXPECT_TRUE(MapSpace(1, 0).failed());
  MapSpace space(2, 3);
  EXPECT_THROW(dom(space, space.f, 2, 0), Graphs::OutOfLimits);
  EXPECT_THROW(channel(space, space.f, IntVarArgs(space, 3, 0, 1)), Graphs::ArgumentSizeMismatch);
  EXPECT_THROW(branch(space, space.f, MAP_NODE_RND(Rnd())), UninitializedRnd);
  EXPECT_THROW(match(space, pathGraph(2), pathGraph(4), space.f), Graphs::GraphMismatch);
  EXPECT_THROW(match(space, pathGraph(2), completeGraph(3, true), space.f), Graphs::GraphMismatch);
  MatchOptions options;
  options.rivals = {1, 2, 0};
  EXPECT_THROW(match(space, pathGraph(2), pathGraph(3), space.f, options), Graphs::IllegalArgument);
  options = {};
  options.nodes.pattern = {1};
  EXPECT_THROW(match(space, pathGraph(2), pathGraph(3), space.f, options), Graphs::ArgumentSizeMismatch);
  dom(space, space.f, 0, 7);
  EXPECT_TRUE(space.failed());
}

TEST(MapChannel, PrunesBothWaysAndAllowsOneVariableTwice) {
  MapSpace space(3, 300);
  const IntVar twice(space, -5, 1000), other(space, 0, 9);
  channel(space, space.f, {twice, other, twice});
  dom(space, space.f, 2, IntSet({1, 4, 299}));
  rel(space, other, IRT_GR, twice);
  EXPECT_EQ(space.domain(0), (Images{1, 4}));
  EXPECT_EQ(other.min(), 2);
  branch(space, space.f);
  EXPECT_EQ(space.solutions().size(), 8U + 5U);
}

TEST(MapDistinct, EachLevelPrunesMoreThanTheLast) {
  const auto lastDomain = [](IntPropLevel level, const std::vector<IntSet>& domains) {
    MapSpace space(static_cast<int>(domains.size()), 9);
    for (int node = 0; node < space.f.nodeCount(); node++) dom(space, space.f, node, domains[node]);
    distinct(space, space.f, level);
    return space.domain(space.f.nodeCount() - 1);
  };
  const std::vector<IntSet> nested{IntSet(0, 1), IntSet(0, 1), IntSet(0, 3)};
  EXPECT_EQ(lastDomain(IPL_VAL, nested), (Images{0, 1, 2, 3}));
  EXPECT_EQ(lastDomain(IPL_BND, nested), (Images{2, 3}));
  const std::vector<IntSet> hidden{IntSet(0, 1), IntSet(5, 6), IntSet(0, 1), IntSet(0, 3)};
  EXPECT_EQ(lastDomain(IPL_BND, hidden), (Images{0, 1, 2, 3}));
  EXPECT_EQ(lastDomain(IPL_DOM, hidden), (Images{2, 3}));
}

TEST(MapDistinct, AgreesWithGecodesDistinct) {
  std::mt19937 random(2);
  for (int round = 0; round < 150; round++) {
    MapSpace ours(5, 6), theirs(5, 6);
    for (int node = 0; node < 5; node++) {
      const IntSet values(
          {static_cast<int>(random() % 6), static_cast<int>(random() % 6), static_cast<int>(random() % 4)});
      dom(ours, ours.f, node, values);
      dom(theirs, theirs.f, node, values);
    }
    const IntPropLevel level = round % 3 == 0 ? IPL_BND : IPL_DOM;
    const IntVarArgs images(theirs, 5, 0, 5);
    channel(theirs, theirs.f, images);
    distinct(theirs, images, IPL_DOM);
    distinct(ours, ours.f, level);
    for (int node = 0; node < 5 && level == IPL_DOM; node++) ASSERT_EQ(ours.domain(node), theirs.domain(node));
    branch(ours, ours.f);
    branch(theirs, theirs.f);
    ASSERT_EQ(ours.solutions(), theirs.solutions());
  }
}

TEST(SaturatingMatching, ReroutesEarlierNodesAndLeavesOutTheUncoverable) {
  Graphs::SaturatingMatching matching;
  matching.reset(3);
  const auto add = [&](const Images& options) {
    for (const int right : options) matching.offer(right);
    return matching.add();
  };
  EXPECT_TRUE(add({0, 1}) && add({0}));
  EXPECT_FALSE(add({0, 1}));
  EXPECT_TRUE(add({1, 2}));
  EXPECT_EQ((Images{matching.mateOfLeft(0), matching.mateOfLeft(1), matching.mateOfLeft(2)}), (Images{1, 0, 2}));
}

TEST(MapBranch, EverySelectorFindsEverySolution) {
  const Rnd random(3);
  const auto bySize = [](const Space&, MapVar f, int node) { return f.size(node); };
  const auto smallest = [](const Space&, MapVar f, int node) { return f.domain(node).min(); };
  for (const MapNodeBranch& node :
       {MAP_NODE_AUTO(), MAP_NODE_NONE(), MAP_NODE_SIZE_MIN(), MAP_NODE_DEGREE_MAX(), MAP_NODE_AFC_SIZE_MAX(),
        MAP_NODE_RND(random), MAP_NODE_MERIT_MIN(bySize), MAP_NODE_MERIT_MAX(bySize)})
    for (const MapValBranch& value : {MAP_VAL_AUTO(), MAP_VAL_DEGREE_MAX(), MAP_VAL_DEGREE_BIASED(random),
                                      MAP_VAL_MIN(), MAP_VAL_MAX(), MAP_VAL_RND(random), MAP_VAL(smallest)}) {
      MatchSpace space(gridGraph(2, 2), gridGraph(3, 4));
      branch(space, space.f, node, value);
      ASSERT_EQ(space.solutions().size(), 48U);
    }
}

TEST(MapBranch, SelectorsDecideTheFirstChoice) {
  const auto first = [](const MapNodeBranch& node, const MapValBranch& value) {
    MatchSpace space(pathGraph(3), gridGraph(3, 3));
    dom(space, space.f, 2, IntSet({0, 1, 8}));
    branch(space, space.f, node, value);
    space.status();
    const std::unique_ptr<const Choice> choice(space.choice());
    std::ostringstream text;
    space.print(*choice, 0, text);
    return text.str();
  };
  EXPECT_EQ(first(MAP_NODE_NONE(), MAP_VAL_MAX()), "0 = 8");
  EXPECT_EQ(first(MAP_NODE_DEGREE_MAX(), MAP_VAL_DEGREE_MAX()), "1 = 4");
  EXPECT_EQ(first(MAP_NODE_SIZE_MIN(), MAP_VAL_MIN()), "2 = 0");
}

/// Sums the solutions below a space, passing every choice through an archive.
std::uint64_t countThroughArchives(MapSpace& root) {
  std::uint64_t total = 0;
  root.status();
  std::vector<std::unique_ptr<Space>> open;
  for (open.emplace_back(root.clone()); !open.empty();) {
    const std::unique_ptr<Space> space = std::move(open.back());
    open.pop_back();
    const SpaceStatus status = space->status();
    if (status == SS_SOLVED) total += static_cast<MapSpace&>(*space).counter.multiplicity();
    if (status != SS_BRANCH) continue;
    Archive archive;
    std::unique_ptr<const Choice>(space->choice())->archive(archive);
    const std::unique_ptr<const Choice> choice(space->choice(archive));
    for (unsigned alternative = 0; alternative < choice->alternatives(); alternative++)
      open.emplace_back(space->clone())->commit(*choice, alternative);
  }
  return total;
}

TEST(MapBranch, ChoicesSurviveArchiving) {
  MatchSpace listing(gridGraph(2, 3), gridGraph(4, 4));
  branch(listing, listing.f);
  EXPECT_EQ(countThroughArchives(listing), 48U);
  MatchSpace counting(pathGraph(20), gridGraph(4, 5));
  counting.counter = MapCounter(counting, counting.f);
  EXPECT_EQ(countThroughArchives(counting), 2012U);
}

TEST(MapBranch, PiecesOfTheTreeHoldEachSolutionOnce) {
  MatchSpace space(pathGraph(12), gridGraph(3, 4));
  branch(space, space.f);
  const Graphs::Pieces pieces(space, 20, [] { return false; });
  EXPECT_GE(pieces.size(), 20U);
  std::vector<Images> found;
  for (std::size_t piece = 0; piece < pieces.size(); piece++)
    for (const Images& f : static_cast<MapSpace&>(*pieces.open(piece)).solutions()) found.push_back(f);
  std::sort(found.begin(), found.end());
  EXPECT_EQ(found, space.solutions());
}

TEST(MapBranch, NoGoodsKeepRestartsCompleteAndFreeOfRepeats) {
  for (const MapNodeBranch& node : {MAP_NODE_AUTO(), MAP_NODE_SIZE_MIN()}) {
    MatchSpace space(pathGraph(12), gridGraph(3, 4));
    branch(space, space.f, node, MAP_VAL_DEGREE_BIASED(Rnd(4)));
    Search::Options options;
    options.cutoff = Search::Cutoff::constant(3);
    options.nogoods_limit = 1000;
    const std::vector<Images> found = space.solutions<RBS<MapSpace, DFS>>(options);
    EXPECT_EQ(std::set<Images>(found.begin(), found.end()).size(), 124U);
    EXPECT_EQ(found.size(), 124U);
  }
}

}  // namespace
}  // namespace Testing
