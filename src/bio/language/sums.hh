#pragma once

#include "bio/language/syntax.hh"

/// From a query's arithmetic to whole weights. Most numbers of the language are sums over the nodes and edges of a
/// graph, so a whole expression becomes one weight for each of these.
namespace Gecode::Graphs::Language {

/// A sum in any kind of number.
template <class Number>
struct SumOf {
  /// An empty array stands for zeros.
  struct Weights {
    std::vector<Number> nodes, edges;
  };
  /// A number that is no such sum, and lies between 0 and `most`.
  struct Other {
    Number coefficient;
    const Call* call;
    int most;
  };

  std::map<int, Weights> graphs;
  std::vector<Other> others;
};

/// Within Gecode's integers.
using WholeSum = SumOf<int>;

/// The least and the greatest value that a sum, or one graph's part of it, can have.
struct Span {
  long long least = 0, most = 0;
};
Span spanOf(const WholeSum::Weights& weights);
Span spanOf(const WholeSum& sum);

/// `base` times `high`, plus `low`, is in `relation` to `bound`. Unless the sum is beyond Gecode's integers, `base` is
/// 0.
struct WholeComparison {
  WholeSum low, high;
  int base = 0;
  /// IRT_LQ, IRT_GQ, IRT_EQ or IRT_NQ.
  IntRelType relation = IRT_EQ;
  long long bound = 0;
  bool rounded = false;
};

/// For `sum` in `relation` to 0. If that is `required`, and an upper limit on positive weights, only the limit has to
/// fit.
WholeComparison wholeComparison(const Network& network, const LinearSum& sum, IntRelType relation, bool required);

/// The objective, always to be minimised.
class Objective {
 public:
  explicit Objective(const Program& program);

  const Costs& costs() const { return flat; }
  WholeSum whole(const ScaledCosts& scaled) const;
  /// The cost of a solution, given the values of WholeSum::others.
  double costOf(const QuerySolution& solution, const std::vector<int>& others) const;
  /// The value that the user's expression has at a cost.
  double valueOf(double cost) const;
  long long denominator() const { return divisor; }

 private:
  /// `flat` has the weights of all graphs in a row as its nodes, and as its edges one for each unit of each other term.
  Costs flattened() const;

  double constant, sign;
  long long divisor;
  SumOf<double> sum;
  Costs flat;
};

}  // namespace Gecode::Graphs::Language
