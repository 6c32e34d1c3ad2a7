#pragma once

#include "bio/read/source.hh"

namespace Gecode::Graphs {

/// Makes the source's bytes UTF-8 without a byte-order mark, and unifies their white space. `encoding` may be empty.
void makePlainText(Source& source, const std::string& encoding);
/// Turns CRLF and CR into \n, and the no-break spaces that pasting leaves into spaces.
void unifyWhiteSpace(std::string& text);
void appendUtf8(std::string& text, char32_t character);

/// Replaces the named entities of XML and ISO 8859-1, and numeric ones such as &#233;, as GML and DOT use them.
std::string withoutEntities(std::string_view text);

}  // namespace Gecode::Graphs
