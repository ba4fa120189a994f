#include "solver/portfolio/exchange.hpp"

#include <algorithm>
#include <memory>

namespace hexane::solver {

class Exchange::Port final : public Propagator {
 public:
  Port(Exchange& exchange, Variable shared_variables)
      : exchange_(exchange), shared_variables_(shared_variables) {}

  void on_learned(Literals nogood, std::uint32_t glue) override {
    if (glue > kMaxGlue || nogood.size() > kMaxSize ||
        std::ranges::max(nogood).variable() >= shared_variables_) {
      return;
    }
    const std::scoped_lock lock(exchange_.mutex_);
    Message& message = exchange_.ring_[exchange_.sent_++ % kCapacity];
    message.sender = this;
    message.nogood.assign(nogood.begin(), nogood.end());
    message.glue = glue;
  }

  void propagate(Solver& solver) override {
    if (exchange_.sent_.load(std::memory_order_relaxed) == received_) {
      return;
    }
    const std::scoped_lock lock(exchange_.mutex_);
    const std::uint64_t sent = exchange_.sent_;
    for (received_ = std::max(received_, sent - std::min(sent, kCapacity)); received_ < sent; ++received_) {
      // One more glue, so that a nogood that is of no use here can be deleted.
      if (const Message& message = exchange_.ring_[received_ % kCapacity]; message.sender != this) {
        solver.learn(message.nogood, message.glue + 1);
        solver.options().techniques.note_act(&Techniques::sharing);
      }
    }
  }

 private:
  static constexpr std::uint32_t kMaxGlue = 4;
  static constexpr std::size_t kMaxSize = 40;

  Exchange& exchange_;
  Variable shared_variables_;
  std::uint64_t received_ = 0;
};

void Exchange::connect(Solver& solver) {
  solver.add_propagator(std::make_unique<Port>(*this, solver.assignment().variable_count()));
}

}  // namespace hexane::solver
