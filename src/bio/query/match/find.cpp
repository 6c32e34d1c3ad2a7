#include <gecode/search.hh>
#include <mutex>
#include <stdexcept>

#include "bio/query/match/constraints.hh"
#include "core/match/combinations.hh"

namespace Gecode {

namespace Graphs {

namespace {

/// In failures of the engine, each of which stands for up to a look-ahead's work.
constexpr int restartScale = 10;
constexpr int noGoodDepth = 128;

/// Up to this many ways to leave parts out of a pattern, matching each exactly is quicker than a variable pattern.
constexpr double mostParts = 200000;

/// The exact match of what is left of a pattern without some of its nodes and edges.
class PartModel : public Space {
 public:
  /// `dropped` has an entry for each node and then for each edge.
  PartModel(const MatchInstance& instance, MatchOptions options, const std::vector<char>& dropped)
      : numbers(instance.pattern.graph.nodeCount(), -1) {
    const ReferenceGraph& whole = instance.pattern.graph;
    const auto labelOf = [](const MatchLabels& labels, int item) {
      return labels.pattern.empty() ? item : labels.pattern[item];
    };
    std::vector<int> nodeLabels, edgeLabels;
    for (int node = 0; node < whole.nodeCount(); node++) {
      if (dropped[node] != 0) continue;
      numbers[node] = static_cast<int>(nodeLabels.size());
      nodeLabels.push_back(labelOf(options.nodes, node));
    }
    ReferenceGraph::EdgeList edges;
    for (int edge = 0; edge < whole.edgeCount(); edge++) {
      const int from = numbers[whole.source(edge)], to = numbers[whole.target(edge)];
      if (from < 0 || to < 0 || dropped[whole.nodeCount() + edge] != 0) continue;
      edges.emplace_back(from, to);
      edgeLabels.push_back(labelOf(options.edges, edge));
    }
    const int size = static_cast<int>(nodeLabels.size());
    if (options.nodes.compatible) options.nodes.pattern = nodeLabels;
    if (options.edges.compatible) options.edges.pattern = edgeLabels;
    f = MapVar(*this, size, instance.target.graph.nodeCount());
    for (int node = 0; node < whole.nodeCount(); node++)
      postPin(*this, f, numbers[node], instance.pins[node], instance.target.network);
    match(*this, (whole.isDirected() ? ReferenceGraph::directed : ReferenceGraph::undirected)(size, edges),
          instance.target.graph, f, options);
  }
  PartModel(PartModel& other) : Space(other), numbers(other.numbers) { f.update(*this, other.f); }
  Space* copy() override { return new PartModel(*this); }

  /// By the nodes of the whole pattern.
  std::vector<int> images() const {
    std::vector<int> all = numbers;
    for (int& node : all) node = node < 0 ? -1 : f.image(node);
    return all;
  }

  MapVar f;

 private:
  std::vector<int> numbers;
};

NetworkMatch verified(const MatchInstance& instance, const std::vector<int>& images) {
  std::optional<NetworkMatch> match = instance.verify(images);
  if (!match) throw std::logic_error("the search gave a mapping that is no match");
  return std::move(*match);
}

}  // namespace

/// Answers one query with Gecode's engines.
class MatchSearch {
 public:
  MatchSearch(const Network& pattern, const Network& target, const MatchQuery& query, const SearchSettings& settings)
      : run(settings), instance(std::make_shared<const MatchInstance>(pattern, target, query)) {
    answer.pattern = pattern;
    answer.target = target;
    answer.inexact = instance->query.inexact();

    answer.once = query.once;
    answer.warnings = instance->warnings;
  }

  /// match() sees only the pattern's forward directions, and so misses the symmetries that reverse a reaction.
  static Reversals reversalsOf(const MatchInstance& instance, const std::function<bool()>& stop) {
    const Network& pattern = instance.pattern.network;
    if (!instance.query.once || instance.pattern.graph.nodeCount() == pattern.nodeCount() ||
        !instance.pattern.graph.isDirected())
      return {};
    MatchQuery itself = instance.query;
    itself.once = !itself.nodesMatch && !itself.edgesMatch;
    itself.nodesMatch = itself.edgesMatch = nullptr;
    for (auto& [node, image] : itself.pins) image = node;
    const auto mirror = std::make_shared<const MatchInstance>(pattern, pattern, itself);
    MatchModel root(mirror, mirror->options(), 0, false);
    branch(root, root.map());
    Reversals reversals;
    DFS<MatchModel> engine(&root);
    for (std::unique_ptr<MatchModel> found(engine.next()); found && !(stop && stop()); found.reset(engine.next())) {
      const std::vector<int> nodes = found->map().images();
      if (std::any_of(nodes.begin(), nodes.end(), [&](int node) { return isBackwardTwin(pattern, node); }))
        reversals.push_back(nodes);
    }
    return reversals;
  }

  MatchAnswer solve() {
    if (run.settings().explorer) {
      MatchModel root(instance, MAP_NODE_SIZE_MIN());
      run.depthFirst(root, [](Space&) { return false; });
      answer.outcome = run.finish(false, 0, SearchStatus::Found);
      return std::move(answer);
    }
    options = instance->options();
    options.stop = [this] { return run.stopped(); };
    switch (instance->query.goal) {
      case MatchQuery::Goal::All: list(); break;
      case MatchQuery::Goal::Count: count(); break;
      case MatchQuery::Goal::Any:
        const bool settled = instance->query.inexact() ? findClosest() : findExact();
        answer.outcome =
            run.finish(settled, answer.matches.size(), answer.inexact ? SearchStatus::Optimal : SearchStatus::Found);
    }
    return std::move(answer);
  }

 private:
  NetworkMatch matchOf(const MatchModel& solution) const { return solution.solution(); }
  NetworkMatch matchOf(const PartModel& solution) const { return verified(*instance, solution.images()); }

  /// This and the searches below return whether the question is settled.
  template <class Model>
  bool keepFirst(Model& root, const Search::Options& engine) {
    bool found = false;
    const auto keep = [&](Space& solution) {
      keepIfBetter(matchOf(static_cast<Model&>(solution)));
      found = true;
      return false;
    };
    return run.depthFirst(root, keep, engine) || found;
  }

  template <class Model>
  bool findFirst(Model& root, const MapVar& f) {
    if (options.filter == MatchFilter::Auto)
      branch(root, f, MAP_NODE_AUTO(), MAP_VAL_DEGREE_BIASED(Rnd(run.settings().seed)));
    else
      branch(root, f);
    return findInShare(root, [&](Model& piece) { return findFirstBelow(piece, f.nodeCount()); });
  }

  /// Searches this shard's pieces of the tree until one improves on best().
  template <class Model, class Find>
  bool findInShare(Model& root, const Find& find) {
    const int before = best();
    const auto goesOn = [&](Space& piece) { return find(static_cast<Model&>(piece)) && best() == before; };
    return run.eachPiece(root, goesOn) || best() < before;
  }

  template <class Model>
  bool findFirstBelow(Model& root, int patternNodes) {
    Search::Options engine = run.options();
    if (options.filter != MatchFilter::Auto) return keepFirst(root, engine);
    // Most searches end before a second thread could help.
    if (engine.threads > 1) {
      Search::NodeStop shortTry(2 * patternNodes + 100);
      Search::Options alone;
      alone.stop = &shortTry;
      if (keepFirst(root, alone)) return true;
    }
    engine.cutoff = Search::Cutoff::luby(restartScale);
    engine.nogoods_limit = noGoodDepth;
    return keepFirst(root, engine);
  }

  MatchOptions decidingOptions() const {
    MatchOptions deciding = options;
    deciding.symmetry = options.filter == MatchFilter::Auto ? MatchSymmetry::Exploit : MatchSymmetry::Keep;
    return deciding;
  }

  bool findExact() {
    MatchModel root(instance, decidingOptions(), 0, false);
    return findFirst(root, root.map());
  }

  bool mayDrop(const std::vector<char>& dropped) const {
    const ReferenceGraph& whole = instance->pattern.graph;
    int nodes = 0, edges = 0;
    for (int node = 0; node < whole.nodeCount(); node++)
      if (dropped[node] != 0 && (++nodes > instance->mostMissingNodes || instance->pins[node] >= 0)) return false;
    for (int edge = 0; edge < whole.edgeCount(); edge++)
      if (dropped[whole.nodeCount() + edge] != 0 &&
          (++edges > instance->mostMissingEdges || dropped[whole.source(edge)] != 0 ||
           dropped[whole.target(edge)] != 0))
        return false;
    return true;
  }

  /// Looks for a match that lacks just `missing` parts, given that this shard has none that lacks fewer.
  bool findWithout(int missing) {
    const int nodes = instance->pattern.graph.nodeCount(), items = nodes + instance->pattern.graph.edgeCount();
    const int first = instance->mostMissingNodes > 0 ? 0 : nodes, last = instance->mostMissingEdges > 0 ? items : nodes;
    const double parts = waysToChoose(last - first, missing);
    if (parts > mostParts) return findWithin(missing, nullptr);
    const auto findsNone = [&](std::uint64_t number) {
      std::vector<char> dropped(items, 0);
      for (const int item : choiceNumbered(last - first, missing, number)) dropped[first + item] = 1;
      if (!mayDrop(dropped)) return true;
      PartModel root(*instance, decidingOptions(), dropped);
      return findFirst(root, root.f) && best() > missing;
    };
    return run.eachSearch(static_cast<std::uint64_t>(parts), findsNone) || best() <= missing;
  }

  int best() const {
    const std::lock_guard<std::mutex> lock(keeping);
    return answer.matches.empty() ? instance->mostMissing + 1 : answer.matches[0].missingCount();
  }

  void keepIfBetter(NetworkMatch match) {
    const std::lock_guard<std::mutex> lock(keeping);
    if (answer.matches.empty() || match.missingCount() < answer.matches[0].missingCount())
      answer.matches = {std::move(match)};
  }

  bool findWithin(int missing, Search::Stop* stop) {
    MatchModel root(instance, options, missing, false);
    branch(root, root.map(), *root.part);
    Search::Options engine = stop == nullptr ? run.options() : Search::Options();
    engine.stop = stop;
    return findInShare(root, [&](MatchModel& piece) { return keepFirst(piece, engine); });
  }

  /// Raises the limit one by one, after a short try at the full limit that gives a stopped search something to show.
  bool findClosest() {
    if (!findExact()) return false;
    if (!answer.matches.empty() || instance->mostMissing == 0) return true;
    Search::NodeStop shortTry(100 + 4 * (answer.pattern.nodeCount() + answer.pattern.edgeCount()));
    // A shard that refuted its share of this tree would still owe its share of the others.
    if (run.settings().shard.count == 1 && findWithin(instance->mostMissing, &shortTry) && answer.matches.empty())
      return true;
    for (int missing = 1; missing < best(); missing++) {
      run.reportBound(missing);
      if (!answer.matches.empty()) run.reportBest(best());
      if (!findWithout(missing)) return false;
    }
    return true;
  }

  Search::Options exhaustiveOptions() {
    options.staged = false;
    return run.options();
  }

  void list() {
    const Search::Options engine = exhaustiveOptions();
    MatchModel root(instance, options, 0, true);
    branch(root, root.map());
    const auto keep = [&](Space& solution) {
      if (answer.matches.size() >= run.settings().solutionLimit) return false;
      answer.matches.push_back(static_cast<MatchModel&>(solution).solution());
      return true;
    };
    const bool complete = run.eachPiece(root, [&](Space& piece) { return run.depthFirst(piece, keep, engine); });
    std::sort(answer.matches.begin(), answer.matches.end(),
              [](const NetworkMatch& one, const NetworkMatch& other) { return one.nodes < other.nodes; });
    answer.outcome = run.finish(complete, answer.matches.size(), SearchStatus::Complete);
    if (!complete && answer.outcome.note.empty()) answer.outcome.note = "stopped by the limit on solutions";
  }

  void count() {
    const Search::Options engine = exhaustiveOptions();
    if (options.filter == MatchFilter::Auto && options.symmetry == MatchSymmetry::Keep)
      options.symmetry = MatchSymmetry::Exploit;
    MatchModel root(instance, options, 0, true);
    root.counter = MapCounter(root, root.map());
    std::uint64_t total = 0;
    const auto add = [&](Space& solution) {
      total += std::min(static_cast<MatchModel&>(solution).counter.multiplicity(), MapCounter::tooMany - total);
      return total < MapCounter::tooMany;
    };
    const bool complete = run.eachPiece(root, [&](Space& piece) { return run.depthFirst(piece, add, engine); });
    answer.outcome = run.finish(complete, total, SearchStatus::Complete);
    if (total == MapCounter::tooMany) answer.outcome.note = "the count does not fit in 64 bits";
  }

  SearchRun run;
  std::shared_ptr<const MatchInstance> instance;
  MatchOptions options;
  MatchAnswer answer;
  /// Guards the best match while parts are searched side by side.
  mutable std::mutex keeping;
};

}  // namespace Graphs

MatchModel::MatchModel(const std::shared_ptr<const Graphs::MatchInstance>& given, const MatchOptions& options,
                       int missing, bool repeatsMatter)
    : instance(*this, given),
      images(*this, instance->pattern.graph.nodeCount(), target().nodeCount() + (missing > 0 ? 1 : 0)) {
  for (int node = 0; node < images.nodeCount(); node++)
    Graphs::postPin(*this, images, node, instance->pins[node], target());
  if (missing == 0) {
    match(*this, instance->pattern.graph, instance->target.graph, images, options);
    if (!repeatsMatter || failed()) return;
    const auto reversals =
        std::make_shared<const Graphs::Reversals>(Graphs::MatchSearch::reversalsOf(*instance, options.stop));
    if (!reversals->empty() || Graphs::mayRepeatIds(*instance, images))
      (void)new (*this) Graphs::ForwardTwins(*this, images, *instance, reversals);
    return;
  }
  part = GraphVar(*this, instance->pattern.graph);
  match(*this, *part, instance->target.graph, images, options);
  if (!failed())
    (void)new (*this)
        Graphs::MissingLimit(*this, *part, instance->mostMissingNodes, instance->mostMissingEdges, missing);
}

MatchModel::MatchModel(const std::shared_ptr<const Graphs::MatchInstance>& instance, const MapNodeBranch& nodes)
    : MatchModel(instance, instance->options(), instance->mostMissing, true) {
  if (part)
    branch(*this, images, *part);
  else
    branch(*this, images, nodes);
}

MatchModel::MatchModel(const Network& pattern, const Network& target, const MatchQuery& query)
    : MatchModel(std::make_shared<const Graphs::MatchInstance>(pattern, target, query), MAP_NODE_AUTO()) {}

MatchModel::MatchModel(MatchModel& other) : Space(other), instance(*this, other.instance) {
  images.update(*this, other.images);
  if (other.part) part.emplace().update(*this, *other.part);
  counter.update(*this, other.counter);
}

Space* MatchModel::copy() { return new MatchModel(*this); }

const Network& MatchModel::pattern() const { return instance->pattern.network; }
const Network& MatchModel::target() const { return instance->target.network; }
int MatchModel::patternNode(int mapNode) const { return instance->pattern.node(mapNode); }

NetworkMatch MatchModel::solution() const {
  std::vector<int> chosen = images.images();
  std::replace(chosen.begin(), chosen.end(), target().nodeCount(), -1);
  if (!images.assigned()) throw std::logic_error("the map is not assigned");
  return Graphs::verified(*instance, chosen);
}

void MatchModel::print(std::ostream& out) const { out << images << '\n'; }

MatchAnswer findMatches(const Network& pattern, const Network& target, const MatchQuery& query,
                        const SearchSettings& settings) {
  return Graphs::MatchSearch(pattern, target, query, settings).solve();
}

}  // namespace Gecode
