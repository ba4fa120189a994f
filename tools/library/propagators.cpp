// The propagators of the installed header.
#include "hex/propagators/user_search.hpp"
#include "tools/library/contents.hpp"

namespace hexane {
namespace {

Literal checked(Literal literal, hex::UserAssignment& assignment) {
  if (!assignment.has_literal(literal)) {
    throw Error(std::to_string(literal) + " is no literal of this search");
  }
  return literal;
}

/// What is the same before a search and in it.
template <typename Interface, typename Inner>
class Common : public Interface {
 public:
  explicit Common(Inner& inner) : inner_(inner) {}

  std::optional<bool> value(Literal literal) override { return inner_.value(checked(literal, inner_)); }
  std::uint32_t decision_level() override { return inner_.decision_level(); }
  Literal add_literal() override { return inner_.add_literal(); }
  bool propagate() override { return inner_.propagate(); }

 protected:
  void check_all(const std::vector<Literal>& literals) {
    std::ranges::for_each(literals, [&](Literal literal) { checked(literal, inner_); });
  }

  Inner& inner_;
};

class InSearch final : public Common<Propagation, hex::UserSearch> {
 public:
  using Common::Common;

  void add_watch(Literal literal) override { inner_.set_watch(checked(literal, inner_), true); }
  bool add_nogood(const std::vector<Literal>& nogood) override {
    check_all(nogood);
    return inner_.add_nogood(nogood, false, false);
  }
};

class BeforeSearch final : public Common<PropagationSetup, tools::PropagatorSetup> {
 public:
  BeforeSearch(tools::PropagatorSetup& setup, tools::Control& control) : Common(setup), control_(control) {}

  void add_watch(Literal literal) override { inner_.set_watch(checked(literal, inner_), std::nullopt, true); }
  bool add_nogood(const std::vector<Literal>& nogood) override {
    check_all(nogood);
    return inner_.add_nogood(nogood);
  }

  Literal literal(const std::string& atom) override {
    return hex::user_literal_of(control_.steps().literal_of(library::term_of(atom, symbols())));
  }

  std::vector<std::pair<Terms, Literal>> atoms(const std::string& name, std::size_t arity) override {
    const bool is_negated = name.starts_with('-');
    const grounder::Signature wanted{symbols().intern(name.substr(is_negated ? 1 : 0)),
                                     static_cast<std::uint32_t>(arity), is_negated};
    control_.steps().make_atoms(wanted);
    std::vector<std::pair<Terms, Literal>> found;
    grounder::for_each_atom(
        control_.steps().program(), symbols(),
        [&](grounder::Signature predicate) { return predicate == wanted; },
        [&](grounder::Symbol atom, grounder::Literal literal) {
          found.emplace_back(library::texts_of(symbols().arguments(atom), symbols()),
                             hex::user_literal_of(literal));
        });
    return found;
  }

 private:
  grounder::SymbolTable& symbols() { return control_.context().symbols; }

  tools::Control& control_;
};

class Adapter final : public tools::Propagator {
 public:
  Adapter(std::string its_name, std::shared_ptr<hexane::Propagator> user, tools::Control& control)
      : Propagator(std::move(its_name)), user_(std::move(user)), control_(control) {
    decides = true;
  }

  void init(tools::PropagatorSetup& setup) override {
    BeforeSearch view(setup, control_);
    user_->init(view);
  }
  void propagate(hex::UserSearch& search, hex::UserLiterals changes) override {
    InSearch view(search);
    user_->propagate(view, {changes.begin(), changes.end()});
  }
  void undo(hex::UserSearch& /*search*/, hex::UserLiterals changes) override {
    user_->undo({changes.begin(), changes.end()});
  }
  void check(hex::UserSearch& search) override {
    InSearch view(search);
    user_->check(view);
  }
  Literal decide(hex::UserSearch& search, Literal fallback) override {
    const Literal chosen = user_->decide(fallback);
    return chosen == fallback || chosen == 0 ? 0 : checked(chosen, search);
  }

 private:
  std::shared_ptr<hexane::Propagator> user_;
  tools::Control& control_;
};

}  // namespace

std::unique_ptr<tools::Propagator> library::adapted(std::string name, std::shared_ptr<Propagator> propagator,
                                                    tools::Control& control) {
  return std::make_unique<Adapter>(std::move(name), std::move(propagator), control);
}

}  // namespace hexane
