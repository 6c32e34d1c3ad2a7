#pragma once

#include <cstddef>

/// The constants of an alignment that are no option.
namespace Gecode::Graphs::Align::Tuning {

/// Pathway maps leave cofactors out, and their busiest compounds are real branch points. A network with a busier
/// compound than the first number lists cofactors, and its currency begins above the second.
constexpr int mostReactionsInMaps = 50, mostReactionsInModels = 20;
/// Beyond these, the similarity graph and the packing would take gigabytes.
constexpr std::size_t mostConnectedSets = 4000000, mostConservedEdges = 20000000;
/// The offers that a reaction first gets for the similarity graph; few need more.
constexpr std::size_t firstOffers = 10;

/// A table's similarity from which two compounds are taken for one, and two enzymes for one or for one class.
constexpr double sameCompound = 0.5, sameEnzyme = 0.9, sameEnzymeClass = 0.75;
/// Reaction ids mean the same in both networks if most reactions with one id are as homologous as equal EC numbers
/// alone make them. That tells database ids from serial numbers.
constexpr double homologyOfNamesakes = 0.4;
/// The least homology of reactions that share nothing but currency; water and a proton alone stay below it.
constexpr double homologyOfCurrencyAlone = 0.6;
/// Two compounds that meet in so many reactions are the loaded and the spent form of a carrier.
constexpr std::size_t leastMeetingsOfCarriers = 4;
/// A class of enzymes with a larger share of all known EC numbers, such as the methyltransferases, says little about
/// the bond that is made.
constexpr double largestTellingClass = 0.01;
/// A pathway with more reactions is an overview, which says nothing about a reaction's role.
constexpr std::size_t largestTellingPathway = 200;
/// What a mapping costs that needs an edge, in edges. Below one half, two such mappings can share theirs.
constexpr double costOfNeedingAnEdge = 0.4;
/// A smaller share of compounds without a namesake is the difference between two organisms, and no sign of missing ids.
constexpr double leastRenamedShare = 0.04;
/// A mapping may take so many compounds for renamed ones as leaves it this likely.
constexpr double leastLikelihood = 0.002;

/// A label that more reactions have leads to no candidate, unless the reaction has no rarer one and the second number
/// holds. So the work for one reaction does not grow with the networks.
constexpr std::size_t mostHolders = 50, mostHoldersOfRarest = 400;
/// The partners that a reaction keeps, by its labels and in each turn by its edges. More seldom change the alignment.
constexpr std::size_t mostPartners = 3;
/// The sets that are tried for one reaction's net conversion, and the chains that are kept for one reaction.
constexpr std::size_t mostSetsTried = 500, mostChains = 32;
/// A mapping is proposed if it is worth this share of the reaction's present one, as its neighbours may change too.
constexpr double promisingShare = 0.6;
/// A neighbourhood has this many candidates, and so many more for each new one.
constexpr std::size_t leastNeighbourhood = 100, neighbourhoodPerSeed = 5;
/// The turns end when one gains less than this share.
constexpr double negligibleGain = 0.0005;
/// What counts as an improvement in a neighbourhood. Proving that nothing smaller is left would take long.
constexpr double leastGain = 0.005;

}  // namespace Gecode::Graphs::Align::Tuning
