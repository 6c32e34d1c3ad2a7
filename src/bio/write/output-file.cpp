#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <gecode/graph/bio/write.hh>
#include <gecode/graph/stop.hh>

#include "bio/network/text.hh"

namespace Gecode {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void failToWrite(const std::string& path, int error = errno) {
  throw InputError(path, 0, std::string("cannot be written: ") + std::strerror(error));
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

/// The new content of a file, which is removed unless it is put in the file's place.
class Draft {
 public:
  /// A named pipe or a device is written to, not replaced.
  Draft(const std::string& path, bool inPlace) : path(path), target(behindLinks(path)) {
    if (inPlace) {
      descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    } else if (!openUnnamed()) {
      takeFreshName([&] { return descriptor = open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666); });
    }
    if (descriptor < 0) failToWrite(path);
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    if (descriptor >= 0) close(descriptor);
    if (!name.empty()) unlink(name.c_str());
  }

  /// Some file systems have no permissions to keep, which is no reason to fail.
  void keepPermissions(mode_t mode) const { fchmod(descriptor, mode & 0777); }

  void write(std::string_view content) const {
    constexpr std::size_t bytesBetweenPolls = 1 << 22;
    while (!content.empty()) {
      if (Graphs::stopRequested()) throw Graphs::Stopped();
      const ssize_t written = ::write(descriptor, content.data(), std::min(content.size(), bytesBetweenPolls));
      if (written < 0 && errno != EINTR) failToWrite(path);
      if (written > 0) content.remove_prefix(written);
    }
  }

  void putInPlace() {
    if (fsync(descriptor) != 0 && errno != EINVAL) failToWrite(path);
    const std::string unnamed = descriptors + std::to_string(descriptor);
    if (name.empty())
      takeFreshName([&] { return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW); });
    if (close(std::exchange(descriptor, -1)) != 0 || std::rename(name.c_str(), target.c_str()) != 0) failToWrite(path);
    name.clear();
  }

 private:
  static constexpr const char* descriptors = "/proc/self/fd/";

  /// A file without a name leaves nothing behind even if the process is killed. Not every system has them.
  bool openUnnamed() {
#ifdef O_TMPFILE
    if (access(descriptors, X_OK) == 0)
      descriptor = open(folderOf(target).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
#endif
    return descriptor >= 0;
  }

  /// Tries names beside the target until `create` makes a file. Unlike mkstemp this obeys the umask.
  template <class Create>
  void takeFreshName(Create create) {
    for (int attempt = 0;; attempt++) {
      name = folderOf(target) / (".gecode-graph-" + std::to_string(getpid()) + "-" + std::to_string(attempt));
      if (create() >= 0) return;
      name.clear();
      if (errno != EEXIST) failToWrite(path);
    }
  }

  const std::string& path;
  const fs::path target;
  std::string name;
  int descriptor = -1;
};

}  // namespace

OutputFile::OutputFile(std::string path) : name(std::move(path)) {
  struct stat existing {};
  if (stat(name.c_str(), &existing) == 0) {
    if (S_ISDIR(existing.st_mode)) failToWrite(name, EISDIR);
    if (access(name.c_str(), W_OK) != 0) failToWrite(name);
    if (!S_ISREG(existing.st_mode)) return;
  } else if (errno != ENOENT) {
    failToWrite(name);
  }
  if (access(folderOf(behindLinks(name)).c_str(), W_OK | X_OK) != 0) failToWrite(name);
}

std::string OutputFile::extension() const {
  return Graphs::lowered(Graphs::afterLast(fs::path(name).extension().native(), '.'));
}

void OutputFile::replace(std::string_view content) const {
  struct stat existing {};
  const bool exists = stat(name.c_str(), &existing) == 0, inPlace = exists && !S_ISREG(existing.st_mode);
  Draft draft(name, inPlace);
  if (exists && !inPlace) draft.keepPermissions(existing.st_mode);
  draft.write(content);
  if (!inPlace) draft.putInPlace();
}

}  // namespace Gecode
