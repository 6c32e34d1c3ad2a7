#include "bio/read/encoding.hh"

#include <iconv.h>

#include <cerrno>
#include <cstring>
#include <memory>

#include "bio/network/text.hh"

namespace Gecode::Graphs {

using namespace std::string_view_literals;

namespace {

constexpr std::string_view utf8Mark = "\xEF\xBB\xBF";

/// The encoding of 16 or 32 bits that a byte-order mark or the first characters show; empty if none.
std::string wideEncodingOf(std::string_view bytes) {
  if (startsWith(bytes, "\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (startsWith(bytes, "\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (startsWith(bytes, "\xFF\xFE")) return "UTF-16LE";
  if (startsWith(bytes, "\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4 || bytes.size() % 2 != 0) return "";
  if (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return "UTF-16LE";
  if (!bytes[0] && bytes[1] && !bytes[2] && bytes[3]) return "UTF-16BE";
  return "";
}

/// What an XML declaration names, unless that is Unicode, which the bytes themselves show; empty if none.
std::string declaredEncodingOf(std::string_view bytes) {
  if (!startsWith(bytes, "<?xml")) return "";
  std::string_view declaration = bytes.substr(0, std::min<std::size_t>(bytes.find("?>"), 200));
  declaration.remove_prefix(std::min(declaration.find("encoding"), declaration.size()));
  const std::size_t quote = declaration.find_first_of("\"'");
  if (quote == std::string_view::npos) return "";
  const std::string name =
      lowered(declaration.substr(quote + 1, declaration.find(declaration[quote], quote + 1) - quote - 1));
  return startsWith(name, "utf") || contains(name, "ascii") || contains(name, '/') ? "" : name;
}

/// Where the text stops being UTF-8; its size if it never does.
std::size_t endOfUtf8(std::string_view text) {
  std::size_t i = 0;
  while (i < text.size()) {
    std::uint64_t words[4];
    if (i + sizeof words <= text.size()) {
      std::memcpy(words, text.data() + i, sizeof words);
      if (((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080) == 0) {
        i += sizeof words;
        continue;
      }
    }
    const std::size_t length = text[i] & 0x80 ? sequenceLength(text.substr(i)) : 1;
    if (length == 0) break;
    i += length;
  }
  return i;
}

void convert(Source& source, const std::string& encoding) {
  const iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    source.fail(0, "unknown encoding " + inQuotes(encoding) + "; give --encoding with a name that iconv -l lists");
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  std::string bytes = std::exchange(source.text, {});
  char* in = bytes.data();
  std::size_t inLeft = bytes.size();
  while (inLeft > 0) {
    char chunk[1 << 14];
    char* out = chunk;
    std::size_t outLeft = sizeof chunk;
    const bool failed =
        iconv(converter, &in, &inLeft, &out, &outLeft) == static_cast<std::size_t>(-1) && errno != E2BIG;
    source.text.append(chunk, out);
    source.checkExpansion(bytes.size(), source.text.size());
    if (failed)
      source.failAt(source.text.data() + source.text.size(),
                    "this is not " + encoding + " text; if it is text, give its encoding with --encoding");
  }
}

/// If the text is UTF-8 but for a few bytes, reads those as Latin-1 and returns true.
bool mendStrayBytes(std::string& text) {
  std::string mended;
  long surplus = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t length = rest[0] & 0x80 ? sequenceLength(rest) : 1;
    surplus += length == 0 ? -1 : length > 1;
    if (length == 0) appendUtf8(mended, static_cast<unsigned char>(rest[0]));
    mended.append(rest.substr(0, length));
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  if (surplus < 0) return false;
  text = std::move(mended);
  return true;
}

void refuseBinary(const Source& source) {
  if (const std::size_t zero = source.text.find('\0'); zero != std::string::npos)
    source.failAt(source.text.data() + zero, "a zero byte: this is not a text file");
}

/// Text that is valid UTF-8 is taken as such unless it declares otherwise, so one option serves several files.
void convertToUtf8(Source& source, const std::string& givenEncoding) {
  if (const std::string wide = wideEncodingOf(source.text); !wide.empty()) {
    convert(source, wide);
    return refuseBinary(source);
  }
  refuseBinary(source);
  if (const std::string declared = declaredEncodingOf(source.text); !declared.empty())
    return convert(source, givenEncoding.empty() ? declared : givenEncoding);
  const std::size_t end = endOfUtf8(source.text);
  if (end == source.text.size()) return;
  const long line = source.lineAt(source.text.data() + end);
  if (givenEncoding.empty() && mendStrayBytes(source.text))
    return source.warn(line, "a byte in this UTF-8 text is not UTF-8, and was read as Latin-1");
  if (givenEncoding.empty())
    source.warn(line, "this is not UTF-8, and was read as windows-1252; give --encoding if it is something else");
  if (startsWith(source.text, utf8Mark)) source.text.erase(0, utf8Mark.size());
  convert(source, givenEncoding.empty() ? "windows-1252" : givenEncoding);
}

/// 0 if there is none. GML writes the upper half of ISO 8859-1 by HTML's names.
char32_t latinEntityNamed(std::string_view name) {
  std::string_view names =
      "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute "
      "micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring "
      "AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml "
      "times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil "
      "egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash "
      "ugrave uacute ucirc uuml yacute thorn yuml ";
  for (char32_t character = 0xA0; !names.empty(); character++)
    if (takeUntil(names, ' ') == name) return character == 0xA0 ? U' ' : character;
  return 0;
}

char32_t entityNamed(std::string_view name) {
  for (const auto& [known, character] :
       {std::pair("amp", '&'), {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}})
    if (name == known) return character;
  if (!startsWith(name, "#")) return latinEntityNamed(name);
  const bool hexadecimal = startsWith(name, "#x");
  std::uint32_t code = 0;
  const char* end = name.data() + name.size();
  const bool isNumber =
      std::from_chars(name.data() + (hexadecimal ? 2 : 1), end, code, hexadecimal ? 16 : 10).ptr == end;
  return isNumber && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? code : 0;
}

}  // namespace

void appendUtf8(std::string& text, char32_t character) {
  const int trailing = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  constexpr unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(leads[trailing] | character >> 6 * trailing);
  for (int i = trailing; i-- > 0;) text += static_cast<char>(0x80 | (character >> 6 * i & 0x3F));
}

void unifyWhiteSpace(std::string& text) {
  std::size_t kept = std::min(text.find('\r'), text.find("\xC2\xA0"));
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); i++) {
    const char c = text[i];
    const bool noBreak = c == '\xC2' && text[i + 1] == '\xA0';
    i += noBreak || (c == '\r' && text[i + 1] == '\n');
    text[kept++] = noBreak ? ' ' : c == '\r' ? '\n' : c;
  }
  text.resize(kept);
}

void makePlainText(Source& source, const std::string& encoding) {
  convertToUtf8(source, encoding);
  std::size_t marks = 0;
  while (source.text.compare(marks, utf8Mark.size(), utf8Mark) == 0) marks += utf8Mark.size();
  source.text.erase(0, marks);
  if (endsWith(source.text, "\x1A")) source.text.pop_back();  // the end-of-file mark of DOS
  unifyWhiteSpace(source.text);
}

std::string withoutEntities(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); i++) {
    const std::size_t length = text[i] == '&' ? text.substr(i, 10).find(';') : std::string_view::npos;
    const char32_t character = length == std::string_view::npos ? 0 : entityNamed(text.substr(i + 1, length - 1));
    if (character == 0) {
      plain += text[i];
      continue;
    }
    appendUtf8(plain, character);
    i += length;
  }
  return plain;
}

}  // namespace Gecode::Graphs
