#include "bio/network/spelling.hh"

namespace Gecode::Graphs {

namespace {

/// The length of the escape that starts the text, such as __91__ or _LPAREN_, or 0.
std::size_t escapeLength(std::string_view text) {
  if (text.size() < 4 || text[0] != '_') return 0;
  for (const std::string_view word : {"_LSQBKT_", "_RSQBKT_", "_LPAREN_", "_RPAREN_", "_DASH_", "_FSLASH_", "_COMMA_",
                                      "_PERIOD_", "_DOT_", "_APOS_", "__SBML_DOT__", "_40_", "_41_", "_91_", "_93_"})
    if (startsWith(text, word)) return word.size();
  return text.size() >= 6 && text[1] == '_' && isDigit(text[2]) && isDigit(text[3]) && text.substr(4, 2) == "__" ? 6
                                                                                                                 : 0;
}

bool isFormulaLike(std::string_view word) {
  for (std::size_t at = 0; at < word.size(); at++) {
    const bool isUpper = word[at] >= 'A' && word[at] <= 'Z',
               continues = at > 0 &&
                           (isDigit(word[at]) || (isLetter(word[at]) && word[at - 1] <= 'Z' && isLetter(word[at - 1])));
    if (!isUpper && !continues) return false;
  }
  return word.empty() || word == "H" || std::any_of(word.begin(), word.end(), isDigit);
}

}  // namespace

std::string plainId(std::string_view id) {
  if (id.size() > 2 && id[1] == '_' && contains("MRG", id[0])) id.remove_prefix(2);
  std::string plain;
  while (!id.empty()) {
    const std::size_t escape = escapeLength(id);
    const char c = startsWith(id, "__43__") ? '+' : id[0];
    if (isLetter(c) || isDigit(c) || c == '+' || (c & 0x80) != 0)
      plain += lowered(c);
    else if (!plain.empty() && plain.back() != '_')
      plain += '_';
    id.remove_prefix(std::max<std::size_t>(escape, 1));
  }
  if (endsWith(plain, "_")) plain.pop_back();
  return plain;
}

std::string plainName(const Network& network, int node) {
  std::string_view name = network.name(node);
  const auto cutAt = [&](std::size_t at) {
    if (at != std::string_view::npos && at > 0) name = trimmed(name.substr(0, at));
  };
  const std::string_view formula = network.attribute(node, Attribute::formula);
  if (endsWith(name, "]")) cutAt(name.rfind('['));
  for (const std::string_view key : {Attribute::compartment, Attribute::compartmentName})
    if (const std::string place = lowered(network.attribute(node, key)); !place.empty())
      for (const std::string& ending : {"_" + place, " (" + place + ")", ", " + place})
        if (endsWith(lowered(name), ending)) cutAt(name.size() - ending.size());
  // M_ATP_C10H12N5O13P3, "H2O H2O" and ATP(4-).
  const bool isOldStyle = startsWith(name, "M_") && name != network.id(node);
  if (isOldStyle) name.remove_prefix(2);
  const std::size_t last = name.find_last_of(isOldStyle ? "_" : "_ ");
  const std::string_view ending = name.substr(last + 1);
  if ((!formula.empty() && ending == formula) || ending == name.substr(0, last) ||
      (isFormulaLike(ending) && (isOldStyle || (contains(ending, 'H') && ending.size() > 4))))
    cutAt(last);
  if (const std::size_t open = name.rfind('(');
      endsWith(name, "-)") && open + 4 == name.size() && isDigit(name[open + 1]))
    cutAt(open);
  std::string plain = lowered(name);
  if (isOldStyle) std::replace(plain.begin(), plain.end(), '_', ' ');
  return plain;
}

}  // namespace Gecode::Graphs
