// The scaling of costs, with a search that tries each of a few listed answers.
#include "bio/query/costs.hh"

#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <random>

namespace {

using Gecode::Graphs::CostProof;
using Gecode::Graphs::Costs;
using Gecode::Graphs::ScaledCosts;
using Gecode::Graphs::ScaledSearch;
using EdgeSets = std::vector<std::vector<int>>;

struct Minimised {
  CostProof proof;
  std::vector<double> cheapest;
  int searches = 0;
};

std::vector<double> cheapestOf(const Costs& costs, const EdgeSets& answers, std::size_t wanted) {
  std::vector<double> all;
  for (const std::vector<int>& answer : answers) all.push_back(costs.of({}, answer));
  std::sort(all.begin(), all.end());
  all.resize(std::min(wanted, all.size()));
  return all;
}

Minimised minimised(const Costs& costs, const EdgeSets& answers, std::size_t wanted = 1) {
  Minimised result;
  EdgeSets seen;
  result.proof = minimiseCost(costs, wanted, [&](const ScaledCosts& scaled) {
    result.searches++;
    std::multimap<long long, std::vector<int>> byWeight;
    for (const std::vector<int>& answer : answers) {
      long long weight = 0;
      for (const int edge : answer) weight += scaled.weights.edge(edge);
      if (weight >= Gecode::Int::Limits::min && weight <= scaled.most) byWeight.emplace(weight, answer);
    }
    ScaledSearch search{true, {}};
    for (const auto& [weight, answer] : byWeight) {
      if (search.lightest.size() == wanted) break;
      search.lightest.push_back({weight, costs.of({}, answer)});
      if (std::count(seen.begin(), seen.end(), answer) == 0) seen.push_back(answer);
    }
    return search;
  });
  result.cheapest = cheapestOf(costs, seen, wanted);
  return result;
}

TEST(Costs, DecimalsAddUpAsWrittenInOneSearch) {
  const Minimised result = minimised(Costs({}, {0.1, 0.2, 0.31}), {{2}, {0, 1}});
  EXPECT_EQ(result.cheapest, std::vector{0.3});
  EXPECT_EQ(result.searches, 1);
  EXPECT_FALSE(result.proof.tolerance);
}

TEST(Costs, AWeightThatNoAnswerHasChangesNothing) {
  for (const double outlier : {1e12, -1e12, 1e300, -1e300, 1e-300, 1 / 3.0}) {
    const Minimised result = minimised(Costs({}, {40, 1, 1, outlier}), {{0}, {1, 2}});
    EXPECT_EQ(result.cheapest, std::vector{2.0}) << outlier;
    EXPECT_FALSE(result.proof.tolerance) << outlier;
  }
}

TEST(Costs, AreExactUpToTheEndsOfTheIntegers) {
  for (const double sign : {1, -1}) {
    // At the lower end, the rounded search must show that nothing lies beyond.
    const double most = Gecode::Int::Limits::max - (sign > 0 ? 0 : 100);
    const Costs costs({}, {sign * (most - 9), sign * (most - 8), 9 * sign, 7 * sign, sign * (most - 2), sign * most});
    const Minimised result = minimised(costs, {{1, 3}, {0, 2}, {4}});
    EXPECT_EQ(result.cheapest, std::vector{sign > 0 ? most - 2 : -most});
    EXPECT_FALSE(result.proof.tolerance);
  }
}

TEST(Costs, AnAnswerBeyondTheIntegersIsFoundWithATolerance) {
  const Minimised result = minimised(Costs({}, {1, 2, 3, 1e12}), {{2, 3}, {0, 3}});
  ASSERT_EQ(result.cheapest.size(), 1U);
  EXPECT_GE(result.proof.tolerance.value_or(0), result.cheapest[0] - (1e12 + 1));
  EXPECT_LE(result.proof.tolerance.value_or(0), 3);
}

TEST(Costs, NoAnswerIsFurtherFromTheBestThanTheToleranceSays) {
  std::mt19937 random(1);
  for (int round = 0; round < 3000; round++) {
    const bool whole = round % 2 == 0, negative = round % 3 == 0;
    std::vector<double> edges(8);
    for (double& edge : edges) {
      edge = std::pow(10.0, std::uniform_real_distribution<>(-2, 3 + round % 13)(random));
      edge = (whole ? std::round(edge) : edge) * (negative && random() % 3 == 0 ? -1 : 1);
    }
    EdgeSets answers;
    for (unsigned members = random() % 64; members < 256; members += 1 + random() % 90) {
      answers.emplace_back();
      for (int edge = 0; edge < 8; edge++)
        if ((members >> edge & 1U) != 0) answers.back().push_back(edge);
    }
    const Costs costs({}, edges);
    const std::size_t wanted = round % 5 == 0 ? 3 : 1;
    const std::vector<double> expected = cheapestOf(costs, answers, wanted);
    const Minimised result = minimised(costs, answers, wanted);
    ASSERT_EQ(result.cheapest.size(), expected.size()) << round;
    for (std::size_t rank = 0; rank < expected.size(); rank++)
      ASSERT_LE(result.cheapest[rank] - expected[rank],
                result.proof.tolerance.value_or(0) + 1e-14 * std::abs(expected[rank]))
          << round;
    ASSERT_FALSE(whole && !negative && expected.back() <= Gecode::Int::Limits::max && result.proof.tolerance) << round;
    ASSERT_LE(result.searches, 5) << round;
  }
}

TEST(Costs, RefuseWhatIsNotFinite) {
  EXPECT_THROW(Costs({HUGE_VAL}, {}), Gecode::InputError);
  EXPECT_THROW(Costs({1e308}, {-1e308}), Gecode::InputError);
}

}  // namespace
