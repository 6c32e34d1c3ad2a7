#pragma once

/// \file
/// Pictures of answers, and with them the exports of <gecode/graph/bio/write.hh>. Link with GecodeGraph::draw.

#include <gecode/graph/bio/answer.hh>
#include <gecode/graph/subgraph.hh>
#include <memory>
#include <string>
#include <vector>

namespace Gecode {

/// The user's data in a picture of paths, sub-networks or matches.
struct PictureOptions {
  /// An attribute of nodes or edges, or `type`. Numbers get a scale and other values a colour each, with a legend.
  std::string colourBy;
  /// The attribute that is written beside each edge. If empty, that is its label and its weight.
  std::string edgeLabel;
};

/// A file for the answers to one or more queries. With the extension svg, png or pdf it is a picture of the first
/// solutions, made by Graphviz's `dot` program, and with any other an ExportFile. Nothing is written before save().
class GECODE_GRAPH_EXPORT AnswerFile {
 public:
  /// Throws InputError if the extension is unknown, the file cannot be written, or Graphviz is needed and missing.
  explicit AnswerFile(const std::string& path);
  AnswerFile(const std::string& path, const PictureOptions& options);
  AnswerFile(AnswerFile&&) noexcept;
  AnswerFile& operator=(AnswerFile&&) noexcept;
  ~AnswerFile();

  bool isPicture() const;
  /// `query` is the answer's number, from 1, in a batch; tables and pictures then show it.
  void add(const Answer& answer, std::size_t query = 0);
  /// Throws InputError as saveFigure() does.
  void addFigure(const Figure& figure);
  /// Replaces the file in one step, and returns warnings. Without any solution a picture or a graph is not written,
  /// with a warning. Throws InputError if it fails, and Graphs::Stopped if the current stop token stops; an existing
  /// file is then as it was.
  std::vector<std::string> save() const;

 private:
  struct Content;
  std::unique_ptr<Content> content;
};

/// Saves one answer as an AnswerFile does, and returns the warnings.
GECODE_GRAPH_EXPORT std::vector<std::string> saveAnswer(const Answer& answer, const std::string& path);
/// Saves a picture or a graph of a figure, such as one made from the solution of your own model. Throws InputError,
/// also for a number that the figure's networks do not have.
GECODE_GRAPH_EXPORT void saveFigure(const Figure& figure, const std::string& path);

/// The figure of a subgraph of the network's graph, such as the value `x.glb()` of a variable.
GECODE_GRAPH_EXPORT Figure figureOf(const Network& network, const Subgraph& part);

}  // namespace Gecode
