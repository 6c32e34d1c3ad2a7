#include "view/picture/graphviz.hh"

#include <fcntl.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <gecode/graph/bio/error.hh>
#include <memory>
#include <sstream>

namespace Gecode::Graphs::Draw {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void failToWrite(const std::string& path, int error) {
  throw InputError(path, 0, std::string("cannot be written: ") + std::strerror(error));
}

/// Returns 0, or the error.
int writeAll(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) content.remove_prefix(written);
  }
  return 0;
}

/// Where the links that start at `path` end, whether or not a file is there.
fs::path behindLinks(const std::string& path) {
  constexpr int mostLinks = 40;
  fs::path target = path;
  std::error_code error;
  for (int links = 0; fs::is_symlink(target, error); links++) {
    if (links == mostLinks) failToWrite(path, ELOOP);
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  return target;
}

fs::path folderOf(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

/// Creates a file with a fresh name, and returns its descriptor or -1. Unlike mkstemp it obeys the umask.
int createIn(const fs::path& folder, std::string& name) {
  for (int attempt = 0;; attempt++) {
    name = folder / (".gecode-graph-" + std::to_string(getpid()) + "-" + std::to_string(attempt));
    const int descriptor = open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor >= 0 || errno != EEXIST) return descriptor;
  }
}

/// A file without a name. As a child's stream it cannot fill up and block, as a pipe would.
class Scratch {
 public:
  explicit Scratch(std::string_view content = {}) : file(std::tmpfile(), std::fclose) {
    const int error = file ? writeAll(descriptor(), content) : errno;
    if (error != 0) failToWrite("a temporary file for Graphviz", error);
    lseek(descriptor(), 0, SEEK_SET);
  }

  int descriptor() const { return fileno(file.get()); }

  std::string content() const {
    std::string text;
    std::array<char, 1 << 14> block{};
    for (ssize_t got = 0; (got = pread(descriptor(), block.data(), block.size(), text.size())) > 0;) {
      text.append(block.data(), got);
    }
    return text;
  }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file;
};

}  // namespace

void checkWritable(const std::string& path) {
  struct stat existing {};
  if (stat(path.c_str(), &existing) == 0) {
    if (S_ISDIR(existing.st_mode)) failToWrite(path, EISDIR);
    if (access(path.c_str(), W_OK) != 0) failToWrite(path, errno);
    if (!S_ISREG(existing.st_mode)) return;
  } else if (errno != ENOENT) {
    failToWrite(path, errno);
  }
  if (access(folderOf(behindLinks(path)).c_str(), W_OK | X_OK) != 0) failToWrite(path, errno);
}

void replaceFile(const std::string& path, std::string_view content) {
  struct stat existing {};
  const bool exists = stat(path.c_str(), &existing) == 0;
  // A named pipe or a device is written to, not replaced.
  const bool inPlace = exists && !S_ISREG(existing.st_mode);
  const fs::path target = behindLinks(path);
  std::string temporary;
  const int descriptor = inPlace ? open(path.c_str(), O_WRONLY | O_CLOEXEC) : createIn(folderOf(target), temporary);
  if (descriptor < 0) failToWrite(path, errno);
  // Some file systems have no permissions to keep, which is no reason to fail.
  if (exists && !inPlace) fchmod(descriptor, existing.st_mode & 0777);

  int error = writeAll(descriptor, content);
  if (error == 0 && !inPlace && fsync(descriptor) != 0 && errno != EINVAL) error = errno;
  if (close(descriptor) != 0 && error == 0) error = errno;
  if (error == 0 && !inPlace && std::rename(temporary.c_str(), target.c_str()) != 0) error = errno;
  if (error == 0) return;
  if (!inPlace) unlink(temporary.c_str());
  failToWrite(path, error);
}

std::string findGraphviz() {
  const char* const variable = std::getenv("PATH");
  std::istringstream folders(variable != nullptr ? variable : "/usr/local/bin:/usr/bin:/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    const fs::path program = fs::path(folder) / "dot";
    std::error_code ignored;
    if (!folder.empty() && fs::is_regular_file(program, ignored) && access(program.c_str(), X_OK) == 0) return program;
  }
  throw InputError(
      "pictures need Graphviz, and its program \"dot\" is not on the PATH: install the package graphviz, or save as "
      ".dot or .graphml");
}

std::string runGraphviz(std::string_view source, const std::string& format) {
  std::string program = findGraphviz(), formatOption = "-T" + format;
  const Scratch in(source), out, messages;
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_adddup2(&streams, in.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&streams, out.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&streams, messages.descriptor(), STDERR_FILENO);
  const std::array<char*, 3> arguments{program.data(), formatOption.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawn(&child, program.c_str(), &streams, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  if (error != 0) throw InputError(program, 0, std::string("cannot be run: ") + std::strerror(error));

  int ending = 0;
  while (waitpid(child, &ending, 0) < 0 && errno == EINTR) {
  }
  std::string picture = out.content();
  if (ending == 0 && !picture.empty()) return picture;
  const std::string said = messages.content();
  const std::string cause = WIFSIGNALED(ending) ? strsignal(WTERMSIG(ending)) : said.substr(0, said.find('\n'));
  throw InputError("Graphviz could not draw the picture" + (cause.empty() ? "" : ": " + cause));
}

}  // namespace Gecode::Graphs::Draw
