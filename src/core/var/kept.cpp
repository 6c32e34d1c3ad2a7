#include <gecode/graph/kept.hh>

#include "core/var/thread-share.hh"

namespace Gecode::Graphs {

namespace {

class Keeper : public LocalObject {
 public:
  Keeper(Space& home, std::shared_ptr<const void> data) : LocalObject(home), data(std::move(data)) {
    home.notice(*this, AP_DISPOSE);
  }
  Keeper(Space& home, Keeper& other) : LocalObject(home, other), data(other.data) {}

  Actor* copy(Space& home) override { return new (home) Keeper(home, *this); }
  size_t dispose(Space& home) override {
    home.ignore(*this, AP_DISPOSE);
    data.~ThreadShare();
    return sizeof(*this);
  }

 private:
  ThreadShare data;
};

}  // namespace

KeptData::KeptData(Space& home, std::shared_ptr<const void> data)
    : LocalHandle(new (home) Keeper(home, std::move(data))) {}

}  // namespace Gecode::Graphs
