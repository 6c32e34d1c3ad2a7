#pragma once

#include <array>
#include <gecode/graph/bits.hh>
#include <limits>
#include <vector>

/// Tours of a small complete graph of stops: the abstraction of a path problem to its few nodes that matter.
namespace Gecode::Graphs {

constexpr double endless = std::numeric_limits<double>::infinity();

/// A tour leads from `source` to `sink`, meets every goal, and uses no resource twice. Legs are whole numbers.
struct TourProblem {
  static constexpr int source = 0, sink = 1;
  static constexpr int mostResources = 192;

  struct Stop {
    /// The goals that a visit meets, one bit each.
    unsigned goals = 0;
    /// What a visit uses up. With -1 the stop is visited only to meet a goal that is still open.
    int resource = -1;
  };

  std::vector<Stop> stops;
  int goalCount = 0, resourceCount = 0;
  /// The goals that a tour need not meet.
  unsigned optionalGoals = 0;
  /// By row (from) and column (to); `endless` where there is none.
  std::vector<double> legs;

  int size() const { return static_cast<int>(stops.size()); }
  double leg(int from, int to) const { return legs[from * size() + to]; }
  /// Adds a goal, and returns its bit.
  unsigned newGoal() { return 1U << goalCount++; }
  unsigned allGoals() const { return (1U << goalCount) - 1; }
  bool suffices(unsigned met) const { return (met | optionalGoals) == allGoals(); }
};

/// The best order of the goals by Held and Karp's recursion, when a resource may be used any number of times at a price
/// each time. O(2^k k^2) for k goals, and O(k s^2) for s stops. An object reuses its memory.
class GoalOrders {
 public:
  /// There is a price for each resource. The problem must outlive the queries.
  void solve(const TourProblem& problem, const std::vector<double>& prices);

  /// The price of the best tour, or `endless`.
  double best() const { return rest(TourProblem::source, 0); }
  /// The least price of going on from a stop to the sink when the goals `met` have been met.
  double rest(int stop, unsigned met) const;
  /// The stops of the best tour, which must exist.
  void trace(std::vector<int>& tour) const;

  /// For a problem without resources: by row and column, the least cost of a tour with that leg, less the leg.
  void costsAround(std::vector<double>& around);

 private:
  void findWays(const std::vector<double>& prices);
  /// The price of finishing by way of an aim.
  double finishing(int stop, unsigned met, int aim) const;

  const TourProblem* problem = nullptr;
  /// The sink, and then the stops that meet goals.
  std::vector<int> aims;
  /// By aim and stop: the price of getting there past other resources, and the next stop on that way.
  std::vector<double> ways;
  std::vector<int> nextStops;
  /// By set of goals met and aim: the price of finishing from there, and of getting there.
  std::vector<double> after, before;
  std::vector<double> betweenAims;
  std::vector<int> open;
};

/// The cheapest tour, by dynamic programming over the goals met and the resources used, with dominance. States are
/// taken best first, by a Lagrangian bound that puts prices on the resources. An object reuses its memory.
class TourSolver {
 public:
  struct Limits {
    /// Tours are sought up to `most`. None of interest costs less than `least`.
    double least = 0, most = endless;
    /// The states that may be kept.
    int states = 0;
  };
  struct Result {
    /// No tour of interest costs less. Above Limits::most if there is none.
    double bound = 0;
    /// A tour that costs at most the bound; empty if there is none or the limits were too tight to find it.
    std::vector<int> tour;
    /// The steps that it took.
    long long work = 0;
  };

  /// How the bound accounts for a resource: by a price, or exactly, as an optional goal.
  struct Multiplier {
    double price = 0;
    bool exact = false;
  };

  /// Starts from `multipliers`, one for each resource, and leaves better ones there.
  Result solve(const TourProblem& given, std::vector<Multiplier>& multipliers, const Limits& limits);

 private:
  using Resources = std::array<Word, wordsFor(TourProblem::mostResources)>;
  struct State {
    Resources used;
    double cost, paid;
    int stop;
    unsigned met;
    int parent, nextRival;
  };
  struct Waiting {
    double bound, remaining;
    int state;
    bool operator<(const Waiting& other) const {
      return bound != other.bound ? bound > other.bound : remaining > other.remaining;
    }
  };
  /// What is known of one stop with one set of goals met.
  struct Cell {
    double plainRest, pricedRest;
    int firstRival;
  };

  void order(GoalOrders& orders, const std::vector<double>& given);
  bool settled() const { return !result.tour.empty() || result.bound > limits.most; }
  void improvePrices(int rounds);
  /// Turns a resource into an optional goal, if there is room for one.
  bool makeExact(int resource);
  void searchStates(int budget);
  /// Takes the states whose bound is at most `threshold`, and says whether the budget sufficed.
  bool searchUpTo(double threshold, int& budget);
  Cell* cellsOf(unsigned met);
  bool dominated(const State& state, const Cell& cell) const;

  TourProblem problem;
  std::vector<double> prices;
  Limits limits;
  Result result;
  GoalOrders plain, priced;
  std::vector<State> states;
  std::vector<Waiting> waiting;
  std::vector<Cell> cells;
  std::vector<int> rowOf;
};

}  // namespace Gecode::Graphs
