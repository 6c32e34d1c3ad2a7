#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace Gecode::Graphs::Language {

/// A place in a query's text. There are no tokens, since what a word is depends on where it stands: `TIM-PER` and `2`
/// are nodes as arguments, and arithmetic elsewhere. Blanks and comments are skipped, and within brackets line ends
/// too.
class Scanner {
 public:
  using Place = std::size_t;

  Scanner(std::string_view text, std::string file) : text(text), file(std::move(file)) {}

  /// The start of what comes next.
  Place place();
  void goBack(Place earlier) { at = taken = earlier; }
  /// What comes next, or a line end at the end of the text.
  char peek() { return place() < text.size() ? text[at] : '\n'; }
  bool atEnd() { return place() == text.size(); }
  bool atQuote() { return peek() == '"' || peek() == '\''; }
  /// What was taken since then, on one line and without comments.
  std::string since(Place start) const;

  /// Each takes what it names if that comes next.
  bool take(std::string_view sign);
  bool takeKeyword(std::string_view keyword);
  /// Letters, digits and underscores, not starting with a digit; empty if there are none.
  std::string_view takeName();
  /// All up to a blank, a bracket, a quote or one of `,;#&|!`; unless `withRelations`, also up to one of `<=>`.
  std::string_view takeWord(bool withRelations = false);
  /// The text within quotes.
  std::string takeQuoted();
  /// Whether a quote follows what was taken at once.
  bool touchesQuote() const { return taken < text.size() && text[taken] == '"'; }
  /// Takes a number, which must come next.
  double takeNumber();

  /// Takes the opening bracket if it comes next.
  bool open(char bracket);
  /// Takes the closing bracket, or fails. `orElse` is what could have come instead.
  void close(std::string_view orElse = "");

  int lineOf(Place where) const;
  /// Throws QueryError.
  [[noreturn]] void fail(Place where, const std::string& cause) const;
  /// Fails at what comes next, or at the last open bracket if that is the end of the text.
  [[noreturn]] void expected(const std::string& what);

 private:
  std::string_view takeUpTo(Place end);

  std::string_view text;
  std::string file;
  /// `taken` is the end of what was last taken, and `at` may be past the blanks after it.
  Place at = 0, taken = 0;
  /// Those that are open.
  std::vector<Place> brackets;
  /// lineOf() goes on from its last answer.
  mutable Place countedTo = 0;
  mutable int countedLines = 1;
};

/// "; did you mean X?" for the known word that is the fewest edits away, if it is near; or else nothing.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

}  // namespace Gecode::Graphs::Language
