/// \file
/// The round trip from a hotel that sees the best sights within a day's walk and a purse.

#include <gecode/graph.hh>
#include <iostream>

using namespace Gecode;

class RoundTrip : public IntMaximizeSpace {
 public:
  RoundTrip(const ReferenceGraph& streets, const GraphWeights& minutes, const GraphWeights& fees,
            const GraphWeights& prizes)
      : trip(*this, streets), score(*this, 0, Int::Limits::max) {
    const int hotel = 0;
    cycle(*this, trip);
    hasNode(*this, trip, hotel);
    weights(*this, trip, minutes, IntVar(*this, 0, 100));
    weights(*this, trip, fees, IntVar(*this, 0, 20));
    weights(*this, trip, prizes, score);
    maximize(*this, score);
  }
  RoundTrip(RoundTrip& other) : IntMaximizeSpace(other) {
    trip.update(*this, other.trip);
    score.update(*this, other.score);
  }
  Space* copy() override { return new RoundTrip(*this); }
  IntVar cost() const override { return score; }

  GraphVar trip;
  IntVar score;
};

int main() {
  const ReferenceGraph streets =
      ReferenceGraph::undirected(6, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 0}, {0, 2}, {2, 4}, {4, 0}})
          .withNames({"hotel", "tower", "market", "museum", "harbour", "garden"});
  RoundTrip model(streets, GraphWeights::onEdges({15, 15, 20, 20, 15, 15, 20, 25, 20}),
                  GraphWeights::onNodes({0, 8, 0, 15, 0, 6}), GraphWeights::onNodes({0, 9, 4, 10, 5, 6}));

  BAB<RoundTrip> search(&model);
  std::unique_ptr<RoundTrip> best;
  while (RoundTrip* better = search.next()) best.reset(better);
  if (best) std::cout << "prizes " << best->score << ": " << best->trip << '\n';
}
