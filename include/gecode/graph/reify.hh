#pragma once

/// \file
/// Reified forms: any constraint on graph variables as a Boolean, to be negated or combined with others.

#include <functional>
#include <gecode/graph/match.hh>
#include <gecode/graph/path.hh>
#include <type_traits>

namespace Gecode {

/// A constraint, given by the function that posts it.
struct GraphCondition {
  /// Whether it goes on holding as the graphs change.
  enum class Monotony {
    None,
    Growing,   ///< It holds for all supergraphs of a solution, as existsPath() does
    Shrinking  ///< It holds for all subgraphs of a solution, as acyclic() does
  };
  using Poster = std::function<void(Home home, const GraphVarArgs& graphs, const IntVarArgs& ints)>;

  GraphVarArgs graphs;
  IntVarArgs ints;
  /// Is called with copies of the variables in a space of their own, at any time and by any thread, so it must hold no
  /// variable and no reference. It may add variables, and must branch on those that propagation does not assign: the
  /// condition then holds if they have some value.
  Poster post;
  Monotony monotony = Monotony::None;
  /// Delays `post` until all of `ints` are assigned, so that it can read their values.
  bool readsInts = false;
};

/// The control variable says whether the condition holds. It becomes 0 as soon as the condition's own propagators
/// would fail, and once it is 1 they filter as usual. It becomes 1, or the negation fails, when the variables are
/// assigned, or for a monotone condition as soon as it holds of the lower or the upper bounds. A run costs as much as
/// those propagators, and a clone copies them. If the stop token ends a search for added variables, the space fails.
GECODE_GRAPH_EXPORT void reify(Home home, const GraphCondition& condition, Reify control);

/// Each is reify() of the constraint of the same name.
GECODE_GRAPH_EXPORT void induced(Home home, GraphVar x, Reify control);
GECODE_GRAPH_EXPORT void existsPath(Home home, GraphVar x, IntOrVar source, IntOrVar target, Reify control);
GECODE_GRAPH_EXPORT void existsPath(Home home, GraphVar x, IntOrVar source, IntOrVar target, IntOrVar maxLength,
                                    Reify control);
GECODE_GRAPH_EXPORT void reachable(Home home, GraphVar x, IntOrVar root, Reify control);
GECODE_GRAPH_EXPORT void stronglyConnected(Home home, GraphVar x, Reify control);
GECODE_GRAPH_EXPORT void acyclic(Home home, GraphVar x, Reify control);
GECODE_GRAPH_EXPORT void tree(Home home, GraphVar x, Reify control);
GECODE_GRAPH_EXPORT void arborescence(Home home, GraphVar x, IntOrVar root, Reify control);
GECODE_GRAPH_EXPORT void cycle(Home home, GraphVar x, Reify control);
/// The functions in `options` are kept, and called as GraphCondition::post is.
GECODE_GRAPH_EXPORT void match(Home home, const ReferenceGraph& pattern, GraphVar target, MapVar f,
                               const MatchOptions& options, Reify control);

namespace Graphs {
GECODE_GRAPH_EXPORT void reifyPath(Home home, GraphVar x, IntOrVar source, IntOrVar target, Reify control);
}
/// A template, so that `path(home, x, source, target, {})` still means empty options.
template <class Control, class = std::enable_if_t<std::is_convertible_v<Control, Reify>>>
void path(Home home, GraphVar x, IntOrVar source, IntOrVar target, const Control& control) {
  Graphs::reifyPath(home, x, source, target, control);
}

/// The pattern has some match in the value of `target`. Unlike match() it gives each graph once, whatever the number of
/// matches. The functions in `options` are kept, and called as GraphCondition::post is.
GECODE_GRAPH_EXPORT void occurs(Home home, const ReferenceGraph& pattern, GraphVar target,
                                const MatchOptions& options = {});
GECODE_GRAPH_EXPORT void occurs(Home home, const ReferenceGraph& pattern, GraphVar target, const MatchOptions& options,
                                Reify control);

}  // namespace Gecode
