#include <tuple>

#include "core/actor/proposing-brancher.hh"
#include "core/path/bound.hh"
#include "core/path/leg-program.hh"
#include "core/path/negotiation.hh"
#include "core/path/tuning.hh"

namespace Gecode {

namespace Graphs::Path {
namespace {

/// How many dives have been made above a choice and for it.
struct DiveCount : Branching::Note {
  explicit DiveCount(int dives) : dives(dives) {}
  void write(Archive& archive) const override { archive << dives; }
  int dives;
};

/// Proposes the bound's support as a whole. If that is refused, it partitions the other solutions by the first edge of
/// that path which they lack (Lawler 1972). Where the bound has no support, it proposes what the heuristics find, and
/// then decides what the relaxation leaves most in doubt.
class PathBrancher : public ProposingBrancher {
 public:
  PathBrancher(Home home, const PathGuide& guide)
      : ProposingBrancher(home, {guide.x}, {guide.source, guide.target}), bound(Bound::guiding(home, guide)) {}
  PathBrancher(Space& home, PathBrancher& other)
      : ProposingBrancher(home, other),
        bound(home, other.bound),
        refused(other.refused),
        dives(other.dives),
        first(other.first),
        split(other.split) {}
  Actor* copy(Space& home) override { return new (home) PathBrancher(home, *this); }
  size_t dispose(Space& home) override {
    ProposingBrancher::dispose(home);
    return sizeof(*this);
  }

 private:
  /// The places of the ends among the integer variables.
  static constexpr int sourceEnd = 0, targetEnd = 1;

  const Views& path() const { return bound.path(); }
  GraphView x() const { return bound.path().x; }

  Branching plan(Space&) override {
    if (x().assigned()) return decideEnd({});
    const Conditions& conditions = bound.conditions();
    const Findings& found = bound.findings();
    const HurryScope hurry(conditions.hurry);
    if (!split && conditions.proved) conditions.proved(bound.limit().min());
    const bool supported = bound.isSupported();
    if (first && (!supported || conditions.weights)) {
      const long long most = supported ? found.support.weight(conditions.weights) - 1 : bound.limit().max();
      const Walk lighter = most < bound.limit().min() ? Walk() : negotiate(path(), static_cast<int>(most), conditions);
      if (!lighter.empty()) return propose(lighter);
    }
    if (supported) {
      Branching whole = propose(found.support);
      return hashOf(whole) != refused ? whole : follow(found.support);
    }
    if (first) return Branching::Kind::Forced;
    if (found.legs && !split && dives < Tuning::mostDives && !stopRequested()) return dive(*found.legs);
    if (found.candidate >= 0 && x().nodeUndecided(found.candidate)) return Claim::node(0, found.candidate);
    if (const std::optional<Claim> claim = found.legs ? mostFractional(*found.legs) : std::nullopt) return *claim;
    return extend(found.relaxed);
  }

  ExecStatus committed(Space& home, const Branching& branching, unsigned int alternative) override {
    if (branching.isProposal() && alternative == 0) return ES_OK;
    if (branching.note) dives = static_cast<const DiveCount&>(*branching.note).dives;
    if (branching.isProposal()) refused = hashOf(branching);
    split = split || branching.claims.size() == 1;
    first = false;
    // The filters pay off only once the search has to split cases.
    if (split) bound.postFilters(home);
    GECODE_ME_CHECK(bound.intensify(home));
    return ES_OK;
  }

  std::shared_ptr<const Branching::Note> readNote(Archive& archive) const override {
    return std::make_shared<DiveCount>(archive.get());
  }
  std::string nameOf(const Claim& claim) const override { return claim.variable == sourceEnd ? "source" : "target"; }

  static std::size_t hashOf(const Branching& proposal) {
    std::size_t hash = 1;
    for (const Claim& claim : proposal.claims) hash = hash * 1000003 + claim.value;
    return hash;
  }

  static Branching propose(const Walk& walk) {
    Branching whole;
    whole.claims.reserve(walk.edges.size() + 2);
    whole.claims = {Claim::equal(sourceEnd, walk.nodes.front()), Claim::equal(targetEnd, walk.nodes.back())};
    for (const int edge : walk.edges) whole.claims.push_back(Claim::edge(0, edge));
    return whole;
  }

  Branching dive(const LegSolution& start) const {
    const Walk found = diveForPath(path(), bound.limit().max(), bound.conditions(), start, dives);
    Branching branching = found.empty() ? Branching::Kind::Forced : propose(found);
    branching.note = std::make_shared<DiveCount>(dives + 1);
    return branching;
  }

  /// Tries the ends of the walk first, if it has any that are possible.
  Claim decideEnd(const Walk& walk) const {
    const bool onSource = !path().source.assigned();
    const Int::IntView end = onSource ? path().source : path().target;
    const int wanted = walk.empty() ? -1 : onSource ? walk.nodes.front() : walk.nodes.back();
    return Claim::equal(onSource ? sourceEnd : targetEnd, end.in(wanted) ? wanted : end.min());
  }

  Claim follow(const Walk& best) const {
    if (!path().source.assigned() || !path().target.assigned()) return decideEnd(best);
    // A list with a required node is a constraint less, and a node more that the filters can reason from.
    for (const std::vector<int>& list : bound.conditions().atLeastOne)
      if (!anyRequired(x(), list))
        return Claim::node(0, *std::find_first_of(list.begin(), list.end(), best.nodes.begin(), best.nodes.end()));
    for (const int edge : best.edges)
      if (!x().edgeRequired(edge)) return Claim::edge(0, edge);
    return extend(best);
  }

  /// The node, or failing that the edge, of which the most weight is in doubt.
  std::optional<Claim> mostFractional(const LegSolution& solution) const {
    const GraphWeights& weights = *bound.conditions().weights;
    std::optional<Claim> best;
    double highest = 0;
    const auto offer = [&](Claim claim, LegSolution::Share share, double weight) {
      const double score = (weight + 1) * std::min(share.value, 1 - share.value);
      if (share.isWhole() || score <= highest) return;
      best = share.value >= 0.5 ? claim : claim.negated();
      highest = score;
    };
    for (const LegSolution::Share share : solution.nodes)
      if (x().nodeUndecided(share.index)) offer(Claim::node(0, share.index), share, weights.node(share.index));
    if (best) return best;
    for (const LegSolution::Share share : solution.edges)
      if (const int edge = share.index; x().edgeUndecided(edge))
        offer(Claim::edge(0, edge), share,
              0.0 + weights.edge(edge) + weights.node(x().topology().source(edge)) +
                  weights.node(x().topology().target(edge)));
    return best;
  }

  /// Of the edges at the end of a chain that has the fewest, one that the hint takes, or else the lightest.
  Claim extend(const Walk& hint) const {
    const GraphView x = this->x();
    std::optional<Neighbours> tightest;
    std::ptrdiff_t fewest = 0;
    for (const int node : x.glb().nodes())
      for (const Neighbours side : {x.topology().out(node), x.topology().in(node)}) {
        const auto ways =
            std::count_if(side.begin(), side.end(), [&](Neighbour next) { return x.edgeUndecided(next.edge); });
        if (ways == 0 || (tightest && ways >= fewest)) continue;
        tightest = side;
        fewest = ways;
      }
    if (!tightest && !(path().source.assigned() && path().target.assigned())) return decideEnd(hint);
    // Only filters that were stopped leave nothing but nodes that the path cannot reach.
    for (const int node : x.lub().nodes()) {
      if (tightest) break;
      if (!x.nodeRequired(node)) return Claim::node(0, node, false);
    }
    const auto rank = [&](Neighbour next) {
      const std::optional<GraphWeights>& weights = bound.conditions().weights;
      const long long weight =
          !weights ? 0 : weights->edge(next.edge) + (x.nodeRequired(next.node) ? 0LL : weights->node(next.node));
      return std::tuple(!x.edgeUndecided(next.edge),
                        std::find(hint.edges.begin(), hint.edges.end(), next.edge) == hint.edges.end(), weight);
    };
    const auto best = std::min_element(tightest->begin(), tightest->end(),
                                       [&](Neighbour a, Neighbour b) { return rank(a) < rank(b); });
    return Claim::edge(0, best->edge);
  }

  Bound bound;
  /// The hash of the last proposal that was refused.
  std::size_t refused = 0;
  int dives = 0;
  /// Whether no choice has been made, and whether one has divided the solutions other than into a path and the rest.
  bool first = true, split = false;
};

}  // namespace
}  // namespace Graphs::Path

void branch(Home home, const PathGuide& guide) {
  GECODE_POST;
  (void)new (home) Graphs::Path::PathBrancher(home, guide);
}

}  // namespace Gecode
