#include "bio/write/excerpt.hh"

#include <gecode/graph/stop.hh>

namespace Gecode::Graphs {
namespace {

std::size_t partFor(Excerpt& excerpt, const Network& network, std::size_t panel) {
  for (std::size_t at = 0; at < excerpt.parts.size(); at++) {
    const Excerpt::Part& part = excerpt.parts[at];
    if (part.panel == panel && &part.network.graph().topology() == &network.graph().topology()) return at;
  }
  excerpt.parts.push_back({network, panel, {}, {}});
  return excerpt.parts.size() - 1;
}

std::size_t addPanel(Excerpt& excerpt, const Figure& figure, std::size_t index) {
  const Figure::Panel& panel = figure.panels[index];
  const std::size_t at = partFor(excerpt, panel.network, index);
  Excerpt::Part& part = excerpt.parts[at];
  std::set<int> nodes;
  StopPoll poll;
  for (const int node : panel.nodes) {
    poll.throwIfStopped();
    if (const int forward = panel.network.forwardTwin(node); nodes.insert(forward).second) part.nodes[forward].uses++;
  }
  for (const int edge : panel.edges) {
    poll.throwIfStopped();
    part.edges[edge]++;
  }
  for (const int node : panel.marked) {
    if (nodes.count(panel.network.forwardTwin(node)) != 0) {
      part.nodes[panel.network.forwardTwin(node)].marked = true;
    }
  }
  return at;
}

/// The substrates, or the products, of a reaction in any direction in which it runs.
std::set<int> compoundsOf(const Network& network, int reaction, EdgeRole role) {
  std::set<int> compounds;
  for (const int direction : {reaction, network.twin(reaction)}) {
    if (direction < 0) continue;
    for (const Neighbour& next : network.graph().incident(direction)) {
      if (network.role(next.edge) == role) compounds.insert(next.node);
    }
  }
  return compounds;
}

/// Records as conserved each pair of reactions of the two groups of which the first feeds the second.
void addArcs(Excerpt& excerpt, std::size_t part, const std::vector<int>& from, const std::vector<int>& to) {
  const Network& network = excerpt.parts[part].network;
  for (const int maker : from) {
    const std::set<int> made = compoundsOf(network, maker, EdgeRole::Product);
    for (const int user : to) {
      for (const int compound : compoundsOf(network, user, EdgeRole::Substrate)) {
        if (made.count(compound) != 0) excerpt.conserved.insert({{part, maker}, {part, user}});
      }
    }
  }
}

}  // namespace

void Excerpt::add(const Figure& figure) {
  figures++;
  const std::size_t first = figure.kind == Figure::Kind::Match ? 0 : addPanel(*this, figure, 0);
  if (figure.panels.size() < 2) return;
  const std::size_t second = addPanel(*this, figure, 1);
  for (const Figure::Link& link : figure.links) {
    for (const int a : link.first) {
      for (const int b : link.second) {
        if (figure.kind == Figure::Kind::Match) {
          parts[second].nodes[parts[second].network.forwardTwin(b)].roles.emplace(figure.panels[0].network.id(a));
        } else {
          aligned.insert({{first, a}, {second, b}});
        }
      }
    }
  }
  for (const auto& [from, to] : figure.conserved) {
    const Figure::Link &a = figure.links[from], &b = figure.links[to];
    addArcs(*this, first, a.first, b.first);
    addArcs(*this, second, a.second, b.second);
  }
}

}  // namespace Gecode::Graphs
