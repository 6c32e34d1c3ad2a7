#include "bio/read/matlab.hh"

#include <cstring>

#include "bio/network/text.hh"
#include "bio/read/encoding.hh"

namespace Gecode::Graphs {

namespace {

enum MatlabType {
  Int8 = 1,
  UInt8,
  Int16,
  UInt16,
  Int32,
  UInt32,
  Single,
  Double = 9,
  Int64 = 12,
  UInt64,
  Matrix,
  Compressed,
  Utf8,
  Utf16,
  Utf32
};
enum MatlabClass { CellClass = 1, StructClass, CharClass = 4, SparseClass, FirstNumberClass, LastNumberClass = 15 };

class MatlabParser {
 public:
  explicit MatlabParser(Source& source) : source(source) {}

  std::vector<std::pair<std::string, MatlabArray>> variables() {
    constexpr std::size_t headerSize = 128;
    std::string_view rest = source.text;
    require(rest.size() >= headerSize && isAmong(rest.substr(headerSize - 2, 2), {"IM", "MI"}));
    bigEndian = rest[headerSize - 2] == 'M';
    rest.remove_prefix(headerSize);
    std::vector<std::pair<std::string, MatlabArray>> found;
    while (!rest.empty()) {
      Element element = take(rest);
      std::string unpacked;
      if (element.type == Compressed) {
        unpacked = inflated(source, element.data, source.text.size(), unpackedBefore);
        unpackedBefore += unpacked.size();
        std::string_view inside = unpacked;
        element = take(inside);
      }
      std::string name;
      MatlabArray value = array(element, 0, name);
      found.emplace_back(std::move(name), std::move(value));
    }
    return found;
  }

 private:
  struct Element {
    std::uint64_t type;
    std::string_view data;
  };

  void require(bool holds) const {
    if (!holds) source.fail(0, "this MATLAB file is damaged or cut short");
  }

  std::uint64_t bits(std::string_view bytes) const {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < bytes.size(); i++)
      value = value << 8 | static_cast<unsigned char>(bytes[bigEndian ? i : bytes.size() - 1 - i]);
    return value;
  }

  Element take(std::string_view& rest) const {
    source.poll.throwIfStopped();
    require(rest.size() >= 8);
    // Up to four bytes of data share eight with their tag.
    const std::uint64_t tag = bits(rest.substr(0, 4));
    const bool isSmall = tag >> 16 != 0;
    const std::size_t start = isSmall ? 4 : 8, size = isSmall ? tag >> 16 : bits(rest.substr(4, 4));
    require(size <= (isSmall ? 4 : rest.size() - 8));
    const Element element{tag & 0xFFFF, rest.substr(start, size)};
    rest.remove_prefix(std::min(rest.size(), element.type == Compressed ? start + size : (start + size + 7) / 8 * 8));
    return element;
  }

  static std::size_t widthOf(std::uint64_t type) {
    constexpr std::size_t widths[] = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8, 0, 0, 1, 2, 4};
    return type < std::size(widths) ? widths[type] : 0;
  }

  std::size_t countIn(const Element& element) const {
    require(widthOf(element.type) > 0);
    return element.data.size() / widthOf(element.type);
  }

  double numberIn(const Element& element, std::size_t index) const {
    require(index < countIn(element));
    const std::size_t width = widthOf(element.type);
    const std::uint64_t value = bits(element.data.substr(index * width, width));
    const auto asFloating = [](auto pattern, auto number) {
      std::memcpy(&number, &pattern, sizeof number);
      return static_cast<double>(number);
    };
    if (element.type == Double) return asFloating(value, 0.0);
    if (element.type == Single) return asFloating(static_cast<std::uint32_t>(value), 0.0F);
    const bool isSigned =
        element.type == Int8 || element.type == Int16 || element.type == Int32 || element.type == Int64;
    const bool isNegative = isSigned && value >> (8 * width - 1) != 0;
    return isNegative ? -static_cast<double>((~value & ~std::uint64_t() >> (64 - 8 * width)) + 1)
                      : static_cast<double>(value);
  }

  std::size_t sizeIn(const Element& element, std::size_t index) const {
    const double number = numberIn(element, index);
    require(number >= 0 && number <= UINT32_MAX);
    return static_cast<std::size_t>(number);
  }

  MatlabArray array(const Element& element, int depth, std::string& name) {
    source.checkNesting(depth, 0L);
    source.imply(1);
    require(element.type == Matrix);
    MatlabArray result;
    std::string_view rest = element.data;
    if (rest.empty()) return result;
    const std::size_t kind = sizeIn(take(rest), 0) & 0xFF;
    if (kind > LastNumberClass) return result;
    const Element dimensions = take(rest);
    name = take(rest).data;
    if (countIn(dimensions) != 2) return result;
    result.rows = sizeIn(dimensions, 0);
    result.columns = sizeIn(dimensions, 1);
    const std::size_t count = result.rows * result.columns;
    if (count == 0) return result;
    if (kind == StructClass && count == 1) readFieldNames(rest, result);
    std::string unnamed;
    for (std::size_t at = 0; at < (kind == CellClass ? count : result.fieldNames.size()); at++)
      result.cells.push_back(array(take(rest), depth + 1, unnamed));
    if (kind == CharClass) readCharacters(take(rest), result);
    if (kind == SparseClass) readSparse(rest, result);
    if (kind < FirstNumberClass) return result;
    const Element values = take(rest);
    for (std::size_t at = 0; at < count; at++) add(result, at % result.rows, at / result.rows, numberIn(values, at));
    return result;
  }

  void add(MatlabArray& result, std::size_t row, std::size_t column, double value) {
    if (value == 0) return;
    source.imply(1);
    result.numbers.push_back({row, column, value});
  }

  void readFieldNames(std::string_view& rest, MatlabArray& result) {
    const std::size_t length = sizeIn(take(rest), 0);
    const std::string_view names = take(rest).data;
    for (std::size_t at = 0; length > 0 && at + length <= names.size(); at += length) {
      source.imply(1);
      std::string_view name = names.substr(at, length);
      result.fieldNames.push_back(lowered(takeUntil(name, '\0')));
    }
  }

  void readCharacters(const Element& characters, MatlabArray& result) {
    if (characters.type == Utf8 && result.rows == 1) return result.texts.push_back(std::string(characters.data));
    // Some writers give an empty string one character and no data.
    if (characters.data.empty()) return;
    require(result.rows <= countIn(characters));
    source.imply(result.rows);
    result.texts.resize(result.rows);
    for (std::size_t at = 0; at < countIn(characters); at++) {
      const std::size_t code = sizeIn(characters, at);
      const bool isCharacter = code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
      appendUtf8(result.texts[at % result.rows], isCharacter ? code : 0xFFFD);
    }
  }

  void readSparse(std::string_view& rest, MatlabArray& result) {
    const Element rows = take(rest), starts = take(rest);
    const std::size_t total = sizeIn(starts, result.columns);
    if (total == 0) return;
    Element values = take(rest);
    // MATLAB tags the bytes of a logical array as doubles.
    if (values.type == Double && countIn(values) < total) values.type = UInt8;
    for (std::size_t column = 0, at = 0; column < result.columns; column++)
      for (const std::size_t end = sizeIn(starts, column + 1); at < end; at++) {
        require(sizeIn(rows, at) < result.rows);
        add(result, sizeIn(rows, at), column, numberIn(values, at));
      }
  }

  Source& source;
  bool bigEndian = false;
  std::size_t unpackedBefore = 0;
};

}  // namespace

const MatlabArray& MatlabArray::field(std::string_view lowerCaseName) const {
  static const MatlabArray none;
  const auto found = std::find(fieldNames.begin(), fieldNames.end(), lowerCaseName);
  return found == fieldNames.end() ? none : cells[found - fieldNames.begin()];
}

std::vector<std::pair<std::string, MatlabArray>> parseMatlab(Source& source) {
  return MatlabParser(source).variables();
}

}  // namespace Gecode::Graphs
