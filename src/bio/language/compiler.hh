#pragma once

#include <gecode/graph/path.hh>
#include <gecode/graph/reify.hh>
#include <gecode/search.hh>

#include "bio/language/sums.hh"

namespace Gecode::Graphs::Language {

/// One of the models that answering a query takes.
struct Plan {
  /// With the program's own statements, and without the nodes that it leaves out.
  explicit Plan(std::shared_ptr<const Program> program);

  std::shared_ptr<const Program> program;
  std::vector<const Statement*> statements;
  std::vector<int> leftOut;
  /// Null if the model has none.
  std::shared_ptr<const Objective> objective;
  ScaledCosts scaled;
};

/// A formula that must hold, or must not.
struct Literal {
  const Formula* formula;
  bool holds;

  /// The call, if that is what must hold; or else null.
  const Call* call() const { return holds && formula->kind == Formula::Kind::Call ? formula->call.get() : nullptr; }
};

/// The statements as a conjunction, with `and` and negated `or` taken apart.
std::vector<Literal> conjunctsOf(const std::vector<const Statement*>& statements);

/// Posts a plan on a model, which must not be cloned while the compiler is in use.
class Compiler {
 public:
  enum class Search {
    One,    ///< For one solution, the best if there is an objective. It may reach a solution more than once.
    Best,   ///< For the best solutions, each once
    All,    ///< For all solutions, each once
    Shown,  ///< The same, but it decides the variables that are shown first
  };

  /// `search` is the one that will follow, and `extended` says whether others will post on the model before that.
  Compiler(QueryModel& model, Search search, bool extended);

  void postConstraints();
  void postSearch();

  /// Whether the search gives all solutions that show the same in a row.
  bool groupsSolutions() const;
  /// What suits that search.
  Gecode::Search::Options searchOptions(const SearchRun& run) const;

  /// What was posted, for people.
  std::vector<std::string> explanation;
  std::vector<std::string> warnings;

 private:
  /// A limit on positive weights of one graph.
  struct Budget {
    GraphWeights weights;
    IntVar total;
    std::string text;
  };
  /// What is known of one graph variable, for the constraint that gives it its shape.
  struct Shape {
    const Call* call = nullptr;
    std::vector<Budget> budgets;
    std::vector<std::vector<int>> atLeastOne;
    /// The graph's part of the objective, or the weights by which a graph that holds it counts there.
    std::optional<Budget> cost;
    /// Posts the brancher that suits the shape.
    std::function<void()> guide;
  };

  // compiler.cpp: conditions
  void leaveOut();
  void require(const Literal& literal);
  void requireCall(const Call& call);
  bool requireMembers(const Call& call);
  BoolVar truthOf(const Formula& formula);
  BoolVar truthOfCall(const Call& call);
  BoolVar membership(IntVar node, const NodeSet& set);
  BoolVar joined(BoolOpType operation, const BoolVarArgs& parts);
  GraphCondition conditionFor(const Call& call);
  IntVar variableOf(NodeRef node);
  IntVar nodeIn(int graph, NodeRef node);

  // numbers.cpp: arithmetic
  void compare(const Formula& formula, IntRelType relation, const std::optional<BoolVar>& truth);
  IntVar totalOf(const WholeSum& sum);
  IntVar added(const IntArgs& coefficients, const IntVarArgs& terms, Span span);
  IntVar within(Span span);
  IntVar numberOf(const Call& call, int most);
  IntVar countOf(const NodeSet& set, std::optional<int> graph);
  void postObjective();

  // shapes.cpp: weighted constraints and search
  void chooseShapes(const std::vector<Literal>& conjuncts);
  void inheritCosts(const std::vector<Literal>& conjuncts);
  void postShape(int graph);
  PathOptions pathOptions(int graph, const std::optional<Budget>& weighted, const std::string& text);
  void postPath(int graph, const std::optional<Budget>& weighted);
  bool postCycleAsPath(int graph, const std::optional<Budget>& weighted);
  bool isPlainPath() const;
  void branchOnGraph(int graph);
  void branchOnNodes(const std::vector<int>& variables);

  void tell(std::string line) { explanation.push_back(std::move(line)); }

  QueryModel& home;
  const Plan& plan;
  const Program& program;
  const Network& network;
  const Search search;
  const bool extended;
  const NodeGroups twins;
  std::vector<Shape> shapes;
  /// The Booleans of the conditions on whole graphs, which are worth deciding first.
  BoolVarArgs cases;
  /// The graphs that are the result of an operation on others.
  std::vector<bool> derived;
  /// Whether every condition is one that the shapes' own bounds know.
  bool folded = true;
  /// Whether the model is one path, which is left to its own brancher.
  bool plainPath = false;
};

}  // namespace Gecode::Graphs::Language
