#include <gecode/graph/exception.hh>
#include <gecode/graph/map-branch.hh>
#include <ostream>

#include "core/algorithm/scratch.hh"
#include "core/match/look-ahead.hh"
#include "core/match/map-choice.hh"
#include "core/match/map-selection.hh"
#include "core/var/space-array.hh"

namespace Gecode {

namespace Graphs {

namespace {

/// The work of one look-ahead. Other constraints may refute what it cannot, so beside them it is kept short.
constexpr std::int64_t exactBudget = 100000, relaxedBudget = 5000;

const MatchProblem* problemOf(MapView f) {
  const MapContext* const context = f.varimp()->context();
  return context == nullptr ? nullptr : context->problem.get();
}

/// Mutable for their random generators.
struct Selectors {
  mutable MapNodeBranch node;
  mutable MapValBranch value;
};

/// What a solved space of a MapCounter stands for.
class Tally : public LocalObject {
 public:
  Tally(Space& home, std::uint64_t factor) : LocalObject(home), factor(factor) {}
  Tally(Space& home, Tally& other) : LocalObject(home, other), factor(other.factor), counted(other.counted) {}
  Actor* copy(Space& home) override { return new (home) Tally(home, *this); }

  std::uint64_t factor;
  /// The mappings that a look-ahead has counted for this space, or 0 if it stands for its own.
  std::uint64_t counted = 0;
};

/// Branches on the images of a map. A look-ahead may end deep in the tree; the brancher then takes the same steps, one
/// choice each, so that the engine holds every open alternative and none of the work is lost.
class MapBrancher : public Brancher {
 public:
  MapBrancher(Home home, MapView f, const Selectors& given, Tally* tally) : Brancher(home), f(f), tally(tally) {
    looksAhead =
        given.node.select == MapNodeBranch::Select::Auto && given.value.select <= MapValBranch::Select::DegreeBiased;
    if (looksAhead && given.value.select == MapValBranch::Select::DegreeMax) return;
    selectors = {home, given};
  }
  MapBrancher(Space& home, MapBrancher& other)
      : Brancher(home, other),
        selectors(home, other.selectors),
        tally(other.tally == nullptr ? nullptr : static_cast<Tally*>(other.tally->fwd(home))),
        looksAhead(other.looksAhead),
        atRoot(other.atRoot) {
    f.update(home, other.f);
  }
  Actor* copy(Space& home) override { return new (home) MapBrancher(home, *this); }
  size_t dispose(Space& home) override {
    Brancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space&) const override { return !f.assigned() && (tally == nullptr || tally->counted == 0); }

  const Choice* choice(Space& home) override {
    const MatchProblem* const problem = problemOf(f);
    if (!looksAhead || problem == nullptr || problem->filter != MatchFilter::Auto) {
      const int node = selectNode(home);
      return new MapChoice(*this, node, selectValue(home, node));
    }
    const bool exact = f.degree() == f.varimp()->context()->exactDegree, counting = exact && tally != nullptr;
    if (atRoot && !counting) followWitness(home, *problem);
    if (const Choice* const planned = nextStep()) return planned;

    LookAheadSettings settings;
    // Biased draws go with restarts, whose no-goods are no reason to look less far.
    settings.budget = exact || selectors ? exactBudget : relaxedBudget;
    settings.counting = counting;
    if (selectors) settings.seed = 1 + selectors->value.random(UINT_MAX);
    Outlook& outlook = scratch<Outlook>();
    lookAhead(*problem, f, settings, outlook);
    if (outlook.end == Outlook::End::Exhausted) return new MapChoice(*this, outlook.count);
    follow(home, outlook);
    return nextStep();
  }
  const Choice* choice(const Space&, Archive& archive) override { return new MapChoice(*this, archive); }

  ExecStatus commit(Space& home, const Choice& given, unsigned alternative) override {
    const auto& choice = static_cast<const MapChoice&>(given);
    atRoot = false;
    if (alternative != 0 || step == stepsEnd || step->node != choice.node || step->image != choice.image)
      step = stepsEnd;
    else
      step++;
    if (choice.kind(alternative) != MapChoice::Kind::Settled) return choice.commit(home, f, alternative);
    if (choice.count == 0) return ES_FAILED;
    tally->counted = choice.count;
    return ES_OK;
  }
  NGL* ngl(Space& home, const Choice& choice, unsigned alternative) const override {
    return static_cast<const MapChoice&>(choice).literal(home, f, alternative);
  }
  void print(const Space&, const Choice& choice, unsigned alternative, std::ostream& out) const override {
    static_cast<const MapChoice&>(choice).print(f, alternative, out);
  }

 private:
  /// The steps live in this space alone: a clone looks ahead for itself.
  void follow(Space& home, const Outlook& outlook) {
    auto* const steps = spaceArray<Outlook::Step>(home, static_cast<int>(outlook.steps.size()));
    step = steps;
    stepsEnd = std::copy(outlook.steps.begin(), outlook.steps.end(), steps);
    settled = spaceArray<int>(home, static_cast<int>(outlook.settled.size()));
    std::copy(outlook.settled.begin(), outlook.settled.end(), settled);
  }

  void followWitness(Space& home, const MatchProblem& problem) {
    Outlook outlook;
    for (const auto& [node, image] : problem.witness) {
      if (!f.contains(node, image)) return;
      outlook.steps.push_back({node, image, 0, 0, 0, false});
    }
    if (!outlook.steps.empty()) follow(home, outlook);
  }

  /// The next step that decides something, or null if propagation has left the way.
  const Choice* nextStep() {
    for (; step != stepsEnd && f.contains(step->node, step->image); step++)
      if (!f.fixed(step->node))
        return new MapChoice(*this, step->node, step->image, {settled + step->settledBegin, settled + step->settledEnd},
                             step->count, step->last, middleOfRest());
    return nullptr;
  }

  /// Where images are many and each is settled quickly, halving them gives other threads something to take.
  int middleOfRest() const {
    constexpr int leastRest = 64;
    const int tried = step->settledEnd - step->settledBegin, size = f.size(step->node);
    if (step->last || tried < 2 || size - tried < std::max(leastRest, 4 * tried)) return -1;
    return *std::next(f.domain(step->node).begin(), size / 2);
  }

  int selectNode(Space& home) {
    using Select = MapNodeBranch::Select;
    switch (selectors ? selectors->node.select : Select::Auto) {
      case Select::Auto:
      case Select::SizeMin: break;
      case Select::First: return bestNode(f, [](int) { return 0; });
      case Select::DegreeMax: return bestNode(f, [&](int node) { return patternDegree(f, node); });
      case Select::AfcSizeMax:
        return bestNode(f, [&, problem = problemOf(f)](int node) {
          const double failures = problem == nullptr ? 0 : problem->failures[node].load(std::memory_order_relaxed);
          return (1 + patternDegree(f, node) + failures) / f.size(node);
        });
      case Select::Random:
        return bestNode(f, [skipped = selectors->node.random(f.nodeCount() - f.fixedCount())](int) mutable {
          return skipped-- == 0 ? 1 : 0;
        });
      case Select::MeritMin: return bestNode(f, [&](int node) { return -selectors->node.merit(home, f, node); });
      case Select::MeritMax: return bestNode(f, [&](int node) { return selectors->node.merit(home, f, node); });
    }
    return smallestDomain(f);
  }

  int selectValue(Space& home, int node) {
    using Select = MapValBranch::Select;
    const MapDomain domain = f.domain(node);
    switch (selectors ? selectors->value.select : Select::DegreeMax) {
      case Select::DegreeMax: break;
      case Select::DegreeBiased: return drawByDegree(node);
      case Select::Min: return domain.min();
      case Select::Max: return *std::next(domain.begin(), domain.size() - 1);
      case Select::Random: return *std::next(domain.begin(), selectors->value.random(domain.size()));
      case Select::Function: {
        const int value = selectors->value.value(home, f, node);
        if (!domain.contains(value)) throw IllegalArgument("branch", "The value function chose no possible image");
        return value;
      }
    }
    return largestDegreeValue(f, node);
  }

  int drawByDegree(int node) {
    constexpr unsigned resolution = 1U << 30;
    const int likeliest = largestDegreeValue(f, node);
    const auto weight = [&](int value) { return std::ldexp(1.0, targetDegree(f, value) - targetDegree(f, likeliest)); };
    double left = 0;
    for (const int value : f.domain(node)) left += weight(value);
    left *= selectors->value.random(resolution) / static_cast<double>(resolution);
    for (const int value : f.domain(node))
      if ((left -= weight(value)) < 0) return value;
    return likeliest;
  }

  MapView f;
  /// Null for the default ones, which makes cloning cheaper.
  Kept<Selectors> selectors;
  Tally* tally;
  bool looksAhead = false, atRoot = true;
  const Outlook::Step *step = nullptr, *stepsEnd = nullptr;
  int* settled = nullptr;
};

}  // namespace

}  // namespace Graphs

void branch(Home home, MapVar f, const MapNodeBranch& node, const MapValBranch& value) {
  using Node = MapNodeBranch::Select;
  using Value = MapValBranch::Select;
  if (((node.select == Node::MeritMin || node.select == Node::MeritMax) && !node.merit) ||
      (value.select == Value::Function && !value.value))
    throw InvalidFunction("branch");
  if ((node.select == Node::Random && !node.random) ||
      ((value.select == Value::Random || value.select == Value::DegreeBiased) && !value.random))
    throw UninitializedRnd("branch");
  if (!home.failed()) (void)new (home) Graphs::MapBrancher(home, f, {node, value}, nullptr);
}

MapCounter::MapCounter(Home home, MapVar f) {
  const Graphs::MatchProblem* const problem = Graphs::problemOf(f);
  auto* const tally = new (home) Graphs::Tally(home, problem == nullptr ? 1 : problem->symmetryFactor);
  object(tally);
  if (!home.failed()) (void)new (home) Graphs::MapBrancher(home, f, {}, tally);
}

std::uint64_t MapCounter::multiplicity() const {
  if (object() == nullptr) return 1;
  const auto& tally = *static_cast<const Graphs::Tally*>(object());
  return Graphs::saturatingProduct(tally.factor, std::max<std::uint64_t>(tally.counted, 1));
}

}  // namespace Gecode
