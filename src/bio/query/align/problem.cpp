#include "bio/query/align/problem.hh"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "bio/query/align/candidates.hh"
#include "bio/query/align/packing-search.hh"
#include "bio/query/align/selection.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs::Align {
namespace {

/// The candidates of a problem and the best alignment of them, while both grow.
class Preparation {
 public:
  Preparation(const Question& question, Homology& homology, SearchRun& run)
      : question(question), homology(homology), run(run) {
    for (Candidate mapping : question.forced) {
      mapping.homology = homology.of(mapping);
      mapping.isChain = homology.isChain(0, mapping.sides[0]) || homology.isChain(1, mapping.sides[1]);
      alignment.push_back(mapping);
    }
    add(alignment);
  }

  /// Throws Stopped, and stays consistent then.
  void prepare() {
    CandidateFinder finder(question.networks, question.options, homology, question.forbidden, run);
    campways(finder);
    if (question.options.method == AlignmentOptions::Method::Improve) improve(finder);
  }

  /// The positions of mappings among the candidates.
  std::vector<int> itemsOf(const std::vector<Candidate>& mappings) const {
    std::vector<int> items;
    items.reserve(mappings.size());
    for (const Candidate& mapping : mappings) {
      items.push_back(
          static_cast<int>(std::lower_bound(candidates.begin(), candidates.end(), mapping) - candidates.begin()));
    }
    return items;
  }

  /// In increasing order; they include the alignment.
  std::vector<Candidate> candidates;
  std::vector<Candidate> alignment;

 private:
  /// Returns those that are new.
  std::vector<Candidate> add(std::vector<Candidate> more) {
    sortUnique(more);
    std::vector<Candidate> fresh;
    std::set_difference(more.begin(), more.end(), candidates.begin(), candidates.end(), std::back_inserter(fresh));
    const auto added = candidates.insert(candidates.end(), fresh.begin(), fresh.end());
    std::inplace_merge(candidates.begin(), added, candidates.end());
    return fresh;
  }

  /// Extends the alignment by GWMIN2's choice from a similarity graph: of pairs of mappings if `edges` has any, and
  /// otherwise of single ones. Returns whether it grew.
  bool takeFrom(const std::vector<Candidate>& graph, const std::vector<ConservedEdge>& edges) {
    Packing packing = packingOf(question, graph, edges);
    if (packing.linkCount() > 0) {
      for (Packing::Item& item : packing.items) item.merit = 0;
    }
    std::vector<Candidate> taken;
    for (const int item : firstLeaf(packing, run)) {
      if (std::count(packing.required.begin(), packing.required.end(), item) == 0) taken.push_back(graph[item]);
    }
    add(taken);
    alignment.insert(alignment.end(), taken.begin(), taken.end());
    throwIfStopped(run);
    return !taken.empty();
  }

  void campways(CandidateFinder& finder) {
    std::vector<Candidate> graph = finder.similarityGraph(alignment);
    add(graph);
    // The forced mappings take part in the first round, so that they draw their neighbours in.
    graph.insert(graph.end(), alignment.begin(), alignment.end());
    for (bool inPairs = question.scoring.ofEdge() > 0; !graph.empty(); graph = finder.similarityGraph(alignment)) {
      const auto edges = inPairs ? conservedEdges(question.networks, graph) : std::vector<ConservedEdge>();
      const bool grew = takeFrom(graph, edges);
      if (!grew && edges.empty()) break;
      inPairs = grew && !edges.empty();
    }
  }

  /// The alignment with each chain cut down to its most homologous reaction. A chain that has swallowed its neighbours
  /// would otherwise hide their own partners.
  std::vector<Candidate> withoutChains() {
    std::vector<Candidate> mappings = alignment;
    for (Candidate& mapping : mappings) {
      if (!mapping.isChain) continue;
      const int side = mapping.sides[0].size() > 1 ? 0 : 1;
      Candidate single{mapping.sides};
      mapping.homology = -1;
      for (const int member : mapping.sides[side].list()) {
        single.sides[side] = ReactionSet(member);
        single.homology = homology.of(single);
        if (single.homology > mapping.homology) mapping = single;
      }
    }
    return mappings;
  }

  /// Takes turns at adding the mappings that the alignment suggests and at improving it, until that gains next to
  /// nothing. The first neighbourhood is everything; later ones lie around the new candidates.
  void improve(CandidateFinder& finder) {
    constexpr std::size_t leastItems = 100, itemsPerSeed = 5;
    constexpr double negligible = 0.0005;
    add(finder.proposals(withoutChains()));
    for (std::vector<Candidate> seeds = candidates; !seeds.empty(); seeds = add(finder.proposals(alignment))) {
      Packing packing = packingOf(question, candidates, conservedEdges(question.networks, candidates));
      packing.start = itemsOf(alignment);
      const Effort effort{seeds.size(), leastItems + itemsPerSeed * seeds.size(), 0, question.scoring.leastGain()};
      const std::vector<int> best = improveStart(packing, itemsOf(seeds), effort, run);
      alignment.clear();
      for (const int item : best) alignment.push_back(candidates[item]);
      const auto before = static_cast<double>(packing.value(packing.start)),
                 after = static_cast<double>(packing.value(best));
      run.reportBest(question.scoring.shown(after));
      throwIfStopped(run);
      if (after - before <= negligible * std::abs(after)) break;
    }
  }

  const Question& question;
  Homology& homology;
  SearchRun& run;
};

}  // namespace

Problem::Problem(const Network& first, const Network& second, const AlignmentOptions& options, SearchRun& run)
    : question(first, second, options) {
  Homology homology(question.networks, question.options);
  anyCompoundShared = homology.similarity().anyCompoundShared();
  Preparation preparation(question, homology, run);
  try {
    const StopWatching watching(run);
    if (question.contradiction.empty()) preparation.prepare();
    isComplete = true;
  } catch (const Stopped&) {
    // Only the alignment matters now, and the edges of all candidates would take time.
    preparation.candidates = preparation.alignment;
    std::sort(preparation.candidates.begin(), preparation.candidates.end());
  }

  candidates = preparation.candidates;
  for (const Candidate& candidate : candidates) mappings.push_back(question.describe(candidate));
  const std::vector<ConservedEdge> edges = conservedEdges(question.networks, candidates);
  packing = packingOf(question, candidates, edges);
  packing.start = preparation.itemsOf(preparation.alignment);

  ReferenceGraph::EdgeList arcs;
  for (const ConservedEdge& edge : edges) arcs.emplace_back(edge.from, edge.to);
  std::vector<std::string> names;
  for (const Candidate& candidate : candidates) names.push_back(question.nameOf(candidate));
  conservation = ReferenceGraph::directed(packing.itemCount(), std::move(arcs)).withNames(std::move(names));
}

std::vector<Candidate> Problem::select(const std::vector<int>& items) const {
  std::vector<Candidate> selected;
  selected.reserve(items.size());
  for (const int item : items) selected.push_back(candidates[item]);
  return selected;
}

}  // namespace Gecode::Graphs::Align
