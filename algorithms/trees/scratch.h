#pragma once

namespace lockstep {

// Working memory for one step of one node, kept only to save allocations. It is
// emptied here, so nothing passes through it. Uses that are live at the same
// time need different types or tags.
template <class Container, class Tag = void>
[[gnu::noinline]] Container& Scratch() {
  static thread_local Container container;
  if constexpr (requires { container.clear(); }) {
    container.clear();
  } else {
    container.Clear();
  }
  return container;
}

}  // namespace lockstep
