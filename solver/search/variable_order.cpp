#include "solver/search/variable_order.hpp"

#include <iterator>
#include <ranges>
#include <utility>

namespace hexane::solver {

namespace {
constexpr double kMaxIncrement = 1e150;
}

void VariableOrder::add_variable(double activity) {
  activities_.push_back(activity);
  places_.push_back(kAbsent);
  restore(static_cast<Variable>(places_.size() - 1));
}

void VariableOrder::bump(Literals literals, double decay) {
  for (const Literal literal : literals) {
    raise(literal.variable(), increment_);
  }
  // Raising the increment has the effect of lowering every activity.
  increment_ /= decay;
  if (increment_ > kMaxIncrement) {
    rescale();
  }
}

void VariableOrder::rescale() {
  for (double& activity : activities_) {
    activity /= kMaxIncrement;
  }
  for (Entry& entry : heap_) {
    entry.activity /= kMaxIncrement;
  }
  increment_ /= kMaxIncrement;
}

Variable VariableOrder::most_active(const Assignment& assignment) {
  return most_active_without(assignment, [](Variable) { return false; }).value();
}

void VariableOrder::wake(Variable variable) {
  const std::uint32_t rank = std::exchange(places_[variable], kAbsent) - kResting;
  const std::uint64_t bit = std::uint64_t{1} << (rank % kWordBits);
  if (std::uint64_t& word = candidates_[rank / kWordBits]; (word & bit) != 0) {
    word &= ~bit;
    push(variable);
  }
}

void VariableOrder::put_all_to_rest() {
  const auto is_awake = [&](Variable variable) { return places_[variable] < kResting; };
  const auto is_before = [&](Variable a, Variable b) { return activities_[a] > activities_[b]; };
  std::erase_if(resting_, is_awake);
  const std::ptrdiff_t sorted = std::ssize(resting_);
  std::ranges::copy_if(std::views::iota(Variable{0}, static_cast<Variable>(places_.size())),
                       std::back_inserter(resting_), is_awake);
  std::stable_sort(resting_.begin() + sorted, resting_.end(), is_before);
  std::inplace_merge(resting_.begin(), resting_.begin() + sorted, resting_.end(), is_before);
  candidates_.assign(resting_.size() / kWordBits + 1, 0);
  for (std::uint32_t rank = 0; rank < resting_.size(); ++rank) {
    places_[resting_[rank]] = kResting + rank;
    restore(resting_[rank]);
  }
  heap_.clear();
  pops_ = 0;
}

void VariableOrder::sift_up(std::uint32_t position, Entry entry) {
  while (position > 0 && heap_[(position - 1) / 2].activity < entry.activity) {
    place(position, heap_[(position - 1) / 2]);
    position = (position - 1) / 2;
  }
  place(position, entry);
}

void VariableOrder::pop() {
  ++pops_;
  places_[heap_.front().variable] = kAbsent;
  const Entry last = heap_.back();
  const auto size = static_cast<std::uint32_t>(heap_.size() - 1);
  std::uint32_t position = 0;
  for (std::uint32_t child = 1; child < size; child = 2 * position + 1) {
    child += heap_[child + 1].activity > heap_[child].activity ? 1U : 0U;
    if (heap_[child].activity <= last.activity) {
      break;
    }
    place(position, heap_[child]);
    position = child;
  }
  if (size > 0) {
    place(position, last);
  }
  heap_.pop_back();
}

}  // namespace hexane::solver
