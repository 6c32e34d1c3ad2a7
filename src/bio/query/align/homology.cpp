#include "bio/query/align/homology.hh"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>
#include "core/algorithm/assignment.hh"
#include "core/algorithm/scratch.hh"

namespace Gecode::Graphs::Align {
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

Homology::Homology(const Question& question)
    : networks(question.networks),
      labels(question.labels),
      weights{question.options.enzymeWeight, question.options.inputWeight, question.options.outputWeight},
      cancels(
          question.options.cancelIntermediates.value_or(question.options.method == AlignmentOptions::Method::Improve)),
      reach(std::max(networks[0].size(), networks[1].size())) {
  for (int kind = 0; kind < labelKinds; kind++) {
    matches[kind].resize(std::max(networks[0].labelCount(kind), networks[1].labelCount(kind)));
    holderBits[kind].resize(matches[kind].size());
  }
  for (const int side : {0, 1})
    for (int reaction = 0; reaction < networks[side].size(); reaction++)
      kindsOf[side].push_back(countLabels(side, ReactionSet(reaction)).kinds);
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

void Homology::matchLabels(int kind) {
  for (const int label : matchedLabels[kind]) matches[kind][label].clear();
  matchedLabels[kind].clear();
  const std::vector<int>& own = focused->labels[kind];
  const auto note = [&](int position, const std::vector<LabelSimilarity::Partner>& partners) {
    for (const auto& [label, similarity] : partners) {
      if (matches[kind][label].empty()) matchedLabels[kind].push_back(label);
      matches[kind][label].push_back({position, similarity});
    }
  };
  for (int position = 0; position < static_cast<int>(own.size()); position++) {
    if (kind == Enzymes)
      note(position, labels.ofEnzyme(focusSide, own[position]));
    else
      note(position, labels.ofCompound(focusSide, own[position]));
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

template <class AddCells>
int Homology::compare(const Reactions::Reaction& single, const AddCells& addCells) {
  double sum = 0, total = 0;
  for (int kind = 0; kind < labelKinds; kind++) {
    if (setLabels[kind].empty() || single.labels[kind].empty()) continue;
    cells.clear();
    std::size_t count = 0;
    for (const int label : setLabels[kind]) {
      const std::size_t before = cells.size();
      addCells(kind, label);
      if (cells.size() > before || !isCancelled(kind, label)) count++;
    }
    sum += weights[kind] * heaviestMatching(cells) / static_cast<double>(std::max(count, single.labels[kind].size()));
    total += weights[kind];
  }
  return total > 0 ? static_cast<int>(std::lround(homologyScale * sum / total)) : 0;
}

int Homology::of(const ReactionSet& set) {
  collectLabels(1 - focusSide, set);
  return compare(*focused, [&](int kind, int label) {
    for (const Match& match : matches[kind][label]) cells.push_back({match.position, label, match.similarity});
  });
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
    const unsigned own = kindsOf[1 - focusSide][lead->reaction];
    for (unsigned kinds = own; kinds < later.size(); kinds = (kinds + 1) | own) {
      later[kinds].add(reach[lead->reaction]);
      limit = std::max(limit, bound(later[kinds], {{}, static_cast<std::uint8_t>(kinds)}));
    }
    lead->limit = limit;
  }
  return orderedLeads;
}

int Homology::of(const Candidate& candidate) {
  const int side = candidate.singleSide();
  const Reactions::Reaction& single = networks[side][candidate.sides[side].front()];
  collectLabels(1 - side, candidate.sides[1 - side]);
  return compare(single, [&](int kind, int label) {
    const std::vector<int>& own = single.labels[kind];
    if (kind != Enzymes) {
      for (const auto& [partner, similarity] : labels.ofCompound(1 - side, label))
        if (std::binary_search(own.begin(), own.end(), partner)) cells.push_back({partner, label, similarity});
      return;
    }
    for (const int enzyme : own)
      if (const double similarity = side == 0 ? labels.ofEnzymes(enzyme, label) : labels.ofEnzymes(label, enzyme);
          similarity > 0)
        cells.push_back({enzyme, label, similarity});
  });
}

}  // namespace Gecode::Graphs::Align
