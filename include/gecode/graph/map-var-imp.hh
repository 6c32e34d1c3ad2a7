#pragma once

#include <gecode/graph/map-domain.hh>
#include <gecode/graph/var-imp.hh>

namespace Gecode::Graphs {

constexpr ModEvent ME_MAP_FAILED = Set::ME_SET_FAILED;  ///< A node lost its last image
constexpr ModEvent ME_MAP_NONE = Set::ME_SET_NONE;      ///< Nothing changed
constexpr ModEvent ME_MAP_VAL = Set::ME_SET_VAL;        ///< Every node has its image
constexpr ModEvent ME_MAP_FIXED = Set::ME_SET_BB;       ///< Some node got its image
constexpr ModEvent ME_MAP_DOM = Set::ME_SET_LUB;        ///< Some node lost a possible image

constexpr PropCond PC_MAP_VAL = Set::PC_SET_VAL;     ///< Run when every node has its image
constexpr PropCond PC_MAP_FIXED = Set::PC_SET_CGLB;  ///< Run when a node gets its image
constexpr PropCond PC_MAP_DOM = Set::PC_SET_ANY;     ///< Run on any change

/// What an advisor learns of a change: the node whose domain shrank, unless there were several.
class MapDelta : public Delta {
 public:
  explicit MapDelta(int node = -1) : changed(node) {}
  bool any() const { return changed < 0; }
  int node() const { return changed; }

 private:
  int changed;
};

class MatchProblem;

/// What the first match() on a map variable tells its branchers.
struct MapContext {
  ReferenceGraph pattern, target;
  /// A relaxation of the variable's constraints, or null.
  std::shared_ptr<const MatchProblem> problem;
};

/// The domain of a map variable: a set of possible images for each node. With few values the sets are bitsets in one
/// block. With many, a small set is a sorted list and a large one a bitset that clones share until one changes it.
class GECODE_GRAPH_EXPORT MapVarImp : public Set::SetVarImpBase {
 public:
  MapVarImp(Space& home, int nodes, int values);
  MapVarImp* copy(Space& home) { return copied() ? static_cast<MapVarImp*>(forward()) : clone(home); }

  bool assigned() const { return fixedCount == nodes; }
  /// Null until match() is posted.
  const MapContext* context() const { return matched; }
  void setContext(MapContext context);
  /// What the look-ahead of that match() knows in this space, or null. It is cloned with the variable.
  LocalObject* lookAhead() const { return lookedAhead; }
  void setLookAhead(LocalObject* state) { lookedAhead = state; }

  void subscribe(Space& home, Propagator& p, PropCond pc, bool schedule = true) {
    SetVarImpBase::subscribe(home, p, pc, assigned(), schedule);
  }
  void subscribe(Space& home, Advisor& a, bool fail) { SetVarImpBase::subscribe(home, a, assigned(), fail); }
  void reschedule(Space& home, Propagator& p, PropCond pc) { SetVarImpBase::reschedule(home, p, pc, assigned()); }

 private:
  friend class MapEdit;
  template <class>
  friend class MapQueries;
  class Store;

  struct Row {
    enum class Form { OwnBits, SharedBits, List };
    union {
      Word* bits;
      int* list;
    };
    int size;
    Form form;
  };

  MapVarImp(Space& home, MapVarImp& other);
  MapVarImp* clone(Space& home);
  bool isNarrow() const;
  void allocate(Space& home);
  MapDomain domain(int node) const {
    const Row& row = rows[node];
    return row.form == Row::Form::List ? MapDomain(row.list, row.size) : MapDomain(BitSpan(row.bits, values), row.size);
  }

  Store* store;
  const MapContext* matched = nullptr;
  LocalObject* lookedAhead = nullptr;
  int nodes, values, fixedCount = 0;
  Row* rows = nullptr;
  /// The nodes that have their image, in the order in which they got it.
  int* fixed = nullptr;
};

/// What map variables and views alike tell of a domain. `Self` has varimp().
template <class Self>
class MapQueries {
 public:
  /// The number of pattern nodes.
  int nodeCount() const { return imp().nodes; }
  /// The number of values that an image may take.
  int valueCount() const { return imp().values; }

  /// The possible images of a node.
  MapDomain domain(int node) const { return imp().domain(node); }
  int size(int node) const { return imp().rows[node].size; }
  bool contains(int node, int value) const { return domain(node).contains(value); }
  /// Whether the node has one possible image left.
  bool fixed(int node) const { return size(node) == 1; }
  /// The image of a fixed node.
  int image(int node) const { return domain(node).min(); }
  /// The image of each node, or -1 where it is not fixed.
  std::vector<int> images() const {
    std::vector<int> all(nodeCount());
    for (int node = 0; node < nodeCount(); node++) all[node] = fixed(node) ? image(node) : -1;
    return all;
  }

  int fixedCount() const { return imp().fixedCount; }
  /// The fixed nodes in the order in which they were fixed, so that a propagator need only look at the new ones.
  int fixedNode(int position) const { return imp().fixed[position]; }

  /// The names that the graphs of match() give, or else the numbers. A value past the target's nodes is "none".
  std::string nodeName(int node) const {
    return imp().matched != nullptr ? imp().matched->pattern.nodeName(node) : std::to_string(node);
  }
  std::string valueName(int value) const {
    if (imp().matched == nullptr) return std::to_string(value);
    return value < imp().matched->target.nodeCount() ? imp().matched->target.nodeName(value) : "none";
  }

 private:
  const MapVarImp& imp() const { return *static_cast<const Self*>(this)->varimp(); }
};

}  // namespace Gecode::Graphs
