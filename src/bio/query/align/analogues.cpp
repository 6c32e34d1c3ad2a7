#include "bio/query/align/analogues.hh"

#include <algorithm>
#include <iterator>

#include "bio/query/align/tuning.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs::Align {

/// The edges that one reaction would conserve with an alignment, if it were mapped to reactions of the other network.
class AnalogueFinder::Support {
 public:
  Support(const ReactionPair& networks, const std::vector<Candidate>& alignment, const Owners& owners, int side,
          int reaction)
      : otherOwners(owners[1 - side]) {
    const Reactions::Reaction& self = networks[side][reaction];
    for (const bool leaving : {true, false})
      for (const int neighbour : leaving ? self.successors : self.predecessors) {
        const int mapping = owners[side][neighbour];
        if (mapping < 0) continue;
        for (const int partner : alignment[mapping].sides[1 - side]) {
          const Reactions::Reaction& beyond = networks[1 - side][partner];
          for (const int other : leaving ? beyond.predecessors : beyond.successors)
            edges.emplace_back(other, 2 * mapping + (leaving ? 1 : 0));
        }
      }
    sortUnique(edges);
  }

  /// The reactions that have any.
  std::vector<int> reactions() const {
    std::vector<int> found;
    for (const auto& edge : edges)
      if (found.empty() || found.back() != edge.first) found.push_back(edge.first);
    return found;
  }

  int of(const ReactionSet& set) const {
    std::vector<int> conserved;
    for (const int member : set)
      for (auto edge = std::lower_bound(edges.begin(), edges.end(), std::pair(member, 0));
           edge != edges.end() && edge->first == member; ++edge)
        conserved.push_back(edge->second);
    sortUnique(conserved);
    const auto staysApart = [&](int edge) {
      return std::none_of(set.begin(), set.end(), [&](int member) { return otherOwners[member] == edge / 2; });
    };
    return static_cast<int>(std::count_if(conserved.begin(), conserved.end(), staysApart));
  }

 private:
  const std::vector<int>& otherOwners;
  /// A reaction, and twice the mapping at the other end of its edge, plus one if the edge goes there.
  std::vector<std::pair<int, int>> edges;
};

AnalogueFinder::AnalogueFinder(const Question& question, Evidence& evidence) : question(question), evidence(evidence) {
  for (const int side : {0, 1}) {
    const Reactions& reactions = question.networks[side];
    for (int reaction = 0; reaction < reactions.size(); reaction++)
      for (const int enzyme : reactions[reaction].labels[Enzymes])
        for (const int pathway : evidence.pathways(side, reaction))
          byRole[side][{enzymeClass(reactions.enzymeNumbers[enzyme]), pathway}].push_back(reaction);
  }
}

std::vector<int> AnalogueFinder::relatives(int side, int reaction) const {
  std::vector<int> found;
  const std::vector<int>* rarest = nullptr;
  const auto add = [&](const std::vector<int>& holders) {
    if (holders.size() <= Tuning::mostHolders) found.insert(found.end(), holders.begin(), holders.end());
  };
  const Reactions& reactions = question.networks[side];
  const Conversion& conversion = question.conversions.whole(side, reaction);
  for (const std::vector<int>* substances : {&conversion.used, &conversion.made})
    for (const int substance : *substances) {
      const std::vector<int>& holders = question.conversions.holders(1 - side, substance);
      if (!question.conversions.isCurrency(substance)) add(holders);
      if (rarest == nullptr || holders.size() < rarest->size()) rarest = &holders;
    }
  if (found.empty() && rarest != nullptr && rarest->size() <= Tuning::mostHoldersOfRarest) found = *rarest;
  for (const int enzyme : reactions[reaction].labels[Enzymes]) {
    for (const int other : question.labels.sameEnzymes(side, enzyme))
      add(question.networks[1 - side].holders(Enzymes, other));
    for (const int pathway : evidence.pathways(side, reaction))
      if (const auto role = byRole[1 - side].find({enzymeClass(reactions.enzymeNumbers[enzyme]), pathway});
          role != byRole[1 - side].end())
        add(role->second);
  }
  sortUnique(found);
  return found;
}

std::vector<Candidate> AnalogueFinder::mutualBestMatches() {
  std::array<std::vector<Candidate>, 2> best;
  for (const int side : {0, 1}) best[side].resize(question.networks[side].size());
  for (int reaction = 0; reaction < question.networks[0].size(); reaction++)
    for (const int other : relatives(0, reaction)) {
      poll.throwIfStopped();
      const Candidate pair = evidence.rated(Candidate::of(0, reaction, ReactionSet(other)));
      for (Candidate* known : {&best[0][reaction], &best[1][other]})
        if (pair.homology > known->homology) *known = pair;
    }
  std::vector<Candidate> matches;
  for (const Candidate& pair : best[0])
    if (pair.homology >= Tuning::homologyOfNamesakes * homologyScale && best[1][pair.sides[1].front()] == pair)
      matches.push_back(pair);
  return matches;
}

/// As in an exact cover: of the substances in which the sum so far is wrong, the rarest must be in a further member.
std::vector<ReactionSet> AnalogueFinder::decompositions(int side, int reaction) const {
  const Conversions& conversions = question.conversions;
  const Conversion wanted = conversions.main(side, reaction).net();
  if (wanted.used.empty() || wanted.made.empty()) return {};
  std::vector<ReactionSet> found;
  std::vector<std::pair<ReactionSet, Conversion>> sums(1);
  for (std::size_t next = 0; next < sums.size(); next++) {
    const auto [set, sum] = sums[next];
    const Conversion net = sum.net();
    std::vector<int> wrong;
    for (const auto list : {&Conversion::used, &Conversion::made})
      std::set_symmetric_difference((net.*list).begin(), (net.*list).end(), (wanted.*list).begin(),
                                    (wanted.*list).end(), std::back_inserter(wrong));
    // Two reactions that undo each other and only spend a carrier stand for nothing.
    const bool isFutile = set.size() == 2 && sum.used.size() > conversions.main(side, reaction).used.size() + 1;
    if (wrong.empty() && set.size() > 1 && !isFutile && question.networks[1 - side].areConnected(set.list()))
      found.push_back(set);
    if (wrong.empty() || set.size() == question.options.k) continue;
    const int rarest = *std::min_element(wrong.begin(), wrong.end(), [&](int a, int b) {
      return conversions.holders(1 - side, a).size() < conversions.holders(1 - side, b).size();
    });
    const auto holds = [&](const std::vector<int>& list) {
      return std::binary_search(list.begin(), list.end(), rarest);
    };
    const bool mustBeUsed = holds(net.made) || holds(wanted.used);
    for (const int member : conversions.holders(1 - side, rarest)) {
      if (set.contains(member) || evidence.hasNamesake(1 - side, member) || sums.size() == Tuning::mostSetsTried)
        continue;
      const Conversion& step = conversions.main(1 - side, member);
      sums.emplace_back(set.with(member), sum.plus(step, holds(step.used) != mustBeUsed));
    }
  }
  return found;
}

std::vector<ReactionSet> AnalogueFinder::chainsThrough(int side, int reaction) const {
  std::vector<ReactionSet> chains{ReactionSet(reaction)};
  for (std::size_t next = 0; next < chains.size() && chains[next].size() < question.options.k; next++)
    for (const int member : chains[next].list())
      for (const int other : question.chainNeighbours[side][member]) {
        if (chains[next].contains(other) || chains.size() > Tuning::mostChains) continue;
        const ReactionSet longer = chains[next].with(other);
        if (std::find(chains.begin(), chains.end(), longer) == chains.end()) chains.push_back(longer);
      }
  chains.erase(chains.begin());
  return chains;
}

void AnalogueFinder::offer(int side, int reaction, const std::vector<int>& partners, std::vector<ReactionSet> sets,
                           const Support* support, int leastWorth, std::vector<Candidate>& found) {
  std::vector<ReactionSet> singles;
  for (const int partner : partners) {
    singles.emplace_back(partner);
    if (!evidence.suspectsRenaming() || evidence.hasNamesake(side, reaction)) continue;
    const std::vector<ReactionSet> chains = chainsThrough(1 - side, partner);
    sets.insert(sets.end(), chains.begin(), chains.end());
  }
  sortUnique(sets);
  for (const std::vector<ReactionSet>* group : {&singles, &sets}) {
    std::vector<Offer> offers;
    for (const ReactionSet& set : *group) {
      poll.throwIfStopped();
      const std::optional<Candidate> mapping = evidence.admit(Candidate::of(side, reaction, set));
      if (!mapping) continue;
      const int edges = support != nullptr ? support->of(set) : 0;
      const int worth = question.scoring.ofMapping(*mapping) + question.scoring.ofEdge() * edges;
      if (worth >= leastWorth) offers.push_back({worth, *mapping});
    }
    std::stable_sort(offers.begin(), offers.end(), [](const Offer& a, const Offer& b) { return a.worth > b.worth; });
    offers.resize(std::min(offers.size(), Tuning::mostPartners));
    for (const Offer& kept : offers) found.push_back(kept.mapping);
  }
}

std::vector<Candidate> AnalogueFinder::byLabels() {
  evidence.estimateRenaming(evidence.namesakes().empty() ? mutualBestMatches() : evidence.namesakes());
  std::vector<Candidate> found;
  for (const int side : {0, 1})
    for (int reaction = 0; reaction < question.networks[side].size(); reaction++) {
      poll.throwIfStopped();
      offer(side, reaction, relatives(side, reaction),
            evidence.hasNamesake(side, reaction) ? std::vector<ReactionSet>() : decompositions(side, reaction), nullptr,
            -homologyScale, found);
    }
  return found;
}

std::vector<Candidate> AnalogueFinder::byEdges(const std::vector<Candidate>& alignment) {
  const Owners owners = ownersOf(question.networks, alignment);
  std::vector<Candidate> found;
  for (const int side : {0, 1})
    for (int reaction = 0; reaction < question.networks[side].size(); reaction++) {
      poll.throwIfStopped();
      const int owner = owners[side][reaction];
      // With all ids at hand, no edge finds a better partner than one that needs none.
      if (owner >= 0 && (alignment[owner].hasOneId || (!evidence.suspectsRenaming() && !alignment[owner].needsEdge)))
        continue;
      const Support support(question.networks, alignment, owners, side, reaction);
      const int present = owner < 0 ? 0
                                    : question.scoring.ofMapping(alignment[owner]) +
                                          question.scoring.ofEdge() * support.of(alignment[owner].sides[1 - side]);
      offer(side, reaction, support.reactions(), {}, &support,
            std::max(1, static_cast<int>(Tuning::promisingShare * present)), found);
    }
  return found;
}

}  // namespace Gecode::Graphs::Align
