#include "bio/language/scanner.hh"

#include "bio/language/syntax.hh"
#include "bio/network/text.hh"

namespace Gecode::Graphs::Language {

namespace {

constexpr bool continuesName(char c) { return isLetter(c) || isDigit(c) || c == '_'; }

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other.
std::size_t typosBetween(const std::string& a, const std::string& b) {
  std::vector<std::vector<std::size_t>> typos(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); i++)
    for (std::size_t j = 0; j <= b.size(); j++) {
      std::size_t& least = typos[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      least =
          std::min({typos[i - 1][j] + 1, typos[i][j - 1] + 1, typos[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        least = std::min(least, typos[i - 2][j - 2] + 1);
    }
  return typos.back().back();
}

}  // namespace

Scanner::Place Scanner::place() {
  while (at < text.size()) {
    if (text[at] == '#')
      at = std::min(text.find('\n', at), text.size());
    else if (isSpace(text[at]) && (text[at] != '\n' || !brackets.empty()))
      at++;
    else
      break;
  }
  return at;
}

std::string Scanner::since(Place start) const {
  std::string line;
  char quote = 0;
  for (Place i = start; i < taken; i++) {
    const char c = text[i];
    if (quote == 0 && c == '#') {
      i = std::min(text.find('\n', i), taken) - 1;
    } else if (quote != 0 || !isSpace(c)) {
      if (c == quote && text[i - 1] != '\\')
        quote = 0;
      else if (quote == 0 && (c == '"' || (c == '\'' && (i == start || !continuesName(text[i - 1])))))
        quote = c;
      line += c;
    } else if (!line.empty() && line.back() != ' ') {
      line += ' ';
    }
  }
  return line;
}

std::string_view Scanner::takeUpTo(Place end) {
  const std::string_view part = text.substr(at, end - at);
  if (end > at) at = taken = end;
  return part;
}

bool Scanner::take(std::string_view sign) {
  if (!startsWith(text.substr(place()), sign)) return false;
  takeUpTo(at + sign.size());
  return true;
}

bool Scanner::takeKeyword(std::string_view keyword) {
  const Place end = place() + keyword.size();
  const bool goesOn = end < text.size() && (continuesName(text[end]) || text[end] == ':');
  return !goesOn && take(keyword);
}

std::string_view Scanner::takeName() {
  Place end = place();
  if (!isDigit(peek()))
    while (end < text.size() && continuesName(text[end])) end++;
  return takeUpTo(end);
}

std::string_view Scanner::takeWord(bool withRelations) {
  const auto ends = [&](char c) {
    return isSpace(c) || contains(std::string_view("(){}\",;#&|!"), c) ||
           ((c == '=' || c == '<' || c == '>') && !withRelations);
  };
  Place end = place();
  if (!atQuote())
    while (end < text.size() && !ends(text[end])) end++;
  return takeUpTo(end);
}

std::string Scanner::takeQuoted() {
  const char quote = peek();
  std::string content;
  Place end = at + 1;
  for (; end < text.size() && text[end] != quote && text[end] != '\n'; end++) {
    if (text[end] == '\\' && end + 1 < text.size() && (text[end + 1] == quote || text[end + 1] == '\\')) end++;
    content += text[end];
  }
  if (end == text.size() || text[end] != quote) fail(at, "this quote is not closed on its line");
  takeUpTo(end + 1);
  return content;
}

double Scanner::takeNumber() {
  double value = 0;
  const char* const first = text.data() + place();
  const auto [last, error] = std::from_chars(first, text.data() + text.size(), value);
  if (error == std::errc::invalid_argument) expected("a number");
  if (error != std::errc() || value > Limits::number || (value != 0 && value < 1 / Limits::number))
    fail(at, "a number must be 0, or between 1e-15 and 1e15");
  takeUpTo(at + (last - first));
  return value;
}

bool Scanner::open(char bracket) {
  if (peek() != bracket) return false;
  if (brackets.size() >= Limits::nesting)
    fail(at, "brackets are nested more than " + std::to_string(Limits::nesting) + " deep");
  brackets.push_back(at);
  takeUpTo(at + 1);
  return true;
}

void Scanner::close(std::string_view orElse) {
  const std::string closing = text[brackets.back()] == '(' ? ")" : "}";
  if (!take(closing)) expected(std::string(orElse) + (orElse.empty() ? "'" : " or '") + closing + "'");
  brackets.pop_back();
}

int Scanner::lineOf(Place where) const {
  if (where < countedTo) countedTo = 0, countedLines = 1;
  countedLines += static_cast<int>(std::count(text.begin() + countedTo, text.begin() + where, '\n'));
  countedTo = where;
  return countedLines;
}

void Scanner::fail(Place where, const std::string& cause) const {
  constexpr std::size_t mostAround = 80;
  const Place lineStart = where == 0 ? 0 : text.rfind('\n', where - 1) + 1;
  Place first = std::max(lineStart, where - std::min(where, mostAround));
  Place last = std::min({text.find('\n', where), text.size(), where + mostAround});
  while (first < where && continuesLetter(text[first])) first++;
  while (last > where && last < text.size() && continuesLetter(text[last])) last--;
  const auto charactersFrom = [&](Place start) {
    return std::count_if(text.begin() + start, text.begin() + where, [](char c) { return !continuesLetter(c); });
  };
  std::string shown(text.substr(first, last - first));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');
  const int line = lineOf(where), column = static_cast<int>(charactersFrom(lineStart)) + 1;
  throw QueryError(file + ":" + std::to_string(line) + ":" + std::to_string(column) + ": " + cause + "\n  " + shown +
                       "\n  " + std::string(charactersFrom(first), ' ') + "^",
                   line, column);
}

void Scanner::expected(const std::string& what) {
  const Place where = place();
  if (!brackets.empty() && (atEnd() || (lineOf(taken) < lineOf(where) && endsWith(what, "'"))))
    fail(brackets.back(), "this bracket is not closed");
  std::string found = peek() == '\n' ? "the end of the line" : inQuotes(takeWord());
  if (found == "''") found = inQuotes(text.substr(where, 1));
  fail(peek() == '\n' && where == at ? std::min(taken, where) : where, "expected " + what + ", not " + found);
}

std::string suggestion(std::string_view word, const std::vector<std::string>& known) {
  constexpr std::size_t longestCompared = 60;
  const std::string given = lowered(word.substr(0, longestCompared));
  const std::string* nearest = nullptr;
  std::size_t fewest = std::max<std::size_t>(1, given.size() / 2) + 1;
  for (const std::string& candidate : known)
    if (const std::size_t typos = typosBetween(given, lowered(candidate.substr(0, longestCompared))); typos < fewest) {
      fewest = typos;
      nearest = &candidate;
    }
  return nearest == nullptr ? "" : "; did you mean " + inQuotes(*nearest) + "?";
}

}  // namespace Gecode::Graphs::Language
