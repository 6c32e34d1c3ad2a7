#include "core/path/short-tour.hh"

#include <gecode/graph/stop.hh>

namespace Gecode::Graphs {
namespace {

class TourShortener {
 public:
  TourShortener(const TourProblem& problem, std::vector<int>& tour) : problem(problem), tour(tour) {}

  /// Puts the best of these stops in its best place, instead of the one of them that the tour may have. Returns whether
  /// that made it shorter.
  bool place(const std::vector<int>& choice) {
    double saved = 0;
    if (const auto old = std::find_first_of(tour.begin(), tour.end(), choice.begin(), choice.end());
        old != tour.end()) {
      saved = detour(old[-1], *old, old[1]);
      tour.erase(old);
    }
    double least = endless;
    std::pair<int, int> best;
    for (int at = 1; at < size(); at++)
      for (const int stop : choice)
        if (detour(tour[at - 1], stop, tour[at]) < least) {
          least = detour(tour[at - 1], stop, tour[at]);
          best = {at, stop};
        }
    tour.insert(tour.begin() + best.first, best.second);
    return least < saved;
  }

  /// Exchanges neighbouring parts, which reverses no leg. Returns whether any exchange made the tour shorter.
  bool exchangeParts() {
    bool shorter = false;
    for (int first = 1; first < size(); first++)
      for (int middle = first + 1; middle < size(); middle++)
        for (int last = middle + 1; last < size(); last++)
          if (link(first, middle) + link(last, first) + link(middle, last) <
              link(first, first) + link(middle, middle) + link(last, last)) {
            std::rotate(tour.begin() + first, tour.begin() + middle, tour.begin() + last);
            shorter = true;
          }
    return shorter;
  }

 private:
  /// A missing leg counts as very long, so that a tour can work its way to having none.
  double leg(int from, int to) const { return std::min(problem.leg(from, to), 1e13); }
  double detour(int from, int stop, int to) const { return leg(from, stop) + leg(stop, to) - leg(from, to); }
  /// From the stop before one position to the stop at another.
  double link(int after, int at) const { return leg(tour[after - 1], tour[at]); }
  int size() const { return static_cast<int>(tour.size()); }

  const TourProblem& problem;
  std::vector<int>& tour;
};

}  // namespace

double shortenTour(const TourProblem& problem, const std::vector<std::vector<int>>& choices, std::vector<int>& tour) {
  if (tour.empty()) tour = {TourProblem::source, TourProblem::sink};
  TourShortener shortener(problem, tour);
  for (bool shorter = true; shorter;) {
    shorter = tour.size() < choices.size() + 2;
    for (const std::vector<int>& choice : choices) shorter = shortener.place(choice) || shorter;
    shorter = !stopRequested() && (shortener.exchangeParts() || shorter);
  }
  double length = 0;
  for (std::size_t at = 1; at < tour.size(); at++) length += problem.leg(tour[at - 1], tour[at]);
  return length;
}

}  // namespace Gecode::Graphs
