// A rule that is lost: one that defines a predicate from the input, or the choice of a compared predicate.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/mending/mutations.hpp"

namespace hexane::analysis::mending {
namespace {

constexpr std::uint32_t kMaxArity = 3;

class Definer {
 public:
  Definer(Mutator& mutator, Signature predicate)
      : mutator_(mutator), predicate_(predicate), name_(mutator.name(predicate)) {
    for (std::size_t slot = 0; slot < mutator.draft.size(); ++slot) {
      if (const Piece* piece = mutator.draft[slot]; piece != nullptr) {
        piece->outline.derives(predicate) ? definers_.push_back(slot) : void();
        anchor_ = anchor_ && mutator.draft[*anchor_]->outline.reads(predicate) ? anchor_ : slot;
      }
    }
  }

  void define_domain() {
    for (const Signature source : whole_.defined) {
      const double rarity = material_.given.contains(source) ? 3.4 : 4.6;
      std::vector<std::string> rules;
      for (std::uint32_t position = 0;
           position < source.arity && source != predicate_ && source.arity <= kMaxArity; ++position) {
        if (!whole_.is_defined(predicate_) || material_.given.contains(source)) {
          offer({rules.emplace_back(fmt::format("{}(X) :- {}.", name_, atom_with(source, position, "X")))},
                rarity);
        }
      }
      if (rules.size() == 2 && !whole_.clash({source, 0}, {source, 1})) {
        offer(rules, rarity);
      }
      if (source.arity == 2 && !whole_.is_defined(predicate_)) {
        define_by_join(source);
      }
    }
    for (const Name constant : material_.numbers) {
      offer({fmt::format("{}(1..{}).", name_, mutator_.name(constant))}, 3.4);
      offer({fmt::format("{}({}).", name_, mutator_.name(constant))}, 3.6);
    }
  }

  void define_choice() {
    const std::vector<Filler> lasts = fillers_for(predicate_.arity - 1, predicate_.arity == 1 ? "X" : "Y");
    for (const Filler& first : predicate_.arity == 1 ? std::vector<Filler>(1) : fillers_for(0, "X")) {
      for (const Filler& last : lasts) {
        const std::string choice =
            fmt::format("{{ {}({}{}){}{} }}", name_, first.term.empty() ? "" : first.term + ",", last.term,
                        last.atom.empty() ? "" : " : ", last.atom);
        const std::string end = first.atom.empty() ? "." : " :- " + first.atom + ".";
        if (first.term.empty() || !first.atom.empty()) {
          offer_with_bounds(choice, end);
        }
      }
    }
  }

 private:
  /// An argument, and the atom that gives it its values, if it is a variable.
  struct Filler {
    std::string term;
    std::string atom;
  };

  std::string atom_with(Signature source, std::uint32_t position, const std::string& variable) const {
    std::vector<std::string> arguments(source.arity, "_");
    arguments[position] = variable;
    return fmt::format("{}({})", mutator_.name(source), fmt::join(arguments, ","));
  }

  void offer(const std::vector<std::string>& rules, double rarity) const {
    const std::string text = fmt::format("{}", fmt::join(rules, " "));
    if (anchor_) {
      mutator_.add(definers_.empty() ? *anchor_ : definers_.back(), rules,
                   rarity + (definers_.empty() ? 0 : 1), fmt::format("Add '{}'", text));
    }
    for (const std::size_t slot : rules.size() == 1 ? definers_ : std::vector<std::size_t>()) {
      mutator_.replace(slot, text, rarity + 1.6, fmt::format("Replace a rule for {} by '{}'", name_, text),
                       0.5);
    }
  }

  void define_by_join(Signature binary) const {
    for (const Signature unary : whole_.defined) {
      for (std::uint32_t position = 0; position < 2 && unary.arity == 1 && !material_.given.contains(unary);
           ++position) {
        if (!whole_.clash({binary, position}, {unary, 0})) {
          offer({fmt::format("{}(X) :- {}({}), {}(Y).", name_, mutator_.name(binary),
                             position == 0 ? "Y,X" : "X,Y", mutator_.name(unary))},
                material_.wanted.contains(unary) ? 4.4 : 5.4);
        }
      }
    }
  }

  std::vector<Filler> fillers_for(std::uint32_t position, const std::string& variable) const {
    constexpr std::size_t kFewNames = 3;
    const Column column{predicate_, position};
    std::vector<Filler> fillers;
    for (const Signature source : whole_.defined) {
      const bool is_domain = !material_.wanted.contains(source) || material_.given.contains(source);
      for (std::uint32_t place = 0; place < source.arity && is_domain &&
                                    source.arity <= (material_.given.contains(source) ? kMaxArity : 1);
           ++place) {
        if (!whole_.clash({source, place}, column)) {
          fillers.push_back({variable, atom_with(source, place, variable)});
        }
      }
    }
    const Material::Values* values = whole_.values_of(column);
    if (values != nullptr && values->others == 0) {
      std::ranges::for_each(material_.numbers,
                            [&](Name constant) { fillers.push_back({"1.." + mutator_.name(constant)}); });
    } else if (values != nullptr && values->some.size() <= kFewNames) {
      std::set<std::string> names;
      std::ranges::for_each(values->some,
                            [&](Symbol value) { names.insert(mutator_.symbols.to_string(value)); });
      fillers.push_back({fmt::format("({})", fmt::join(names, ";"))});
    }
    return fillers;
  }

  void offer_with_bounds(const std::string& choice, const std::string& end) const {
    offer({choice + end}, 4.8);
    offer({fmt::format("1 {} 1{}", choice, end)}, 4.8);
    for (const Name constant : material_.numbers) {
      offer({fmt::format("{0} {1}{2}", choice, mutator_.name(constant), end)}, 4.9);
      offer({fmt::format("{1} {0} {1}{2}", choice, mutator_.name(constant), end)}, 5);
    }
  }

  Mutator& mutator_;
  const Material& material_ = mutator_.material;
  const Peers& whole_ = mutator_.peers();
  Signature predicate_;
  std::string name_;
  std::vector<std::size_t> definers_;
  /// Its first reader, or else the last statement.
  std::optional<std::size_t> anchor_;
};

}  // namespace

void add_definitions(Mutator& mutator) {
  const Material& material = mutator.material;
  for (const Signature predicate : mutator.peers().read) {
    // Only a comparison can tell that a predicate has too few atoms.
    const bool is_doubtful = !mutator.peers().is_defined(predicate) ||
                             (!material.wanted.empty() && !material.given.contains(predicate));
    if (predicate.arity == 1 && !predicate.is_negated && is_doubtful &&
        !material.wanted.contains(predicate)) {
      Definer(mutator, predicate).define_domain();
    }
  }
  for (const Signature predicate : material.wanted) {
    if ((predicate.arity == 1 || predicate.arity == 2) && !material.given.contains(predicate)) {
      Definer(mutator, predicate).define_choice();
    }
  }
}

}  // namespace hexane::analysis::mending
