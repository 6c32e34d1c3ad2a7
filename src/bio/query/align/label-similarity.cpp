#include "bio/query/align/label-similarity.hh"

#include <map>
#include <string_view>

#include "bio/network/text.hh"
#include "bio/query/align/tuning.hh"

namespace Gecode::Graphs::Align {
namespace {

using Pairs = std::map<std::pair<int, int>, double>;
/// The labels that a text stands for.
using Names = std::multimap<std::string_view, int>;

std::string_view withoutSbmlPrefix(std::string_view id) { return startsWith(id, "M_") ? id.substr(2) : id; }

struct CompoundNames {
  explicit CompoundNames(const Reactions& reactions) {
    for (int node = 0; node < reactions.network.nodeCount(); node++) {
      if (reactions.holders(Inputs, node).empty() && reactions.holders(Outputs, node).empty()) continue;
      const std::string_view id = reactions.network.id(node);
      ids.emplace(withoutSbmlPrefix(id), node);
      references.emplace(id, node);
      for (const std::string_view reference : reactions.network.attributes(node, Attribute::xref)) {
        const bool isKegg = startsWith(reference, "kegg.");
        if (namesCompound(reference)) references.emplace(isKegg ? afterLast(reference, ':') : reference, node);
      }
    }
  }
  /// Terms of the Systems Biology Ontology and citations are shared by unlike compounds.
  static bool namesCompound(std::string_view reference) {
    return !isAmong(takeUntil(reference, ':'), {"sbo", "biomodels.sbo", "pubmed", "doi", "taxonomy"});
  }

  Names ids, references;
};

template <class Visit>
void forEachPair(const Names& first, std::string_view firstName, const Names& second, std::string_view secondName,
                 const Visit& visit) {
  for (auto [a, aEnd] = first.equal_range(firstName); a != aEnd; ++a) {
    for (auto [b, bEnd] = second.equal_range(secondName); b != bEnd; ++b) visit(a->second, b->second);
  }
}

/// Puts in what the table says, in either order, about labels with these names.
void applyTable(const SimilarityTable& table, const Names& first, const Names& second, Pairs& pairs) {
  const auto bare = [](std::string_view id) {
    const std::string_view prefix = id.substr(0, id.find(':') + 1);
    return isAmong(prefix, {"cpd:", "gl:", "dr:", "ec:", "EC:"}) ? id.substr(prefix.size()) : withoutSbmlPrefix(id);
  };
  // The order as written comes last, so that it prevails.
  for (const bool swapped : {true, false}) {
    for (const auto& entry : table) {
      const auto& [a, b] = entry.first;
      forEachPair(first, bare(swapped ? b : a), second, bare(swapped ? a : b), [&](int one, int other) {
        pairs[{one, other}] = entry.second;
      });
    }
  }
}

/// Compounds are equal if their ids are. Two that have no such partner are equal if they share a database id.
Pairs compareCompounds(const ReactionPair& networks, const SimilarityTable& table) {
  CompoundNames first(networks[0]), second(networks[1]);
  Pairs pairs;
  std::vector<bool> firstHasTwin(networks[0].network.nodeCount()), secondHasTwin(networks[1].network.nodeCount());
  for (const auto& entry : first.ids) {
    forEachPair(first.ids, entry.first, second.ids, entry.first, [&](int one, int other) {
      pairs[{one, other}] = 1;
      firstHasTwin[one] = secondHasTwin[other] = true;
    });
  }
  for (const auto& [reference, one] : first.references) {
    for (auto [other, end] = second.references.equal_range(reference); other != end; ++other) {
      if (!firstHasTwin[one] && !secondHasTwin[other->second]) pairs[{one, other->second}] = 1;
    }
  }
  first.ids.merge(first.references);
  second.ids.merge(second.references);
  applyTable(table, first.ids, second.ids, pairs);
  return pairs;
}

Pairs lookUpEnzymes(const ReactionPair& networks, const SimilarityTable& table) {
  std::array<Names, 2> names;
  for (const int side : {0, 1}) {
    for (const std::string& number : networks[side].enzymeNumbers) names[side].emplace(number, names[side].size());
  }
  Pairs pairs;
  applyTable(table, names[0], names[1], pairs);
  return pairs;
}

}  // namespace

LabelSimilarity::LabelSimilarity(const ReactionPair& networks, const AlignmentOptions& options) {
  for (const int side : {0, 1}) {
    listedEnzymes[side].resize(networks[side].labelCount(Enzymes));
    compounds[side].resize(networks[side].labelCount(Inputs));
  }
  const auto add = [](Partners& partners, std::pair<int, int> pair, double similarity) {
    partners[0][pair.first].push_back({pair.second, similarity});
    partners[1][pair.second].push_back({pair.first, similarity});
  };
  for (const auto& [pair, similarity] : compareCompounds(networks, options.compoundSimilarity))
    if (similarity > 0) add(compounds, pair, similarity);
  for (const auto& [pair, similarity] : lookUpEnzymes(networks, options.enzymeSimilarity))
    add(listedEnzymes, pair, similarity);
  addEnzymes(networks);
}

void LabelSimilarity::addEnzymes(const ReactionPair& networks) {
  std::array<std::map<std::string_view, int>, levels> codes;
  for (const int side : {0, 1})
    for (const std::string_view number : networks[side].enzymeNumbers) {
      Enzyme enzyme{static_cast<int>(enzymes[side].size()), {-1, -1, -1, -1}};
      for (std::size_t level = 0, at = 0; level < levels && at < number.size() && number[at] != '-'; level++, at++) {
        at = std::min(number.find('.', at), number.size());
        enzyme.prefixes[level] = codes[level].emplace(number.substr(0, at), codes[level].size()).first->second;
      }
      enzymes[side].push_back(enzyme);
    }
  for (const int side : {0, 1}) {
    classes[side].resize(codes[0].size());
    for (const Enzyme& enzyme : enzymes[side])
      if (enzyme.prefixes[0] >= 0) classes[side][enzyme.prefixes[0]].push_back(enzyme);
    std::vector<int> withCode(codes.back().size(), -1);
    for (const Enzyme& other : enzymes[1 - side])
      if (other.prefixes.back() >= 0) withCode[other.prefixes.back()] = other.label;
    for (const Enzyme& enzyme : enzymes[side]) {
      std::vector<int>& equal = equalEnzymes[side].emplace_back();
      if (const int code = enzyme.prefixes.back(); code >= 0 && withCode[code] >= 0) equal.push_back(withCode[code]);
      for (const auto& [other, similarity] : listedEnzymes[side][enzyme.label])
        if (similarity >= Tuning::sameEnzymeClass) equal.push_back(other);
    }
  }
}

/// Two EC numbers are as alike as the share of the levels that they have in common from the start.
double LabelSimilarity::sharedLevels(const Enzyme& one, const Enzyme& other) {
  int shared = 0;
  while (shared < levels && one.prefixes[shared] >= 0 && one.prefixes[shared] == other.prefixes[shared]) shared++;
  return static_cast<double>(shared) / levels;
}

double LabelSimilarity::ofEnzymes(int first, int second) const {
  for (const Partner& listed : listedEnzymes[0][first])
    if (listed.label == second) return listed.similarity;
  return sharedLevels(enzymes[0][first], enzymes[1][second]);
}

std::vector<LabelSimilarity::Partner> LabelSimilarity::ofEnzyme(int side, int label) const {
  const std::array<int, levels>& own = enzymes[side][label].prefixes;
  const std::vector<Partner>& listed = listedEnzymes[side][label];
  std::vector<Partner> partners;
  auto entry = listed.begin();
  const auto addListedUpTo = [&](int last) {
    bool met = false;
    for (; entry != listed.end() && entry->label <= last; ++entry) {
      if (entry->similarity > 0) partners.push_back(*entry);
      met = entry->label == last;
    }
    return met;
  };
  if (own[0] >= 0) {
    const std::vector<Enzyme>& relatives = classes[1 - side][own[0]];
    partners.reserve(relatives.size() + listed.size());
    for (const Enzyme& other : relatives) {
      if (!addListedUpTo(other.label)) partners.push_back({other.label, sharedLevels(enzymes[side][label], other)});
    }
  }
  addListedUpTo(static_cast<int>(enzymes[1 - side].size()));
  return partners;
}

bool LabelSimilarity::anyCompoundShared() const {
  return std::any_of(compounds[0].begin(), compounds[0].end(), [](const auto& partners) { return !partners.empty(); });
}

}  // namespace Gecode::Graphs::Align
