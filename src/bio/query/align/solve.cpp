// The searches of a query, and its answer.
#include <algorithm>
#include <gecode/graph/bio/align-model.hh>
#include <gecode/graph/exception.hh>
#include <utility>

#include "bio/query/align/problem.hh"

namespace Gecode {
namespace Graphs::Align {
namespace {

using Method = AlignmentOptions::Method;

class Query {
 public:
  explicit Query(SearchRun& run) : run(run) {}

  AlignmentAnswer solve(const std::shared_ptr<const Question>& question, bool explaining) {
    const Method method = question->options.method;
    adopt(method == Method::Exact ? prepareUnseen(question) : prepare(question, run));
    if (!question->contradiction.empty()) return answer(true);
    best = problem->start;
    if (method == Method::Exact && !run.stopped()) maximise();
    if (run.settings().explorer) {
      // If no search was needed, the explorer gets the model of which that was shown.
      AlignmentModel model(*prepared);
      run.branchAndBound(model, [](Space&) { return false; });
      best.reset();
    } else if (method == Method::Improve && explaining) {
      losses = packingLosses(problem->packing, problem->inOrder(*best), run);
    }
    return answer(false);
  }

  AlignmentAnswer solve(const std::shared_ptr<const Question>& question,
                        const std::function<void(AlignmentModel&)>& sideConstraints) {
    AlignmentModel model(prepareUnseen(question));
    sideConstraints(model);
    // The candidates of a stopped run prove nothing, but its alignment stands if it meets the constraints.
    if (!run.stopped()) return solve(model);
    adopt(model.problem());
    for (const int item : problem->start) rel(model, model.chosen()[item], IRT_EQ, 1);
    const StopScope scope(run.token());
    if (model.status() == SS_SOLVED) best = problem->start;
    return answer(!question->contradiction.empty());
  }

  AlignmentAnswer solve(AlignmentModel& model) {
    adopt(model.problem());
    const Question& question = *problem->question;
    const Method method = question.options.method;
    const auto keep = [&](Space& solution) {
      best = static_cast<AlignmentModel&>(solution).chosenItems();
      run.reportBest(question.scoring.shown(problem->packing.worth(*best)));
      return method == Method::Exact;
    };
    const bool optimising = method == Method::Exact || (method == Method::Improve && run.settings().explorer);
    if (optimising ? run.branchAndBound(model, keep) : run.depthFirst(model, keep)) return answer(true);
    if (method == Method::Exact && best) bound = model.cost().max();
    // The relaxation knows nothing of the added constraints, so the neighbourhoods are small and really searched.
    if (method == Method::Improve && best)
      best = improvePacking(model, *best, run, question.scoring.neighbourhoods(run));
    return answer(false);
  }

 private:
  void adopt(const AlignmentProblem& given) { problem = &Problem::of(prepared.emplace(given)); }

  /// For when the searches that find the candidates are not the ones to explore.
  AlignmentProblem prepareUnseen(const std::shared_ptr<const Question>& question) {
    if (!run.settings().explorer) return prepare(question, run);
    SearchSettings settings;
    settings.seed = run.settings().seed;
    settings.interrupt = run.settings().interrupt;
    SearchRun unseen(settings);
    return prepare(question, unseen);
  }

  void maximise() {
    const auto modelOf = [&](const PackingPart& part) {
      return std::make_unique<AlignmentModel>(
          Problem::make(problem->question, problem->select(part.origin), part.packing, part.start));
    };
    const PackingOptimum optimum = maximizePacking(problem->packing, *best, run, modelOf).value();
    if (optimum.worth > problem->packing.worth(*best)) best = expanded(optimum.items);
    bound = optimum.bound;
  }

  /// These items and, by GWMIN2, as many others as fit. It is quick, and must not be cut short.
  std::vector<int> expanded(const std::vector<int>& items) const {
    std::vector<SetPacking::Item> singles;
    singles.reserve(problem->candidates.size());
    for (int item = 0; item < problem->packing.itemCount(); item++) singles.push_back(problem->packing.item(item));
    for (const int item : items) singles[item].required = true;
    const SetPacking packing(problem->packing.resourceCount(), std::move(singles));
    SearchRun unlimited({});
    return firstLeaf(Problem::make(problem->question, problem->candidates, packing, std::vector<int>()), unlimited)
        .value();
  }

  AlignmentAnswer answer(bool settled) {
    const Question& question = *problem->question;
    AlignmentAnswer answer;
    answer.first = question.networks[0].network;
    answer.second = question.networks[1].network;
    answer.method = question.options.method;
    if (best) answer.alignment = question.describe(problem->select(problem->inOrder(*best)));
    for (std::size_t at = 0; at < losses.size(); at++)
      answer.alignment->evidence[at].loss = question.scoring.shown(losses[at]);
    if (bound && best && *bound <= answer.alignment->objective) settled = true;
    answer.outcome = run.finish(settled, best ? 1 : 0, SearchStatus::Optimal);
    if (!answer.outcome.note.empty())
      answer.outcome.bound = std::min(bound.value_or(question.ceiling()), question.ceiling());
    if (!question.contradiction.empty()) {
      answer.outcome.note = question.contradiction;
    } else if (answer.outcome.status == SearchStatus::None) {
      answer.outcome.note = "no alignment of the candidates meets the constraints";
    } else if (answer.outcome.note.empty() && best && best->empty() && problem->candidates.empty()) {
      answer.outcome.note = whyEmpty();
    }
    if (best && !best->empty()) answer.warnings = doubts();
    return answer;
  }

  std::string whyEmpty() const {
    const ReactionPair& networks = problem->question->networks;
    for (const Reactions& reactions : networks) {
      if (reactions.size() == 0) return reactions.network.title() + " has no reactions";
    }
    if (problem->question->labels.anyCompoundShared()) return "no reactions that may be paired are alike enough";
    const bool enzymesKnown = !networks[0].enzymeNumbers.empty() && !networks[1].enzymeNumbers.empty();
    return noSharedCompound() +
           (enzymesKnown ? ", and their EC numbers are unlike" : ", and EC numbers are missing too");
  }

  std::string noSharedCompound() const {
    std::string examples;
    for (const Reactions& reactions : problem->question->networks) {
      for (int reaction = 0; reaction < reactions.size(); reaction++) {
        const std::vector<int>& inputs = reactions[reaction].labels[Inputs];
        if (inputs.empty()) continue;
        examples += (examples.empty() ? "" : " and ") + std::string(reactions.network.id(inputs.front()));
        break;
      }
    }
    return "the networks share no compound; they may use different id schemes" +
           (examples.empty() ? "" : " (such as " + examples + ")") + ", which a compound similarity table can bridge";
  }

  std::vector<std::string> doubts() const {
    std::vector<std::string> warnings;
    if (!problem->question->labels.anyCompoundShared()) warnings.push_back(noSharedCompound());
    for (const Reactions& reactions : problem->question->networks) {
      if (reactions.enzymeNumbers.empty() && problem->question->options.enzymeWeight > 0) {
        warnings.push_back(reactions.network.title() +
                           " has no EC numbers, so only compounds are compared; an enzyme table can supply them");
      }
    }
    return warnings;
  }

  SearchRun& run;
  std::optional<AlignmentProblem> prepared;
  const Problem* problem = nullptr;
  std::optional<std::vector<int>> best;
  /// For the first mappings of `best`, in the order of the answer.
  std::vector<int> losses;
  /// What Method::Exact has proved that no choice of candidates exceeds.
  std::optional<double> bound;
};

}  // namespace

AlignmentAnswer solve(const Network& first, const Network& second, const AlignmentOptions& options, SearchRun& run,
                      bool explaining) {
  if (run.settings().shard.count > 1) throw IllegalArgument("align", "An alignment cannot be cut into shards");
  return Query(run).solve(std::make_shared<const Question>(first, second, options), explaining);
}

}  // namespace Graphs::Align

AlignmentAnswer align(const Network& first, const Network& second, const AlignmentOptions& options,
                      const SearchSettings& settings) {
  SearchRun run(settings);
  return Graphs::Align::solve(first, second, options, run, true);
}

AlignmentAnswer align(const Network& first, const Network& second, const AlignmentOptions& options,
                      const SearchSettings& settings, const std::function<void(AlignmentModel&)>& sideConstraints) {
  if (!sideConstraints) return align(first, second, options, settings);
  SearchRun run(settings);
  return Graphs::Align::Query(run).solve(std::make_shared<const Graphs::Align::Question>(first, second, options),
                                         sideConstraints);
}

AlignmentAnswer align(AlignmentModel& model, const SearchSettings& settings) {
  SearchRun run(settings);
  return Graphs::Align::Query(run).solve(model);
}

}  // namespace Gecode
