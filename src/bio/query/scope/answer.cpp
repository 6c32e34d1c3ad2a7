#include <algorithm>
#include <ostream>

#include "bio/network/text.hh"
#include "bio/query/answer-json.hh"
#include "bio/query/scope/expansion.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {

namespace {

using namespace Graphs;

/// What was reached, with each reaction once, in the direction that runs first.
std::vector<int> listedNodes(const ScopeAnswer& answer) {
  std::vector<int> nodes;
  Bitset listed(answer.network.nodeCount());
  for (const int node : inOrderOfSteps(answer.network, answer.firstStep)) {
    if (!listed.contains(answer.network.forwardTwin(node))) nodes.push_back(node);
    listed.add(answer.network.forwardTwin(node));
  }
  return nodes;
}

std::string labelled(const Network& network, int node) {
  const std::string id(network.id(node)), name(network.name(node));
  return name == id ? id : id + "  " + name;
}

std::string equationOf(const Network& network, int transform) {
  const auto side = [&](const std::vector<int>& entities) {
    std::vector<std::string_view> ids;
    ids.reserve(entities.size());
    for (const int entity : entities) ids.push_back(network.id(entity));
    return ids.empty() ? "nothing" : joined(ids, " + ");
  };
  return side(substratesOf(network, transform)) + " -> " + side(productsOf(network, transform));
}

/// The nodes, with the substrate and product edges among them.
Figure figureOf(const Network& network, std::string title, std::vector<int> nodes, std::vector<int> marked) {
  sortUnique(nodes);
  std::vector<int> edges;
  for (const int node : nodes)
    for (const Neighbour next : network.graph().out(node))
      if (network.role(next.edge) != EdgeRole::Plain && std::binary_search(nodes.begin(), nodes.end(), next.node))
        edges.push_back(next.edge);
  Figure figure;
  figure.title = std::move(title);
  figure.panels.push_back({network, std::move(nodes), std::move(edges), std::move(marked)});
  return figure;
}

}  // namespace

void ScopeAnswer::writeText(std::ostream& out) const {
  const std::vector<int> nodes = listedNodes(*this);
  const auto isEntity = [&](int node) { return network.isA(node, NodeType::Entity); };
  const auto compounds = static_cast<std::size_t>(std::count_if(nodes.begin(), nodes.end(), isEntity));
  out << "Scope: " << counted(compounds, "compound") << " and " << counted(nodes.size() - compounds, "reaction")
      << '\n';
  int step = -1;
  for (const int node : nodes) {
    if (std::exchange(step, firstStep[node]) != firstStep[node])
      out << (step == 0 ? "Seeds" : "Step " + std::to_string(step)) << ":\n";
    out << (isEntity(node) ? "  " : "  by ") << labelled(network, node)
        << (network.isBackward(node) ? " (backward)\n" : "\n");
  }
}

void ScopeAnswer::writeJson(std::ostream& out) const {
  Json compounds = Json::object(), reactions = Json::object();
  // The ids differ, so the search that an insertion makes can be spared.
  for (const int node : listedNodes(*this))
    (network.isA(node, NodeType::Entity) ? compounds : reactions)
        .get_ref<Json::object_t&>()
        .emplace_back(network.id(node), firstStep[node]);
  const Json solution{{"compounds", std::move(compounds)}, {"reactions", std::move(reactions)}};
  writeJsonLine(out, answerJson(outcome, Json::array({solution})));
}

std::vector<std::vector<std::string>> ScopeAnswer::table() const {
  std::vector<std::vector<std::string>> rows{{"id", "name", "type", "step"}};
  for (const int node : listedNodes(*this))
    rows.push_back({std::string(network.id(node)), std::string(network.name(node)), typeName(network.type(node)),
                    std::to_string(firstStep[node])});
  return rows;
}

Figure ScopeAnswer::figure(std::size_t) const {
  std::vector<int> seeds;
  for (int node = 0; node < network.nodeCount(); node++)
    if (firstStep[node] == 0) seeds.push_back(node);
  const std::string title = "Scope of " + counted(seeds.size(), "seed");
  return figureOf(network, title, listedNodes(*this), std::move(seeds));
}

void FewestReactionsAnswer::writeText(std::ostream& out) const {
  const std::string note = outcome.note.empty() ? "" : ": " + outcome.note;
  if (outcome.status == SearchStatus::None)
    out << "No reactions make it (proved)" << note;
  else if (outcome.count == 0)
    out << "No reactions were found that make it, but there may be some" << note;
  else if (outcome.status == SearchStatus::Optimal)
    out << "Fewest reactions (proved): " << reactions.size();
  else
    out << counted(reactions.size(), "reaction") << "; not proved fewest" << note
        << (outcome.bound ? "; at least " + numberText(*outcome.bound) + " are needed" : "");
  out << '\n';
  for (const int reaction : reactions)
    out << "  " << labelled(network, reaction) << (network.isBackward(reaction) ? " (backward)" : "") << "\n      "
        << equationOf(network, reaction) << '\n';
}

void FewestReactionsAnswer::writeJson(std::ostream& out) const {
  Json ids = Json::array(), backward = Json::array(), solutions = Json::array();
  for (const int reaction : reactions) {
    ids.push_back(network.id(reaction));
    if (network.isBackward(reaction)) backward.push_back(network.id(reaction));
  }
  if (outcome.count > 0) solutions.push_back({{"cost", reactions.size()}, {"reactions", ids}, {"backward", backward}});
  writeJsonLine(out, answerJson(outcome, std::move(solutions)));
}

std::vector<std::vector<std::string>> FewestReactionsAnswer::table() const {
  std::vector<std::vector<std::string>> rows{{"id", "name", "direction", "equation"}};
  for (const int reaction : reactions)
    rows.push_back({std::string(network.id(reaction)), std::string(network.name(reaction)),
                    network.isBackward(reaction) ? "backward" : "forward", equationOf(network, reaction)});
  return rows;
}

Figure FewestReactionsAnswer::figure(std::size_t) const {
  std::vector<int> nodes = targets;
  for (const int reaction : reactions) {
    nodes.push_back(reaction);
    for (const int substrate : substratesOf(network, reaction)) nodes.push_back(substrate);
  }
  return figureOf(network, counted(reactions.size(), "reaction"), std::move(nodes), targets);
}

}  // namespace Gecode
