// The elements of a theory atom as one term.

#include <utility>

#include "grounder/constructs/construct_producer.hpp"
#include "grounder/integers/kind.hpp"
#include "grounder/symbols/theory_atom.hpp"

namespace hexane::grounder {
namespace {

/// The rows of its elements are the key, an element, and a name that no other list has.
class ListProducer final : public ConstructProducer {
 public:
  ListProducer(Construct construct, const Construct::Aggregate& detail, Database& database)
      : ConstructProducer(std::move(construct), {detail.elements}, database), detail_(detail) {}

 private:
  void update(Tuple key) override {
    if (std::ranges::count(settled_rules(), false) > 0) {
      throw InputError(construct().location,
                       "a condition of this theory atom depends on the atom's own rule");
    }
    std::vector<Symbol> result(key.begin(), key.end());
    if (!rows_of(construct().result, result).empty()) {
      return;
    }
    const Relation& rows = relation(detail_.elements);
    std::vector<Symbol> elements;
    for (const Row row : rows_of(detail_.elements, result)) {
      elements.push_back(rows.literal(row) == kTrue ? rows[row][key.size()]
                                                    : conditional(rows[row], rows.literal(row)));
    }
    const Symbol list = TheoryAtom::list_of(std::move(elements), database().symbols());
    // The body may have given the list its value already, as an atom's argument.
    for (const Row row : rows_of(construct().asked, result)) {
      if (const Tuple asked = relation(construct().asked)[row];
          detail_.is_assignment || asked.back() == list) {
        result.push_back(list);
        database().derive(HeadKind::kDisjunction, relation(construct().result), result, {});
        return;
      }
    }
  }

  // An explanation leaves facts open, so it needs conditions even where the user may not write any.
  Symbol conditional(Tuple row, Literal condition) {
    SymbolTable& symbols = database().symbols();
    GroundProgram& program = database().program();
    const Symbol element = row[row.size() - 2];
    if (detail_.function == ast::Aggregate::Function::kList && program.inputs.empty()) {
      const Tuple terms = symbols.arguments(element);
      throw InputError(construct().location,
                       "the condition of the element " +
                           theory_term_text(terms.empty() ? element : terms[0], symbols) +
                           " is no fact; only facts may choose the elements of this atom");
    }
    return conditional_element(element, row, condition, construct().origin, program, symbols);
  }

  Construct::Aggregate detail_;
};

}  // namespace

std::unique_ptr<Producer> make_list(Construct construct, Database& database) {
  const auto detail = std::get<Construct::Aggregate>(construct.detail);
  return std::make_unique<ListProducer>(std::move(construct), detail, database);
}

}  // namespace hexane::grounder
