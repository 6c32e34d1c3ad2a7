#pragma once

#include <cstdint>
#include <gecode/graph/reference.hh>
#include <vector>

namespace Gecode::Graphs::Align {

enum class ItemState : std::uint8_t { Open, Chosen, Rejected };

/// An alignment problem without its biology. Items (mappings) use resources (reactions), and no resource serves two
/// chosen items. A choice is worth the scores of its items and of the links (conserved edges) between them.
struct Packing {
  struct Item {
    /// In increasing order.
    std::vector<int> resources;
    int score = 0;
    /// What GWMIN2 weighs it by; it leaves an item without merit alone.
    int merit = 0;
  };
  /// Joins two items that share no resource. Its score and merit are positive.
  struct Link {
    int one, other;
    int score = 1;
    int merit = 1;
  };

  Packing(int resourceCount, std::vector<Item> items, std::vector<Link> links);

  int itemCount() const { return static_cast<int>(items.size()); }
  int linkCount() const { return static_cast<int>(links.size()); }
  int resourceCount() const { return static_cast<int>(users.size()); }
  Neighbours linksAt(int item) const { return graph.incident(item); }
  bool uses(int item, int resource) const;
  /// The worth of a choice.
  std::int64_t value(const std::vector<int>& chosen) const;
  /// What no choice exceeds, found without any search.
  std::int64_t ceiling() const;

  std::vector<Item> items;
  std::vector<Link> links;
  /// The items that use each resource.
  std::vector<std::vector<int>> users;
  /// Items that every solution has.
  std::vector<int> required;
  /// A solution that the search tries first.
  std::vector<int> start;

 private:
  Topology graph;
};

/// Open items that share neither a resource nor a link with any other open item.
struct Part {
  /// Its links to chosen items have become scores, and its start is what it holds of a solution of the whole.
  Packing packing;
  /// The number that each item has in the whole.
  std::vector<int> origin;
};

/// The independent parts of what is open, smallest first. No open item may share a resource with a chosen one.
std::vector<Part> splitOpenItems(const Packing& whole, const std::vector<ItemState>& states,
                                 const std::vector<int>& start);

/// The items that links and shared resources connect to `seed` without passing one that is `seen`. It marks them so.
std::vector<int> componentOf(const Packing& packing, int seed, std::vector<bool>& seen);

/// The item's score together with those of its links to chosen items.
int gainOf(const Packing& packing, int item, const ItemState* states);

}  // namespace Gecode::Graphs::Align
