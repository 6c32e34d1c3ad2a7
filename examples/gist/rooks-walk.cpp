// A rook walks square by square from a1 to the end of its row, and visits the whole board.
// "rooks-walk -mode gist 6" explores the search on a board of 6 by 6.
#include <gecode/driver.hh>
#include <gecode/graph.hh>
#include <gecode/graph/inspectors.hh>

using namespace Gecode;

ReferenceGraph board(int size) {
  ReferenceGraph::EdgeList steps;
  for (int square = 0; square < size * size; square++) {
    if (square % size > 0) steps.emplace_back(square - 1, square);
    if (square >= size) steps.emplace_back(square - size, square);
  }
  return ReferenceGraph::undirected(size * size, steps).withNames([size](int square) {
    return static_cast<char>('a' + square % size) + std::to_string(square / size + 1);
  });
}

class RooksWalk : public Script {
 public:
  GraphVar walk;

  explicit RooksWalk(const SizeOptions& options) : Script(options), walk(*this, board(options.size())) {
    for (int square = 0; square < walk.graph().nodeCount(); square++) hasNode(*this, walk, square);
    path(*this, walk, 0, static_cast<int>(options.size()) - 1);
    branch(*this, walk);
  }
  RooksWalk(RooksWalk& other) : Script(other) { walk.update(*this, other.walk); }
  Space* copy() override { return new RooksWalk(*this); }
  void print(std::ostream& out) const override { out << walk << '\n'; }
};

int main(int argc, char** argv) {
  SizeOptions options("Rook's walk");
  options.size(4);
  options.solutions(0);
  options.parse(argc, argv);
  if (options.size() < 2 || options.size() > 26) {
    std::cerr << "The board's size must be from 2 to 26.\n";
    return 2;
  }
  GraphInspector inspector(options, &RooksWalk::walk);
  Script::run<RooksWalk, DFS, SizeOptions>(options);
}
