#include "bio/query/align/problem.hh"

#include <algorithm>
#include <cmath>
#include <gecode/search.hh>
#include <iterator>
#include <limits>
#include <utility>

#include "bio/query/align/analogues.hh"
#include "bio/query/align/candidates.hh"
#include "bio/query/align/tuning.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs::Align {
namespace {

/// The candidates of a problem and the best alignment of them, while both grow.
class Preparation {
 public:
  Preparation(const std::shared_ptr<const Question>& shared, SearchRun& run)
      : shared(shared), question(*shared), homology(question), evidence(question, homology), run(run) {
    for (const Candidate& mapping : question.forced) alignment.push_back(evidence.rated(mapping));
    add(alignment);
  }

  AlignmentProblem prepare() {
    if (!question.contradiction.empty()) {
      alignment.clear();
      const Unstoppable briefly;
      return problem();
    }
    try {
      const StopScope scope(run.token());
      question.options.method == AlignmentOptions::Method::Improve ? improve() : campways();
      return problem();
    } catch (const Stopped&) {
      // Only the alignment matters now, and the edges of all candidates would take time.
      const Unstoppable briefly;
      extend(evidence.plainMappings());
      candidates = alignment;
      sortUnique(candidates);
      return problem();
    }
  }

 private:
  AlignmentProblem problem() const {
    return Problem::make(shared, candidates,
                         packingOf(question, candidates, conservedEdges(question.networks, candidates)),
                         itemsOf(alignment));
  }

  /// The positions of mappings among the candidates.
  std::vector<int> itemsOf(const std::vector<Candidate>& mappings) const {
    std::vector<int> items;
    items.reserve(mappings.size());
    for (const Candidate& mapping : mappings)
      items.push_back(
          static_cast<int>(std::lower_bound(candidates.begin(), candidates.end(), mapping) - candidates.begin()));
    return items;
  }

  /// Returns those that are new.
  std::vector<Candidate> add(std::vector<Candidate> more) {
    sortUnique(more);
    std::vector<Candidate> fresh;
    std::set_difference(more.begin(), more.end(), candidates.begin(), candidates.end(), std::back_inserter(fresh));
    const auto added = candidates.insert(candidates.end(), fresh.begin(), fresh.end());
    std::inplace_merge(candidates.begin(), added, candidates.end());
    return fresh;
  }

  /// Adds to the alignment those of the mappings that fit and do no harm, the best first.
  void extend(std::vector<Candidate> mappings) {
    const Scoring& scoring = question.scoring;
    std::stable_sort(mappings.begin(), mappings.end(), [&](const Candidate& a, const Candidate& b) {
      return scoring.ofMapping(a) > scoring.ofMapping(b);
    });
    Owners owners = ownersOf(question.networks, alignment);
    for (const Candidate& mapping : mappings) {
      const auto fits = [&](int side) {
        return std::all_of(mapping.sides[side].begin(), mapping.sides[side].end(),
                           [&](int reaction) { return owners[side][reaction] < 0; });
      };
      if (scoring.ofMapping(mapping) < 0 || !fits(0) || !fits(1)) continue;
      for (const int side : {0, 1})
        for (const int reaction : mapping.sides[side]) owners[side][reaction] = static_cast<int>(alignment.size());
      alignment.push_back(mapping);
    }
  }

  /// Extends the alignment by GWMIN2's choice from a similarity graph: of pairs of mappings if `edges` has any, and
  /// otherwise of single ones. Returns whether it grew.
  bool takeFrom(const std::vector<Candidate>& graph, const std::vector<ConservedEdge>& edges) {
    const SetPacking packing = packingOf(question, graph, edges, !edges.empty());
    const std::optional<std::vector<int>> leaf =
        firstLeaf(Problem::make(shared, graph, packing, std::vector<int>()), run);
    if (!leaf) throw Stopped();
    std::vector<Candidate> taken;
    for (const int item : *leaf)
      if (!packing.item(item).required) taken.push_back(graph[item]);
    add(taken);
    alignment.insert(alignment.end(), taken.begin(), taken.end());
    return !taken.empty();
  }

  void campways() {
    CandidateFinder finder(question, homology);
    std::vector<Candidate> graph = finder.similarityGraph(alignment);
    add(graph);
    // The forced mappings take part in the first round, so that they draw their neighbours in.
    graph.insert(graph.end(), alignment.begin(), alignment.end());
    for (bool inPairs = true; !graph.empty(); graph = finder.similarityGraph(alignment)) {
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
      const int side = mapping.singleSide();
      const Candidate chain = std::exchange(mapping, {{}, -1});
      for (const int member : chain.sides[1 - side]) {
        const Candidate single = evidence.rated(Candidate::of(side, chain.sides[side].front(), ReactionSet(member)));
        if (single.homology > mapping.homology) mapping = single;
      }
    }
    return mappings;
  }

  /// Takes turns at improving the alignment and at adding the mappings that it suggests, until that gains next to
  /// nothing. The first neighbourhood is everything; later ones lie around the new candidates.
  void improve() {
    AnalogueFinder finder(question, evidence);
    add(evidence.namesakes());
    add(finder.byLabels());
    extend(candidates);
    add(finder.byEdges(withoutChains()));
    for (std::vector<Candidate> seeds = candidates; !seeds.empty(); seeds = add(finder.byEdges(alignment))) {
      AlignmentModel model(problem());
      const Problem& present = Problem::of(model.problem());
      PackingNeighbourhoods neighbourhoods = question.scoring.neighbourhoods(run);
      neighbourhoods.seeds = itemsOf(seeds);
      neighbourhoods.seedsAtOnce = seeds.size();
      neighbourhoods.items = Tuning::leastNeighbourhood + Tuning::neighbourhoodPerSeed * seeds.size();
      neighbourhoods.failures = 0;
      const std::vector<int> best = improvePacking(model, present.start, run, neighbourhoods);
      alignment = present.select(best);
      if (run.stopped()) throw Stopped();
      const double before = present.packing.worth(present.start), after = present.packing.worth(best);
      if (seeds.size() < candidates.size() && after - before <= Tuning::negligibleGain * std::abs(after)) break;
    }
  }

  const std::shared_ptr<const Question> shared;
  const Question& question;
  Homology homology;
  Evidence evidence;
  SearchRun& run;
  /// In increasing order; they include the alignment.
  std::vector<Candidate> candidates;
  std::vector<Candidate> alignment;
};

}  // namespace

AlignmentProblem prepare(const std::shared_ptr<const Question>& question, SearchRun& run) {
  return Preparation(question, run).prepare();
}

std::optional<std::vector<int>> firstLeaf(const AlignmentProblem& problem, SearchRun& run) {
  AlignmentModel root(problem);
  // No leaf fails, so there is no use in copies or in other threads.
  Search::Options options;
  options.c_d = std::numeric_limits<unsigned>::max();
  std::optional<std::vector<int>> items;
  const auto keep = [&](Space& solution) {
    items = static_cast<AlignmentModel&>(solution).chosenItems();
    return false;
  };
  run.depthFirst(root, keep, options);
  return items;
}

std::vector<Candidate> Problem::select(const std::vector<int>& items) const {
  std::vector<Candidate> selected;
  selected.reserve(items.size());
  for (const int item : items) selected.push_back(candidates[item]);
  return selected;
}

std::vector<int> Problem::inOrder(std::vector<int> items) const {
  std::sort(items.begin(), items.end(),
            [&](int a, int b) { return candidates[a].sides[0].front() < candidates[b].sides[0].front(); });
  return items;
}

const Problem::Description& Problem::description() const {
  std::call_once(described, [&] {
    const Unstoppable whole;
    ReferenceGraph::EdgeList arcs;
    for (const ConservedEdge& edge : conservedEdges(question->networks, candidates))
      arcs.emplace_back(edge.from, edge.to);
    std::vector<std::string> names;
    for (const Candidate& candidate : candidates) {
      descriptionMade.mappings.push_back(question->describe(candidate));
      names.push_back(question->nameOf(candidate));
    }
    descriptionMade.conservation =
        ReferenceGraph::directed(packing.itemCount(), std::move(arcs)).withNames(std::move(names));
  });
  return descriptionMade;
}

}  // namespace Gecode::Graphs::Align
