#pragma once

/// \file
/// Answers and networks as files for other programs. Pictures are in <gecode/graph/bio/save.hh>.

#include <gecode/graph/bio/answer.hh>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace Gecode {

/// A file that is written whole or not at all.
class GECODE_GRAPH_EXPORT OutputFile {
 public:
  /// Throws InputError if the file cannot be written. Nothing is written yet.
  explicit OutputFile(std::string path);

  const std::string& path() const { return name; }
  /// In lower case, without the dot.
  std::string extension() const;
  /// Keeps the file's permissions and follows a link. Throws InputError, or Graphs::Stopped if the current stop token
  /// stops; an existing file is then as it was.
  void replace(std::string_view content) const;

 private:
  std::string name;
};

/// A file for the answers to one or more queries, in the format that its extension names:
///
/// | Extension | Content |
/// | --- | --- |
/// | graphml, dot, gv, sif, cx2, cyjs | The union of all solutions, as a graph |
/// | sbml, xml | Their reactions, as an SBML model |
/// | tsv, json, txt | Answer::table(), Answer::writeJson() and Answer::writeText() |
///
/// Nothing is written before save(). Adding and saving throw Graphs::Stopped if the current stop token stops.
class GECODE_GRAPH_EXPORT ExportFile {
 public:
  static std::vector<std::string> extensions();

  /// Throws InputError if the extension is unknown or the file cannot be written.
  explicit ExportFile(const std::string& path);
  ExportFile(ExportFile&&) noexcept;
  ExportFile& operator=(ExportFile&&) noexcept;
  ~ExportFile();

  /// `query` is the answer's number, from 1, in a batch.
  void add(const Answer& answer, std::size_t query = 0);
  /// Throws InputError unless the format holds a graph or a model.
  void add(const Figure& figure);
  /// Replaces the file, and returns warnings. Without any solution a graph is not written, with a warning.
  std::vector<std::string> save() const;

 private:
  struct Content;
  std::unique_ptr<Content> content;
};

/// Saves the whole network as a graph or a model, in the format that the extension names.
GECODE_GRAPH_EXPORT void writeNetwork(const Network& network, const std::string& path);

}  // namespace Gecode
