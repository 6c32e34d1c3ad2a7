#include "bio/query/align/packing-search.hh"

#include <algorithm>
#include <gecode/search.hh>
#include <limits>
#include <numeric>

#include "bio/query/align/neighbourhoods.hh"
#include "bio/query/align/selection.hh"

namespace Gecode::Graphs::Align {
namespace {

std::vector<int> itemsOf(Space& solution) { return chosenItems(static_cast<PackingModel&>(solution).chosen); }

std::vector<ItemState> statesOf(const BoolVarArray& chosen) {
  std::vector<ItemState> states;
  for (const BoolVar& x : chosen) {
    states.push_back(x.none() ? ItemState::Open : (x.one() ? ItemState::Chosen : ItemState::Rejected));
  }
  return states;
}

/// Tells the run what a part's value and bound mean for the whole.
using Report = std::function<void(std::int64_t value, std::int64_t bound)>;

/// With `polish`, a large part first gets a better start, against which the bound decides more.
Optimum maximisePart(const Packing& packing, SearchRun& run, const Report& report, bool polish);

/// Solves each part by itself, on top of the `chosen` items.
Optimum maximiseParts(const Packing& whole, std::vector<int> chosen, const std::vector<Part>& parts, SearchRun& run,
                      const Report& report, bool polish) {
  const std::int64_t base = whole.value(chosen);
  Optimum total{std::move(chosen), base, base};
  for (const Part& part : parts) {
    total.value += part.packing.value(part.packing.start);
    total.bound += part.packing.ceiling();
  }
  for (const Part& part : parts) {
    total.value -= part.packing.value(part.packing.start);
    total.bound -= part.packing.ceiling();
    const auto reportPart = [&](std::int64_t value, std::int64_t bound) {
      report(total.value + value, total.bound + bound);
    };
    const Optimum best = maximisePart(part.packing, run, reportPart, polish);
    for (const int item : best.items) total.items.push_back(part.origin[item]);
    total.value += best.value;
    total.bound += best.bound;
  }
  return total;
}

Optimum maximisePart(const Packing& packing, SearchRun& run, const Report& report, bool polish) {
  constexpr int smallPart = 200;
  constexpr double shrunk = 0.9;
  Optimum best{packing.start, packing.value(packing.start), packing.ceiling()};
  if (best.value == best.bound || run.stopped()) return best;
  if (polish && packing.itemCount() > smallPart) {
    std::vector<int> seeds(packing.itemCount());
    std::iota(seeds.begin(), seeds.end(), 0);
    best.items = improveStart(packing, seeds, {1, seeds.size(), 0, 1}, run);
    best.value = packing.value(best.items);
  }

  PackingModel root(packing);
  rel(root, root.objective, IRT_GR, static_cast<int>(best.value));
  if (root.status() == SS_FAILED) return {best.items, best.value, best.value};
  best.bound = root.objective.max();
  report(best.value, best.bound);

  // What the bound has decided holds for every better solution, and may have cut the rest apart. Each level of this
  // recursion is smaller by a fixed share.
  const std::vector<Part> parts = splitOpenItems(packing, statesOf(root.chosen), best.items);
  if (parts.empty() || parts.back().packing.itemCount() < shrunk * packing.itemCount()) {
    const auto reportRest = [&](std::int64_t value, std::int64_t bound) {
      report(std::max(best.value, value), std::clamp(bound, best.value, best.bound));
    };
    Optimum rest = maximiseParts(packing, chosenItems(root.chosen), parts, run, reportRest, false);
    best.bound = rest.bound = std::clamp(rest.bound, best.value, best.bound);
    return rest.value > best.value ? rest : best;
  }

  Search::Options options = run.options();
  options.c_d = 1;
  const auto keep = [&](Space& solution) {
    best.items = itemsOf(solution);
    best.value = packing.value(best.items);
    report(best.value, best.bound);
    return true;
  };
  if (run.branchAndBound(root, keep, options)) best.bound = best.value;
  return best;
}

}  // namespace

PackingModel::PackingModel(const Packing& packing, Neighbourhoods* neighbourhoods) : neighbourhoods(neighbourhoods) {
  postPacking(*this, packing, chosen, objective);
}

PackingModel::PackingModel(PackingModel& other) : Space(other), neighbourhoods(other.neighbourhoods) {
  chosen.update(*this, other.chosen);
  objective.update(*this, other.objective);
}

void PackingModel::constrain(const Space& best) {
  rel(*this, objective, IRT_GR, static_cast<const PackingModel&>(best).objective.val());
}

bool PackingModel::master(const MetaInfo& info) { return neighbourhoods->master(*this, info); }
bool PackingModel::slave(const MetaInfo&) { return neighbourhoods->slave(*this, chosen, objective); }

std::vector<int> firstLeaf(const Packing& packing, SearchRun& run) {
  std::vector<int> items = packing.required;
  PackingModel root(packing);
  // No leaf fails, so there is no use in copies or in other threads.
  Search::Options options;
  options.c_d = std::numeric_limits<unsigned>::max();
  const auto keep = [&](Space& solution) {
    items = itemsOf(solution);
    return false;
  };
  run.depthFirst(root, keep, options);
  return items;
}

std::vector<int> improveStart(const Packing& packing, const std::vector<int>& seeds, const Effort& effort,
                              SearchRun& run) {
  std::vector<int> best = packing.start;
  Neighbourhoods neighbourhoods(packing, best, effort, run);
  PackingModel root(packing, &neighbourhoods);
  neighbourhoods.search(root, seeds, [&](Space& solution) { return best = itemsOf(solution); });
  return best;
}

Optimum maximise(const Packing& packing, SearchRun& run) {
  PackingModel root(packing);
  root.status();
  std::vector<ItemState> states = statesOf(root.chosen);
  for (int item = 0; item < packing.itemCount(); item++) {
    const bool useless = packing.items[item].score <= 0 && packing.linksAt(item).empty();
    if (useless && states[item] == ItemState::Open) states[item] = ItemState::Rejected;
  }
  const auto report = [&](std::int64_t value, std::int64_t bound) {
    run.reportBest(static_cast<double>(value));
    run.reportBound(static_cast<double>(bound));
  };
  return maximiseParts(packing, chosenItems(root.chosen), splitOpenItems(packing, states, packing.start), run, report,
                       true);
}

}  // namespace Gecode::Graphs::Align
