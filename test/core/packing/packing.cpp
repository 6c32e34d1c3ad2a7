#include "bio/query/align/packing.hh"

#include <gmock/gmock.h>

#include <gecode/search.hh>
#include <memory>
#include <numeric>
#include <random>
#include <set>
#include <sstream>
#include <typeinfo>

#include "bio/query/align/packing-search.hh"
#include "bio/query/align/reactions.hh"
#include "bio/query/align/relaxation.hh"
#include "bio/query/align/selection.hh"
#include "core/algorithm/sort-unique.hh"

namespace Testing {
namespace {

using namespace Gecode;
using namespace Gecode::Graphs::Align;
using testing::ElementsAre;
using Items = std::vector<int>;

bool areRivals(const std::vector<Packing::Item>& items, int a, int b) {
  const Items &one = items[a].resources, &other = items[b].resources;
  return a != b && std::find_first_of(one.begin(), one.end(), other.begin(), other.end()) != one.end();
}

/// With `scored`, items have scores of both signs; otherwise only links count.
Packing randomPacking(std::mt19937& random, int itemCount, int resources, bool scored) {
  const auto below = [&](int bound) { return static_cast<int>(random() % bound); };
  std::vector<Packing::Item> items(itemCount);
  std::vector<Packing::Link> links;
  const int sparsity = 2 + below(6);
  for (int item = 0; item < itemCount; item++) {
    for (int count = 1 + below(3); count > 0; count--) items[item].resources.push_back(below(resources));
    Gecode::Graphs::sortUnique(items[item].resources);
    items[item].score = scored ? below(12) - 4 : 0;
    items[item].merit = 1 + below(1000);
    for (int other = 0; other < item; other++) {
      if (!areRivals(items, item, other) && below(sparsity) == 0)
        links.push_back({other, item, 1 + below(2), 1 + below(1000)});
    }
  }
  return {resources, items, links};
}

int worth(const Packing& packing, const Items& chosen) {
  const auto has = [&](int item) { return std::count(chosen.begin(), chosen.end(), item) > 0; };
  int sum = 0;
  for (const int item : chosen) sum += packing.items[item].score;
  for (const Packing::Link& link : packing.links) sum += has(link.one) && has(link.other) ? link.score : 0;
  return sum;
}

bool fits(const Packing& packing, const Items& chosen, int item) {
  return std::none_of(chosen.begin(), chosen.end(), [&](int other) { return areRivals(packing.items, item, other); });
}

std::vector<Items> allSolutions(const Packing& packing) {
  std::vector<Items> solutions{{}};
  for (int item = 0; item < packing.itemCount(); item++) {
    for (std::size_t at = 0, end = solutions.size(); at < end; at++) {
      if (!fits(packing, solutions[at], item)) continue;
      solutions.push_back(solutions[at]);
      solutions.back().push_back(item);
    }
  }
  return solutions;
}

int optimum(const Packing& packing) {
  int best = 0;
  for (const Items& solution : allSolutions(packing)) best = std::max(best, worth(packing, solution));
  return best;
}

void expectLegal(const Packing& packing, const Items& chosen) {
  for (const int item : chosen) EXPECT_TRUE(fits(packing, chosen, item));
}

TEST(Packing, SearchFindsExactlyTheSolutionsOfBruteForce) {
  for (unsigned seed = 0; seed < 240; seed++) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    Packing packing = randomPacking(random, static_cast<int>(seed % 11), 8, seed % 2 == 0);
    const std::vector<Items> all = allSolutions(packing);
    if (seed % 5 == 0) packing.start = all[random() % all.size()];
    const int least = optimum(packing) + 1 - static_cast<int>(random() % 8),
              most = least + static_cast<int>(random() % 9);
    const int fixed = seed % 3 == 0 && packing.itemCount() > 0 ? static_cast<int>(random() % packing.itemCount()) : -1;
    const int fixedTo = static_cast<int>(random() % 2);

    std::multiset<Items> expected, found;
    for (const Items& solution : all) {
      const int value = worth(packing, solution);
      const bool keepsFixed = fixed < 0 || std::count(solution.begin(), solution.end(), fixed) == fixedTo;
      if (value >= least && value <= most && keepsFixed) expected.insert(solution);
    }
    PackingModel root(packing);
    dom(root, root.objective, least, most);
    if (fixed >= 0) rel(root, root.chosen[fixed], IRT_EQ, fixedTo);
    Search::Options options;
    options.c_d = 1 + seed % 7;
    options.threads = seed % 16 == 9 ? 2 : 1;
    DFS<PackingModel> engine(&root, options);
    while (const std::unique_ptr<PackingModel> solution{engine.next()}) {
      found.insert(chosenItems(solution->chosen));
      EXPECT_EQ(solution->objective.val(), worth(packing, chosenItems(solution->chosen)));
      // Only the clauses of refused proposals may be left.
      for (Propagators left(*solution, PropagatorGroup::all); left(); ++left) {
        const Propagator& propagator = left.propagator();
        EXPECT_THAT(typeid(propagator).name(), testing::Not(testing::HasSubstr("Align")));
      }
    }
    EXPECT_EQ(found, expected);
  }
}

TEST(Packing, AChosenItemRejectsExactlyItsRivals) {
  const Packing packing(4, {{{0, 1}, 3}, {{1, 2}}, {{2, 3}, -1}, {{0}}}, {});
  PackingModel model(packing);
  rel(model, model.chosen[0], IRT_EQ, 1);
  ASSERT_EQ(model.status(), SS_BRANCH);
  EXPECT_TRUE(model.chosen[1].zero() && model.chosen[2].none() && model.chosen[3].zero());
  EXPECT_EQ(model.objective.min(), 2);
}

// Items 0 and 1 are rivals, as are 2 and 3, on their second resources. Links: 0-2 worth 2, 0-3 and 1-3 worth 1.
Packing crossing() { return {6, {{{0, 4}}, {{1, 4}}, {{2, 5}}, {{3, 5}}}, {{0, 2, 2}, {0, 3, 1}, {1, 3, 1}}}; }

TEST(Packing, TheRelaxationRefutesAndDecidesBeforeAnySearch) {
  const Packing packing = crossing();
  PackingModel tooMuch(packing), best(packing);
  ASSERT_GT(tooMuch.objective.max(), 2);
  rel(tooMuch, tooMuch.objective, IRT_GQ, 3);
  EXPECT_EQ(tooMuch.status(), SS_FAILED);

  const Packing lopsided(3, {{{0, 1}, 10}, {{1}, 1}, {{2}, -5}}, {{0, 2, 1}});
  PackingModel model(lopsided);
  rel(model, model.objective, IRT_GQ, 9);
  EXPECT_EQ(model.status(), SS_SOLVED);
  EXPECT_THAT(chosenItems(model.chosen), ElementsAre(0));
}

TEST(Packing, BoundsAndReducedCostsHoldForEverySolution) {
  for (unsigned seed = 0; seed < 60; seed++) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Packing packing = randomPacking(random, 14, 10, seed % 2 == 0);
    const std::vector<ItemState> states(packing.itemCount(), ItemState::Open);
    Relaxation relaxation(packing, states.data());
    relaxation.tighten(optimum(packing), nullptr);
    EXPECT_GE(packing.ceiling(), optimum(packing));
    expectLegal(packing, roundShares(relaxation, packing, states.data()));
    for (const Items& solution : allSolutions(packing)) {
      double bound = relaxation.bound();
      for (int item = 0; item < packing.itemCount(); item++) {
        const bool chosen = std::count(solution.begin(), solution.end(), item) > 0;
        bound -= std::max(0.0, chosen ? -relaxation.reducedCost(item) : relaxation.reducedCost(item));
      }
      ASSERT_GE(bound, worth(packing, solution));
    }
  }
}

TEST(Packing, MaximiseReachesTheOptimumOfBruteForce) {
  for (unsigned seed = 0; seed < 120; seed++) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Packing packing = randomPacking(random, 8 + static_cast<int>(seed % 15), 9, seed % 3 == 0);
    SearchRun run({});
    const Optimum best = maximise(packing, run);
    expectLegal(packing, best.items);
    EXPECT_EQ(worth(packing, best.items), optimum(packing));
    EXPECT_EQ(best.value, optimum(packing));
    EXPECT_EQ(best.bound, best.value);
  }
}

TEST(Packing, AStoppedSearchKeepsTheOptimumBetweenValueAndBound) {
  int unfinished = 0;
  for (unsigned seed = 0; seed < 40; seed++) {
    std::mt19937 random(seed);
    const Packing packing = randomPacking(random, 22, 9, false);
    SearchSettings settings;
    settings.nodeLimit = seed % 4;
    SearchRun run(settings);
    const Optimum best = maximise(packing, run);
    EXPECT_EQ(best.value, worth(packing, best.items));
    EXPECT_GE(best.bound, optimum(packing)) << seed;
    unfinished += best.bound > best.value ? 1 : 0;
  }
  EXPECT_GT(unfinished, 0);
}

TEST(Packing, SplittingTurnsLinksToChosenItemsIntoScores) {
  const Packing whole(5, {{{0}}, {{1}}, {{1, 2}}, {{3}}, {{4}}}, {{0, 1, 5}, {0, 3, 7}, {2, 4, 1}, {3, 4, 1}});
  const std::vector<Part> parts = splitOpenItems(
      whole, {ItemState::Chosen, ItemState::Open, ItemState::Open, ItemState::Open, ItemState::Rejected}, {0, 2});
  ASSERT_EQ(parts.size(), 2U);
  EXPECT_THAT(parts[0].origin, ElementsAre(3));
  EXPECT_EQ(parts[0].packing.items[0].score, 7);
  EXPECT_THAT(parts[1].origin, ElementsAre(1, 2));
  EXPECT_EQ(parts[1].packing.items[0].score, 5);
  EXPECT_THAT(parts[1].packing.start, ElementsAre(1));
}

/// GWMIN2 as published, on an explicit conflict graph whose nodes are lists of items.
void takeGreedily(const Packing& packing, std::vector<std::pair<Items, int>> nodes, Items& chosen) {
  const auto conflict = [&](const Items& a, const Items& b) {
    return std::any_of(a.begin(), a.end(), [&](int item) { return !fits(packing, b, item); });
  };
  while (true) {
    nodes.erase(
        std::remove_if(nodes.begin(), nodes.end(), [&](const auto& node) { return conflict(node.first, chosen); }),
        nodes.end());
    if (nodes.empty()) return Gecode::Graphs::sortUnique(chosen);
    std::vector<double> shares;
    for (const auto& [items, weight] : nodes) {
      double around = weight;
      for (const auto& other : nodes) around += conflict(items, other.first) ? other.second : 0;
      shares.push_back(weight / around);
    }
    const auto best = nodes.begin() + (std::max_element(shares.begin(), shares.end()) - shares.begin());
    chosen.insert(chosen.end(), best->first.begin(), best->first.end());
    nodes.erase(best);
  }
}

TEST(Packing, TheFirstLeafIsThatOfGwmin2) {
  for (unsigned seed = 0; seed < 40; seed++) {
    std::mt19937 random(seed);
    const Packing packing = randomPacking(random, 20, 24, false);
    std::vector<std::pair<Items, int>> pairs, singles;
    for (const Packing::Link& link : packing.links) pairs.push_back({{link.one, link.other}, link.merit});
    for (int item = 0; item < packing.itemCount(); item++) singles.push_back({{item}, packing.items[item].merit});
    Items expected;
    takeGreedily(packing, pairs, expected);
    takeGreedily(packing, singles, expected);
    SearchRun run({});
    EXPECT_EQ(firstLeaf(packing, run), expected) << seed;
  }
}

TEST(Packing, ChoicesSurviveArchivingAndPrint) {
  Packing packing = crossing();
  packing.start = {1, 3};
  PackingModel root(packing);
  ASSERT_EQ(root.status(), SS_BRANCH);
  const std::unique_ptr<PackingModel> copy(static_cast<PackingModel*>(root.clone()));
  Archive archive;
  std::unique_ptr<const Choice>(root.choice())->archive(archive);
  const std::unique_ptr<const Choice> choice(copy->choice(archive));
  std::ostringstream text;
  copy->print(*choice, 1, text);
  EXPECT_EQ(text.str(), "do not choose #1 #3 and reject #0 #2");
  copy->commit(*choice, 0);
  ASSERT_EQ(copy->status(), SS_SOLVED);
  EXPECT_THAT(chosenItems(copy->chosen), ElementsAre(1, 3));
}

TEST(Packing, NeighbourhoodSearchRepairsEveryPlaceOfALongChain) {
  // Each place has a poor item and a good one; the good ones are linked in a chain far longer than a neighbourhood.
  constexpr int places = 900;
  std::vector<Packing::Item> items;
  std::vector<Packing::Link> links;
  for (int place = 0; place < places; place++) {
    items.insert(items.end(), {{{place}, 2}, {{place}, 1}});
    if (place > 0) links.push_back({2 * place - 1, 2 * place + 1, 3});
  }
  Packing packing(places, items, links);
  for (int place = 0; place < places; place++) packing.start.push_back(2 * place);
  SearchRun run({});
  EXPECT_EQ(packing.value(improveStart(packing, {1}, {1, 200, 0, 1}, run)), places + 3 * (places - 1));
}

}  // namespace
}  // namespace Testing
