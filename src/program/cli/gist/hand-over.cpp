#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <gecode/graph/bio/error.hh>

#include "program/cli/gist/explorer.hh"

namespace Gecode::Graphs::Cli {

Explorer gistFor(const std::vector<std::string>& arguments) {
  // It lies beside this program. Where the system does not say where that is, the bare name is looked for in PATH.
  std::error_code unknown;
  std::string program = std::filesystem::read_symlink("/proc/self/exe", unknown).replace_filename("gecode-graph-gist");
  std::vector<std::string> words = arguments;
  std::vector<char*> pointers{program.data()};
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  execvp(program.c_str(), pointers.data());
  const int cause = errno;
  const char* const advice = cause == ENOENT ? ". It is built by ./dev build, if qtbase5-dev is installed." : "";
  throw InputError("--gist cannot start " + program + ": " + std::strerror(cause) + advice);
}

}  // namespace Gecode::Graphs::Cli
