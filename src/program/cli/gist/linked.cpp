#include <cstdlib>
#include <gecode/graph/bio/error.hh>
#include <gecode/graph/gist.hh>

#include "program/cli/gist/explorer.hh"

namespace Gecode::Graphs::Cli {

Explorer gistFor(const std::vector<std::string>& /*arguments*/) {
  for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) {
    const char* const value = std::getenv(name);
    if (value != nullptr && *value != 0) return exploreInGist;
  }
  throw InputError("Gist needs a display, and DISPLAY is not set. Run it on a desktop, or log in with ssh -X.");
}

}  // namespace Gecode::Graphs::Cli
