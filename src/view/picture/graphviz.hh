#pragma once

#include <string>
#include <string_view>

namespace Gecode::Graphs::Draw {

/// Throws InputError unless replaceFile() can be expected to succeed.
void checkWritable(const std::string& path);
/// Writes beside the file and then renames, keeping the permissions and following a link. Throws InputError.
void replaceFile(const std::string& path, std::string_view content);

/// The path of Graphviz's `dot`. Throws InputError if it is not on the PATH.
std::string findGraphviz();
/// The picture of a DOT text, in a format such as "svg". Throws InputError.
std::string runGraphviz(std::string_view source, const std::string& format);

}  // namespace Gecode::Graphs::Draw
