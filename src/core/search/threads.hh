#pragma once

#include <exception>
#include <functional>
#include <gecode/graph/stop.hh>
#include <mutex>
#include <string>
#include <system_error>
#include <thread>
#include <vector>

namespace Gecode::Graphs {

/// Runs `work` on `count` threads, this one among them, under its stop token. If one throws, `abandon` must make the
/// others end; the exception is then thrown here.
inline void onThreads(std::size_t count, const std::function<void()>& work, const std::function<void()>& abandon) {
  std::mutex mutex;
  std::exception_ptr fault;
  const auto guarded = [&](const std::function<void()>& task) {
    try {
      task();
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex);
      fault = std::current_exception();
      abandon();
    }
  };
  const StopToken& token = StopToken::current();
  const auto help = [&] {
    const StopScope scope(token);
    guarded(work);
  };
  std::vector<std::thread> helpers;
  guarded([&] {
    try {
      while (helpers.size() + 1 < count) helpers.emplace_back(help);
    } catch (const std::system_error& error) {
      throw std::system_error(error.code(), "only " + std::to_string(helpers.size() + 1) + " of " +
                                                std::to_string(count) + " threads could be started; ask for fewer");
    }
    work();
  });
  for (std::thread& helper : helpers) helper.join();
  if (fault) std::rethrow_exception(fault);
}

}  // namespace Gecode::Graphs
