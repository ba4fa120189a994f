#include "hex/propagators/user_search.hpp"

#include <algorithm>

namespace hexane::hex {

using solver::Literal;

UserSearch::UserSearch(solver::Solver& solver, const solver::LiteralMap& image, UserPropagators& propagators,
                       std::size_t thread)
    : solver_(solver), image_(image), propagators_(propagators), thread_(thread) {
  for (UserPropagator* propagator : propagators.all) {
    Listener& listener = listeners_.emplace_back(Listener{propagator});
    for (const auto& [literal, threads] : propagator->watches) {
      change_watch(listener, literal, ((threads >> thread) & 1U) != 0);
    }
  }
}

void UserSearch::number_new_variables() {
  const auto first = static_cast<solver::Variable>(numbers_.size());
  numbers_.resize(assignment_.variable_count());
  for (UserLiteral atom = 1; first == 0 && atom <= atom_count_; ++atom) {
    const Literal image = image_(program_literal_of(atom));
    numbers_[image.variable()].push_back(image.is_positive() ? atom : -atom);
  }
  for (solver::Variable variable = first; variable < numbers_.size(); ++variable) {
    if (numbers_[variable].empty()) {
      others_.push_back(variable);
      numbers_[variable].push_back(atom_count_ + std::ssize(others_));
    }
  }
}

UserLiteral UserSearch::size() {
  number_new_variables();
  return atom_count_ + std::ssize(others_);
}

Literal UserSearch::image_of(UserLiteral literal) {
  if (literal != 0 && literal <= atom_count_ && literal >= -atom_count_) {
    return image_(program_literal_of(literal));
  }
  require(literal);
  return {others_[static_cast<std::size_t>(std::abs(literal) - atom_count_ - 1)], literal > 0};
}

std::optional<bool> UserSearch::value(UserLiteral literal) {
  const Literal image = image_of(literal);
  return assignment_.is_assigned(image) ? std::optional(assignment_.is_true(image)) : std::nullopt;
}

UserLiterals UserSearch::trail() {
  number_new_variables();
  for (const Literal literal : assignment_.trail().subspan(trail_sizes_.size() - 1)) {
    for (const UserLiteral number : numbers_[literal.variable()]) {
      trail_.push_back(literal.is_positive() ? number : -number);
    }
    trail_sizes_.push_back(trail_.size());
  }
  return trail_;
}

std::size_t UserSearch::trail_size_at(solver::Level level) {
  trail();
  return trail_sizes_[assignment_.size_at(level)];
}

bool UserSearch::add_nogood(UserLiterals nogood, bool is_tagged, bool is_locked) {
  std::vector<Literal> images;
  std::ranges::for_each(nogood, [&](UserLiteral literal) { images.push_back(image_of(literal)); });
  if (is_tagged || !std::ranges::all_of(nogood, [&](UserLiteral literal) { return is_atom(literal); })) {
    images.push_back(guard_);
  } else if (is_locked) {
    current_->locked.emplace(nogood.begin(), nogood.end());
  }
  if (current_->propagator->log) {
    current_->log.emplace(nogood.begin(), nogood.end());
  }
  return solver_.learn_now(images, is_locked);
}

UserLiteral UserSearch::add_literal() {
  const Literal variable = guard_ == solver::kTrue ? solver_.add_variable() : solver_.add_switch();
  number_new_variables();
  return numbers_[variable.variable()].front();
}

void UserSearch::change_watch(Listener& listener, UserLiteral literal, bool is_on) {
  const std::uint32_t index = image_of(literal).index();
  listener.watches.resize(std::max<std::size_t>(listener.watches.size(), index + 1));
  Few& watches = listener.watches[index];
  auto* const begin = watches.data();
  const auto position = std::find(begin, begin + watches.size(), literal) - begin;
  if (is_on && position == std::ssize(watches)) {
    watches.push_back(literal);
  } else if (!is_on && position < std::ssize(watches)) {
    watches.erase(watches.begin() + position);
  }
}

void UserSearch::set_watch(UserLiteral literal, bool is_on) {
  if (has_watch(literal) != is_on) {
    change_watch(*current_, literal, is_on);
    if (is_atom(literal)) {
      current_->watch_changes[literal] = is_on;
    }
  }
}

bool UserSearch::has_watch(UserLiteral literal) {
  const std::uint32_t index = image_of(literal).index();
  return index < current_->watches.size() && std::ranges::count(current_->watches[index], literal) > 0;
}

template <typename Callback>
bool UserSearch::call(Listener& listener, const Callback& callback) {
  const std::uint32_t size = assignment_.size();
  const solver::Variable variables = assignment_.variable_count();
  current_ = &listener;
  try {
    if (!propagators_.has_failed()) {
      callback(*listener.propagator);
    }
  } catch (...) {
    propagators_.note_failure();
  }
  if (propagators_.has_failed() && !undone_level_) {
    throw solver::Cancelled();
  }
  return assignment_.size() != size || assignment_.variable_count() != variables || solver_.has_conflict();
}

void UserSearch::note_level(Listener& listener, std::uint32_t first_read) const {
  if (listener.frames.empty() || listener.frames.back().level < assignment_.current_level()) {
    listener.frames.push_back({assignment_.current_level(), listener.told.size(), first_read});
  }
}

bool UserSearch::tell_changes(Listener& listener) {
  const std::uint32_t first_read = std::exchange(listener.read, assignment_.size());
  const std::size_t first_told = listener.told.size();
  for (const Literal literal : assignment_.trail().subspan(first_read)) {
    if (literal.index() < listener.watches.size() && !listener.watches[literal.index()].empty()) {
      note_level(listener, first_read);
      std::ranges::copy(listener.watches[literal.index()], std::back_inserter(listener.told));
    }
  }
  const UserLiterals changes = UserLiterals(listener.told).subspan(first_told);
  return !changes.empty() && call(listener, [&](UserPropagator& user) { user.propagate(*this, changes); });
}

bool UserSearch::check(Listener& listener) {
  if (listener.propagator->always_undoes) {
    note_level(listener, listener.read);
  }
  return call(listener, [&](UserPropagator& user) { user.check(*this); });
}

void UserSearch::on_fixpoint() {
  if (assignment_.current_level() == solver::kUniversalLevel) {
    return;
  }
  for (Listener& listener : listeners_) {
    if (tell_changes(listener)) {
      return;
    }
    if (listener.propagator->checks_fixpoints &&
        std::exchange(listener.checked, assignment_.size()) != assignment_.size() && check(listener)) {
      return;
    }
  }
}

void UserSearch::on_total_assignment() {
  for (Listener& listener : listeners_) {
    if (listener.propagator->checks_total && check(listener)) {
      return;
    }
  }
}

void UserSearch::on_backtrack() {
  if (trail_sizes_.size() > assignment_.size() + 1) {
    trail_sizes_.resize(assignment_.size() + 1);
    trail_.resize(trail_sizes_.back());
  }
  for (Listener& listener : listeners_) {
    listener.checked = 0;
    listener.read = std::min(listener.read, assignment_.size());
    while (!listener.frames.empty() && listener.frames.back().level > assignment_.current_level()) {
      const Frame frame = listener.frames.back();
      listener.frames.pop_back();
      undone_level_ = frame.level;
      call(listener, [&](UserPropagator& user) {
        user.undo(*this, UserLiterals(listener.told).subspan(frame.first_told));
      });
      undone_level_.reset();
      listener.told.resize(frame.first_told);
      // Some of the changes may lie on lower levels, and so be true still.
      listener.read = std::min(listener.read, frame.first_read);
    }
  }
}

Literal UserSearch::revise(Literal decision) {
  number_new_variables();
  const UserLiteral fallback = numbers_[decision.variable()].front() * (decision.is_positive() ? 1 : -1);
  std::optional<Literal> chosen;
  for (Listener& listener : listeners_) {
    if (listener.propagator->decides && !chosen) {
      call(listener, [&](UserPropagator& user) {
        const UserLiteral literal = user.decide(*this, fallback);
        chosen = literal == 0 ? std::nullopt : std::optional(image_of(literal));
      });
    }
  }
  return chosen && !assignment_.is_assigned(*chosen) ? *chosen : decision;
}

void UserSearch::end() {
  for (Listener& listener : listeners_) {
    UserPropagator& propagator = *listener.propagator;
    for (const auto& [literal, is_on] : listener.watch_changes) {
      propagator.set_watch(literal, thread_, is_on);
    }
    propagator.locked.merge(listener.locked);
    if (propagator.log) {
      propagator.log->merge(listener.log);
    }
  }
}

void UserSearchSlot::begin(solver::Solver& solver, const solver::LiteralMap& image,
                           UserPropagators& propagators, std::size_t thread) {
  search_ = std::make_unique<UserSearch>(solver, image, propagators, thread);
  if (std::ranges::any_of(propagators.all, &UserPropagator::decides)) {
    solver.revise_decisions_by([this](Literal decision) { return search_->revise(decision); });
  }
}

void UserSearchSlot::end(solver::Solver& solver) {
  if (search_) {
    solver.return_to_universal_level();
    solver.revise_decisions_by(nullptr);
    std::exchange(search_, nullptr)->end();
  }
}

}  // namespace hexane::hex
