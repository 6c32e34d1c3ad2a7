#include "core/match/rules.hh"

#include <gecode/graph/stop.hh>
#include <numeric>

#include "core/algorithm/scratch.hh"
#include "core/algorithm/strong-components.hh"
#include "core/match/saturating-matching.hh"

namespace Gecode::Graphs {

namespace {

struct RuleMemory {
  Marks marks;
  SaturatingMatching matching;
  std::vector<int> nodes, values, hall;
  StrongComponents components;
  Bitset taken, allNodes, allEdges;
};

bool overlap(const MapDomain& one, const MapDomain& other) {
  bool found = false;
  forEachCommon(one, other, [&](int) { return !(found = true); });
  return found;
}

/// Gives each node of the group the first image that is left, which mostly succeeds. For a dense problem.
bool greedilyDistinct(const Group& group, MapView f, const Supports& supports, Bitset& takenSet) {
  takenSet.reset(f.valueCount());
  Word* const taken = takenSet.words();
  const int words = wordsFor(f.valueCount());
  return std::all_of(group.begin(), group.end(), [&](const Link& link) {
    if (link.constraint.relation() == 0) return true;
    const Word* const allowed = supports.rows() + static_cast<std::size_t>(link.constraint.relation()) * words;
    const MapDomain domain = f.domain(link.node);
    const auto take = [&](int at, Word left) {
      left &= allowed[at] & ~taken[at];
      taken[at] |= left & -left;
      return left != 0;
    };
    if (domain.isList())
      return std::any_of(domain.list(), domain.list() + domain.size(),
                         [&](int value) { return take(static_cast<int>(wordOf(value)), maskOf(value)); });
    for (int at = 0; at < words; at++)
      if (take(at, domain.bits().words()[at])) return true;
    return false;
  });
}

/// The neighbours by type. If types overlap, as in a hierarchy, those that compete for images are also a group: so the
/// largest groups have disjoint domains, and together they prune whatever C3 does.
std::vector<Group> typedGroups(const MatchProblem& problem, MapView f, const Group& neighbours) {
  std::map<int, Group> byType;
  for (const Link& link : neighbours) byType[problem.nodeLabels.kind(link.node)].push_back(link);
  std::vector<Group> groups, competing;
  for (const auto& [kind, group] : byType) {
    groups.push_back(group);
    const auto apart = [&, &own = group](const Group& other) {
      for (const Link& one : own)
        for (const Link& link : other)
          if (overlap(f.domain(one.node), f.domain(link.node))) return false;
      return true;
    };
    Group merged = group;
    const auto rivals = std::partition(competing.begin(), competing.end(), apart);
    for (auto other = rivals; other != competing.end(); ++other)
      merged.insert(merged.end(), other->begin(), other->end());
    competing.erase(rivals, competing.end());
    competing.push_back(std::move(merged));
  }
  for (const Group& group : competing)
    if (group.size() > byType[problem.nodeLabels.kind(group[0].node)].size()) groups.push_back(group);
  return groups;
}

/// The nodes that could be in a Hall set, by increasing size of domain.
void listSmallDomains(MapView f, std::vector<int>& nodes) {
  nodes.clear();
  const int open = f.nodeCount() - f.fixedCount();
  for (int node = 0; node < f.nodeCount(); node++)
    if (!f.fixed(node) && f.size(node) < open) nodes.push_back(node);
  std::sort(nodes.begin(), nodes.end(),
            [&](int one, int other) { return std::pair(f.size(one), one) < std::pair(f.size(other), other); });
}

}  // namespace

std::vector<Group> groupsAround(const MatchProblem& problem, MapView f, int node) {
  Group neighbours;
  for (const Link& link : problem.links(node))
    if (link.constraint.adjacent()) neighbours.push_back(link);
  if (neighbours.empty()) return {};
  std::vector<Group> groups;
  switch (problem.filter) {
    case MatchFilter::Auto:
    case MatchFilter::AllDiff: break;
    case MatchFilter::C2:
      for (const Link& link : neighbours) groups.push_back({link});
      break;
    case MatchFilter::C3:
    case MatchFilter::Lad: groups.push_back(neighbours); break;
    case MatchFilter::C4: groups = typedGroups(problem, f, neighbours); break;
    case MatchFilter::C5:
      groups.push_back(neighbours);
      std::vector<int> ball;
      for (int radius = 2; problem.nearness(radius) >= 0; radius++) {
        problem.patternNeighbours.ball(node, radius, ball);
        if (ball.size() == groups.back().size()) break;
        groups.emplace_back();
        for (const int near : ball) groups.back().push_back({near, PairConstraint(problem.nearness(radius), 0)});
      }
  }
  return groups;
}

bool hasEnoughImages(const Group& group, MapView f, const Supports& supports) {
  Marks& counted = scratch<RuleMemory>().marks;
  counted.reset(f.valueCount());
  std::size_t missing = group.size();
  for (auto link = group.begin(); missing > 0 && link != group.end(); ++link)
    forEachCommon(supports.allowed(link->constraint.relation()), f.domain(link->node),
                  [&](int value) { return !counted.add(value) || --missing > 0; });
  return missing == 0;
}

bool hasDistinctImages(const Group& group, MapView f, const Supports& supports, std::int64_t& work) {
  RuleMemory& memory = scratch<RuleMemory>();
  work += static_cast<std::int64_t>(group.size());
  if (!supports.allowed(0).isList() && greedilyDistinct(group, f, supports, memory.taken)) return true;
  memory.matching.reset(f.valueCount());
  for (const Link& link : group) {
    if (link.constraint.relation() == 0) continue;
    memory.values.clear();
    forEachCommon(supports.allowed(link.constraint.relation()), f.domain(link.node), [&](int value) {
      memory.values.push_back(value);
      return memory.values.size() < group.size();
    });
    work += 4 + static_cast<std::int64_t>(memory.values.size());
    // A node with as many images as the group has nodes finds one that the others have left.
    if (memory.values.size() == group.size()) continue;
    for (const int value : memory.values) memory.matching.offer(value);
    if (!memory.matching.add()) return false;
  }
  return true;
}

bool removeCountedHallSets(MapView f, MapEdit& edit) {
  RuleMemory& memory = scratch<RuleMemory>();
  listSmallDomains(f, memory.nodes);
  const std::size_t open = f.nodeCount() - f.fixedCount();
  memory.marks.reset(f.valueCount());
  memory.values.clear();
  StopPoll poll;
  for (std::size_t seen = 1; seen <= memory.nodes.size() && memory.values.size() < open && !poll(f.nodeCount());
       seen++) {
    for (const int value : f.domain(memory.nodes[seen - 1]))
      if (memory.marks.add(value)) memory.values.push_back(value);
    if (memory.values.size() < seen) return false;
    if (memory.values.size() > seen) continue;
    std::sort(memory.values.begin(), memory.values.end());
    memory.hall.assign(f.nodeCount(), 0);
    for (std::size_t at = 0; at < seen; at++) memory.hall[memory.nodes[at]] = 1;
    for (int node = 0; node < f.nodeCount(); node++)
      if (memory.hall[node] == 0 && !edit.remove(node, MapDomain(memory.values))) return false;
  }
  return true;
}

bool removeUnmatchedValues(MapView f, MapEdit& edit) {
  RuleMemory& memory = scratch<RuleMemory>();
  std::vector<int>& nodes = memory.nodes;
  listSmallDomains(f, nodes);
  if (nodes.empty()) return true;
  memory.matching.reset(f.valueCount());
  StopPoll poll;
  for (const int node : nodes) {
    if (poll(f.nodeCount())) return true;
    for (const int value : f.domain(node)) memory.matching.offer(value);
    if (!memory.matching.add()) return false;
  }

  // An arc says that one node could take the value of another. The last node stands for all free values, and since it
  // has an arc to every node, those that can move to a free value are in its strong component.
  const int free = static_cast<int>(nodes.size());
  ReferenceGraph::EdgeList arcs;
  for (int left = 0; left < free; left++) {
    if (poll(f.nodeCount())) return true;
    arcs.emplace_back(free, left);
    for (const int value : f.domain(nodes[left])) {
      const int owner = memory.matching.mateOfRight(value);
      arcs.emplace_back(left, owner < 0 ? free : owner);
    }
  }
  const Topology moves(free + 1, std::move(arcs), true);
  memory.allNodes.reset(moves.nodeCount());
  memory.allEdges.reset(moves.edgeCount());
  memory.allNodes.fill();
  memory.allEdges.fill();
  memory.components.find({moves, memory.allNodes, memory.allEdges});

  std::vector<int>& componentOf = memory.hall;
  componentOf.assign(f.nodeCount(), -1);
  for (int left = 0; left < free; left++) componentOf[nodes[left]] = memory.components.of(left);
  for (int left = 0; left < free && !poll(f.nodeCount()); left++) {
    if (memory.components.of(left) == memory.components.of(free)) continue;
    for (int node = 0; node < f.nodeCount(); node++)
      if (componentOf[node] != memory.components.of(left) && !edit.remove(node, memory.matching.mateOfLeft(left)))
        return false;
  }
  return true;
}

}  // namespace Gecode::Graphs
