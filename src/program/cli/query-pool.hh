#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <gecode/graph/bio/answer.hh>
#include <map>
#include <mutex>
#include <thread>

namespace Gecode::Graphs::Cli {

/// Runs the queries of a batch on several threads, and hands their answers out in order.
class QueryPool {
 public:
  using Query = std::function<std::unique_ptr<Answer>(std::size_t index)>;

  /// No query is started once `stop` is set.
  QueryPool(std::size_t size, Query query, std::atomic<bool>& stop) : size(size), query(std::move(query)), stop(stop) {}
  QueryPool(const QueryPool&) = delete;
  QueryPool& operator=(const QueryPool&) = delete;

  /// Stops the queries whose answers were not taken.
  ~QueryPool() {
    {
      const std::lock_guard<std::mutex> lock(mutex);
      if (taken < size) stop.store(true);
    }
    changed.notify_all();
    for (std::thread& worker : workers) worker.join();
  }

  /// Without workers, next() runs each query itself.
  void addWorker() {
    workers.emplace_back([this] { work(); });
  }

  /// The next answer, or null if there are no more. Throws what its query threw.
  std::unique_ptr<Answer> next() {
    if (workers.empty()) return taken < size && !stop ? query(taken++) : nullptr;
    std::unique_lock<std::mutex> lock(mutex);
    const auto exhausted = [&] { return taken == started && (stop || started == size); };
    changed.wait(lock, [&] { return results.count(taken) != 0 || exhausted(); });
    if (exhausted()) return nullptr;
    Result result = std::move(results.extract(taken++).mapped());
    changed.notify_all();
    if (result.error) std::rethrow_exception(result.error);
    return std::move(result.answer);
  }

 private:
  struct Result {
    std::unique_ptr<Answer> answer;
    std::exception_ptr error;
  };
  /// Bounds the memory of the answers that wait behind a slow query.
  static constexpr std::size_t mostWaiting = 4096;

  void work() {
    std::unique_lock<std::mutex> lock(mutex);
    while (true) {
      changed.wait(lock, [&] { return stop || started - taken < mostWaiting; });
      if (stop || started == size) break;
      const std::size_t index = started++;
      lock.unlock();
      Result result;
      try {
        result.answer = query(index);
      } catch (...) {
        result.error = std::current_exception();
      }
      lock.lock();
      results.emplace(index, std::move(result));
      changed.notify_all();
    }
    changed.notify_all();
  }

  const std::size_t size;
  const Query query;
  std::atomic<bool>& stop;
  std::mutex mutex;
  std::condition_variable changed;
  std::size_t started = 0, taken = 0;
  std::map<std::size_t, Result> results;
  std::vector<std::thread> workers;
};

}  // namespace Gecode::Graphs::Cli
