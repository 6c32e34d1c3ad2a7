#pragma once

#include <iosfwd>

#include "program/cli/command.hh"

namespace Gecode::Graphs::Cli {

void writeVersion(std::ostream& out);
void writeOverview(std::ostream& out);
void writeHelp(std::ostream& out, const CommandEntry& command);
void writeManPage(std::ostream& out);
void writeBashCompletion(std::ostream& out);

}  // namespace Gecode::Graphs::Cli
