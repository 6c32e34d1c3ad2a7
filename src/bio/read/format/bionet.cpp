/// \file
/// The project's own text format for typed networks; docs/bionet.md defines it.

#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/format/model.hh"

namespace Gecode::Graphs {

namespace {

struct Token {
  std::string text;
  /// Whether it has no quotes, and so can be a keyword, a sign or a coefficient.
  bool bare = true;
  /// Of `key=value`, where `text` is the value.
  std::string key;

  bool is(std::string_view sign) const { return bare && key.empty() && text == sign; }
  bool isArrow() const { return is("->") || is("<-") || is("<->"); }
  bool isSign() const { return isArrow() || is("+") || is(":"); }
};

struct Term {
  std::string id;
  std::optional<double> coefficient;
};

struct Statement {
  long line = 0;
  /// None for an edge.
  std::optional<NodeType> type;
  std::string id, name, arrow;
  std::vector<Term> left, right;
  std::vector<Token> attributes;

  bool declares(NodeType general) const { return type && isA(*type, general); }
};

class LineParser {
 public:
  LineParser(const Source& source, const Lines& lines) : source(source), line(lines.number) {
    for (std::string_view rest = lines.text; !rest.empty() && rest[0] != '#'; rest = trimmed(rest)) takeToken(rest);
  }

  bool atEnd() const { return next == tokens.size(); }
  bool accept(std::string_view sign) { return !atEnd() && tokens[next].is(sign) && ++next > 0; }
  bool acceptKeyword(std::string_view keyword) {
    return atWord() && equalsIgnoringCase(tokens[next].text, keyword) && ++next > 0;
  }

  std::string word(const char* what) {
    if (!atWord() || tokens[next].text.empty()) expected(what);
    return tokens[next++].text;
  }

  void expectEnd() const {
    if (!atEnd()) expected("the end of the line (a name with spaces needs quotes, and + needs spaces around it)");
  }

  Statement statement() {
    Statement result;
    result.line = line;
    if (!acceptKeyword("edge")) {
      result.type = atWord() ? typeNamed(tokens[next].text) : std::nullopt;
      if (!result.type) expected("title, edge or a type such as compound, gene, protein, reaction or catalysis");
      next++;
      result.id = word("an id");
      if (atWord()) result.name = word("a name");
      takeAttributes(result);
    }
    const bool needsEquation = result.declares(NodeType::Transform) || result.declares(NodeType::Control);
    if (needsEquation && !accept(":")) expected("a colon and then an equation, such as 'a + b -> c'");
    if (needsEquation || !result.type) {
      result.left = side();
      if (atEnd() || !tokens[next].isArrow()) expected("+ or an arrow (->, <- or <->), with spaces around it");
      result.arrow = tokens[next++].text;
      result.right = side();
      takeAttributes(result);
    }
    expectEnd();
    return result;
  }

 private:
  void takeToken(std::string_view& rest) {
    Token token;
    bool colon = false;
    while (!rest.empty() && !isSpace(rest[0])) {
      const char c = rest[0];
      rest.remove_prefix(1);
      if (c == '"')
        takeQuoted(rest, token);
      else if (c == ':' && (rest.empty() || isSpace(rest[0])))
        colon = true;
      else if (c == '=' && token.key.empty() && !token.text.empty())
        token.key = std::exchange(token.text, "");
      else
        token.text += c;
    }
    if (!colon || !token.text.empty() || !token.bare || !token.key.empty()) tokens.push_back(std::move(token));
    if (colon) tokens.push_back({":", true, ""});
  }

  void takeQuoted(std::string_view& rest, Token& token) const {
    token.bare = false;
    for (; !startsWith(rest, "\""); rest.remove_prefix(1)) {
      if (startsWith(rest, "\\\"") || startsWith(rest, "\\\\")) rest.remove_prefix(1);
      if (rest.empty()) source.fail(line, "a quote is not closed");
      token.text += rest[0];
    }
    rest.remove_prefix(1);
  }

  bool atWord(std::size_t ahead = 0) const {
    return next + ahead < tokens.size() && tokens[next + ahead].key.empty() && !tokens[next + ahead].isSign();
  }

  [[noreturn]] void expected(const std::string& what) const {
    source.fail(line, "expected " + what + ", but " +
                          (atEnd() ? "the line ends"
                                   : "found " + inQuotes(tokens[next].key.empty() ? tokens[next].text
                                                                                  : tokens[next].key + "=")));
  }

  void takeAttributes(Statement& statement) {
    while (!atEnd() && !tokens[next].key.empty()) statement.attributes.push_back(tokens[next++]);
  }

  std::vector<Term> side() {
    std::vector<Term> terms;
    for (bool more = atWord(); more; more = accept("+")) {
      const std::optional<double> coefficient =
          atWord() && atWord(1) && tokens[next].bare ? toFiniteNumber(tokens[next].text) : std::nullopt;
      if (coefficient && *coefficient <= 0) expected("a positive coefficient");
      if (coefficient) next++;
      terms.push_back({word("an id"), coefficient});
    }
    return terms;
  }

  const Source& source;
  long line;
  std::vector<Token> tokens;
  std::size_t next = 0;
};

/// Adds the entities, then the transforms, then the controls, so that a statement may use what is declared below it.
class Assembler {
 public:
  Assembler(const Source& source, NetworkBuilder& builder) : source(source), builder(builder) {}

  void add(const std::vector<Statement>& statements) {
    for (const Statement& statement : statements)
      if (statement.type && statement.arrow.empty())
        describe(builder.addNode(newId(statement), *statement.type), statement);
    firstTransform = builder.nodeCount();
    for (const Statement& statement : statements)
      if (statement.declares(NodeType::Transform)) addTransform(statement);
    for (const Statement& statement : statements)
      if (statement.declares(NodeType::Control))
        describe(builder.addNode(newId(statement), *statement.type), statement);
    for (const Statement& statement : statements)
      if (statement.declares(NodeType::Control)) connectControl(statement);
    for (const Statement& statement : statements)
      if (!statement.type) addEdge(statement);
  }

 private:
  const std::string& newId(const Statement& statement) const {
    if (builder.nodeWithId(statement.id) >= 0)
      source.fail(statement.line, "the id " + inQuotes(statement.id) + " is used twice");
    return statement.id;
  }

  void describe(int node, const Statement& statement) {
    builder.setName(node, statement.name);
    for (const Token& attribute : statement.attributes)
      if (equalsIgnoringCase(attribute.key, "type"))
        source.fail(statement.line, "the first word of a line is its type; there is no attribute 'type'");
      else
        describeNode(builder, node, attribute.key, attribute.text);
  }

  int nodeOf(const Term& term, const Statement& statement) const {
    if (term.coefficient && !statement.declares(NodeType::Transform))
      source.fail(statement.line, "only a transform has coefficients");
    const int node = builder.nodeWithId(term.id);
    if (node < 0)
      source.fail(statement.line,
                  inQuotes(term.id) + " is not declared; add a line such as 'compound " + term.id + "'");
    return node;
  }

  int entityOf(const Term& term, const Statement& statement) const {
    const int node = nodeOf(term, statement);
    if (node >= firstTransform) source.fail(statement.line, inQuotes(term.id) + " is not an entity");
    return node;
  }

  void addTransform(const Statement& statement) {
    using Direction = NetworkBuilder::Direction;
    std::vector<NetworkBuilder::Participant> left, right;
    for (const Term& term : statement.left) left.push_back({entityOf(term, statement), term.coefficient.value_or(1)});
    for (const Term& term : statement.right) right.push_back({entityOf(term, statement), term.coefficient.value_or(1)});
    const Direction direction = statement.arrow == "->"   ? Direction::Forward
                                : statement.arrow == "<-" ? Direction::Backward
                                                          : Direction::Both;
    describe(builder.addTransform(newId(statement), *statement.type, left, right, direction), statement);
  }

  void connectControl(const Statement& statement) {
    if (statement.arrow != "->" || statement.right.size() != 1)
      source.fail(statement.line, "a control is written 'controller + controller -> what it controls'");
    const int control = builder.nodeWithId(statement.id), controlled = nodeOf(statement.right[0], statement);
    if (controlled < firstTransform || controlled == control)
      source.fail(statement.line, "a control acts on a transform or another control, which " +
                                      inQuotes(statement.right[0].id) + " is not");
    for (const Term& term : statement.left) builder.addEdge(entityOf(term, statement), control);
    builder.addEdge(control, controlled);
    if (builder.twin(controlled) >= 0) builder.addEdge(control, builder.twin(controlled));
  }

  void addEdge(const Statement& statement) {
    if (statement.left.size() != 1 || statement.right.size() != 1)
      source.fail(statement.line, "an edge is written 'edge a -> b'");
    const int left = nodeOf(statement.left[0], statement), right = nodeOf(statement.right[0], statement);
    for (const bool forward : {true, false}) {
      if (statement.arrow == (forward ? "<-" : "->")) continue;
      const int edge = forward ? builder.addEdge(left, right) : builder.addEdge(right, left);
      for (const Token& attribute : statement.attributes) describeEdge(builder, edge, attribute.key, attribute.text);
    }
  }

  const Source& source;
  NetworkBuilder& builder;
  int firstTransform = 0;
};

Lines firstStatementOf(const Source& source) {
  Lines lines(source.text);
  while (lines.next() && lines.text[0] == '#') continue;
  return lines;
}

}  // namespace

bool looksLikeBionet(const Source& source) {
  std::string_view line = firstStatementOf(source).text;
  return equalsIgnoringCase(takeWord(line), "bionet") && toNumber(takeWord(line));
}

NetworkBuilder readBionet(Source& source, const ReadOptions& options) {
  Lines lines = firstStatementOf(source);
  LineParser first(source, lines);
  if (!first.acceptKeyword("bionet")) source.fail(lines.number, "the file must start with the line 'bionet 1'");
  if (const std::string version = first.word("the version, 1"); version != "1")
    source.fail(lines.number,
                "this is version " + inQuotes(version) + " of the format, but this release reads version 1");
  first.expectEnd();

  std::string title = source.fileName();
  std::vector<Statement> statements;
  bool hasTransforms = false;
  while (lines.next()) {
    LineParser parser(source, lines);
    if (parser.acceptKeyword("title")) {
      title = parser.word("the title");
      parser.expectEnd();
    } else if (!parser.atEnd()) {
      hasTransforms |= statements.emplace_back(parser.statement()).declares(NodeType::Transform);
    }
  }
  NetworkBuilder builder = hasTransforms ? startReactionNetwork(source.name, title, options)
                                         : NetworkBuilder(options.directed.value_or(true), title);
  Assembler(source, builder).add(statements);
  return builder;
}

}  // namespace Gecode::Graphs
