#pragma once

#include <chrono>
#include <condition_variable>
#include <gecode/graph/search.hh>
#include <mutex>
#include <ostream>
#include <string>
#include <thread>
#include <vector>

namespace Gecode::Graphs::Cli {

/// Standard output, which remembers why a write failed.
class StandardOutput : private std::streambuf {
 public:
  StandardOutput();

  std::ostream& stream() { return out; }
  /// Flushes, and says whether anyone still reads. Throws InputError if a write failed for another reason.
  bool flush();

 private:
  int overflow(int c) override;
  int sync() override;

  std::vector<char> buffer;
  std::ostream out;
  int error = 0;
};

/// Writes "gecode-graph: message" to standard error.
void complain(const std::string& message);

/// A line on standard error that appears after a second and is redrawn in place. It does nothing unless that is a
/// terminal. Any thread may report to it.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  bool visible() const { return painter.joinable(); }
  /// Shows what is being done, or nothing if `what` is empty.
  void activity(const std::string& what);
  void search(const SearchProgress& state);
  void batch(std::size_t done, std::size_t size, const char* items = "queries");
  /// Erases the line and keeps it away while the lock is held, so that other text can be written.
  std::unique_lock<std::mutex> hide();

 private:
  void paintUntilClosed();
  std::string text() const;
  void erase();

  const std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  std::mutex mutex;
  std::condition_variable closing;
  bool closed = false, painted = false;
  std::string doing;
  std::optional<SearchProgress> searched;
  std::size_t queriesDone = 0, queries = 0;
  const char* batchItems = "";
  std::thread painter;
};

}  // namespace Gecode::Graphs::Cli
