#pragma once

#include <functional>
#include <gecode/search.hh>
#include <memory>

namespace Gecode::Graphs {

/// Gecode's depth-first engine on one subtree, which can be told to hand back what it has not searched yet.
///
/// An engine does not show its open nodes. So it searches spaces that wrap the model's and pass on clone, choice and
/// commit. To the engine, every node that is not to be branched on is a solution; after divide(), that is every node.
class DivisibleSearch {
 public:
  /// Brings a space up to the best solution that is known.
  using Constrain = std::function<void(Space&)>;

  /// A solution, or the root of a subtree that is left to the caller.
  struct Leaf {
    std::unique_ptr<Space> space;
    bool solved = false;
  };

  /// `options` must ask for one thread.
  DivisibleSearch(std::unique_ptr<Space> root, Search::Options options, Constrain constrain);

  /// The leaves in the order of the tree; one without a space once the engine has ended or was stopped.
  Leaf next();
  /// The stop object may call these two.
  void divide() { dividing = true; }
  /// Each space is constrained once more before it is used.
  void tighten() { bound++; }

  /// Without the nodes that were handed back.
  Search::Statistics statistics() const;

 private:
  class Wrapper;
  class Delegate;

  Constrain constrain;
  bool dividing = false;
  unsigned long bound = 0, failures = 0, handedBack = 0;
  StatusStatistics propagation;
  std::unique_ptr<DFS<Space>> engine;
};

}  // namespace Gecode::Graphs
