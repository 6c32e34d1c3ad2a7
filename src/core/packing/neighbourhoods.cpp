#include "bio/query/align/neighbourhoods.hh"

#include <algorithm>
#include <gecode/search.hh>
#include <utility>

namespace Gecode::Graphs::Align {
namespace {

/// std::shuffle differs between standard libraries.
void shuffle(std::vector<int>& values, std::mt19937& random) {
  for (std::size_t size = values.size(); size > 1; size--) std::swap(values[size - 1], values[random() % size]);
}

}  // namespace

Neighbourhoods::Neighbourhoods(const Packing& packing, const std::vector<int>& solution, const Effort& effort,
                               SearchRun& run)
    : packing(packing),
      run(run),
      effort(effort),
      random(run.settings().seed),
      isSeed(packing.itemCount()),
      isCentral(packing.itemCount()) {
  adopt(solution);
}

void Neighbourhoods::adopt(const std::vector<int>& solution) {
  inBest.assign(packing.itemCount(), false);
  owner.assign(packing.resourceCount(), -1);
  for (const int item : solution) {
    inBest[item] = true;
    for (const int resource : packing.items[item].resources) owner[resource] = item;
  }
  bestValue = packing.value(solution);
}

void Neighbourhoods::addSeed(int item) {
  if (isSeed[item] || inBest[item] || isCentral[item]) return;
  isSeed[item] = true;
  queue.push_back(item);
}

void Neighbourhoods::addSeedsAround(int item) {
  for (const Neighbour& link : packing.linksAt(item)) addSeed(link.node);
  for (const int resource : packing.items[item].resources) {
    for (const int rival : packing.users[resource]) addSeed(rival);
  }
}

int Neighbourhoods::takeSeed() {
  while (!queue.empty() && !isSeed[queue.front()]) queue.pop_front();
  return queue.empty() ? -1 : queue.front();
}

std::vector<bool> Neighbourhoods::freeResources() {
  std::vector<bool> isFree(packing.resourceCount()), reached(packing.itemCount());
  std::vector<int> freeUses(packing.itemCount()), frontier, opened;
  const auto reach = [&](int item) {
    if (!reached[item]) frontier.push_back(item);
    reached[item] = true;
  };
  const auto release = [&](int item) {
    for (const int resource : packing.items[item].resources) {
      if (isFree[resource]) continue;
      isFree[resource] = true;
      for (const int user : packing.users[resource]) {
        if (++freeUses[user] == static_cast<int>(packing.items[user].resources.size())) opened.push_back(user);
        reach(user);
      }
    }
  };

  isCentral.assign(packing.itemCount(), false);
  std::size_t settled = 0;
  const auto settleUpTo = [&](std::size_t end) {
    for (; settled < end; settled++) {
      isSeed[opened[settled]] = false;
      isCentral[opened[settled]] = true;
    }
  };
  for (auto seed = queue.begin(); seed != queue.end() && frontier.size() < effort.seeds; ++seed) {
    if (isSeed[*seed]) reach(*seed);
  }
  const std::size_t seeds = frontier.size();
  for (std::size_t next = 0; opened.size() < effort.items; next++) {
    if (next == frontier.size()) {
      // A whole component is free, and there is room for another.
      settleUpTo(opened.size());
      if (takeSeed() < 0) break;
      reach(takeSeed());
    }
    const int item = frontier[next];
    release(item);
    for (const int resource : packing.items[item].resources) {
      if (owner[resource] >= 0) release(owner[resource]);
    }
    if (next < seeds) isSeed[item] = false;
    for (const Neighbour& link : packing.linksAt(item)) reach(link.node);
  }
  constexpr std::size_t centralPercent = 70;
  settleUpTo(opened.size() * centralPercent / 100);
  return isFree;
}

bool Neighbourhoods::master(Space& home, const MetaInfo& info) {
  const bool neighbourhoodGoesOn = info.solution() > 0 && searches > 1 && effort.failures > 0;
  if (neighbourhoodGoesOn) return false;
  if (takeSeed() < 0 || run.stopped()) home.fail();
  return true;
}

bool Neighbourhoods::slave(Space& home, const BoolVarArray& chosen, const IntVar& objective) {
  // The engine ends if its first search is exhausted, whatever is returned here, so that one only repeats the solution.
  const bool first = searches++ == 0;
  const std::vector<bool> isFree = first ? std::vector<bool>(packing.resourceCount()) : freeResources();
  for (int item = 0; item < packing.itemCount(); item++) {
    const std::vector<int>& resources = packing.items[item].resources;
    if (std::all_of(resources.begin(), resources.end(), [&](int resource) { return isFree[resource]; })) continue;
    if (me_failed(Int::BoolView(chosen[item]).eq(home, inBest[item] ? 1 : 0))) {
      home.fail();
      return false;
    }
  }
  if (!first) rel(home, objective, IRT_GQ, static_cast<int>(bestValue) + effort.leastGain);
  return false;
}

void Neighbourhoods::search(Space& root, const std::vector<int>& seeds,
                            const std::function<std::vector<int>(Space&)>& visit) {
  std::vector<int> shuffled = seeds;
  shuffle(shuffled, random);
  for (const int item : shuffled) addSeed(item);
  if (queue.empty()) return;

  // One thread, so that a seed gives one answer.
  Search::Options options;
  options.c_d = 1;
  options.cutoff = Search::Cutoff::constant(effort.failures);
  const auto improve = [&](Space& better) {
    const std::vector<bool> before = inBest;
    adopt(visit(better));
    for (int item = 0; item < packing.itemCount(); item++) {
      if (inBest[item] != before[item]) addSeedsAround(item);
    }
    return true;
  };
  run.branchAndBound(root, improve, options);
}

}  // namespace Gecode::Graphs::Align
