#include "core/packing/packing.hh"

#include <algorithm>
#include <gecode/graph/exception.hh>
#include <numeric>
#include <utility>

#include "core/algorithm/sort-unique.hh"

namespace Gecode {
namespace {

using Items = std::vector<SetPacking::Item>;
using Links = std::vector<SetPacking::Link>;

Graphs::Topology linkGraph(const Items& items, const Links& links) {
  const int count = static_cast<int>(items.size());
  std::vector<std::pair<int, int>> ends;
  ends.reserve(links.size());
  for (const auto& [one, other, score, merit] : links) {
    if (std::min(one, other) < 0 || std::max(one, other) >= count)
      throw Graphs::OutOfLimits("SetPacking", "A link ends at no item");
    if (score <= 0 || merit <= 0)
      throw Graphs::IllegalArgument("SetPacking", "A link's score or merit is not positive");
    const std::vector<int>&ours = items[one].resources, &theirs = items[other].resources;
    if (std::find_first_of(ours.begin(), ours.end(), theirs.begin(), theirs.end()) != ours.end())
      throw Graphs::IllegalArgument("SetPacking", "A link joins items that share a resource");
    ends.emplace_back(one, other);
  }
  Graphs::Topology graph(count, std::move(ends), false);
  std::vector<int> metFrom(count, -1);
  for (int item = 0; item < count; item++)
    for (const Graphs::Neighbour& link : graph.incident(item))
      if (std::exchange(metFrom[link.node], item) == item)
        throw Graphs::IllegalArgument("SetPacking", "Two links join the same items");
  return graph;
}

/// Items with the same first resource exclude each other, so only the best of them counts. Each end of a link claims
/// half of it, hence the doubled sums.
std::int64_t ceilingOf(const Items& items, const Links& links, const Graphs::Topology& graph, int resourceCount) {
  std::vector<std::int64_t> bestItem(resourceCount, 0);
  std::vector<int> bestLink(resourceCount, 0);
  for (int item = 0; item < graph.nodeCount(); item++) {
    std::int64_t twice = std::int64_t{2} * items[item].score;
    for (const auto& [other, link] : graph.incident(item)) {
      int& best = bestLink[items[other].resources.front()];
      best = std::max(best, links[link].score);
    }
    for (const auto& link : graph.incident(item))
      twice += std::exchange(bestLink[items[link.node].resources.front()], 0);
    std::int64_t& best = bestItem[items[item].resources.front()];
    best = std::max(best, twice);
  }
  return std::accumulate(bestItem.begin(), bestItem.end(), std::int64_t{0}) / 2;
}

int positionIn(const std::vector<int>& sorted, int value) {
  return static_cast<int>(std::lower_bound(sorted.begin(), sorted.end(), value) - sorted.begin());
}

}  // namespace

SetPacking::SetPacking(int resourceCount, std::vector<Item> items, std::vector<Link> links) {
  if (resourceCount < 0) throw Graphs::OutOfLimits("SetPacking");
  std::vector<std::vector<int>> users(resourceCount);
  std::int64_t losses = 0;
  for (Item& item : items) {
    Graphs::sortUnique(item.resources);
    if (item.resources.empty()) throw Graphs::IllegalArgument("SetPacking", "An item uses no resource");
    if (item.resources.front() < 0 || item.resources.back() >= resourceCount)
      throw Graphs::OutOfLimits("SetPacking", "There is no such resource");
    for (const int resource : item.resources) users[resource].push_back(static_cast<int>(&item - items.data()));
    losses -= std::min(item.score, 0);
  }
  Graphs::Topology graph = linkGraph(items, links);
  const std::int64_t most = ceilingOf(items, links, graph, resourceCount);
  // The difference of two worths must fit too.
  if (most + losses >= Int::Limits::max) throw Graphs::OutOfLimits("SetPacking", "A worth may leave Gecode's integers");
  data = std::make_shared<const Data>(
      Data{std::move(items), std::move(links), std::move(users), std::move(graph), static_cast<int>(most)});
}

int SetPacking::worth(const std::vector<int>& items) const {
  using Graphs::Packing::ItemState;
  std::vector<ItemState> states(itemCount(), ItemState::Open);
  std::vector<bool> used(resourceCount());
  int sum = 0;
  for (const int chosen : items) {
    if (chosen < 0 || chosen >= itemCount())
      throw Graphs::IllegalArgument("SetPacking::worth", "There is no such item");
    for (const int resource : item(chosen).resources) {
      if (used[resource]) throw Graphs::IllegalArgument("SetPacking::worth", "Two items share a resource");
      used[resource] = true;
    }
    sum += gainOf(*this, chosen, states.data());
    states[chosen] = ItemState::Chosen;
  }
  return sum;
}

std::vector<PackingPart> splitPacking(const SetPacking& packing, const BoolVarArgs& chosen,
                                      const std::vector<int>& start) {
  if (chosen.size() != packing.itemCount()) throw Graphs::ArgumentSizeMismatch("splitPacking");
  return splitOpenItems(packing, Graphs::Packing::statesOf(chosen), start);
}

namespace Graphs::Packing {

bool uses(const SetPacking& packing, int item, int resource) {
  const std::vector<int>& resources = packing.item(item).resources;
  return std::find(resources.begin(), resources.end(), resource) != resources.end();
}

std::vector<ItemState> statesOf(const BoolVarArgs& chosen) {
  std::vector<ItemState> states;
  for (const BoolVar& x : chosen)
    states.push_back(x.none() ? ItemState::Open : (x.one() ? ItemState::Chosen : ItemState::Rejected));
  return states;
}

std::vector<bool> membership(const SetPacking& packing, const std::vector<int>& items) {
  std::vector<bool> listed(packing.itemCount());
  for (const int item : items) {
    if (item < 0 || item >= packing.itemCount()) throw OutOfLimits("SetPacking", "There is no such item");
    listed[item] = true;
  }
  return listed;
}

PackingPart partOf(const SetPacking& whole, std::vector<int> members, const std::vector<ItemState>& states,
                   const std::vector<bool>& inStart) {
  std::vector<int> resources, start;
  for (const int item : members)
    resources.insert(resources.end(), whole.item(item).resources.begin(), whole.item(item).resources.end());
  sortUnique(resources);

  Items items;
  Links links;
  for (const int item : members) {
    const int position = static_cast<int>(items.size());
    for (const auto& [other, link] : whole.linksAt(item)) {
      if (other < item || states[other] != ItemState::Open) continue;
      links.push_back({position, positionIn(members, other), whole.link(link).score, whole.link(link).merit});
    }
    if (inStart[item]) start.push_back(position);
    items.push_back(whole.item(item));
    items.back().score = gainOf(whole, item, states.data());
    for (int& resource : items.back().resources) resource = positionIn(resources, resource);
  }
  return {
      {static_cast<int>(resources.size()), std::move(items), std::move(links)}, std::move(members), std::move(start)};
}

std::vector<int> componentOf(const SetPacking& packing, int seed, std::vector<bool>& seen) {
  std::vector<int> members;
  const auto reach = [&](int item) {
    if (!seen[item]) members.push_back(item);
    seen[item] = true;
  };
  reach(seed);
  for (std::size_t next = 0; next < members.size(); next++) {
    const int item = members[next];
    for (const Neighbour& link : packing.linksAt(item)) reach(link.node);
    for (const int resource : packing.item(item).resources) {
      for (const int rival : packing.users(resource)) reach(rival);
    }
  }
  std::sort(members.begin(), members.end());
  return members;
}

int gainOf(const SetPacking& packing, int item, const ItemState* states) {
  int gain = packing.item(item).score;
  for (const auto& [other, link] : packing.linksAt(item)) {
    if (states[other] == ItemState::Chosen) gain += packing.link(link).score;
  }
  return gain;
}

std::vector<PackingPart> splitOpenItems(const SetPacking& whole, const std::vector<ItemState>& states,
                                        const std::vector<int>& start) {
  const std::vector<bool> inStart = membership(whole, start);
  std::vector<bool> seen(states.size());
  for (int item = 0; item < whole.itemCount(); item++) seen[item] = states[item] != ItemState::Open;
  std::vector<PackingPart> parts;
  for (int seed = 0; seed < whole.itemCount(); seed++)
    if (!seen[seed]) parts.push_back(partOf(whole, componentOf(whole, seed, seen), states, inStart));
  std::stable_sort(parts.begin(), parts.end(),
                   [](const PackingPart& a, const PackingPart& b) { return a.origin.size() < b.origin.size(); });
  return parts;
}

}  // namespace Graphs::Packing
}  // namespace Gecode
