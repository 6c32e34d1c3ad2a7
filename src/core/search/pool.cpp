#include "core/search/pool.hh"

#include <algorithm>
#include <condition_variable>
#include <list>
#include <mutex>
#include <set>
#include <utility>

#include "core/search/open.hh"
#include "core/search/threads.hh"

namespace Gecode::Graphs {

namespace {

constexpr std::size_t piecesPerThread = 16, orderedPiecesPerThread = 4;
/// The search nodes of one turn of a restarting engine.
constexpr std::uint64_t turn = 200;
/// Any other engine looks this often whether a thread is out of work.
constexpr std::uint64_t glance = 32;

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

/// An engine that can be told of a solution from elsewhere, as in Gecode's portfolios, and asked where it stands.
template <template <class> class Engine>
class Opened : public Engine<Space> {
 public:
  Opened(Space* root, const Search::Options& options) : Engine<Space>(root, options) {}
  void constrain(const Space& best) { this->e->constrain(best); }
  NoGoods& nogoods() { return this->e->nogoods(); }
};

class Pool {
 public:
  Pool(const SearchRun::Visitor& visit, const Search::Options& options, bool optimising)
      : visit(visit),
        optimising(optimising),
        options(options.expand()),
        threads(static_cast<std::size_t>(this->options.threads)),
        limits(options.cutoff) {}

  PoolOutcome run(Space& root) {
    if (root.status() == SS_FAILED) return {true, 0};
    add(queue.end(), std::make_unique<Piece>(*this, root.clone(), 0));
    const auto abandon = [this] {
      const std::lock_guard<std::mutex> lock(mutex);
      ended = true;
      changed.notify_all();
    };
    onThreads(
        threads, [this] { work(); }, abandon);
    return {!ended, nodes};
  }

 private:
  /// A subtree, and the stop object of its engine.
  struct Piece : Search::Stop {
    Piece(Pool& pool, Space* space, int level) : pool(pool), space(space), level(level) {}
    bool stop(const Search::Statistics& statistics, const Search::Options&) override {
      steps++;
      const bool restarts = pool.options.cutoff != nullptr;
      givesUp = !restarts && steps % glance == 0 && statistics.node > 0 && pool.idle.load() > 0;
      return paused = pool.mustEnd(statistics) || pool.hasNewsFor(*this) || givesUp || (restarts && steps % turn == 0);
    }

    Pool& pool;
    std::unique_ptr<Space> space;
    int level;
    std::unique_ptr<Search::Base<Space>> engine;
    std::uint64_t steps = 0, counted = 0;
    /// The pool's `improvements` when the piece was last constrained.
    std::uint64_t heard = 0;
    bool paused = false, givesUp = false;
  };
  using PieceList = std::vector<std::unique_ptr<Piece>>;
  using Queue = std::list<std::unique_ptr<Piece>>;

  bool mustEnd(const Search::Statistics& statistics) {
    if (options.stop != nullptr && options.stop->stop(statistics, options)) ended = true;
    return ended.load(std::memory_order_relaxed);
  }

  void add(Queue::iterator place, std::unique_ptr<Piece> piece) {
    if (!piece->engine) levels.insert(piece->level);
    queue.insert(place, std::move(piece));
  }

  std::size_t waiting() const { return queue.size() - busy; }

  bool isWorthCutting(const Piece& piece) const {
    if (optimising) return waiting() < orderedPiecesPerThread * threads;
    return waiting() < piecesPerThread * threads || piece.level <= *levels.begin() + 1;
  }

  /// Cuts breadth first. But an optimisation keeps the order of a sequential search, whose early solutions the brancher
  /// has made the good ones.
  void work() {
    PieceList made;
    std::unique_lock<std::mutex> lock(mutex);
    for (;;) {
      while (!ended && waiting() == 0 && busy > 0) {
        idle++;
        changed.wait(lock);
        idle--;
      }
      if (ended || waiting() == 0) return;
      const auto place = std::find_if(queue.begin(), queue.end(), [](const auto& piece) { return piece != nullptr; });
      std::unique_ptr<Piece> piece = std::move(*place);
      busy++;
      const bool fresh = !piece->engine, cut = fresh && isWorthCutting(*piece);
      const int level = piece->level;
      if (fresh && !cut) levels.erase(levels.find(level));
      lock.unlock();
      cut ? split(std::move(piece), made) : search(std::move(piece), made);
      lock.lock();
      if (cut) levels.erase(levels.find(level));
      for (std::unique_ptr<Piece>& next : made) add(optimising ? place : queue.end(), std::move(next));
      made.clear();
      queue.erase(place);
      busy--;
      changed.notify_all();
    }
  }

  bool hasNewsFor(const Piece& piece) const { return improvements.load(std::memory_order_relaxed) != piece.heard; }

  /// Constrains a piece, or its engine, by the best solution.
  void inform(Piece& piece) {
    if (!hasNewsFor(piece)) return;
    const std::lock_guard<std::mutex> lock(visiting);
    piece.heard = improvements;
    if (piece.engine)
      static_cast<Opened<BAB>&>(*piece.engine).constrain(*best);
    else if (!piece.space->failed())
      piece.space->constrain(*best);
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

  void split(std::unique_ptr<Piece> piece, PieceList& made) {
    if (mustEnd({})) return;
    nodes++;
    inform(*piece);
    const SpaceStatus status = piece->space->status();
    if (status == SS_SOLVED) report(std::move(piece->space));
    if (status != SS_BRANCH) return;
    std::vector<std::unique_ptr<Space>> children = childrenOf(std::move(piece->space));
    for (std::size_t at = 0; at < children.size(); at++) {
      made.push_back(
          std::make_unique<Piece>(*this, children[at].release(), levelOf(piece->level, at, children.size())));
      made.back()->heard = piece->heard;
    }
  }

  std::unique_ptr<Search::Base<Space>> engineFor(Piece& piece) {
    Search::Options own = options;
    own.threads = 1;
    own.clone = false;
    own.stop = &piece;
    if (optimising) return std::make_unique<Opened<BAB>>(piece.space.release(), own);
    if (options.cutoff == nullptr) return std::make_unique<Opened<DFS>>(piece.space.release(), own);
    own.cutoff = new SharedCutoff(limits);
    return std::make_unique<RBS<Space, DFS>>(piece.space.release(), own);
  }

  void search(std::unique_ptr<Piece> piece, PieceList& made) {
    if (!piece->engine) {
      inform(*piece);
      if (piece->space->status() == SS_FAILED) return;
      piece->engine = engineFor(*piece);
    }
    do {
      inform(*piece);
      piece->paused = false;
      while (std::unique_ptr<Space> solution{piece->engine->next()}) report(std::move(solution));
    } while (optimising && piece->paused && !piece->givesUp && !ended);
    const std::uint64_t searched = piece->engine->statistics().node;
    nodes += searched - std::exchange(piece->counted, searched);
    if (piece->paused && !(piece->givesUp && shareOut(*piece, made))) made.push_back(std::move(piece));
  }

  /// No cut made in advance can tell which piece will prove the large one.
  bool shareOut(Piece& piece, PieceList& made) {
    auto open = takeOpenSubtrees(optimising ? static_cast<Opened<BAB>&>(*piece.engine).nogoods()
                                            : static_cast<Opened<DFS>&>(*piece.engine).nogoods());
    if (!open) return false;
    int level = piece.level + static_cast<int>(open->size());
    for (std::unique_ptr<Space>& subtree : *open)
      made.push_back(std::make_unique<Piece>(*this, subtree.release(), level--));
    return true;
  }

  const SearchRun::Visitor& visit;
  const bool optimising;
  const Search::Options options;
  const std::size_t threads;
  SharedLimits limits;

  /// Guards the visitor and `best`.
  std::mutex visiting;
  std::unique_ptr<Space> best;
  std::atomic<std::uint64_t> improvements{0};

  std::mutex mutex;
  std::condition_variable changed;
  /// A piece that a thread works on leaves a null in its place.
  Queue queue;
  /// The levels of the pieces that no engine has taken.
  std::multiset<int> levels;
  std::size_t busy = 0;
  std::atomic<unsigned> idle{0};
  std::atomic<bool> ended{false};
  std::atomic<std::uint64_t> nodes{0};
};

}  // namespace

PoolOutcome searchInPieces(Space& root, const SearchRun::Visitor& visit, const Search::Options& options,
                           bool optimising) {
  return Pool(visit, options, optimising).run(root);
}

}  // namespace Gecode::Graphs
