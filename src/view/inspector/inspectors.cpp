// What each inspector sees in a space, and which one a query's model gets.
#include <algorithm>
#include <gecode/graph/bio/align-model.hh>
#include <gecode/graph/bio/extract.hh>
#include <gecode/graph/bio/match.hh>
#include <gecode/graph/bio/path.hh>
#include <gecode/graph/exception.hh>
#include <gecode/graph/gist.hh>
#include <set>

#include "core/algorithm/sort-unique.hh"
#include "view/gist/display-guard.hh"
#include "view/gist/scene.hh"

namespace Gecode {
namespace {

using namespace Graphs::Show;

Panel excludedPanel(const ReferenceGraph& graph, const NodeLook& look, const std::string& title) {
  Panel panel;
  panel.graph = graph;
  panel.network = look.network;
  if (look.networkNode || look.network.nodeCount() == graph.nodeCount()) {
    for (int node = 0; node < graph.nodeCount(); node++) {
      panel.networkNodes.push_back(look.networkNode ? look.networkNode(node) : node);
      if (panel.networkNodes.back() < 0 || panel.networkNodes.back() >= look.network.nodeCount()) {
        throw Graphs::OutOfLimits("NodeLook");
      }
    }
  }
  panel.title = title + (title.empty() || panel.network.title().empty() ? "" : ": ") + panel.network.title();
  panel.nodes.assign(graph.nodeCount(), State::Excluded);
  panel.edges.assign(graph.edgeCount(), State::Excluded);
  return panel;
}

void raise(State& state, State least) { state = std::max(state, least); }

std::string tally(const std::vector<State>& states) {
  const auto number = [&](State state) { return std::to_string(std::count(states.begin(), states.end(), state)); };
  return number(State::Required) + " required, " + number(State::Possible) + " possible, " + number(State::Excluded) +
         " excluded";
}

Scene sceneOf(const GraphVar& x, const NodeLook& look) {
  Panel panel = excludedPanel(x.graph(), look, "");
  for (const int node : x.lub().nodes()) panel.nodes[node] = x.nodeRequired(node) ? State::Required : State::Possible;
  for (const int edge : x.lub().edges()) panel.edges[edge] = x.edgeRequired(edge) ? State::Required : State::Possible;
  // A graph of paths has no edges at genes, which would only float around the drawing.
  for (int node = 0; node < panel.graph.nodeCount(); node++) {
    const bool idle = !x.nodePossible(node) && panel.graph.incident(node).empty();
    panel.relevant.push_back(!idle || panel.type(node) == NodeType::Node);
  }
  Scene scene;
  scene.caption = "Nodes: " + tally(panel.nodes) + ". Edges: " + tally(panel.edges) + ".";
  scene.panels.push_back(std::move(panel));
  return scene;
}

/// A target edge is required if it is the image of a pattern edge, and possible while an end of it is open.
void judgeEdges(const MapVar& f, Panel& pattern, Panel& target) {
  for (int edge = 0; edge < target.graph.edgeCount(); edge++) {
    const State a = target.nodes[target.graph.source(edge)], b = target.nodes[target.graph.target(edge)];
    if (std::min(a, b) == State::Possible) target.edges[edge] = State::Possible;
  }
  for (int edge = 0; edge < pattern.graph.edgeCount(); edge++) {
    const int from = pattern.graph.source(edge), to = pattern.graph.target(edge);
    const State ends = std::min(pattern.nodes[from], pattern.nodes[to]);
    pattern.edges[edge] = ends == State::Possible ? State::Possible : State::Excluded;
    if (ends != State::Required) continue;
    const bool oriented = pattern.graph.isDirected();
    for (const auto& next : oriented ? target.graph.out(f.image(from)) : target.graph.incident(f.image(from))) {
      if (next.node != f.image(to)) continue;
      pattern.edges[edge] = State::Required;
      if (std::exchange(target.edges[next.edge], State::Required) != State::Required) break;
    }
  }
}

Scene sceneOf(const MapVar& f, const NodeLook& patternLook, const NodeLook& targetLook) {
  constexpr int mostLinked = 100;
  const Graphs::MapContext* const matched = f.varimp()->context();
  Panel pattern = excludedPanel(matched != nullptr ? matched->pattern : ReferenceGraph::undirected(f.nodeCount(), {}),
                                patternLook, "Pattern");
  Panel target = excludedPanel(matched != nullptr ? matched->target : ReferenceGraph::undirected(f.valueCount(), {}),
                               targetLook, "Target");
  Scene scene;
  for (int node = 0; node < f.nodeCount(); node++) {
    const State state = f.fixed(node) ? State::Required : State::Possible;
    for (const int image : f.domain(node)) {
      // A value past the target's nodes stands for no image.
      if (image >= target.graph.nodeCount()) continue;
      raise(pattern.nodes[node], state);
      raise(target.nodes[image], state);
      if (f.size(node) <= mostLinked) scene.links.push_back({node, image, state});
      if (!f.fixed(node)) continue;
      pattern.notes[node] = "→ " + target.label(image);
      target.notes[image] = "← " + pattern.label(node);
    }
    if (!f.fixed(node)) pattern.notes[node] = "(" + std::to_string(f.size(node)) + " images)";
  }
  judgeEdges(f, pattern, target);
  scene.caption = std::to_string(f.fixedCount()) + " of " + std::to_string(f.nodeCount()) +
                  " pattern nodes have their image. Target nodes: " + tally(target.nodes) + ".";
  scene.panels = {std::move(pattern), std::move(target)};
  return scene;
}

/// The reactions, under their own node numbers, with an arc where one feeds another by a compound that is not currency.
Panel reactionPanel(const Network& network, int currencyDegree, const std::string& title) {
  const ReferenceGraph& graph = network.graph();
  ReferenceGraph::EdgeList arcs;
  std::vector<bool> reactions(network.nodeCount());
  for (int node = 0; node < network.nodeCount(); node++) {
    reactions[node] = network.isA(node, NodeType::Transform) && network.forwardTwin(node) == node;
    if (!network.isA(node, NodeType::Entity)) continue;
    std::set<int> makers, users;
    for (const Graphs::Neighbour& next : graph.incident(node)) {
      if (network.role(next.edge) == EdgeRole::Product) makers.insert(network.forwardTwin(next.node));
      if (network.role(next.edge) == EdgeRole::Substrate) users.insert(network.forwardTwin(next.node));
    }
    std::set<int> partners = makers;
    partners.insert(users.begin(), users.end());
    if (static_cast<int>(partners.size()) > currencyDegree) continue;
    for (const int maker : makers) {
      for (const int user : users) {
        if (maker != user) arcs.emplace_back(maker, user);
      }
    }
  }
  Graphs::sortUnique(arcs);
  Panel panel = excludedPanel(ReferenceGraph::directed(network.nodeCount(), std::move(arcs)), network, title);
  panel.relevant = std::move(reactions);
  return panel;
}

/// Raises the arcs from one group of reactions to another; those of a reactionPanel() are sorted.
void raiseArcs(Panel& panel, const std::vector<int>& from, const std::vector<int>& to, State least) {
  const ReferenceGraph::EdgeList& arcs = panel.graph.topology().edgeList();
  for (const int maker : from) {
    for (const int user : to) {
      const auto arc = std::lower_bound(arcs.begin(), arcs.end(), std::pair(maker, user));
      if (arc != arcs.end() && *arc == std::pair(maker, user)) raise(panel.edges[arc - arcs.begin()], least);
    }
  }
}

void raiseGroup(Panel& panel, const std::vector<int>& group, State state, const Panel& other,
                const std::vector<int>& partners) {
  for (const int node : group) {
    raise(panel.nodes[node], state);
    if (state != State::Required) continue;
    for (const int partner : partners)
      panel.notes[node] += (partner == partners[0] ? "= " : "+") + other.label(partner);
  }
  raiseArcs(panel, group, group, state);
}

/// `scene` holds the two reaction panels.
Scene sceneOf(const AlignmentModel& model, Scene scene) {
  const std::vector<ReactionMapping>& candidates = model.problem().candidates();
  Panel &first = scene.panels[0], &second = scene.panels[1];
  std::vector<State> states(candidates.size(), State::Excluded);
  for (std::size_t at = 0; at < candidates.size(); at++) {
    const AlignmentModel::State known = model.state(static_cast<int>(at));
    if (known == AlignmentModel::State::Rejected) continue;
    states[at] = known == AlignmentModel::State::Chosen ? State::Required : State::Possible;
    raiseGroup(first, candidates[at].first, states[at], second, candidates[at].second);
    raiseGroup(second, candidates[at].second, states[at], first, candidates[at].first);
    for (const int a : candidates[at].first) {
      for (const int b : candidates[at].second) scene.links.push_back({a, b, states[at]});
    }
  }
  for (const auto& [from, to] : model.problem().conservation().topology().edgeList()) {
    const State state = std::min(states[from], states[to]);
    if (state == State::Excluded) continue;
    raiseArcs(first, candidates[from].first, candidates[to].first, state);
    raiseArcs(second, candidates[from].second, candidates[to].second, state);
  }
  scene.caption = "Mappings: " + tally(states) + ". A required arc is conserved, or joins a group.";
  return scene;
}

/// Opens Gist if `root` is a Model, with its text under Ctrl+1 and the inspector that `add` makes.
template <class Model, class Add>
bool explore(Space& root, bool optimising, const Add& add) {
  const auto* const model = dynamic_cast<const Model*>(&root);
  if (model == nullptr) return false;
  Gist::Options options;
  Gist::Print<Model> text("Text");
  options.inspect.click(&text);
  const auto inspector = add(options, *model);
  Gist::explore(&root, optimising, options);
  return true;
}

}  // namespace

DomainInspector::Describer GraphInspector::describer(const VariableOf<GraphVar>& variable, const NodeLook& look) {
  return [=](const Space& space) { return sceneOf(variable(space), look); };
}

DomainInspector::Describer MapInspector::describer(const VariableOf<MapVar>& variable, const NodeLook& pattern,
                                                   const NodeLook& target) {
  return [=](const Space& space) { return sceneOf(variable(space), pattern, target); };
}

DomainInspector::Describer AlignmentInspector::describer() {
  return [blank = Scene()](const Space& space) mutable {
    const auto& model = dynamic_cast<const AlignmentModel&>(space);
    const AlignmentProblem& problem = model.problem();
    if (blank.panels.empty()) {
      // Where the search draws the line lower, the further arcs simply show as not conserved.
      constexpr int generousDegree = 50;
      const int currency = problem.options().currencyDegree.value_or(generousDegree);
      blank.panels = {reactionPanel(problem.first(), currency, "First"),
                      reactionPanel(problem.second(), currency, "Second")};
    }
    return sceneOf(model, blank);
  };
}

void exploreInGist(Space& root, bool optimising) {
  using Options = Gist::Options;
  const auto path = [](Options& options, const PathModel& model) {
    const PathNetwork& searched = model.network();
    return GraphInspector(options, &PathModel::graph,
                          {searched.network(), [searched](int node) { return searched.networkNode(node); }});
  };
  const auto subnetwork = [](Options& options, const ExtractModel& model) {
    return GraphInspector(options, &ExtractModel::graph, model.network());
  };
  const auto match = [](Options& options, const MatchModel& model) {
    const NodeLook pattern(model.pattern(), [&model](int node) { return model.patternNode(node); });
    return MapInspector(options, &MatchModel::map, pattern, model.target());
  };
  const auto alignment = [](Options& options, const AlignmentModel&) { return AlignmentInspector(options); };
  if (explore<PathModel>(root, optimising, path) || explore<ExtractModel>(root, optimising, subnetwork) ||
      explore<MatchModel>(root, optimising, match) || explore<AlignmentModel>(root, optimising, alignment)) {
    return;
  }
  const DisplayGuard guard;
  Gist::explore(&root, optimising, Options::def);
}

}  // namespace Gecode
