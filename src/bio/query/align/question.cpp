#include "bio/query/align/question.hh"

#include <algorithm>
#include <cmath>
#include <gecode/graph/bits.hh>
#include <gecode/graph/exception.hh>
#include <map>
#include <sstream>
#include <utility>

#include "bio/query/align/evidence.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs::Align {
namespace {

void checkRange(const std::string& name, double value, double least, double most) {
  if (value >= least && value <= most) return;
  std::ostringstream message;
  message << name << " is " << value << ", but must be from " << least << " to " << most;
  throw InputError(message.str());
}

const AlignmentOptions& checked(const AlignmentOptions& options) {
  constexpr double many = Int::Limits::max, heavy = 100;
  checkRange("k", options.k, 1, AlignmentOptions::largestK);
  checkRange("k1", options.k1, 1, many);
  checkRange("k2", options.k2, 1, many);
  checkRange("the currency degree", options.currencyDegree.value_or(1), 1, many + 1);
  checkRange("alpha", options.alpha, 0, 1);
  checkRange("the edge weight", options.edgeWeight, 0, heavy);
  checkRange("the mapping cost", options.mappingCost, 0, 1);
  checkRange("the lump cost", options.lumpCost, 0, 1);
  checkRange("the bonus for one id", options.sameIdBonus, 0, heavy);
  for (const double weight : {options.enzymeWeight, options.inputWeight, options.outputWeight}) {
    checkRange("a weight of homology", weight, 0, heavy);
  }
  if (options.enzymeWeight + options.inputWeight + options.outputWeight == 0) {
    throw InputError("the weights of enzymes, inputs and outputs are all 0");
  }
  if (options.sizeWeights.empty()) throw InputError("W2 needs at least one size weight");
  for (const double weight : options.sizeWeights) checkRange("a size weight", weight, 0, heavy);
  for (const SimilarityTable* table : {&options.compoundSimilarity, &options.enzymeSimilarity}) {
    for (const auto& [pair, value] : *table)
      checkRange("the similarity of " + pair.first + " and " + pair.second, value, 0, 1);
  }
  return options;
}

Candidate inReactions(const ReactionPair& networks, const ReactionMapping& mapping, const std::string& role) {
  Candidate candidate;
  for (const int side : {0, 1}) {
    for (const int node : side == 0 ? mapping.first : mapping.second) {
      const int reaction = networks[side].at(node);
      if (candidate.sides[side].contains(reaction)) continue;
      if (candidate.sides[side].size() == AlignmentOptions::largestK) {
        throw InputError("a " + role + " mapping has more than " + std::to_string(AlignmentOptions::largestK) +
                         " reactions on one side");
      }
      candidate.sides[side] = candidate.sides[side].with(reaction);
    }
    if (candidate.sides[side].size() == 0) throw InputError("a " + role + " mapping needs a reaction of each network");
  }
  return candidate;
}

void checkLegal(const Question& question, const Candidate& mapping) {
  const auto refuse = [&](const std::string& why) {
    throw InputError("cannot force " + question.nameOf(mapping) + ": " + why);
  };
  if (mapping.sides[0].size() > 1 && mapping.sides[1].size() > 1)
    refuse("one side of a mapping must be a single reaction");
  if (mapping.reactionCount() - 1 > question.options.k) refuse("k is " + std::to_string(question.options.k));
  for (const int side : {0, 1}) {
    if (!question.networks[side].areConnected(mapping.sides[side].list())) refuse("its reactions are not connected");
  }
}

bool overlap(const Candidate& a, const Candidate& b) {
  const auto overlapOn = [&](int side) {
    return std::any_of(a.sides[side].begin(), a.sides[side].end(),
                       [&](int reaction) { return b.sides[side].contains(reaction); });
  };
  return overlapOn(0) || overlapOn(1);
}

/// Whether the mapping holds all the reactions of the pattern.
bool holds(const Candidate& mapping, const Candidate& pattern) {
  const auto holdsSide = [&](int side) {
    return std::includes(mapping.sides[side].begin(), mapping.sides[side].end(), pattern.sides[side].begin(),
                         pattern.sides[side].end());
  };
  return holdsSide(0) && holdsSide(1);
}

std::vector<std::vector<int>> findChainNeighbours(const Question& question, int side) {
  const Reactions& reactions = question.networks[side];
  std::vector<std::vector<int>> neighbours(reactions.size());
  for (int compound = 0; compound < reactions.network.nodeCount(); compound++) {
    std::vector<int> holders = reactions.holders(Inputs, compound);
    const std::vector<int>& makers = reactions.holders(Outputs, compound);
    if (holders.empty() || makers.empty() || !question.labels.ofCompound(side, compound).empty()) continue;
    holders.insert(holders.end(), makers.begin(), makers.end());
    sortUnique(holders);
    if (holders.size() != 2) continue;
    for (const int end : {0, 1}) neighbours[holders[end]].push_back(holders[1 - end]);
  }
  for (std::vector<int>& list : neighbours) sortUnique(list);
  return neighbours;
}

std::string findContradiction(const Question& question) {
  for (auto mapping = question.forced.begin(); mapping != question.forced.end(); ++mapping) {
    for (auto other = question.forced.begin(); other != mapping; ++other) {
      if (overlap(*other, *mapping)) {
        return "the forced mappings " + question.nameOf(*other) + " and " + question.nameOf(*mapping) +
               " share a reaction";
      }
    }
    for (const Candidate& pattern : question.forbidden) {
      if (holds(*mapping, pattern))
        return question.nameOf(*mapping) + " is forced, but " + question.nameOf(pattern) + " is forbidden";
    }
  }
  return "";
}

/// Counts the arcs through currency compounds too. They join most pairs of mappings, so they are taken a word at a
/// time.
std::int64_t countConservedEdges(const ReactionPair& networks, const std::vector<Candidate>& mappings,
                                 const Owners& owners) {
  using Words = std::vector<std::uint64_t>;
  constexpr int wordBits = 64;
  const std::size_t size = mappings.size() / wordBits + 1;
  const auto addUsers = [&](int side, int compound, Words& users) {
    for (const int user : networks[side].holders(Inputs, compound))
      if (const int to = owners[side][user]; to >= 0) users[to / wordBits] |= std::uint64_t{1} << to % wordBits;
  };
  std::array<std::map<int, Words>, 2> ofBusy;
  std::array<Words, 2> reached;
  std::int64_t count = 0;
  for (int from = 0; from < static_cast<int>(mappings.size()); from++) {
    for (const int side : {0, 1}) {
      reached[side].assign(size, 0);
      for (const int member : mappings[from].sides[side])
        for (const int compound : networks[side][member].labels[Outputs]) {
          if (networks[side].holders(Inputs, compound).size() <= size) {
            addUsers(side, compound, reached[side]);
            continue;
          }
          const auto [busy, isNew] = ofBusy[side].try_emplace(compound, size);
          if (isNew) addUsers(side, compound, busy->second);
          for (std::size_t word = 0; word < size; word++) reached[side][word] |= busy->second[word];
        }
    }
    reached[0][from / wordBits] &= ~(std::uint64_t{1} << from % wordBits);
    for (std::size_t word = 0; word < size; word++)
      if (const std::uint64_t both = reached[0][word] & reached[1][word]; both != 0) count += countBits(both);
  }
  return count;
}

Alignment::Labels labelsOnlyOf(const Question& question, int side) {
  const Reactions& reactions = question.networks[side];
  Alignment::Labels only;
  for (int node = 0; node < reactions.network.nodeCount(); node++) {
    const bool reacts = !reactions.holders(Inputs, node).empty() || !reactions.holders(Outputs, node).empty();
    if (reacts && question.labels.ofCompound(side, node).empty()) only.compounds.push_back(node);
  }
  for (int enzyme = 0; enzyme < reactions.labelCount(Enzymes); enzyme++) {
    const std::string& number = reactions.enzymeNumbers[enzyme];
    if (question.labels.sameEnzymes(side, enzyme).empty() && number.find('-') == std::string::npos)
      only.enzymes.push_back(number);
  }
  sortUnique(only.enzymes);
  return only;
}

/// The weight of a node of the conflict graph, in millionths.
int conflictWeight(const AlignmentOptions& options, const Candidate& a, const Candidate& b, int arcs) {
  const auto sizeTerm = [&](const Candidate& mapping) {
    const int size = mapping.reactionCount() - 1;
    return size * options.sizeWeights[std::min<std::size_t>(size, options.sizeWeights.size()) - 1];
  };
  const double homology = (a.homology + b.homology) / (2.0 * homologyScale);
  const double weight =
      options.weighting == AlignmentOptions::Weighting::W2
          ? sizeTerm(a) + sizeTerm(b)
          : options.alpha * homology + (1 - options.alpha) * arcs / (2.0 * (options.k * options.k + 1));
  return std::max(1, static_cast<int>(std::lround(weight * 1e6)));
}

}  // namespace

Question::Question(const Network& first, const Network& second, const AlignmentOptions& given)
    : options(checked(given)),
      scoring(options),
      networks{Reactions(first, options), Reactions(second, options)},
      labels(networks, options),
      conversions(networks, labels) {
  for (const int side : {0, 1}) chainNeighbours[side] = findChainNeighbours(*this, side);
  for (const ReactionMapping& mapping : options.forced) {
    const Candidate candidate = inReactions(networks, mapping, "forced");
    checkLegal(*this, candidate);
    if (std::find(forced.begin(), forced.end(), candidate) == forced.end()) forced.push_back(candidate);
  }
  for (const ReactionMapping& mapping : options.forbidden)
    forbidden.push_back(inReactions(networks, mapping, "forbidden"));
  contradiction = findContradiction(*this);
}

bool Question::isForbidden(const Candidate& mapping) const {
  return std::any_of(forbidden.begin(), forbidden.end(),
                     [&](const Candidate& pattern) { return holds(mapping, pattern); });
}

std::string Question::nameOf(const Candidate& mapping) const {
  std::string name;
  for (const int side : {0, 1}) {
    for (const int reaction : mapping.sides[side]) {
      if (!name.empty()) name += reaction == mapping.sides[side].front() ? '=' : '+';
      name += networks[side].network.id(networks[side][reaction].node);
    }
  }
  return name;
}

double Question::ceiling() const {
  std::array<double, 2> arcs{};
  for (const int side : {0, 1}) {
    for (int reaction = 0; reaction < networks[side].size(); reaction++) {
      arcs[side] += static_cast<double>(networks[side][reaction].successors.size());
    }
  }
  const double mappings = std::min(networks[0].size(), networks[1].size());
  return scoring.shown(mappings * scoring.ofBestMapping(options.k) + std::min(arcs[0], arcs[1]) * scoring.ofEdge());
}

ReactionMapping Question::describe(const Candidate& mapping) const {
  return {networks[0].nodesOf(mapping.sides[0].list()), networks[1].nodesOf(mapping.sides[1].list()),
          static_cast<double>(mapping.homology) / homologyScale};
}

Alignment Question::describe(const std::vector<Candidate>& mappings) const {
  const Unstoppable whole;
  Alignment alignment;
  double value = 0;
  for (const Candidate& mapping : mappings) {
    alignment.mappings.push_back(describe(mapping));
    alignment.evidence.push_back(evidenceFor(*this, mapping));
    value += scoring.ofMapping(mapping);
  }
  for (const ConservedEdge& edge : conservedEdges(networks, mappings)) {
    alignment.conserved.emplace_back(edge.from, edge.to);
    for (const int end : {edge.from, edge.to}) alignment.evidence[end].conservedEdges++;
    value += scoring.ofEdge();
  }
  alignment.objective = scoring.shown(value);
  const Owners owners = ownersOf(networks, mappings);
  alignment.conservedEdges = countConservedEdges(networks, mappings, owners);
  for (const int side : {0, 1}) {
    std::vector<int>& unaligned = side == 0 ? alignment.unalignedFirst : alignment.unalignedSecond;
    for (int reaction = 0; reaction < networks[side].size(); reaction++) {
      if (owners[side][reaction] < 0) unaligned.push_back(networks[side][reaction].node);
    }
    (side == 0 ? alignment.onlyFirst : alignment.onlySecond) = labelsOnlyOf(*this, side);
  }
  return alignment;
}

Owners ownersOf(const ReactionPair& networks, const std::vector<Candidate>& mappings) {
  Owners owners;
  for (const int side : {0, 1}) {
    owners[side].assign(networks[side].size(), -1);
    for (std::size_t mapping = 0; mapping < mappings.size(); mapping++)
      for (const int reaction : mappings[mapping].sides[side]) owners[side][reaction] = static_cast<int>(mapping);
  }
  return owners;
}

std::vector<ConservedEdge> conservedEdges(const ReactionPair& networks, const std::vector<Candidate>& candidates) {
  StopPoll poll;
  const int count = static_cast<int>(candidates.size());
  std::array<std::vector<std::vector<int>>, 2> users;
  for (const int side : {0, 1}) {
    users[side].resize(networks[side].size());
    for (int candidate = 0; candidate < count; candidate++) {
      for (const int reaction : candidates[candidate].sides[side]) users[side][reaction].push_back(candidate);
    }
  }
  std::vector<ConservedEdge> edges;
  std::vector<std::array<int, 2>> arcs(count);
  std::vector<int> reached;
  for (int from = 0; from < count; from++) {
    for (const int side : {0, 1}) {
      for (const int member : candidates[from].sides[side]) {
        for (const int successor : networks[side][member].successors) {
          for (const int to : users[side][successor]) {
            if (side == 0 && arcs[to][0] == 0) reached.push_back(to);
            if (side == 0 || arcs[to][0] > 0) arcs[to][side]++;
          }
        }
      }
    }
    for (const int to : reached) {
      const auto [inFirst, inSecond] = std::exchange(arcs[to], {});
      if (inSecond > 0 && !overlap(candidates[from], candidates[to])) edges.push_back({from, to, inFirst + inSecond});
    }
    poll.throwIfStopped(1 + static_cast<std::int64_t>(reached.size()));
    reached.clear();
    if (edges.size() > Tuning::mostConservedEdges) {
      throw InputError("the candidates could conserve more than " + std::to_string(Tuning::mostConservedEdges) +
                       " edges; lower k1, k2 or the currency degree");
    }
  }
  return edges;
}

SetPacking packingOf(const Question& question, const std::vector<Candidate>& candidates,
                     const std::vector<ConservedEdge>& edges, bool inPairs) {
  const int firstCount = question.networks[0].size();
  std::vector<SetPacking::Item> items;
  std::vector<Candidate> forced = question.forced;
  sortUnique(forced);
  for (const Candidate& candidate : candidates) {
    std::vector<int> resources = candidate.sides[0].list();
    for (const int reaction : candidate.sides[1]) resources.push_back(firstCount + reaction);
    items.push_back({std::move(resources), question.scoring.ofMapping(candidate), inPairs ? 0 : candidate.homology,
                     std::binary_search(forced.begin(), forced.end(), candidate)});
  }

  // The edges of both directions make one link.
  std::vector<ConservedEdge> ordered = edges;
  for (ConservedEdge& edge : ordered) {
    if (edge.from > edge.to) std::swap(edge.from, edge.to);
  }
  const auto ends = [](const ConservedEdge& edge) { return std::pair(edge.from, edge.to); };
  StopPoll poll;
  std::sort(ordered.begin(), ordered.end(), [&](const ConservedEdge& a, const ConservedEdge& b) {
    poll.throwIfStopped();
    return ends(a) < ends(b);
  });
  std::vector<SetPacking::Link> links;
  for (std::size_t at = 0; at < ordered.size() && question.scoring.ofEdge() > 0; at++) {
    const auto [from, to, arcs] = ordered[at];
    const bool bothWays = at + 1 < ordered.size() && ends(ordered[at + 1]) == ends(ordered[at]);
    const int allArcs = arcs + (bothWays ? ordered[++at].arcs : 0);
    links.push_back({from, to, question.scoring.ofEdge() * (bothWays ? 2 : 1),
                     conflictWeight(question.options, candidates[from], candidates[to], allArcs)});
  }

  try {
    return {firstCount + question.networks[1].size(), std::move(items), std::move(links)};
  } catch (const OutOfLimits&) {
    throw InputError(
        "the objective would not fit Gecode's integers; lower the edge weight, the costs or the currency degree");
  }
}

}  // namespace Gecode::Graphs::Align
