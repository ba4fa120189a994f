#pragma once

#include <cstdint>
#include <initializer_list>
#include <random>
#include <utility>
#include <vector>

namespace hexane::reference {

// Random draws that are the same with every standard library. To keep them the same with every compiler,
// never draw in two arguments of one call: their order is unspecified, unlike that of a braced list.
class Dice {
 public:
  explicit Dice(std::uint32_t seed) : engine_(seed) {}

  int between(int low, int high) {
    return low + static_cast<int>(below(static_cast<std::size_t>(high - low) + 1));
  }
  bool percent(int chance) { return between(1, 100) <= chance; }

  template <typename Item>
  Item pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

  template <typename Item>
  Item pick(std::initializer_list<Item> items) {
    return items.begin()[below(items.size())];
  }

  // Between `low` and `high` results of `make`.
  template <typename Make>
  auto several(int low, int high, Make make) {
    std::vector<decltype(make())> items;
    for (int left = between(low, high); left > 0; --left) {
      items.push_back(make());
    }
    return items;
  }

  template <typename Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t size = items.size(); size > 1; --size) {
      std::swap(items[size - 1], items[below(size)]);
    }
  }

 private:
  std::size_t below(std::size_t limit) { return engine_() % limit; }

  std::mt19937 engine_;
};

}  // namespace hexane::reference
