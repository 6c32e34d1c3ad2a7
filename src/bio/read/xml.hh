#pragma once

#include <cstdint>
#include <pugixml.hpp>
#include <string_view>
#include <vector>

#include "bio/read/source.hh"

namespace Gecode::Graphs {

/// A name without its namespace prefix. Elements and attributes are compared by this alone.
std::string_view localName(const char* name);
inline bool isNamed(pugi::xml_node element, std::string_view name) { return localName(element.name()) == name; }
/// The value, trimmed; empty if the element has no such attribute.
std::string_view attributeOf(pugi::xml_node element, std::string_view name);
/// The first child with this name, or the null node.
pugi::xml_node childNamed(pugi::xml_node parent, std::string_view name);
std::vector<pugi::xml_node> childrenNamed(pugi::xml_node parent, std::string_view name);
/// The element's own text, trimmed.
std::string textOf(pugi::xml_node element);

/// Calls `visit` for everything below `top`, in document order.
template <class Visit>
void forEachDescendant(pugi::xml_node top, Visit visit) {
  for (pugi::xml_node node = top.first_child(); node;) {
    visit(node);
    pugi::xml_node next = node.first_child();
    for (; !next && node != top; node = node.parent()) next = node.next_sibling();
    node = next;
  }
}

/// The local name of the root element, found without parsing; empty if the text is not XML.
std::string_view xmlRootName(std::string_view text);

/// A document that is parsed in place, which spoils the source's text. No DTD is read and no entity expanded.
class XmlDocument {
 public:
  /// Throws InputError unless the document is well formed, within the nesting limit, and has this root.
  XmlDocument(Source& source, std::string_view rootName);

  pugi::xml_node root() const { return document.document_element(); }
  long lineOf(pugi::xml_node element) const { return lineAt(element.offset_debug()); }
  [[noreturn]] void fail(pugi::xml_node element, const std::string& cause) const {
    source.fail(lineOf(element), cause);
  }
  /// Throws InputError if the attribute is absent or empty.
  std::string_view required(pugi::xml_node element, std::string_view attribute) const;

 private:
  long lineAt(std::ptrdiff_t offset) const;
  void checkNesting() const;

  const Source& source;
  std::vector<std::uint32_t> lineEnds;
  pugi::xml_document document;
};

}  // namespace Gecode::Graphs
