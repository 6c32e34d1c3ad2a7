#pragma once

#include "bio/read/source.hh"

namespace Gecode::Graphs {

/// Replaces the bytes of a zip archive by those of its only file. Of an xlsx workbook it makes each visible sheet that
/// is not empty a table of tabs, with one line for each row, and moves to the first.
void unzip(Source& source);

}  // namespace Gecode::Graphs
