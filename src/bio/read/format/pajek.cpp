/// \file
/// Pajek's networks, as in Batagelj and Mrvar's manual.

#include "bio/read/format/formats.hh"
#include "bio/read/format/words.hh"

namespace Gecode::Graphs {

namespace {

/// Removes and returns the first word, which may be in quotes.
std::string_view takeLabel(std::string_view& text) {
  text = trimmed(text);
  if (!startsWith(text, "\"")) return takeWord(text);
  text.remove_prefix(1);
  return takeUntil(text, '"');
}

class PajekReader {
 public:
  explicit PajekReader(Source& source) : source(source), lines(source.text) {}

  NetworkBuilder read(const ReadOptions& options) {
    while (lines.next()) {
      if (startsWith(lines.text, "%")) continue;
      if (!startsWith(lines.text, "*"))
        readLine();
      else if (!startSection())
        break;
    }
    if (section == "*matrix" && cell != labels.size() * labels.size()) source.fail(0, "the matrix is cut short");
    const bool hasArcs =
        links.empty() ? sawArcs : std::any_of(links.begin(), links.end(), [](const Link& link) { return link.isArc; });
    NetworkBuilder builder(options.directed.value_or(hasArcs), title.empty() ? source.fileName() : title);
    addNodes(builder);
    for (const Link& link : links) {
      const auto add = [&](int from, int to) {
        const int edge = builder.addEdge(from, to);
        if (link.weight) builder.setEdgeWeight(edge, *link.weight);
        describeEdge(builder, edge, Attribute::label, link.relation);
      };
      add(link.from, link.to);
      if (hasArcs && !link.isArc && !options.directed && link.from != link.to) add(link.to, link.from);
    }
    return builder;
  }

 private:
  struct Link {
    int from, to;
    bool isArc;
    std::optional<double> weight;
    std::string_view relation;
  };

  /// False at what follows the first network in a project file.
  bool startSection() {
    std::string_view rest = lines.text;
    section = lowered(takeWord(rest));
    if (section == "*network" && !hasVertices) {
      title = trimmed(rest);
    } else if (section == "*vertices" && !std::exchange(hasVertices, true)) {
      Words words(source, rest);
      const std::size_t count = words.integer("the number of vertices", 0, InputLimits::nodes);
      if (count > source.text.size() + InputLimits::unlistedNodes)
        words.fail("the header claims " + std::to_string(count) + " nodes, far more than the file holds");
      labels.resize(count);
      if (!words.atEnd() && toInteger(words.word())) isTwoMode = true;
    } else if (isAmong(section, {"*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix"})) {
      if (section == "*matrix" && isTwoMode)
        source.fail(lines.number, "the matrix of a two-mode network is not read; save it with *Edges");
      sawArcs |= !startsWith(section, "*edges");
      constexpr std::size_t longestRelation = 64;
      takeUntil(rest, '"');
      relation = takeUntil(rest, '"').substr(0, longestRelation);
      cell = 0;
    } else {
      source.warn(lines.number,
                  "only the first network is read, without what follows from " + inQuotes(section) + " on");
      return false;
    }
    return true;
  }

  int vertex(Words& words) const { return words.integer("a vertex", 1, static_cast<int>(labels.size())) - 1; }

  void readLine() {
    if (!hasVertices) source.fail(lines.number, "a Pajek file starts with *Vertices and their number");
    Words words(source, lines.text);
    if (section == "*matrix") return readMatrixCells(words);
    const int first = vertex(words);
    const bool isArc = startsWith(section, "*arcs");
    if (section == "*vertices") {
      std::string_view rest = lines.text;
      takeWord(rest);
      labels[first] = takeLabel(rest);
    } else if (endsWith(section, "list")) {
      while (!words.atEnd()) links.push_back({first, vertex(words), isArc, std::nullopt, relation});
    } else {
      const int second = vertex(words);
      // Words may follow that say how the line is drawn.
      const std::string_view next = words.word();
      const std::optional<double> weight = toFiniteNumber(next);
      if (!weight && !next.empty() && !isLetter(next[0]))
        words.fail("the weight " + inQuotes(next) + " is not a finite number");
      links.push_back({first, second, isArc, weight, relation});
    }
  }

  void readMatrixCells(Words& words) {
    for (const std::size_t size = labels.size(); !words.atEnd(); cell++) {
      const double weight = words.weight();
      if (cell >= size * size) words.fail("the matrix has more cells than its vertices give it");
      if (weight != 0)
        links.push_back({static_cast<int>(cell / size), static_cast<int>(cell % size), true, weight, relation});
    }
  }

  /// If all labels differ they are the ids, and otherwise the names.
  void addNodes(NetworkBuilder& builder) const {
    IdList distinct;
    for (const std::string_view label : labels)
      if (!label.empty()) distinct.intern(label);
    const bool byLabel = static_cast<std::size_t>(distinct.size()) == labels.size();
    for (std::size_t node = 0; node < labels.size(); node++)
      builder.addNode(byLabel ? std::string(labels[node]) : std::to_string(node + 1), NodeType::Node, labels[node]);
  }

  Source& source;
  Lines lines;
  std::string section, title;
  std::string_view relation;
  bool hasVertices = false, isTwoMode = false, sawArcs = false;
  std::size_t cell = 0;
  std::vector<std::string_view> labels;
  std::vector<Link> links;
};

}  // namespace

NetworkBuilder readPajek(Source& source, const ReadOptions& options) { return PajekReader(source).read(options); }

bool looksLikePajek(const Source& source) {
  Lines lines(source.text);
  while (lines.next() && startsWith(lines.text, "%")) continue;
  return isAmong(lowered(takeWord(lines.text)), {"*vertices", "*network"});
}

}  // namespace Gecode::Graphs
