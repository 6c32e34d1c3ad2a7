#include <gecode/graph/basic.hh>
#include <gecode/graph/expression.hh>
#include <gecode/graph/optimize.hh>
#include <gecode/graph/relation.hh>

#include "core/var/arguments.hh"

namespace Gecode {

/// The sum as one node of a LinIntExpr, whose own linear nodes would hide the row.
class GECODE_GRAPH_HIDDEN GraphExpr::Poster : public NonLinIntExpr {
 public:
  explicit Poster(Sum sum) : sum(std::move(sum)) {}

  IntVar post(Home home, IntVar* given, const IntPropLevels& levels) const override {
    const IntVarArgs terms = postTerms(home);
    if (terms.size() == 1 && sum.factors[0] == 1 && sum.constant == 0 && given == nullptr) return terms[0];
    const IntVar total = result(home, given);
    linearRow(home, factors() + -1, terms + total, IRT_EQ, -sum.constant, levels.linear());
    return total;
  }
  void post(Home home, IntRelType relation, int c, const IntPropLevels& levels) const override {
    linearRow(home, factors(), postTerms(home), relation, rightSide(c), levels.linear());
  }
  void post(Home home, IntRelType relation, int c, BoolVar holds, const IntPropLevels& levels) const override {
    linear(home, factors(), postTerms(home), relation, rightSide(c), holds, levels.linear());
  }

 private:
  IntArgs factors() const { return {static_cast<int>(sum.factors.size()), sum.factors.data()}; }
  IntVarArgs postTerms(Home home) const {
    IntVarArgs variables;
    for (const Term& term : sum.terms) variables << term(home);
    return variables;
  }
  int rightSide(long long c) const {
    Int::Limits::check(c - sum.constant, "GraphExpr");
    return static_cast<int>(c - sum.constant);
  }

  Sum sum;
};

GraphExpr::GraphExpr(Sum sum) : LinIntExpr(new Poster(sum)), sum(std::move(sum)) {}
GraphExpr::GraphExpr(Term term) : GraphExpr(Sum{{1}, {std::move(term)}, 0}) {}
GraphExpr::GraphExpr(int constant) : GraphExpr(Sum{{}, {}, constant}) {}
GraphExpr::GraphExpr(const IntVar& x) : GraphExpr(Term([x](Home) { return x; })) {}
GraphExpr::GraphExpr(const BoolVar& x)
    : GraphExpr(Term([x](Home home) {
        const IntVar number(home, 0, 1);
        linearRow(home, IntArgs{1}, BoolVarArgs{x}, IRT_EQ, number);
        return number;
      })) {}

GraphExpr GraphExpr::plus(int factor, const GraphExpr& other) const {
  const auto checked = [](long long number) {
    Int::Limits::check(number, "GraphExpr");
    return static_cast<int>(number);
  };
  Sum total = sum;
  total.constant = checked(sum.constant + 1LL * factor * other.sum.constant);
  for (const int each : other.sum.factors) total.factors.push_back(checked(1LL * factor * each));
  total.terms.insert(total.terms.end(), other.sum.terms.begin(), other.sum.terms.end());
  return GraphExpr(std::move(total));
}

namespace {

/// The value that `post(home, value)` constrains.
template <class Post>
GraphExpr valueOf(Post post) {
  return GraphExpr(GraphExpr::Term([post](Home home) {
    const IntVar value(home, Int::Limits::min, Int::Limits::max);
    post(home, value);
    return value;
  }));
}

/// A constraint with a reified form.
class Reifiable : public BoolExpr::Misc {
 public:
  using Post = std::function<void(Home, Reify)>;
  explicit Reifiable(Post reified) : reified(std::move(reified)) {}

  void post(Home home, BoolVar holds, bool negated, const IntPropLevels&) override {
    reified(home, negated ? expr(home, !holds) : holds);
  }

 private:
  Post reified;
};

BoolExpr truthOf(Reifiable::Post post) { return BoolExpr(new Reifiable(std::move(post))); }

BoolExpr related(const GraphVar& x, GraphRelType relation, const GraphVar& y) {
  Graphs::checkSameGraph(x, y, "rel");
  return truthOf([=](Home home, Reify reify) {
    reify.var().one() ? rel(home, x, relation, y) : rel(home, x, relation, y, reify);
  });
}

}  // namespace

GraphExpr nodeCount(const GraphVar& x) {
  return valueOf([=](Home home, IntVar value) { nodeCount(home, x, value); });
}
GraphExpr nodeCount(const GraphVar& x, const IntSet& among) {
  return valueOf([=](Home home, IntVar value) { nodeCount(home, x, among, value); });
}
GraphExpr edgeCount(const GraphVar& x) {
  return valueOf([=](Home home, IntVar value) { edgeCount(home, x, value); });
}
GraphExpr edgeCount(const GraphVar& x, const IntSet& among) {
  return valueOf([=](Home home, IntVar value) { edgeCount(home, x, among, value); });
}
GraphExpr degree(const GraphVar& x, int node) {
  return valueOf([=](Home home, IntVar value) { degree(home, x, node, value); });
}
GraphExpr inDegree(const GraphVar& x, int node) {
  return valueOf([=](Home home, IntVar value) { inDegree(home, x, node, value); });
}
GraphExpr outDegree(const GraphVar& x, int node) {
  return valueOf([=](Home home, IntVar value) { outDegree(home, x, node, value); });
}
GraphExpr weights(const GraphVar& x, const GraphWeights& table) {
  return valueOf([=](Home home, IntVar value) { weights(home, x, table, value); });
}

BoolExpr hasNode(const GraphVar& x, int node) {
  return truthOf([=](Home home, Reify reify) { hasNode(home, x, node, reify); });
}
BoolExpr hasNode(const GraphVar& x, const IntVar& node) {
  return truthOf([=](Home home, Reify reify) { hasNode(home, x, node, reify); });
}
BoolExpr hasEdge(const GraphVar& x, int edge) {
  return truthOf([=](Home home, Reify reify) { hasEdge(home, x, edge, reify); });
}
BoolExpr hasEdge(const GraphVar& x, const IntVar& edge) {
  return truthOf([=](Home home, Reify reify) { hasEdge(home, x, edge, reify); });
}

BoolExpr operator==(const GraphVar& x, const GraphVar& y) { return related(x, GRT_EQ, y); }
BoolExpr operator!=(const GraphVar& x, const GraphVar& y) { return related(x, GRT_NQ, y); }
BoolExpr operator<=(const GraphVar& x, const GraphVar& y) { return related(x, GRT_SUB, y); }
BoolExpr operator>=(const GraphVar& x, const GraphVar& y) { return related(x, GRT_SUP, y); }

}  // namespace Gecode
