#include <algorithm>
#include <limits>
#include <numeric>

#include "bio/network/data.hh"
#include "bio/network/limits.hh"
#include "bio/network/text.hh"

namespace Gecode {

using namespace Graphs;

namespace {

constexpr double noWeight = std::numeric_limits<double>::quiet_NaN();

[[noreturn]] void throwBeyond(int limit, const char* things) {
  throw InputError("the network has more than the limit of " + std::to_string(limit) + " " + things);
}

void checkNumber(int number, std::size_t count, const char* thing) {
  if (static_cast<std::size_t>(number) >= count)
    throw InputError(std::string("the network has no ") + thing + " number " + std::to_string(number));
}

/// Each entity once, in the order of their first mention.
std::vector<NetworkBuilder::Participant> withoutRepeats(std::vector<NetworkBuilder::Participant> side) {
  std::vector<int> order(side.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](int a, int b) { return std::pair(side[a].entity, a) < std::pair(side[b].entity, b); });
  std::vector<bool> repeated(side.size());
  for (std::size_t i = side.size(); i-- > 1;) {
    if (side[order[i]].entity != side[order[i - 1]].entity) continue;
    side[order[i - 1]].stoichiometry += side[order[i]].stoichiometry;
    repeated[order[i]] = true;
  }
  std::size_t kept = 0;
  for (std::size_t i = 0; i < side.size(); i++)
    if (!repeated[i]) side[kept++] = side[i];
  side.resize(kept);
  return side;
}

void connect(NetworkBuilder& builder, int transform, const std::vector<NetworkBuilder::Participant>& inputs,
             const std::vector<NetworkBuilder::Participant>& outputs) {
  for (const bool entering : {true, false})
    for (const auto& [entity, stoichiometry] : withoutRepeats(entering ? inputs : outputs)) {
      const int edge = entering ? builder.addEdge(entity, transform) : builder.addEdge(transform, entity);
      if (stoichiometry != 1) builder.setEdgeAttribute(edge, Attribute::stoichiometry, numberText(stoichiometry));
    }
}

}  // namespace

struct NetworkBuilder::State : NetworkParts {
  bool directed = false;
  ReferenceGraph::EdgeList edges;

  void checkNode(int node) const { checkNumber(node, nodes.size(), "node"); }
  void checkEdge(int edge) const { checkNumber(edge, edges.size(), "edge"); }
  int ownerOf(int node) const {
    checkNode(node);
    return nodes[node].ownerOf(node);
  }
  /// What a control does has the control's sign. The node attributes must be sorted.
  void signControls() {
    const Column& signs = nodeAttributes[Attribute::sign];
    for (std::size_t edge = 0; isReactionNetwork && edge < edges.size(); edge++) {
      const int control = edges[edge].first;
      if (!isA(nodes[control].type, NodeType::Control)) continue;
      const std::string_view sign = nodes[control].type == NodeType::Inhibition ? "-" : signs.lastValueOf(control);
      if (sign == "+" || sign == "-") edgeAttributes.add(static_cast<int>(edge), Attribute::sign, sign);
    }
  }
  void addRecord(NodeRecord record) {
    if (nodes.size() == InputLimits::nodes) throwBeyond(InputLimits::nodes, "nodes");
    nodes.push_back(record);
  }
};

NetworkBuilder::NetworkBuilder(bool directed, std::string title) : state(std::make_unique<State>()) {
  state->directed = directed;
  state->title = std::move(title);
}

NetworkBuilder::NetworkBuilder(NetworkBuilder&&) noexcept = default;
NetworkBuilder& NetworkBuilder::operator=(NetworkBuilder&&) noexcept = default;
NetworkBuilder::~NetworkBuilder() = default;

int NetworkBuilder::addNode(std::string_view id, NodeType type, std::string_view name) {
  const int added = nodeCount();
  if (node(id) != added) throw InputError("the id " + inQuotes(id) + " is used twice");
  state->nodes[added].type = type;
  if (name != id) setName(added, name);
  return added;
}

int NetworkBuilder::node(std::string_view id) {
  const int number = state->ids->intern(id);
  if (number == nodeCount()) state->addRecord({});
  return number;
}

int NetworkBuilder::nodeWithId(std::string_view id) const { return state->ids->find(id); }
int NetworkBuilder::nodeCount() const { return static_cast<int>(state->nodes.size()); }
int NetworkBuilder::edgeCount() const { return static_cast<int>(state->edges.size()); }
bool NetworkBuilder::isDirected() const { return state->directed; }

int NetworkBuilder::twin(int node) const {
  state->checkNode(node);
  return state->nodes[node].twinOf(node);
}

void NetworkBuilder::setType(int node, NodeType type) {
  if (const int other = twin(node); other >= 0) state->nodes[other].type = type;
  state->nodes[node].type = type;
}

void NetworkBuilder::setName(int node, std::string_view name) {
  if (!name.empty()) state->names.add(state->ownerOf(node), name);
}

int NetworkBuilder::addEdge(int source, int target) {
  state->checkNode(source);
  state->checkNode(target);
  if (state->edges.size() == InputLimits::edges) throwBeyond(InputLimits::edges, "edges");
  state->edges.emplace_back(source, target);
  return static_cast<int>(state->edges.size()) - 1;
}

int NetworkBuilder::addEdges(ReferenceGraph::EdgeList edges) {
  const std::size_t first = state->edges.size();
  if (first + edges.size() > InputLimits::edges) throwBeyond(InputLimits::edges, "edges");
  for (const auto& [source, target] : edges) {
    state->checkNode(source);
    state->checkNode(target);
  }
  if (first == 0)
    state->edges = std::move(edges);
  else
    state->edges.insert(state->edges.end(), edges.begin(), edges.end());
  return static_cast<int>(first);
}

int NetworkBuilder::addEdgesById(const std::vector<std::pair<std::string_view, std::string_view>>& edges) {
  const int first = static_cast<int>(state->edges.size());
  for (const auto& [source, target] : edges) {
    state->ids->prefetch(source);
    state->ids->prefetch(target);
  }
  for (const auto& [source, target] : edges) {
    const int from = node(source);
    addEdge(from, node(target));
  }
  return first;
}

int NetworkBuilder::addTransform(std::string_view id, NodeType type, const std::vector<Participant>& substrates,
                                 const std::vector<Participant>& products, Direction direction, std::string_view name) {
  if (!state->directed) throw InputError("the transform " + inQuotes(id) + " needs a directed network");
  const int transform = addNode(id, type, name);
  const bool backward = direction == Direction::Backward;
  state->nodes[transform].backward = backward;
  connect(*this, transform, backward ? products : substrates, backward ? substrates : products);
  if (direction == Direction::Both) addTwin(products, substrates);
  return transform;
}

int NetworkBuilder::addTwin(const std::vector<Participant>& inputs, const std::vector<Participant>& outputs) {
  if (state->nodes.empty() || state->nodes.back().backward || !isA(state->nodes.back().type, NodeType::Transform))
    throw InputError("a twin must directly follow a forward transform");
  state->nodes.back().hasTwin = true;
  state->addRecord({state->nodes.back().type, true, true});
  state->ids->repeatLast();
  connect(*this, nodeCount() - 1, inputs, outputs);
  return nodeCount() - 1;
}

int NetworkBuilder::addControl(std::string_view id, NodeType type, const std::vector<int>& controllers,
                               int controlled) {
  const int other = twin(controlled), control = addNode(id, type);
  for (const int controller : controllers) addEdge(controller, control);
  addEdge(control, controlled);
  if (other >= 0) addEdge(control, other);
  return control;
}

void NetworkBuilder::addAttribute(int node, std::string_view key, std::string_view value) {
  state->nodeAttributes.add(state->ownerOf(node), key, value);
}

void NetworkBuilder::setEdgeAttribute(int edge, std::string_view key, std::string_view value) {
  state->checkEdge(edge);
  if (equalsIgnoringCase(key, Attribute::weight))
    if (const std::optional<double> weight = toNumber(trimmed(value))) return setEdgeWeight(edge, *weight);
  state->edgeAttributes.add(edge, key, value);
}

void NetworkBuilder::setEdgeWeight(int edge, double weight) {
  state->checkEdge(edge);
  if (state->edgeWeights.size() <= static_cast<std::size_t>(edge)) state->edgeWeights.resize(edge + 1, noWeight);
  state->edgeWeights[edge] = weight;
}

void NetworkBuilder::warn(std::string warning) { state->warnings.push_back(std::move(warning)); }
void NetworkBuilder::markAsReactionNetwork() { state->isReactionNetwork = true; }

void NetworkBuilder::addInterpretation(std::string_view phrase) {
  if (!phrase.empty()) state->interpretation.append(state->interpretation.empty() ? "" : ", ").append(phrase);
}

Network NetworkBuilder::build() {
  const std::unique_ptr<State> spent = std::move(state);
  spent->names.sortByOwner();
  spent->nodeAttributes.sortByOwner();
  if (!spent->edgeWeights.empty()) spent->edgeWeights.resize(spent->edges.size(), noWeight);
  const auto isTransform = [](const NodeRecord& node) { return isA(node.type, NodeType::Transform); };
  spent->isReactionNetwork = spent->directed && (spent->isReactionNetwork ||
                                                 std::any_of(spent->nodes.begin(), spent->nodes.end(), isTransform));
  spent->signControls();
  spent->edgeAttributes.sortByOwner();

  const auto make = spent->directed ? ReferenceGraph::directed : ReferenceGraph::undirected;
  const ReferenceGraph graph =
      make(spent->ids->size(), std::move(spent->edges)).withNames([ids = spent->ids](int node) {
        return std::string((*ids)[node]);
      });
  Network network;
  network.data = std::make_shared<Network::Data>(std::move(*spent), graph);
  return network;
}

}  // namespace Gecode
