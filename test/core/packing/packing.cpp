#include "core/packing/packing.hh"

#include <gmock/gmock.h>

#include <gecode/graph/exception.hh>
#include <gecode/graph/optimize.hh>
#include <gecode/search.hh>
#include <memory>
#include <random>
#include <set>
#include <sstream>

#include "core/algorithm/sort-unique.hh"
#include "core/packing/relaxation.hh"

namespace Testing {
namespace {

using namespace Gecode;
using namespace Gecode::Graphs::Packing;
using testing::ElementsAre;
using Items = std::vector<int>;

bool areRivals(const SetPacking::Item& a, const SetPacking::Item& b) {
  const Items &one = a.resources, &other = b.resources;
  return &a != &b && std::find_first_of(one.begin(), one.end(), other.begin(), other.end()) != one.end();
}

/// With `scored`, items have scores of both signs; otherwise only links count.
SetPacking randomPacking(std::mt19937& random, int itemCount, int resources, bool scored) {
  const auto below = [&](int bound) { return static_cast<int>(random() % bound); };
  std::vector<SetPacking::Item> items(itemCount);
  std::vector<SetPacking::Link> links;
  const int sparsity = 2 + below(6);
  for (int item = 0; item < itemCount; item++) {
    for (int count = 1 + below(3); count > 0; count--) items[item].resources.push_back(below(resources));
    Gecode::Graphs::sortUnique(items[item].resources);
    items[item].score = scored ? below(12) - 4 : 0;
    items[item].merit = 1 + below(1000);
    for (int other = 0; other < item; other++) {
      if (!areRivals(items[item], items[other]) && below(sparsity) == 0)
        links.push_back({other, item, 1 + below(2), 1 + below(1000)});
    }
  }
  return {resources, items, links};
}

int worth(const SetPacking& packing, const Items& chosen) {
  const auto has = [&](int item) { return std::count(chosen.begin(), chosen.end(), item) > 0; };
  int sum = 0;
  for (const int item : chosen) sum += packing.item(item).score;
  for (int at = 0; at < packing.linkCount(); at++)
    sum += has(packing.link(at).one) && has(packing.link(at).other) ? packing.link(at).score : 0;
  return sum;
}

bool fits(const SetPacking& packing, const Items& chosen, int item) {
  return std::none_of(chosen.begin(), chosen.end(),
                      [&](int other) { return areRivals(packing.item(item), packing.item(other)); });
}

std::vector<Items> allSolutions(const SetPacking& packing) {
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

int optimum(const SetPacking& packing) {
  int best = 0;
  for (const Items& solution : allSolutions(packing)) best = std::max(best, worth(packing, solution));
  return best;
}

void expectLegal(const SetPacking& packing, const Items& chosen) {
  for (const int item : chosen) EXPECT_TRUE(fits(packing, chosen, item));
}

template <template <class> class Engine>
std::vector<Items> solutionsBy(PackingModel& root, const Search::Options& options) {
  std::vector<Items> found;
  Engine<PackingModel> engine(&root, options);
  while (const std::unique_ptr<PackingModel> solution{engine.next()}) {
    found.push_back(solution->chosenItems());
    EXPECT_EQ(solution->cost().val(), worth(root.packing(), found.back()));
  }
  return found;
}

TEST(Packing, SearchFindsExactlyTheSolutionsOfBruteForce) {
  for (unsigned seed = 0; seed < 240; seed++) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const SetPacking packing = randomPacking(random, static_cast<int>(seed % 11), 8, seed % 2 == 0);
    const std::vector<Items> all = allSolutions(packing);
    const int least = optimum(packing) + 1 - static_cast<int>(random() % 8),
              most = least + static_cast<int>(random() % 9);
    const int fixed = seed % 3 == 0 && packing.itemCount() > 0 ? static_cast<int>(random() % packing.itemCount()) : -1;
    const int fixedTo = static_cast<int>(random() % 2);

    std::vector<Items> expected;
    for (const Items& solution : all) {
      const int value = worth(packing, solution);
      const bool keepsFixed = fixed < 0 || std::count(solution.begin(), solution.end(), fixed) == fixedTo;
      if (value >= least && value <= most && keepsFixed) expected.push_back(solution);
    }
    const bool ownBrancher = seed % 7 == 3;
    PackingModel root(packing, seed % 5 == 0 ? all[random() % all.size()] : Items(), !ownBrancher);
    if (ownBrancher) branch(root, root.chosen(), BOOL_VAR_NONE(), BOOL_VAL_MAX());
    dom(root, root.cost(), least, most);
    if (fixed >= 0) rel(root, root.chosen()[fixed], IRT_EQ, fixedTo);
    Search::Options options;
    options.c_d = 1 + seed % 7;
    options.threads = seed % 16 == 9 ? 2 : 1;
    EXPECT_THAT(solutionsBy<DFS>(root, options), testing::UnorderedElementsAreArray(expected));
    options.threads = 1;
    options.d_l = 40;
    if (root.status() == SS_BRANCH) {
      EXPECT_THAT(solutionsBy<LDS>(root, options), testing::UnorderedElementsAreArray(expected));
    }
  }
}

TEST(Packing, RestartsPortfoliosAndTheSharedProgramReachTheOptimum) {
  for (unsigned seed = 0; seed < 30; seed++) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const SetPacking packing = randomPacking(random, 15, 9, seed % 2 == 0);
    PackingModel root(packing), plain(packing, {}, false);
    const auto last = [](auto&& engine) {
      int best = -1;
      while (const std::unique_ptr<PackingModel> solution{engine.next()}) best = solution->cost().val();
      return best;
    };
    Search::Options restarts, portfolio;
    restarts.cutoff = Search::Cutoff::luby(1);
    restarts.nogoods_limit = 20;
    portfolio.assets = 2;
    const int best = optimum(packing);
    EXPECT_EQ(last(RBS<PackingModel, BAB>(&root, restarts)), best);
    EXPECT_EQ(last(PBS<PackingModel, BAB>(&root, portfolio)), best);
    maximize(plain, plain.cost());
    EXPECT_EQ(last(BAB<PackingModel>(&plain)), best);
  }
}

TEST(Packing, MisuseIsRefused) {
  using Gecode::Graphs::IllegalArgument;
  using Gecode::Graphs::OutOfLimits;
  EXPECT_THROW(SetPacking(1, {{{1}}}), OutOfLimits);
  EXPECT_THROW(SetPacking(1, {SetPacking::Item()}), IllegalArgument);
  EXPECT_THROW(SetPacking(2, {{{0}}, {{1}}}, {{0, 2}}), OutOfLimits);
  EXPECT_THROW(SetPacking(2, {{{0}}, {{0, 1}}}, {{0, 1}}), IllegalArgument);
  EXPECT_THROW(SetPacking(2, {{{0}}, {{1}}}, {{0, 1}, {1, 0}}), IllegalArgument);
  EXPECT_THROW(SetPacking(2, {{{0}, 1 << 30}, {{1}, 1 << 30}}), OutOfLimits);
  const SetPacking rivals(1, {{{0}, 1, 1, true}, {{0}, 1, 1, true}});
  EXPECT_THROW(rivals.worth({0, 1}), IllegalArgument);
  SearchRun run({});
  EXPECT_FALSE(maximizePacking(rivals, {}, run));
}

TEST(Packing, ALossIsWhatTheOptimumWithoutTheItemLacks) {
  for (unsigned seed = 0; seed < 60; seed++) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const SetPacking packing = randomPacking(random, 13, 12, true);
    SearchRun run({});
    const std::vector<Items> all = allSolutions(packing);
    const PackingOptimum best = maximizePacking(packing, {}, run).value();
    const Items losses = packingLosses(packing, best.items, run), near = packingLosses(packing, best.items, run, 3);
    ASSERT_EQ(losses.size(), best.items.size());
    for (std::size_t at = 0; at < losses.size(); at++) {
      int without = 0;
      for (const Items& other : all)
        if (std::count(other.begin(), other.end(), best.items[at]) == 0)
          without = std::max(without, worth(packing, other));
      EXPECT_EQ(losses[at], best.worth - without);
      EXPECT_GE(near[at], losses[at]);
    }
  }
}

TEST(Packing, AChosenItemRejectsExactlyItsRivals) {
  const SetPacking packing(4, {{{0, 1}, 3}, {{1, 2}}, {{2, 3}, -1}, {{0}}}, {});
  PackingModel model(packing);
  rel(model, model.chosen()[0], IRT_EQ, 1);
  ASSERT_EQ(model.status(), SS_BRANCH);
  EXPECT_TRUE(model.chosen()[1].zero() && model.chosen()[2].none() && model.chosen()[3].zero());
  EXPECT_EQ(model.cost().min(), 2);
}

// Items 0 and 1 are rivals, as are 2 and 3, on their second resources. Links: 0-2 worth 2, 0-3 and 1-3 worth 1.
SetPacking crossing() { return {6, {{{0, 4}}, {{1, 4}}, {{2, 5}}, {{3, 5}}}, {{0, 2, 2}, {0, 3, 1}, {1, 3, 1}}}; }

TEST(Packing, TheRelaxationRefutesAndDecidesBeforeAnySearch) {
  const SetPacking packing = crossing();
  PackingModel tooMuch(packing), best(packing);
  ASSERT_GT(tooMuch.cost().max(), 2);
  rel(tooMuch, tooMuch.cost(), IRT_GQ, 3);
  EXPECT_EQ(tooMuch.status(), SS_FAILED);

  const SetPacking lopsided(3, {{{0, 1}, 10}, {{1}, 1}, {{2}, -5}}, {{0, 2, 1}});
  PackingModel model(lopsided);
  rel(model, model.cost(), IRT_GQ, 9);
  EXPECT_EQ(model.status(), SS_SOLVED);
  EXPECT_THAT(model.chosenItems(), ElementsAre(0));

  PackingModel host(SetPacking{});
  const IntVar three(host, 3, 3);
  pack(host, packing, BoolVarArgs(host, 4, 0, 1), three, IPL_VAL);
  EXPECT_NE(host.status(), SS_FAILED) << "the cheap level has no relaxation";
}

TEST(Packing, BoundsAndReducedCostsHoldForEverySolution) {
  for (unsigned seed = 0; seed < 60; seed++) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const SetPacking packing = randomPacking(random, 14, 10, seed % 2 == 0);
    const std::vector<ItemState> states(packing.itemCount(), ItemState::Open);
    Relaxation relaxation(packing, states.data());
    relaxation.tighten(optimum(packing));
    EXPECT_GE(packing.ceiling(), optimum(packing));
    expectLegal(packing, roundShares(relaxation, packing, states.data(), {}));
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
  for (unsigned seed = 0; seed < 60; seed++) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const SetPacking packing = randomPacking(random, 8 + static_cast<int>(seed % 15), 9, seed % 3 == 0);
    SearchRun run({});
    const PackingOptimum best = maximizePacking(packing, {}, run).value();
    expectLegal(packing, best.items);
    EXPECT_EQ(worth(packing, best.items), optimum(packing));
    EXPECT_EQ(best.worth, optimum(packing));
    EXPECT_EQ(best.bound, best.worth);
  }
}

TEST(Packing, AStoppedSearchKeepsTheOptimumBetweenValueAndBound) {
  int unfinished = 0;
  for (unsigned seed = 0; seed < 40; seed++) {
    std::mt19937 random(seed);
    const SetPacking packing = randomPacking(random, 22, 9, false);
    SearchSettings settings;
    settings.nodeLimit = seed % 4;
    SearchRun run(settings);
    const PackingOptimum best = maximizePacking(packing, {}, run).value();
    EXPECT_EQ(best.worth, worth(packing, best.items));
    EXPECT_GE(best.bound, optimum(packing)) << seed;
    unfinished += best.bound > best.worth ? 1 : 0;
  }
  EXPECT_GT(unfinished, 0);
}

TEST(Packing, SplittingTurnsLinksToChosenItemsIntoScores) {
  const SetPacking whole(5, {{{0}}, {{1}}, {{1, 2}}, {{3}}, {{4}}}, {{0, 1, 5}, {0, 3, 7}, {2, 4, 1}, {3, 4, 1}});
  PackingModel model(whole);
  rel(model, model.chosen()[0], IRT_EQ, 1);
  rel(model, model.chosen()[4], IRT_EQ, 0);
  const std::vector<PackingPart> parts = splitPacking(whole, model.chosen(), {0, 2});
  ASSERT_EQ(parts.size(), 2U);
  EXPECT_THAT(parts[0].origin, ElementsAre(3));
  EXPECT_EQ(parts[0].packing.item(0).score, 7);
  EXPECT_THAT(parts[1].origin, ElementsAre(1, 2));
  EXPECT_EQ(parts[1].packing.item(0).score, 5);
  EXPECT_THAT(parts[1].start, ElementsAre(1));
}

/// GWMIN2 as published, on an explicit conflict graph whose nodes are lists of items.
void takeGreedily(const SetPacking& packing, std::vector<std::pair<Items, int>> nodes, Items& chosen) {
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
    const SetPacking packing = randomPacking(random, 20, 24, false);
    std::vector<std::pair<Items, int>> pairs, singles;
    for (int at = 0; at < packing.linkCount(); at++)
      pairs.push_back({{packing.link(at).one, packing.link(at).other}, packing.link(at).merit});
    for (int item = 0; item < packing.itemCount(); item++) singles.push_back({{item}, packing.item(item).merit});
    Items expected;
    takeGreedily(packing, pairs, expected);
    takeGreedily(packing, singles, expected);
    PackingModel root(packing);
    EXPECT_EQ(std::unique_ptr<PackingModel>(dfs(&root))->chosenItems(), expected) << seed;
  }
}

TEST(Packing, ChoicesSurviveArchivingAndPrint) {
  PackingModel root(crossing(), {1, 3});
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
  EXPECT_THAT(copy->chosenItems(), ElementsAre(1, 3));
}

TEST(Packing, NeighbourhoodSearchRepairsEveryPlaceOfALongChain) {
  // Each place has a poor item and a good one; the good ones are linked in a chain far longer than a neighbourhood.
  constexpr int places = 900;
  std::vector<SetPacking::Item> items;
  std::vector<SetPacking::Link> links;
  for (int place = 0; place < places; place++) {
    items.insert(items.end(), {{{place}, 2}, {{place}, 1}});
    if (place > 0) links.push_back({2 * place - 1, 2 * place + 1, 3});
  }
  Items start(places);
  for (int place = 0; place < places; place++) start[place] = 2 * place;
  PackingModel model({places, items, links}, start);
  SearchRun run({});
  EXPECT_EQ(model.packing().worth(improvePacking(model, start, run, {{1}, 1, 200, 0, 1, {}})),
            places + 3 * (places - 1));
}

}  // namespace
}  // namespace Testing
