#include "core/packing/neighbourhoods.hh"

#include <algorithm>
#include <gecode/graph/exception.hh>
#include <gecode/search.hh>
#include <utility>

#include "core/packing/selection.hh"
#include "core/packing/tuning.hh"

namespace Gecode::Graphs::Packing {
namespace {

/// std::shuffle differs between standard libraries.
void shuffle(std::vector<int>& values, std::mt19937& random) {
  for (std::size_t size = values.size(); size > 1; size--) std::swap(values[size - 1], values[random() % size]);
}

}  // namespace

Neighbourhoods::Neighbourhoods(const SetPacking& packing, const std::vector<int>& solution,
                               const PackingNeighbourhoods& shape, SearchRun& run)
    : packing(packing),
      run(run),
      shape(shape),
      random(run.settings().seed),
      isSeed(packing.itemCount()),
      isCentral(packing.itemCount()) {
  adopt(solution);
}

void Neighbourhoods::adopt(const std::vector<int>& solution) {
  bestValue = packing.worth(solution);
  best = solution;
  inBest.assign(packing.itemCount(), false);
  owner.assign(packing.resourceCount(), -1);
  for (const int item : solution) {
    inBest[item] = true;
    for (const int resource : packing.item(item).resources) owner[resource] = item;
  }
}

void Neighbourhoods::addSeed(int item) {
  if (isSeed[item] || inBest[item] || isCentral[item]) return;
  isSeed[item] = true;
  queue.push_back(item);
}

void Neighbourhoods::addSeedsAround(int item) {
  for (const Neighbour& link : packing.linksAt(item)) addSeed(link.node);
  for (const int resource : packing.item(item).resources) {
    for (const int rival : packing.users(resource)) addSeed(rival);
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
    for (const int resource : packing.item(item).resources) {
      if (isFree[resource]) continue;
      isFree[resource] = true;
      for (const int user : packing.users(resource)) {
        if (++freeUses[user] == static_cast<int>(packing.item(user).resources.size())) opened.push_back(user);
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
  for (auto seed = queue.begin(); seed != queue.end() && frontier.size() < shape.seedsAtOnce; ++seed) {
    if (isSeed[*seed]) reach(*seed);
  }
  const std::size_t seeds = frontier.size();
  for (std::size_t next = 0; opened.size() < shape.items; next++) {
    if (next == frontier.size()) {
      // A whole component is free, and there is room for another.
      settleUpTo(opened.size());
      if (takeSeed() < 0) break;
      reach(takeSeed());
    }
    const int item = frontier[next];
    release(item);
    for (const int resource : packing.item(item).resources) {
      if (owner[resource] >= 0) release(owner[resource]);
    }
    if (next < seeds) isSeed[item] = false;
    for (const Neighbour& link : packing.linksAt(item)) reach(link.node);
  }
  settleUpTo(opened.size() * Tuning::centralPercent / 100);
  return isFree;
}

bool Neighbourhoods::master(Space& home, const MetaInfo& info) {
  const bool neighbourhoodGoesOn = info.solution() > 0 && searches > 1 && shape.failures > 0;
  if (neighbourhoodGoesOn) return false;
  if (takeSeed() < 0 || run.stopped()) home.fail();
  return true;
}

bool Neighbourhoods::slave(Space& home, const BoolVarArray& chosen, const IntVar& objective) {
  // The engine ends if its first search is exhausted, whatever is returned here, so that one only repeats the solution.
  const bool first = searches++ == 0;
  const std::vector<bool> isFree = first ? std::vector<bool>(packing.resourceCount()) : freeResources();
  for (int item = 0; item < packing.itemCount(); item++) {
    const std::vector<int>& resources = packing.item(item).resources;
    if (std::all_of(resources.begin(), resources.end(), [&](int resource) { return isFree[resource]; })) continue;
    if (me_failed(Int::BoolView(chosen[item]).eq(home, inBest[item] ? 1 : 0))) {
      home.fail();
      return false;
    }
  }
  const std::int64_t wanted = std::int64_t{bestValue} + std::max(shape.leastGain, 1);
  if (!first) rel(home, objective, IRT_GQ, static_cast<int>(std::min<std::int64_t>(wanted, Int::Limits::max)));
  return false;
}

std::vector<int> Neighbourhoods::search(PackingModel& root) {
  const std::vector<bool> listed = membership(packing, shape.seeds);
  std::vector<int> seeds;
  for (int item = 0; item < packing.itemCount(); item++)
    if (shape.seeds.empty() || listed[item]) seeds.push_back(item);
  shuffle(seeds, random);
  for (const int item : seeds) addSeed(item);
  if (queue.empty() || run.stopped()) return best;

  // One thread, so that a seed gives one answer.
  Search::Options options;
  options.c_d = 1;
  options.cutoff = Search::Cutoff::constant(shape.failures);
  const auto improve = [&](Space& better) {
    const std::vector<bool> before = inBest;
    adopt(static_cast<PackingModel&>(better).chosenItems());
    if (shape.improved) shape.improved(bestValue);
    for (int item = 0; item < packing.itemCount(); item++)
      if (inBest[item] != before[item]) addSeedsAround(item);
    return true;
  };
  const auto detach = [](PackingModel* model) { Access::neighbourhoodsOf(*model) = nullptr; };
  const std::unique_ptr<PackingModel, decltype(detach)> attached(&root, detach);
  Access::neighbourhoodsOf(root) = this;
  run.branchAndBound(root, improve, options);
  return best;
}

}  // namespace Gecode::Graphs::Packing

namespace Gecode {

std::vector<int> improvePacking(PackingModel& model, const std::vector<int>& solution, SearchRun& run,
                                const PackingNeighbourhoods& neighbourhoods) {
  if (neighbourhoods.seedsAtOnce == 0 || neighbourhoods.items == 0)
    throw Graphs::IllegalArgument("improvePacking", "A neighbourhood needs a seed and an item");
  return Graphs::Packing::Neighbourhoods(model.packing(), solution, neighbourhoods, run).search(model);
}

}  // namespace Gecode
