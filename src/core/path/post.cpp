#include <gecode/graph/basic.hh>

#include "core/path/bound.hh"
#include "core/relaxation/shape.hh"
#include "core/var/arguments.hh"

namespace Gecode {

namespace {

constexpr const char* location = "path";

/// Sets the cost once the graph is assigned, and costs nothing before.
class FinalWeight : public MixBinaryPropagator<GraphView, Graphs::PC_GRAPH_VAL, Int::IntView, Int::PC_INT_NONE> {
 public:
  FinalWeight(Home home, GraphView x, Int::IntView cost, const GraphWeights& weights)
      : MixBinaryPropagator(home, x, cost), weights(home, weights) {}
  FinalWeight(Space& home, FinalWeight& other) : MixBinaryPropagator(home, other), weights(home, other.weights) {}
  Actor* copy(Space& home) override { return new (home) FinalWeight(home, *this); }
  size_t dispose(Space& home) override {
    MixBinaryPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (!x0.assigned()) return ES_FIX;
    GECODE_ME_CHECK(x1.eq(home, weights->of(x0.glb())));
    return home.ES_SUBSUMED(*this);
  }

 private:
  Graphs::Kept<GraphWeights> weights;
};

void checkArguments(const GraphVar& x, const IntOrVar& source, const IntOrVar& target, const PathOptions& options) {
  for (const IntOrVar& end : {source, target})
    if (end.isConstant()) Graphs::checkNode(x, end.min(), location);
  for (const std::vector<int>& nodes : options.atLeastOne)
    for (const int node : nodes) Graphs::checkNode(x, node, location);
  options.atMostOne.check(x.graph(), location);
  for (const PathOptions::Budget& budget : options.budgets) budget.weights.check(x.graph(), location);
  if (options.weights) options.weights->check(x.graph(), location);
  if (options.weights.has_value() != (options.cost.varimp() != nullptr))
    throw Graphs::IllegalArgument(location, "Weights and a cost variable must be given together");
}

void recordFacts(Home home, const PathGuide& guide) {
  using Graphs::ShapeKind;
  const PathOptions& options = guide.options;
  Graphs::ShapeConstraint shape = Graphs::ShapeConstraint(ShapeKind::Path).between(guide.source, guide.target);
  if (options.maxLength) shape.limitedTo(options.maxLength->asVariable(home));
  if (options.weights) shape.weighing(*options.weights, options.cost);
  recordShape(home, guide.x, shape);
  for (const PathOptions::Budget& budget : options.budgets) {
    shape = Graphs::ShapeConstraint(ShapeKind::Budget).limitedTo(budget.most.asVariable(home));
    shape.weights = budget.weights;
    recordShape(home, guide.x, shape);
  }
}

/// What decides the cost and the limits, with no search of the graph.
void postSums(Home home, const PathGuide& guide) {
  const PathOptions& options = guide.options;
  const auto below = [&](const IntOrVar& most) {
    const IntVar sum(home, Int::Limits::min, Int::Limits::max);
    rel(home, sum, IRT_LQ, most.asVariable(home));
    return sum;
  };
  if (options.maxLength) edgeCount(home, guide.x, below(*options.maxLength));
  for (const PathOptions::Budget& budget : options.budgets) weights(home, guide.x, budget.weights, below(budget.most));
  if (options.weights) weights(home, guide.x, *options.weights, options.cost);
}

void postFilters(Home home, const PathGuide& guide) {
  using namespace Graphs::Path;
  const PathOptions& options = guide.options;
  const Views views{guide.x, guide.source, guide.target};
  if (options.maxLength)
    postDistances(home, views, std::nullopt, options.maxLength->asVariable(home), false, options.hurry);
  for (const PathOptions::Budget& budget : options.budgets)
    postDistances(home, views, budget.weights, budget.most.asVariable(home), false, options.hurry);
  if (options.deferFiltering) {
    if (options.weights) (void)new (home) FinalWeight(home, guide.x, options.cost, *options.weights);
    return;
  }
  if (options.weights) weights(home, guide.x, *options.weights, options.cost);
  if (home.failed()) return;
  if (options.ipl != IPL_BND)
    return Bound(home, guide, options.ipl == IPL_DEF ? Bound::Effort::Default : Bound::Effort::Full, true)
        .postFilters(home, false);
  postCuts(home, views, options.atMostOne);
  if (options.weights) postDistances(home, views, options.weights, options.cost, false, options.hurry);
}

}  // namespace

PathGuide path(Home home, GraphVar x, IntOrVar source, IntOrVar target, const PathOptions& options) {
  using namespace Graphs::Path;
  checkArguments(x, source, target, options);
  PathGuide guide{x, source.asVariable(home), target.asVariable(home), options};
  if (home.failed()) return guide;
  const PostInfo tracing(home);
  const Views views{x, guide.source, guide.target};

  postDegrees(home, views);
  atMostOneNode(home, x, options.atMostOne);
  for (const std::vector<int>& nodes : options.atLeastOne)
    if (nodes.size() == 1)
      hasNode(home, x, nodes.front());
    else
      nodeCount(home, x, IntSet(nodes.data(), static_cast<int>(nodes.size())), IntVar(home, 1, Int::Limits::max));
  if (home.failed()) return guide;

  recordFacts(home, guide);
  if (options.ipl == IPL_VAL || options.ipl == IPL_BASIC)
    postSums(home, guide);
  else
    postFilters(home, guide);
  return guide;
}

PathGuide path(Home home, GraphVar x, IntOrVar source, IntOrVar target, IntOrVar maxLength) {
  PathOptions options;
  options.maxLength = maxLength;
  return path(home, x, source, target, options);
}

PathGuide path(Home home, GraphVar x, IntOrVar source, IntOrVar target, const GraphWeights& weights, IntVar cost) {
  PathOptions options;
  options.weights = weights;
  options.cost = cost;
  return path(home, x, source, target, options);
}

PathGuide path(Home home, GraphVar x, IntOrVar source, IntOrVar target, IntOrVar maxLength, const GraphWeights& weights,
               IntVar cost) {
  PathOptions options;
  options.maxLength = maxLength;
  options.weights = weights;
  options.cost = cost;
  return path(home, x, source, target, options);
}

}  // namespace Gecode
