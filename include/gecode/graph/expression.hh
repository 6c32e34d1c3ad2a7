#pragma once

/// \file
/// Graph variables in Gecode's MiniModel: `rel(home, nodeCount(x) + 2 * edgeCount(y) <= limit)`.

#include <functional>
#include <gecode/graph/weights.hh>
#include <gecode/minimodel.hh>
#include <type_traits>
#include <vector>

namespace Gecode {

/// A linear expression over counts and sums of graphs, integer and Boolean variables. A relation between these records
/// its row as linearRow() does. It is also a LinIntExpr, and so may be part of any other expression, which does not.
class GECODE_GRAPH_EXPORT GraphExpr : public LinIntExpr {
 public:
  /// Posts what defines a term, and returns its variable.
  using Term = std::function<IntVar(Home home)>;

  explicit GraphExpr(Term term);
  explicit GraphExpr(int constant);
  explicit GraphExpr(const IntVar& x);
  explicit GraphExpr(const BoolVar& x);

  /// This and `factor` times `other`. Throws Int::OutOfLimits if a number leaves Gecode's integers.
  GraphExpr plus(int factor, const GraphExpr& other) const;

 private:
  class Poster;
  struct Sum {
    std::vector<int> factors;
    std::vector<Term> terms;
    int constant = 0;
  };
  explicit GraphExpr(Sum sum);

  Sum sum;
};

/// The values that the post functions of the same names constrain.
GECODE_GRAPH_EXPORT GraphExpr nodeCount(const GraphVar& x);
GECODE_GRAPH_EXPORT GraphExpr nodeCount(const GraphVar& x, const IntSet& among);
GECODE_GRAPH_EXPORT GraphExpr edgeCount(const GraphVar& x);
GECODE_GRAPH_EXPORT GraphExpr edgeCount(const GraphVar& x, const IntSet& among);
GECODE_GRAPH_EXPORT GraphExpr degree(const GraphVar& x, int node);
GECODE_GRAPH_EXPORT GraphExpr inDegree(const GraphVar& x, int node);
GECODE_GRAPH_EXPORT GraphExpr outDegree(const GraphVar& x, int node);
GECODE_GRAPH_EXPORT GraphExpr weights(const GraphVar& x, const GraphWeights& table);

GECODE_GRAPH_EXPORT BoolExpr hasNode(const GraphVar& x, int node);
GECODE_GRAPH_EXPORT BoolExpr hasNode(const GraphVar& x, const IntVar& node);
GECODE_GRAPH_EXPORT BoolExpr hasEdge(const GraphVar& x, int edge);
GECODE_GRAPH_EXPORT BoolExpr hasEdge(const GraphVar& x, const IntVar& edge);

/// Equal, different, a subgraph and a supergraph.
GECODE_GRAPH_EXPORT BoolExpr operator==(const GraphVar& x, const GraphVar& y);
GECODE_GRAPH_EXPORT BoolExpr operator!=(const GraphVar& x, const GraphVar& y);
GECODE_GRAPH_EXPORT BoolExpr operator<=(const GraphVar& x, const GraphVar& y);
GECODE_GRAPH_EXPORT BoolExpr operator>=(const GraphVar& x, const GraphVar& y);

namespace Graphs {

template <class T>
constexpr bool isLinearOperand =
    std::is_same_v<T, GraphExpr> || std::is_same_v<T, int> || std::is_same_v<T, IntVar> || std::is_same_v<T, BoolVar>;
/// `Result`, for two linear operands of which at least one is a GraphExpr.
template <class A, class B, class Result>
using OnGraphExpr = std::enable_if_t<
    isLinearOperand<A> && isLinearOperand<B> && (std::is_same_v<A, GraphExpr> || std::is_same_v<B, GraphExpr>), Result>;

}  // namespace Graphs

inline GraphExpr operator*(int factor, const GraphExpr& e) { return GraphExpr(0).plus(factor, e); }
inline GraphExpr operator*(const GraphExpr& e, int factor) { return factor * e; }
inline GraphExpr operator-(const GraphExpr& e) { return -1 * e; }

template <class A, class B>
Graphs::OnGraphExpr<A, B, GraphExpr> operator+(const A& a, const B& b) {
  return GraphExpr(a).plus(1, GraphExpr(b));
}
template <class A, class B>
Graphs::OnGraphExpr<A, B, GraphExpr> operator-(const A& a, const B& b) {
  return GraphExpr(a).plus(-1, GraphExpr(b));
}
template <class A, class B>
Graphs::OnGraphExpr<A, B, LinIntRel> operator==(const A& a, const B& b) {
  return {a - b, IRT_EQ, 0};
}
template <class A, class B>
Graphs::OnGraphExpr<A, B, LinIntRel> operator!=(const A& a, const B& b) {
  return {a - b, IRT_NQ, 0};
}
template <class A, class B>
Graphs::OnGraphExpr<A, B, LinIntRel> operator<=(const A& a, const B& b) {
  return {a - b, IRT_LQ, 0};
}
template <class A, class B>
Graphs::OnGraphExpr<A, B, LinIntRel> operator<(const A& a, const B& b) {
  return {a - b, IRT_LE, 0};
}
template <class A, class B>
Graphs::OnGraphExpr<A, B, LinIntRel> operator>=(const A& a, const B& b) {
  return {a - b, IRT_GQ, 0};
}
template <class A, class B>
Graphs::OnGraphExpr<A, B, LinIntRel> operator>(const A& a, const B& b) {
  return {a - b, IRT_GR, 0};
}

}  // namespace Gecode
