#include "bio/read/json.hh"

#include "bio/network/text.hh"

namespace Gecode::Graphs {

using nlohmann::json;

namespace {

/// Checks the nesting, and puts quotes around the Infinity and NaN that Python writes although JSON has neither.
void prepareJson(Source& source) {
  const std::string_view text = source.text;
  std::string mended;
  std::size_t copied = 0;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); i++) {
    const char c = text[i];
    if (c == '"')
      for (i++; i < text.size() && text[i] != '"'; i++) i += text[i] == '\\';
    if (c == '[' || c == '{') source.checkNesting(++depth, &text[i]);
    if (c == ']' || c == '}') depth--;
    if (c != 'I' && c != 'N' && c != '-') continue;
    for (const std::string_view word : {"Infinity", "-Infinity", "NaN"}) {
      if (!startsWith(text.substr(i), word)) continue;
      mended.append(text.substr(copied, i - copied)).append("\"").append(word).append("\"");
      copied = i + word.size();
      i = copied - 1;
      break;
    }
  }
  if (copied > 0) source.text = mended.append(text.substr(copied));
}

}  // namespace

json parseJson(Source& source) {
  prepareJson(source);
  try {
    return json::parse(source.text);
  } catch (const json::parse_error& error) {
    std::string_view cause = error.what();
    takeUntil(cause, ':');
    source.failAt(source.text.data() + std::min(error.byte - 1, source.text.size()),
                  "this is not valid JSON:" + std::string(cause.substr(0, cause.find("; last read"))));
  } catch (const json::exception&) {
    source.fail(0, "this is not valid JSON: a number is too large");
  }
}

const json& member(const json& object, std::string_view key) {
  static const json none;
  const auto found = object.find(key);
  return found == object.end() ? none : *found;
}

std::string jsonText(const json& value) {
  return value.is_string()           ? std::string(trimmed(value.get_ref<const std::string&>()))
         : value.is_number_integer() ? value.dump()
         : value.is_number()         ? numberText(value.get<double>())
                                     : "";
}

}  // namespace Gecode::Graphs
