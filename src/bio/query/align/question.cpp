#include <algorithm>
#include <cmath>
#include <gecode/int.hh>
#include <sstream>
#include <utility>

#include "bio/query/align/candidates.hh"
#include "bio/query/align/problem.hh"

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

/// Counts the arcs through currency compounds too, without storing them.
std::int64_t countConservedEdges(const ReactionPair& networks, const std::vector<Candidate>& mappings,
                                 const Owners& owners) {
  std::int64_t count = 0;
  std::array<std::vector<int>, 2> reachedFrom;
  reachedFrom.fill(std::vector<int>(mappings.size(), -1));
  for (int from = 0; from < static_cast<int>(mappings.size()); from++) {
    for (const int side : {0, 1}) {
      for (const int member : mappings[from].sides[side]) {
        for (const int compound : networks[side][member].labels[Outputs]) {
          for (const int user : networks[side].holders(Inputs, compound)) {
            const int to = owners[side][user];
            if (to < 0 || to == from || std::exchange(reachedFrom[side][to], from) == from) continue;
            if (side == 1 && reachedFrom[0][to] == from) count++;
          }
        }
      }
    }
  }
  return count;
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
    : options(checked(given)), scoring(options), networks{Reactions(first, options), Reactions(second, options)} {
  for (const ReactionMapping& mapping : options.forced) {
    const Candidate candidate = inReactions(networks, mapping, "forced");
    checkLegal(*this, candidate);
    if (std::find(forced.begin(), forced.end(), candidate) == forced.end()) forced.push_back(candidate);
  }
  for (const ReactionMapping& mapping : options.forbidden)
    forbidden.push_back(inReactions(networks, mapping, "forbidden"));
  contradiction = findContradiction(*this);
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

Alignment Question::describe(std::vector<Candidate> mappings) const {
  std::sort(mappings.begin(), mappings.end(),
            [](const Candidate& a, const Candidate& b) { return a.sides[0].front() < b.sides[0].front(); });
  Alignment alignment;
  double value = 0;
  for (const Candidate& mapping : mappings) {
    alignment.mappings.push_back(describe(mapping));
    value += scoring.ofMapping(mapping);
  }
  for (const ConservedEdge& edge : conservedEdges(networks, mappings)) {
    alignment.conserved.emplace_back(edge.from, edge.to);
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
  }
  return alignment;
}

std::vector<ConservedEdge> conservedEdges(const ReactionPair& networks, const std::vector<Candidate>& candidates) {
  constexpr std::size_t mostEdges = 20000000;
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
    reached.clear();
    if (edges.size() > mostEdges) {
      throw InputError("the candidates could conserve more than " + std::to_string(mostEdges) +
                       " edges; lower k1, k2 or the currency degree");
    }
  }
  return edges;
}

Packing packingOf(const Question& question, const std::vector<Candidate>& candidates,
                  const std::vector<ConservedEdge>& edges) {
  const int firstCount = question.networks[0].size();
  std::vector<Packing::Item> items;
  std::vector<int> required;
  double losses = 0;
  for (const Candidate& candidate : candidates) {
    if (std::count(question.forced.begin(), question.forced.end(), candidate) > 0)
      required.push_back(static_cast<int>(items.size()));
    std::vector<int> resources = candidate.sides[0].list();
    for (const int reaction : candidate.sides[1]) resources.push_back(firstCount + reaction);
    items.push_back({std::move(resources), question.scoring.ofMapping(candidate), candidate.homology});
    losses += std::max(0, -items.back().score);
  }

  // The edges of both directions make one link.
  std::vector<ConservedEdge> ordered = edges;
  for (ConservedEdge& edge : ordered) {
    if (edge.from > edge.to) std::swap(edge.from, edge.to);
  }
  const auto ends = [](const ConservedEdge& edge) { return std::pair(edge.from, edge.to); };
  std::sort(ordered.begin(), ordered.end(),
            [&](const ConservedEdge& a, const ConservedEdge& b) { return ends(a) < ends(b); });
  std::vector<Packing::Link> links;
  for (std::size_t at = 0; at < ordered.size() && question.scoring.ofEdge() > 0; at++) {
    const auto [from, to, arcs] = ordered[at];
    const bool bothWays = at + 1 < ordered.size() && ends(ordered[at + 1]) == ends(ordered[at]);
    const int allArcs = arcs + (bothWays ? ordered[++at].arcs : 0);
    links.push_back({from, to, question.scoring.ofEdge() * (bothWays ? 2 : 1),
                     conflictWeight(question.options, candidates[from], candidates[to], allArcs)});
  }

  Packing packing(firstCount + question.networks[1].size(), std::move(items), std::move(links));
  packing.required = std::move(required);
  if (losses + static_cast<double>(packing.ceiling()) + homologyScale > Int::Limits::max) {
    throw InputError(
        "the objective would not fit Gecode's integers; lower the edge weight, the costs or the currency degree");
  }
  return packing;
}

}  // namespace Gecode::Graphs::Align
