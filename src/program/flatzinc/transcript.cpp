#include "program/flatzinc/transcript.hh"

#include <chrono>
#include <cstdlib>
#include <iostream>
#include <utility>

namespace Gecode::Graphs {

Transcript::Transcript(std::string file, const StopToken& token)
    : fileName(std::move(file)), watcher([this, &token] { watch(token); }) {}

Transcript::~Transcript() {
  leaveToCaller();
  watcher.join();
}

void Transcript::leaveToCaller() {
  const std::lock_guard<std::mutex> lock(mutex);
  closed = true;
  closing.notify_all();
}

std::ostream& Transcript::stream() {
  const std::lock_guard<std::mutex> lock(mutex);
  if (!opened()) throw std::runtime_error((fileName.empty() ? "the output" : fileName) + " cannot be written");
  return opened();
}

void Transcript::add(std::string solution, bool atOnce) {
  const std::lock_guard<std::mutex> lock(mutex);
  anySolution = true;
  unwritten = std::move(solution) + "----------\n";
  if (atOnce) opened() << std::exchange(unwritten, {}) << std::flush;
}

void Transcript::close(bool exhausted) {
  const std::lock_guard<std::mutex> lock(mutex);
  writeEnd(exhausted);
}

void Transcript::watch(const StopToken& token) {
  constexpr std::chrono::milliseconds interval(25), patience(200);
  const auto isClosed = [this] { return closed; };
  std::unique_lock<std::mutex> lock(mutex);
  while (!token.stopped())
    if (closing.wait_for(lock, interval, isClosed)) return;
  if (closing.wait_for(lock, patience, isClosed)) return;
  writeEnd(false);
  std::_Exit(opened() ? EXIT_SUCCESS : EXIT_FAILURE);
}

std::ostream& Transcript::opened() {
  if (fileName.empty()) return std::cout;
  if (!file.is_open()) file.open(fileName);
  return file;
}

void Transcript::writeEnd(bool exhausted) {
  const char* const whenExhausted = anySolution ? "==========\n" : "=====UNSATISFIABLE=====\n";
  const char* const whenStopped = anySolution ? "" : "=====UNKNOWN=====\n";
  opened() << unwritten << (exhausted ? whenExhausted : whenStopped) << std::flush;
  closed = true;
}

}  // namespace Gecode::Graphs
