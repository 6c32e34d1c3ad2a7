// An alignment as a ladder: each mapping is a rung, and each conserved edge an arc beside both rails.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "bio/network/text.hh"
#include "bio/query/align/names.hh"
#include "view/picture/picture.hh"

namespace Gecode::Graphs::Draw {
namespace {

/// Lengths are in points.
constexpr double pointsPerInch = 72, letterWidth = 6.4, lineHeight = 12, padding = 8, rowGap = 8, rungLength = 44;
constexpr double widestArc = 200, arrowLength = 6, columnGap = 30;
constexpr std::size_t longestName = 44;

using Rows = std::vector<int>;

/// The links in runs that conserved edges hold together, longest first. Each run is in depth-first order, so that
/// consecutive reactions of a pathway are in neighbouring rows.
std::vector<Rows> connectedRuns(const Figure& figure) {
  const ReferenceGraph arcs = ReferenceGraph::directed(static_cast<int>(figure.links.size()), figure.conserved);
  Rows roots(figure.links.size());
  std::iota(roots.begin(), roots.end(), 0);
  const auto key = [&](int link) { return std::pair(arcs.incident(link).size(), arcs.in(link).size()); };
  std::stable_sort(roots.begin(), roots.end(), [&](int a, int b) { return key(a) < key(b); });
  std::vector<bool> placed(roots.size());
  std::vector<Rows> runs;
  for (const int root : roots) {
    if (placed[root]) continue;
    Rows& run = runs.emplace_back();
    for (Rows stack{root}; !stack.empty();) {
      const int link = stack.back();
      stack.pop_back();
      if (placed[link]) continue;
      placed[link] = true;
      run.push_back(link);
      const std::size_t older = stack.size();
      for (const Neighbour& next : arcs.incident(link)) stack.push_back(next.node);
      // Dead ends come first, so that the arcs back to their fork stay short.
      std::stable_sort(stack.begin() + older, stack.end(), [&](int a, int b) { return key(a) > key(b); });
    }
  }
  std::stable_sort(runs.begin(), runs.end(), [](const Rows& a, const Rows& b) { return a.size() > b.size(); });
  return runs;
}

/// Shares whole runs out between columns, so that a large alignment is not one endless strip.
std::vector<Rows> columnsOf(const Figure& figure) {
  const std::vector<Rows> runs = connectedRuns(figure);
  const auto balanced = static_cast<std::size_t>(6 * std::sqrt(figure.links.size()));
  const std::size_t height = std::max({std::size_t{40}, balanced, runs.empty() ? 0 : runs.front().size()});
  std::vector<Rows> columns(1);
  for (const Rows& run : runs) {
    if (columns.back().size() + run.size() > height) columns.emplace_back();
    columns.back().insert(columns.back().end(), run.begin(), run.end());
  }
  return columns;
}

std::string shortened(std::string_view text) {
  if (text.size() <= longestName) return std::string(text);
  std::size_t end = longestName - 1;
  while (end > 0 && continuesLetter(text[end])) end--;
  return std::string(text.substr(0, end)) + "…";
}

/// The reaction's id, and its name or genes, or else its EC number, or else the names of a substrate and a product.
std::string reactionLine(const Network& network, int node) {
  std::string name = Align::reactionName(network, node);
  const std::string_view ec = network.attribute(node, Attribute::ec);
  if (name.empty() && !ec.empty()) name = "EC " + std::string(ec);
  const auto firstNamed = [&](Neighbours ends) {
    const auto end = std::find_if(ends.begin(), ends.end(), [&](Neighbour one) {
      return network.isA(one.node, NodeType::Entity) && network.name(one.node) != network.id(one.node);
    });
    return end == ends.end() ? std::string() : std::string(network.name(end->node));
  };
  const std::string substrate = firstNamed(network.graph().in(node)), product = firstNamed(network.graph().out(node));
  if (name.empty() && !substrate.empty() && !product.empty()) name = substrate + " → " + product;
  return std::string(network.id(node)) + (name.empty() ? "" : "  " + shortened(name));
}

std::string point(double x, double y) { return std::to_string(std::lround(x)) + "," + std::to_string(std::lround(y)); }

std::string inches(double points) { return numberText(points / pointsPerInch); }

/// One column of rungs. Side 0 is the first network, on the left.
class Ladder {
 public:
  Ladder(DotWriter& dot, const Figure& figure, const Rows& rows, double left)
      : dot(dot), figure(figure), rows(rows), rungs(figure.links.size()) {
    double top = 0;
    for (const int link : rows) {
      const double height = padding + lineHeight * std::max(members(link, 0).size(), members(link, 1).size());
      rungs[link].y = top - height / 2;
      rungs[link].height = height;
      top -= height + rowGap;
      for (const int side : {0, 1}) {
        for (const int node : members(link, side)) {
          width = std::max(width, 2 * padding + letterWidth * reactionLine(figure.panels[side].network, node).size());
        }
      }
    }
    for (const auto& [from, to] : figure.conserved) {
      if (holds(from)) margin = std::max(margin, bulge(from, to));
    }
    middle = left + margin + width + rungLength / 2;
  }

  /// Returns where the column ends.
  double draw() {
    const std::vector<std::string> titles = Align::shortTitles({figure.panels[0].network, figure.panels[1].network});
    for (const int side : {0, 1}) {
      const std::string title = shortened(titles[side]);
      dot.node("<b>" + labelText(title, title.size()) + "</b>",
               "shape=plaintext, fontsize=10, pos=\"" + point(x(side, width / 2), lineHeight) + "\"");
    }
    for (const int link : rows) drawRung(link);
    const std::set<std::pair<int, int>> arcs(figure.conserved.begin(), figure.conserved.end());
    for (const auto& [from, to] : arcs) {
      const bool bothWays = arcs.count({to, from}) != 0;
      if (!holds(from) || from == to || (bothWays && from > to)) continue;
      for (const int side : {0, 1}) drawArc(from, to, side, bothWays);
    }
    return x(1, width + margin) + columnGap;
  }

 private:
  struct Rung {
    double y = 0, height = 0;
    std::string names[2];
  };

  const std::vector<int>& members(int link, int side) const {
    return side == 0 ? figure.links[link].first : figure.links[link].second;
  }
  bool holds(int link) const { return rungs[link].height > 0; }
  /// The position at this distance outward from the inner edge of a side's boxes.
  double x(int side, double outward) const { return middle + (side == 0 ? -1 : 1) * (rungLength / 2 + outward); }
  double bulge(int from, int to) const {
    return std::min(widestArc, 3.4 * std::sqrt(std::abs(rungs[from].y - rungs[to].y))) + arrowLength;
  }

  void drawRung(int link) {
    Rung& rung = rungs[link];
    for (const int side : {0, 1}) {
      std::string label;
      for (const int node : members(link, side)) {
        label += (label.empty() ? "" : "<br/>") + labelText(reactionLine(figure.panels[side].network, node), 1000);
      }
      const bool group = members(link, side).size() > 1;
      if (group) dot.explain("■", Colour::orange, "several reactions for one");
      rung.names[side] = dot.node(label, nodeStyle(NodeType::Node, group ? Emphasis::Marked : Emphasis::Solution) +
                                             ", fontsize=10, fixedsize=true, width=" + inches(width) +
                                             ", height=" + inches(rung.height) + ", pos=\"" +
                                             point(x(side, width / 2), rung.y) + "\"");
    }
    const std::string from = point(x(0, 0), rung.y), to = point(x(1, 0), rung.y);
    const bool oneToMany = members(link, 0).size() != members(link, 1).size();
    const std::string look = oneToMany ? std::string("penwidth=3, color=\"") + Colour::orange
                                       : std::string("style=dashed, color=\"") + Colour::grey;
    dot.edge(rung.names[0], rung.names[1],
             "dir=none, " + look + "\", pos=\"" + from + " " + from + " " + to + " " + to + "\"");
  }

  void drawArc(int from, int to, int side, bool bothWays) {
    // An arc keeps to the half of each box that faces the other box.
    const double shift = rungs[from].y > rungs[to].y ? -4 : 4;
    const double start = rungs[from].y + shift, end = rungs[to].y - shift;
    const double edge = x(side, width), clear = x(side, width + arrowLength), far = x(side, width + bulge(from, to));
    const std::string tail = bothWays ? "s," + point(edge, start) + " " : "";
    // Long arcs are lighter, so that they do not bury the short ones.
    const bool distant = std::abs(start - end) > 20 * lineHeight;
    const std::string line = std::string(distant ? "penwidth=0.6" : "penwidth=1.4") + ", arrowsize=0.6, color=\"" +
                             Colour::blue + (distant ? "70" : "") + (bothWays ? "\", dir=both" : "\"");
    dot.edge(rungs[from].names[side], rungs[to].names[side],
             line + ", pos=\"" + tail + "e," + point(edge, end) + " " + point(bothWays ? clear : edge, start) + " " +
                 point(far, start) + " " + point(far, end) + " " + point(clear, end) + "\"");
  }

  DotWriter& dot;
  const Figure& figure;
  const Rows& rows;
  /// By link; those of other columns have no height.
  std::vector<Rung> rungs;
  double width = 110, margin = 0, middle = 0;
};

}  // namespace

double drawAlignment(DotWriter& dot, const Figure& figure, double left) {
  dot.explain("■", Colour::blue, "aligned reaction");
  if (!figure.conserved.empty()) dot.explain("→", Colour::blue, "conserved edge");
  for (const Rows& rows : columnsOf(figure)) left = Ladder(dot, figure, rows, left).draw();
  return left;
}

}  // namespace Gecode::Graphs::Draw
