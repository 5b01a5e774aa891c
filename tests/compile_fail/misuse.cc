// Compiles as it stands. Each MISUSE macro adds one way to cheat the model,
// or one slip, which must not.

#include <vector>

#include <lockstep/plugin.h>

namespace lockstep {

struct Program {
  struct Message {
#ifdef MISUSE_real_field
    double declared;
#else
    uint32_t declared;
#endif
#ifdef MISUSE_undeclared_field
    uint32_t smuggled;
#endif
  };
  const PerNode<int>* everyone;
  int shared;

#ifndef MISUSE_no_widths
  auto widths(const Knowledge& /*known*/) const { return Widths(8); }
#endif

  void Step(auto& node, int& own, [[maybe_unused]] bool input) const {
    own = 1;
    node.Broadcast({});
#if defined(MISUSE_index_state)
    own = (*everyone)[node.id() + 1];
#elif defined(MISUSE_reach_graph)
    own = static_cast<int>(node.view_.targets[0]);
#elif defined(MISUSE_write_shared)
    shared = own;
#endif
  }
};

struct Beeper {
  using Message = Beep;
  void Step(auto& node) const {
    node.Broadcast({});
#if defined(MISUSE_beep_port)
    node.inbox();
#elif defined(MISUSE_beep_send)
    node.Send(0, {});
#endif
  }
};

struct Answer {
  using Message = Beep;
#ifdef MISUSE_output_by_value
  using Own = int;
#else
  using Own = int&;
#endif
  void Step(auto& node, Own own) const {
#ifdef MISUSE_output_temporary
    node.SetOutput(own + 0, 1);
#else
    node.SetOutput(own, 1);
#endif
  }
};

void Use(Network& net, const NodeSet& input) {
  PerNode<int> states(net.size());
  net.Run("program", Program{&states, 0}, {.budget = 1}, states, input);
#ifdef MISUSE_vector_state
  PerNode<std::vector<int>> lists(net.size());
  net.Local(
      "fill", nullptr, [](auto&, auto& list) { list.push_back(1); }, lists);
#endif
  net.Run("beeper", Beeper{}, {.budget = 1});
  net.Run("answer", Answer{}, {.budget = 1}, states);
}

}  // namespace lockstep
