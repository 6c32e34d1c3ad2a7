#include <algorithm>
#include <climits>
#include <set>

#include "bio/read/format/formats.hh"
#include "bio/read/format/words.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs {

namespace {

struct LadForm {
  std::string_view name;
  bool directed, nodeLabels, edgeLabels;
};

constexpr LadForm ladForms[] = {{"lad", false, false, false},
                                {"vertexlabelledlad", false, true, false},
                                {"labelledlad", true, true, true},
                                {"directedlad", true, false, false}};

/// Whether each node's line is as long as its number of neighbours says.
bool fitsForm(const Source& source, const LadForm& form) {
  Lines lines(source.text);
  lines.next();
  while (lines.next() && !contains(lines.text, '=')) {
    if (form.nodeLabels) takeWord(lines.text);
    const std::optional<long long> neighbours = toInteger(takeWord(lines.text));
    long long words = 0;
    while (!takeWord(lines.text).empty()) words++;
    if (neighbours != (form.edgeLabels ? words / 2 : words) || (form.edgeLabels && words % 2 != 0)) return false;
  }
  return true;
}

/// `rival` is set to a labelled form that fits as well as the plain one.
LadForm ladFormOf(const Source& source, const ReadOptions& options, std::string& rival) {
  for (const LadForm& form : ladForms)
    if (form.name == options.format) return form;
  // Lines that fit both labelled forms list no edge, and either reading will do.
  const bool plain = fitsForm(source, ladForms[0]);
  for (const LadForm& form : {ladForms[1], ladForms[2]}) {
    if (!fitsForm(source, form)) continue;
    if (!plain) return form;
    if (contains(trimmed(source.text), '\n')) rival = form.name;
  }
  return ladForms[0];
}

/// Turns the arcs of adjacency lists into edges, in one pass over each list. The lists come by increasing node and are
/// sorted, so the edges that a node listed upward are met again, from their other ends, in the same order.
class EdgePairing {
 public:
  explicit EdgePairing(int nodes) : next(nodes), end(nodes) {}

  void addList(int node, const std::vector<std::pair<int, int>>& neighbours) {
    next[node] = static_cast<int>(edges.size());
    for (const auto& [other, label] : neighbours) {
      if (other >= node) {
        edges.emplace_back(node, other);
        unanswered += other > node;
        continue;
      }
      int& edge = next[other];
      while (edge < end[other] && edges[edge].second < node) edge++;
      if (edge < end[other] && edges[edge].second == node)
        unanswered--;
      else
        downwardOnly.emplace_back(node, other);
    }
    end[node] = static_cast<int>(edges.size());
  }

  bool isSymmetric() const { return unanswered == 0 && downwardOnly.empty(); }
  ReferenceGraph::EdgeList edges, downwardOnly;

 private:
  std::vector<int> next, end;
  long unanswered = 0;
};

/// Reads one node's neighbours, each with its label, sorted and without repeats.
void readNeighbours(Words& words, const LadForm& form, int nodes, std::vector<std::pair<int, int>>& neighbours) {
  neighbours.clear();
  for (int left = words.integer("a number of neighbours", 0, InputLimits::edges); left > 0; left--) {
    const int other = words.integer("a neighbour", 0, nodes - 1);
    neighbours.emplace_back(other, form.edgeLabels ? words.integer("an edge's label", 0, INT_MAX) : 0);
  }
  if (std::adjacent_find(neighbours.begin(), neighbours.end(), std::greater_equal<>()) == neighbours.end()) return;
  sortUnique(neighbours);
}

void readLadNames(Words& words, NetworkBuilder& builder) {
  while (!words.atEnd()) {
    std::string_view name = words.word();
    if (!contains(name, '='))
      words.fail("unexpected " + inQuotes(name) + " after the last node; is the LAD form right? See --format");
    const int node = builder.nodeWithId(takeUntil(name, '='));
    if (node < 0) words.fail("the name " + inQuotes(name) + " is given to a node that does not exist");
    builder.setName(node, name);
  }
}

}  // namespace

NetworkBuilder readLad(Source& source, const ReadOptions& options) {
  std::string rival;
  const LadForm form = ladFormOf(source, options, rival);
  const bool directed = options.directed.value_or(form.directed), pairsArcs = !directed && !form.edgeLabels;
  NetworkBuilder builder(directed, source.fileName());
  Words words(source, source.text);
  words.addNodes(builder, 0);
  const int nodes = builder.nodeCount();

  EdgePairing pairing(pairsArcs ? nodes : 0);
  std::set<std::tuple<int, int, int>> labelledEdges;
  std::vector<std::pair<int, int>> neighbours;
  for (int node = 0; node < nodes; node++) {
    if (form.nodeLabels)
      builder.addAttribute(node, Attribute::label, std::to_string(words.integer("a node's label", INT_MIN, INT_MAX)));
    readNeighbours(words, form, nodes, neighbours);
    if (pairsArcs) {
      pairing.addList(node, neighbours);
      continue;
    }
    for (const auto& [other, label] : neighbours) {
      if (!directed && !labelledEdges.emplace(std::min(node, other), std::max(node, other), label).second) continue;
      const int edge = builder.addEdge(node, other);
      if (form.edgeLabels) builder.setEdgeAttribute(edge, Attribute::label, std::to_string(label));
    }
  }
  readLadNames(words, builder);

  if (!rival.empty() && (directed || !pairing.isSymmetric()))
    source.fail(0, "this could be directedlad or " + rival + "; give --format");
  if (!rival.empty()) source.warn(0, "this is read as lad, but could also be " + rival + "; give --format");
  if (!pairing.isSymmetric() && options.format.empty() && !options.directed) {
    source.warn(0,
                "some edges are listed at one end only, so all were read as arcs; give --undirected if they are not");
    ReadOptions asArcs = options;
    asArcs.directed = true;
    return readLad(source, asArcs);
  }
  builder.addEdges(std::move(pairing.edges));
  builder.addEdges(std::move(pairing.downwardOnly));
  return builder;
}

bool looksLikeLad(const Source& source) {
  Lines lines(source.text);
  if (!lines.next() || !std::all_of(lines.text.begin(), lines.text.end(), isDigit)) return false;
  return !lines.next() || toInteger(takeWord(lines.text));
}

}  // namespace Gecode::Graphs
