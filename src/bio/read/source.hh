#pragma once

#include <gecode/graph/bio/read.hh>
#include <gecode/graph/stop.hh>
#include <string>
#include <string_view>
#include <vector>

namespace Gecode::Graphs {

/// A file's content as every reader gets it: unpacked, in UTF-8, without a byte-order mark, and with \n for line ends.
/// A MATLAB file stays as it is.
struct Source {
  struct Sheet {
    std::string name, text;
    /// Of the first cell that holds a date, or 0.
    long lineOfDate;
  };

  std::string name;
  std::string text;
  std::vector<std::string> warnings;
  std::size_t implied = 0;
  /// For Network::interpretation(): what the file is, if the name of its format does not say it, and what was decided.
  std::string kind{};
  std::vector<std::string> remarks{};
  /// Of a workbook. `text` is one of them.
  std::vector<Sheet> sheets{};
  /// The name of the file in a zip archive.
  std::string innerName{};
  /// Readers count each row or element here, and so throw Stopped when the current token stops.
  mutable StopPoll poll{1024};

  /// Reads a file, or standard input for "-".
  static Source load(const std::string& path, const ReadOptions& options);
  static Source decode(std::string bytes, std::string name, const ReadOptions& options);
  /// The same for bytes that are not packed.
  static Source decodeText(std::string bytes, std::string name, const ReadOptions& options);

  bool isMatlab() const;
  void moveToSheet(std::size_t sheet);

  /// The line of a place in `text`. Takes linear time.
  long lineAt(const char* place) const;
  /// Throws InputError. Line 0 stands for the whole file.
  [[noreturn]] void fail(long line, const std::string& cause) const;
  [[noreturn]] void failAt(const char* place, const std::string& cause) const { fail(lineAt(place), cause); }
  void warn(long line, const std::string& doubt);
  /// Throws InputError if `depth` is beyond the limit.
  void checkNesting(int depth, const char* place) const;
  void checkNesting(int depth, long line) const;
  /// Throws InputError if so many bytes may not unpack to so many.
  void checkExpansion(std::size_t packed, std::size_t unpacked) const;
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
  std::string_view first() { return next() ? text : ""; }

  std::string_view text;
  long number = 0;

 private:
  std::string_view rest;
  StopPoll poll;
};

/// The content of gzip or zlib data. With the bytes that were `unpackedBefore`, it must be within the limit for a file
/// of `fileSize` bytes.
std::string inflated(const Source& source, std::string_view packed, std::size_t fileSize,
                     std::size_t unpackedBefore = 0);

}  // namespace Gecode::Graphs
