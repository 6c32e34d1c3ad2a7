#include "bio/read/source.hh"

#include <sys/stat.h>
#include <zlib.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "bio/network/limits.hh"
#include "bio/network/text.hh"
#include "bio/read/archive.hh"
#include "bio/read/encoding.hh"

namespace Gecode::Graphs {

using namespace std::string_view_literals;

namespace {

constexpr std::string_view gzipMark = "\x1F\x8B";
constexpr const char* tooLarge = "the content is larger than the limit of 2 GB";

std::string readBytes(std::FILE* file, const std::string& name) {
  struct stat status = {};
  const std::size_t expected = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
  if (expected > InputLimits::bytes) throw InputError(name, 0, tooLarge);
  std::string bytes;
  bytes.reserve(expected + 1);
  for (std::size_t step = expected > 0 ? expected + 1 : 1 << 16;; step = 1 << 16) {
    if (stopRequested()) throw Stopped();
    const std::size_t filled = bytes.size();
    bytes.resize(filled + step);
    bytes.resize(filled + std::fread(bytes.data() + filled, 1, step, file));
    if (bytes.size() > InputLimits::bytes) throw InputError(name, 0, tooLarge);
    // An endless stream of zeros is refused by its start.
    if (bytes.size() < filled + step || startsWith(bytes, "\0\0\0\0"sv)) break;
  }
  if (std::ferror(file)) throw InputError(name, 0, std::string("cannot read it: ") + std::strerror(errno));
  return bytes;
}

/// What the trailer says that the last member unpacks to, modulo 2^32.
std::size_t claimedSize(std::string_view packed) {
  std::size_t size = 0;
  for (std::size_t i = 1; i <= 4 && i <= packed.size(); i++)
    size = size << 8 | static_cast<unsigned char>(packed[packed.size() - i]);
  return size;
}

void refuseOtherContainers(const Source& source) {
  static constexpr std::pair<std::string_view, const char*> containers[] = {
      {"\xD0\xCF\x11\xE0", "an old or encrypted Excel workbook; save it as xlsx or CSV"},
      {"BZh91AY&SY", "packed with bzip2; unpack it, or use gzip"},
      {"\xFD\x37zXZ", "packed with xz; unpack it, or use gzip"},
      {"\x28\xB5\x2F\xFD", "packed with zstd; unpack it, or use gzip"},
      {"MATLAB 7.3", "a MATLAB file of version 7.3; save it with -v7, or export the model as SBML"},
      {"\x89HDF", "an HDF5 file; export the network as a table"},
      {"RDX3\n", "saved from R; write the edges with write.csv"},
      {"X\n\0\0"sv, "saved from R; write the edges with write.csv"},
      {"%PDF", "a PDF document, and no network"},
      {"PAR1\x15", "a Parquet file; write the table as CSV"},
      {"version https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"}};
  for (const auto& [mark, what] : containers)
    if (startsWith(source.text, mark)) source.fail(0, std::string("this is ") + what);
}

}  // namespace

std::string inflated(const Source& source, std::string_view packed, std::size_t fileSize, std::size_t unpackedBefore) {
  z_stream stream = {};
  if (inflateInit2(&stream, MAX_WBITS + 32) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_streamp)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
  stream.avail_in = packed.size();

  const std::size_t step = std::min<std::size_t>(1 << 18, 64 + 4 * packed.size());
  std::string text;
  if (startsWith(packed, gzipMark))
    text.reserve(std::min({claimedSize(packed), InputLimits::bytes, packed.size() * 50}) + step + 1);
  for (;;) {
    if (stopRequested()) throw Stopped();
    const std::size_t filled = text.size();
    text.resize(filled + step);
    stream.next_out = reinterpret_cast<Bytef*>(text.data() + filled);
    stream.avail_out = step;
    const int result = inflate(&stream, Z_NO_FLUSH);
    text.resize(text.size() - stream.avail_out);
    source.checkExpansion(fileSize, unpackedBefore + text.size());
    if (result == Z_MEM_ERROR) throw std::bad_alloc();
    if (result == Z_BUF_ERROR) source.fail(0, "the packed data is cut short");
    if (result != Z_OK && result != Z_STREAM_END) source.fail(0, "the packed data is damaged");
    if (result != Z_STREAM_END) continue;
    // bgzip and cat write several members, and tapes pad with zeros.
    if (packed.find_first_not_of('\0', packed.size() - stream.avail_in) == std::string::npos) return text;
    inflateReset(&stream);
  }
}

Source Source::load(const std::string& path, const ReadOptions& options) {
  if (path == "-") return decode(readBytes(stdin, "standard input"), "standard input", options);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             [](std::FILE* open) { return std::fclose(open); });
  if (!file) throw InputError(path, 0, std::string("cannot open it: ") + std::strerror(errno));
  return decode(readBytes(file.get(), path), path, options);
}

Source Source::decode(std::string bytes, std::string name, const ReadOptions& options) {
  Source source{std::move(name), std::move(bytes), {}};
  if (source.text.size() > InputLimits::bytes) source.fail(0, tooLarge);
  if (startsWith(source.text, "PK\3\4")) unzip(source);
  if (startsWith(source.text, gzipMark)) source.text = inflated(source, source.text, source.text.size());
  if (startsWith(source.text, gzipMark)) source.fail(0, "this is gzipped twice; unpack it once");
  refuseOtherContainers(source);
  if (source.sheets.empty() && !source.isMatlab()) makePlainText(source, options.encoding);
  return source;
}

Source Source::decodeText(std::string bytes, std::string name, const ReadOptions& options) {
  Source source{std::move(name), std::move(bytes), {}};
  makePlainText(source, options.encoding);
  return source;
}

bool Source::isMatlab() const { return sheets.empty() && startsWith(text, "MATLAB 5.0 MAT-file"); }

void Source::moveToSheet(std::size_t sheet) {
  text = sheets[sheet].text;
  unifyWhiteSpace(text);
  warnings.clear();
  remarks = {"sheet " + inQuotes(sheets[sheet].name) +
             (sheets.size() > 1 ? " of " + std::to_string(sheets.size()) : "")};
  if (sheets[sheet].lineOfDate > 0)
    warn(sheets[sheet].lineOfDate,
         "a date is read as its number; a spreadsheet may have made it of a name such as SEPT2");
}

long Source::lineAt(const char* place) const { return 1 + std::count(text.data(), place, '\n'); }

void Source::fail(long line, const std::string& cause) const { throw InputError(name, line, cause); }

void Source::warn(long line, const std::string& doubt) {
  constexpr std::size_t most = 10;
  if (warnings.size() < most)
    warnings.emplace_back(InputError(name, line, doubt).what());
  else if (warnings.size() == most)
    warnings.push_back(name + ": further warnings are left out");
}

void Source::checkNesting(int depth, const char* place) const {
  if (depth > InputLimits::nesting) checkNesting(depth, lineAt(place));
}

void Source::checkNesting(int depth, long line) const {
  if (depth > InputLimits::nesting)
    fail(line, "nested more deeply than the limit of " + std::to_string(InputLimits::nesting) + " levels");
}

void Source::checkExpansion(std::size_t packed, std::size_t unpacked) const {
  if (unpacked > InputLimits::bytes) fail(0, tooLarge);
  if (unpacked > std::max(packed * InputLimits::expansion, InputLimits::freeExpansion))
    fail(0, "the packed data expands beyond the limit of " + std::to_string(InputLimits::expansion) +
                " times its size; if that is intended, unpack it first");
}

void Source::imply(std::size_t count) {
  poll.throwIfStopped();
  const std::size_t most = InputLimits::freeImplied + InputLimits::impliedPerByte * text.size();
  if ((implied += count) > most)
    fail(0, "its lists and defaults imply more edges and values than the limit for a file of its size, " +
                std::to_string(most));
}

std::string Source::fileName() const { return std::string(afterLast(name, '/')); }

std::string Source::extension() const {
  std::string file = lowered(innerName.empty() ? fileName() : innerName);
  if (endsWith(file, ".gz")) file.resize(file.size() - 3);
  return contains(file, '.') ? std::string(afterLast(file, '.')) : "";
}

bool Lines::next() {
  while (!rest.empty()) {
    text = trimmed(takeUntil(rest, '\n'));
    number++;
    poll.throwIfStopped();
    if (!text.empty()) return true;
  }
  text = {};
  return false;
}

}  // namespace Gecode::Graphs
