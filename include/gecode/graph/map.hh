#pragma once

#include <functional>
#include <gecode/graph/map-var-imp.hh>
#include <gecode/int.hh>
#include <iosfwd>

namespace Gecode {

class MapView;

/// A variable whose values are the functions from `nodes` pattern nodes to `values` target nodes, both numbered from 0.
class GECODE_GRAPH_EXPORT MapVar : public VarImpVar<Graphs::MapVarImp>, public Graphs::MapQueries<MapVar> {
 public:
  MapVar() = default;
  /// Fails the space if there are nodes and no values.
  MapVar(Space& home, int nodes, int values);
  MapVar(const MapView& view);
};

/// Prints `{a->x, b->{y, z}}`.
GECODE_GRAPH_EXPORT std::ostream& operator<<(std::ostream& out, const MapVar& f);

/// f(node) = image.
GECODE_GRAPH_EXPORT void dom(Home home, MapVar f, int node, int image);
/// f(node) is one of `images`.
GECODE_GRAPH_EXPORT void dom(Home home, MapVar f, int node, const IntSet& images);

/// images[i] = f(i) for every node i. Domain consistent.
GECODE_GRAPH_EXPORT void channel(Home home, MapVar f, const IntVarArgs& images);

/// Fails once f is assigned, unless `holds` accepts its images. It prunes nothing before, and any thread may call it.
GECODE_GRAPH_EXPORT void checkImages(Home home, MapVar f, std::function<bool(const std::vector<int>& images)> holds);

/// All images differ. IPL_VAL removes the images of fixed nodes; IPL_BND, the default, also finds Hall sets by counting
/// in order of domain size; IPL_DOM is domain consistent, by matching.
GECODE_GRAPH_EXPORT void distinct(Home home, MapVar f, IntPropLevel level = IPL_DEF);

/// A map variable as propagators and branchers see it. Each update notifies once and returns its event.
class GECODE_GRAPH_EXPORT MapView : public VarImpView<MapVar>, public Graphs::MapQueries<MapView> {
 public:
  MapView() = default;
  MapView(const MapVar& variable) : VarImpView(variable.varimp()) {}

  ModEvent assign(Space& home, int node, int image);
  ModEvent remove(Space& home, int node, int image);
  ModEvent remove(Space& home, int node, const Graphs::MapDomain& images);
  /// Removes every possible image that is not in `images`.
  ModEvent keep(Space& home, int node, const Graphs::MapDomain& images);

  /// The delta that an advisor of a map view receives.
  static const Graphs::MapDelta& delta(const Delta& d) { return static_cast<const Graphs::MapDelta&>(d); }
};

inline MapVar::MapVar(const MapView& view) : VarImpVar(view.varimp()) {}
inline std::ostream& operator<<(std::ostream& out, const MapView& f) { return out << MapVar(f); }

namespace Graphs {

using Gecode::MapView;

/// Many changes to one map variable with one notification. Each change shows in the domain at once, and returns false
/// if it leaves the node without an image: the space must then fail. Otherwise commit() must follow. A bitset that is
/// passed in has valueCount() bits.
class GECODE_GRAPH_EXPORT MapEdit {
 public:
  MapEdit(Space& home, MapView f) : home(home), f(*f.varimp()), fixedBefore(f.fixedCount()) {}
  MapEdit(const MapEdit&) = delete;
  MapEdit& operator=(const MapEdit&) = delete;

  bool assign(int node, int image) { return keep(node, MapDomain(&image, 1)); }
  bool remove(int node, int image) { return !f.domain(node).contains(image) || remove(node, MapDomain(&image, 1)); }
  bool remove(int node, const MapDomain& images);
  bool keep(int node, const MapDomain& images);
  /// As keep() for each node. Those that share a bitset go on sharing one.
  bool keepForAll(const std::vector<int>& nodes, const MapDomain& images);

  /// Whether anything has changed since the last commit.
  bool changed() const { return changedNode != nothing; }
  /// Notifies the subscribers of all changes since the last commit.
  [[nodiscard]] ModEvent commit();

 private:
  static constexpr int nothing = -2, several = -1;

  Word* writable(int node);
  bool combine(int node, BitSpan images, Word flip);
  bool sift(int node, const MapDomain& images, bool kept);
  void makeList(int node, const int* sorted, int size);
  bool resized(int node, int size);

  Space& home;
  MapVarImp& f;
  int fixedBefore, changedNode = nothing;
  bool emptied = false;
};

}  // namespace Graphs
}  // namespace Gecode
