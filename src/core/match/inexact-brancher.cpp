#include <gecode/graph/exception.hh>
#include <gecode/graph/map-branch.hh>
#include <gecode/graph/view.hh>

#include "core/match/map-choice.hh"
#include "core/match/map-selection.hh"

namespace Gecode {
namespace Graphs {
namespace {

/// Whether the pattern has an edge or a node, or else an image as in MapChoice.
class PatternChoice : public Choice {
 public:
  enum Subject { Edge, Node, Image };
  PatternChoice(const Brancher& brancher, int subject, int index, int image = 0)
      : Choice(brancher, 2), subject(subject), index(index), image(image) {}
  void archive(Archive& archive) const override {
    Choice::archive(archive);
    archive << subject << index << image;
  }
  const int subject, index, image;
};

/// Grows a match along the edges of a variable pattern. Deciding an edge at a fixed node before the image of its other
/// end keeps the domains that are branched on small.
class InexactBrancher : public Brancher {
 public:
  InexactBrancher(Home home, MapView f, GraphView pattern) : Brancher(home), f(f), pattern(pattern) {}
  InexactBrancher(Space& home, InexactBrancher& other) : Brancher(home, other) {
    f.update(home, other.f);
    pattern.update(home, other.pattern);
  }
  Actor* copy(Space& home) override { return new (home) InexactBrancher(home, *this); }
  size_t dispose(Space& home) override {
    Brancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space&) const override { return !f.assigned() || !pattern.assigned(); }

  const Choice* choice(Space&) override {
    if (f.assigned()) {
      for (const int edge : pattern.lub().edges())
        if (pattern.edgeUndecided(edge)) return new PatternChoice(*this, PatternChoice::Edge, edge);
      const BitSpan nodes = pattern.lub().nodes();
      return new PatternChoice(*this, PatternChoice::Node, *std::find_if(nodes.begin(), nodes.end(), [&](int node) {
        return pattern.nodeUndecided(node);
      }));
    }
    const int node = bestNode(f, [&](int candidate) { return promise(candidate); });
    if (pattern.nodeUndecided(node)) return new PatternChoice(*this, PatternChoice::Node, node);
    for (const Neighbour neighbour : pattern.topology().incident(node))
      if (f.fixed(neighbour.node) && pattern.edgeUndecided(neighbour.edge))
        return new PatternChoice(*this, PatternChoice::Edge, neighbour.edge);
    return new PatternChoice(*this, PatternChoice::Image, node, largestDegreeValue(f, node));
  }
  const Choice* choice(const Space&, Archive& archive) override {
    int subject = 0, index = 0, image = 0;
    archive >> subject >> index >> image;
    return new PatternChoice(*this, subject, index, image);
  }

  ExecStatus commit(Space& home, const Choice& given, unsigned alternative) override {
    const auto& choice = static_cast<const PatternChoice&>(given);
    const bool in = alternative == 0;
    if (choice.subject == PatternChoice::Image)
      GECODE_ME_CHECK(in ? f.assign(home, choice.index, choice.image) : f.remove(home, choice.index, choice.image));
    else if (choice.subject == PatternChoice::Edge)
      GECODE_ME_CHECK(in ? pattern.includeEdge(home, choice.index) : pattern.excludeEdge(home, choice.index));
    else
      GECODE_ME_CHECK(in ? pattern.includeNode(home, choice.index) : pattern.excludeNode(home, choice.index));
    return ES_OK;
  }
  void print(const Space&, const Choice& given, unsigned alternative, std::ostream& out) const override {
    const auto& choice = static_cast<const PatternChoice&>(given);
    if (choice.subject == PatternChoice::Image)
      return MapChoice(*this, {choice.index, choice.image}).print(f, alternative, out);
    out << (choice.subject == PatternChoice::Edge ? pattern.graph().edgeName(choice.index) : f.nodeName(choice.index))
        << (alternative == 0 ? " in" : " out");
  }

 private:
  /// Most edges to fixed nodes first, then the smallest domain for its degree.
  double promise(int node) const {
    double tied = 0;
    for (const Neighbour neighbour : pattern.topology().incident(node))
      tied += f.fixed(neighbour.node) && pattern.edgePossible(neighbour.edge) ? 1 : 0;
    return tied + 1 / (1 + f.size(node) / (1.0 + patternDegree(f, node)));
  }

  MapView f;
  GraphView pattern;
};

}  // namespace
}  // namespace Graphs

void branch(Home home, MapVar f, GraphVar pattern) {
  if (f.nodeCount() != pattern.topology().nodeCount())
    throw Graphs::GraphMismatch("branch", "The map's nodes are not those of the pattern");
  if (!home.failed()) (void)new (home) Graphs::InexactBrancher(home, f, pattern);
}

}  // namespace Gecode
