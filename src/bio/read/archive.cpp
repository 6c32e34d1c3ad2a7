#include "bio/read/archive.hh"

#include <zip.h>

#include <map>
#include <memory>
#include <set>

#include "bio/network/limits.hh"
#include "bio/network/text.hh"
#include "bio/read/shared-library.hh"
#include "bio/read/xml.hh"

namespace Gecode::Graphs {

namespace {

class ZipArchive {
 public:
  explicit ZipArchive(Source& source)
      : source(source),
        bytes(std::exchange(source.text, {})),
        library({"libzip.so.5", "libzip.dylib", "libzip.so.4"}, source) {
    zip_source_t* const buffer =
        GECODE_GRAPH_FUNCTION(library, zip_source_buffer_create)(bytes.data(), bytes.size(), 0, nullptr);
    if (buffer == nullptr) throw std::bad_alloc();
    archive.reset(GECODE_GRAPH_FUNCTION(library, zip_open_from_source)(buffer, ZIP_RDONLY, nullptr));
    if (archive) return;
    GECODE_GRAPH_FUNCTION(library, zip_source_free)(buffer);
    source.fail(0, "this zip archive or workbook is damaged or cut short");
  }

  /// Without folders, and without what macOS adds.
  std::set<std::string> names() const {
    std::set<std::string> found;
    const auto nameAt = GECODE_GRAPH_FUNCTION(library, zip_get_name);
    for (zip_int64_t at = GECODE_GRAPH_FUNCTION(library, zip_get_num_entries)(archive.get(), 0); at-- > 0;)
      if (const char* name = nameAt(archive.get(), at, 0);
          name && !endsWith(name, "/") && !startsWith(name, "__MACOSX/"))
        found.insert(name);
    return found;
  }

  std::string content(const std::string& name) {
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        GECODE_GRAPH_FUNCTION(library, zip_fopen)(archive.get(), name.c_str(), 0),
        GECODE_GRAPH_FUNCTION(library, zip_fclose));
    if (!file) source.fail(0, "its part " + inQuotes(name) + " is missing, damaged or has a password");
    const auto readSome = GECODE_GRAPH_FUNCTION(library, zip_fread);
    std::string text;
    for (char chunk[1 << 14];;) {
      const zip_int64_t got = readSome(file.get(), chunk, sizeof chunk);
      if (got < 0) source.fail(0, "its part " + inQuotes(name) + " is damaged");
      if (got == 0) return text;
      countUnpacked(got);
      text.append(chunk, got);
    }
  }

  void countUnpacked(std::size_t count) {
    source.poll.throwIfStopped();
    source.checkExpansion(bytes.size(), unpacked += count);
  }

 private:
  const Source& source;
  const std::string bytes;
  const SharedLibrary library;
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive{nullptr, GECODE_GRAPH_FUNCTION(library, zip_discard)};
  std::size_t unpacked = 0;
};

/// The text of a cell or a shared string, which may be in several runs.
std::string stringIn(pugi::xml_node item) {
  std::string text = childNamed(item, "t").child_value();
  for (const pugi::xml_node run : childrenNamed(item, "r")) {
    const pugi::xml_node piece = childNamed(run, "t");
    text += piece && !piece.first_child() ? " " : piece.child_value();
  }
  return text;
}

std::string asCell(std::string text, bool isError) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return isSpace(c) || c == '\0'; }, ' ');
  if (!contains(text, '"') && !isError) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

class Workbook {
 public:
  Workbook(Source& source, ZipArchive& archive, const std::set<std::string>& names) : source(source), archive(archive) {
    if (names.count("xl/sharedStrings.xml") > 0)
      withPart("xl/sharedStrings.xml", "sst", [&](pugi::xml_node root) {
        for (const pugi::xml_node item : childrenNamed(root, "si")) strings.push_back(stringIn(item));
      });
    if (names.count("xl/styles.xml") > 0)
      withPart("xl/styles.xml", "styleSheet", [&](pugi::xml_node root) { readStyles(root); });
  }

  void readSheets() {
    std::map<std::string, std::string, std::less<>> partOf;
    withPart("xl/_rels/workbook.xml.rels", "Relationships", [&](pugi::xml_node root) {
      for (const pugi::xml_node link : root.children())
        if (const std::string target(attributeOf(link, "Target")); endsWith(attributeOf(link, "Type"), "/worksheet"))
          partOf.emplace(attributeOf(link, "Id"), startsWith(target, "/") ? target.substr(1) : "xl/" + target);
    });
    withPart("xl/workbook.xml", "workbook", [&](pugi::xml_node root) {
      for (const pugi::xml_node sheet : childNamed(root, "sheets").children()) {
        const auto part = partOf.find(attributeOf(sheet, "id"));
        if (part == partOf.end() || contains(lowered(attributeOf(sheet, "state")), "hidden")) continue;
        Source::Sheet made{std::string(attributeOf(sheet, "name")), "", 0};
        withPart(part->second, "worksheet",
                 [&](pugi::xml_node cells) { readRows(childNamed(cells, "sheetData"), made); });
        if (!trimmed(made.text).empty()) source.sheets.push_back(std::move(made));
      }
    });
  }

 private:
  template <class Read>
  void withPart(const std::string& name, std::string_view rootName, Read read) {
    Source part = Source::decodeText(archive.content(name), source.name + " (" + name + ")", {});
    read(XmlDocument(part, rootName).root());
  }

  void readStyles(pugi::xml_node root) {
    std::set<std::string_view> dateFormats{"14", "15", "16", "17", "22"};
    for (const pugi::xml_node format : childNamed(root, "numFmts").children())
      if (const std::string code = lowered(attributeOf(format, "formatCode"));
          contains(code, "mmm") || contains(code, "yy"))
        dateFormats.insert(attributeOf(format, "numFmtId"));
    for (const pugi::xml_node style : childNamed(root, "cellXfs").children())
      isDateStyle.push_back(dateFormats.count(attributeOf(style, "numFmtId")) > 0);
  }

  void readRows(pugi::xml_node data, Source::Sheet& sheet) {
    constexpr long long mostRows = 1 << 20, mostColumns = 1 << 14;
    const auto pad = [&](long long& at, long long wanted, char separator) {
      archive.countUnpacked(std::max(wanted - at, 0LL));
      for (; at < wanted; at++) sheet.text += separator;
    };
    long long line = 1, lastLine = 0;
    for (const pugi::xml_node row : childrenNamed(data, "row")) {
      lastLine = std::max(lastLine + 1, std::min(toInteger(attributeOf(row, "r")).value_or(0), mostRows));
      pad(line, lastLine, '\n');
      long long column = 1, lastColumn = 0;
      for (const pugi::xml_node cell : childrenNamed(row, "c")) {
        long long stated = 0;
        for (const char c : attributeOf(cell, "r"))
          if (isLetter(c)) stated = std::min(stated * 26 + lowered(c) - 'a' + 1, mostColumns);
        lastColumn = std::max(lastColumn + 1, stated);
        const std::string value = valueOf(cell, sheet, line);
        if (value.empty()) continue;
        pad(column, lastColumn, '\t');
        archive.countUnpacked(value.size());
        sheet.text += asCell(value, attributeOf(cell, "t") == "e");
      }
    }
  }

  std::string valueOf(pugi::xml_node cell, Source::Sheet& sheet, long line) const {
    const std::string_view type = attributeOf(cell, "t");
    if (type == "inlineStr") return stringIn(childNamed(cell, "is"));
    std::string text = textOf(childNamed(cell, "v"));
    if (text.empty() && childNamed(cell, "f") && type != "str") return "#UNCOMPUTED";
    if (text.empty()) return text;
    if (type == "b") return text == "1" ? "TRUE" : "FALSE";
    if (type == "s") {
      const std::size_t index = toInteger(text).value_or(-1);
      if (index >= strings.size()) source.fail(line, "a cell refers to a string that the workbook lacks");
      return strings[index];
    }
    const std::optional<double> number = isAmong(type, {"", "n"}) ? toFiniteNumber(text) : std::nullopt;
    const std::size_t style = toInteger(attributeOf(cell, "s")).value_or(0);
    if (sheet.lineOfDate == 0 && (type == "d" || (number && style < isDateStyle.size() && isDateStyle[style])))
      sheet.lineOfDate = line;
    return number ? numberText(*number) : text;
  }

  Source& source;
  ZipArchive& archive;
  std::vector<std::string> strings;
  std::vector<bool> isDateStyle;
};

}  // namespace

void unzip(Source& source) {
  ZipArchive archive(source);
  const std::set<std::string> names = archive.names();
  if (names.count("xl/workbook.xml") > 0) {
    Workbook(source, archive, names).readSheets();
    if (source.sheets.empty()) source.fail(0, "the workbook is empty");
    return source.moveToSheet(0);
  }
  if (names.count("content.xml") > 0 || names.count("[Content_Types].xml") > 0)
    source.fail(0, "this is an office document, but no xlsx workbook; save the sheet as xlsx or CSV");
  if (source.extension() == "cys") source.fail(0, "this is a Cytoscape session; export its network as CX2 or GraphML");
  if (names.size() != 1)
    source.fail(0, "this is a zip archive of " + counted(names.size(), "file") + "; unpack it and name one");
  source.innerName = *names.begin();
  source.text = archive.content(source.innerName);
}

}  // namespace Gecode::Graphs
