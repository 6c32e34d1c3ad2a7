#include "bio/read/xml.hh"

#include <algorithm>

#include "bio/network/limits.hh"
#include "bio/network/text.hh"

namespace Gecode::Graphs {

std::string_view localName(const char* name) {
  const char* start = name;
  for (; *name != '\0'; name++)
    if (*name == ':') start = name + 1;
  return {start, static_cast<std::size_t>(name - start)};
}

std::string_view attributeOf(pugi::xml_node element, std::string_view name) {
  for (pugi::xml_attribute attribute = element.first_attribute(); attribute; attribute = attribute.next_attribute())
    if (localName(attribute.name()) == name && !startsWith(attribute.name(), "xmlns:"))
      return trimmed(attribute.value());
  return {};
}

pugi::xml_node childNamed(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return isNamed(child, name); });
}

std::vector<pugi::xml_node> childrenNamed(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> children;
  for (pugi::xml_node child = parent.first_child(); child; child = child.next_sibling())
    if (isNamed(child, name)) children.push_back(child);
  return children;
}

std::string textOf(pugi::xml_node element) {
  std::string text;
  for (pugi::xml_node child = element.first_child(); child; child = child.next_sibling()) text += child.value();
  return std::string(trimmed(text));
}

std::string_view xmlRootName(std::string_view text) {
  for (text = trimmed(text); startsWith(text, "<");) {
    if (!startsWith(text, "<?") && !startsWith(text, "<!"))
      return afterLast(text.substr(1, text.find_first_of(" \t\n/>") - 1), ':');
    const std::size_t end = startsWith(text, "<!--") ? text.find("-->") : 1;
    text.remove_prefix(std::min(text.find('<', end), text.size()));
  }
  return {};
}

XmlDocument::XmlDocument(Source& source, std::string_view rootName) : source(source) {
  std::string& text = source.text;
  for (std::size_t end = text.find('\n'); end != std::string::npos; end = text.find('\n', end + 1))
    lineEnds.push_back(static_cast<std::uint32_t>(end));
  const unsigned flags = pugi::parse_cdata | pugi::parse_escapes | pugi::parse_wconv_attribute | pugi::parse_doctype;
  const pugi::xml_parse_result result =
      document.load_buffer_inplace(text.data(), text.size(), flags, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    const bool cutShort =
        result.status != pugi::status_no_document_element && static_cast<std::size_t>(result.offset) + 2 >= text.size();
    source.fail(lineAt(result.offset),
                "this is not well-formed XML: " + (cutShort ? "the file is cut short" : lowered(result.description())));
  }
  for (const pugi::xml_node top : document.children()) {
    if (top.type() == pugi::node_doctype && contains(top.value(), "<!ENTITY"))
      fail(top, "the DOCTYPE declares entities, which are never expanded; write out their text instead");
    if (top.type() == pugi::node_element && top != root())
      fail(top, "this is not well-formed XML: a second root element");
  }
  if (!isNamed(root(), rootName))
    fail(root(), "the root element is " + inQuotes(root().name()) + ", not " + inQuotes(rootName));
  checkNesting();
}

void XmlDocument::checkNesting() const {
  int depth = 1;
  for (pugi::xml_node node = root(); node;) {
    pugi::xml_node next = node.first_child();
    if (next && ++depth > InputLimits::nesting)
      fail(node, "nested more deeply than the limit of " + std::to_string(InputLimits::nesting) + " levels");
    while (!next && depth > 1) {
      next = node.next_sibling();
      if (next) break;
      node = node.parent();
      depth--;
    }
    node = next;
  }
}

long XmlDocument::lineAt(std::ptrdiff_t offset) const {
  return offset < 0 ? 0 : 1 + (std::lower_bound(lineEnds.begin(), lineEnds.end(), offset) - lineEnds.begin());
}

std::string_view XmlDocument::required(pugi::xml_node element, std::string_view attribute) const {
  source.poll.throwIfStopped();
  const std::string_view value = attributeOf(element, attribute);
  if (value.empty())
    fail(element, "the element " + inQuotes(element.name()) + " lacks the attribute " + inQuotes(attribute));
  return value;
}

}  // namespace Gecode::Graphs
