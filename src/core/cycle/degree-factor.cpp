#include "core/cycle/degree-factor.hh"

#include <algorithm>
#include <gecode/graph/stop.hh>

namespace Gecode::Graphs {

bool DegreeFactor::solve() {
  index();
  for (Arc& arc : arcs) {
    arc.taken = needs[arc.left] > 0 && needs[arc.right] > 0;
    if (arc.taken) needs[arc.left]--, needs[arc.right]--;
  }
  StopPoll poll;
  for (const Arc& arc : arcs)
    while (needs[arc.left] > 0)
      if (!augment(arc.left) || poll(static_cast<std::int64_t>(queue.size()))) return false;
  if (std::any_of(needs.begin(), needs.end(), [](int need) { return need != 0; })) return false;

  queue.clear();
  for (const Arc& arc : arcs)
    if (copies[arc.left].position < 0) findComponents(arc.left);
  return true;
}

void DegreeFactor::index() {
  copies.assign(needs.size() + 1, Copy{});
  searches = visited = 0;
  for (const Arc& arc : arcs) copies[arc.left].first++, copies[arc.right].first++;
  for (std::size_t at = 1; at < copies.size(); at++) copies[at].first += copies[at - 1].first;
  incident.resize(2 * arcs.size());
  for (int arc = 0; arc < static_cast<int>(arcs.size()); arc++)
    for (const int end : {arcs[arc].left, arcs[arc].right}) incident[--copies[end].first] = arc;
}

bool DegreeFactor::augment(int start) {
  copies[start].start = ++searches;
  queue.assign(1, start);
  for (std::size_t done = 0; done < queue.size(); done++) {
    const int from = queue[done];
    for (int at = copies[from].first; at < copies[from + 1].first; at++) {
      int to = across(incident[at], from);
      if (to < 0 || copies[to].start == searches) continue;
      copies[to].start = searches;
      copies[to].reachedBy = incident[at];
      queue.push_back(to);
      if (needs[to] == 0 || to != arcs[incident[at]].right) continue;
      needs[start]--, needs[to]--;
      while (to != start) {
        Arc& arc = arcs[copies[to].reachedBy];
        arc.taken = !arc.taken;
        to ^= arc.left ^ arc.right;
      }
      return true;
    }
  }
  return false;
}

/// Tarjan's method on the residual graph, with `queue` as its stack.
void DegreeFactor::findComponents(int root) {
  const auto enter = [this](int copy, int parent) {
    Copy& here = copies[copy];
    here.position = here.low = visited++;
    here.parent = parent;
    here.next = here.first;
    queue.push_back(copy);
    return copy;
  };
  for (int copy = enter(root, -1); copy >= 0;) {
    Copy& here = copies[copy];
    if (here.next < copies[copy + 1].first) {
      const int to = across(incident[here.next++], copy);
      if (to < 0) continue;
      if (copies[to].position < 0)
        copy = enter(to, copy);
      else if (copies[to].component < 0)
        here.low = std::min(here.low, copies[to].position);
      continue;
    }
    if (here.low == here.position)
      for (; here.component < 0; queue.pop_back()) copies[queue.back()].component = copy;
    copy = here.parent;
    if (copy >= 0) copies[copy].low = std::min(copies[copy].low, here.low);
  }
}

}  // namespace Gecode::Graphs
