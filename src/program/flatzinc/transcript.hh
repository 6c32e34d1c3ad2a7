#pragma once

#include <condition_variable>
#include <fstream>
#include <gecode/graph/stop.hh>
#include <mutex>
#include <string>
#include <thread>

namespace Gecode::Graphs {

/// The solver's output, in FlatZinc's format. Gecode's parser and propagators never ask the stop token: if the solver
/// has not ended soon after the token has stopped, a thread writes the best solution so far and ends the process.
class Transcript {
 public:
  /// Writes to the standard output if `file` is empty.
  Transcript(std::string file, const StopToken& token);
  Transcript(const Transcript&) = delete;
  Transcript& operator=(const Transcript&) = delete;
  ~Transcript();

  /// Opens the file if that has not been done. Only for use before the first solution and after close().
  std::ostream& stream();
  /// A solution that is not written at once is written by close(), unless another follows.
  void add(std::string solution, bool atOnce);
  /// Writes the last solution and the status.
  void close(bool exhausted);
  /// Nothing more is written, and the process is not ended.
  void leaveToCaller();

 private:
  void watch(const StopToken& token);
  std::ostream& opened();
  void writeEnd(bool exhausted);

  const std::string fileName;
  std::ofstream file;
  std::string unwritten;
  bool anySolution = false, closed = false;
  std::mutex mutex;
  std::condition_variable closing;
  std::thread watcher;
};

}  // namespace Gecode::Graphs
