#include <gtest/gtest.h>

#include <gecode/graph/kept.hh>
#include <thread>

namespace {

struct Keeping : Gecode::Space {
  Gecode::Graphs::Kept<int> number, nothing;
  explicit Keeping(const std::shared_ptr<const int>& data) : number(*this, data) {}
  Keeping(Keeping& other) : Space(other), number(*this, other.number), nothing(*this, other.nothing) {}
  Space* copy() override { return new Keeping(*this); }
};

std::unique_ptr<Keeping> cloneOf(Keeping& space) {
  (void)space.status();
  return std::unique_ptr<Keeping>(static_cast<Keeping*>(space.clone()));
}

TEST(Kept, LivesUntilTheLastCloneOfAnyThreadIsDeleted) {
  auto data = std::make_shared<const int>(7);
  const std::weak_ptr<const int> watched = data;
  auto space = std::make_unique<Keeping>(data);
  data.reset();
  for (int round = 0; round < 3; round++) {
    std::thread([&] { space = cloneOf(*cloneOf(*space)); }).join();
    space = cloneOf(*space);
    ASSERT_FALSE(watched.expired());
    EXPECT_EQ(*space->number, 7);
    EXPECT_FALSE(space->nothing);
  }
  space.reset();
  EXPECT_TRUE(watched.expired());
}

TEST(Kept, ClonesLeaveTheSharedCounterAlone) {
  const auto data = std::make_shared<const int>(7);
  Keeping root(data);
  const long before = data.use_count();
  const auto child = cloneOf(root), grandchild = cloneOf(*child);
  EXPECT_EQ(data.use_count(), before);
}

}  // namespace
