#pragma once

#include <gecode/graph.hh>
#include <gecode/graph/optimize.hh>
#include <map>
#include <string>
#include <vector>

namespace Mixed {

using namespace Gecode;
using Numbers = std::vector<int>;

/// A file whose lines are a word and some whole numbers. A word may stand on several lines.
class Instance {
 public:
  explicit Instance(const std::string& path);

  std::vector<Numbers> all(const std::string& word) const;
  Numbers list(const std::string& word) const;
  int number(const std::string& word) const { return list(word).at(0); }
  GraphWeights onNodes(const std::string& word) const { return {list(word), Numbers()}; }
  GraphWeights onEdges(const std::string& word) const { return {Numbers(), list(word)}; }
  /// From the words `nodes`, `directed`, `from` and `to`, each after the prefix.
  ReferenceGraph graph(const std::string& prefix = "") const;

 private:
  std::multimap<std::string, Numbers> lines;
};

/// The space of every family: `objective` is what the problem asks for, and the answer is `mapping` if there is one.
class Model : public Space {
 public:
  enum class Goal { Least, Most, Any };
  static constexpr int huge = 1'000'000'000;

  explicit Model(Goal goal) : goal(goal), objective(*this, 0, goal == Goal::Any ? 0 : huge) {}
  Model(Model& other) : Space(other), goal(other.goal), reportsNodes(other.reportsNodes) {
    objective.update(*this, other.objective);
    graphs.update(*this, other.graphs);
    mapping.update(*this, other.mapping);
  }
  Space* copy() override { return new Model(*this); }
  void constrain(const Space& best) override {
    rel(*this, objective, goal == Goal::Most ? IRT_GR : IRT_LE, static_cast<const Model&>(best).objective.val());
  }

  /// The one graph that is the answer.
  GraphVar answer(const ReferenceGraph& graph) { return (graphs = GraphVarArray(*this, 1, graph))[0]; }
  IntVar atMost(int limit) { return {*this, 0, limit}; }
  IntVar exactly(int value) { return {*this, value, value}; }

  Goal goal;
  IntVar objective;
  GraphVarArray graphs;
  IntVarArray mapping;
  bool reportsNodes = false;
};

/// A family only states its constraints. The search is the same for all.
struct Family {
  const char* name;
  Model::Goal goal;
  void (*post)(Model& home, const Instance& instance);
};
const std::vector<Family>& families();

}  // namespace Mixed
