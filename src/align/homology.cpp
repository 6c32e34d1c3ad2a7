#include "align/homology.hh"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <string_view>
#include <tuple>
#include <utility>
#include "algorithm/assignment.hh"
#include "algorithm/scratch.hh"
#include "network/text.hh"

namespace Gecode::Graph::Align {
namespace {

/// The sum of the best cells of the rows, if they lie in different columns. Otherwise -1.
double matchGreedily(const std::vector<Cell>& cells, int Cell::*row, int Cell::*column) {
  constexpr std::size_t mostCells = 64;
  if (cells.size() > mostCells) return -1;
  std::array<const Cell*, mostCells> best;
  auto end = best.begin();
  for (const Cell& cell : cells) {
    const auto same = std::find_if(best.begin(), end, [&](const Cell* other) { return other->*row == cell.*row; });
    if (same == end) {
      *end++ = &cell;
    } else if (cell.weight > (*same)->weight) {
      *same = &cell;
    }
  }
  double sum = 0;
  for (auto cell = best.begin(); cell != end; ++cell) {
    if (std::any_of(best.begin(), cell, [&](const Cell* other) { return other->*column == (*cell)->*column; }))
      return -1;
    sum += (*cell)->weight;
  }
  return sum;
}

/// The share of the four levels that two EC numbers have in common from the start. A dash is no level.
double sharedLevels(std::string_view a, std::string_view b) {
  constexpr int levels = 4;
  int shared = 0;
  for (; shared < levels && !a.empty() && !b.empty() && a[0] == b[0] && a[0] != '-'; shared++) {
    const std::string_view level = a.substr(0, a.find('.'));
    if (level != b.substr(0, b.find('.'))) break;
    a.remove_prefix(std::min(a.size(), level.size() + 1));
    b.remove_prefix(std::min(b.size(), level.size() + 1));
  }
  return static_cast<double>(shared) / levels;
}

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

Pairs listedEnzymes(const ReactionPair& networks, const SimilarityTable& table) {
  std::array<Names, 2> names;
  for (const int side : {0, 1}) {
    for (const std::string& number : networks[side].enzymeNumbers) names[side].emplace(number, names[side].size());
  }
  Pairs pairs;
  applyTable(table, names[0], names[1], pairs);
  return pairs;
}

}  // namespace

double heaviestMatching(const std::vector<Cell>& cells) {
  if (const double sum = matchGreedily(cells, &Cell::row, &Cell::column); sum >= 0) return sum;
  if (const double sum = matchGreedily(cells, &Cell::column, &Cell::row); sum >= 0) return sum;
  std::map<int, int> rows, columns;
  for (const Cell& cell : cells) {
    rows.emplace(cell.row, rows.size());
    columns.emplace(cell.column, columns.size());
  }
  // A full square of whole numbers, in which a row that stays single takes a cell of weight 0.
  constexpr double scale = 1LL << 40;
  const int size = static_cast<int>(std::max(rows.size(), columns.size()));
  Assignment& assignment = scratch<Assignment>();
  assignment.entries.clear();
  for (int at = 0; at < size * size; at++) assignment.entries.push_back({0, at / size, at % size, -1});
  const auto entryOf = [&](const Cell& cell) { return rows[cell.row] * size + columns[cell.column]; };
  for (const Cell& cell : cells) assignment.entries[entryOf(cell)].cost = -std::llround(cell.weight * scale);
  assignment.solve(size);
  double sum = 0;
  for (const Cell& cell : cells) sum += assignment.taken(entryOf(cell)) ? cell.weight : 0;
  return sum;
}

LabelSimilarity::LabelSimilarity(const ReactionPair& networks, const AlignmentOptions& options) {
  for (const int side : {0, 1}) {
    enzymes[side].resize(networks[side].labelCount(Enzymes));
    compounds[side].resize(networks[side].labelCount(Inputs));
  }
  const auto add = [](Partners& partners, int one, int other, double similarity) {
    if (similarity <= 0) return;
    partners[0][one].push_back({other, similarity});
    partners[1][other].push_back({one, similarity});
  };
  for (const auto& [pair, similarity] : compareCompounds(networks, options.compoundSimilarity)) {
    add(compounds, pair.first, pair.second, similarity);
  }
  const Pairs listed = listedEnzymes(networks, options.enzymeSimilarity);
  for (int one = 0; one < networks[0].labelCount(Enzymes); one++) {
    for (int other = 0; other < networks[1].labelCount(Enzymes); other++) {
      const auto entry = listed.find({one, other});
      add(enzymes, one, other,
          entry != listed.end() ? entry->second
                                : sharedLevels(networks[0].enzymeNumbers[one], networks[1].enzymeNumbers[other]));
    }
  }
}

bool LabelSimilarity::anyCompoundShared() const {
  return std::any_of(compounds[0].begin(), compounds[0].end(), [](const auto& partners) { return !partners.empty(); });
}

Homology::Homology(const ReactionPair& networks, const AlignmentOptions& options)
    : networks(networks),
      labels(networks, options),
      weights{options.enzymeWeight, options.inputWeight, options.outputWeight},
      cancels(options.cancelIntermediates.value_or(options.method == AlignmentOptions::Method::Improve)),
      reach(std::max(networks[0].size(), networks[1].size())) {
  for (int kind = 0; kind < labelKinds; kind++) {
    matches[kind].resize(std::max(networks[0].labelCount(kind), networks[1].labelCount(kind)));
    holderBits[kind].resize(matches[kind].size());
  }
}

void Homology::collectLabels(int side, const ReactionSet& set) {
  for (int kind = 0; kind < labelKinds; kind++) {
    for (const int label : setLabels[kind]) holderBits[kind][label] = 0;
    setLabels[kind].clear();
    unsigned bit = 1;
    for (const int member : set) {
      for (const int label : networks[side][member].labels[kind]) {
        if (holderBits[kind][label] == 0) setLabels[kind].push_back(label);
        holderBits[kind][label] |= bit;
      }
      bit <<= 1;
    }
  }
}

bool Homology::isCancelled(int kind, int label) const {
  if (!cancels || kind == Enzymes) return false;
  const unsigned makers = holderBits[Outputs][label], users = holderBits[Inputs][label], either = makers | users;
  return makers != 0 && users != 0 && (either & (either - 1)) != 0;
}

LabelCounts Homology::countLabels(int side, const ReactionSet& set) {
  collectLabels(side, set);
  LabelCounts counts;
  for (int kind = 0; kind < labelKinds; kind++) {
    if (!setLabels[kind].empty()) counts.kinds |= 1U << kind;
    const auto isCertain = [&](int label) { return !isCancelled(kind, label); };
    counts.certain[kind] =
        std::min<std::ptrdiff_t>(std::count_if(setLabels[kind].begin(), setLabels[kind].end(), isCertain), UINT8_MAX);
  }
  return counts;
}

bool Homology::isChain(int side, const ReactionSet& set) const {
  const Reactions& reactions = networks[side];
  const auto handsOver = [&](int maker, int user) {
    const auto isThirdParty = [&](int reaction) { return reaction != maker && reaction != user; };
    const std::vector<int>& outputs = reactions[maker].labels[Outputs];
    return std::any_of(outputs.begin(), outputs.end(), [&](int compound) {
      const std::vector<int>&makers = reactions.holders(Outputs, compound),
            &users = reactions.holders(Inputs, compound);
      return std::none_of(makers.begin(), makers.end(), isThirdParty) &&
             std::none_of(users.begin(), users.end(), isThirdParty) &&
             std::count(users.begin(), users.end(), user) > 0 && labels.partners(side, Inputs, compound).empty();
    });
  };
  return set.size() > 1 && areConnectedBy(set.list(), handsOver);
}

void Homology::matchLabels(int kind) {
  for (const int label : matchedLabels[kind]) matches[kind][label].clear();
  matchedLabels[kind].clear();
  const std::vector<int>& own = focused->labels[kind];
  for (int position = 0; position < static_cast<int>(own.size()); position++) {
    for (const auto& [label, similarity] : labels.partners(focusSide, kind, own[position])) {
      if (matches[kind][label].empty()) matchedLabels[kind].push_back(label);
      matches[kind][label].push_back({position, similarity});
    }
  }
  for (const int label : matchedLabels[kind]) {
    float best = std::numeric_limits<float>::min();
    std::uint32_t positions = 0;
    for (const Match& match : matches[kind][label]) {
      best = std::max(best, static_cast<float>(match.similarity));
      positions |= 1U << (match.position % 32);
    }
    const Reactions& others = networks[1 - focusSide];
    const bool isRare = kind != Enzymes && !std::binary_search(others.currency.begin(), others.currency.end(), label);
    if (kind != Enzymes && !isRare) matchesCurrency = true;
    for (const int holder : others.holders(kind, label)) {
      Reach& own = reach[holder];
      if ((own.positions[Enzymes] | own.positions[Inputs] | own.positions[Outputs]) == 0) touched.push_back(holder);
      own.sums[kind] += best;
      own.positions[kind] |= positions;
      if (kind == Enzymes) own.bestEnzyme = std::max(own.bestEnzyme, best);
      if (isRare) own.rareCompounds += best;
    }
  }
}

void Homology::focus(int side, int reaction) {
  focusSide = side;
  focused = &networks[side][reaction];
  for (const int other : touched) reach[other] = {};
  touched.clear();
  matchesCurrency = false;
  for (int kind = 0; kind < labelKinds; kind++) {
    matchLabels(kind);
    focusCounts[kind] = static_cast<float>(std::max<std::size_t>(focused->labels[kind].size(), 1));
  }
  for (unsigned kinds = 0; kinds < shares.size(); kinds++) {
    std::array<double, labelKinds> present{};
    for (int kind = 0; kind < labelKinds; kind++) {
      if ((kinds >> kind & 1U) != 0 && !focused->labels[kind].empty()) present[kind] = weights[kind];
    }
    const double total = std::accumulate(present.begin(), present.end(), 0.0);
    for (int kind = 0; kind < labelKinds; kind++) {
      shares[kinds][kind] = total > 0 ? static_cast<float>(homologyScale * present[kind] / total) : 0;
    }
  }
}

int Homology::of(const ReactionSet& set) {
  collectLabels(1 - focusSide, set);
  double sum = 0, total = 0;
  for (int kind = 0; kind < labelKinds; kind++) {
    if (setLabels[kind].empty() || focused->labels[kind].empty()) continue;
    cells.clear();
    std::size_t count = 0;
    for (const int label : setLabels[kind]) {
      for (const Match& match : matches[kind][label]) cells.push_back({match.position, label, match.similarity});
      if (!matches[kind][label].empty() || !isCancelled(kind, label)) count++;
    }
    sum += weights[kind] * heaviestMatching(cells) / static_cast<double>(std::max(count, focused->labels[kind].size()));
    total += weights[kind];
  }
  return total > 0 ? static_cast<int>(std::lround(homologyScale * sum / total)) : 0;
}

const std::vector<Homology::Lead>& Homology::leads(const std::vector<char>& skipped) {
  constexpr float promiseSteps = 1024;
  orderedLeads.clear();
  for (const int other : touched) {
    if (skipped[other] != 0) continue;
    // Until the order is known, the limit holds how promising the reaction is.
    const Reach& own = reach[other];
    orderedLeads.push_back({other, static_cast<int>((own.bestEnzyme + own.rareCompounds) * promiseSteps),
                            !matchesCurrency || own.rareCompounds > 0});
  }
  std::sort(orderedLeads.begin(), orderedLeads.end(), [](const Lead& a, const Lead& b) {
    return std::tie(b.leadsSets, b.limit, a.reaction) < std::tie(a.leadsSets, a.limit, b.reaction);
  });

  // A set that has just some kinds of label is made of reactions that have no others.
  std::array<Reach, 1U << labelKinds> later{};
  int limit = 0;
  for (auto lead = orderedLeads.rbegin(); lead != orderedLeads.rend(); ++lead) {
    unsigned own = 0;
    for (int kind = 0; kind < labelKinds; kind++) {
      if (!networks[1 - focusSide][lead->reaction].labels[kind].empty()) own |= 1U << kind;
    }
    for (unsigned kinds = own; kinds < later.size(); kinds = (kinds + 1) | own) {
      later[kinds].add(reach[lead->reaction]);
      limit = std::max(limit, bound(later[kinds], {{}, static_cast<std::uint8_t>(kinds)}));
    }
    lead->limit = limit;
  }
  return orderedLeads;
}

int Homology::of(const Candidate& candidate) {
  const int single = candidate.sides[0].size() == 1 ? 0 : 1;
  focus(single, candidate.sides[single].front());
  return of(candidate.sides[1 - single]);
}

}  // namespace Gecode::Graph::Align
