#include <filesystem>
#include <gecode/graph/bio/save.hh>
#include <gecode/graph/bio/write.hh>

#include "bio/network/text.hh"
#include "bio/write/figures.hh"
#include "view/picture/graphviz.hh"
#include "view/picture/picture.hh"

namespace Gecode {
namespace {

/// More solutions than this make one picture unreadable.
constexpr std::size_t mostPictured = 12;

/// Throws InputError if the extension names neither a picture nor an export.
bool namesPicture(const std::string& path) {
  std::vector<std::string> known = ExportFile::extensions();
  const std::vector<std::string> pictures{"svg", "png", "pdf"};
  known.insert(known.begin(), pictures.begin(), pictures.end());
  const std::string extension = Graphs::lowered(std::filesystem::path(path).extension().native());
  for (std::size_t at = 0; at < known.size(); at++)
    if (extension == "." + known[at]) return at < pictures.size();
  throw InputError(path, 0, "the extension must name a format, one of ." + Graphs::joined(known, " ."));
}

class PictureFile {
 public:
  PictureFile(const std::string& path, PictureOptions options) : file(path), options(std::move(options)) {
    Graphs::Draw::findGraphviz();
  }

  void add(const Answer& answer, std::size_t query) {
    const std::size_t count = answer.solutionCount(), shown = std::min(count, mostPictured - figures.size());
    for (std::size_t solution = 0; solution < shown; solution++) {
      Figure figure = answer.figure(solution);
      if (count > 1) figure.title.insert(0, std::to_string(solution + 1) + ". ");
      if (query > 0) figure.title.insert(0, "Query " + std::to_string(query) + ": ");
      add(figure);
    }
    solutions += count - shown;
  }

  void add(const Figure& figure) {
    if (!figures.empty() && figures.front().kind != figure.kind)
      throw InputError("one picture cannot show the answers to different kinds of query");
    if (solutions++ < mostPictured) figures.push_back(Graphs::completed(figure));
  }

  std::vector<std::string> save() const {
    if (figures.empty()) return {Graphs::nothingToShow(file.path())};
    const Graphs::Draw::Picture picture = Graphs::Draw::pictureOf(figures, options, file.extension() == "png");
    std::vector<std::string> warnings = picture.warnings;
    file.replace(drawn(picture, warnings));
    if (solutions > mostPictured)
      warnings.push_back(file.path() + " shows the first " + std::to_string(mostPictured) + " of " +
                         std::to_string(solutions) + " solutions");
    return warnings;
  }

 private:
  /// In the first layout that Graphviz manages. If it manages none, the first failure is thrown.
  std::string drawn(const Graphs::Draw::Picture& picture, std::vector<std::string>& warnings) const {
    std::string failure;
    for (const std::string& source : picture.sources) {
      try {
        std::string bytes = Graphs::Draw::runGraphviz(source, file.extension());
        if (!failure.empty()) warnings.push_back(file.path() + " has a plainer layout; at first " + failure);
        return bytes;
      } catch (const InputError& error) {
        if (failure.empty()) failure = error.what();
      }
    }
    throw InputError(failure);
  }

  OutputFile file;
  PictureOptions options;
  std::vector<Figure> figures;
  std::size_t solutions = 0;
};

}  // namespace

/// One of the two.
struct AnswerFile::Content {
  std::unique_ptr<PictureFile> picture;
  std::unique_ptr<ExportFile> data;
};

AnswerFile::AnswerFile(const std::string& path) : AnswerFile(path, {}) {}

AnswerFile::AnswerFile(const std::string& path, const PictureOptions& options) : content(std::make_unique<Content>()) {
  if (namesPicture(path))
    content->picture = std::make_unique<PictureFile>(path, options);
  else
    content->data = std::make_unique<ExportFile>(path);
}

AnswerFile::AnswerFile(AnswerFile&&) noexcept = default;
AnswerFile& AnswerFile::operator=(AnswerFile&&) noexcept = default;
AnswerFile::~AnswerFile() = default;

bool AnswerFile::isPicture() const { return content->picture != nullptr; }

void AnswerFile::add(const Answer& answer, std::size_t query) {
  isPicture() ? content->picture->add(answer, query) : content->data->add(answer, query);
}

void AnswerFile::addFigure(const Figure& figure) {
  isPicture() ? content->picture->add(figure) : content->data->add(figure);
}

std::vector<std::string> AnswerFile::save() const {
  return isPicture() ? content->picture->save() : content->data->save();
}

std::vector<std::string> saveAnswer(const Answer& answer, const std::string& path) {
  AnswerFile file(path);
  file.add(answer);
  return file.save();
}

void saveFigure(const Figure& figure, const std::string& path) {
  AnswerFile file(path);
  file.addFigure(figure);
  file.save();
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
