#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace hexane::solver {

/// Many short lists in one allocation.
template <typename T>
class JaggedArray {
 public:
  JaggedArray() = default;

  /// Makes `size` lists, and puts each value into the list that its pair names, in order.
  JaggedArray(std::size_t size, const std::vector<std::pair<std::uint32_t, T>>& entries)
      : items_(entries.size()), starts_(size + 2, 0) {
    for (const auto& entry : entries) {
      ++starts_[entry.first + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const auto& [list, value] : entries) {
      items_[starts_[list + 1]++] = value;
    }
    starts_.pop_back();
  }

  std::uint32_t size() const { return static_cast<std::uint32_t>(starts_.size() - 1); }

  std::span<const T> operator[](std::size_t list) const {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }
  std::span<T> operator[](std::size_t list) {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }

  void push_back(std::span<const T> list) {
    items_.insert(items_.end(), list.begin(), list.end());
    starts_.push_back(static_cast<std::uint32_t>(items_.size()));
  }

  void append(JaggedArray more) {
    if (size() == 0) {
      *this = std::move(more);
      return;
    }
    for (std::uint32_t list = 0; list < more.size(); ++list) {
      push_back(more[list]);
    }
  }

  void clear() {
    items_.clear();
    starts_.resize(1);
  }

 private:
  std::vector<T> items_;
  std::vector<std::uint32_t> starts_{0};
};

}  // namespace hexane::solver
