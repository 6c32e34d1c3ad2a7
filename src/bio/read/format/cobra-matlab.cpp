/// \file
/// The structure in which the COBRA Toolbox, COBRApy and RAVEN save a model.

#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/format/model.hh"
#include "bio/read/matlab.hh"

namespace Gecode::Graphs {

namespace {

/// The text at a place of a list, which is an array of cells or of characters.
std::string_view textAt(const MatlabArray& list, std::size_t index) {
  if (index < list.cells.size()) return textAt(list.cells[index], 0);
  return index < list.texts.size() ? trimmed(list.texts[index]) : std::string_view();
}

std::size_t lengthOf(const MatlabArray& list) { return std::max(list.cells.size(), list.texts.size()); }

/// Nothing for NaN, or beyond the end of the vector.
std::optional<double> numberAt(const MatlabArray& vector, std::size_t index) {
  if (std::min(vector.rows, vector.columns) != 1 || index >= std::max(vector.rows, vector.columns)) return std::nullopt;
  if (lengthOf(vector) > 0) return toNumber(textAt(vector, index));
  const auto entry = std::partition_point(vector.numbers.begin(), vector.numbers.end(),
                                          [&](const MatlabArray::Entry& at) { return at.row + at.column < index; });
  if (entry == vector.numbers.end() || entry->row + entry->column != index) return 0.0;
  return std::isnan(entry->value) ? std::nullopt : std::optional(entry->value);
}

class MatlabModelReader {
 public:
  MatlabModelReader(Source& source, const MatlabArray& fields, const std::string& variable, const ReadOptions& options)
      : source(source),
        fields(fields),
        model(source,
              text({"modelname", "name", "modelid", "id"}, 0).empty() ? variable
                                                                      : text({"modelname", "name", "modelid", "id"}, 0),
              options) {}

  NetworkBuilder read() {
    const MatlabArray& matrix = fields.field("s");
    if (matrix.rows != lengthOf(fields.field("mets")) || matrix.columns != lengthOf(fields.field("rxns")))
      source.fail(0, "the matrix S does not have a row for each of mets and a column for each of rxns");
    for (std::size_t row = 0; row < matrix.rows; row++) readMetabolite(row);
    auto entry = matrix.numbers.begin();
    for (std::size_t column = 0; column < matrix.columns; column++) {
      ModelBuilder::Reaction reaction = reactionAt(column);
      for (; entry != matrix.numbers.end() && entry->column == column; ++entry) {
        if (!std::isfinite(entry->value))
          source.fail(0, "the reaction " + inQuotes(reaction.id) + " has a coefficient that is not finite");
        (entry->value < 0 ? reaction.substrates : reaction.products)
            .push_back({static_cast<int>(entry->row), std::abs(entry->value)});
      }
      describeReaction(model.addReaction(reaction), column);
    }
    for (std::size_t gene = 0; gene < lengthOf(fields.field("genes")); gene++)
      if (!text({"genes"}, gene).empty())
        model.addGene(text({"genes"}, gene), text({"genenames", "geneshortnames"}, gene));
    return model.finish();
  }

 private:
  /// From the first of the fields that has one; each program has names of its own.
  std::string_view text(std::initializer_list<std::string_view> names, std::size_t index) const {
    source.poll.throwIfStopped();
    for (const std::string_view name : names)
      if (const std::string_view value = textAt(fields.field(name), index); !value.empty()) return value;
    return {};
  }

  std::string_view idAt(std::string_view list, std::size_t index) const {
    if (text({list}, index).empty())
      source.fail(0, "entry " + std::to_string(index + 1) + " of " + std::string(list) + " is empty");
    return text({list}, index);
  }

  void readMetabolite(std::size_t row) {
    const int node = model.builder.addNode(idAt("mets", row), NodeType::Compound, text({"metnames"}, row));
    std::string_view compartment = compartmentInId(text({"mets"}, row));
    if (const double number = numberAt(fields.field("metcomps"), row).value_or(0);
        number >= 1 && number <= static_cast<double>(lengthOf(fields.field("comps")))) {
      compartment = text({"comps"}, static_cast<std::size_t>(number) - 1);
      describeNode(model.builder, node, Attribute::compartmentName,
                   text({"compnames"}, static_cast<std::size_t>(number) - 1));
    }
    describeNode(model.builder, node, Attribute::compartment, compartment);
    describeNode(model.builder, node, Attribute::formula, text({"metformulas"}, row));
    for (const char* name : {"metcharges", "metcharge"})
      if (const std::optional<double> charge = numberAt(fields.field(name), row))
        describeNode(model.builder, node, "charge", numberText(*charge));
    References references;
    references.addList("kegg.compound", text({"metkeggid"}, row));
    references.addList("chebi", text({"metchebiid"}, row));
    references.addList("seed.compound", text({"metseedid"}, row));
    references.addList("bigg.metabolite", text({"metbiggid"}, row));
    references.giveTo(model.builder, node);
  }

  ModelBuilder::Reaction reactionAt(std::size_t column) const {
    ModelBuilder::Reaction reaction;
    reaction.id = idAt("rxns", column);
    reaction.name = text({"rxnnames"}, column);
    reaction.bounds = {numberAt(fields.field("lb"), column), numberAt(fields.field("ub"), column)};
    reaction.direction = reaction.bounds.direction(numberAt(fields.field("rev"), column).value_or(0) != 0);
    reaction.geneRule = text({"grrules"}, column).empty() ? withGeneIds(text({"rules"}, column))
                                                          : std::string(text({"grrules"}, column));
    return reaction;
  }

  /// The field `rules` has x(3) for the third gene.
  std::string withGeneIds(std::string_view rule) const {
    std::string named;
    for (std::size_t at = 0; (at = rule.find("x(")) != std::string_view::npos;) {
      named.append(rule.substr(0, at));
      rule.remove_prefix(at + 2);
      const std::string_view gene =
          idAt("genes", static_cast<std::size_t>(toInteger(takeUntil(rule, ')')).value_or(0)) - 1);
      source.imply(gene.size() / 16);
      named.append(gene);
    }
    return named.append(rule);
  }

  void describeReaction(int node, std::size_t column) {
    setObjective(model.builder, node, numberAt(fields.field("c"), column).value_or(0));
    const MatlabArray& subsystems = fields.field("subsystems");
    for (std::size_t at = 0; column < subsystems.cells.size() && at < lengthOf(subsystems.cells[column]); at++)
      if (const std::string_view name = textAt(subsystems.cells[column], at); !name.empty())
        model.builder.addAttribute(node, Attribute::pathway, name);
    References references;
    references.addEcNumbers(text({"rxnecnumbers", "eccodes"}, column));
    references.addList("kegg.reaction", text({"rxnkeggid"}, column));
    references.giveTo(model.builder, node);
  }

  Source& source;
  const MatlabArray& fields;
  ModelBuilder model;
};

}  // namespace

NetworkBuilder readCobraMatlab(Source& source, const ReadOptions& options) {
  constexpr std::size_t mostFields = 1000;
  const auto variables = parseMatlab(source);
  const auto isModel = [](const auto& variable) {
    const MatlabArray& fields = variable.second;
    return fields.fieldNames.size() <= mostFields && lengthOf(fields.field("mets")) > 0 &&
           lengthOf(fields.field("rxns")) > 0;
  };
  const auto model = std::find_if(variables.begin(), variables.end(), isModel);
  if (model == variables.end())
    source.fail(0, "this MATLAB file has no COBRA model, which is a structure with the fields S, mets and rxns");
  if (std::any_of(model + 1, variables.end(), isModel))
    source.warn(0, "of its models only the first, " + inQuotes(model->first) + ", is read");
  return MatlabModelReader(source, model->second, model->first, options).read();
}

}  // namespace Gecode::Graphs
