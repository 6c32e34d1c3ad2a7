#pragma once

#include <functional>
#include <gecode/graph/map.hh>
#include <gecode/graph/var.hh>
#include <vector>

namespace Gecode {

/// Which nodes (or edges) of the target a node (or edge) of the pattern may map to. By default, any.
struct MatchLabels {
  /// One label for each node (or edge). Where a side has none, each one's number is its label.
  std::vector<int> pattern, target;
  /// Whether a label of the pattern accepts a label of the target; if unset, equal labels do. It is called only while
  /// match() is posted.
  std::function<bool(int patternLabel, int targetLabel)> compatible;
};

/// How match() prunes. Every filter has the same solutions, and checks a node's edges once the node is fixed. D(i) is
/// the domain of pattern node i, and N the neighbourhood; each rule says when a stays in D(i).
enum class MatchFilter {
  Auto,     ///< Staged filters at the root, counts of common neighbours, and a look-ahead
  AllDiff,  ///< C1, which the others include: all images differ
  C2,       ///< D(j) meets N(a) for each j in N(i)
  C3,       ///< The domains of N(i) together have as many values in N(a) as N(i) has nodes
  C4,       ///< C3 for the nodes of each type in N(i)
  C5,       ///< C3 for the nodes within 1, 2, ... `radius` steps
  Lad       ///< N(i) has a matching into N(a)
};

/// What match() does about symmetries of the pattern: those that keep its labels, and the domains as they are when it
/// is posted. Unless they are kept, later constraints must not tell symmetric nodes apart.
enum class MatchSymmetry {
  Keep,    ///< Every mapping is a solution
  Break,   ///< Of the mappings that differ by a symmetry, exactly one is a solution
  Exploit  ///< Breaks what is cheap to find and worth breaking; MapCounter still counts every mapping
};

struct MatchOptions {
  /// The images have no edges among them but those of the pattern.
  bool induced = false;
  MatchLabels nodes, edges;
  /// Empty, or for each target node the one node that no match uses together with it (and the reverse), or -1.
  std::vector<int> rivals;

  MatchFilter filter = MatchFilter::Auto;
  /// The strength of C1, as for distinct().
  IntPropLevel allDifferent = IPL_DEF;
  /// The k of C5.
  int radius = 2;
  MatchSymmetry symmetry = MatchSymmetry::Keep;
  /// Lets Auto skip its costlier root filters, and Exploit its symmetries, once a short look-ahead has seen a match.
  /// Turn it off if all matches are wanted.
  bool staged = true;
  /// Asked now and then while match() is posted. Once it returns true, what remains of the preparation is skipped, and
  /// symmetries may stay unbroken. The current StopToken has the same effect, but match() throws Graphs::Stopped if
  /// that stops it before the graphs and labels are indexed.
  std::function<bool()> stop;
  /// Empty, or an image for each node. If `staged` and they are a match, the default brancher finds it first.
  std::vector<int> hint;
};

/// How much of a pattern an inexact match may lack. The edges of a missing node do not count.
struct MissingLimits {
  int nodes = 0, edges = 0;
  /// Nodes and edges together.
  int both = 0;
};

/// f is injective and maps the pattern's edges to distinct edges of the target, heeding direction, loops and labels.
/// f has a node for each node of the pattern and a value for each node of the target. Both graphs are directed, or
/// neither.
///
/// Besides the filter, IPL_VAL only checks forward. IPL_BND adds a look-ahead of bounded work, and is the default with
/// MatchFilter::Auto. IPL_DOM keeps only the images that some match uses, which may take exponential time.
GECODE_GRAPH_EXPORT void match(Home home, const ReferenceGraph& pattern, const ReferenceGraph& target, MapVar f,
                               const MatchOptions& options = {}, IntPropLevel level = IPL_DEF);

/// The pattern occurs, by f, in the value of `target`. The filter and the level apply to its reference graph.
GECODE_GRAPH_EXPORT void match(Home home, const ReferenceGraph& pattern, GraphVar target, MapVar f,
                               const MatchOptions& options = {}, IntPropLevel level = IPL_DEF);

/// The value of `pattern` occurs, by f, in the target. If f has one value more than the target has nodes, the nodes
/// that are not in `pattern` take that last value, and only they; otherwise their images are free. The filters are
/// degrees and C2, whatever the options say, and symmetries must be kept.
GECODE_GRAPH_EXPORT void match(Home home, GraphVar pattern, const ReferenceGraph& target, MapVar f,
                               const MatchOptions& options = {});
GECODE_GRAPH_EXPORT void match(Home home, GraphVar pattern, GraphVar target, MapVar f,
                               const MatchOptions& options = {});

/// All of the pattern but what `missing` allows occurs, by f, in the target. f has one value more than the target has
/// nodes, which the missing nodes take. Returns the part that occurs, for `branch(home, f, part)`.
GECODE_GRAPH_EXPORT GraphVar matchInexactly(Home home, const ReferenceGraph& pattern, const ReferenceGraph& target,
                                            MapVar f, const MissingLimits& missing, const MatchOptions& options = {});

}  // namespace Gecode
