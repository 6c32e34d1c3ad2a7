#pragma once

#include <functional>
#include <gecode/kernel.hh>
#include <memory>
#include <vector>

namespace Gecode::Graphs {

/// A search tree cut, for shards or threads, into disjoint subtrees that together hold all of its solutions. The same
/// model is cut the same way in every process, as all cutting is done before any search can change failure counts or
/// random generators.
class Pieces {
 public:
  /// Cuts into about `wanted` pieces, or fewer if many nodes fail. `root` must outlive this object, unchanged. If
  /// `stopped` becomes true the cut is not complete(), and of no use.
  Pieces(Space& root, std::size_t wanted, const std::function<bool()>& stopped);

  bool complete() const { return finished; }
  std::size_t size() const { return pieces.size(); }
  /// The pieces of one of `takers`, who are numbered from 0.
  std::vector<std::size_t> shareOf(std::size_t taker, std::size_t takers) const;
  /// The root of a piece, not yet propagated.
  std::unique_ptr<Space> open(std::size_t piece) const { return recompute(pieces[piece]); }

 private:
  /// A node of the tree, as an alternative of its parent's choice. The root is -1.
  struct Node {
    int parent;
    const Choice* choice;
    unsigned alternative;
  };
  std::unique_ptr<Space> recompute(int node) const;
  /// The children of a node whose space this is. A solution has none, and becomes a piece.
  std::vector<int> cut(int node, Space& space);
  int depthOf(int node) const;

  Space& root;
  std::vector<std::unique_ptr<const Choice>> choices;
  std::vector<Node> nodes;
  std::vector<int> pieces;
  bool finished = false;
};

}  // namespace Gecode::Graphs
