#pragma once

#include <cstdint>
#include <functional>
#include <gecode/graph/export.hh>
#include <stdexcept>

namespace Gecode {

/// Tells long work when to end. Search engines look at their limits only between two nodes; whatever can run long
/// within a node, or before the first, asks the token that is in scope on its thread. A propagator that is told to stop
/// filters less, and a brancher makes a plain choice: neither loses a solution or lets a wrong one pass.
class GECODE_GRAPH_EXPORT StopToken {
 public:
  virtual ~StopToken() = default;

  /// Once true, it stays true. Any thread may ask.
  virtual bool stopped() const = 0;
  /// Counts work that is as much as so many search nodes against the node limit.
  virtual void countNodes(std::uint64_t /*nodes*/) const {}

  /// The token of this thread's innermost StopScope, or one that never stops.
  static const StopToken& current();
};

/// A token that stops when a function says so, or the token that was in scope where it was made.
class GECODE_GRAPH_EXPORT StopWhen : public StopToken {
 public:
  explicit StopWhen(std::function<bool()> condition) : condition(std::move(condition)) {}
  bool stopped() const override { return outer.stopped() || (condition && condition()); }
  void countNodes(std::uint64_t nodes) const override { outer.countNodes(nodes); }

 private:
  std::function<bool()> condition;
  const StopToken& outer = current();
};

/// Makes a token this thread's current one until the end of a scope.
class GECODE_GRAPH_EXPORT StopScope {
 public:
  explicit StopScope(const StopToken& token);
  explicit StopScope(const StopToken&&) = delete;
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;
  ~StopScope();

 private:
  const StopToken* outer;
};

namespace Graphs {

inline bool stopRequested() { return StopToken::current().stopped(); }

/// Thrown by work that is of no use unless it is whole, such as reading a file, when the current token stops. Queries
/// catch it and answer SearchStatus::Unknown; propagators and branchers never throw it.
class GECODE_GRAPH_EXPORT Stopped : public std::runtime_error {
 public:
  Stopped() : std::runtime_error("stopped") {}
};

/// Asks the current token from a tight loop, about once in `interval` units of work.
class StopPoll {
 public:
  explicit StopPoll(std::int64_t interval = 1 << 14) : interval(interval), left(interval) {}

  bool operator()(std::int64_t work = 1) {
    if ((left -= work) > 0) return false;
    if (stopRequested()) return true;
    left = interval;
    return false;
  }
  void throwIfStopped(std::int64_t work = 1) {
    if ((*this)(work)) throw Stopped();
  }

 private:
  std::int64_t interval, left;
};

}  // namespace Graphs
}  // namespace Gecode
