/// \file
/// The benchmark formats that number their nodes from 1: DIMACS, STP and HCP.

#include <algorithm>
#include <climits>
#include <set>

#include "bio/network/prize.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/format/words.hh"

namespace Gecode::Graphs {

namespace {

void checkCount(const Source& source, long line, const char* things, long claimed, long found) {
  if (line > 0 && claimed != found)
    source.fail(line, "the header claims " + std::to_string(claimed) + " " + things + ", but the file holds " +
                          std::to_string(found));
}

/// Each edge once, and if undirected whichever way round it is written.
ReferenceGraph::EdgeList withoutRepeats(const ReferenceGraph::EdgeList& edges, int nodes, bool directed) {
  const ReferenceGraph graph =
      directed ? ReferenceGraph::directed(nodes, edges) : ReferenceGraph::undirected(nodes, edges);
  std::vector<int> seenFrom(nodes, -1);
  std::vector<bool> repeated(edges.size());
  for (int node = 0; node < nodes; node++)
    for (const Neighbour neighbour : graph.out(node))
      if (std::exchange(seenFrom[neighbour.node], node) == node) repeated[neighbour.edge] = true;
  ReferenceGraph::EdgeList kept;
  for (std::size_t edge = 0; edge < edges.size(); edge++)
    if (!repeated[edge]) kept.push_back(edges[edge]);
  return kept;
}

/// Splits a line of TSPLIB's header, "KEY : value", and returns the key in lower case.
std::string takeTsplibKey(std::string_view& line) {
  std::string key = lowered(trimmed(takeUntil(line, ':')));
  line = trimmed(line);
  return key;
}

/// The sections that do not change which tree is best.
bool isStpRemark(std::string_view section) {
  return isAmong(section, {"comment", "comments", "coordinates", "solution", "tree"});
}

/// One of the counts that an STP file announces.
struct Count {
  long line = 0, claimed = 0, found = 0;
};

class StpReader {
 public:
  StpReader(Source& source, bool hasArcs, bool directed, const std::string& title)
      : source(source), hasArcs(hasArcs), directed(directed), builder(directed, title) {}

  NetworkBuilder read() {
    bool hasEof = false;
    while (!hasEof && lines.next()) {
      Words words(source, lines.text.substr(0, lines.text.find('#')));
      const std::string_view first = words.word();
      if (first == "E" && inGraph) {
        readEdge(words, false);
        continue;
      }
      const std::string key = lowered(first);
      hasEof = key == "eof";
      if (hasEof || key.empty()) continue;
      if (key == "section")
        enter(words.word());
      else if (key == "end")
        enter("");
      else if (isAmong(section, {"graph", "terminals", "nodeweights"}))
        readStatement(key, words);
      else if (section.empty() && !seen.empty())
        words.fail("the line " + inQuotes(lines.text) + " is outside any section");
    }
    checkWhole();
    if (hasEof && lines.next() && lines.text[0] != '#') source.warn(lines.number, "what follows EOF is ignored");
    if (!hasEof && seen.count("terminals") == 0) source.warn(0, "there are no terminals and no EOF; is it cut short?");
    return std::move(builder);
  }

 private:
  void enter(std::string_view name) {
    section = lowered(name);
    inGraph = section == "graph";
    if (section.empty() || !seen.insert(section).second) return;
    if (section == "nodeweights") {
      nodeWeights.line = lines.number;
      source.warn(lines.number, "the node weights count only with --cost weight");
    } else if (section != "graph" && section != "terminals" && !isStpRemark(section)) {
      source.warn(lines.number, "the section " + inQuotes(name) + " is ignored, so answers may not be to its problem");
    }
  }

  void readStatement(const std::string& key, Words& words) {
    if (key == "nodes") {
      words.addNodes(builder, 1);
    } else if (key == "edges" || key == "arcs" || key == "terminals") {
      Count& count = key == "terminals" ? terminals : edges;
      count.claimed += words.integer("the count", 0, INT_MAX);
      count.line = lines.number;
    } else if (key == "e" || key == "a") {
      if (key == "a" && !hasArcs) words.fail("an arc, but the header gives no number of Arcs");
      readEdge(words, key == "a");
    } else if (isAmong(key, {"t", "tp", "root", "rootp"})) {
      readTerminal(key, words);
    } else if (key == "nw" && section == "nodeweights") {
      if (nodeWeights.found == builder.nodeCount()) words.fail("there are more node weights than nodes");
      builder.addAttribute(static_cast<int>(nodeWeights.found++), Attribute::weight, numberText(words.weight()));
    } else {
      words.fail("the line " + inQuotes(lines.text) +
                 " is not part of a plain or prize-collecting Steiner tree problem");
    }
    words.expectEnd();
  }

  void readEdge(Words& words, bool isArc) {
    const int from = words.node(builder), to = words.node(builder);
    const bool hasWeight = !words.atEnd();
    const double weight = hasWeight ? words.weight() : 0;
    if (!hasWeight && unweighted.found++ == 0) unweighted.line = lines.number;
    const auto add = [&](int edge) {
      if (hasWeight) builder.setEdgeWeight(edge, weight);
    };
    add(builder.addEdge(from, to));
    if (!isArc && hasArcs && directed && from != to) add(builder.addEdge(to, from));
    edges.found++;
    words.expectEnd();
  }

  /// A terminal with a number, of any sign, is a prize that need not be taken.
  void readTerminal(const std::string& key, Words& words) {
    const int node = words.node(builder);
    const bool isRoot = startsWith(key, "root");
    terminals.found += isRoot ? 0 : 1;
    prizeRoots += key == "rootp" ? 1 : 0;
    if (isRoot) builder.addAttribute(node, Attribute::root, "1");
    if (isRoot || (key == "t" && words.atEnd())) return builder.addAttribute(node, Attribute::terminal, "1");
    prized.resize(builder.nodeCount());
    if (prized[node]) words.fail("this node already has a prize");
    prized[node] = true;
    Words(words).weight();
    builder.addAttribute(node, prizeAttribute, words.word());
  }

  void checkWhole() const {
    if (seen.count("graph") == 0) source.fail(0, "there is no SECTION Graph");
    if (edges.line == 0 && edges.found == 0 && seen.count("coordinates") > 0)
      source.fail(0, "it has coordinates but no edges; geometric Steiner problems are not read");
    checkCount(source, edges.line, "edges", edges.claimed, edges.found);
    // Only a maximum-weight connected subgraph problem has edges without weights.
    if (unweighted.found > 0 && (prized.empty() || unweighted.found < edges.found))
      source.fail(unweighted.line, "a weight is missing");
    if (terminals.claimed != terminals.found + prizeRoots)
      checkCount(source, terminals.line, "terminals", terminals.claimed, terminals.found);
    checkCount(source, nodeWeights.line, "node weights", builder.nodeCount(), nodeWeights.found);
    if (!section.empty()) source.fail(0, "the file is cut short: its last section has no END");
  }

  Source& source;
  bool hasArcs, directed;
  NetworkBuilder builder;
  Lines lines{source.text};
  std::string section;
  bool inGraph = false;
  /// Which nodes have a prize; empty if none has.
  std::vector<bool> prized;
  /// The first edge without a weight, and how many there are.
  Count unweighted;
  long prizeRoots = 0;
  std::set<std::string> seen;
  Count edges, terminals, nodeWeights;
};

}  // namespace

NetworkBuilder readDimacs(Source& source, const ReadOptions& options) {
  Lines lines(source.text);
  while (lines.next() && lines.text[0] == 'c') continue;
  if (lines.text.empty()) source.fail(0, "the problem line, such as 'p edge 5 7', is missing");
  Words header(source, lines.text);
  const std::string_view mark = header.word(), problem = header.word();
  if (mark != "p" || !isAmong(problem, {"edge", "edges", "col", "clq", "sp"}))
    header.fail("expected a problem line of the kind 'p edge', 'p col' or 'p sp'");
  const bool directed = options.directed.value_or(problem == "sp");
  NetworkBuilder builder(directed, source.fileName());
  header.addNodes(builder, 1);
  const long headerLine = lines.number,
             claimed = header.atEnd() ? 0 : header.integer("the number of edges", 0, INT_MAX);

  ReferenceGraph::EdgeList unweighted;
  std::vector<bool> hasWeight;
  long found = 0;
  while (lines.next()) {
    if (lines.text[0] == 'c') continue;
    Words words(source, lines.text);
    const std::string_view kind = words.word();
    // These say how a generator made the graph.
    if (isAmong(kind, {"d", "v", "x"})) continue;
    if (!isAmong(kind, {"e", "a", "n"}))
      words.fail("expected a line that starts with c, e, a or n, not " + inQuotes(kind));
    if (kind == (directed ? "e" : "a") && !options.directed)
      words.fail("an " + inQuotes(kind) + " line does not fit 'p " + std::string(problem) +
                 "'; give --directed or --undirected");
    const int first = words.node(builder);
    if (kind == "n") {
      hasWeight.resize(builder.nodeCount());
      if (hasWeight[first]) words.fail("this node already has a weight");
      hasWeight[first] = true;
      builder.addAttribute(first, Attribute::weight, numberText(words.weight()));
    } else {
      const int second = words.node(builder);
      found++;
      if (words.atEnd())
        unweighted.emplace_back(first, second);
      else
        builder.setEdgeWeight(builder.addEdge(first, second), words.weight());
    }
    words.expectEnd();
  }
  // Some published files count each edge at both of its ends.
  if (claimed > found && claimed != 2 * found) checkCount(source, headerLine, "edges", claimed, found);
  if (claimed == 2 * found && found > 0)
    source.warn(headerLine, "the header claims twice as many edges as the file holds");
  // Others list each edge in both directions and count it once.
  if (claimed > 0 && claimed < found && 2 * claimed != found)
    source.warn(headerLine,
                "the header claims " + std::to_string(claimed) + " edges, but the file holds " + std::to_string(found));
  for (int node = 0; node < static_cast<int>(hasWeight.size()); node++)
    if (!hasWeight[node]) builder.addAttribute(node, Attribute::weight, "1");
  builder.addEdges(withoutRepeats(unweighted, builder.nodeCount(), directed));
  return builder;
}

NetworkBuilder readStp(Source& source, const ReadOptions& options) {
  bool hasArcs = false;
  std::string title = source.fileName();
  for (Lines lines(source.text); lines.next();) {
    const std::string key = lowered(takeWord(lines.text));
    const std::string_view name = trimmed(lines.text);
    if (key == "name" && name.size() > 2 && name[0] == '"') title = name.substr(1, name.size() - 2);
    hasArcs |= key == "arcs";
    if (key == "e" || key == "a") break;
  }
  return StpReader(source, hasArcs, options.directed.value_or(hasArcs), title).read();
}

NetworkBuilder readHcp(Source& source, const ReadOptions& options) {
  const bool directed = options.directed.value_or(false);
  NetworkBuilder builder(directed, source.fileName());
  bool adjacencyLists = false;
  Lines lines(source.text);
  for (;;) {
    if (!lines.next()) source.fail(0, "there is no EDGE_DATA_SECTION");
    const std::string key = takeTsplibKey(lines.text);
    if (key == "edge_data_section") break;
    if (key == "dimension") Words(source, lines.text).addNodes(builder, 1);
    if (startsWith(key, "fixed_edges")) source.warn(lines.number, "the fixed edges are ignored");
    if (key == "edge_data_format") {
      adjacencyLists = equalsIgnoringCase(lines.text, "ADJ_LIST");
      if (!adjacencyLists && !equalsIgnoringCase(lines.text, "EDGE_LIST"))
        source.fail(lines.number, "EDGE_DATA_FORMAT is " + inQuotes(lines.text) + ", not EDGE_LIST or ADJ_LIST");
    }
    if (key == "type" && !equalsIgnoringCase(lines.text, "HCP"))
      source.fail(lines.number, "of TSPLIB's types only HCP is read, not " + inQuotes(lines.text));
  }

  Words words(source, std::string_view(source.text).substr(lines.text.data() - source.text.data()));
  const auto nodeOrEnd = [&] {
    if (!isAmong(Words(words).word(), {"-1", "EOF"})) return words.node(builder);
    words.word();
    return -1;
  };
  ReferenceGraph::EdgeList edges;
  for (int from = nodeOrEnd(); from >= 0; from = nodeOrEnd())
    if (adjacencyLists)
      for (int to = nodeOrEnd(); to >= 0; to = nodeOrEnd()) edges.emplace_back(from, to);
    else
      edges.emplace_back(from, words.node(builder));
  std::string_view next = words.word();
  while (next == "-1") next = words.word();
  if (toInteger(next)) words.fail("numbers follow the -1 that ends the edges; is EDGE_DATA_FORMAT right?");
  for (; !next.empty(); next = words.word())
    if (startsWith(lowered(next), "fixed_edges")) {
      source.warn(0, "the fixed edges are ignored");
      break;
    }
  builder.addEdges(withoutRepeats(edges, builder.nodeCount(), directed));
  return builder;
}

bool looksLikeDimacs(const Source& source) {
  Lines lines(source.text);
  while (lines.next() && lines.text[0] == 'c') continue;
  return takeWord(lines.text) == "p" &&
         isAmong(takeWord(lines.text), {"edge", "edges", "col", "clq", "sp", "cnf", "max", "min"}) &&
         toInteger(takeWord(lines.text));
}

bool looksLikeStp(const Source& source) {
  Lines lines(source.text);
  while (lines.next() && lines.text[0] == '#') continue;
  const std::string first = lowered(takeWord(lines.text));
  return first == "33d32945" || (first == "section" && isAmong(lowered(trimmed(lines.text)), {"graph", "comment"}));
}

bool looksLikeHcp(const Source& source) {
  for (Lines lines(source.text); lines.next() && contains(lines.text, ':');) {
    const std::string key = takeTsplibKey(lines.text);
    if (key == "dimension") return true;
    if (!isAmong(key, {"name", "comment", "type", "edge_data_format"})) break;
  }
  return false;
}

}  // namespace Gecode::Graphs
