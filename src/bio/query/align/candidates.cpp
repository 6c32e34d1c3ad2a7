#include "bio/query/align/candidates.hh"

#include <algorithm>
#include <iterator>
#include <map>
#include <queue>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs::Align {

Owners ownersOf(const ReactionPair& networks, const std::vector<Candidate>& mappings) {
  Owners owners;
  for (const int side : {0, 1}) {
    owners[side].assign(networks[side].size(), -1);
    for (std::size_t mapping = 0; mapping < mappings.size(); mapping++) {
      for (const int reaction : mappings[mapping].sides[side]) owners[side][reaction] = static_cast<int>(mapping);
    }
  }
  return owners;
}

bool holds(const Candidate& mapping, const Candidate& pattern) {
  const auto holdsSide = [&](int side) {
    return std::includes(mapping.sides[side].begin(), mapping.sides[side].end(), pattern.sides[side].begin(),
                         pattern.sides[side].end());
  };
  return holdsSide(0) && holdsSide(1);
}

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

CandidateFinder::CandidateFinder(const ReactionPair& networks, const AlignmentOptions& options, Homology& homology,
                                 std::vector<Candidate> forbidden, const SearchRun& run)
    : networks(networks),
      options(options),
      scoring(options),
      homology(homology),
      forbidden(std::move(forbidden)),
      run(run) {
  for (const int side : {0, 1}) sets[side] = connectedSets(side);
}

CandidateFinder::Sets CandidateFinder::connectedSets(int side) {
  constexpr std::size_t mostSets = 4000000;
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
    throwIfStopped(run);
    stack.push_back({{}, {smallest}, {smallest}});
    while (!stack.empty()) {
      if (stack.back().choices.empty()) {
        stack.pop_back();
        continue;
      }
      const int newest = stack.back().choices.back();
      stack.back().choices.pop_back();
      found.members.push_back(stack.back().set.with(newest));
      if (found.members.size() > mostSets) {
        throw InputError(reactions.network.title() + " has more than " + std::to_string(mostSets) +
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
  std::sort(found.members.begin(), found.members.end());

  found.containing.resize(reactions.size());
  for (const ReactionSet& set : found.members) {
    if (found.counts.size() % 4096 == 0) throwIfStopped(run);
    for (const int member : set) found.containing[member].push_back(static_cast<int>(found.counts.size()));
    found.counts.push_back(homology.countLabels(side, set));
    found.isChain.push_back(homology.isChain(side, set));
  }
  return found;
}

void CandidateFinder::focus(int side, int reaction) {
  throwIfStopped(run);
  focusSide = side;
  focusReaction = reaction;
  homology.focus(side, reaction);
  singles.assign(networks[1 - side].size(), -1);
}

Candidate CandidateFinder::candidateOf(int side, int reaction, const Offer& offer) const {
  Candidate candidate;
  candidate.sides[side] = ReactionSet(reaction);
  candidate.sides[1 - side] = sets[1 - side].members[offer.set];
  candidate.homology = offer.homology;
  candidate.isChain = sets[1 - side].isChain[offer.set];
  return candidate;
}

int CandidateFinder::homologyOfSingle(int reaction) {
  if (singles[reaction] < 0) singles[reaction] = homology.of(ReactionSet(reaction));
  return singles[reaction];
}

int CandidateFinder::rate(int set, int least) {
  const ReactionSet& members = sets[1 - focusSide].members[set];
  const int bound = homology.bound(members, sets[1 - focusSide].counts[set]);
  if (bound < least) return -1;
  // Where lumps are refused, each member must raise the homology or, in a chain, at least not lower it.
  const int rise = sets[1 - focusSide].isChain[set] ? 0 : 1;
  if (scoring.refusesLumps() && members.size() > 1) {
    for (const int member : members) least = std::max(least, homologyOfSingle(member) + rise);
    if (bound < least) return -1;
  }
  const int value = members.size() == 1 ? homologyOfSingle(set) : homology.of(members);
  if (value < least) return -1;
  const auto isIdle = [&](int member) { return homology.of(members.without(member)) + rise > value; };
  if (scoring.refusesLumps() && members.size() > 2 && std::any_of(members.begin(), members.end(), isIdle)) return -1;

  const Candidate candidate = candidateOf(focusSide, focusReaction, {value, set, value});
  const auto isHeld = [&](const Candidate& pattern) { return holds(candidate, pattern); };
  return std::any_of(forbidden.begin(), forbidden.end(), isHeld) ? -1 : value;
}

std::vector<CandidateFinder::Offer> CandidateFinder::mostHomologous(std::size_t count, const FreeSets& free,
                                                                    const std::function<bool(int)>& wanted) {
  // Each set is met at its first lead.
  std::vector<char> skipped = free.isTaken;
  BestOffers best(count, scoring.leastHomology());
  for (const auto& [member, most, leadsSets] : homology.leads(skipped)) {
    if (most < best.needed(0)) break;
    for (const auto& [set, members, counts] : free.containing[member]) {
      if (most < best.needed(set) || (set != member && !leadsSets)) break;
      if (std::any_of(members.begin(), members.end(), [&](int other) { return skipped[other] != 0; })) continue;
      if (homology.bound(members, counts) < best.needed(set) || !wanted(set)) continue;
      if (const int value = rate(set, best.needed(set)); value >= 0) best.add({value, set, value});
    }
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

  static FreeSets freeSets(const Sets& all, const std::vector<int>& owners) {
    FreeSets free;
    const auto isTaken = [&](int reaction) { return owners[reaction] >= 0; };
    for (int reaction = 0; reaction < static_cast<int>(owners.size()); reaction++) {
      free.isTaken.push_back(isTaken(reaction) ? 1 : 0);
      std::vector<FreeSet>& copies = free.containing.emplace_back();
      if (isTaken(reaction)) continue;
      copies.reserve(all.containing[reaction].size());
      for (const int set : all.containing[reaction]) {
        const ReactionSet& members = all.members[set];
        if (std::none_of(members.begin(), members.end(), isTaken)) copies.push_back({set, members, all.counts[set]});
      }
    }
    return free;
  }

  void advance(int side, int reaction) {
    constexpr std::size_t firstLength = 10;
    List& list = lists[side][reaction];
    if (list.next == list.asked) {
      list.asked = std::max(firstLength, 2 * list.asked);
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

/// The edges that one reaction would conserve with an alignment, if it were mapped to reactions of the other network.
class CandidateFinder::Support {
 public:
  Support(const ReactionPair& networks, const std::vector<Candidate>& alignment, const Owners& owners, int side,
          int reaction)
      : otherOwners(owners[1 - side]) {
    const Reactions::Reaction& self = networks[side][reaction];
    for (const bool leaving : {true, false}) {
      for (const int neighbour : leaving ? self.successors : self.predecessors) {
        const int mapping = owners[side][neighbour];
        if (mapping < 0) continue;
        for (const int partner : alignment[mapping].sides[1 - side]) {
          const Reactions::Reaction& beyond = networks[1 - side][partner];
          for (const int other : leaving ? beyond.predecessors : beyond.successors) {
            edges[other].push_back(2 * mapping + (leaving ? 1 : 0));
          }
        }
      }
    }
  }

  int of(const ReactionSet& set) const {
    conserved.clear();
    for (const int member : set) {
      if (const auto found = edges.find(member); found != edges.end()) {
        conserved.insert(conserved.end(), found->second.begin(), found->second.end());
      }
    }
    sortUnique(conserved);
    const auto staysApart = [&](int edge) {
      return std::none_of(set.begin(), set.end(), [&](int member) { return otherOwners[member] == edge / 2; });
    };
    return static_cast<int>(std::count_if(conserved.begin(), conserved.end(), staysApart));
  }

  /// For the reactions that have any: twice the mapping at the other end of each edge, plus one if the edge goes there.
  std::map<int, std::vector<int>> edges;

 private:
  const std::vector<int>& otherOwners;
  mutable std::vector<int> conserved;
};

std::vector<CandidateFinder::Offer> CandidateFinder::bestSupported(const Support& support, int leastWorth) {
  constexpr std::size_t mostSingles = 3, mostSets = 2;
  const Sets& others = sets[1 - focusSide];
  const auto consider = [&](int set, BestOffers& best) {
    const ReactionSet& members = others.members[set];
    // Edges alone may speak for a mapping only if the enzymes cannot speak against it.
    const bool enzymesKnown =
        (others.counts[set].kinds & 1U << Enzymes) != 0 && !networks[focusSide][focusReaction].labels[Enzymes].empty();
    const int value = rate(set, enzymesKnown ? scoring.leastHomology() : 0);
    if (value < 0) return;
    const int worth = scoring.ofMapping(candidateOf(focusSide, focusReaction, {0, set, value})) +
                      scoring.ofEdge() * support.of(members);
    if (worth >= best.needed(set)) best.add({worth, set, value});
  };

  BestOffers singleOffers(mostSingles, 1), setOffers(mostSets, leastWorth);
  for (const auto& entry : support.edges) consider(entry.first, singleOffers);
  std::vector<int> around;
  for (const Offer& offer : singleOffers.offers) {
    around.insert(around.end(), others.containing[offer.set].begin() + 1, others.containing[offer.set].end());
  }
  sortUnique(around);
  for (const int set : around) consider(set, setOffers);
  const auto isPromising = [&](const Offer& offer) { return offer.worth >= leastWorth; };
  std::copy_if(singleOffers.offers.begin(), singleOffers.offers.end(), std::back_inserter(setOffers.offers),
               isPromising);
  return std::move(setOffers.offers);
}

std::vector<Candidate> CandidateFinder::proposals(const std::vector<Candidate>& alignment) {
  const Owners owners = ownersOf(networks, alignment);
  std::vector<Candidate> found;
  for (const int side : {0, 1}) {
    for (int reaction = 0; reaction < networks[side].size(); reaction++) {
      const Support support(networks, alignment, owners, side, reaction);
      if (support.edges.empty()) continue;
      focus(side, reaction);
      // A mapping that is worth far less than the reaction's present one is no use.
      int present = 0;
      if (const int owner = owners[side][reaction]; owner >= 0) {
        const Candidate& mapping = alignment[owner];
        present = scoring.ofMapping(mapping) + scoring.ofEdge() * support.of(mapping.sides[1 - side]);
      }
      for (const Offer& offer : bestSupported(support, std::max(1, present / 5 * 3)))
        found.push_back(candidateOf(side, reaction, offer));
    }
  }
  return found;
}

}  // namespace Gecode::Graphs::Align
