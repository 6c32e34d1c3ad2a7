#pragma once

#include <gecode/graph/var-imp.hh>
#include <iosfwd>

namespace Gecode {

class GraphView;

/// A variable whose values are the subgraphs of a reference graph, the empty one included.
class GECODE_GRAPH_EXPORT GraphVar : public VarImpVar<Graphs::GraphVarImp>, public Graphs::GraphQueries<GraphVar> {
 public:
  GraphVar() = default;
  GraphVar(Space& home, const ReferenceGraph& graph);
  GraphVar(const GraphView& view);
};

/// Prints a value as `({a, b}, {a->b})`, and a domain as its lower bound, `..` and its upper bound.
GECODE_GRAPH_EXPORT std::ostream& operator<<(std::ostream& out, const GraphVar& x);

class GraphVarArgs;
class GraphVarArray;

/// \cond
template <>
class ArrayTraits<GraphVarArgs> {
 public:
  using StorageType = GraphVarArgs;
  using ValueType = GraphVar;
  using ArgsType = GraphVarArgs;
};
template <>
class ArrayTraits<GraphVarArray> : public ArrayTraits<GraphVarArgs> {
 public:
  using StorageType = GraphVarArray;
};
template <>
class ArrayTraits<VarArgArray<GraphVar>> : public ArrayTraits<GraphVarArgs> {};
template <>
class ArrayTraits<VarArray<GraphVar>> : public ArrayTraits<GraphVarArray> {};
/// \endcond

/// Graph variables as arguments.
class GECODE_GRAPH_EXPORT GraphVarArgs : public VarArgArray<GraphVar> {
 public:
  using VarArgArray<GraphVar>::VarArgArray;
  GraphVarArgs() = default;
  /// `n` new variables over `graph`.
  GraphVarArgs(Space& home, int n, const ReferenceGraph& graph);
};

/// Graph variables as a member of a space.
class GECODE_GRAPH_EXPORT GraphVarArray : public VarArray<GraphVar> {
 public:
  using VarArray<GraphVar>::VarArray;
  GraphVarArray() = default;
  /// `n` new variables over `graph`.
  GraphVarArray(Space& home, int n, const ReferenceGraph& graph);
};

}  // namespace Gecode
