#pragma once

#include <gecode/graph/bio/read.hh>
#include <gecode/graph/stop.hh>
#include <string>
#include <string_view>
#include <vector>

namespace Gecode::Graphs {

/// A file's content as every reader gets it: unpacked, in UTF-8, without a byte-order mark, and with \n for line ends.
struct Source {
  std::string name;
  std::string text;
  std::vector<std::string> warnings;
  std::size_t implied = 0;
  /// For Network::interpretation(): what the file is, if the name of its format does not say it, and what was decided.
  std::string kind{};
  std::vector<std::string> remarks{};
  /// Readers count each row or element here, and so throw Stopped when the current token stops.
  mutable StopPoll poll{1024};

  /// Reads a file, or standard input for "-".
  static Source load(const std::string& path, const ReadOptions& options);
  static Source decode(std::string bytes, std::string name, const ReadOptions& options);

  /// The line of a place in `text`. Takes linear time.
  long lineAt(const char* place) const;
  /// Throws InputError. Line 0 stands for the whole file.
  [[noreturn]] void fail(long line, const std::string& cause) const;
  [[noreturn]] void failAt(const char* place, const std::string& cause) const { fail(lineAt(place), cause); }
  void warn(long line, const std::string& doubt);
  /// Throws InputError if `depth` is beyond the limit.
  void checkNesting(int depth, const char* place) const;
  /// Counts edges or values that the file implies without listing each. Throws InputError beyond the limit.
  void imply(std::size_t count);

  /// The name without its folders.
  std::string fileName() const;
  /// In lower case, without the dot, and before any .gz.
  std::string extension() const;
};

/// The lines of a text that are not blank, trimmed.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest(text) {}
  /// Moves to the next line; false at the end.
  bool next();

  std::string_view text;
  long number = 0;

 private:
  std::string_view rest;
  StopPoll poll;
};

/// Replaces the named entities of XML and ISO 8859-1, and numeric ones such as &#233;, as GML and DOT use them.
std::string withoutEntities(std::string_view text);

}  // namespace Gecode::Graphs
