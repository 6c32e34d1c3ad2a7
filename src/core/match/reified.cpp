#include <gecode/graph/map-branch.hh>

#include "core/actor/reify-one.hh"

namespace Gecode {

namespace {

GraphCondition::Monotony monotonyOf(const MatchOptions& options) {
  return options.induced ? GraphCondition::Monotony::None : GraphCondition::Monotony::Growing;
}

}  // namespace

void match(Home home, const ReferenceGraph& pattern, GraphVar target, MapVar f, const MatchOptions& options,
           Reify control) {
  if (options.symmetry != MatchSymmetry::Keep)
    throw Graphs::IllegalArgument("match", "A reified match keeps the pattern's symmetries");
  GECODE_POST;
  const IntVarArgs images(home, f.nodeCount(), 0, std::max(f.valueCount() - 1, 0));
  channel(home, f, images);
  const auto post = [pattern, options, values = f.valueCount()](Home own, GraphVar x, const IntVarArgs& ints) {
    const MapVar g(own, ints.size(), values);
    channel(own, g, ints);
    match(own, pattern, x, g, options);
  };
  Graphs::reifyOnGraph(home, target, images, control, post, monotonyOf(options));
}

void occurs(Home home, const ReferenceGraph& pattern, GraphVar target, const MatchOptions& options) {
  occurs(home, pattern, target, options, BoolVar(home, 1, 1));
}

void occurs(Home home, const ReferenceGraph& pattern, GraphVar target, const MatchOptions& options, Reify control) {
  const auto post = [pattern, options](Home own, const GraphVarArgs& x, const IntVarArgs&) {
    const MapVar f(own, pattern.nodeCount(), x[0].topology().nodeCount());
    match(own, pattern, x[0], f, options);
    branch(own, f);
  };
  reify(home, {{target}, {}, post, monotonyOf(options)}, control);
}

}  // namespace Gecode
