#pragma once

#include <array>
#include <functional>
#include <vector>

#include "bio/query/align/homology.hh"
#include "bio/query/align/scoring.hh"

namespace Gecode::Graphs::Align {

/// For each side and reaction, the index of the mapping that holds it, or -1.
using Owners = std::array<std::vector<int>, 2>;
Owners ownersOf(const ReactionPair& networks, const std::vector<Candidate>& mappings);

/// Picks the mappings worth a variable out of the millions that are legal. Its functions throw Stopped.
class CandidateFinder {
 public:
  /// `forbidden` as in the options, but in reactions. Throws InputError if there are too many connected sets.
  CandidateFinder(const ReactionPair& networks, const AlignmentOptions& options, Homology& homology,
                  std::vector<Candidate> forbidden, const SearchRun& run);

  /// The greedy b-matching, heaviest first, between the sets of the reactions that `taken` leaves free.
  std::vector<Candidate> similarityGraph(const std::vector<Candidate>& taken);
  /// For each reaction, the few mappings that would be worth most if the rest of the alignment stayed as it is.
  std::vector<Candidate> proposals(const std::vector<Candidate>& alignment);

 private:
  /// The connected sets of at most k reactions of one network, smallest first. So set r is reaction r alone.
  struct Sets {
    std::vector<ReactionSet> members;
    std::vector<LabelCounts> counts;
    std::vector<bool> isChain;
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
  /// A set of the other network and what it is worth to the focus.
  struct Offer {
    int worth, set, homology;
    bool operator<(const Offer& other) const { return worth != other.worth ? worth > other.worth : set < other.set; }
  };
  class BestOffers;
  class BMatching;
  class Support;

  Sets connectedSets(int side);
  void focus(int side, int reaction);
  Candidate candidateOf(int side, int reaction, const Offer& offer) const;
  int homologyOfSingle(int reaction);
  /// The homology of the focus with a set, or -1 if that is below `least` or the mapping is not allowed.
  int rate(int set, int least);
  /// The `count` most homologous sets, best first, among the free ones that `wanted` accepts.
  std::vector<Offer> mostHomologous(std::size_t count, const FreeSets& free, const std::function<bool(int)>& wanted);
  std::vector<Offer> bestSupported(const Support& support, int leastWorth);

  const ReactionPair& networks;
  const AlignmentOptions& options;
  const Scoring scoring;
  Homology& homology;
  const std::vector<Candidate> forbidden;
  const SearchRun& run;
  std::array<Sets, 2> sets;

  int focusSide = 0, focusReaction = 0;
  /// The homology of the focus with each reaction, or -1 until it is needed.
  std::vector<int> singles;
};

/// Whether the mapping holds all the reactions of the pattern.
bool holds(const Candidate& mapping, const Candidate& pattern);

}  // namespace Gecode::Graphs::Align
