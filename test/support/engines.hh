#pragma once

/// \file
/// Checks a model that is too large for brute force, by comparing Gecode's engines on it:
///
///     const auto solutions = checkEngines([&](AnyModel& home) {
///       const GraphVar x = home.graphVar(graph);
///       cycle(home, x);
///       branch(home, x);
///     });
///     EXPECT_EQ(solutions.size(), 90U);
///
/// Use it on both sides of every size at which a propagator or brancher changes its method.

#include <functional>
#include <gecode/graph/map.hh>
#include <gecode/graph/var.hh>
#include <gecode/int.hh>
#include <memory>
#include <optional>
#include <vector>

namespace Testing {

/// Numbers that tell one solution of a model from every other.
using Solution = std::vector<int>;

enum class Engine { Copying, Adaptive, Recomputing, Threads, Discrepancies, Restarts, Portfolio };
const char* nameOf(Engine engine);

/// A space on which restarts and portfolios list all solutions. Gecode's default would start again after each
/// solution, and drop the branchers of a portfolio.
template <class Model>
class Searchable : public Model {
 public:
  using Model::Model;
  Searchable() = default;
  Searchable(Searchable& other) : Model(other), optimising(other.optimising) {}
  Gecode::Space* copy() override { return new Searchable(*this); }
  bool master(const Gecode::MetaInfo& info) override {
    if (info.type() == Gecode::MetaInfo::PORTFOLIO) return true;
    if (optimising) return Gecode::Space::master(info);
    if (info.solution() == 0) info.nogoods().post(*this);
    return false;
  }

  /// Whether the engines are to call constrain().
  bool optimising = false;
};

/// Shows `visit` each solution of one engine on a clone of `root`, which is Searchable. LDS cannot optimise. When
/// listing, a portfolio shows each solution twice, and restarts may repeat some. Throws after `mostNodes` search nodes.
void runEngine(Engine engine, Gecode::Space& root, bool optimising, const std::function<void(Gecode::Space&)>& visit,
               unsigned long mostNodes = 2000000);

struct EngineChecks {
  /// Leave out Discrepancies if the search tree is meant to depend on failure counts or random numbers.
  std::vector<Engine> engines{Engine::Copying,       Engine::Adaptive, Engine::Recomputing, Engine::Threads,
                              Engine::Discrepancies, Engine::Restarts, Engine::Portfolio};
  /// For each engine. LDS searches the top of the tree once for each number of discrepancies.
  unsigned long mostNodes = 200000;
};

/// For a space class of your own: `make` gives a fresh Searchable<Model>. Fails the running test unless all engines
/// list the same solutions, each once. Returns them sorted.
std::vector<Solution> checkEngines(const std::function<std::unique_ptr<Gecode::Space>()>& make,
                                   const std::function<Solution(const Gecode::Space&)>& valuesOf,
                                   const EngineChecks& checks = {});
/// The same for the last solution of branch and bound, of which `costOf` must agree. The spaces must be `optimising`.
/// Returns nothing if there is no solution.
std::optional<long long> checkOptimum(const std::function<std::unique_ptr<Gecode::Space>()>& make,
                                      const std::function<long long(const Gecode::Space&)>& costOf,
                                      const EngineChecks& checks = {});

/// A space with any variables. Those made by its functions form the solution, and the branchers must assign them.
class AnyModel : public Gecode::Space {
 public:
  AnyModel() = default;
  AnyModel(AnyModel& other);
  Gecode::Space* copy() override { return new AnyModel(*this); }
  void constrain(const Gecode::Space& best) override;

  Gecode::GraphVar graphVar(const Gecode::ReferenceGraph& graph) { return graphs.emplace_back(*this, graph); }
  Gecode::MapVar mapVar(int nodes, int values) { return maps.emplace_back(*this, nodes, values); }
  Gecode::IntVar intVar(int min, int max) { return ints.emplace_back(*this, min, max); }

  /// Each graph's nodes, -1, its edges and -1; then the images of each map; then the integers.
  Solution values() const;

  std::vector<Gecode::GraphVar> graphs;
  std::vector<Gecode::MapVar> maps;
  std::vector<Gecode::IntVar> ints;
};

/// `post` makes the variables, the constraints and the branchers, anew for each engine.
std::vector<Solution> checkEngines(const std::function<void(AnyModel&)>& post, const EngineChecks& checks = {});
/// Minimises the first integer variable.
std::optional<long long> checkOptimum(const std::function<void(AnyModel&)>& post, const EngineChecks& checks = {});

}  // namespace Testing
