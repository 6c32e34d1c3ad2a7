#include "bio/query/align/candidates.hh"

#include <algorithm>
#include <queue>
#include <set>
#include <string>
#include <tuple>
#include <utility>

#include "bio/query/align/tuning.hh"

namespace Gecode::Graphs::Align {

/// Keeps the best few offers, in order.
class CandidateFinder::BestOffers {
 public:
  BestOffers(std::size_t capacity, int leastWorth) : capacity(capacity), leastWorth(leastWorth) {}

  /// What the set must be worth to get in.
  int needed(int set) const {
    if (offers.size() < capacity) return leastWorth;
    return offers.back().worth + (set < offers.back().set ? 0 : 1);
  }
  void add(const Offer& offer) {
    offers.insert(std::upper_bound(offers.begin(), offers.end(), offer), offer);
    if (offers.size() > capacity) offers.pop_back();
  }

  std::vector<Offer> offers;

 private:
  std::size_t capacity;
  int leastWorth;
};

CandidateFinder::CandidateFinder(const Question& question, Homology& homology)
    : question(question), networks(question.networks), options(question.options), homology(homology) {
  for (const int side : {0, 1}) sets[side] = connectedSets(side);
}

CandidateFinder::Sets CandidateFinder::connectedSets(int side) {
  const Reactions& reactions = networks[side];
  Sets found;
  // Each set is grown once, from its smallest member, by Wernicke's rule: it may take later neighbours of the set, and
  // the neighbours that only its newest member has. `barred` holds the set and all of its neighbours.
  struct Growth {
    ReactionSet set;
    std::vector<int> choices, barred;
  };
  std::vector<Growth> stack;
  for (int smallest = 0; smallest < reactions.size(); smallest++) {
    stack.push_back({{}, {smallest}, {smallest}});
    while (!stack.empty()) {
      if (stack.back().choices.empty()) {
        stack.pop_back();
        continue;
      }
      poll.throwIfStopped(options.k);
      const int newest = stack.back().choices.back();
      stack.back().choices.pop_back();
      found.members.push_back(stack.back().set.with(newest));
      if (found.members.size() > Tuning::mostConnectedSets) {
        throw InputError(reactions.network.title() + " has more than " + std::to_string(Tuning::mostConnectedSets) +
                         " connected sets of up to " + std::to_string(options.k) +
                         " reactions; lower k or the currency degree");
      }
      if (found.members.back().size() == options.k) continue;
      Growth larger{found.members.back(), stack.back().choices, stack.back().barred};
      for (const std::vector<int>* neighbours : {&reactions[newest].successors, &reactions[newest].predecessors}) {
        for (const int other : *neighbours) {
          if (other < smallest || std::count(larger.barred.begin(), larger.barred.end(), other) > 0) continue;
          larger.choices.push_back(other);
          larger.barred.push_back(other);
        }
      }
      stack.push_back(std::move(larger));
    }
  }
  std::sort(found.members.begin(), found.members.end(), [&](const ReactionSet& a, const ReactionSet& b) {
    poll.throwIfStopped();
    return a < b;
  });

  found.containing.resize(reactions.size());
  for (const ReactionSet& set : found.members) {
    poll.throwIfStopped(options.k);
    for (const int member : set) found.containing[member].push_back(static_cast<int>(found.counts.size()));
    found.counts.push_back(homology.countLabels(side, set));
  }
  return found;
}

void CandidateFinder::focus(int side, int reaction) {
  if (stopRequested()) throw Stopped();
  focusSide = side;
  focusReaction = reaction;
  homology.focus(side, reaction);
}

Candidate CandidateFinder::candidateOf(int side, int reaction, const Offer& offer) const {
  Candidate candidate = Candidate::of(side, reaction, sets[1 - side].members[offer.set]);
  candidate.homology = offer.worth;
  return candidate;
}

int CandidateFinder::rate(int set, int least) {
  const int value = homology.of(sets[1 - focusSide].members[set]);
  return value < least || question.isForbidden(candidateOf(focusSide, focusReaction, {value, set})) ? -1 : value;
}

std::vector<CandidateFinder::Offer> CandidateFinder::mostHomologous(std::size_t count, const FreeSets& free,
                                                                    const std::function<bool(int)>& wanted) {
  // Each set is met at its first lead.
  std::vector<char> skipped = free.isTaken;
  BestOffers best(count, question.scoring.leastHomology());
  for (const auto& [member, most, leadsSets] : homology.leads(skipped)) {
    if (most < best.needed(0)) break;
    for (const auto& [set, members, counts] : free.containing[member]) {
      if (most < best.needed(set) || (set != member && !leadsSets)) break;
      if (std::any_of(members.begin(), members.end(), [&](int other) { return skipped[other] != 0; })) continue;
      if (homology.bound(members, counts) < best.needed(set) || !wanted(set)) continue;
      if (const int value = rate(set, best.needed(set)); value >= 0) best.add({value, set});
    }
    poll.throwIfStopped(static_cast<std::int64_t>(free.containing[member].size()));
    skipped[member] = 1;
  }
  return std::move(best.offers);
}

/// Every mapping has a single reaction on one side. So it is enough to merge the sorted offers of the single reactions,
/// and to look further down a list only when its head is spent. One-to-one mappings are in the first network's lists.
class CandidateFinder::BMatching {
 public:
  BMatching(CandidateFinder& finder, const std::vector<Candidate>& taken) : finder(finder) {
    const Owners owners = ownersOf(finder.networks, taken);
    for (const int side : {0, 1}) {
      room[side].assign(finder.sets[side].members.size(), side == 0 ? finder.options.k1 : finder.options.k2);
      free[side] = freeSets(finder.sets[side], owners[side]);
      lists[side].resize(owners[side].size());
    }
  }

  std::vector<Candidate> match() {
    for (const int side : {0, 1}) {
      for (int reaction = 0; reaction < finder.networks[side].size(); reaction++) {
        if (free[side].isTaken[reaction] == 0) advance(side, reaction);
      }
    }
    std::vector<Candidate> edges;
    while (!heads.empty()) {
      const auto [worth, smallness, side, minusReaction] = heads.top();
      heads.pop();
      const int reaction = -minusReaction;
      List& list = lists[side][reaction];
      const Offer offer = list.offers[list.next++];
      if (room[side][reaction] > 0 && room[1 - side][offer.set] > 0) {
        room[side][reaction]--;
        room[1 - side][offer.set]--;
        edges.push_back(finder.candidateOf(side, reaction, offer));
        list.partners.insert(offer.set);
      }
      if (room[side][reaction] > 0) advance(side, reaction);
    }
    return edges;
  }

 private:
  struct List {
    std::vector<Offer> offers;
    std::size_t next = 0;
    /// How many offers were asked for; if it got fewer, there are no more.
    std::size_t asked = 0;
    std::set<int> partners;
  };

  FreeSets freeSets(const Sets& all, const std::vector<int>& owners) {
    FreeSets free;
    const auto isTaken = [&](int reaction) { return owners[reaction] >= 0; };
    for (int reaction = 0; reaction < static_cast<int>(owners.size()); reaction++) {
      free.isTaken.push_back(isTaken(reaction) ? 1 : 0);
      std::vector<FreeSet>& copies = free.containing.emplace_back();
      if (isTaken(reaction)) continue;
      finder.poll.throwIfStopped(static_cast<std::int64_t>(all.containing[reaction].size()));
      copies.reserve(all.containing[reaction].size());
      for (const int set : all.containing[reaction]) {
        const ReactionSet& members = all.members[set];
        if (std::none_of(members.begin(), members.end(), isTaken)) copies.push_back({set, members, all.counts[set]});
      }
    }
    return free;
  }

  void advance(int side, int reaction) {
    List& list = lists[side][reaction];
    if (list.next == list.asked) {
      list.asked = std::max(Tuning::firstOffers, 2 * list.asked);
      list.next = 0;
      finder.focus(side, reaction);
      list.offers = finder.mostHomologous(list.asked, free[1 - side], [&](int set) {
        return (side == 0 || set >= finder.networks[0].size()) && room[1 - side][set] > 0 &&
               list.partners.count(set) == 0;
      });
    }
    if (list.next == list.offers.size()) return;
    const Offer& head = list.offers[list.next];
    heads.emplace(head.worth, -finder.sets[1 - side].members[head.set].size(), side, -reaction);
  }

  CandidateFinder& finder;
  std::array<FreeSets, 2> free;
  /// How many more partners each set may have.
  std::array<std::vector<int>, 2> room;
  std::array<std::vector<List>, 2> lists;
  std::priority_queue<std::tuple<int, int, int, int>> heads;
};

std::vector<Candidate> CandidateFinder::similarityGraph(const std::vector<Candidate>& taken) {
  return BMatching(*this, taken).match();
}

}  // namespace Gecode::Graphs::Align
