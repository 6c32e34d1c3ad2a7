#include <algorithm>
#include <gecode/graph/bio/align-model.hh>
#include <gecode/graph/exception.hh>
#include <gecode/search.hh>
#include <numeric>
#include <ostream>
#include <utility>

#include "bio/query/align/neighbourhoods.hh"
#include "bio/query/align/packing-search.hh"
#include "bio/query/align/problem.hh"
#include "bio/query/align/selection.hh"

namespace Gecode {
namespace Graphs::Align {

using Method = AlignmentOptions::Method;

/// One query: its searches and its answer.
class Solver {
 public:
  explicit Solver(const SearchSettings& settings) : run(settings) {}

  AlignmentAnswer solve(const Network& first, const Network& second, const AlignmentOptions& options) {
    if (run.settings().explorer) {
      // The explorer gets the finished model, not the searches that prepare it.
      AlignmentModel model(AlignmentProblem(first, second, options));
      return solve(model);
    }
    problem = std::make_shared<const Problem>(first, second, options, run);
    if (!problem->question.contradiction.empty()) return answer(true);
    if (problem->isComplete || !problem->packing.start.empty()) best = problem->packing.start;
    if (options.method != Method::Exact || !problem->isComplete) return answer(false);

    const StopWatching watching(run);
    const Optimum optimum = maximise(problem->packing, run);
    if (optimum.value > problem->packing.value(*best)) best = expanded(optimum.items);
    bound = static_cast<double>(optimum.bound);
    return answer(optimum.value == optimum.bound);
  }

  AlignmentAnswer solve(AlignmentModel& model) {
    problem = model.instance.data;
    const StopWatching watching(run);
    const Method method = problem->question.options.method;
    const auto keep = [&](Space& solution) {
      best = chosenItems(static_cast<AlignmentModel&>(solution).chosen());
      run.reportBest(problem->question.scoring.shown(static_cast<double>(problem->packing.value(*best))));
      return method == Method::Exact;
    };
    const bool optimising = method == Method::Exact || (method == Method::Improve && run.settings().explorer);
    if (optimising ? run.branchAndBound(model, keep) : run.depthFirst(model, keep)) return answer(true);
    if (method == Method::Exact && best) bound = model.cost().max();
    if (method == Method::Improve && best) improve(model, keep);
    return answer(false);
  }

 private:
  void improve(AlignmentModel& model, const SearchRun::Visitor& keep) {
    // The relaxation knows nothing of the added constraints, so the neighbourhoods are small and really searched.
    const Effort effort{1, 100, 30, problem->question.scoring.leastGain()};
    Neighbourhoods neighbourhoods(problem->packing, *best, effort, run);
    const std::unique_ptr<AlignmentModel> root(static_cast<AlignmentModel*>(model.clone()));
    root->neighbourhoods = &neighbourhoods;
    std::vector<int> seeds(problem->packing.itemCount());
    std::iota(seeds.begin(), seeds.end(), 0);
    neighbourhoods.search(*root, seeds, [&](Space& solution) {
      keep(solution);
      return *best;
    });
  }

  /// These items and, by GWMIN2, as many others as fit. It is quick, and must not be cut short.
  std::vector<int> expanded(const std::vector<int>& items) const {
    Packing singles(problem->packing.resourceCount(), problem->packing.items, {});
    singles.required = items;
    SearchRun unlimited({});
    const StopWatching watching(unlimited);
    return firstLeaf(singles, unlimited);
  }

  AlignmentAnswer answer(bool settled) {
    const Question& question = problem->question;
    AlignmentAnswer answer;
    answer.first = question.networks[0].network;
    answer.second = question.networks[1].network;
    answer.method = question.options.method;
    if (best) answer.alignment = question.describe(problem->select(*best));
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
    const ReactionPair& networks = problem->question.networks;
    for (const Reactions& reactions : networks) {
      if (reactions.size() == 0) return reactions.network.title() + " has no reactions";
    }
    if (problem->anyCompoundShared) return "no reactions that may be paired are alike enough";
    const bool enzymesKnown = !networks[0].enzymeNumbers.empty() && !networks[1].enzymeNumbers.empty();
    return noSharedCompound() +
           (enzymesKnown ? ", and their EC numbers are unlike" : ", and EC numbers are missing too");
  }

  std::string noSharedCompound() const {
    std::string examples;
    for (const Reactions& reactions : problem->question.networks) {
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
    if (!problem->anyCompoundShared) warnings.push_back(noSharedCompound());
    for (const Reactions& reactions : problem->question.networks) {
      if (reactions.enzymeNumbers.empty() && problem->question.options.enzymeWeight > 0) {
        warnings.push_back(reactions.network.title() +
                           " has no EC numbers, so only compounds are compared; an enzyme table can supply them");
      }
    }
    return warnings;
  }

  SearchRun run;
  std::shared_ptr<const Problem> problem;
  std::optional<std::vector<int>> best;
  /// What Method::Exact has proved that no choice of candidates exceeds.
  std::optional<double> bound;
};

}  // namespace Graphs::Align

AlignmentProblem::AlignmentProblem(const Network& first, const Network& second, const AlignmentOptions& options) {
  SearchRun unlimited({});
  data = std::make_shared<const Graphs::Align::Problem>(first, second, options, unlimited);
}

const Network& AlignmentProblem::first() const { return data->question.networks[0].network; }
const Network& AlignmentProblem::second() const { return data->question.networks[1].network; }
const AlignmentOptions& AlignmentProblem::options() const { return data->question.options; }
const std::vector<ReactionMapping>& AlignmentProblem::candidates() const { return data->mappings; }
const ReferenceGraph& AlignmentProblem::conservation() const { return data->conservation; }
std::string AlignmentProblem::candidateName(int candidate) const {
  return data->question.nameOf(data->candidates.at(candidate));
}

AlignmentModel::AlignmentModel(const AlignmentProblem& problem) : instance(problem) {
  postPacking(*this, instance.data->packing, selection, objective);
  if (!instance.data->question.contradiction.empty()) fail();
}

AlignmentModel::AlignmentModel(AlignmentModel& other)
    : Space(other), instance(other.instance), neighbourhoods(other.neighbourhoods) {
  selection.update(*this, other.selection);
  objective.update(*this, other.objective);
}

Space* AlignmentModel::copy() { return new AlignmentModel(*this); }

void AlignmentModel::constrain(const Space& best) {
  rel(*this, objective, IRT_GR, static_cast<const AlignmentModel&>(best).objective.val());
}

bool AlignmentModel::master(const MetaInfo& info) {
  return neighbourhoods != nullptr ? neighbourhoods->master(*this, info) : Space::master(info);
}

bool AlignmentModel::slave(const MetaInfo& info) {
  return neighbourhoods != nullptr ? neighbourhoods->slave(*this, selection, objective) : Space::slave(info);
}

BoolVar AlignmentModel::paired(int firstReaction, int secondReaction) {
  const Graphs::Align::Problem& data = *instance.data;
  const int one = data.question.networks[0].at(firstReaction), other = data.question.networks[1].at(secondReaction);
  BoolVarArgs holders;
  for (const int candidate : data.packing.users[one]) {
    if (data.candidates[candidate].sides[1].contains(other)) holders << selection[candidate];
  }
  const BoolVar together(*this, 0, 1);
  rel(*this, BOT_OR, holders, together);
  return together;
}

AlignmentModel::State AlignmentModel::state(int candidate) const {
  if (candidate < 0 || candidate >= selection.size())
    throw Graphs::OutOfLimits("AlignmentModel::state", "No such candidate");
  if (selection[candidate].none()) return State::Open;
  return selection[candidate].one() ? State::Chosen : State::Rejected;
}

Alignment AlignmentModel::alignment() const {
  return instance.data->question.describe(instance.data->select(Graphs::Align::chosenItems(selection)));
}

Figure AlignmentModel::figure() const {
  AlignmentAnswer answer;
  answer.first = instance.first();
  answer.second = instance.second();
  answer.alignment = alignment();
  return answer.figure(0);
}

void AlignmentModel::print(std::ostream& out) const {
  for (const int candidate : Graphs::Align::chosenItems(selection)) {
    out << '#' << candidate << ' ' << instance.candidateName(candidate) << '\n';
  }
  out << std::count_if(selection.begin(), selection.end(), [](const BoolVar& x) { return x.none(); })
      << " candidates are open; objective " << objective << '\n';
}

AlignmentAnswer align(const Network& first, const Network& second, const AlignmentOptions& options,
                      const SearchSettings& settings) {
  return Graphs::Align::Solver(settings).solve(first, second, options);
}

AlignmentAnswer align(AlignmentModel& model, const SearchSettings& settings) {
  return Graphs::Align::Solver(settings).solve(model);
}

}  // namespace Gecode
