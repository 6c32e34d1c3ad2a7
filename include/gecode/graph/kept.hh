#pragma once

#include <gecode/graph/export.hh>
#include <gecode/kernel.hh>
#include <memory>

namespace Gecode::Graphs {

/// The part of Kept that does not depend on the type.
class GECODE_GRAPH_EXPORT KeptData : protected LocalHandle {
 protected:
  KeptData() = default;
  KeptData(Space& home, std::shared_ptr<const void> data);
};

/// A pointer to immutable data that a space shares with its clones, for a member of a propagator, a brancher or a
/// model. Unlike a `std::shared_ptr` it needs no destructor, and threads that clone do not contend for one counter.
/// It must not be read while its space is deleted, so not in `dispose()`.
template <class T>
class Kept : KeptData {
 public:
  /// Null.
  Kept() = default;
  Kept(Space& home, const std::shared_ptr<const T>& data) : KeptData(home, data), pointer(data.get()) {}
  /// Keeps a copy of `value`.
  Kept(Space& home, T value) : Kept(home, std::make_shared<const T>(std::move(value))) {}
  /// For the copy constructor of its holder.
  Kept(Space& home, Kept& other) : pointer(other.pointer) {
    if (pointer != nullptr) update(home, other);
  }

  explicit operator bool() const { return pointer != nullptr; }
  const T& operator*() const { return *pointer; }
  const T* operator->() const { return pointer; }

 private:
  const T* pointer = nullptr;
};

}  // namespace Gecode::Graphs
