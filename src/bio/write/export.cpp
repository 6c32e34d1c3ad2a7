#include <gecode/graph/bio/write.hh>
#include <sstream>

#include "bio/network/text.hh"
#include "bio/write/excerpt.hh"
#include "bio/write/figures.hh"

namespace Gecode {
namespace {

struct ExportFormat {
  const char* extension;
  /// Null for the formats that hold an answer's own text or table.
  std::string (*textOf)(const Graphs::Excerpt&);
};

constexpr ExportFormat exportFormats[] = {
    {"dot", Graphs::dotOf},   {"gv", Graphs::dotOf},   {"graphml", Graphs::graphMlOf},
    {"sif", Graphs::sifOf},   {"cx2", Graphs::cx2Of},  {"cyjs", Graphs::cyjsOf},
    {"sbml", Graphs::sbmlOf}, {"xml", Graphs::sbmlOf}, {"tsv", nullptr},
    {"json", nullptr},        {"txt", nullptr}};

const ExportFormat& exportFormatOf(const OutputFile& file) {
  for (const ExportFormat& format : exportFormats)
    if (file.extension() == format.extension) return format;
  throw InputError(file.path(), 0,
                   "the extension must name a format, one of ." + Graphs::joined(ExportFile::extensions(), " ."));
}

/// A spreadsheet takes a cell that starts with one of =+-@ for a formula, unless an apostrophe comes first.
std::string tableCell(std::string cell) {
  const std::size_t first = cell.find_first_not_of(" \t\r\n");
  const bool formula = first != std::string::npos && std::string_view("=+-@").find(cell[first]) != std::string::npos;
  if (formula && cell != "-" && !Graphs::toFiniteNumber(cell)) cell.insert(0, "'");
  if (cell.find_first_of("\t\r\n") == std::string::npos && (first == std::string::npos || cell[first] != '"')) {
    return cell;
  }
  std::string result = "\"";
  for (const char c : cell) result.append(c == '"' ? 2 : 1, c);
  return result + '"';
}

}  // namespace

struct ExportFile::Content {
  const OutputFile file;
  const ExportFormat& format = exportFormatOf(file);
  Graphs::Excerpt excerpt{};
  std::string text{};

  void addRows(const Answer& answer, std::size_t query) {
    const auto rows = answer.table();
    for (std::size_t row = text.empty() ? 0 : 1; row < rows.size(); row++) {
      if (query > 0) text += (row == 0 ? "query" : std::to_string(query)) + '\t';
      for (const std::string& cell : rows[row]) text += (&cell == &rows[row][0] ? "" : "\t") + tableCell(cell);
      text += '\n';
    }
  }
};

std::vector<std::string> ExportFile::extensions() {
  std::vector<std::string> all;
  for (const ExportFormat& format : exportFormats) all.emplace_back(format.extension);
  return all;
}

ExportFile::ExportFile(const std::string& path) : content(new Content{OutputFile(path)}) {}
ExportFile::ExportFile(ExportFile&&) noexcept = default;
ExportFile& ExportFile::operator=(ExportFile&&) noexcept = default;
ExportFile::~ExportFile() = default;

void ExportFile::add(const Answer& answer, std::size_t query) {
  if (content->format.textOf != nullptr) {
    Graphs::StopPoll poll(256);
    for (std::size_t solution = 0; solution < answer.solutionCount(); solution++) {
      poll.throwIfStopped();
      add(answer.figure(solution));
    }
    return;
  }
  const std::string_view extension = content->format.extension;
  if (extension == "tsv") return content->addRows(answer, query);
  std::ostringstream out;
  out.exceptions(std::ios::badbit);
  if (extension == "json") {
    answer.writeJson(out);
  } else {
    if (query > 0) out << (content->text.empty() ? "" : "\n") << "Query " << query << '\n';
    answer.writeText(out);
  }
  content->text += out.str();
}

void ExportFile::add(const Figure& figure) {
  if (content->format.textOf == nullptr)
    throw InputError(content->file.path(), 0,
                     "a figure is saved as a picture or a graph, and this format needs a whole answer");
  content->excerpt.add(Graphs::completed(figure));
}

std::vector<std::string> ExportFile::save() const {
  if (content->format.textOf == nullptr)
    content->file.replace(content->text);
  else if (content->excerpt.figures > 0)
    content->file.replace(content->format.textOf(content->excerpt));
  else
    return {Graphs::nothingToShow(content->file.path())};
  return {};
}

void writeNetwork(const Network& network, const std::string& path) {
  ExportFile file(path);
  file.add(Graphs::wholeFigure(network));
  file.save();
}

}  // namespace Gecode
