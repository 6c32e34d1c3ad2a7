#include <algorithm>
#include <array>
#include <filesystem>
#include <gecode/graph/bio/save.hh>

#include "bio/network/text.hh"
#include "bio/write/excerpt.hh"
#include "view/picture/picture.hh"
#include "view/picture/graphviz.hh"

namespace Gecode {
namespace {

using namespace Graphs::Draw;

enum class Form { Picture, Graph, Table, Json, Text };

struct Format {
  const char* extension;
  Form form;
  std::string (*textOf)(const Excerpt&) = nullptr;
};

constexpr std::array<Format, 12> formats{{{"svg", Form::Picture},
                                          {"png", Form::Picture},
                                          {"pdf", Form::Picture},
                                          {"dot", Form::Graph, dotOf},
                                          {"gv", Form::Graph, dotOf},
                                          {"graphml", Form::Graph, graphMlOf},
                                          {"sif", Form::Graph, sifOf},
                                          {"sbml", Form::Graph, sbmlOf},
                                          {"xml", Form::Graph, sbmlOf},
                                          {"tsv", Form::Table},
                                          {"json", Form::Json},
                                          {"txt", Form::Text}}};

/// More solutions than this make one picture unreadable.
constexpr std::size_t mostPictured = 12;

const Format& formatOf(const std::string& path) {
  const std::string extension = Graphs::lowered(std::filesystem::path(path).extension().native());
  std::string known;
  for (const Format& format : formats) {
    if (extension == std::string(".") + format.extension) return format;
    known += std::string(" .") + format.extension;
  }
  throw InputError(path, 0, "the extension must name a format, one of" + known);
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

void checkNumbers(const std::vector<int>& numbers, std::size_t limit) {
  for (const int number : numbers) {
    if (number < 0 || static_cast<std::size_t>(number) >= limit) {
      throw InputError("the figure refers to number " + std::to_string(number) + " of only " + std::to_string(limit));
    }
  }
}

/// The figure, checked, with the nodes that its edges and links imply.
Figure completed(Figure figure) {
  const bool paired = figure.kind == Figure::Kind::Match || figure.kind == Figure::Kind::Alignment;
  if (figure.panels.size() != (paired ? 2U : 1U)) throw InputError("the figure has the wrong number of panels");
  if (!paired && !figure.links.empty()) throw InputError("the figure has links but only one panel");
  for (const auto& [from, to] : figure.conserved) checkNumbers({from, to}, figure.links.size());
  for (Figure::Panel& panel : figure.panels) {
    const ReferenceGraph& graph = panel.network.graph();
    checkNumbers(panel.edges, graph.edgeCount());
    std::vector<int> implied;
    for (const int edge : panel.edges) implied.insert(implied.end(), {graph.source(edge), graph.target(edge)});
    for (const Figure::Link& link : figure.links) {
      const std::vector<int>& side = &panel == &figure.panels[0] ? link.first : link.second;
      implied.insert(implied.end(), side.begin(), side.end());
    }
    for (const auto* nodes : {&panel.nodes, &panel.marked, &implied}) checkNumbers(*nodes, graph.nodeCount());
    std::set<int> present(panel.nodes.begin(), panel.nodes.end());
    std::copy_if(implied.begin(), implied.end(), std::back_inserter(panel.nodes),
                 [&](int node) { return present.insert(node).second; });
  }
  const Figure::Panel& first = figure.panels[0];
  if (figure.kind == Figure::Kind::Path && first.nodes.size() != first.edges.size() + 1) {
    throw InputError("the figure of a path needs one node more than edges");
  }
  return figure;
}

/// The solutions that go into a picture or a graph.
class Drawing {
 public:
  explicit Drawing(const Format& format) : format(format) {}

  bool full() const { return figures.size() == mostPictured; }
  bool empty() const { return figures.empty() && excerpt.figures == 0; }

  void add(const Figure& figure) {
    if (format.form == Form::Graph) return excerpt.add(completed(figure));
    if (!figures.empty() && figures.front().kind != figure.kind) {
      throw InputError("one picture cannot show the answers to different kinds of query");
    }
    figures.push_back(completed(figure));
  }

  std::string bytes() const {
    if (format.form == Form::Graph) return format.textOf(excerpt);
    return runGraphviz(pictureSource(figures, std::string_view(format.extension) == "png"), format.extension);
  }

 private:
  const Format& format;
  std::vector<Figure> figures;
  Excerpt excerpt;
};

}  // namespace

struct AnswerFile::Content {
  const std::string path;
  const Format& format = formatOf(path);
  Drawing drawing{format};
  std::size_t solutions = 0;
  std::string text{};

  bool drawn() const { return format.form == Form::Picture || format.form == Form::Graph; }

  void addFigures(const Answer& answer, std::size_t query) {
    const std::size_t count = answer.solutionCount();
    solutions += count;
    for (std::size_t solution = 0; solution < count && !drawing.full(); solution++) {
      Figure figure = answer.figure(solution);
      if (count > 1) figure.title.insert(0, std::to_string(solution + 1) + ". ");
      if (query > 0) figure.title.insert(0, "Query " + std::to_string(query) + ": ");
      drawing.add(figure);
    }
  }

  void addRows(const Answer& answer, std::size_t query) {
    const auto rows = answer.table();
    for (std::size_t row = text.empty() ? 0 : 1; row < rows.size(); row++) {
      if (query > 0) text += (row == 0 ? "query" : std::to_string(query)) + '\t';
      for (const std::string& cell : rows[row]) text += (&cell == &rows[row][0] ? "" : "\t") + tableCell(cell);
      text += '\n';
    }
  }
};

AnswerFile::AnswerFile(const std::string& path) : content(new Content{path}) {
  checkWritable(path);
  if (content->format.form == Form::Picture) findGraphviz();
}

AnswerFile::AnswerFile(AnswerFile&&) noexcept = default;
AnswerFile& AnswerFile::operator=(AnswerFile&&) noexcept = default;
AnswerFile::~AnswerFile() = default;

void AnswerFile::add(const Answer& answer, std::size_t query) {
  if (content->drawn()) return content->addFigures(answer, query);
  if (content->format.form == Form::Table) return content->addRows(answer, query);
  std::ostringstream out;
  out.exceptions(std::ios::badbit);
  if (content->format.form == Form::Json) {
    answer.writeJson(out);
  } else {
    if (query > 0) out << (content->text.empty() ? "" : "\n") << "Query " << query << '\n';
    answer.writeText(out);
  }
  content->text += out.str();
}

std::vector<std::string> AnswerFile::save() const {
  if (!content->drawn()) {
    replaceFile(content->path, content->text);
    return {};
  }
  if (content->drawing.empty()) return {content->path + " is not written, as there is no solution to show"};
  replaceFile(content->path, content->drawing.bytes());
  if (!content->drawing.full() || content->solutions == mostPictured) return {};
  return {content->path + " shows the first " + std::to_string(mostPictured) + " of " +
          std::to_string(content->solutions) + " solutions"};
}

std::vector<std::string> saveAnswer(const Answer& answer, const std::string& path) {
  AnswerFile file(path);
  file.add(answer);
  return file.save();
}

void saveFigure(const Figure& figure, const std::string& path) {
  const Format& format = formatOf(path);
  if (format.form != Form::Picture && format.form != Form::Graph) {
    throw InputError(path, 0, "a figure is saved as a picture or a graph, and this format needs a whole answer");
  }
  checkWritable(path);
  Drawing drawing(format);
  drawing.add(figure);
  replaceFile(path, drawing.bytes());
}

Figure figureOf(const Network& network, const Subgraph& part) {
  if (!(part.topology() == network.graph().topology())) throw InputError("the subgraph is not of this network");
  Figure figure;
  figure.title = network.title();
  figure.panels.push_back(
      {network, {part.nodes().begin(), part.nodes().end()}, {part.edges().begin(), part.edges().end()}, {}});
  return figure;
}

}  // namespace Gecode
