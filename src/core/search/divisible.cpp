#include "core/search/divisible.hh"

#include <gecode/graph/exception.hh>
#include <utility>

namespace Gecode::Graphs {

class DivisibleSearch::Wrapper : public Space {
 public:
  Wrapper(DivisibleSearch& search, std::unique_ptr<Space> model) : search(search), model(std::move(model)) {}
  /// Constraining the original, not the copy, fails a stored space once for all nodes that are recomputed from it.
  Wrapper(Wrapper& other) : Space(other), search(other.search), bound(search.bound) {
    if (other.propagate() != SS_FAILED) model.reset(other.model->clone());
  }
  Space* copy() override { return new Wrapper(*this); }

  SpaceStatus propagate() {
    if (!model || model->failed()) return SS_FAILED;
    if (std::exchange(bound, search.bound) != search.bound) search.constrain(*model);
    return model->status(search.propagation);
  }

  DivisibleSearch& search;
  /// Null in the copy of a failed space.
  std::unique_ptr<Space> model;

 private:
  unsigned long bound = 0;
};

/// The one brancher of a wrapper.
class DivisibleSearch::Delegate : public Brancher {
 public:
  explicit Delegate(Home home) : Brancher(home) {}
  Delegate(Space& home, Delegate& other) : Brancher(home, other) {}
  Actor* copy(Space& home) override { return new (home) Delegate(home, *this); }

  bool status(const Space& home) const override {
    auto& wrapper = const_cast<Wrapper&>(static_cast<const Wrapper&>(home));
    return !wrapper.search.dividing && wrapper.propagate() == SS_BRANCH;
  }
  const Choice* choice(Space& home) override { return new Wrapped(*this, static_cast<Wrapper&>(home).model->choice()); }
  const Choice* choice(const Space&, Archive&) override {
    throw IllegalArgument("DivisibleSearch", "Its choices never leave the engine");
  }
  ExecStatus commit(Space& home, const Choice& choice, unsigned int alternative) override {
    if (Space* model = static_cast<Wrapper&>(home).model.get())
      model->commit(*static_cast<const Wrapped&>(choice).choice, alternative);
    return ES_OK;
  }

 private:
  struct Wrapped : Choice {
    Wrapped(const Brancher& brancher, const Choice* choice)
        : Choice(brancher, choice->alternatives()), choice(choice) {}
    std::unique_ptr<const Choice> choice;
  };
};

DivisibleSearch::DivisibleSearch(std::unique_ptr<Space> root, Search::Options options, Constrain constrain)
    : constrain(std::move(constrain)) {
  auto wrapper = std::make_unique<Wrapper>(*this, std::move(root));
  (void)new (*wrapper) Delegate(*wrapper);
  // Before the engine owns the wrapper, in case a propagator throws.
  wrapper->propagate();
  options.clone = false;
  engine = std::make_unique<DFS<Space>>(wrapper.release(), options);
}

DivisibleSearch::Leaf DivisibleSearch::next() {
  while (const std::unique_ptr<Wrapper> leaf{static_cast<Wrapper*>(engine->next())}) {
    const bool open = dividing && leaf->model && !leaf->model->failed();
    const SpaceStatus status = open ? SS_BRANCH : leaf->propagate();
    if (status == SS_BRANCH) handedBack++;
    if (status != SS_FAILED) return {std::move(leaf->model), status == SS_SOLVED};
    failures++;
  }
  return {};
}

Search::Statistics DivisibleSearch::statistics() const {
  Search::Statistics statistics = engine->statistics();
  statistics.node -= handedBack;
  statistics.fail = failures;
  statistics.propagate = propagation.propagate;
  return statistics;
}

}  // namespace Gecode::Graphs
