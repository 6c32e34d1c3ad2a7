#include <algorithm>
#include <gecode/graph/exception.hh>
#include <gecode/graph/kept.hh>
#include <ostream>
#include <utility>

#include "core/actor/proposing-brancher.hh"
#include "core/algorithm/sort-unique.hh"
#include "core/packing/gwmin2.hh"
#include "core/packing/selection.hh"

namespace Gecode {
namespace Graphs::Packing {
namespace {

/// Proposes many decisions at once, so that a good guess costs one search node. Where a guess was refused it decides a
/// single item next, so that the search ends.
class SelectionBrancher : public ProposingBrancher {
 public:
  SelectionBrancher(Home home, Selection& selection, const BoolVarArgs& chosen, std::vector<int> start)
      : ProposingBrancher(home, {}, {}, chosen), selection(selection), start(home, std::move(start)) {}
  SelectionBrancher(Space& home, SelectionBrancher& other)
      : ProposingBrancher(home, other),
        selection(*static_cast<Selection*>(other.selection.fwd(home))),
        start(home, other.start),
        atRoot(other.atRoot),
        refused(other.refused) {
    if (selection.relaxation) return;
    pairs.update(home, other.pairs);
    singles.update(home, other.singles);
  }
  Actor* copy(Space& home) override { return new (home) SelectionBrancher(home, *this); }
  std::size_t dispose(Space& home) override {
    ProposingBrancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space&) const override { return selection.openCount > 0; }

  void print(const Space&, const Choice& choice, unsigned alternative, std::ostream& out) const override {
    constexpr std::size_t mostShown = 4;
    std::vector<int> taken, dropped;
    for (const Claim& claim : branchingOf(choice).claims) (claim.holds ? taken : dropped).push_back(claim.variable);
    const auto list = [&](const char* verb, const std::vector<int>& items) {
      out << verb;
      if (items.size() > mostShown) {
        out << ' ' << items.size() << " candidates";
      } else {
        for (const int item : items) out << " #" << item;
      }
    };
    if (alternative == 1) out << "do not ";
    if (!taken.empty()) list("choose", taken);
    if (!dropped.empty()) list(taken.empty() ? "reject" : " and reject", dropped);
  }

 private:
  Branching plan(Space& home) override {
    if (selection.relaxation) return followRelaxation();
    if (atRoot && !start->empty()) return takeOnly(*start);
    std::vector<int> items = openAmong(pairs.next(home, LinkConflicts{selection}));
    if (items.empty()) items = singles.next(home, ItemConflicts{selection});
    if (items.empty()) return refused ? Claim::boolean(selection.open[0], false) : takeOnly({});
    if (refused) items.resize(1);
    Branching branching;
    for (const int item : items) branching.claims.push_back(Claim::boolean(item, true));
    return branching;
  }

  ExecStatus committed(Space&, const Branching& branching, unsigned alternative) override {
    atRoot = false;
    refused = alternative == 1 && branching.isProposal();
    return ES_OK;
  }

  std::vector<int> openAmong(std::vector<int> items) const {
    const auto isDecided = [&](int item) { return selection.states[item] != ItemState::Open; };
    items.erase(std::remove_if(items.begin(), items.end(), isDecided), items.end());
    sortUnique(items);
    return items;
  }

  /// Proposes these items, and none of the other open ones.
  Branching takeOnly(std::vector<int> items) const {
    sortUnique(items);
    Branching branching;
    for (const int* item = selection.open; item != selection.open + selection.openCount; item++)
      branching.claims.push_back(Claim::boolean(*item, std::binary_search(items.begin(), items.end(), *item)));
    return branching;
  }

  /// The rounded relaxation; after that, the item about which the relaxation is most in doubt, weighed by its links.
  Branching followRelaxation() const {
    const Relaxation& relaxation = *selection.relaxation;
    if (!refused) return takeOnly(roundShares(relaxation, selection.packing, selection.states, *start));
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
    return Claim::boolean(best, true);
  }

  Selection& selection;
  Kept<std::vector<int>> start;
  Gwmin2 pairs, singles;
  bool atRoot = true, refused = false;
};

}  // namespace
}  // namespace Graphs::Packing

void branch(Home home, const PackingGuide& guide, const std::vector<int>& start) {
  using Graphs::Packing::Access;
  if (home.failed()) return;
  if (!Access::isPosted(guide)) throw Graphs::IllegalArgument("branch", "The guide is of no packing");
  Graphs::Packing::Selection& selection = Access::selectionOf(guide);
  // Throws unless the start is a choice of items.
  selection.packing.worth(start);
  BoolVarArgs chosen;
  for (const Int::BoolView x : selection.x) chosen << BoolVar(x);
  new (home) Graphs::Packing::SelectionBrancher(home, selection, chosen, start);
}

}  // namespace Gecode
