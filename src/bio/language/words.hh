#pragma once

#include <gecode/graph/path.hh>
#include <gecode/graph/reify.hh>

#include "bio/language/syntax.hh"

/// What each word means, in the library's post functions.
namespace Gecode::Graphs::Language {

std::vector<int> membersOf(BitSpan set);
IntSet intSetOf(BitSpan set);
/// The two directions of each reversible reaction that is not among `spared`.
NodeGroups twinsOf(const Network& network, const Bitset* spared = nullptr);

/// The node of `x` that a name stands for: of a reversible reaction, the backward twin if `x` has it, and else the
/// forward one.
IntVar directionIn(Home home, const Network& network, GraphVar x, IntVar name);

/// A call as a condition on its graphs, and on its nodes followed by the variables of its sets. Not for the words that
/// count members: Has, HasAll, Lacks and Member.
GraphCondition conditionOf(const std::shared_ptr<const Program>& program, const Call& call, GraphVarArgs graphs,
                           IntVarArgs nodes);
/// Whether that condition can be posted only by reify(), as it adds a brancher or reads the values of variables.
bool needsOwnSpace(const Call& call);

}  // namespace Gecode::Graphs::Language
