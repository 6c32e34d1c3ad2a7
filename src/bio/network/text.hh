#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

/// \file
/// Small operations on text. None depends on the locale.

namespace Gecode::Graphs {

constexpr bool isDigit(char c) { return c >= '0' && c <= '9'; }
constexpr bool isSpace(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr char lowered(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr bool isLetter(char c) { return lowered(c) >= 'a' && lowered(c) <= 'z'; }

inline std::string lowered(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = lowered(c);
  return result;
}

inline bool equalsIgnoringCase(std::string_view a, std::string_view b) {
  return a.size() == b.size() &&
         std::equal(a.begin(), a.end(), b.begin(), [](char x, char y) { return lowered(x) == lowered(y); });
}

inline bool startsWith(std::string_view text, std::string_view start) { return text.substr(0, start.size()) == start; }

inline bool endsWith(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

template <class Part>
bool contains(std::string_view text, const Part& part) {
  return text.find(part) != std::string_view::npos;
}

inline bool isAmong(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), text) != choices.end();
}

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && isSpace(text.front())) text.remove_prefix(1);
  while (!text.empty() && isSpace(text.back())) text.remove_suffix(1);
  return text;
}

/// Removes and returns what comes before the first `separator`, which is removed too.
inline std::string_view takeUntil(std::string_view& text, char separator) {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return part;
}

/// Removes and returns the first run of characters that are not white space; empty at the end.
inline std::string_view takeWord(std::string_view& text) {
  std::size_t first = 0;
  while (first < text.size() && isSpace(text[first])) first++;
  std::size_t last = first;
  while (last < text.size() && !isSpace(text[last])) last++;
  const std::string_view word(text.data() + first, last - first);
  text.remove_prefix(last);
  return word;
}

/// What follows the last `separator`, or all of the text.
inline std::string_view afterLast(std::string_view text, char separator) {
  return text.substr(text.rfind(separator) + 1);
}

/// Whether the byte is a later one of a UTF-8 character.
constexpr bool continuesLetter(char c) { return (c & 0xC0) == 0x80; }

/// The length of the well-formed UTF-8 sequence of two or more bytes that starts `text`, or 0.
inline std::size_t sequenceLength(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length = lead < 0xC2 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF5 ? 4 : 0;
  if (length == 0 || text.size() < length) return 0;
  char32_t character = lead & (0x7F >> length);
  for (std::size_t i = 1; i < length; i++) {
    if (!continuesLetter(text[i])) return 0;
    character = character << 6 | (text[i] & 0x3F);
  }
  const char32_t least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  return character < least || character > 0x10FFFF || (character >= 0xD800 && character <= 0xDFFF) ? 0 : length;
}

/// The texts, with `separator` between them.
template <class Texts>
std::string joined(const Texts& texts, std::string_view separator = ", ") {
  std::string all;
  std::string_view lead;
  for (const auto& text : texts) all.append(std::exchange(lead, separator)).append(text);
  return all;
}

/// "1 path", "2 paths".
inline std::string counted(std::uint64_t count, const std::string& noun, const char* pluralEnding = "s") {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : pluralEnding);
}

/// The text in quotes, for a message: cut if it is long, and on one line.
inline std::string inQuotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 0 && length < text.size() && continuesLetter(text[length])) length--;
  std::string shown(text.substr(0, length));
  for (char& c : shown)
    if (static_cast<unsigned char>(c) < ' ') c = ' ';
  return "'" + shown + (length < text.size() ? "...'" : "'");
}

/// The whole text as a number, which may be infinite but is never NaN.
inline std::optional<double> toNumber(std::string_view text) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || std::isnan(value)) return std::nullopt;
  return value;
}

inline std::optional<double> toFiniteNumber(std::string_view text) {
  const std::optional<double> value = toNumber(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

inline std::optional<long long> toInteger(std::string_view text) {
  long long value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

/// The shortest text that reads back as the same number; whole numbers have no exponent.
inline std::string numberText(double value) {
  if (std::abs(value) < 1e15 && value == std::floor(value)) return std::to_string(static_cast<long long>(value));
  char digits[32];
  return {digits, std::to_chars(digits, digits + sizeof digits, value).ptr};
}

}  // namespace Gecode::Graphs
