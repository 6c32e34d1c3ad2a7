#include <yaml.h>

#include <map>
#include <memory>

#include "bio/network/text.hh"
#include "bio/read/json.hh"
#include "bio/read/shared-library.hh"

namespace Gecode::Graphs {

namespace {

class YamlParser {
 public:
  explicit YamlParser(Source& source) : source(source), library({"libyaml.dylib", "libyaml-0.so.2"}, source) {
    if (GECODE_GRAPH_FUNCTION(library, yaml_parser_initialize)(&parser) == 0) throw std::bad_alloc();
    GECODE_GRAPH_FUNCTION(library, yaml_parser_set_input_string)
    (&parser, reinterpret_cast<const unsigned char*>(source.text.data()), source.text.size());
  }
  YamlParser(const YamlParser&) = delete;
  YamlParser& operator=(const YamlParser&) = delete;
  ~YamlParser() {
    deleteEvent(&event);
    deleteParser(&parser);
  }

  nlohmann::json document() {
    do advance();
    while (event.type == YAML_STREAM_START_EVENT || event.type == YAML_DOCUMENT_START_EVENT);
    return event.type == YAML_STREAM_END_EVENT ? nlohmann::json() : value(0);
  }

 private:
  static std::string_view textOf(const yaml_char_t* text) { return text ? reinterpret_cast<const char*>(text) : ""; }
  long line() const { return static_cast<long>(event.start_mark.line) + 1; }

  void advance() {
    source.poll.throwIfStopped();
    deleteEvent(&event);
    if (parseEvent(&parser, &event) == 0)
      source.fail(static_cast<long>(parser.problem_mark.line) + 1,
                  std::string("this is not valid YAML: ") + (parser.problem ? parser.problem : "it cannot be parsed"));
    size += 1 + (event.type == YAML_SCALAR_EVENT ? event.data.scalar.length / 16 : 0);
  }

  /// The value that starts with the current event, which is then its last.
  nlohmann::json value(int depth) {
    source.checkNesting(depth, line());
    if (event.type == YAML_ALIAS_EVENT) return aliased(depth);
    const bool isScalar = event.type == YAML_SCALAR_EVENT, isList = event.type == YAML_SEQUENCE_START_EVENT;
    const std::string anchor(textOf(isScalar ? event.data.scalar.anchor
                                    : isList ? event.data.sequence_start.anchor
                                             : event.data.mapping_start.anchor));
    const std::size_t sizeBefore = size;
    const int deepestBefore = std::exchange(deepest, depth);
    nlohmann::json result = isScalar ? scalar() : isList ? list(depth) : mapping(depth);
    if (!anchor.empty()) {
      const std::size_t own = size - sizeBefore + 1 + (isScalar ? jsonText(result).size() / 16 : 0);
      source.imply(own);
      anchored[anchor] = {result, own, deepest - depth};
    }
    deepest = std::max(deepest, deepestBefore);
    return result;
  }

  nlohmann::json aliased(int depth) {
    const auto known = anchored.find(std::string(textOf(event.data.alias.anchor)));
    if (known == anchored.end()) source.fail(line(), "this is not valid YAML: an alias has no anchor");
    source.imply(known->second.size);
    size += known->second.size;
    deepest = std::max(deepest, depth + known->second.height);
    source.checkNesting(deepest, line());
    return known->second.value;
  }

  nlohmann::json scalar() const {
    const std::string_view text = textOf(event.data.scalar.value);
    if (event.data.scalar.style != YAML_PLAIN_SCALAR_STYLE) return text;
    if (isAmong(text, {"", "~", "null"})) return nullptr;
    if (isAmong(lowered(text), {".inf", "+.inf", "-.inf", ".nan"}))
      return (text[0] == '-' ? "-" : "") + std::string(afterLast(text, '.'));
    return text;
  }

  /// RAVEN leaves the tag off its outermost ordered map.
  nlohmann::json list(int depth) {
    const bool isMap = endsWith(textOf(event.data.sequence_start.tag), "omap") || depth == 0;
    nlohmann::json result = isMap ? nlohmann::json::object() : nlohmann::json::array();
    for (advance(); event.type != YAML_SEQUENCE_END_EVENT; advance()) {
      nlohmann::json item = value(depth + 1);
      if (!isMap)
        result.push_back(std::move(item));
      else if (item.is_object())
        for (const auto& entry : item.items()) result[entry.key()] = std::move(entry.value());
    }
    return result;
  }

  nlohmann::json mapping(int depth) {
    nlohmann::json result = nlohmann::json::object();
    for (advance(); event.type != YAML_MAPPING_END_EVENT; advance()) {
      const std::string key = jsonText(value(depth + 1));
      advance();
      result[key] = value(depth + 1);
    }
    return result;
  }

  struct Anchored {
    nlohmann::json value;
    std::size_t size;
    int height;
  };

  Source& source;
  const SharedLibrary library;
  decltype(yaml_parser_parse)* const parseEvent = GECODE_GRAPH_FUNCTION(library, yaml_parser_parse);
  decltype(yaml_event_delete)* const deleteEvent = GECODE_GRAPH_FUNCTION(library, yaml_event_delete);
  decltype(yaml_parser_delete)* const deleteParser = GECODE_GRAPH_FUNCTION(library, yaml_parser_delete);
  yaml_parser_t parser{};
  yaml_event_t event{};
  /// Aliases copy, so the limits hold for the tree that they unfold to: its size so far, and its deepest level.
  std::size_t size = 0;
  int deepest = 0;
  std::map<std::string, Anchored> anchored;
};

}  // namespace

nlohmann::json parseYaml(Source& source) { return YamlParser(source).document(); }

}  // namespace Gecode::Graphs
