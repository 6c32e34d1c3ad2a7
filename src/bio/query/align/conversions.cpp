#include "bio/query/align/conversions.hh"

#include <algorithm>
#include <iterator>

#include "bio/query/align/tuning.hh"
#include "core/algorithm/disjoint-sets.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs::Align {

Conversion Conversion::plus(const Conversion& other, bool turned) const {
  const auto joined = [](const std::vector<int>& ours, const std::vector<int>& theirs) {
    std::vector<int> both;
    both.reserve(ours.size() + theirs.size());
    std::set_union(ours.begin(), ours.end(), theirs.begin(), theirs.end(), std::back_inserter(both));
    return both;
  };
  return {joined(used, turned ? other.made : other.used), joined(made, turned ? other.used : other.made)};
}

Conversion Conversion::net() const {
  Conversion left;
  std::set_difference(used.begin(), used.end(), made.begin(), made.end(), std::back_inserter(left.used));
  std::set_difference(made.begin(), made.end(), used.begin(), used.end(), std::back_inserter(left.made));
  return left;
}

Conversions::Conversions(const ReactionPair& networks, const LabelSimilarity& labels) {
  const int firstCount = networks[0].network.nodeCount(), count = firstCount + networks[1].network.nodeCount();
  DisjointSets equal;
  equal.reset(count);
  for (int compound = 0; compound < firstCount; compound++)
    for (const auto& [other, similarity] : labels.ofCompound(0, compound))
      if (similarity >= Tuning::sameCompound) equal.unite(compound, firstCount + other);
  currency.resize(count);
  for (const int side : {0, 1}) {
    for (int node = 0; node < networks[side].network.nodeCount(); node++)
      substances[side].push_back(equal.find(side * firstCount + node));
    for (const int compound : networks[side].currency) currency[substanceOf(side, compound)] = true;
  }

  for (const int side : {0, 1}) {
    const Network& network = networks[side].network;
    holdersOf[side].resize(count);
    for (int reaction = 0; reaction < networks[side].size(); reaction++) {
      Conversion conversion;
      for (const auto& [compound, edge] : network.graph().incident(networks[side][reaction].node)) {
        if (network.role(edge) == EdgeRole::Substrate) conversion.used.push_back(substanceOf(side, compound));
        if (network.role(edge) == EdgeRole::Product) conversion.made.push_back(substanceOf(side, compound));
      }
      sortUnique(conversion.used);
      sortUnique(conversion.made);
      wholes[side].push_back(conversion);
      for (std::vector<int>* list : {&conversion.used, &conversion.made}) {
        for (const int substance : *list) {
          std::vector<int>& known = holdersOf[side][substance];
          if (known.empty() || known.back() != reaction) known.push_back(reaction);
        }
        list->erase(std::remove_if(list->begin(), list->end(), [&](int one) { return isCurrency(one); }), list->end());
      }
      mains[side].push_back(std::move(conversion));
    }
  }
}

bool Conversions::areEqual(const Candidate& mapping) const {
  const int side = mapping.singleSide(), single = mapping.sides[side].front();
  const auto& terms = main(side, single).net() == Conversion() ? wholes : mains;
  const Conversion wanted = terms[side][single].net();
  const ReactionSet& set = mapping.sides[1 - side];
  for (unsigned turned = 0; turned < 1U << set.size() && !(wanted == Conversion()); turned++) {
    Conversion sum;
    for (int at = 0; at < set.size(); at++) sum = sum.plus(terms[1 - side][set.begin()[at]], (turned >> at & 1U) != 0);
    if (sum.net() == wanted) return true;
  }
  return false;
}

}  // namespace Gecode::Graphs::Align
