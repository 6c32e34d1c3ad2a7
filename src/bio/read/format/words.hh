#pragma once

#include "bio/network/limits.hh"
#include "bio/network/text.hh"
#include "bio/read/source.hh"

namespace Gecode::Graphs {

/// The words of a part of a source, read as what they should be.
class Words {
 public:
  Words(const Source& source, std::string_view text) : source(source), rest(text), last(text.substr(0, 0)) {}

  bool atEnd() const { return trimmed(rest).empty(); }
  std::string_view word() {
    const std::string_view taken = takeWord(rest);
    if (!taken.empty()) last = taken;
    return taken;
  }
  [[noreturn]] void fail(const std::string& cause) const { source.failAt(last.data(), cause); }
  void expectEnd() {
    if (!atEnd()) fail("unexpected " + inQuotes(word()) + " at the end of the line");
  }

  int integer(const char* what, int least, int most) {
    const std::string_view text = word();
    long long value = 0;
    bool isShort = !text.empty() && text.size() <= 10;
    for (std::size_t i = 0; isShort && i < text.size(); i++) {
      isShort = isDigit(text[i]);
      value = value * 10 + (text[i] - '0');
    }
    if (isShort && value >= least && value <= most) return static_cast<int>(value);
    return unusualInteger(text, what, least, most);
  }

  double weight() {
    const std::string_view text = word();
    if (const std::optional<double> value = toFiniteNumber(text)) return *value;
    fail(text.empty() ? "a weight is missing" : "the weight " + inQuotes(text) + " is not a finite number");
  }

  /// Reads the number of nodes and adds them, with ids from `firstId`.
  void addNodes(NetworkBuilder& builder, int firstId) {
    if (builder.nodeCount() > 0) fail("the number of nodes is given twice");
    const int count = integer("the number of nodes", 0, InputLimits::nodes);
    if (static_cast<std::size_t>(count) > source.text.size() + InputLimits::unlistedNodes)
      fail("the header claims " + std::to_string(count) + " nodes, far more than the file holds");
    for (int node = 0; node < count; node++) builder.node(std::to_string(node + firstId));
  }

  /// A node that is written as a number from 1.
  int node(const NetworkBuilder& builder) {
    if (builder.nodeCount() == 0) fail("a node is used before the number of nodes is given");
    return integer("a node", 1, builder.nodeCount()) - 1;
  }

 private:
  int unusualInteger(std::string_view text, const std::string& what, int least, int most) const {
    if (text.empty()) fail(what + " is missing: the file is cut short, or holds less than its header claims");
    const std::optional<long long> value = toInteger(text);
    if (!value || *value < least || *value > most)
      fail(what + " must be a whole number from " + std::to_string(least) + " to " + std::to_string(most) +
           ", but is " + inQuotes(text));
    return static_cast<int>(*value);
  }

  const Source& source;
  std::string_view rest, last;
};

}  // namespace Gecode::Graphs
