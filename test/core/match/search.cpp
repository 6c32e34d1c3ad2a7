#include <gtest/gtest.h>

#include <gecode/graph/basic.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/match-search.hh>
#include <gecode/graph/optimize.hh>
#include <gecode/graph/relation.hh>
#include <random>
#include <set>

#include "core/algorithm/kind-matching.hh"
#include "core/match/definition.hh"
#include "core/match/saturating-matching.hh"
#include "core/match/tuning.hh"
#include "support/engines.hh"

namespace Testing {
namespace {

using namespace Gecode;
namespace MatchTuning = Graphs::MatchTuning;

ReferenceGraph starGraph(int leaves) {
  ReferenceGraph::EdgeList edges;
  for (int leaf = 1; leaf <= leaves; leaf++) edges.emplace_back(0, leaf);
  return graphOf(false, leaves + 1, edges);
}

/// The graph among so many nodes in all, the others without edges.
ReferenceGraph padded(const ReferenceGraph& graph, int nodes) {
  return graphOf(graph.isDirected(), nodes, graph.topology().edgeList());
}

std::size_t underAllEngines(const ReferenceGraph& pattern, const ReferenceGraph& target, const MapNodeBranch& node = {},
                            MatchOptions options = {}, const EngineChecks& checks = {}) {
  return checkEngines(
             [&](AnyModel& home) {
               const MapVar f = home.mapVar(pattern.nodeCount(), target.nodeCount());
               match(home, pattern, target, f, options);
               branch(home, f, node);
             },
             checks)
      .size();
}

TEST(MatchEngines, LimitedDiscrepancySearchListsEachMappingOnce) {
  const ReferenceGraph pattern =
      graphOf(false, 5, {{0, 4}, {3, 3}, {2, 1}, {0, 3}, {4, 4}, {2, 4}, {1, 0}, {2, 2}, {3, 2}});
  const ReferenceGraph target = graphOf(false, 7,
                                        {{5, 5},
                                         {5, 4},
                                         {3, 5},
                                         {0, 6},
                                         {2, 3},
                                         {4, 4},
                                         {1, 6},
                                         {5, 6},
                                         {2, 4},
                                         {3, 3},
                                         {0, 1},
                                         {4, 0},
                                         {1, 3},
                                         {2, 5},
                                         {3, 0},
                                         {0, 5},
                                         {6, 2},
                                         {1, 1},
                                         {4, 1}});
  MatchOptions options;
  options.nodes = {{0, 1, 1, 1, 1}, {0, 1, 0, 1, 1, 1, 1}, [](int own, int other) { return own <= other; }};
  for (const bool staged : {false, true}) {
    options.staged = staged;
    EXPECT_EQ(underAllEngines(pattern, target, MAP_NODE_AUTO(), options), 12U);
    EXPECT_EQ(underAllEngines(pattern, target, MAP_NODE_SIZE_MIN(), options), 12U);
  }
}

TEST(MatchEngines, AgreeOnBothSidesOfEachSize) {
  // Bitsets of one to four words, then lists, then a target that is not filtered at the root, and a proposed witness.
  const int proposed = MatchTuning::leastProposedSize / 6;
  for (const int values : {64, 65, 129, 193, 256, 257, MatchTuning::largestFilteredTarget + 1, proposed + 1})
    for (const MapNodeBranch& node : {MAP_NODE_AUTO(), MAP_NODE_SIZE_MIN()})
      EXPECT_EQ(underAllEngines(gridGraph(2, 3), padded(gridGraph(3, 3), values), node), 16U) << values;
  // A hub makes the bitsets long.
  ReferenceGraph::EdgeList edges = gridGraph(3, 3).topology().edgeList();
  for (int leaf = 10; leaf < 300; leaf++) edges.emplace_back(9, leaf);
  EXPECT_EQ(underAllEngines(gridGraph(2, 3), graphOf(false, 300, edges)), 16U);

  for (const int nodes :
       {MatchTuning::mostForwardChecks, MatchTuning::mostForwardChecks + 2, MatchTuning::largestTabledPattern,
        MatchTuning::largestTabledPattern + 1, MatchTuning::largestQuadraticPattern + 1}) {
    MatchOptions options;
    options.nodes = {Images(nodes, 0), Images(nodes, 0), {}};
    options.nodes.pattern[0] = options.nodes.target[5] = 1;
    EXPECT_EQ(underAllEngines(pathGraph(nodes, true), pathGraph(nodes, true), {}, options), 2U) << nodes;
  }
}

/// Few matches in a tree that takes many look-aheads.
struct HardCase {
  HardCase() {
    std::mt19937 random(3);
    const auto drawn = [&](int nodes, unsigned percent) {
      ReferenceGraph::EdgeList edges;
      for (int from = 0; from < nodes; from++)
        for (int to = 0; to < from; to++)
          if (random() % 100 < percent) edges.emplace_back(from, to);
      return edges;
    };
    const ReferenceGraph::EdgeList own = drawn(13, 60);
    std::set<std::pair<int, int>> edges;
    for (const auto& edge : drawn(40, 36)) edges.insert(edge);
    for (const auto& [from, to] : own) edges.emplace(3 * from, 3 * to);
    pattern = graphOf(false, 13, own);
    target = graphOf(false, 40, {edges.begin(), edges.end()});
    options.staged = false;
  }
  ReferenceGraph pattern, target;
  MatchOptions options;
};

TEST(MatchEngines, AgreeWhereLookAheadsEndOpen) {
  const HardCase hard;
  const std::uint64_t expected = MatchSpace(hard.pattern, hard.target, hard.options).count();
  EXPECT_GT(expected, 0U);
  EngineChecks checks;
  checks.engines = {Engine::Copying, Engine::Adaptive, Engine::Recomputing, Engine::Threads};
  for (const MapNodeBranch& node : {MAP_NODE_AUTO(), MAP_NODE_SIZE_MIN(), MAP_NODE_NONE()})
    EXPECT_EQ(underAllEngines(hard.pattern, hard.target, node, hard.options, checks), expected);
}

TEST(MatchEngines, CountTheSameWithAnyRecomputation) {
  std::set<std::uint64_t> counts;
  for (const unsigned distance : {1, 3, 1000}) {
    Search::Options options;
    options.c_d = distance;
    MatchSpace space(pathGraph(16), gridGraph(5, 5));
    counts.insert(space.count(options));
    EXPECT_GT(space.leaves, 10);
  }
  Search::Options all;
  all.d_l = 1000;
  MatchSpace space(pathGraph(16), gridGraph(5, 5));
  space.counter = MapCounter(space, space.f);
  LDS<MapSpace> engine(&space, all);
  std::uint64_t total = 0;
  while (const std::unique_ptr<MapSpace> solution{engine.next()}) total += solution->counter.multiplicity();
  EXPECT_EQ(counts, std::set{total});
}

std::uint64_t sumOfCounts(MapSpace& root) {
  std::uint64_t total = 0;
  DFS<MapSpace> engine(&root);
  while (const std::unique_ptr<MapSpace> solution{engine.next()}) total += solution->counter.multiplicity();
  return total;
}

TEST(MapCounter, CountsRightWhateverElseIsInTheSpace) {
  const auto pin = [](Space& home) { dom(home, static_cast<MapSpace&>(home).f, 0, 0); };
  const auto triangles = [](const std::function<void(MapSpace&)>& postMore) {
    MatchSpace space(completeGraph(3), completeGraph(6));
    space.counter = MapCounter(space, space.f);
    // What is posted after a count was made must hold too.
    space.status();
    postMore(space);
    return sumOfCounts(space);
  };
  EXPECT_EQ(triangles([&](MapSpace& space) {
              const BoolVar b(space, 0, 1);
              when(space, b, pin);
              branch(space, b, BOOL_VAL_MIN());
            }),
            140U);
  EXPECT_EQ(triangles([&](MapSpace& space) { branch(space, pin); }), 20U);
  EXPECT_EQ(triangles(pin), 20U);
  EXPECT_EQ(triangles([](MapSpace& space) { branch(space, BoolVar(space, 0, 1), BOOL_VAL_MIN()); }), 240U);
  EXPECT_EQ(triangles([](MapSpace& space) {
              const IntVarArgs images(space, 3, 0, 5);
              channel(space, space.f, images);
              channel(space, space.f, {images[1], images[0], images[2]});
            }),
            0U);
  EXPECT_EQ(triangles([](MapSpace& space) {
              const IntVarArgs images(space, 3, 0, 5);
              const MapVar other(space, 3, 6);
              channel(space, space.f, images);
              channel(space, other, images);
              checkImages(space, other, [](const Images& f) { return f[0] < f[1]; });
            }),
            60U);
}

TEST(MapCounter, AChannelThatNothingUsesLeavesTheCountingWhole) {
  MatchSpace space(starGraph(6), starGraph(1000));
  channel(space, space.f, IntVarArgs(space, 7, 0, 999));
  EXPECT_EQ(space.count(), 999ULL * 998 * 997 * 996 * 995 * 994);
  EXPECT_EQ(space.leaves, 1);
}

TEST(MapCounter, CountsNodesThatOnlyDifferByAFormula) {
  std::mt19937 random(8);
  for (int round = 0; round < 60; round++) {
    const int nodes = 3 + round % 7, values = round % 2 == 0 ? 12 : 300;
    MapSpace counting(nodes, values), listing(nodes, values);
    for (int node = 0; node < nodes; node++) {
      const int from = static_cast<int>(random() % 3) * 3;
      const IntSet images({from + static_cast<int>(random() % 5), from + static_cast<int>(random() % 4), from + 5});
      for (MapSpace* space : {&counting, &listing}) dom(*space, space->f, node, images);
    }
    match(counting, graphOf(false, nodes, {}), graphOf(false, values, {}), counting.f);
    distinct(listing, listing.f, IPL_VAL);
    ASSERT_EQ(counting.count(), listing.count()) << round;
  }
  // Two hubs with 4 leaves each, in two that share half of their 200.
  ReferenceGraph::EdgeList hubs{{0, 1}}, leaves{{0, 1}};
  for (int leaf = 0; leaf < 400; leaf++) leaves.emplace_back(leaf / 200, 2 + leaf - leaf / 200 * 100);
  for (int leaf = 0; leaf < 8; leaf++) hubs.emplace_back(leaf / 4, 2 + leaf);
  MatchOptions options;
  options.nodes = {Images(10, 0), Images(302, 0), {}};
  options.nodes.pattern[0] = options.nodes.target[0] = 1;
  const auto falling = [](std::uint64_t from, int factors) {
    std::uint64_t product = 1;
    while (factors-- > 0) product *= from--;
    return product;
  };
  std::uint64_t expected = 0;
  for (int shared = 0; shared <= 4; shared++)
    expected += falling(4, shared) / falling(shared, shared) * falling(100, shared) * falling(100, 4 - shared) *
                falling(200 - shared, 4);
  EXPECT_EQ(MatchSpace(graphOf(false, 10, hubs), graphOf(false, 302, leaves), options).count(), expected);
}

/// Posts a largest common induced subgraph, whose first integer is minus its size.
void postCommonSubgraph(AnyModel& home, const ReferenceGraph& pattern, const ReferenceGraph& target, int variant,
                        bool bounded) {
  const IntVar cost = home.intVar(-pattern.nodeCount(), 0), size(home, 0, pattern.nodeCount());
  linear(home, IntVarArgs{cost, size}, IRT_EQ, 0);
  const GraphVar part = home.graphVar(pattern);
  const MapVar f = home.mapVar(pattern.nodeCount(), target.nodeCount() + 1);
  MatchOptions options;
  options.induced = true;
  if (variant % 3 == 0) options.nodes.compatible = [](int own, int image) { return (own + image) % 3 != 0; };
  if (variant % 5 == 0) dom(home, f, 1, IntSet(0, 3));
  match(home, part, target, f, options);
  if (variant % 4 < 2) connected(home, part);
  induced(home, part);
  nodeCount(home, part, size);
  bounded ? maximize(home, size) : branch(home, f, part);
}

TEST(CommonSubgraph, ItsBoundKeepsTheOptimum) {
  EngineChecks checks;
  checks.engines = {Engine::Adaptive};
  for (int seed = 0; seed < 40; seed++) {
    const ReferenceGraph pattern = randomGraph(7, 9, seed % 2 == 0, seed);
    const ReferenceGraph target = padded(randomGraph(7, 10, seed % 2 == 0, seed + 99), seed % 8 == 1 ? 65 : 7);
    const auto optimum = [&](bool bounded) {
      return checkOptimum([&](AnyModel& home) { postCommonSubgraph(home, pattern, target, seed, bounded); }, checks);
    };
    ASSERT_EQ(optimum(true), optimum(false)) << seed;
  }
}

TEST(CommonSubgraph, ItsBoundRefutesASizeBeforeAnySearch) {
  for (const int size : {7, 8}) {
    // The longest induced path in a board of 3 by 3 has 7 nodes.
    AnyModel home;
    postCommonSubgraph(home, pathGraph(9), gridGraph(3, 3), 1, true);
    rel(home, home.ints[0], IRT_LQ, -size);
    EXPECT_EQ(home.status() == SS_FAILED, size == 8);
  }
}

TEST(LookAhead, PrunesWithoutAnyBrancher) {
  // The path must run from a corner of the board through all of it, which only a corner of the other colour can end.
  const auto ends = [](IntPropLevel level, int last) {
    MapSpace space(12, 12);
    match(space, pathGraph(12), gridGraph(3, 4), space.f, {}, level);
    dom(space, space.f, 0, 0);
    dom(space, space.f, 11, last);
    return space.status() != SS_FAILED;
  };
  EXPECT_TRUE(ends(IPL_VAL, 8));
  EXPECT_FALSE(ends(IPL_DEF, 8));
  EXPECT_TRUE(ends(IPL_DEF, 11));
}

TEST(LookAhead, CompleteFilteringKeepsJustTheImagesOfMatches) {
  for (unsigned seed = 0; seed < 40; seed++) {
    const ReferenceGraph pattern = randomGraph(4, 4, seed % 2 == 0, seed),
                         small = randomGraph(7, 20, seed % 2 == 0, seed + 1);
    const ReferenceGraph target = padded(small, seed % 4 < 2 ? 7 : 300);
    const Images candidates{0, 1, 2, 3, 4, 5, 6};
    MapSpace space(4, target.nodeCount());
    for (int node = 0; node < 4; node++) dom(space, space.f, node, IntSet(0, 6));
    match(space, pattern, target, space.f, {}, IPL_DOM);
    std::vector<std::set<int>> used(4);
    for (const Images& f : allMatches(pattern, target, {}, candidates))
      for (int node = 0; node < 4; node++) used[node].insert(f[node]);
    for (int node = 0; node < 4; node++)
      ASSERT_EQ(space.domain(node), Images(used[node].begin(), used[node].end())) << seed;
  }
}

MatchTask taskOf(const ReferenceGraph& pattern, const ReferenceGraph& target) {
  return {pattern, target, {}, {}, {}, {}, {}};
}

TEST(MapSearch, TheLookAheadCountsAgainstTheNodeLimit) {
  SearchSettings settings;
  settings.nodeLimit = 2000;
  SearchRun run(settings);
  const SearchOutcome outcome = countMaps(taskOf(pathGraph(30), gridGraph(6, 6)), run);
  EXPECT_NE(outcome.status, SearchStatus::Complete);
  EXPECT_NE(outcome.status, SearchStatus::None);
  EXPECT_GT(outcome.searchNodes, 2000U);
  EXPECT_LT(outcome.searchNodes, 4000U);
}

TEST(MapSearch, FindsLargeStarsInFewNodes) {
  SearchSettings settings;
  settings.nodeLimit = 1000;
  for (const int leaves : {50, 5000}) {
    SearchRun run(settings);
    std::set<int> images;
    const auto keep = [&](const Images& f) { images.insert(f.begin(), f.end()); };
    EXPECT_EQ(findMap(taskOf(starGraph(leaves), starGraph(60000)), run, keep).status, SearchStatus::Found);
    EXPECT_EQ(images.size(), leaves + 1U);
  }
}

TEST(MapSearch, AHintIsTakenOnlyIfItIsAMatch) {
  const auto first = [](const Images& hint, bool induced) {
    MatchTask task = taskOf(pathGraph(3), graphOf(false, 5, {{0, 1}, {1, 2}, {2, 0}, {2, 3}, {3, 4}}));
    task.options.hint = hint;
    task.options.induced = induced;
    SearchRun run({});
    Images found;
    EXPECT_EQ(findMap(task, run, [&](const Images& f) { found = f; }).status, SearchStatus::Found);
    return found;
  };
  for (const Images& hint : {Images{4, 3, 2}, Images{2, 1, 0}}) EXPECT_EQ(first(hint, false), hint);
  for (const Images& hint : {Images{2, 1, 0}, Images{0, 1, 0}, Images{0, 3, 4}, Images{-1, 9, 4}})
    EXPECT_NE(first(hint, true), hint);
}

TEST(MapSearch, ListsAndRanksInexactMatches) {
  MatchTask task = taskOf(completeGraph(3), pathGraph(3));
  task.options.induced = true;
  task.missing = {1, 1, 1};
  SearchRun listing({}), counting({}), finding({});
  std::set<Images> listed;
  // Without one edge in 6 ways, and without one of 3 nodes on one of 2 edges in 2 directions.
  EXPECT_EQ(listMaps(task, listing, [&](const Images& f) { listed.insert(f); }).status, SearchStatus::Complete);
  EXPECT_EQ(listed.size(), 18U);
  EXPECT_EQ(countMaps(task, counting).count, 18U);
  task.sideConstraints = [](MapModel& model) { dom(model, model.map(), 1, 3); };
  Images closest;
  EXPECT_EQ(findMap(task, finding, [&](const Images& f) { closest = f; }).status, SearchStatus::Optimal);
  EXPECT_EQ(closest[1], -1);
}

TEST(MapSearch, AStoppedRunIsUnknownInEveryPhase) {
  MatchTask task = taskOf(pathGraph(40, true), gridGraph(90, 90));
  std::atomic<bool> interrupt{false};
  SearchSettings settings;
  settings.interrupt = &interrupt;
  for (const int calls : {1, 20000, 40 * 8100}) {
    int left = calls;
    interrupt = false;
    task.options.nodes.compatible = [&](int, int) {
      interrupt = interrupt || --left == 0;
      return true;
    };
    SearchRun run(settings);
    EXPECT_EQ(countMaps(task, run).status, SearchStatus::Unknown);
  }
}

TEST(KindMatching, IsAsLargeAsAnyMatching) {
  std::mt19937 random(1);
  for (int round = 0; round < 500; round++) {
    const int rights = static_cast<int>(random() % 9);
    const auto sparse = [&] {
      const unsigned long mask = random();
      return mask & random();
    };
    const std::vector<unsigned long> accepted{sparse(), random(), sparse(), random()};
    Images kinds(random() % 9);
    for (int& kind : kinds) kind = static_cast<int>(random() % 4);
    if (round % 4 != 0) std::sort(kinds.begin(), kinds.end());
    const auto accepts = [&](int left, int right) { return (accepted[kinds[left]] >> right & 1) != 0; };
    Graphs::KindMatching matching;
    Graphs::SaturatingMatching oracle;
    oracle.reset(rights);
    const int size = matching.run(kinds, rights, accepts);
    int expected = 0;
    std::set<int> mates;
    for (int left = 0; left < static_cast<int>(kinds.size()); left++) {
      for (int right = 0; right < rights; right++)
        if (accepts(left, right)) oracle.offer(right);
      expected += oracle.add() ? 1 : 0;
      if (matching.mate(left) >= 0 && accepts(left, matching.mate(left))) mates.insert(matching.mate(left));
    }
    ASSERT_EQ(size, expected);
    ASSERT_EQ(static_cast<int>(mates.size()), expected);
  }
}

}  // namespace
}  // namespace Testing
