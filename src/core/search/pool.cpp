#include "core/search/pool.hh"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <list>
#include <mutex>
#include <utility>

#include "core/search/divisible.hh"
#include "core/search/pieces.hh"
#include "core/search/threads.hh"

namespace Gecode::Graphs {

namespace {

/// Restarting engines cannot be divided later, so there must be enough of them to outlast those that end early.
constexpr std::size_t restartingPiecesPerThread = 16;
/// A restarting engine lets the next one run after so many search nodes.
constexpr std::uint64_t nodesPerTurn = 200;
/// An engine runs this long before it is divided, which is many times the cost of waking a thread.
constexpr std::chrono::microseconds leastTimeUndivided(250);

/// Its width depends on the version of Gecode.
using RestartLimit = decltype(std::declval<const Search::Cutoff&>()());

/// The limits of one cutoff, for any number of engines.
class SharedLimits {
 public:
  explicit SharedLimits(Search::Cutoff* cutoff) : cutoff(cutoff) {}
  RestartLimit at(std::size_t restart) {
    const std::lock_guard<std::mutex> lock(mutex);
    while (limits.size() <= restart) limits.push_back(limits.empty() ? (*cutoff)() : ++*cutoff);
    return limits[restart];
  }

 private:
  Search::Cutoff* cutoff;
  std::vector<RestartLimit> limits;
  std::mutex mutex;
};

class SharedCutoff : public Search::Cutoff {
 public:
  explicit SharedCutoff(SharedLimits& limits) : limits(limits) {}
  RestartLimit operator()() const override { return limits.at(restarts); }
  RestartLimit operator++() override { return limits.at(++restarts); }

 private:
  SharedLimits& limits;
  std::size_t restarts = 0;
};

class Pool {
 public:
  Pool(const SearchRun::Visitor& visit, const Search::Options& options, bool optimising)
      : visit(visit), optimising(optimising), options(options.expand()), limits(options.cutoff) {}

  PoolOutcome run(Space& root) {
    if (root.status() == SS_FAILED) return {true, {}};
    const auto threads = static_cast<std::size_t>(options.threads);
    if (options.cutoff == nullptr) {
      queue.push_back(std::make_unique<Task>(*this, std::unique_ptr<Space>(root.clone())));
    } else {
      const Pieces pieces(root, restartingPiecesPerThread * threads, [this] { return mustEnd({}); });
      if (!pieces.complete()) return {};
      for (std::size_t piece = 0; piece < pieces.size(); piece++)
        queue.push_back(std::make_unique<Task>(*this, pieces.open(piece)));
    }
    const auto abandon = [this] {
      const std::lock_guard<std::mutex> lock(mutex);
      ended = true;
      changed.notify_all();
    };
    onThreads(
        threads, [this] { work(); }, abandon);
    for (const std::unique_ptr<Task>& task : queue)
      if (task && task->restarting) total += task->restarting->statistics();
    return {!ended, total};
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// A subtree, and the stop object of its engine.
  struct Task : Search::Stop {
    Task(Pool& pool, std::unique_ptr<Space> root) : pool(pool), root(std::move(root)) {}

    bool stop(const Search::Statistics& statistics, const Search::Options&) override {
      steps++;
      if (restarting) return paused = pool.mustEnd(statistics) || steps % nodesPerTurn == 0;
      if (divided) return pool.ended;
      const std::uint64_t improvements = pool.improvements.load(std::memory_order_relaxed);
      if (std::exchange(heard, improvements) != improvements) divisible->tighten();
      divided = statistics.node > 0 && pool.starving.load(std::memory_order_relaxed) &&
                Clock::now() - start > leastTimeUndivided;
      if (divided) divisible->divide();
      return pool.mustEnd(divisible->statistics());
    }

    Pool& pool;
    std::unique_ptr<Space> root;
    std::unique_ptr<DivisibleSearch> divisible;
    std::unique_ptr<RBS<Space, DFS>> restarting;
    Clock::time_point start;
    std::uint64_t steps = 0;
    /// The pool's `improvements` when the engine was last told of them.
    std::uint64_t heard = 0;
    bool paused = false, divided = false;
  };
  using Queue = std::list<std::unique_ptr<Task>>;

  /// A limit on failures sees those of the asking engine and of all that have ended.
  bool mustEnd(Search::Statistics statistics) {
    statistics.fail += pastFailures.load(std::memory_order_relaxed);
    if (options.stop != nullptr && options.stop->stop(statistics, options)) ended = true;
    return ended.load(std::memory_order_relaxed);
  }

  std::size_t waiting() const { return queue.size() - busy; }

  /// An optimisation keeps the order of a sequential search, whose early solutions the brancher has made the good ones.
  /// In any other search only the thread that was divided goes on in that order, and the others take large subtrees.
  void work() {
    std::unique_lock<std::mutex> lock(mutex);
    for (;;) {
      while (!ended && waiting() == 0 && busy > 0) {
        starving = true;
        changed.wait(lock);
      }
      if (ended || waiting() == 0) return;
      const auto place = std::find_if(queue.begin(), queue.end(), [](const auto& task) { return task != nullptr; });
      std::unique_ptr<Task> task = std::move(*place);
      busy++;
      lock.unlock();
      Queue rest;
      const Search::Statistics statistics = options.cutoff != nullptr ? takeTurn(task, rest) : search(*task, rest);
      task.reset();
      lock.lock();
      total += statistics;
      pastFailures = total.fail;
      if (!rest.empty()) starving = false;
      if (!optimising && options.cutoff == nullptr && !rest.empty()) {
        queue.splice(queue.begin(), rest, rest.begin());
        rest.reverse();
      }
      queue.splice(options.cutoff != nullptr ? queue.end() : place, rest);
      queue.erase(place);
      busy--;
      changed.notify_all();
    }
  }

  /// Returns the number of improvements that the space now knows of.
  std::uint64_t constrain(Space& space) {
    const std::lock_guard<std::mutex> lock(visiting);
    if (best && !space.failed()) space.constrain(*best);
    return improvements;
  }

  void report(std::unique_ptr<Space> solution) {
    const std::lock_guard<std::mutex> lock(visiting);
    if (best) solution->constrain(*best);
    if (ended || solution->status() == SS_FAILED) return;
    if (!visit(*solution)) ended = true;
    if (!optimising) return;
    best = std::move(solution);
    improvements++;
  }

  Search::Options optionsFor(Task& task) const {
    Search::Options own = options;
    own.threads = 1;
    own.clone = false;
    own.stop = &task;
    return own;
  }

  /// Searches until the engine has ended or was divided, and leaves the open subtrees in `rest`.
  Search::Statistics search(Task& task, Queue& rest) {
    task.start = Clock::now();
    if (optimising) task.heard = constrain(*task.root);
    task.divisible = std::make_unique<DivisibleSearch>(std::move(task.root), optionsFor(task),
                                                       [this](Space& space) { constrain(space); });
    for (DivisibleSearch::Leaf leaf; (leaf = task.divisible->next()).space;)
      if (leaf.solved)
        report(std::move(leaf.space));
      else
        rest.push_back(std::make_unique<Task>(*this, std::move(leaf.space)));
    return task.divisible->statistics();
  }

  /// Moves the task to `rest` unless its engine has ended; only then are its statistics returned.
  Search::Statistics takeTurn(std::unique_ptr<Task>& task, Queue& rest) {
    if (!task->restarting) {
      if (task->root->status() == SS_FAILED) return {};
      Search::Options own = optionsFor(*task);
      own.cutoff = new SharedCutoff(limits);
      task->restarting = std::make_unique<RBS<Space, DFS>>(task->root.release(), own);
    }
    task->paused = false;
    while (std::unique_ptr<Space> solution{task->restarting->next()}) report(std::move(solution));
    if (!task->paused) return task->restarting->statistics();
    rest.push_back(std::move(task));
    return {};
  }

  const SearchRun::Visitor& visit;
  const bool optimising;
  const Search::Options options;
  SharedLimits limits;

  /// Guards the visitor and `best`.
  std::mutex visiting;
  std::unique_ptr<Space> best;
  std::atomic<std::uint64_t> improvements{0};

  std::mutex mutex;
  std::condition_variable changed;
  /// A task that a thread works on leaves a null in its place.
  Queue queue;
  std::size_t busy = 0;
  Search::Statistics total;
  std::atomic<std::uint64_t> pastFailures{0};
  /// Whether a thread waits for work.
  std::atomic<bool> starving{false};
  std::atomic<bool> ended{false};
};

}  // namespace

PoolOutcome searchOnThreads(Space& root, const SearchRun::Visitor& visit, const Search::Options& options,
                            bool optimising) {
  return Pool(visit, options, optimising).run(root);
}

}  // namespace Gecode::Graphs
