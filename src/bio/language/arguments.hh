#pragma once

#include "bio/language/scanner.hh"
#include "bio/language/syntax.hh"

namespace Gecode::Graphs::Language {

/// The part of the parser that knows names: it reads graphs, nodes, sets, costs and patterns, and looks them up.
class ArgumentReader {
 public:
  struct Meaning {
    enum class Kind { Graph, Node, Set };
    Kind kind;
    int variable = -1;
    SetRef set{};
  };

  /// A word or a quoted text.
  struct Spelling {
    Scanner::Place place;
    std::string text;
    bool quoted;
  };

  ArgumentReader(Scanner& in, Program& program, const QueryOptions& options)
      : in(in), program(program), options(options), running(options.running) {}

  /// Takes a name that is not yet declared.
  std::string newName();
  void declare(const std::string& name, Meaning meaning) { names.emplace(name, std::move(meaning)); }
  /// Null unless it is declared.
  const Meaning* meaningOf(std::string_view name) const;
  std::vector<std::string> declaredNames() const;

  Spelling spelling(const char* what, bool withRelations = false);
  int graph();
  NodeRef node();
  SetRef set();
  SetRef setOf(NodeRef node) const;
  NodeType controlType();
  /// The default cost, unless `named`.
  std::shared_ptr<const CostNumbers> cost(bool named);
  /// If `keyed`, the attribute that is compared comes next.
  std::shared_ptr<const Pattern> pattern(const Spelling& file, bool keyed);

  /// Gives the program the nodes that are left out, once it is known which the text names.
  void finish();

 private:
  std::vector<int> select(const Spelling& given, bool single);
  SetRef joinedSets(NodeSet::Kind kind);
  SetRef simpleSet();
  SetRef checked(SetRef set, Scanner::Place place) const;

  Scanner& in;
  Program& program;
  const QueryOptions& options;
  RunningOptions running;
  std::map<std::string, Meaning, std::less<>> names;
  std::map<std::string, std::shared_ptr<const CostNumbers>> costs;
  std::map<std::pair<std::string, std::string>, std::shared_ptr<const Pattern>> patterns;
};

}  // namespace Gecode::Graphs::Language
