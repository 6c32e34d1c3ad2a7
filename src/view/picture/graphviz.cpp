#include "view/picture/graphviz.hh"

#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <gecode/graph/bio/error.hh>
#include <gecode/graph/stop.hh>
#include <memory>
#include <sstream>
#include <thread>

namespace Gecode::Graphs::Draw {
namespace {

namespace fs = std::filesystem;

/// A file without a name. As a child's stream it cannot fill up and block, as a pipe would.
class Scratch {
 public:
  explicit Scratch(std::string_view content = "") : file(std::tmpfile(), std::fclose) {
    if (!file || std::fwrite(content.data(), 1, content.size(), file.get()) < content.size() ||
        std::fflush(file.get()) != 0)
      throw InputError(std::string("a temporary file for Graphviz cannot be written: ") + std::strerror(errno));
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

/// Starts the program with these as its three standard streams.
pid_t start(const std::array<char*, 3>& arguments, const std::array<int, 3>& streams) {
  [[maybe_unused]] const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) throw InputError(arguments[0], 0, std::string("cannot be run: ") + std::strerror(errno));
  if (child > 0) return child;
#ifdef __linux__
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(EXIT_FAILURE);
#endif
  for (int stream = 0; stream < 3; stream++) dup2(streams[stream], stream);
  execv(arguments[0], arguments.data());
  _exit(EXIT_FAILURE);
}

/// How the child ended, as waitpid() tells it.
int waitFor(pid_t child) {
  int ending = 0;
  for (;; std::this_thread::sleep_for(std::chrono::milliseconds(2))) {
    const pid_t ended = waitpid(child, &ending, WNOHANG);
    // Ctrl-C reaches the child too, which is then no fault of Graphviz.
    if (ended != 0 && ending != 0 && stopRequested()) throw Stopped();
    if (ended != 0) return ending;
    if (!stopRequested()) continue;
    kill(child, SIGKILL);
    waitpid(child, &ending, 0);
    throw Stopped();
  }
}

}  // namespace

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
  const int ending = waitFor(start({program.data(), formatOption.data(), nullptr},
                                   {in.descriptor(), out.descriptor(), messages.descriptor()}));
  std::string picture = out.content();
  if (ending == 0 && !picture.empty()) return picture;
  const std::string said = messages.content();
  const std::string cause = WIFSIGNALED(ending) ? strsignal(WTERMSIG(ending)) : said.substr(0, said.find('\n'));
  throw InputError("Graphviz could not draw the picture" + (cause.empty() ? "" : ": " + cause));
}

}  // namespace Gecode::Graphs::Draw
