#pragma once

#include <memory>
#include <thread>

namespace Gecode::Graphs {

/// Owns data as a `std::shared_ptr` does, but the copies of each thread count on a cache line of their own. With one
/// counter, and the data beside it, two threads that clone small spaces lose a third of their speed.
class ThreadShare {
 public:
  ThreadShare() = default;
  explicit ThreadShare(std::shared_ptr<const void> data) : share(shareOf(std::move(data))) {}
  ThreadShare(const ThreadShare& other)
      : share(!other.share || other.share->thread == std::this_thread::get_id() ? other.share
                                                                                : shareOf(other.share->data)) {}
  ThreadShare& operator=(const ThreadShare&) = delete;
  ThreadShare& operator=(ThreadShare&&) = default;

 private:
  struct alignas(64) Share {
    std::shared_ptr<const void> data;
    std::thread::id thread;
  };
  static std::shared_ptr<const Share> shareOf(std::shared_ptr<const void> data) {
    return std::make_shared<const Share>(Share{std::move(data), std::this_thread::get_id()});
  }

  std::shared_ptr<const Share> share;
};

}  // namespace Gecode::Graphs
