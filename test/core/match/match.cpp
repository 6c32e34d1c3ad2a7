#include <gtest/gtest.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/vf2_sub_graph_iso.hpp>
#include <random>
#include <set>

#include "core/algorithm/kernels.hh"
#include "core/match/definition.hh"
#include "support/harness.hh"

namespace Testing {
namespace {

using namespace Gecode;
using Edges = ReferenceGraph::EdgeList;

constexpr MatchFilter filters[] = {MatchFilter::Auto, MatchFilter::AllDiff, MatchFilter::C2, MatchFilter::C3,
                                   MatchFilter::C4,   MatchFilter::C5,      MatchFilter::Lad};

MatchOptions with(MatchFilter filter, bool induced = false) {
  MatchOptions options;
  options.filter = filter;
  options.induced = induced;
  return options;
}

std::size_t listed(const ReferenceGraph& pattern, const ReferenceGraph& target, const MatchOptions& options = {}) {
  MatchSpace space(pattern, target, options);
  branch(space, space.f);
  return space.solutions().size();
}

TEST(Match, KnownCasesUnderEveryFilter) {
  const ReferenceGraph loop = graphOf(false, 1, {{0, 0}});
  for (const MatchFilter filter : filters) {
    EXPECT_EQ(listed(pathGraph(3), completeGraph(3), with(filter)), 6U);
    EXPECT_EQ(listed(pathGraph(3), completeGraph(3), with(filter, true)), 0U);
    EXPECT_EQ(listed(completeGraph(2, true), graphOf(true, 3, {{0, 1}, {1, 2}, {0, 2}}), with(filter)), 0U);
    EXPECT_EQ(listed(pathGraph(1), loop, with(filter)), 1U);
    EXPECT_EQ(listed(pathGraph(1), loop, with(filter, true)), 0U);
    MatchOptions redInBlue = with(filter);
    redInBlue.edges = {{1}, {2}, {}};
    EXPECT_EQ(listed(loop, loop, redInBlue), 0U);
    EXPECT_EQ(listed(ReferenceGraph(), pathGraph(3), with(filter)), 1U);
    EXPECT_EQ(listed(ReferenceGraph(), ReferenceGraph(), with(filter)), 1U);
    EXPECT_EQ(listed(graphOf(false, 2, {{0, 1}, {0, 1}}), pathGraph(4), with(filter)), 0U);
  }
  EXPECT_EQ(listed(completeGraph(3), pathGraph(34000, true)), 0U);
  EXPECT_EQ(listed(pathGraph(20), gridGraph(4, 5)), 2012U);
}

/// A small case with every feature at random. Its target is spread among nodes that no match may use, so that each
/// form of domain is met.
struct RandomCase {
  explicit RandomCase(unsigned seed) : random(seed) {
    const bool directed = draw(2) == 0, simple = draw(2) == 0;
    const int nodes = 1 + draw(5), values = nodes + draw(4),
              size = std::array{values, values, 100, 150, 200, 300, 300}[draw(7)];
    for (int value = 0; value < values; value++) candidates.push_back(value * (size / values));
    Edges from = edges(nodes, draw(2 * nodes), simple), to = edges(values, draw(values * values), simple);
    if (draw(2) == 0) to.insert(to.end(), from.begin(), from.end());
    for (auto& [source, head] : to) source = candidates[source], head = candidates[head];
    if (size == 300 && draw(2) == 0)
      for (int spoke = 0; spoke < 100; spoke++) to.emplace_back(299, spoke % 3 == 0 ? spoke + 1 : 298 - spoke);
    pattern = graphOf(directed, nodes, from);
    target = graphOf(directed, size, to);
    options.induced = draw(3) == 0;
    const auto atMost = [](int own, int other) { return own <= other; };
    if (draw(3) == 0) options.nodes = {labels(nodes), labels(size), {}};
    if (draw(3) == 0) options.edges = {labels(pattern.edgeCount()), labels(target.edgeCount()), {}};
    if (draw(3) == 0 && !options.nodes.pattern.empty()) options.nodes.compatible = atMost;
    if (draw(3) == 0 && !options.edges.pattern.empty()) options.edges.compatible = atMost;
    if (draw(4) == 0 && values > 2) {
      options.rivals.assign(size, -1);
      options.rivals[candidates[0]] = candidates[2];
      options.rivals[candidates[2]] = candidates[0];
    }
  }

  int draw(int count) { return static_cast<int>(random() % count); }
  Edges edges(int nodes, int count, bool simple) {
    Edges drawn;
    while (count-- > 0) {
      const std::pair edge(draw(nodes), draw(nodes));
      const auto copies = std::count(drawn.begin(), drawn.end(), edge) +
                          std::count(drawn.begin(), drawn.end(), std::pair(edge.second, edge.first));
      if (simple ? copies == 0 && edge.first != edge.second : copies < 2) drawn.push_back(edge);
    }
    return drawn;
  }
  Images labels(int count) {
    Images drawn(count);
    for (int& label : drawn) label = draw(4) == 0 ? 1 : 0;
    return drawn;
  }

  std::unique_ptr<MapSpace> post(const MatchOptions& chosen) const {
    auto space = std::make_unique<MapSpace>(pattern.nodeCount(), target.nodeCount());
    for (int node = 0; node < pattern.nodeCount(); node++) dom(*space, space->f, node, IntSet(IntArgs(candidates)));
    match(*space, pattern, target, space->f, chosen);
    return space;
  }

  std::mt19937 random;
  ReferenceGraph pattern, target;
  MatchOptions options;
  Images candidates;
};

int effort() {
  const char* const asked = std::getenv("GECODE_GRAPH_TEST_EFFORT");
  return asked == nullptr ? 1 : std::atoi(asked);
}

TEST(Match, AgreesWithBruteForce) {
  int satisfiable = 0;
  for (int seed = 0; seed < 300 * effort(); seed++) {
    SCOPED_TRACE(seed);
    RandomCase test(seed);
    const std::vector<Images> expected = allMatches(test.pattern, test.target, test.options, test.candidates);
    satisfiable += expected.empty() ? 0 : 1;
    Graphs::portableKernelsOnly = seed % 5 == 0;
    for (const MatchFilter filter : {MatchFilter::Auto, filters[1 + seed % 6]}) {
      MatchOptions options = test.options;
      options.filter = filter;
      options.allDifferent = std::array{IPL_DEF, IPL_DEF, IPL_VAL, IPL_BND, IPL_DOM}[test.draw(5)];
      options.radius = 1 + test.draw(3);
      options.staged = test.draw(2) == 0;
      const auto listing = test.post(options);
      branch(*listing, listing->f, test.draw(4) == 0 ? MAP_NODE_SIZE_MIN() : MAP_NODE_AUTO());
      ASSERT_EQ(listing->solutions(withThreads(seed % 20 == 0 ? 2 : 1)), expected);
      options.symmetry = MatchSymmetry::Exploit;
      ASSERT_EQ(test.post(options)->count(), expected.size());
    }
  }
  Graphs::portableKernelsOnly = false;
  EXPECT_GT(satisfiable, 100);
}

TEST(Match, BreakingSymmetriesKeepsOneMappingOfEachOccurrence) {
  for (int seed = 0; seed < 200 * effort(); seed++) {
    SCOPED_TRACE(seed);
    RandomCase test(seed);
    test.options.nodes.compatible = test.options.edges.compatible = nullptr;
    MatchOptions itself;
    itself.nodes = {test.options.nodes.pattern, test.options.nodes.pattern, {}};
    itself.edges = {test.options.edges.pattern, test.options.edges.pattern, {}};
    Images nodes(test.pattern.nodeCount());
    std::iota(nodes.begin(), nodes.end(), 0);
    const std::vector<Images> symmetries = allMatches(test.pattern, test.pattern, itself, nodes);
    MatchOptions options = test.options;
    options.symmetry = MatchSymmetry::Break;
    options.filter = seed % 3 == 0 ? MatchFilter::C2 : MatchFilter::Auto;
    const auto space = test.post(options);
    branch(*space, space->f);
    std::vector<Images> unfolded;
    for (const Images& f : space->solutions())
      for (Images symmetric : symmetries) {
        for (int& node : symmetric) node = f[node];
        unfolded.push_back(symmetric);
      }
    std::sort(unfolded.begin(), unfolded.end());
    ASSERT_EQ(unfolded, allMatches(test.pattern, test.target, test.options, test.candidates));
    ASSERT_EQ(test.post(options)->count() * symmetries.size(), unfolded.size());
  }
}

TEST(Match, FindsTheSymmetriesOfRegularPatterns) {
  Edges petersen, triangleAndSquare{{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 6}, {6, 3}}, cube;
  for (int node = 0; node < 5; node++)
    petersen.insert(petersen.end(), {{node, (node + 1) % 5}, {node, node + 5}, {node + 5, (node + 2) % 5 + 5}});
  for (int node = 0; node < 32; node++)
    for (int bit = 1; bit < 32; bit *= 2)
      if ((node & bit) == 0) cube.emplace_back(node, node | bit);
  MatchOptions once;
  once.symmetry = MatchSymmetry::Break;
  for (const ReferenceGraph& graph : {graphOf(false, 10, petersen), graphOf(false, 7, triangleAndSquare),
                                      graphOf(false, 32, cube), pathGraph(40, true), completeGraph(12)})
    EXPECT_EQ(listed(graph, graph, once), 1U);
}

using BoostGraph = boost::adjacency_list<boost::setS, boost::vecS, boost::bidirectionalS>;

std::uint64_t countByVf2(const ReferenceGraph& pattern, const ReferenceGraph& target, bool induced) {
  const auto convert = [](const ReferenceGraph& graph) {
    BoostGraph converted(graph.nodeCount());
    for (int node = 0; node < graph.nodeCount(); node++)
      for (const Graphs::Neighbour neighbour : graph.out(node)) add_edge(node, neighbour.node, converted);
    return converted;
  };
  std::uint64_t count = 0;
  const auto visit = [&](const auto&, const auto&) { return ++count > 0; };
  const BoostGraph small = convert(pattern), large = convert(target);
  induced ? vf2_subgraph_iso(small, large, visit) : vf2_subgraph_mono(small, large, visit);
  return count;
}

ReferenceGraph simpleGraph(int nodes, int edges, bool directed, bool connected, std::mt19937& random) {
  std::set<std::pair<int, int>> chosen;
  for (int node = 1; connected && node < nodes; node++) chosen.emplace(random() % node, node);
  while (static_cast<int>(chosen.size()) < edges) {
    const int from = static_cast<int>(random() % nodes), to = static_cast<int>(random() % nodes);
    if (from < to || (directed && from > to)) chosen.emplace(from, to);
  }
  return graphOf(directed, nodes, {chosen.begin(), chosen.end()});
}

TEST(Match, AgreesWithVf2) {
  std::mt19937 random(5);
  for (int round = 0; round < 16; round++) {
    const bool directed = round % 2 == 0, induced = round % 4 < 2;
    const int values = round < 12 ? 18 : 270;
    const ReferenceGraph pattern = simpleGraph(round < 12 ? 5 : 4, round < 12 ? 5 : 3, directed, true, random);
    const ReferenceGraph target = simpleGraph(values, round < 12 ? 45 : 200, directed, false, random);
    EXPECT_EQ(MatchSpace(pattern, target, with(MatchFilter::Auto, induced)).count(),
              countByVf2(pattern, target, induced));
  }
}

/// These are too large for one look-ahead, so the root filters run and the engine takes over open alternatives.
TEST(Match, LongSearchesAgreeWithPlainBranching) {
  std::mt19937 random(6);
  for (int round = 0; round < 6 * effort(); round++) {
    SCOPED_TRACE(round);
    const auto [values, edges] = std::array<std::pair<int, int>, 3>{{{60, 250}, {300, 1100}, {300, 1800}}}[round % 3];
    const ReferenceGraph pattern = round % 2 == 0
                                       ? pathGraph(values == 60 ? 6 : 5, true)
                                       : simpleGraph(values == 60 ? 6 : 5, values == 60 ? 7 : 5, false, true, random);
    const ReferenceGraph target = simpleGraph(values, edges, false, false, random);
    MatchOptions options = with(MatchFilter::AllDiff, round % 4 < 2), fast = with(MatchFilter::Auto, options.induced);
    options.symmetry = MatchSymmetry::Break;
    options.allDifferent = IPL_VAL;
    const std::uint64_t occurrences = MatchSpace(pattern, target, options).count();
    options.filter = MatchFilter::Auto;
    fast.staged = options.staged = false;
    EXPECT_EQ(MatchSpace(pattern, target, options).count(), occurrences);
    const std::uint64_t mappings = occurrences * MatchSpace(pattern, pattern).count();
    EXPECT_EQ(MatchSpace(pattern, target, fast).count(withThreads(2)), mappings);
    fast.symmetry = MatchSymmetry::Exploit;
    EXPECT_EQ(MatchSpace(pattern, target, fast).count(), mappings);
  }
}

TEST(Match, CountsWithoutVisitingEveryMapping) {
  const auto star = [](int leaves) {
    Edges edges;
    for (int leaf = 1; leaf <= leaves; leaf++) edges.emplace_back(0, leaf);
    return graphOf(false, leaves + 1, edges);
  };
  MatchSpace space(star(6), star(1000));
  EXPECT_EQ(space.count(), 1000ULL * 999 * 998 * 997 * 996 * 995);
  EXPECT_EQ(space.leaves, 1);
  EXPECT_EQ(MatchSpace(star(10), star(1000)).count(), MapCounter::tooMany);
}

TEST(Match, CountsOneByOneBesideOtherConstraints) {
  MatchSpace space(gridGraph(2, 2), gridGraph(4, 5));
  const IntVarArgs images(space, 4, 0, 19);
  channel(space, space.f, images);
  for (int corner = 1; corner < 4; corner++) rel(space, images[0], IRT_LE, images[corner]);
  EXPECT_EQ(space.count(), 24U);
}

TEST(Match, TwoMatchesOnOneMapBothHold) {
  MatchSpace space(pathGraph(3), completeGraph(4));
  match(space, graphOf(false, 3, {{0, 2}}), pathGraph(4), space.f);
  EXPECT_EQ(space.count(), 12U);
}

bool mayMapFirstToFirst(const ReferenceGraph& pattern, const ReferenceGraph& target, MatchFilter filter,
                        const MatchLabels& labels = {}, int radius = 2) {
  MatchOptions options = with(filter);
  options.nodes = labels;
  options.radius = radius;
  options.allDifferent = IPL_VAL;
  const Images domain = MatchSpace(pattern, target, options).domain(0);
  EXPECT_FALSE(domain.empty());
  return !domain.empty() && domain[0] == 0;
}

// In each target, node 0 is a bad image for pattern node 0, and a copy of the pattern keeps the space from failing.
const ReferenceGraph cherry = graphOf(false, 3, {{0, 1}, {0, 2}}), claw = graphOf(false, 4, {{0, 1}, {0, 2}, {0, 3}});

TEST(MatchRules, C2PrunesWhatAllDiffDoesNot) {
  const ReferenceGraph target = graphOf(false, 4, {{1, 2}, {1, 3}});
  EXPECT_TRUE(mayMapFirstToFirst(cherry, target, MatchFilter::AllDiff));
  EXPECT_FALSE(mayMapFirstToFirst(cherry, target, MatchFilter::C2));
}

TEST(MatchRules, C3PrunesWhatC2DoesNot) {
  EXPECT_TRUE(mayMapFirstToFirst(cherry, pathGraph(4), MatchFilter::C2));
  EXPECT_FALSE(mayMapFirstToFirst(cherry, pathGraph(4), MatchFilter::C3));
}

TEST(MatchRules, C4PrunesWhatC3DoesNot) {
  const ReferenceGraph target = graphOf(false, 8, {{0, 1}, {0, 2}, {0, 3}, {4, 5}, {4, 6}, {4, 7}});
  const MatchLabels types{{0, 1, 1, 2}, {0, 1, 2, 2, 0, 1, 1, 2}, {}};
  EXPECT_TRUE(mayMapFirstToFirst(claw, target, MatchFilter::C3, types));
  EXPECT_FALSE(mayMapFirstToFirst(claw, target, MatchFilter::C4, types));
}

TEST(MatchRules, C5PrunesWhatC3DoesNotAndMoreWithALargerRadius) {
  // A triangle has enough neighbours for any path, but too few nodes.
  const ReferenceGraph target =
      graphOf(false, 12, {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 6}, {6, 7}, {7, 8}, {8, 9}, {9, 10}, {10, 11}});
  EXPECT_TRUE(mayMapFirstToFirst(pathGraph(5), target, MatchFilter::C3));
  EXPECT_FALSE(mayMapFirstToFirst(pathGraph(5), target, MatchFilter::C5));
  Edges rings{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}};
  for (int node = 5; node < 15; node++) rings.emplace_back(node, node + 1);
  const ReferenceGraph centred = graphOf(false, 7, {{0, 1}, {1, 2}, {2, 3}, {0, 4}, {4, 5}, {5, 6}});
  EXPECT_TRUE(mayMapFirstToFirst(centred, graphOf(false, 16, rings), MatchFilter::C5, {}, 2));
  EXPECT_FALSE(mayMapFirstToFirst(centred, graphOf(false, 16, rings), MatchFilter::C5, {}, 3));
}

TEST(MatchRules, LadPrunesWhatC4DoesNot) {
  // Two leaves of different kinds compete for one neighbour, while the third has three.
  const ReferenceGraph target = graphOf(false, 8, {{0, 1}, {0, 2}, {0, 3}, {4, 5}, {4, 6}, {4, 7}});
  const MatchLabels masks{
      {1, 2, 4, 8}, {1, 14, 8, 8, 1, 2, 4, 8}, [](int own, int other) { return (own & other) != 0; }};
  EXPECT_TRUE(mayMapFirstToFirst(claw, target, MatchFilter::C4, masks));
  EXPECT_FALSE(mayMapFirstToFirst(claw, target, MatchFilter::Lad, masks));
}

TEST(MatchRules, C4PrunesWhateverC3DoesAndLadWhateverC4Does) {
  std::mt19937 random(7);
  int stronger = 0;
  for (int round = 0; round < 200; round++) {
    const ReferenceGraph pattern = simpleGraph(6, 8, false, true, random),
                         target = simpleGraph(14, 35, false, false, random);
    MatchOptions options;
    options.allDifferent = IPL_DOM;
    for (int node = 0; node < 20; node++)
      (node < 6 ? options.nodes.pattern : options.nodes.target).push_back(static_cast<int>(random() % 3));
    if (round % 4 == 0) options.nodes.compatible = [](int own, int other) { return own == 0 || own == other; };
    std::vector<Images> weaker;
    for (const MatchFilter filter : {MatchFilter::C3, MatchFilter::C4, MatchFilter::Lad}) {
      options.filter = filter;
      MatchSpace space(pattern, target, options);
      std::vector<Images> domains(6);
      for (int node = 0; node < 6; node++) {
        const Images& domain = domains[node] = space.domain(node);
        ASSERT_TRUE(weaker.empty() ||
                    std::includes(weaker[node].begin(), weaker[node].end(), domain.begin(), domain.end()));
      }
      stronger += filter == MatchFilter::C4 && domains != weaker ? 1 : 0;
      weaker = domains;
    }
  }
  EXPECT_GT(stronger, 20);
}

TEST(MatchRules, AutoNeedsCommonNeighbours) {
  // Opposite corners of a square share two neighbours.
  MatchSpace space(pathGraph(4, true), gridGraph(3, 3));
  dom(space, space.f, 0, 0);
  EXPECT_EQ(space.domain(2), Images{4});
}

/// A match with variable graphs for the harness. Its integer variables are the images.
Constraint variableMatch(Instance& instance, bool variablePattern, bool variableTarget) {
  const ReferenceGraph& graph = instance.graph();
  const int nodes = instance.number(1, variablePattern ? 3 : 2);
  const ReferenceGraph other =
      randomGraph(nodes, instance.number(0, variablePattern ? 5 : 2), graph.isDirected(), instance.number(0, 1000));
  const ReferenceGraph pattern = variablePattern ? graph : other, target = variableTarget ? graph : other;
  MatchOptions options;
  options.induced = instance.flag();
  if (instance.flag()) options.edges.compatible = [](int own, int image) { return (own + image) % 3 != 0; };
  if (instance.flag()) options.nodes.compatible = [](int own, int image) { return (own + image) % 4 != 3; };

  // Only two nodes have an image among the harness's variables; any other must be absent.
  const int first = variablePattern ? instance.node() : 0, second = variablePattern ? instance.node() : nodes - 1;
  const bool hasNone = variablePattern && instance.flag();
  const int values = target.nodeCount() + (hasNone ? 1 : 0);
  Constraint constraint;
  constraint.graphVariables = variablePattern && variableTarget ? 2 : 1;
  IntArgs images = hasNone ? IntArgs{values - 1} : IntArgs();
  for (IntSetValues value(variableTarget ? instance.nodes() : IntSet(0, nodes - 1)); value(); ++value)
    images << value.val();
  constraint.ints.assign(first == second ? 1 : 2, IntSet(images));
  const auto spread = [=](const auto& given, auto rest) {
    std::vector<decltype(rest)> all(pattern.nodeCount(), rest);
    all[first] = given.front();
    all[second] = given.back();
    return all;
  };
  constraint.holds = [=](const Values& v) {
    const Whole fixed(other);
    const Subgraph from = variablePattern ? v.graphs.front() : fixed, to = variableTarget ? v.graphs.back() : fixed;
    const Images f = spread(v.ints, values - 1);
    for (int node = 0; hasNone && node < pattern.nodeCount(); node++)
      if (!from.hasNode(node) && f[node] != values - 1) return false;
    return isMatch(from, to, options, f);
  };
  constraint.post = [=](Space& home, const Variables& v) {
    const MapVar f(home, pattern.nodeCount(), values);
    channel(home, f, IntVarArgs(spread(v.ints, IntVar(home, values - 1, values - 1))));
    if (!variablePattern) return match(home, pattern, v.x(), f, options);
    variableTarget ? match(home, v.graphs[0], v.graphs[1], f, options) : match(home, v.x(), target, f, options);
  };
  return constraint;
}

TEST(VariableMatch, TargetAgreesWithBruteForce) {
  checkConstraint([](Instance& instance) { return variableMatch(instance, false, true); }, {true, true, 1, 0, 10});
}
TEST(VariableMatch, PatternAgreesWithBruteForce) {
  checkConstraint([](Instance& instance) { return variableMatch(instance, true, false); }, {true, true, 1, 0, 10});
}
TEST(VariableMatch, BothAgreeWithBruteForce) {
  checkConstraint([](Instance& instance) { return variableMatch(instance, true, true); }, {true, true, 1, 0, 4});
}

TEST(VariableMatch, TheTargetGetsWhatTheImagesNeedAndLimitsThem) {
  GraphSpace space(pathGraph(5));
  const MapVar f(space, 3, 5);
  match(space, pathGraph(3), space.x, f);
  EXPECT_EQ(space.requiredNodes(), Images{});
  space.excludeEdges({1});
  EXPECT_EQ(space.requiredNodes(), Images{3});
  dom(space, f, 0, 2);
  EXPECT_EQ(space.requiredEdges(), (Images{2, 3}));
}

TEST(VariableMatch, ThePatternLosesWhatTheTargetLacks) {
  GraphSpace space(completeGraph(3));
  const MapVar f(space, 3, 4);
  match(space, space.x, pathGraph(3), f);
  dom(space, f, 0, 0);
  dom(space, f, 1, 3);
  dom(space, f, 2, 2);
  EXPECT_EQ(space.requiredNodes(), (Images{0, 2}));
  EXPECT_EQ(space.excludedEdges(), (Images{0, 1, 2}));
}

}  // namespace
}  // namespace Testing
