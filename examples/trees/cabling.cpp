/// \file
/// The cheapest cabling of four sites, when junctions cost extra and none has more than three cables.

#include <gecode/graph.hh>
#include <gecode/minimodel.hh>
#include <gecode/search.hh>
#include <iostream>

using namespace Gecode;

class Cabling : public IntMinimizeSpace {
 public:
  Cabling(const ReferenceGraph& ducts, const GraphWeights& prices, const IntArgs& sites)
      : cables(*this, ducts), price(*this, 0, Int::Limits::max) {
    for (const int site : sites) hasNode(*this, cables, site);
    const TreeGuide guide = tree(*this, cables, prices, price);
    degree(*this, cables, IntVarArgs(*this, ducts.nodeCount(), 0, 3));
    branch(*this, guide);
  }
  Cabling(Cabling& other) : IntMinimizeSpace(other) {
    cables.update(*this, other.cables);
    price.update(*this, other.price);
  }
  Space* copy() override { return new Cabling(*this); }
  IntVar cost() const override { return price; }

  GraphVar cables;
  IntVar price;
};

int main() {
  const ReferenceGraph ducts =
      ReferenceGraph::undirected(6, {{0, 4}, {1, 4}, {2, 4}, {3, 4}, {2, 5}, {3, 5}, {4, 5}, {0, 1}, {2, 3}})
          .withNames({"north", "west", "south", "east", "hub", "splice"});
  const GraphWeights prices(IntArgs({0, 0, 0, 0, 2, 1}), IntArgs({2, 2, 3, 3, 2, 2, 3, 7, 6}));
  Cabling model(ducts, prices, {0, 1, 2, 3});

  BAB<Cabling> search(&model);
  std::unique_ptr<Cabling> best;
  while (Cabling* better = search.next()) best.reset(better);
  if (best) std::cout << "best: " << best->price << ' ' << best->cables << '\n';
}
