#include <algorithm>
#include <map>
#include <unordered_map>

#include "bio/network/text.hh"
#include "bio/read/encoding.hh"
#include "bio/read/format/formats.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs {

namespace {

class DotScanner {
 public:
  enum class Kind { End, Sign, Word, Quoted, Html };

  explicit DotScanner(const Source& source) : source(source), rest(source.text) { advance(); }

  Kind kind = Kind::End;
  std::string text;
  const char* place = nullptr;

  bool at(std::string_view sign) const { return kind == Kind::Sign && text == sign; }
  bool atKeyword(std::string_view keyword) const { return kind == Kind::Word && equalsIgnoringCase(text, keyword); }
  bool atId() const {
    if (kind != Kind::Word) return kind == Kind::Quoted || kind == Kind::Html;
    return !atKeyword("node") && !atKeyword("edge") && !atKeyword("graph") && !atKeyword("digraph") &&
           !atKeyword("subgraph") && !atKeyword("strict");
  }
  /// Moves on if `matches`, and returns that.
  bool skipIf(bool matches) {
    if (matches) advance();
    return matches;
  }
  bool accept(std::string_view sign) { return skipIf(at(sign)); }
  bool acceptKeyword(std::string_view keyword) { return skipIf(atKeyword(keyword)); }
  void expect(std::string_view sign) {
    if (!accept(sign)) expected(inQuotes(sign));
  }
  std::string id(const char* what) {
    if (!atId()) expected(what);
    std::string taken = std::move(text);
    advance();
    return taken;
  }
  [[noreturn]] void expected(const std::string& what) const {
    source.failAt(place,
                  "expected " + what + ", but " + (kind == Kind::End ? "the file ends" : "found " + inQuotes(text)));
  }

 private:
  static bool isWordPart(char c) { return isLetter(c) || isDigit(c) || c == '_' || (c & 0x80); }

  void skipBlanksAndComments() {
    for (;;) {
      while (!rest.empty() && isSpace(rest[0])) rest.remove_prefix(1);
      if (startsWith(rest, "#") || startsWith(rest, "//")) {
        takeUntil(rest, '\n');
      } else if (startsWith(rest, "/*")) {
        const std::size_t end = rest.find("*/", 2);
        if (end == std::string_view::npos) source.failAt(rest.data(), "a comment is not closed");
        rest.remove_prefix(end + 2);
      } else {
        return;
      }
    }
  }

  void advance() {
    skipBlanksAndComments();
    place = rest.data();
    text.clear();
    if (rest.empty())
      kind = Kind::End;
    else if (rest[0] == '"')
      scanQuoted();
    else if (rest[0] == '<')
      scanHtml();
    else if (startsWith(rest, "->") || startsWith(rest, "--"))
      take(Kind::Sign, 2);
    else if (isWordPart(rest[0]) || rest[0] == '-' || rest[0] == '.')
      scanWord();
    else
      take(Kind::Sign, 1);
  }

  void take(Kind found, std::size_t length) {
    kind = found;
    text = rest.substr(0, length);
    rest.remove_prefix(length);
  }

  /// Graphviz splits 3pg into two ids, with a warning; it is one here.
  void scanWord() {
    const bool isNumeral = isDigit(rest[0]) || rest[0] == '-' || rest[0] == '.';
    std::size_t length = 1;
    while (length < rest.size() && (isWordPart(rest[length]) || (isNumeral && rest[length] == '.'))) length++;
    take(Kind::Word, length);
    if (text[0] == '-' && !toNumber(text)) source.failAt(place, "an id with a hyphen in it needs quotes");
  }

  void scanQuoted() {
    kind = Kind::Quoted;
    for (;;) {
      std::size_t i = 1;
      for (; i < rest.size() && rest[i] != '"'; i++) {
        const bool escapes = rest[i] == '\\' && i + 1 < rest.size() && contains("\"\\\n", rest[i + 1]);
        i += escapes;
        if (!escapes || rest[i] != '\n') text += rest[i];
      }
      if (i == rest.size()) source.failAt(place, "a quote is not closed");
      rest.remove_prefix(i + 1);
      skipBlanksAndComments();
      if (!startsWith(rest, "+")) return;
      rest.remove_prefix(1);
      skipBlanksAndComments();
      if (!startsWith(rest, "\"")) source.failAt(rest.data(), "+ joins only strings in quotes");
    }
  }

  /// Keeps the text between the tags.
  void scanHtml() {
    kind = Kind::Html;
    int depth = 0;
    do {
      if (rest.empty()) source.failAt(place, "an HTML string is not closed");
      if (equalsIgnoringCase(rest.substr(0, 3), "<br") && depth == 1) text += ' ';
      depth += rest[0] == '<';
      if (depth == 1 && rest[0] != '<' && rest[0] != '>') text += rest[0];
      depth -= rest[0] == '>';
      rest.remove_prefix(1);
    } while (depth > 0);
    text = withoutEntities(trimmed(text));
  }

  const Source& source;
  std::string_view rest;
};

/// What only says where and how large something is drawn.
bool isLayout(std::string_view key) {
  return startsWith(key, "_") || startsWith(key, "font") ||
         isAmong(key, {"pos", "lp", "xlp", "width", "height", "margin", "rects", "penwidth", "arrowsize"});
}

/// Exports put data_ before the keys that Graphviz might act on.
std::string_view ownKey(std::string_view key) { return startsWith(key, "data_") ? key.substr(5) : key; }

/// A label on one line, with the id for \N.
std::string labelText(std::string_view label, std::string_view id) {
  std::string text;
  for (std::size_t i = 0; i < label.size(); i++) {
    const bool escapes = label[i] == '\\' && i + 1 < label.size() && contains("Nnlr", label[i + 1]);
    text += !escapes ? label.substr(i, 1) : label[++i] == 'N' ? id : " ";
  }
  return withoutEntities(trimmed(text));
}

class DotReader {
 public:
  /// `directed` is as the kind of graph has it if it is empty.
  DotReader(Source& source, const ReadOptions& options, std::optional<bool> directed)
      : source(source), options(options), directed(directed), scanner(source), builder(false) {}

  /// Whether the edges that were read, with their attribute `dir`, are arcs.
  bool hasArcs = false;

  NetworkBuilder read() {
    strict = scanner.acceptKeyword("strict");
    isDigraph = scanner.acceptKeyword("digraph");
    if (!isDigraph && !scanner.acceptKeyword("graph")) scanner.expected("'graph' or 'digraph'");
    if (scanner.atId()) scanner.id("");
    builder = NetworkBuilder(directed.value_or(isDigraph), source.fileName());
    Scope top;
    readBody(top, 0);
    if (scanner.atKeyword("strict") || scanner.atKeyword("graph") || scanner.atKeyword("digraph"))
      source.warn(source.lineAt(scanner.place), "only the first graph is read");
    else if (scanner.kind != DotScanner::Kind::End && !scanner.at(";"))
      scanner.expected("the end of the file");

    for (int node = 0; node < builder.nodeCount(); node++) {
      Attributes& attributes = nodeAttributes[node];
      if (const auto label = attributes.extract("label")) builder.setName(node, label.mapped());
      for (const auto& [key, value] : attributes) describeNode(builder, node, ownKey(key), value);
    }
    return std::move(builder);
  }

 private:
  using Attributes = std::map<std::string, std::string>;
  using Nodes = std::vector<int>;
  struct Scope {
    Attributes nodeDefaults, edgeDefaults;
    Nodes members;
  };

  void readBody(Scope& scope, int depth) {
    source.checkNesting(depth, scanner.place);
    scanner.expect("{");
    while (!scanner.accept("}")) {
      if (scanner.accept(";")) continue;
      readStatement(scope, depth);
      if (depth == 0) scope.members.clear();
    }
  }

  void readStatement(Scope& scope, int depth) {
    Attributes attributes;
    if (scanner.acceptKeyword("graph")) return readAttributes(attributes);
    if (scanner.acceptKeyword("node")) return readAttributes(scope.nodeDefaults);
    if (scanner.acceptKeyword("edge")) return readAttributes(scope.edgeDefaults);

    const bool startsWithNodes = scanner.atId();
    std::vector<Nodes> chain = {readOperand(scope, depth)};
    while (scanner.at("->") || scanner.at("--")) {
      scanner.expect(isDigraph ? "->" : "--");
      chain.push_back(readOperand(scope, depth));
    }
    readAttributes(attributes);
    if (chain.size() == 1 && startsWithNodes) {
      source.imply(chain[0].size() * attributes.size());
      for (const int node : chain[0]) setAttributes(node, attributes);
    }
    for (std::size_t i = 1; i < chain.size(); i++) {
      source.imply(chain[i - 1].size() * chain[i].size() * (1 + attributes.size() + scope.edgeDefaults.size()));
      for (const int from : chain[i - 1])
        for (const int to : chain[i]) addEdge(from, to, scope.edgeDefaults, attributes);
    }
  }

  void readAttributes(Attributes& attributes) {
    while (scanner.accept("["))
      while (!scanner.accept("]")) {
        const std::string key = scanner.id("an attribute or ']'");
        std::string value = scanner.accept("=") ? scanner.id("a value") : "true";
        if (!isLayout(key)) attributes[key] = std::move(value);
        if (!scanner.accept(",")) scanner.accept(";");
      }
  }

  /// The nodes of a list or of a subgraph; none for a setting such as rankdir=LR.
  Nodes readOperand(Scope& scope, int depth) {
    Nodes nodes;
    if (scanner.atKeyword("subgraph") || scanner.at("{")) {
      nodes = readSubgraph(scope, depth);
    } else {
      do {
        const std::string id = scanner.id("a node, a subgraph or '}'");
        if (scanner.accept("=")) {
          scanner.id("a value");
          break;
        }
        while (scanner.accept(":")) scanner.id("a port");
        nodes.push_back(nodeNamed(id, scope));
      } while (scanner.accept(","));
    }
    scope.members.insert(scope.members.end(), nodes.begin(), nodes.end());
    return nodes;
  }

  /// A subgraph that has a name keeps its members when it is opened again.
  Nodes readSubgraph(const Scope& outer, int depth) {
    const std::string name = scanner.acceptKeyword("subgraph") && scanner.atId() ? scanner.id("") : "";
    Scope scope{outer.nodeDefaults, outer.edgeDefaults, subgraphs[name]};
    if (name.empty() || scanner.at("{")) readBody(scope, depth + 1);
    Nodes& members = scope.members;
    source.imply(members.size() + scope.nodeDefaults.size() + scope.edgeDefaults.size());
    sortUnique(members);
    if (!name.empty()) subgraphs[name] = members;
    return members;
  }

  int nodeNamed(const std::string& id, const Scope& scope) {
    const int node = builder.node(id);
    if (static_cast<std::size_t>(node) < ids.size()) return node;
    ids.push_back(id);
    nodeAttributes.emplace_back();
    source.imply(scope.nodeDefaults.size());
    setAttributes(node, scope.nodeDefaults);
    return node;
  }

  void setAttributes(int node, const Attributes& attributes) {
    for (const auto& [key, value] : attributes)
      nodeAttributes[node][key] = key == "label" ? labelText(value, ids[node]) : value;
  }

  void addEdge(int from, int to, const Attributes& defaults, const Attributes& attributes) {
    const auto valueOf = [&](const std::string& key) {
      const Attributes& given = attributes.count(key) > 0 ? attributes : defaults;
      return given.count(key) > 0 ? lowered(given.at(key)) : "";
    };
    const std::string dir = valueOf("dir");
    const bool isArc = isAmong(dir, {"forward", "back"}) || (isDigraph && !isAmong(dir, {"none", "both"}));
    hasArcs |= isArc;
    if (dir == "back") std::swap(from, to);
    const int edge = addOneWay(from, to, defaults, attributes);
    if (isArc && valueOf(dir == "back" ? "arrowtail" : "arrowhead") == "tee")
      describeEdge(builder, edge, Attribute::sign, "-");
    if (!isArc && builder.isDirected() && !options.directed && from != to) addOneWay(to, from, defaults, attributes);
  }

  int addOneWay(int from, int to, const Attributes& defaults, const Attributes& attributes) {
    const auto ends = isDigraph || (builder.isDirected() && !options.directed) || from <= to ? std::pair(from, to)
                                                                                             : std::pair(to, from);
    int edge = -1;
    if (strict)
      if (const auto known = strictEdges.find(ends); known != strictEdges.end()) edge = known->second;
    if (edge < 0) {
      edge = builder.addEdge(from, to);
      if (strict) strictEdges.emplace(ends, edge);
      for (const auto& [key, value] : defaults)
        if (attributes.count(key) == 0) describeEdge(builder, edge, ownKey(key), value);
    }
    for (const auto& [key, value] : attributes) describeEdge(builder, edge, ownKey(key), value);
    return edge;
  }

  Source& source;
  const ReadOptions& options;
  const std::optional<bool> directed;
  DotScanner scanner;
  NetworkBuilder builder;
  bool strict = false, isDigraph = false;
  std::vector<std::string> ids;
  std::vector<Attributes> nodeAttributes;
  std::unordered_map<std::string, Nodes> subgraphs;
  std::map<std::pair<int, int>, int> strictEdges;
};

}  // namespace

NetworkBuilder readDot(Source& source, const ReadOptions& options) {
  DotReader reader(source, options, options.directed);
  NetworkBuilder builder = reader.read();
  if (options.directed || builder.edgeCount() == 0 || reader.hasArcs == builder.isDirected()) return builder;
  source.warnings.clear();
  source.implied = 0;
  return DotReader(source, options, reader.hasArcs).read();
}

bool looksLikeDot(const Source& source) {
  try {
    DotScanner scanner(source);
    scanner.acceptKeyword("strict");
    if (!scanner.acceptKeyword("graph") && !scanner.acceptKeyword("digraph")) return false;
    scanner.skipIf(scanner.atId());
    return scanner.at("{");
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace Gecode::Graphs
