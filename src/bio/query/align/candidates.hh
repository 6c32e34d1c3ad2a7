#pragma once

#include <array>
#include <functional>
#include <vector>

#include "bio/query/align/homology.hh"

namespace Gecode::Graphs::Align {

/// Makes the similarity graph of CAMPways, without listing the millions of legal mappings. Its functions throw Stopped.
class CandidateFinder {
 public:
  /// Throws InputError if there are too many connected sets.
  CandidateFinder(const Question& question, Homology& homology);

  /// The greedy b-matching, heaviest first, between the sets of the reactions that `taken` leaves free.
  std::vector<Candidate> similarityGraph(const std::vector<Candidate>& taken);

 private:
  /// The connected sets of at most k reactions of one network, smallest first. So set r is reaction r alone.
  struct Sets {
    std::vector<ReactionSet> members;
    std::vector<LabelCounts> counts;
    std::vector<std::vector<int>> containing;
  };
  /// For each free reaction, copies of the sets of free reactions that hold it. Reading them in a row is several times
  /// faster than looking them up.
  struct FreeSet {
    int set;
    ReactionSet members;
    LabelCounts counts;
  };
  struct FreeSets {
    std::vector<char> isTaken;
    std::vector<std::vector<FreeSet>> containing;
  };
  /// A set of the other network and its homology with the focus.
  struct Offer {
    int worth, set;
    bool operator<(const Offer& other) const { return worth != other.worth ? worth > other.worth : set < other.set; }
  };
  class BestOffers;
  class BMatching;

  Sets connectedSets(int side);
  void focus(int side, int reaction);
  Candidate candidateOf(int side, int reaction, const Offer& offer) const;
  /// The homology of the focus with a set, or -1 if that is below `least` or the mapping is not allowed.
  int rate(int set, int least);
  /// The `count` most homologous sets, best first, among the free ones that `wanted` accepts.
  std::vector<Offer> mostHomologous(std::size_t count, const FreeSets& free, const std::function<bool(int)>& wanted);

  const Question& question;
  const ReactionPair& networks;
  const AlignmentOptions& options;
  Homology& homology;
  std::array<Sets, 2> sets;
  int focusSide = 0, focusReaction = 0;
  StopPoll poll;
};

}  // namespace Gecode::Graphs::Align
