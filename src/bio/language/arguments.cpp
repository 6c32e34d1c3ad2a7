#include "bio/language/arguments.hh"

#include <filesystem>
#include <gecode/graph/bio/select.hh>

#include "bio/language/patterns.hh"
#include "bio/network/text.hh"
#include "bio/query/extract/scores.hh"
#include "bio/query/nodes.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs::Language {

namespace {

using NameKind = ArgumentReader::Meaning::Kind;

const char* kindName(NameKind kind) {
  return kind == NameKind::Graph ? "a graph" : kind == NameKind::Node ? "a node" : "a set";
}

}  // namespace

std::string ArgumentReader::newName() {
  const Scanner::Place place = in.place();
  std::string name(in.takeName());
  if (name.empty()) in.expected("a name of letters, digits and underscores");
  if (isAmong(name, {"graph", "node", "set", "show", "minimize", "minimise", "maximize", "maximise", "not", "and", "or",
                     "implies", "in", "true", "false"}))
    in.fail(place, inQuotes(name) + " is a word of the language, and cannot be a name");
  if (const Meaning* meaning = meaningOf(name))
    in.fail(place, inQuotes(name) + " is already declared, as " + kindName(meaning->kind));
  return name;
}

const ArgumentReader::Meaning* ArgumentReader::meaningOf(std::string_view name) const {
  const auto found = names.find(name);
  return found == names.end() ? nullptr : &found->second;
}

std::vector<std::string> ArgumentReader::declaredNames() const {
  std::vector<std::string> declared;
  declared.reserve(names.size());
  for (const auto& entry : names) declared.push_back(entry.first);
  return declared;
}

ArgumentReader::Spelling ArgumentReader::spelling(const char* what, bool withRelations) {
  const Scanner::Place place = in.place();
  if (in.atQuote()) return {place, in.takeQuoted(), true};
  std::string word(in.takeWord(withRelations));
  if (word.empty()) in.expected(what);
  if ((word.back() == ':' || word.back() == '=') && in.touchesQuote()) word += in.takeQuoted();
  return {place, word, false};
}

int ArgumentReader::graph() {
  const Spelling given = spelling("a graph variable");
  const Meaning* const meaning = given.quoted ? nullptr : meaningOf(given.text);
  if (meaning != nullptr && meaning->kind == NameKind::Graph) return meaning->variable;
  if (meaning != nullptr)
    in.fail(given.place, inQuotes(given.text) + " is " + kindName(meaning->kind) + ", not a graph");
  const std::string hint = suggestion(given.text, program.graphs);
  in.fail(given.place,
          "unknown graph " + inQuotes(given.text) + (hint.empty() ? "; declare it first, as in \"graph P\"" : hint));
}

std::vector<int> ArgumentReader::select(const Spelling& given, bool single) {
  if (stopRequested()) throw Stopped();
  std::vector<int> nodes;
  try {
    nodes = selectNodes(program.network, given.text);
  } catch (const InputError& error) {
    std::vector<std::string> declared;
    for (const auto& [name, meaning] : names)
      if (meaning.kind != NameKind::Graph && !given.quoted) declared.push_back(name);
    in.fail(given.place, error.what() + suggestion(given.text, declared));
  }
  if (isSingle(program.network, nodes))
    running.named.push_back(nodes);
  else if (single)
    in.fail(given.place, inQuotes(given.text) +
                             " is a set, and one node is needed; for any of its nodes declare \"node x in " +
                             given.text + "\"");
  return nodes;
}

NodeRef ArgumentReader::node() {
  const Spelling given = spelling("a node");
  const Meaning* const meaning = given.quoted ? nullptr : meaningOf(given.text);
  if (meaning == nullptr) return {-1, program.network.forwardTwin(select(given, true).front())};
  if (meaning->kind != NameKind::Node)
    in.fail(given.place,
            inQuotes(given.text) + " is " + kindName(meaning->kind) + ", not a node; quotes reach a node of that name");
  return {meaning->variable, -1};
}

SetRef ArgumentReader::setOf(NodeRef node) const {
  if (node.isVariable()) return NodeSet::ofVariable(node.variable, program.network.nodeCount());
  Bitset nodes(program.network.nodeCount());
  for (const int direction : {node.node, program.network.twin(node.node)})
    if (direction >= 0) nodes.add(direction);
  return NodeSet::fixed(std::move(nodes));
}

SetRef ArgumentReader::checked(SetRef set, Scanner::Place place) const {
  if (set->size > Limits::setParts)
    in.fail(place, "a set with node variables may have at most " + std::to_string(Limits::setParts) + " parts");
  return set;
}

SetRef ArgumentReader::set() { return joinedSets(NodeSet::Kind::Or); }

SetRef ArgumentReader::joinedSets(NodeSet::Kind kind) {
  const Scanner::Place place = in.place();
  const auto part = [&] { return kind == NodeSet::Kind::Or ? joinedSets(NodeSet::Kind::And) : simpleSet(); };
  SetRef joined = part();
  while (in.take(kind == NodeSet::Kind::Or ? "|" : "&"))
    joined = checked(NodeSet::combined(kind, {joined, part()}), place);
  return joined;
}

SetRef ArgumentReader::simpleSet() {
  const Scanner::Place place = in.place();
  bool negated = false;
  while (in.take("!")) negated = !negated;
  SetRef found;
  if (in.open('(')) {
    found = set();
    in.close();
  } else if (in.open('{')) {
    found = NodeSet::fixed(Bitset(program.network.nodeCount()));
    for (bool more = in.peek() != '}'; more; more = in.take(",") && in.peek() != '}') {
      const SetRef member = set();
      // A fixed member joins the fixed part, so that a long list stays flat.
      std::vector<SetRef> parts = found->kind == NodeSet::Kind::Or ? found->parts : std::vector{found};
      parts.push_back(member);
      found = checked(NodeSet::combined(NodeSet::Kind::Or, parts), place);
    }
    in.close("','");
  } else {
    const Spelling given = spelling("a node or a set", true);
    const Meaning* const meaning = given.quoted ? nullptr : meaningOf(given.text);
    if (meaning == nullptr) {
      Bitset nodes(program.network.nodeCount());
      for (const int member : select(given, false)) nodes.add(member);
      found = NodeSet::fixed(std::move(nodes));
    } else if (meaning->kind == NameKind::Graph) {
      in.fail(given.place, inQuotes(given.text) + " is a graph, not a node or a set; quotes reach a node of that name");
    } else {
      found = meaning->kind == NameKind::Set ? meaning->set : setOf({meaning->variable, -1});
    }
  }
  return negated ? checked(NodeSet::combined(NodeSet::Kind::Not, {found}), place) : found;
}

NodeType ArgumentReader::controlType() {
  const Spelling given = spelling("a type of control");
  const std::optional<NodeType> type = typeNamed(afterLast(given.text, ':'));
  if (!type || !isA(*type, NodeType::Control))
    in.fail(given.place, inQuotes(given.text) + " is not control, catalysis, inhibition or regulation");
  return *type;
}

std::shared_ptr<const CostNumbers> ArgumentReader::cost(bool named) {
  const Spelling given = named ? spelling("the name of a cost") : Spelling{in.place(), "", false};
  std::shared_ptr<const CostNumbers>& known = costs[given.text];
  if (known) return known;
  try {
    known = std::make_shared<const CostNumbers>(given.text == "chemical" ? subnetworkCosts(program.network, given.text)
                                                                         : costNumbers(program.network, given.text));
    for (const std::vector<double>* numbers : {&known->nodes, &known->edges})
      if (!std::all_of(numbers->begin(), numbers->end(), [](double number) { return std::abs(number) < 1e100; }))
        throw InputError("a value of " + inQuotes(known->name) + " is infinite, or beyond 1e100");
  } catch (const InputError& error) {
    std::vector<std::string> keys = program.network.nodeAttributeKeys();
    for (const std::string& key : program.network.edgeAttributeKeys()) keys.push_back(key);
    keys.insert(keys.end(), {"degree", "unit", "chemical"});
    in.fail(given.place, error.what() + (startsWith(error.what(), "unknown") ? suggestion(given.text, keys) : ""));
  }
  program.warnings.insert(program.warnings.end(), known->warnings.begin(), known->warnings.end());
  return known;
}

std::shared_ptr<const Pattern> ArgumentReader::pattern(const Spelling& file, bool keyed) {
  const Spelling key = keyed ? spelling("an attribute") : Spelling{file.place, std::string(Attribute::label), false};
  std::shared_ptr<const Pattern>& known = patterns[{file.text, key.text}];
  if (known) return known;
  std::filesystem::path path = std::filesystem::path(options.file).parent_path() / file.text;
  if (std::error_code absent; !std::filesystem::exists(path, absent)) path = file.text;
  Network read;
  try {
    read = options.readPattern ? options.readPattern(path) : readNetwork(path);
  } catch (const InputError& error) {
    in.fail(file.place, error.what());
  }
  const std::vector<std::string> keys = read.nodeAttributeKeys();
  if (keyed &&
      std::none_of(keys.begin(), keys.end(), [&](const std::string& own) { return equalsIgnoringCase(own, key.text); }))
    in.fail(key.place, "no node of the pattern has the attribute " + inQuotes(key.text) + suggestion(key.text, keys));
  return known = patternFor(read, key.text, program.network, program.warnings);
}

void ArgumentReader::finish() {
  program.idle = idleNodes(program.network, running);
  Bitset spared(program.network.nodeCount());
  for (const std::vector<int>& nodes : running.named)
    for (const int node : nodes) spared.add(node);
  for (const std::vector<int>& nodes : running.avoided)
    for (const int node : nodes)
      if (isSingle(program.network, nodes) || !spared.contains(node)) program.avoided.push_back(node);
  sortUnique(program.avoided);
}

}  // namespace Gecode::Graphs::Language
