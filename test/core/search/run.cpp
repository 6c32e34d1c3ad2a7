#include <gmock/gmock.h>

#include <gecode/graph/search.hh>
#include <gecode/int.hh>
#include <gecode/search.hh>
#include <mutex>
#include <numeric>
#include <random>
#include <set>
#include <thread>

#include "core/match/combinations.hh"
#include "core/search/divisible.hh"

namespace {

using namespace Gecode;

/// The most valuable items within a capacity. Its first solutions are poor, so a search finds many better ones.
class Knapsack : public Space {
 public:
  Knapsack(int items, unsigned seed) : value(*this, 0, Int::Limits::max) {
    std::mt19937 random(seed);
    IntArgs sizes, worths;
    for (int item = 0; item < items; item++) {
      sizes << static_cast<int>(1 + random() % 50);
      worths << static_cast<int>(1 + random() % 50);
    }
    const BoolVarArgs packed(*this, items, 0, 1);
    linear(*this, sizes, packed, IRT_LQ, 12 * items);
    linear(*this, worths, packed, IRT_EQ, value);
    branch(*this, packed, BOOL_VAR_NONE(), BOOL_VAL_MIN());
  }
  Knapsack(Knapsack& other) : Space(other) { value.update(*this, other.value); }
  Space* copy() override { return new Knapsack(*this); }
  void constrain(const Space& best) override { rel(*this, value, IRT_GR, valueOf(best)); }
  static int valueOf(const Space& solution) { return static_cast<const Knapsack&>(solution).value.val(); }

 private:
  IntVar value;
};

/// Numbers in binary, where the low digits are free only if all high ones are 0: one deep subtree holds nearly all.
class Lopsided : public Space {
 public:
  static constexpr int high = 9, low = 13;
  Lopsided() : number(*this, 0, Int::Limits::max) {
    const BoolVarArgs digits(*this, high + low, 0, 1);
    IntArgs worths;
    for (int at = high + low - 1; at >= 0; at--) worths << (1 << at);
    linear(*this, worths, digits, IRT_EQ, number);
    for (int upper = 0; upper < high; upper++)
      for (int lower = high; lower < high + low; lower++) rel(*this, digits[upper], BOT_AND, digits[lower], 0);
    branch(*this, digits, BOOL_VAR_NONE(), BOOL_VAL_MIN());
  }
  Lopsided(Lopsided& other) : Space(other) { number.update(*this, other.number); }
  Space* copy() override { return new Lopsided(*this); }
  static int numberOf(const Space& solution) { return static_cast<const Lopsided&>(solution).number.val(); }

 private:
  IntVar number;
};

SearchSettings onThreads(unsigned threads) {
  SearchSettings settings;
  settings.threads = threads;
  return settings;
}

bool goOn(Space& /*solution*/) { return true; }

TEST(SearchRun, ThreadsReportEverBetterSolutionsUpToTheOptimum) {
  for (unsigned seed = 0; seed < 12; seed++) {
    Knapsack root(20, seed);
    const std::unique_ptr<Knapsack> optimum(bab(&root));
    SearchRun run(onThreads(2 + seed % 3));
    std::vector<int> values;
    EXPECT_TRUE(run.branchAndBound(root, [&](Space& solution) {
      values.push_back(Knapsack::valueOf(solution));
      return true;
    }));
    EXPECT_EQ(std::adjacent_find(values.begin(), values.end(), std::greater_equal<>()), values.end()) << seed;
    EXPECT_EQ(values.back(), Knapsack::valueOf(*optimum)) << seed;
  }
}

TEST(SearchRun, ThreadsThatShareOneLargePieceVisitEachSolutionOnce) {
  std::vector<int> expected(1 << Lopsided::low);
  std::iota(expected.begin(), expected.end(), 0);
  for (int upper = 1; upper < 1 << Lopsided::high; upper++) expected.push_back(upper << Lopsided::low);
  for (const unsigned copyDistance : {1, 3, 50}) {
    Lopsided root;
    SearchRun run(onThreads(3));
    Search::Options options = run.options();
    options.c_d = copyDistance;
    std::vector<int> visited;
    const auto note = [&](Space& solution) { return visited.emplace_back(Lopsided::numberOf(solution)) >= 0; };
    EXPECT_TRUE(run.depthFirst(root, note, options));
    std::sort(visited.begin(), visited.end());
    EXPECT_EQ(visited, expected) << copyDistance;
  }
}

TEST(SearchRun, ThreadsSearchTheNodesOfOneThread) {
  Lopsided root;
  SearchRun alone(onThreads(1)), together(onThreads(3));
  EXPECT_TRUE(alone.depthFirst(root, goOn));
  EXPECT_TRUE(together.depthFirst(root, goOn));
  EXPECT_EQ(together.statistics().node, alone.statistics().node);
  EXPECT_EQ(together.statistics().fail, alone.statistics().fail);
}

TEST(SearchRun, RestartsNoGoodsAndThreadsKeepTheOptimum) {
  for (unsigned seed = 0; seed < 200; seed++) {
    Knapsack root(8, seed);
    SearchRun run(onThreads(3));
    Search::Options options = run.options();
    options.c_d = 1;
    options.cutoff = Search::Cutoff::geometric(1, 1.3);
    options.nogoods_limit = 128;
    int last = -1;
    const auto note = [&](Space& solution) { return (last = Knapsack::valueOf(solution)) >= 0; };
    EXPECT_TRUE(run.branchAndBound(root, note, options));
    EXPECT_EQ(last, Knapsack::valueOf(*std::unique_ptr<Knapsack>(bab(&root)))) << seed;
  }
}

TEST(DivisibleSearch, HandsBackExactlyWhatIsLeft) {
  for (const unsigned copyDistance : {1, 3, 50})
    for (const int before : {1, 5, 100}) {
      Search::Options options;
      options.c_d = copyDistance;
      Graphs::DivisibleSearch search(std::make_unique<Lopsided>(), options, nullptr);
      int expected = 0;
      while (expected < before) ASSERT_EQ(Lopsided::numberOf(*search.next().space), expected++);
      search.divide();
      for (Graphs::DivisibleSearch::Leaf leaf; expected < 300 && (leaf = search.next()).space;) {
        EXPECT_FALSE(leaf.solved);
        DFS<Space> rest(leaf.space.get());
        while (const std::unique_ptr<Space> solution{rest.next()}) ASSERT_EQ(Lopsided::numberOf(*solution), expected++);
      }
      EXPECT_GE(expected, 300);
    }
}

TEST(SearchRun, AnOptimisationThatIsStoppedIsNotExhausted) {
  Knapsack root(80, 1);
  SearchSettings limited = onThreads(2);
  limited.nodeLimit = 500;
  EXPECT_FALSE(SearchRun(limited).branchAndBound(root, goOn));
  int visits = 0;
  EXPECT_FALSE(SearchRun(onThreads(2)).branchAndBound(root, [&](Space&) { return ++visits < 3; }));
  EXPECT_EQ(visits, 3);
}

TEST(SearchRun, PassesOnWhatAnyThreadThrows) {
  Knapsack root(80, 1);
  SearchRun run(onThreads(3));
  const auto fail = [](auto&&) -> bool { throw std::range_error("from the visitor"); };
  EXPECT_THROW(run.branchAndBound(root, fail), std::range_error);
  EXPECT_THROW(run.depthFirst(root, fail), std::range_error);
  EXPECT_THROW(run.eachSearch(10, fail), std::range_error);
  Knapsack small(5, 1);
  EXPECT_TRUE(run.depthFirst(small, goOn));
}

TEST(SearchRun, ShardsAndThreadsTakeEachSearchOnce) {
  std::mutex mutex;
  std::multiset<std::uint64_t> taken;
  for (unsigned index = 1; index <= 3; index++) {
    SearchSettings settings = onThreads(index);
    settings.shard = {index, 3};
    SearchRun run(settings);
    EXPECT_TRUE(run.eachSearch(10, [&](std::uint64_t number) {
      Knapsack root(6, number);
      const bool exhausted = run.depthFirst(root, goOn);
      const std::lock_guard<std::mutex> lock(mutex);
      taken.insert(number);
      return exhausted && settings.shard.owns(number) && run.options().threads == 1;
    }));
    EXPECT_EQ(run.options().threads, index);
  }
  EXPECT_THAT(taken, testing::ElementsAre(0, 1, 2, 3, 4, 5, 6, 7, 8, 9));
}

TEST(SearchRun, OneSearchEndsThoseBesideIt) {
  SearchRun run(onThreads(2));
  std::atomic<bool> started{false};
  EXPECT_FALSE(run.eachSearch(2, [&](std::uint64_t number) {
    while (number == 0 && !started) std::this_thread::yield();
    if (number == 0) return false;
    Knapsack endless(80, 1);
    return run.depthFirst(endless, [&](Space&) { return started = true; });
  }));
  EXPECT_FALSE(run.stopped());
}

TEST(Choices, AreNumberedInLexicographicOrder) {
  EXPECT_EQ(Graphs::waysToChoose(3, 4), 0);
  EXPECT_EQ(Graphs::waysToChoose(90, 88), 4005);
  std::vector<std::vector<int>> choices(static_cast<std::size_t>(Graphs::waysToChoose(4, 2)));
  for (std::size_t number = 0; number < choices.size(); number++)
    choices[number] = Graphs::choiceNumbered(4, 2, number);
  EXPECT_EQ(choices, (std::vector<std::vector<int>>{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}));
}

}  // namespace
