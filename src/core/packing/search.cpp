// Exact search, component by component.
#include <algorithm>
#include <gecode/search.hh>

#include "core/algorithm/sort-unique.hh"
#include "core/packing/packing.hh"
#include "core/packing/tuning.hh"

namespace Gecode {
namespace Graphs::Packing {
namespace {

/// Tells the run what a part's worth and bound mean for the whole.
using Report = std::function<void(std::int64_t worth, std::int64_t bound)>;

class Maximiser {
 public:
  Maximiser(SearchRun& run, PackingModelMaker makeModel) : run(run), makeModel(std::move(makeModel)) {}

  /// Solves each part of `whole` by itself, on top of the `chosen` items. With `polish`, a large part first gets a
  /// better start.
  PackingOptimum ofParts(const PackingPart& whole, std::vector<int> chosen, std::vector<PackingPart> parts,
                         const Report& report, bool polish) {
    std::int64_t worth = whole.packing.worth(chosen), bound = worth;
    for (const PackingPart& part : parts) {
      worth += part.packing.worth(part.start);
      bound += part.packing.ceiling();
    }
    for (PackingPart& part : parts) {
      const std::vector<int> inWhole = part.origin;
      for (int& item : part.origin) item = whole.origin[item];
      worth -= part.packing.worth(part.start);
      bound -= part.packing.ceiling();
      const auto reportPart = [&](std::int64_t more, std::int64_t most) { report(worth + more, bound + most); };
      const PackingOptimum best = ofPart(part, reportPart, polish);
      for (const int item : best.items) chosen.push_back(inWhole[item]);
      worth += best.worth;
      bound += best.bound;
    }
    return {std::move(chosen), static_cast<int>(worth),
            static_cast<int>(std::min<std::int64_t>(bound, whole.packing.ceiling()))};
  }

  /// Its start is a solution.
  PackingOptimum ofPart(PackingPart part, const Report& report, bool polish) {
    const SetPacking& packing = part.packing;
    PackingOptimum best{part.start, packing.worth(part.start), packing.ceiling()};
    if (best.worth == best.bound || run.stopped()) return best;
    if (polish && packing.itemCount() > Tuning::mostItemsUnpolished) {
      const auto all = static_cast<std::size_t>(packing.itemCount());
      best.items = improvePacking(*modelOf(part), part.start, run, {{}, 1, all, 0, 1, {}});
      best.worth = packing.worth(best.items);
    }

    const std::unique_ptr<PackingModel> root = modelOf(part);
    rel(*root, root->cost(), IRT_GR, best.worth);
    if (root->status() == SS_FAILED) return {best.items, best.worth, best.worth};
    best.bound = root->cost().max();
    report(best.worth, best.bound);

    // What the bound has decided holds for every better solution, and may have cut the rest apart.
    std::vector<PackingPart> pieces = splitPacking(packing, root->chosen(), best.items);
    if (pieces.empty() || pieces.back().packing.itemCount() < Tuning::largestPiece * packing.itemCount()) {
      const auto reportRest = [&](std::int64_t worth, std::int64_t bound) {
        report(std::max<std::int64_t>(best.worth, worth), std::clamp<std::int64_t>(bound, best.worth, best.bound));
      };
      PackingOptimum rest = ofParts(part, root->chosenItems(), std::move(pieces), reportRest, false);
      best.bound = rest.bound = std::clamp(rest.bound, best.worth, best.bound);
      return rest.worth > best.worth ? rest : best;
    }

    Search::Options options = run.options();
    options.c_d = 1;
    if (packing.itemCount() <= Tuning::mostItemsForOneThread) options.threads = 1;
    const auto keep = [&](Space& solution) {
      best.items = static_cast<PackingModel&>(solution).chosenItems();
      best.worth = packing.worth(best.items);
      report(best.worth, best.bound);
      return true;
    };
    if (run.branchAndBound(*root, keep, options)) best.bound = best.worth;
    return best;
  }

 private:
  std::unique_ptr<PackingModel> modelOf(const PackingPart& part) const {
    return makeModel ? makeModel(part) : std::make_unique<PackingModel>(part.packing, part.start);
  }

  SearchRun& run;
  const PackingModelMaker makeModel;
};

/// The items that may change when one item of a solution is forbidden.
class Surroundings {
 public:
  Surroundings(const SetPacking& packing, const std::vector<int>& solution)
      : packing(packing), inSolution(membership(packing, solution)), owner(packing.resourceCount(), -1) {
    for (int item = 0; item < packing.itemCount(); item++) states.push_back(stateInSolution(item));
    for (const int item : solution)
      for (const int resource : packing.item(item).resources) owner[resource] = item;
  }

  /// About `reach` items, nearest first, with the rest of the solution as its start; and what the forbidden item adds
  /// to that rest.
  std::pair<PackingPart, int> without(int forbidden, std::size_t reach) {
    const int gain = gainOf(packing, forbidden, states.data());
    std::vector<int> members{forbidden};
    states[forbidden] = ItemState::Open;
    for (std::size_t next = 0; next < members.size() && members.size() <= reach; next++) {
      const int item = members[next];
      for (const int resource : packing.item(item).resources)
        for (const int rival : packing.users(resource)) open(rival, members, reach);
      for (const Neighbour& link : packing.linksAt(item))
        if (!isSettled(link.node)) open(link.node, members, reach);
    }
    members.erase(members.begin());
    states[forbidden] = ItemState::Rejected;
    sortUnique(members);
    PackingPart part = partOf(packing, std::move(members), states, inSolution);
    states[forbidden] = ItemState::Chosen;
    for (const int item : part.origin) states[item] = stateInSolution(item);
    return {std::move(part), gain};
  }

 private:
  ItemState stateInSolution(int item) const { return inSolution[item] ? ItemState::Chosen : ItemState::Rejected; }

  /// Whether the item is chosen whatever becomes of the others.
  bool isSettled(int item) const {
    const SetPacking::Item& own = packing.item(item);
    const auto isUncontested = [&](int resource) { return packing.users(resource).size() == 1; };
    return inSolution[item] && own.score >= 0 && std::all_of(own.resources.begin(), own.resources.end(), isUncontested);
  }

  /// An item can only be open with the chosen ones that are in its way.
  void open(int item, std::vector<int>& members, std::size_t reach) {
    if (states[item] == ItemState::Open || members.size() > reach) return;
    const std::vector<int>& resources = packing.item(item).resources;
    const auto isBlocked = [&](int resource) {
      return owner[resource] >= 0 && owner[resource] != members.front() && packing.item(owner[resource]).required;
    };
    if (std::any_of(resources.begin(), resources.end(), isBlocked)) return;
    const auto add = [&](int added) {
      if (added >= 0 && std::exchange(states[added], ItemState::Open) != ItemState::Open) members.push_back(added);
    };
    add(item);
    for (const int resource : resources) add(owner[resource]);
  }

  const SetPacking& packing;
  const std::vector<bool> inSolution;
  std::vector<ItemState> states;
  std::vector<int> owner;
};

}  // namespace
}  // namespace Graphs::Packing

std::optional<PackingOptimum> maximizePacking(const SetPacking& packing, const std::vector<int>& start, SearchRun& run,
                                              const PackingModelMaker& makeModel) {
  using Graphs::Packing::ItemState;
  const StopScope scope(run.token());
  PackingModel root(packing, start);
  if (root.status() == SS_FAILED) return std::nullopt;
  std::vector<ItemState> states = Graphs::Packing::statesOf(root.chosen());
  PackingPart whole{packing, {}, start};
  for (int item = 0; item < packing.itemCount(); item++) {
    const bool useless = packing.item(item).score <= 0 && packing.linksAt(item).empty();
    if (useless && states[item] == ItemState::Open) states[item] = ItemState::Rejected;
    whole.origin.push_back(item);
  }
  const auto report = [&](std::int64_t worth, std::int64_t bound) {
    run.reportBest(static_cast<double>(worth));
    run.reportBound(static_cast<double>(bound));
  };
  return Graphs::Packing::Maximiser(run, makeModel)
      .ofParts(whole, root.chosenItems(), splitOpenItems(packing, states, start), report, true);
}

std::vector<int> packingLosses(const SetPacking& packing, const std::vector<int>& solution, SearchRun& run,
                               std::size_t reach) {
  // Throws unless it is a choice of items.
  packing.worth(solution);
  const StopScope scope(run.token());
  Graphs::Packing::Surroundings surroundings(packing, solution);
  Graphs::Packing::Maximiser maximiser(run, {});
  std::vector<int> losses;
  for (const int item : solution) {
    const auto [part, gain] = surroundings.without(item, reach);
    const PackingOptimum best = maximiser.ofPart(
        part, [](std::int64_t, std::int64_t) {}, false);
    if (best.worth < best.bound || run.stopped()) break;
    losses.push_back(gain - (best.worth - part.packing.worth(part.start)));
  }
  return losses;
}

}  // namespace Gecode
