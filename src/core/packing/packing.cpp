#include "bio/query/align/packing.hh"

#include <algorithm>
#include <numeric>
#include <utility>
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs::Align {
namespace {

std::vector<std::pair<int, int>> endsOf(const std::vector<Packing::Link>& links) {
  std::vector<std::pair<int, int>> ends;
  ends.reserve(links.size());
  for (const Packing::Link& link : links) ends.emplace_back(link.one, link.other);
  return ends;
}

int positionIn(const std::vector<int>& sorted, int value) {
  return static_cast<int>(std::lower_bound(sorted.begin(), sorted.end(), value) - sorted.begin());
}

Packing restrictTo(const Packing& whole, const std::vector<int>& members, const std::vector<ItemState>& states) {
  std::vector<int> resources;
  for (const int item : members) {
    resources.insert(resources.end(), whole.items[item].resources.begin(), whole.items[item].resources.end());
  }
  sortUnique(resources);

  std::vector<Packing::Item> items;
  std::vector<Packing::Link> links;
  for (const int item : members) {
    for (const auto& [other, link] : whole.linksAt(item)) {
      if (other < item || states[other] != ItemState::Open) continue;
      links.push_back({static_cast<int>(items.size()), positionIn(members, other), whole.links[link].score,
                       whole.links[link].merit});
    }
    items.push_back(whole.items[item]);
    items.back().score = gainOf(whole, item, states.data());
    for (int& resource : items.back().resources) resource = positionIn(resources, resource);
  }
  return {static_cast<int>(resources.size()), std::move(items), std::move(links)};
}

}  // namespace

Packing::Packing(int resourceCount, std::vector<Item> allItems, std::vector<Link> allLinks)
    : items(std::move(allItems)),
      links(std::move(allLinks)),
      users(resourceCount),
      graph(static_cast<int>(items.size()), endsOf(links), false) {
  for (int item = 0; item < itemCount(); item++) {
    for (const int resource : items[item].resources) users[resource].push_back(item);
  }
}

bool Packing::uses(int item, int resource) const {
  const std::vector<int>& resources = items[item].resources;
  return std::find(resources.begin(), resources.end(), resource) != resources.end();
}

std::int64_t Packing::value(const std::vector<int>& chosen) const {
  std::vector<ItemState> states(items.size(), ItemState::Open);
  std::int64_t sum = 0;
  for (const int item : chosen) {
    sum += gainOf(*this, item, states.data());
    states[item] = ItemState::Chosen;
  }
  return sum;
}

std::int64_t Packing::ceiling() const {
  // Items with the same first resource exclude each other, so only the best of them counts. Each end of a link claims
  // half of it, hence the doubled sums.
  std::vector<std::int64_t> bestItem(users.size(), 0);
  std::vector<int> bestLink(users.size(), 0);
  for (int item = 0; item < itemCount(); item++) {
    std::int64_t twice = std::int64_t{2} * items[item].score;
    for (const auto& [other, link] : linksAt(item)) {
      int& best = bestLink[items[other].resources.front()];
      best = std::max(best, links[link].score);
    }
    for (const Neighbour& link : linksAt(item)) twice += std::exchange(bestLink[items[link.node].resources.front()], 0);
    std::int64_t& best = bestItem[items[item].resources.front()];
    best = std::max(best, twice);
  }
  return std::accumulate(bestItem.begin(), bestItem.end(), std::int64_t{0}) / 2;
}

std::vector<int> componentOf(const Packing& packing, int seed, std::vector<bool>& seen) {
  std::vector<int> members;
  const auto reach = [&](int item) {
    if (!seen[item]) members.push_back(item);
    seen[item] = true;
  };
  reach(seed);
  for (std::size_t next = 0; next < members.size(); next++) {
    const int item = members[next];
    for (const Neighbour& link : packing.linksAt(item)) reach(link.node);
    for (const int resource : packing.items[item].resources) {
      for (const int rival : packing.users[resource]) reach(rival);
    }
  }
  std::sort(members.begin(), members.end());
  return members;
}

int gainOf(const Packing& packing, int item, const ItemState* states) {
  int gain = packing.items[item].score;
  for (const auto& [other, link] : packing.linksAt(item)) {
    if (states[other] == ItemState::Chosen) gain += packing.links[link].score;
  }
  return gain;
}

std::vector<Part> splitOpenItems(const Packing& whole, const std::vector<ItemState>& states,
                                 const std::vector<int>& start) {
  std::vector<bool> seen(states.size()), inStart(states.size());
  for (int item = 0; item < whole.itemCount(); item++) seen[item] = states[item] != ItemState::Open;
  for (const int item : start) inStart[item] = true;

  std::vector<Part> parts;
  for (int seed = 0; seed < whole.itemCount(); seed++) {
    if (seen[seed]) continue;
    const std::vector<int> members = componentOf(whole, seed, seen);
    parts.push_back({restrictTo(whole, members, states), members});
    for (std::size_t at = 0; at < members.size(); at++) {
      if (inStart[members[at]]) parts.back().packing.start.push_back(static_cast<int>(at));
    }
  }
  std::stable_sort(parts.begin(), parts.end(),
                   [](const Part& a, const Part& b) { return a.origin.size() < b.origin.size(); });
  return parts;
}

}  // namespace Gecode::Graphs::Align
