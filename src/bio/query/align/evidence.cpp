#include "bio/query/align/evidence.hh"

#include <algorithm>
#include <cmath>
#include <gecode/graph/bio/select.hh>
#include <iterator>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include "bio/network/text.hh"
#include "bio/query/align/tuning.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs::Align {
namespace {

std::string_view reactionId(const Reactions& reactions, int reaction) {
  const std::string_view id = reactions.network.id(reactions[reaction].node);
  return startsWith(id, "R_") ? id.substr(2) : id;
}

/// The most similar enzymes of two reactions.
struct EnzymePair {
  EnzymePair(const Question& question, int first, int second) {
    for (const int one : question.networks[0][first].labels[Enzymes])
      for (const int other : question.networks[1][second].labels[Enzymes]) {
        const double value = question.labels.ofEnzymes(one, other);
        if (value > similarity) std::tie(similarity, ofFirst, ofSecond) = std::tuple(value, one, other);
      }
  }
  bool isKnown() const { return ofFirst >= 0; }

  double similarity = -1;
  int ofFirst = -1, ofSecond = -1;
};

std::vector<int> substancesOf(const Question& question, int side, const ReactionSet& set,
                              std::initializer_list<int> kinds) {
  std::vector<int> found;
  for (const int member : set)
    for (const int kind : kinds)
      for (const int compound : question.networks[side][member].labels[kind])
        found.push_back(question.conversions.substanceOf(side, compound));
  sortUnique(found);
  return found;
}

bool has(const std::vector<int>& sorted, int value) { return std::binary_search(sorted.begin(), sorted.end(), value); }

std::vector<int> common(const std::vector<int>& one, const std::vector<int>& other) {
  std::vector<int> both;
  std::set_intersection(one.begin(), one.end(), other.begin(), other.end(), std::back_inserter(both));
  return both;
}

/// The levels that two EC numbers share, with dashes for the rest. Both, if only a table calls them alike.
std::string sharedLevels(const std::string& one, const std::string& other) {
  if (one == other) return one;
  const auto differ = std::mismatch(one.begin(), one.end(), other.begin(), other.end()).first;
  const std::string_view common(one.data(), differ - one.begin());
  std::string shared(common.substr(0, common.rfind('.') + 1));
  const auto levels = std::count(shared.begin(), shared.end(), '.');
  if (levels == 0) return one + "/" + other;
  for (auto level = levels; level < 3; level++) shared += "-.";
  return shared + "-";
}

}  // namespace

Evidence::Evidence(const Question& question, Homology& homology) : question(question), homology(homology) {
  for (const int side : {0, 1}) {
    const Reactions& reactions = question.networks[side];
    namesakeOf[side].assign(reactions.size(), -1);
    isTransport[side].resize(reactions.size());
    for (const int node : transportReactions(reactions.network))
      if (reactions.network.isA(node, NodeType::Reaction)) isTransport[side][reactions.at(node)] = true;
  }
  if (question.options.sameIdBonus > 0) findNamesakes();
  numberPathways();
  findTellingClasses();
}

void Evidence::findNamesakes() {
  const ReactionPair& networks = question.networks;
  std::unordered_map<std::string_view, int> byId;
  for (int reaction = 0; reaction < networks[1].size(); reaction++)
    byId.emplace(reactionId(networks[1], reaction), reaction);
  std::vector<Candidate> pairs;
  for (int reaction = 0; reaction < networks[0].size(); reaction++)
    if (const auto other = byId.extract(reactionId(networks[0], reaction)))
      pairs.push_back(rated(Candidate::of(0, reaction, ReactionSet(other.mapped()))));
  const auto isAlike = [](const Candidate& pair) {
    return pair.homology >= Tuning::homologyOfNamesakes * homologyScale;
  };
  if (2 * static_cast<std::size_t>(std::count_if(pairs.begin(), pairs.end(), isAlike)) <= pairs.size()) return;
  for (Candidate& pair : pairs) {
    if (pair.homology == 0 || question.isForbidden(pair)) continue;
    pair.hasOneId = true;
    sameIds.push_back(pair);
    for (const int side : {0, 1}) namesakeOf[side][pair.sides[side].front()] = pair.sides[1 - side].front();
  }
}

void Evidence::numberPathways() {
  std::unordered_map<std::string_view, int> numbers;
  for (const int side : {0, 1}) {
    const Reactions& reactions = question.networks[side];
    std::map<int, std::vector<int>> members;
    for (int reaction = 0; reaction < reactions.size(); reaction++)
      for (const std::string_view name : reactions.network.attributes(reactions[reaction].node, Attribute::pathway))
        members[numbers.emplace(name, numbers.size()).first->second].push_back(reaction);
    pathwaysOf[side].resize(reactions.size());
    for (const auto& [pathway, list] : members)
      if (list.size() <= Tuning::largestTellingPathway)
        for (const int reaction : list) pathwaysOf[side][reaction].push_back(pathway);
  }
}

void Evidence::findTellingClasses() {
  std::unordered_set<std::string_view> known;
  for (const auto& link : question.options.enzymes)
    for (const std::string& number : link.second) known.insert(afterLast(number, ':'));
  for (const Reactions& reactions : question.networks)
    known.insert(reactions.enzymeNumbers.begin(), reactions.enzymeNumbers.end());
  std::unordered_map<std::string_view, int> sizes;
  for (const std::string_view number : known) sizes[enzymeClass(number)]++;
  for (const std::string& number : question.networks[0].enzymeNumbers)
    inTellingClass.push_back(sizes[enzymeClass(number)] <=
                             Tuning::largestTellingClass * static_cast<double>(known.size()));
}

std::vector<Candidate> Evidence::plainMappings() {
  std::vector<Candidate> found = sameIds;
  std::multimap<std::pair<std::vector<int>, std::vector<int>>, int> unpaired;
  for (const int side : {1, 0})
    for (int reaction = 0; reaction < question.networks[side].size(); reaction++) {
      if (hasNamesake(side, reaction)) continue;
      const auto& [used, made] = question.conversions.whole(side, reaction);
      if (side == 1) {
        unpaired.emplace(std::pair(used, made), reaction);
      } else if (const auto other = unpaired.extract({used, made})) {
        const Candidate pair = rated(Candidate::of(0, reaction, ReactionSet(other.mapped())));
        if (pair.homology > 0 && !question.isForbidden(pair)) found.push_back(pair);
      }
    }
  return found;
}

Candidate Evidence::rated(Candidate mapping) {
  const int side = 1 - mapping.singleSide();
  mapping.homology = homology.of(mapping);
  const auto handsOver = [&](int one, int other) { return has(question.chainNeighbours[side][one], other); };
  mapping.isChain = mapping.reactionCount() > 2 && areConnectedBy(mapping.sides[side].list(), handsOver);
  mapping.hasOneId =
      mapping.reactionCount() == 2 && namesakeOf[0][mapping.sides[0].front()] == mapping.sides[1].front();
  return mapping;
}

std::optional<Candidate> Evidence::admit(Candidate mapping) {
  if (question.isForbidden(mapping)) return std::nullopt;
  mapping = rated(mapping);
  if (mapping.hasOneId) return mapping;
  if (!agreeOnTransport(mapping)) return std::nullopt;
  const bool oneToOne = mapping.reactionCount() == 2;
  if (suspectsRenaming() && (oneToOne || mapping.isChain)) {
    if (const std::optional<int> renamed = renamedCompounds(mapping); renamed && *renamed <= mostRenamed)
      return mapping;
  }
  if (mapping.homology < question.scoring.leastHomology()) return std::nullopt;
  if (!oneToOne) return question.conversions.areEqual(mapping) ? std::optional(mapping) : std::nullopt;
  const Verdict verdict = ofSingles(mapping);
  mapping.needsEdge = verdict == Verdict::NeedsEdge;
  return verdict == Verdict::Lacking ? std::nullopt : std::optional(mapping);
}

/// Moving a compound is unlike changing it, though the same compounds take part.
bool Evidence::agreeOnTransport(const Candidate& mapping) const {
  const auto onlyMoves = [&](int side) {
    return std::all_of(mapping.sides[side].begin(), mapping.sides[side].end(),
                       [&](int reaction) { return isTransport[side][reaction]; });
  };
  return onlyMoves(0) == onlyMoves(1);
}

/// One shared compound is no evidence by itself, and neither are the edges that it brings: the reactions that leave a
/// branch point differ by their nature.
Evidence::Verdict Evidence::ofSingles(const Candidate& mapping) const {
  const int first = mapping.sides[0].front(), second = mapping.sides[1].front();
  const EnzymePair enzymes(question, first, second);
  const bool oneClass = enzymes.similarity >= Tuning::sameEnzymeClass;
  const auto isReversible = [&](int side, int reaction) {
    return question.networks[side].network.twin(question.networks[side][reaction].node) >= 0;
  };
  if (agreeOnBothSides(mapping, oneClass || isReversible(0, first) || isReversible(1, second)))
    return Verdict::Sufficient;
  if (!oneClass) return Verdict::Lacking;
  const Conversion &ours = question.conversions.main(0, first), &theirs = question.conversions.main(1, second);
  const bool touch = intersect(ours.plus(ours, true).used, theirs.plus(theirs, true).used);
  const bool onePathway = intersect(pathways(0, first), pathways(1, second));
  if (enzymes.similarity >= Tuning::sameEnzyme) return touch || onePathway ? Verdict::Sufficient : Verdict::NeedsEdge;
  if (!onePathway) return Verdict::Lacking;
  if (inTellingClass[enzymes.ofFirst]) return Verdict::Sufficient;
  return touch ? Verdict::Lacking : Verdict::NeedsEdge;
}

/// Whether they turn one substrate into one product. Currency counts on a side that has nothing else, and a pair that
/// many reactions turn into each other, such as UDP-glucose and UDP, only if there is no other compound.
bool Evidence::agreeOnBothSides(const Candidate& mapping, bool mayTurn) const {
  const Conversions& conversions = question.conversions;
  const int first = mapping.sides[0].front(), second = mapping.sides[1].front();
  const Conversion &ours = conversions.main(0, first), &allOurs = conversions.whole(0, first);
  if (ours == Conversion() && mapping.homology < Tuning::homologyOfCurrencyAlone * homologyScale) return false;
  const auto isCarrierPair = [&](int one, int other) {
    const auto meetings = [&](int side) {
      return common(conversions.holders(side, one), conversions.holders(side, other)).size();
    };
    return std::max(meetings(0), meetings(1)) >= Tuning::leastMeetingsOfCarriers;
  };
  const auto agree = [&](bool turned) {
    const Conversion theirs = Conversion().plus(conversions.main(1, second), turned),
                     allTheirs = Conversion().plus(conversions.whole(1, second), turned);
    const Conversion shared{common(ours.used, theirs.used), common(ours.made, theirs.made)};
    for (const auto list : {&Conversion::used, &Conversion::made}) {
      const bool isBare = (ours.*list).empty() && (theirs.*list).empty();
      if (isBare ? allOurs.*list != allTheirs.*list && !intersect(allOurs.*list, allTheirs.*list)
                 : (shared.*list).empty())
        return false;
    }
    if (shared == ours || shared == theirs || shared.used.size() != 1 || shared.made.size() != 1) return true;
    return !isCarrierPair(shared.used.front(), shared.made.front());
  };
  return agree(false) || (mayTurn && agree(true));
}

std::optional<int> Evidence::renamedCompounds(const Candidate& mapping) const {
  for (const int first : mapping.sides[0])
    for (const int second : mapping.sides[1])
      if (const EnzymePair enzymes(question, first, second);
          enzymes.isKnown() && enzymes.similarity < Tuning::sameEnzymeClass)
        return std::nullopt;

  const int side = mapping.singleSide();
  const ReactionSet &single = mapping.sides[side], &set = mapping.sides[1 - side];
  const auto isPassedOn = [&](int substance) {
    const auto holds = [&](int member) { return has(question.conversions.holders(1 - side, substance), member); };
    return std::count_if(set.begin(), set.end(), holds) > 1;
  };
  const auto lacksNamesake = [&](int substance) { return !question.conversions.inBothNetworks(substance); };
  for (const int kind : {Inputs, Outputs}) {
    const std::vector<int> ours = substancesOf(question, side, single, {kind}),
                           theirs = substancesOf(question, 1 - side, set, {kind});
    const auto isMatched = [&](int substance) { return lacksNamesake(substance) || has(theirs, substance); };
    if (!std::all_of(ours.begin(), ours.end(), isMatched)) return std::nullopt;
    std::ptrdiff_t certain = 0, possible = 0;
    for (const int substance : theirs) {
      if (has(ours, substance)) continue;
      if (!lacksNamesake(substance) && !isPassedOn(substance)) return std::nullopt;
      possible += lacksNamesake(substance) ? 1 : 0;
      certain += isPassedOn(substance) ? 0 : 1;
    }
    const std::ptrdiff_t open = std::count_if(ours.begin(), ours.end(), lacksNamesake);
    if (open < certain || open > possible) return std::nullopt;
  }
  const std::vector<int> all = substancesOf(question, side, single, {Inputs, Outputs});
  return static_cast<int>(std::count_if(all.begin(), all.end(), lacksNamesake));
}

void Evidence::estimateRenaming(const std::vector<Candidate>& likely) {
  const bool idsCanAgree = question.labels.anyCompoundShared();
  double renamed = 0, all = 0;
  for (const Candidate& mapping : likely) {
    const auto compounds = static_cast<int>(substancesOf(question, 0, mapping.sides[0], {Inputs, Outputs}).size());
    const int count = renamedCompounds(mapping).value_or(0);
    // Where ids can agree, no common compound more likely means one enzyme at work on something else.
    if (count == compounds && idsCanAgree) continue;
    renamed += count;
    all += compounds;
  }
  constexpr double nearlyAll = 0.99;
  const double share = std::min(renamed / std::max(all, 1.0), nearlyAll);
  if (share >= Tuning::leastRenamedShare)
    mostRenamed = static_cast<int>(std::log(Tuning::leastLikelihood) / std::log(share));
}

MappingEvidence evidenceFor(const Question& question, const Candidate& mapping) {
  const ReactionPair& networks = question.networks;
  MappingEvidence evidence;
  evidence.sameId = mapping.hasOneId;
  evidence.sameConversion = question.conversions.areEqual(mapping);
  const std::vector<int> theirs = substancesOf(question, 1, mapping.sides[1], {Inputs, Outputs});
  for (const int first : mapping.sides[0]) {
    for (const int kind : {Inputs, Outputs})
      for (const int compound : networks[0][first].labels[kind])
        if (has(theirs, question.conversions.substanceOf(0, compound))) evidence.compounds.push_back(compound);
    for (const int second : mapping.sides[1]) {
      if (const EnzymePair enzymes(question, first, second); enzymes.similarity >= Tuning::sameEnzymeClass)
        evidence.enzymes.push_back(
            sharedLevels(networks[0].enzymeNumbers[enzymes.ofFirst], networks[1].enzymeNumbers[enzymes.ofSecond]));
      const auto others = networks[1].network.attributes(networks[1][second].node, Attribute::pathway);
      for (const std::string_view pathway : networks[0].network.attributes(networks[0][first].node, Attribute::pathway))
        if (std::count(others.begin(), others.end(), pathway) > 0) evidence.pathways.emplace_back(pathway);
    }
  }
  sortUnique(evidence.compounds);
  sortUnique(evidence.enzymes);
  sortUnique(evidence.pathways);
  return evidence;
}

}  // namespace Gecode::Graphs::Align
