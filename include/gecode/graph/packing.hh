#pragma once

/// \file
/// Weighted set packing in which pairs of items earn a bonus: the core of a network alignment. A solution is written as
/// the list of its items.

#include <cstdint>
#include <functional>
#include <gecode/graph/reference.hh>
#include <gecode/graph/search.hh>
#include <gecode/int.hh>
#include <memory>
#include <optional>
#include <vector>

namespace Gecode {

namespace Graphs::Packing {
class Neighbourhoods;
struct Access;
}  // namespace Graphs::Packing

/// Items use resources, and no resource serves two chosen items. A choice is worth the scores of its items and of the
/// links between them. Immutable, cheap to copy, and safe to share between threads.
class GECODE_GRAPH_EXPORT SetPacking {
 public:
  struct Item {
    /// At least one.
    std::vector<int> resources;
    int score = 0;
    /// What the greedy rule of the brancher weighs it by; it leaves an item without merit alone.
    int merit = 0;
    /// Whether every solution has it.
    bool required = false;
  };
  /// Joins two items that share no resource, and that no other link joins. Its score and merit are positive.
  struct Link {
    int one, other;
    int score = 1;
    int merit = 1;
  };

  /// Throws Graphs::OutOfLimits for a resource or item that does not exist, or if a worth could leave Gecode's
  /// integers, and Graphs::IllegalArgument if an item or link breaks the rules above.
  SetPacking(int resourceCount, std::vector<Item> items, std::vector<Link> links = {});
  SetPacking() : SetPacking(0, {}) {}

  int itemCount() const { return static_cast<int>(data->items.size()); }
  int linkCount() const { return static_cast<int>(data->links.size()); }
  int resourceCount() const { return static_cast<int>(data->users.size()); }
  /// Its resources are in increasing order.
  const Item& item(int item) const { return data->items[item]; }
  const Link& link(int link) const { return data->links[link]; }
  /// The items that use a resource.
  const std::vector<int>& users(int resource) const { return data->users[resource]; }
  /// The other item and the number of each of an item's links.
  Graphs::Neighbours linksAt(int item) const { return data->graph.incident(item); }

  /// Throws Graphs::IllegalArgument unless the items exist and share no resource.
  int worth(const std::vector<int>& items) const;
  /// What no choice exceeds, found without any search.
  int ceiling() const { return data->ceiling; }

 private:
  struct Data {
    std::vector<Item> items;
    std::vector<Link> links;
    std::vector<std::vector<int>> users;
    Graphs::Topology graph;
    int ceiling;
  };
  std::shared_ptr<const Data> data;
};

/// A packing constraint that has been posted, as branch() takes it. Like a variable, it belongs to one space.
class GECODE_GRAPH_EXPORT PackingGuide : LocalHandle {
 public:
  /// For the copy constructor of its holder.
  void update(Space& home, PackingGuide& other);

 private:
  friend struct Graphs::Packing::Access;
};

/// The items whose `chosen` is 1 are a solution that is worth `worth`. It is complete for the resources. Unless `level`
/// is IPL_VAL or IPL_BASIC, a linear relaxation also bounds the worth and decides items, once `worth` has a lower bound
/// to test; that takes up to 150 passes over the open items and their links. Throws Graphs::ArgumentSizeMismatch.
GECODE_GRAPH_EXPORT PackingGuide pack(Home home, const SetPacking& packing, const BoolVarArgs& chosen, IntVar worth,
                                      IntPropLevel level = IPL_DEF);

/// Tries `start` as a whole, if it has items. Then it follows the relaxation if there is one, and otherwise the greedy
/// rule GWMIN2 on links and then on items. It is complete under any side constraint, and gives each solution once.
GECODE_GRAPH_EXPORT void branch(Home home, const PackingGuide& guide, const std::vector<int>& start = {});

/// Some items of a larger packing. Their links to the chosen items outside have become scores.
struct PackingPart {
  SetPacking packing;
  /// The number that each item has in the whole.
  std::vector<int> origin;
  /// What it holds of a solution of the whole.
  std::vector<int> start;
};

/// The undecided items in components that share neither a resource nor a link, smallest first, so that each can be
/// solved by itself. `chosen` has been propagated. Throws Graphs::ArgumentSizeMismatch.
GECODE_GRAPH_EXPORT std::vector<PackingPart> splitPacking(const SetPacking& packing, const BoolVarArgs& chosen,
                                                          const std::vector<int>& start = {});

/// A packing as a space, whose worth branch and bound maximises.
class GECODE_GRAPH_EXPORT PackingModel : public Space {
 public:
  /// Without `branching` it has no brancher; `branch(model, model.guide(), start)` adds the usual one.
  explicit PackingModel(const SetPacking& packing, const std::vector<int>& start = {}, bool branching = true);

  const SetPacking& packing() const { return posted; }
  /// Whether each item is in the solution.
  const BoolVarArray& chosen() const { return selection; }
  /// The worth.
  IntVar cost() const { return objective; }
  const PackingGuide& guide() const { return constraint; }
  /// The items that are chosen so far, in any space.
  std::vector<int> chosenItems() const;

  Space* copy() override;
  void constrain(const Space& best) override;
  /// These two serve improvePacking(); under any other restart engine they do what Space's do, and in a portfolio
  /// they keep the branchers.
  bool master(const MetaInfo& info) override;
  bool slave(const MetaInfo& info) override;

 protected:
  PackingModel(PackingModel& other);

 private:
  friend struct Graphs::Packing::Access;

  SetPacking posted;
  BoolVarArray selection;
  IntVar objective;
  PackingGuide constraint;
  Graphs::Packing::Neighbourhoods* neighbourhoods = nullptr;
};

/// The neighbourhoods of improvePacking(). The defaults suit a model with side constraints.
struct PackingNeighbourhoods {
  /// The items around which the search begins; all of them if this is empty.
  std::vector<int> seeds;
  /// A neighbourhood frees about `items` items, around so many seeds.
  std::size_t seedsAtOnce = 1, items = 100;
  /// It is left after more failures than this. With 0 its relaxation is only rounded, once.
  unsigned failures = 30;
  /// What a better solution must gain.
  int leastGain = 1;
  /// Told the worth of each solution.
  std::function<void(int worth)> improved;
};

/// Improves a solution of the model by large neighbourhood search on Gecode's restart engine, until nothing around the
/// seeds or around a change gains. The run's seed decides the answer, whatever its threads.
GECODE_GRAPH_EXPORT std::vector<int> improvePacking(PackingModel& model, const std::vector<int>& solution,
                                                    SearchRun& run, const PackingNeighbourhoods& neighbourhoods = {});

struct PackingOptimum {
  std::vector<int> items;
  int worth = 0;
  /// What no solution exceeds; above `worth` only if the run stopped.
  int bound = 0;
};

/// Makes the model on which a part is searched, with the part's start and no further constraint.
using PackingModelMaker = std::function<std::unique_ptr<PackingModel>(const PackingPart& part)>;

/// The best solution, by branch and bound on each component, which is split again where its bound decides enough items.
/// `start` is a solution, and may leave the required items out. Worths and bounds are reported to the run. Gives
/// nothing if the required items share a resource.
GECODE_GRAPH_EXPORT std::optional<PackingOptimum> maximizePacking(const SetPacking& packing,
                                                                  const std::vector<int>& start, SearchRun& run,
                                                                  const PackingModelMaker& makeModel = {});

/// For each item of a solution, how much worth is lost if it is forbidden and the best is made of that. The best is
/// sought exactly, but among the `reach` items nearest to it, while the others stay as they are. The list ends early if
/// the run stops.
GECODE_GRAPH_EXPORT std::vector<int> packingLosses(const SetPacking& packing, const std::vector<int>& solution,
                                                   SearchRun& run, std::size_t reach = 40);

}  // namespace Gecode
