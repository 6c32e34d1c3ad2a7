#include <algorithm>
#include <gecode/graph/bio/align-model.hh>
#include <gecode/graph/exception.hh>
#include <ostream>

#include "bio/query/align/problem.hh"

namespace Gecode {

using Graphs::Align::Problem;

AlignmentProblem::AlignmentProblem(const Network& first, const Network& second, const AlignmentOptions& options) {
  SearchRun unlimited({});
  *this = prepare(std::make_shared<const Graphs::Align::Question>(first, second, options), unlimited);
}

const Network& AlignmentProblem::first() const { return data->question->networks[0].network; }
const Network& AlignmentProblem::second() const { return data->question->networks[1].network; }
const AlignmentOptions& AlignmentProblem::options() const { return data->question->options; }
const std::vector<ReactionMapping>& AlignmentProblem::candidates() const { return data->description().mappings; }
const ReferenceGraph& AlignmentProblem::conservation() const { return data->description().conservation; }
const SetPacking& AlignmentProblem::packing() const { return data->packing; }
const std::vector<int>& AlignmentProblem::start() const { return data->start; }
std::string AlignmentProblem::candidateName(int candidate) const {
  return data->question->nameOf(data->candidates.at(candidate));
}

AlignmentModel::AlignmentModel(const AlignmentProblem& problem, bool branching)
    : PackingModel(problem.packing(), problem.start(), branching), instance(problem) {
  if (!Problem::of(problem).question->contradiction.empty()) fail();
}

AlignmentModel::AlignmentModel(AlignmentModel& other) : PackingModel(other), instance(other.instance) {}

Space* AlignmentModel::copy() { return new AlignmentModel(*this); }

BoolVar AlignmentModel::paired(int firstReaction, int secondReaction) {
  const Problem& data = Problem::of(instance);
  const int one = data.question->networks[0].at(firstReaction), other = data.question->networks[1].at(secondReaction);
  BoolVarArgs holders;
  for (const int candidate : data.packing.users(one)) {
    if (data.candidates[candidate].sides[1].contains(other)) holders << chosen()[candidate];
  }
  const BoolVar together(*this, 0, 1);
  rel(*this, BOT_OR, holders, together);
  return together;
}

AlignmentModel::State AlignmentModel::state(int candidate) const {
  if (candidate < 0 || candidate >= chosen().size())
    throw Graphs::OutOfLimits("AlignmentModel::state", "No such candidate");
  if (chosen()[candidate].none()) return State::Open;
  return chosen()[candidate].one() ? State::Chosen : State::Rejected;
}

Alignment AlignmentModel::alignment() const {
  const Problem& data = Problem::of(instance);
  return data.question->describe(data.select(data.inOrder(chosenItems())));
}

Figure AlignmentModel::figure() const {
  AlignmentAnswer answer;
  answer.first = instance.first();
  answer.second = instance.second();
  answer.alignment = alignment();
  return answer.figure(0);
}

void AlignmentModel::print(std::ostream& out) const {
  for (const int candidate : chosenItems()) {
    out << '#' << candidate << ' ' << instance.candidateName(candidate) << '\n';
  }
  out << std::count_if(chosen().begin(), chosen().end(), [](const BoolVar& x) { return x.none(); })
      << " candidates are open; objective " << cost() << '\n';
}

}  // namespace Gecode
