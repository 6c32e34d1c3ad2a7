#pragma once

/// \file
/// Which reactions can run: knock-outs by the gene rules, reactions that the model blocks, and what an answer needs.

#include <functional>
#include <gecode/graph/bio/answer.hh>
#include <gecode/graph/bio/read.hh>
#include <string>
#include <string_view>
#include <vector>

namespace Gecode {

/// What decides which reactions can run.
struct RunningOptions {
  /// Genes that are missing. Any other node may stand here too, such as a protein or a reaction.
  std::vector<int> knockedOut;
  /// Lets reactions run whose flux bounds are both 0.
  bool keepBlocked = false;
  /// The selections that a query asks for. One of a single reaction keeps it although it is blocked.
  std::vector<std::vector<int>> named;
  /// The selections that a query avoids. One of nothing but genes knocks them out, unless it is a set of all genes.
  std::vector<std::vector<int>> avoided;
};

/// What cannot take part in an answer. Each list is sorted, and has both twins of a reaction or neither.
struct GECODE_GRAPH_EXPORT IdleNodes {
  /// The transforms that the knock-outs stop.
  std::vector<int> stopped;
  /// The other reactions whose flux bounds are both 0.
  std::vector<int> blocked;
  /// What was knocked out but is no transform, the proteins that are then not made, and the controls that need either.
  std::vector<int> missing;

  /// `stopped` and `blocked`.
  std::vector<int> reactions() const;
  /// All three lists: what a query leaves out.
  std::vector<int> all() const;
};

/// A control is missing if one of its controllers is. A transform stops if it has catalyses and all are missing, an
/// expression or assembly also if a substrate is, and a protein is missing if all that make it stop. Linear time.
/// Throws InputError for a number that is no node.
GECODE_GRAPH_EXPORT IdleNodes idleNodes(const Network& network, const RunningOptions& options = {});

/// As selectNodes(), but a gene's id or name wins over any other node's.
GECODE_GRAPH_EXPORT std::vector<int> selectGenes(const Network& network, std::string_view text);

/// The genes of a network that a list leaves out.
struct UnlistedGenes {
  std::vector<int> genes;
  /// Of the entries that the network lacks.
  std::vector<std::string> warnings;
};

/// Reads gene ids or names from the first column of a table, or from its only row. Throws InputError if the network has
/// none of them.
GECODE_GRAPH_EXPORT UnlistedGenes readUnlistedGenes(const Network& network, const std::string& file,
                                                    const ReadOptions& options = {});

/// Any one answer to a question: the status None if there is provably none, and else the nodes of one, if found.
struct Witness {
  SearchOutcome outcome;
  std::vector<int> nodes;
};

/// Seeks any answer without some nodes, within the limits of the settings. Leaving out more must never give an answer
/// where there was none.
using Question = std::function<Witness(const std::vector<int>& leftOut, const SearchSettings& settings)>;

/// For a question that has no answer without `idle`: words that name the blocked or stopped reactions with which it
/// would have one. Empty if it has none even with them. It searches briefly, in what `spent` left of the limits.
GECODE_GRAPH_EXPORT std::string explainIdle(const Network& network, const IdleNodes& idle, const Question& question,
                                            const SearchSettings& settings = {}, const SearchOutcome& spent = {});

/// The single genes and reactions without which a question has no answer. The status is Complete, None if there is no
/// answer to begin with, or Found if a limit left some undecided.
class GECODE_GRAPH_EXPORT EssentialAnswer : public Answer {
 public:
  Network network;
  /// Sorted; of twins, the forward one.
  std::vector<int> genes, reactions, undecided;
  /// The nodes of one answer, which has all the essential reactions.
  std::vector<int> witness;

  std::size_t solutionCount() const override { return outcome.count; }
  void writeText(std::ostream& out) const override;
  void writeJson(std::ostream& out) const override;
  std::vector<std::vector<std::string>> table() const override;
  Figure figure(std::size_t solution) const override;
};

/// Asks the question once, and once more for each gene and reaction that all answers so far have needed. The limits
/// are for all of that together. Throws InputError if the settings ask for a shard.
GECODE_GRAPH_EXPORT EssentialAnswer findEssential(const Network& network, const RunningOptions& options,
                                                  const Question& question, const SearchSettings& settings = {});

}  // namespace Gecode
