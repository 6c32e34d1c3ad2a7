#include <algorithm>
#include <gecode/graph/stop.hh>
#include <numeric>

#include "core/packing/relaxation.hh"

namespace Gecode::Graphs::Packing {
namespace {

/// A tentative choice of open items, with what each other one would add to it.
class Trial {
 public:
  Trial(const SetPacking& packing, const ItemState* states, const std::vector<int>& items)
      : packing(packing), states(states), gain(packing.itemCount()), owner(packing.resourceCount(), -1) {
    for (const int item : items) gain[item] = gainOf(packing, item, states);
  }

  bool has(int item) const { return owner[packing.item(item).resources.front()] == item; }
  bool fits(int item) const {
    const std::vector<int>& resources = packing.item(item).resources;
    return states[item] == ItemState::Open &&
           std::all_of(resources.begin(), resources.end(), [&](int resource) { return owner[resource] < 0; });
  }
  bool helps(int item) const { return gain[item] > 0; }

  /// Takes the item or gives it back, and returns the change in worth.
  int flip(int item) {
    const int sign = has(item) ? -1 : 1;
    for (const int resource : packing.item(item).resources) owner[resource] = sign > 0 ? item : -1;
    for (const auto& [other, link] : packing.linksAt(item)) gain[other] += sign * packing.link(link).score;
    return sign * gain[item];
  }

  /// Takes the item in place of its rivals, and hands their other resources out again. Keeps that only if it is better.
  bool exchange(int item) {
    if (has(item)) return gain[item] < 0 && flip(item) > 0;
    flipped.clear();
    int change = 0;
    const auto apply = [&](int changed) {
      change += flip(changed);
      flipped.push_back(changed);
    };
    for (const int resource : packing.item(item).resources) {
      if (owner[resource] >= 0) apply(owner[resource]);
    }
    const std::size_t evicted = flipped.size();
    apply(item);
    for (int refill = bestRefill(evicted); refill >= 0; refill = bestRefill(evicted)) apply(refill);
    if (change > 0) return true;
    std::for_each(flipped.rbegin(), flipped.rend(), [&](int changed) { flip(changed); });
    return false;
  }

  /// Flips all of these items, which must leave a solution. Keeps that only if it is better.
  void tryFlipping(std::vector<int> items) {
    std::stable_partition(items.begin(), items.end(), [&](int item) { return has(item); });
    int change = 0;
    for (const int item : items) change += flip(item);
    if (change <= 0) std::for_each(items.rbegin(), items.rend(), [&](int item) { flip(item); });
  }

 private:
  int bestRefill(std::size_t evicted) const {
    int best = -1;
    for (std::size_t at = 0; at < evicted; at++) {
      for (const int resource : packing.item(flipped[at]).resources) {
        if (owner[resource] >= 0) continue;
        for (const int user : packing.users(resource)) {
          if (gain[user] > (best < 0 ? 0 : gain[best]) && fits(user)) best = user;
        }
      }
    }
    return best;
  }

  const SetPacking& packing;
  const ItemState* states;
  std::vector<int> gain, owner, flipped;
};

void exchangeWhileBetter(Trial& trial, const std::vector<int>& items) {
  // An exchange is some hundred steps.
  StopPoll poll(64);
  for (bool better = true; better;) {
    better = false;
    for (const int item : items) {
      if (poll()) return;
      better = trial.exchange(item) || better;
    }
  }
}

/// The trial and the start differ in independent places. In each, it takes the better of the two.
void crossWithStart(Trial& trial, const SetPacking& packing, const std::vector<int>& items,
                    const std::vector<int>& start) {
  const std::vector<bool> inStart = membership(packing, start);
  std::vector<bool> agreed(packing.itemCount(), true);
  for (const int item : items) agreed[item] = inStart[item] == trial.has(item);
  for (const int item : items) {
    if (!agreed[item]) trial.tryFlipping(componentOf(packing, item, agreed));
  }
}

}  // namespace

std::vector<int> roundShares(const Relaxation& relaxation, const SetPacking& packing, const ItemState* states,
                             const std::vector<int>& start) {
  std::vector<int> order(relaxation.items().size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return relaxation.share(a) > relaxation.share(b); });

  Trial trial(packing, states, relaxation.items());
  std::vector<int> items;
  for (const int position : order) {
    const int item = relaxation.items()[position];
    if (states[item] == ItemState::Open) items.push_back(item);
    if (trial.fits(item) && (relaxation.share(position) >= 0.5F || trial.helps(item))) trial.flip(item);
  }
  exchangeWhileBetter(trial, items);
  crossWithStart(trial, packing, items, start);
  exchangeWhileBetter(trial, items);
  items.erase(std::remove_if(items.begin(), items.end(), [&](int item) { return !trial.has(item); }), items.end());
  return items;
}

}  // namespace Gecode::Graphs::Packing
