#include <tuple>
#include <utility>

#include "core/actor/archive.hh"
#include "core/path/negotiation.hh"
#include "core/path/relaxation.hh"
#include "core/path/step.hh"

namespace Gecode {

namespace Graphs::Path {
namespace {

/// What the brancher knows. It is made in choice(), which comes after the engine's clone, so it travels in the choice.
struct Plan {
  Lessons lessons;
  /// A path that met all conditions when it was found.
  Walk path;

  void write(Archive& archive) const {
    archive << static_cast<int>(lessons.contested.size());
    for (const auto [node, toll] : lessons.contested) archive << node << toll.price << toll.exact;
    archive << lessons.shortest;
    for (const std::vector<int>* list : {&lessons.missed, &path.nodes, &path.edges}) writeList(archive, *list);
  }
  void read(Archive& archive) {
    int count = 0;
    archive >> count;
    lessons.contested.resize(count);
    for (auto& [node, toll] : lessons.contested) archive >> node >> toll.price >> toll.exact;
    archive >> lessons.shortest;
    for (std::vector<int>* list : {&lessons.missed, &path.nodes, &path.edges}) *list = readList(archive);
  }
};

class PathChoice : public Choice {
 public:
  PathChoice(const Brancher& brancher, Step step, int bound, std::shared_ptr<const Plan> plan)
      : Choice(brancher, step.alternatives()), step(std::move(step)), bound(bound), plan(std::move(plan)) {}
  void archive(Archive& archive) const override {
    Choice::archive(archive);
    archive << static_cast<int>(step.kind) << bound << (plan != nullptr);
    writeList(archive, step.items);
    if (plan) plan->write(archive);
  }

  const Step step;
  /// No solution below this choice weighs less.
  const int bound;
  /// Null if the plan stays as it is.
  const std::shared_ptr<const Plan> plan;
};

/// Takes the best path that the relaxation knows in one step. If that is refused, it partitions the other solutions by
/// the first edge of that path which they lack (Lawler). While it knows no path it tightens the relaxation, and when
/// that is exhausted it decides an edge where the lower bound has the fewest ways to go on.
class PathBrancher : public Brancher {
 public:
  PathBrancher(Home home, const PathGuide& guide, IntVar limit)
      : Brancher(home),
        path{guide.x, guide.source, guide.target},
        limit(limit),
        deferred(guide.options.deferFiltering),
        conditions(home, Conditions{guide.options.weights, guide.options.atMostOne, guide.options.atLeastOne,
                                    Hurry{guide.options.hurry}, guide.options.proved}),
        plan(std::make_shared<Plan>()) {
    home.notice(*this, AP_DISPOSE);
  }
  PathBrancher(Space& home, PathBrancher& other)
      : Brancher(home, other),
        deferred(other.deferred),
        atRoot(other.atRoot),
        refused(other.refused),
        split(other.split),
        conditions(home, other.conditions),
        plan(other.plan) {
    path.update(home, other.path);
    limit.update(home, other.limit);
  }
  Actor* copy(Space& home) override { return new (home) PathBrancher(home, *this); }
  size_t dispose(Space& home) override {
    home.ignore(*this, AP_DISPOSE);
    plan.~shared_ptr();
    Brancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space&) const override { return !path.assigned(); }

  const Choice* choice(Space&) override {
    if (path.x.assigned()) return choose(decideEnd(path.source.min(), path.target.min()));
    if (plan->path.fits(path) && plan->path.weight(conditions->weights) <= limit.max())
      return choose(follow(plan->path, refused));

    const auto next = std::make_shared<Plan>(Plan{plan->lessons, {}});
    Relaxed relaxed = relax(path, limit.max(), *conditions, next->lessons);
    if (relaxed.verdict == Relaxed::Verdict::Impossible) return choose({Step::Kind::DeadEnd, {}});
    if (!split && conditions->proved)
      conditions->proved(static_cast<int>(std::max<long long>(relaxed.bound, limit.min())));
    next->path = std::move(relaxed.path);
    if (atRoot) improve(next->path, relaxed.bound);
    const Step step = !next->path.empty()                              ? follow(next->path, false)
                      : relaxed.verdict == Relaxed::Verdict::Tightened ? Step{Step::Kind::Tighten, {}}
                      : relaxed.candidate >= 0                         ? Step{Step::Kind::Node, {relaxed.candidate}}
                                                                       : extend(relaxed.hint);
    return choose(step, next, relaxed.bound);
  }

  const Choice* choice(const Space&, Archive& archive) override {
    int kind = 0, bound = 0;
    bool planned = false;
    archive >> kind >> bound >> planned;
    std::vector<int> items = readList(archive);
    const auto next = planned ? std::make_shared<Plan>() : nullptr;
    if (planned) next->read(archive);
    return choose({static_cast<Step::Kind>(kind), std::move(items)}, next, bound);
  }

  ExecStatus commit(Space& home, const Choice& choice, unsigned alternative) override {
    const auto& chosen = static_cast<const PathChoice&>(choice);
    const bool wholePath = chosen.step.kind == Step::Kind::Edges && chosen.step.items.size() > 1;
    atRoot = false;
    if (chosen.plan) {
      plan = chosen.plan;
      refused = false;
    }
    refused = refused || wholePath;
    GECODE_ME_CHECK(limit.gq(home, chosen.bound));
    GECODE_ES_CHECK(chosen.step.commit(home, path, alternative));
    split = split || (!wholePath && chosen.step.alternatives() > 1);
    if (!wholePath || alternative != 0) postDeferred(home);
    return ES_OK;
  }

  NGL* ngl(Space& home, const Choice& choice, unsigned alternative) const override {
    return static_cast<const PathChoice&>(choice).step.literal(home, path, alternative);
  }

  void print(const Space&, const Choice& choice, unsigned alternative, std::ostream& out) const override {
    static_cast<const PathChoice&>(choice).step.print(out, path.x.graph(), alternative);
  }

 private:
  const Choice* choose(Step step, std::shared_ptr<const Plan> next = nullptr,
                       long long bound = Int::Limits::min) const {
    return new PathChoice(*this, std::move(step), static_cast<int>(std::max<long long>(bound, Int::Limits::min)),
                          std::move(next));
  }

  /// The filters pay off only once the search has to split cases, or the relaxation has a hard time. The one on the
  /// cost then sleeps until there is a cost to beat.
  void postDeferred(Space& home) {
    constexpr std::size_t manyContested = 24;
    if ((!split && plan->lessons.contested.size() < manyContested) || !std::exchange(deferred, false)) return;
    if (conditions->weights) postDistances(home, path, conditions->weights, limit, true, conditions->hurry);
    postCuts(home, path, conditions->atMostOne);
  }

  /// Where the relaxation gave no path, or one that it cannot vouch for.
  void improve(Walk& known, long long bound) const {
    if (!known.empty() && !conditions->weights) return;
    const long long most = known.empty() ? limit.max() : known.weight(conditions->weights) - 1;
    if (most < std::max<long long>(bound, limit.min())) return;
    if (Walk lighter = negotiate(path, static_cast<int>(most), *conditions); !lighter.empty())
      known = std::move(lighter);
  }

  Step decideEnd(int source, int target) const {
    return path.source.assigned() ? Step{Step::Kind::Target, {target}} : Step{Step::Kind::Source, {source}};
  }

  Step follow(const Walk& best, bool oneEdge) const {
    if (!path.source.assigned() || !path.target.assigned()) return decideEnd(best.nodes.front(), best.nodes.back());
    // A list with a required node is a constraint less, and a node more that the filters can reason from.
    if (oneEdge)
      for (const std::vector<int>& list : conditions->atLeastOne)
        if (!anyRequired(path.x, list))
          return {Step::Kind::Node,
                  {*std::find_first_of(list.begin(), list.end(), best.nodes.begin(), best.nodes.end())}};
    Step step{Step::Kind::Edges, {}};
    for (const int edge : best.edges) {
      if (!path.x.edgeRequired(edge)) step.items.push_back(edge);
      if (oneEdge && !step.items.empty()) break;
    }
    return step;
  }

  /// Of the edges at the end of a chain that has the fewest, one that the hint takes, or else the lightest.
  Step extend(const Walk& hint) const {
    const Topology& graph = path.x.topology();
    std::optional<Neighbours> tightest;
    std::ptrdiff_t fewest = 0;
    for (const int node : path.x.glb().nodes())
      for (const Neighbours side : {graph.out(node), graph.in(node)}) {
        const auto ways =
            std::count_if(side.begin(), side.end(), [&](Neighbour next) { return path.x.edgeUndecided(next.edge); });
        if (ways == 0 || (tightest && ways >= fewest)) continue;
        tightest = side;
        fewest = ways;
      }
    if (!tightest) {
      const bool hinted = !hint.empty();
      return decideEnd(hinted ? hint.nodes.front() : path.source.min(), hinted ? hint.nodes.back() : path.target.min());
    }
    const auto rank = [&](Neighbour next) {
      const std::optional<GraphWeights>& weights = conditions->weights;
      const long long weight =
          !weights ? 0 : weights->edge(next.edge) + (path.x.nodeRequired(next.node) ? 0LL : weights->node(next.node));
      return std::tuple(!path.x.edgeUndecided(next.edge),
                        std::find(hint.edges.begin(), hint.edges.end(), next.edge) == hint.edges.end(), weight);
    };
    const auto best = std::min_element(tightest->begin(), tightest->end(),
                                       [&](Neighbour a, Neighbour b) { return rank(a) < rank(b); });
    return {Step::Kind::Edges, {best->edge}};
  }

  Views path;
  /// The cost, or without weights a limit on the length.
  Int::IntView limit;
  /// Whether the filters are yet to be posted.
  bool deferred;
  bool atRoot = true;
  /// Whether the plan's path has been tried as a whole.
  bool refused = false;
  /// Whether a step has divided the solutions, other than into one path and the rest.
  bool split = false;
  Kept<Conditions> conditions;
  std::shared_ptr<const Plan> plan;
};

}  // namespace
}  // namespace Graphs::Path

void branch(Home home, const PathGuide& guide) {
  GECODE_POST;
  const PathOptions& options = guide.options;
  const IntVar limit = options.weights ? options.cost : options.maxLength.value_or(Int::Limits::max).asVariable(home);
  (void)new (home) Graphs::Path::PathBrancher(home, guide, limit);
}

}  // namespace Gecode
