#include "bio/network/text.hh"
#include "bio/read/encoding.hh"
#include "bio/read/format/formats.hh"

namespace Gecode::Graphs {

namespace {

/// A key and its value, which is "[" if a list follows.
struct Entry {
  std::string_view key, value;

  bool opens(std::string_view name) const { return value == "[" && equalsIgnoringCase(key, name); }
  bool is(std::string_view name) const { return equalsIgnoringCase(key, name); }
  std::string text() const {
    return withoutEntities(value[0] == '"' ? trimmed(value.substr(1, value.size() - 2)) : value);
  }
};

/// Removes and returns a bracket, a word, or a string with its quotes; empty at the end.
std::string_view takeToken(std::string_view& rest) {
  std::size_t first = 0;
  while (first < rest.size() && (isSpace(rest[first]) || rest[first] == '#'))
    first = rest[first] == '#' ? std::min(rest.find('\n', first), rest.size()) : first + 1;
  rest.remove_prefix(first);
  const auto isBracket = [](char c) { return c == '[' || c == ']'; };
  std::size_t length = std::min<std::size_t>(1, rest.size());
  if (startsWith(rest, "\""))
    length = std::min(rest.find('"', 1), rest.size() - 1) + 1;
  else if (length > 0 && !isBracket(rest[0]))
    while (length < rest.size() && !isSpace(rest[length]) && !isBracket(rest[length])) length++;
  const std::string_view token = rest.substr(0, length);
  rest.remove_prefix(length);
  return token;
}

/// Walks through the entries of nested lists. A copy goes on from the same place.
class GmlCursor {
 public:
  explicit GmlCursor(const Source& source) : source(source), rest(source.text) {}

  /// The next entry of the innermost open list, or nothing at its end, which closes it.
  std::optional<Entry> next() {
    const std::string_view key = takeToken(rest);
    if (key.empty() && depth > 0) source.failAt(key.data(), "the file is cut short: a list is not closed");
    if (key.empty() || (key == "]" && depth > 0)) {
      depth--;
      return std::nullopt;
    }
    if (!isLetter(key[0]) && key[0] != '_') source.failAt(key.data(), "expected a key, but found " + inQuotes(key));
    const std::string_view value = takeToken(rest);
    if (value.empty() || value == "]") source.failAt(key.data(), "the key " + inQuotes(key) + " has no value");
    if (value[0] == '"' && (value.size() == 1 || value.back() != '"'))
      source.failAt(value.data(), "a quote is not closed");
    if (value == "[") source.checkNesting(++depth, value.data());
    return Entry{key, value};
  }

  /// The entries of the innermost open list that are no lists themselves.
  void readList(std::vector<Entry>& entries) {
    entries.clear();
    for (const int level = depth; depth >= level;)
      if (const std::optional<Entry> entry = next(); entry && depth == level && entry->value != "[")
        entries.push_back(*entry);
  }

 private:
  const Source& source;
  std::string_view rest;
  int depth = 0;
};

class GmlReader {
 public:
  explicit GmlReader(Source& source) : source(source) {}

  NetworkBuilder read(const ReadOptions& options) {
    GmlCursor cursor(source);
    if (!enterGraph(cursor)) source.fail(0, "there is no list 'graph [ ... ]'");
    // The direction and the nodes may come after the edges, which therefore wait for a second pass.
    GmlCursor again = cursor;
    bool arcsByDefault = false, hasOwnArc = false, hasUnmarkedEdge = false, hasEdge = false;
    while (const std::optional<Entry> entry = cursor.next()) {
      if (entry->is("directed")) arcsByDefault = isTrue(*entry);
      if (entry->value == "[") cursor.readList(entries);
      if (entry->opens("node")) noteNode(*entry);
      if (!entry->opens("edge")) continue;
      const std::optional<bool> isArc = ownDirection();
      hasEdge = true;
      hasOwnArc |= isArc.value_or(false);
      hasUnmarkedEdge |= !isArc;
    }
    const bool directed = hasOwnArc || (arcsByDefault && (hasUnmarkedEdge || !hasEdge));
    if (enterGraph(cursor)) source.warn(0, "only the first graph is read");

    NetworkBuilder builder(options.directed.value_or(directed), source.fileName());
    const bool labelsAreIds = labels.size() == ids.size();
    for (int node = 0; node < ids.size(); node++) {
      builder.node(labelsAreIds ? labels[node] : ids[node]);
      if (labelsAreIds && labels[node] != ids[node])
        builder.addAttribute(node, Attribute::xref, "gml:" + std::string(ids[node]));
    }
    int node = 0;
    while (const std::optional<Entry> entry = again.next()) {
      if (entry->value == "[") again.readList(entries);
      if (entry->opens("node")) describe(builder, node++);
      if (entry->opens("edge"))
        addEdge(builder, *entry, directed && !options.directed && !ownDirection().value_or(arcsByDefault));
    }
    return builder;
  }

 private:
  bool enterGraph(GmlCursor& cursor) {
    while (const std::optional<Entry> entry = cursor.next()) {
      if (entry->opens("graph")) return true;
      if (entry->opens("node") || entry->opens("edge"))
        source.failAt(entry->key.data(), "this " + std::string(entry->key) + " is outside the list 'graph [ ... ]'");
      if (entry->value == "[") cursor.readList(entries);
    }
    return false;
  }

  std::string valueOf(std::string_view key) const {
    for (const Entry& entry : entries)
      if (entry.is(key)) return entry.text();
    return "";
  }

  bool isTrue(const Entry& directed) const {
    const std::string value = lowered(directed.text());
    if (!isAmong(value, {"0", "1", "false", "true"}))
      source.failAt(directed.key.data(), "directed is " + inQuotes(value) + ", which is neither 0 nor 1");
    return value == "1" || value == "true";
  }

  /// Gephi marks each edge of a mixed graph.
  std::optional<bool> ownDirection() const {
    for (const Entry& entry : entries)
      if (entry.is("directed")) return isTrue(entry);
    return std::nullopt;
  }

  void noteNode(const Entry& list) {
    const std::string id = valueOf("id"), label = valueOf("label");
    if (id.empty()) source.failAt(list.key.data(), "a node has no id");
    if (ids.find(id) >= 0) source.failAt(list.key.data(), "the id " + inQuotes(id) + " is used twice");
    ids.intern(id);
    if (!label.empty()) labels.intern(label);
  }

  void describe(NetworkBuilder& builder, int node) const {
    builder.setName(node, valueOf("label"));
    for (const Entry& entry : entries)
      if (!entry.is("id") && !entry.is("label")) describeNode(builder, node, entry.key, entry.text());
  }

  void addEdge(NetworkBuilder& builder, const Entry& list, bool bothWays) const {
    source.poll.throwIfStopped();
    const auto end = [&](const std::string& key) {
      const std::string id = valueOf(key);
      const int node = ids.find(id);
      if (node < 0)
        source.failAt(list.key.data(),
                      "the edge's " + key + (id.empty() ? " is missing" : " " + inQuotes(id) + " is not a node's id"));
      return node;
    };
    const auto add = [&](int from, int to) {
      const int edge = builder.addEdge(from, to);
      for (const Entry& entry : entries)
        if (!entry.is("source") && !entry.is("target")) describeEdge(builder, edge, entry.key, entry.text());
    };
    const int from = end("source"), to = end("target");
    add(from, to);
    if (bothWays && from != to) add(to, from);
  }

  Source& source;
  /// Of the list that was read last.
  std::vector<Entry> entries;
  IdList ids, labels;
};

}  // namespace

NetworkBuilder readGml(Source& source, const ReadOptions& options) { return GmlReader(source).read(options); }

bool looksLikeGml(const Source& source) {
  std::string_view rest = source.text;
  for (int entry = 0; entry < 10; entry++)
    if (const Entry first{takeToken(rest), takeToken(rest)}; first.opens("graph")) return true;
  return false;
}

}  // namespace Gecode::Graphs
