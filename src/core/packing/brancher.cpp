#include <algorithm>
#include <iterator>
#include <ostream>
#include <utility>

#include "bio/query/align/gwmin2.hh"
#include "bio/query/align/selection.hh"
#include "core/actor/archive.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs::Align {
namespace {

/// Either all of `taken` are chosen and all of `dropped` rejected, or not.
class Proposal : public Choice {
 public:
  Proposal(const Brancher& brancher, std::vector<int> taken, std::vector<int> dropped)
      : Choice(brancher, 2), taken(std::move(taken)), dropped(std::move(dropped)) {}

  void archive(Archive& archive) const override {
    Choice::archive(archive);
    for (const std::vector<int>* items : {&taken, &dropped}) writeList(archive, *items);
  }

  const std::vector<int> taken, dropped;
};

/// Proposes many decisions at once, so that a good guess costs one search node. Where a guess was refused it decides a
/// single item next, so that the search ends.
class SelectionBrancher : public Brancher {
 public:
  SelectionBrancher(Space& home, Selection& selection) : Brancher(home), selection(selection) {}
  SelectionBrancher(Space& home, SelectionBrancher& other)
      : Brancher(home, other),
        selection(*static_cast<Selection*>(other.selection.fwd(home))),
        atRoot(other.atRoot),
        refused(other.refused) {
    if (selection.relaxation) return;
    pairs.update(home, other.pairs);
    singles.update(home, other.singles);
  }
  Actor* copy(Space& home) override { return new (home) SelectionBrancher(home, *this); }
  std::size_t dispose(Space& home) override {
    Brancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space&) const override { return selection.openCount > 0; }

  const Choice* choice(Space& home) override {
    if (selection.relaxation) return followRelaxation();
    if (atRoot && !selection.packing.start.empty()) return takeOnly(selection.packing.start);
    std::vector<int> items = openAmong(pairs.next(home, LinkConflicts{selection}));
    if (items.empty()) items = singles.next(home, ItemConflicts{selection});
    if (items.empty()) return refused ? new Proposal(*this, {}, {selection.open[0]}) : takeOnly({});
    if (refused) items.resize(1);
    return new Proposal(*this, std::move(items), {});
  }

  const Choice* choice(const Space&, Archive& archive) override {
    std::vector<int> taken = readList(archive);
    return new Proposal(*this, std::move(taken), readList(archive));
  }

  ExecStatus commit(Space& home, const Choice& choice, unsigned alternative) override {
    const auto& proposal = static_cast<const Proposal&>(choice);
    atRoot = false;
    selection.branched = true;
    refused = alternative == 1 && proposal.taken.size() + proposal.dropped.size() > 1;
    if (alternative == 1) {
      clause(home, BOT_OR, variables(proposal.dropped), variables(proposal.taken), 1);
      return home.failed() ? ES_FAILED : ES_OK;
    }
    for (const int item : proposal.taken) GECODE_ME_CHECK(selection.x[item].one(home));
    for (const int item : proposal.dropped) GECODE_ME_CHECK(selection.x[item].zero(home));
    return ES_OK;
  }

  void print(const Space&, const Choice& choice, unsigned alternative, std::ostream& out) const override {
    constexpr std::size_t mostShown = 4;
    const auto& proposal = static_cast<const Proposal&>(choice);
    const auto list = [&](const char* verb, const std::vector<int>& items) {
      out << verb;
      if (items.size() > mostShown) {
        out << ' ' << items.size() << " candidates";
      } else {
        for (const int item : items) out << " #" << item;
      }
    };
    if (alternative == 1) out << "do not ";
    if (!proposal.taken.empty()) list("choose", proposal.taken);
    if (!proposal.dropped.empty()) list(proposal.taken.empty() ? "reject" : " and reject", proposal.dropped);
  }

 private:
  BoolVarArgs variables(const std::vector<int>& items) const {
    BoolVarArgs variables;
    for (const int item : items) variables << BoolVar(selection.x[item]);
    return variables;
  }

  std::vector<int> openAmong(std::vector<int> items) const {
    const auto isDecided = [&](int item) { return selection.states[item] != ItemState::Open; };
    items.erase(std::remove_if(items.begin(), items.end(), isDecided), items.end());
    sortUnique(items);
    return items;
  }

  /// Proposes these items, and none of the other open ones.
  const Choice* takeOnly(std::vector<int> items) const {
    std::vector<int> taken = openAmong(std::move(items)), dropped;
    std::set_difference(selection.open, selection.open + selection.openCount, taken.begin(), taken.end(),
                        std::back_inserter(dropped));
    return new Proposal(*this, std::move(taken), std::move(dropped));
  }

  /// The rounded relaxation; after that, the item about which the relaxation is most in doubt, weighed by its links.
  const Choice* followRelaxation() const {
    const Relaxation& relaxation = *selection.relaxation;
    if (!refused) return takeOnly(roundShares(relaxation, selection.packing, selection.states));
    int best = selection.open[0];
    float mostDoubt = -1;
    for (int position = 0; position < static_cast<int>(relaxation.items().size()); position++) {
      const int item = relaxation.items()[position];
      if (selection.states[item] != ItemState::Open) continue;
      const float share = relaxation.share(position);
      const float doubt = std::min(share, 1 - share) * relaxation.stake(position);
      if (doubt > mostDoubt) {
        best = item;
        mostDoubt = doubt;
      }
    }
    return new Proposal(*this, {best}, {});
  }

  Selection& selection;
  Gwmin2 pairs, singles;
  bool atRoot = true, refused = false;
};

}  // namespace

void branchOnSelection(Space& home, Selection& selection) { new (home) SelectionBrancher(home, selection); }

}  // namespace Gecode::Graphs::Align
