#include "search/pool.hh"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <set>
#include <thread>
#include <utility>

namespace Gecode::Graph {

namespace {

constexpr std::size_t piecesPerThread = 16;
/// The search nodes of one turn of a restarting engine.
constexpr std::uint64_t turn = 200;

/// The children of a space that branches, which becomes the first of them.
std::vector<std::unique_ptr<Space>> childrenOf(std::unique_ptr<Space> space) {
  const std::unique_ptr<const Choice> choice(space->choice());
  std::vector<std::unique_ptr<Space>> children(choice->alternatives());
  for (std::size_t at = 1; at < children.size(); at++) children[at].reset(space->clone());
  children[0] = std::move(space);
  for (unsigned at = 0; at < children.size(); at++) children[at]->commit(*choice, at);
  return children;
}

/// In a binary tree the last alternative holds all other values of a variable, and is about as large as its parent: so
/// only the others count as a level further down.
int levelOf(int parentLevel, std::size_t alternative, std::size_t alternatives) {
  return parentLevel + (alternative + 1 < alternatives ? 1 : 0);
}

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
  Pool(const SearchRun::Visitor& visit, const Search::Options& options)
      : visit(visit),
        options(options.expand()),
        threads(static_cast<std::size_t>(this->options.threads)),
        limits(options.cutoff) {}

  PoolOutcome run(Space& root) {
    if (root.status() == SS_FAILED) return {true, 0};
    add(std::make_unique<Piece>(*this, root.clone(), 0));
    std::vector<std::thread> helpers;
    guarded([&] {
      while (helpers.size() + 1 < threads) helpers.emplace_back([this] { guarded([this] { work(); }); });
      work();
    });
    for (std::thread& helper : helpers) helper.join();
    if (fault) std::rethrow_exception(fault);
    return {!ended, nodes};
  }

 private:
  /// A subtree, and the stop object of its engine.
  struct Piece : Search::Stop {
    Piece(Pool& pool, Space* space, int level) : pool(pool), space(space), level(level) {}
    bool stop(const Search::Statistics& statistics, const Search::Options&) override {
      return paused = pool.mustEnd(statistics) || (pool.options.cutoff != nullptr && ++steps % turn == 0);
    }

    Pool& pool;
    std::unique_ptr<Space> space;
    int level;
    std::unique_ptr<Search::Base<Space>> engine;
    std::uint64_t steps = 0, counted = 0;
    bool paused = false;
  };
  using PieceList = std::vector<std::unique_ptr<Piece>>;

  template <class Work>
  void guarded(Work work) {
    try {
      work();
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex);
      fault = std::current_exception();
      ended = true;
      changed.notify_all();
    }
  }

  bool mustEnd(const Search::Statistics& statistics) {
    if (options.stop != nullptr && options.stop->stop(statistics, options)) ended = true;
    return ended.load(std::memory_order_relaxed);
  }

  void add(std::unique_ptr<Piece> piece) {
    if (!piece->engine) levels.insert(piece->level);
    waiting.push_back(std::move(piece));
  }

  void work() {
    PieceList made;
    std::unique_lock<std::mutex> lock(mutex);
    for (;;) {
      changed.wait(lock, [&] { return ended || !waiting.empty() || busy == 0; });
      if (ended || waiting.empty()) return;
      std::unique_ptr<Piece> piece = std::move(waiting.front());
      waiting.pop_front();
      const bool fresh = !piece->engine;
      const int level = piece->level;
      const bool cut = fresh && (waiting.size() < piecesPerThread * threads || level <= *levels.begin() + 1);
      if (fresh && !cut) levels.erase(levels.find(level));
      busy++;
      lock.unlock();
      cut ? split(std::move(piece), made) : search(std::move(piece), made);
      lock.lock();
      busy--;
      if (cut) levels.erase(levels.find(level));
      for (std::unique_ptr<Piece>& next : made) add(std::move(next));
      made.clear();
      changed.notify_all();
    }
  }

  void report(Space& solution) {
    const std::lock_guard<std::mutex> lock(visiting);
    if (!ended && !visit(solution)) ended = true;
  }

  void split(std::unique_ptr<Piece> piece, PieceList& made) {
    if (mustEnd({})) return;
    nodes++;
    Space& space = *piece->space;
    const SpaceStatus status = space.status();
    if (status == SS_SOLVED) report(space);
    if (status != SS_BRANCH) return;
    std::vector<std::unique_ptr<Space>> children = childrenOf(std::move(piece->space));
    for (std::size_t at = 0; at < children.size(); at++)
      made.push_back(
          std::make_unique<Piece>(*this, children[at].release(), levelOf(piece->level, at, children.size())));
  }

  void search(std::unique_ptr<Piece> piece, PieceList& made) {
    if (!piece->engine) {
      if (piece->space->status() == SS_FAILED) return;
      Search::Options own = options;
      own.threads = 1;
      own.clone = false;
      own.stop = piece.get();
      if (options.cutoff == nullptr) {
        piece->engine = std::make_unique<DFS<Space>>(piece->space.release(), own);
      } else {
        own.cutoff = new SharedCutoff(limits);
        piece->engine = std::make_unique<RBS<Space, DFS>>(piece->space.release(), own);
      }
    }
    piece->paused = false;
    while (const std::unique_ptr<Space> solution{piece->engine->next()}) report(*solution);
    const std::uint64_t searched = piece->engine->statistics().node;
    nodes += searched - std::exchange(piece->counted, searched);
    if (piece->paused) made.push_back(std::move(piece));
  }

  const SearchRun::Visitor& visit;
  const Search::Options options;
  const std::size_t threads;
  SharedLimits limits;

  std::mutex mutex, visiting;
  std::condition_variable changed;
  std::deque<std::unique_ptr<Piece>> waiting;
  /// The levels of the pieces that no engine has taken.
  std::multiset<int> levels;
  int busy = 0;
  std::exception_ptr fault;
  std::atomic<bool> ended{false};
  std::atomic<std::uint64_t> nodes{0};
};

}  // namespace

PoolOutcome searchInPieces(Space& root, const SearchRun::Visitor& visit, const Search::Options& options) {
  return Pool(visit, options).run(root);
}

}  // namespace Gecode::Graph
