#include "engines.hh"

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <gecode/graph/search.hh>
#include <gecode/search.hh>
#include <stdexcept>

namespace Testing {

using namespace Gecode;

namespace {

using Visit = std::function<void(Space&)>;

template <class Running>
void drain(Space& root, const Search::Options& options, const Visit& visit) {
  Running engine(&root, options);
  while (const std::unique_ptr<Space> solution{engine.next()}) visit(*solution);
}

/// With the library's threads. Gecode 6.2's own count a thief as busy only after its theft, and so may end with the
/// stolen subtree unsearched.
void drainOnThreads(Space& root, Search::Options options, bool optimising, const Visit& visit) {
  SearchSettings settings;
  options.threads = settings.threads = 2;
  SearchRun run(settings);
  const auto take = [&](Space& solution) { return visit(solution), true; };
  optimising ? run.branchAndBound(root, take, options) : run.depthFirst(root, take, options);
}

/// Remembers that it stopped: the restart engine's own stopped() is also true when no-goods have ended the search.
class NodeLimit : public Search::Stop {
 public:
  explicit NodeLimit(unsigned long most) : most(most) {}
  bool stop(const Search::Statistics& statistics, const Search::Options&) override {
    if (statistics.node > most) reached = true;
    return reached;
  }
  std::atomic<bool> reached{false};

 private:
  unsigned long most;
};

template <template <class> class Plain>
void runOn(Engine engine, Space& root, Search::Options options, const Visit& visit) {
  constexpr unsigned unlimited = 1000000;
  switch (engine) {
    case Engine::Copying: options.c_d = 1; break;
    case Engine::Adaptive: options.c_d = 3; break;
    case Engine::Recomputing: options.c_d = options.a_d = unlimited; break;
    case Engine::Threads: return drainOnThreads(root, options, std::is_same_v<Plain<Space>, BAB<Space>>, visit);
    case Engine::Discrepancies: options.d_l = unlimited; return drain<LDS<Space>>(root, options, visit);
    case Engine::Restarts:
      options.cutoff = Search::Cutoff::geometric(1, 1.5);
      options.nogoods_limit = unlimited;
      return drain<RBS<Space, Plain>>(root, options, visit);
    case Engine::Portfolio:
      options.assets = 2;
      options.slice = 2;
      return drain<PBS<Space, Plain>>(root, options, visit);
  }
  drain<Plain<Space>>(root, options, visit);
}

std::function<std::unique_ptr<Space>()> maker(const std::function<void(AnyModel&)>& post, bool optimising) {
  return [&post, optimising] {
    auto model = std::make_unique<Searchable<AnyModel>>();
    model->optimising = optimising;
    post(*model);
    return model;
  };
}

template <class Variable>
void updateAll(Space& home, std::vector<Variable>& copies, std::vector<Variable>& originals) {
  copies.resize(originals.size());
  for (std::size_t i = 0; i < copies.size(); i++) copies[i].update(home, originals[i]);
}

}  // namespace

const char* nameOf(Engine engine) {
  constexpr const char* names[] = {"search with copying",
                                   "search with adaptive recomputation",
                                   "search with full recomputation",
                                   "search with two threads",
                                   "limited discrepancy search",
                                   "search with restarts and no-goods",
                                   "a portfolio"};
  return names[static_cast<int>(engine)];
}

void runEngine(Engine engine, Space& root, bool optimising, const Visit& visit, unsigned long mostNodes) {
  if (optimising && engine == Engine::Discrepancies) throw std::logic_error("LDS cannot optimise");
  if (root.status() == SS_FAILED) return;
  NodeLimit limit(mostNodes);
  Search::Options options;
  options.stop = &limit;
  optimising ? runOn<BAB>(engine, root, options, visit) : runOn<DFS>(engine, root, options, visit);
  if (limit.reached) throw std::runtime_error(nameOf(engine) + std::string(" needs too many search nodes"));
}

std::vector<Solution> checkEngines(const std::function<std::unique_ptr<Space>()>& make,
                                   const std::function<Solution(const Space&)>& valuesOf, const EngineChecks& checks) {
  std::optional<std::vector<Solution>> first;
  for (const Engine engine : checks.engines) {
    std::vector<Solution> found;
    runEngine(
        engine, *make(), false, [&](Space& solution) { found.push_back(valuesOf(solution)); }, checks.mostNodes);
    const std::size_t listed = found.size();
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    if (engine != Engine::Restarts && listed != found.size() * (engine == Engine::Portfolio ? 2 : 1))
      ADD_FAILURE() << nameOf(engine) << " repeats solutions: " << found.size() << " of " << listed << " differ";
    if (!first) first = found;
    if (found != *first)
      ADD_FAILURE() << nameOf(engine) << " finds " << found.size() << " solutions, which are not the " << first->size()
                    << " of " << nameOf(checks.engines[0]);
  }
  return first.value();
}

std::optional<long long> checkOptimum(const std::function<std::unique_ptr<Space>()>& make,
                                      const std::function<long long(const Space&)>& costOf,
                                      const EngineChecks& checks) {
  std::vector<std::optional<long long>> optima;
  for (const Engine engine : checks.engines) {
    if (engine == Engine::Discrepancies) continue;
    std::optional<long long> last;
    runEngine(
        engine, *make(), true, [&](Space& solution) { last = costOf(solution); }, checks.mostNodes);
    optima.push_back(last);
    EXPECT_EQ(last, optima[0]) << nameOf(engine) << " finds another optimum";
  }
  return optima.at(0);
}

AnyModel::AnyModel(AnyModel& other) : Space(other) {
  updateAll(*this, graphs, other.graphs);
  updateAll(*this, maps, other.maps);
  updateAll(*this, ints, other.ints);
}

void AnyModel::constrain(const Space& best) {
  rel(*this, ints.at(0), IRT_LE, static_cast<const AnyModel&>(best).ints[0].val());
}

Solution AnyModel::values() const {
  const auto require = [](bool assigned) {
    if (!assigned) throw std::runtime_error("the branchers leave a variable open");
  };
  Solution all;
  for (const GraphVar& x : graphs) {
    require(x.assigned());
    for (const Graphs::BitSpan members : {x.glb().nodes(), x.glb().edges()}) {
      for (const int member : members) all.push_back(member);
      all.push_back(-1);
    }
  }
  for (const MapVar& f : maps) {
    require(f.assigned());
    for (const int image : f.images()) all.push_back(image);
  }
  for (const IntVar& number : ints) all.push_back(number.val());
  return all;
}

std::vector<Solution> checkEngines(const std::function<void(AnyModel&)>& post, const EngineChecks& checks) {
  return checkEngines(
      maker(post, false), [](const Space& solution) { return static_cast<const AnyModel&>(solution).values(); },
      checks);
}

std::optional<long long> checkOptimum(const std::function<void(AnyModel&)>& post, const EngineChecks& checks) {
  return checkOptimum(
      maker(post, true), [](const Space& solution) { return static_cast<const AnyModel&>(solution).ints.at(0).val(); },
      checks);
}

}  // namespace Testing
