#include <lockstep/engine/audit/finding.h>

namespace lockstep::audit {

std::string_view Explanation(Cause cause) {
  switch (cause) {
    case Cause::kBarrier:
      return "a free global barrier. Whether or when this phase starts depends "
             "on the state of all nodes, as it does after a loop such as "
             "while (!undecided.Empty()), or after Luby. Put that loop in "
             "net.Repeat, or in a net.Phase with a budget.";
    case Cause::kUnevenHalt:
      return "a phase without a budget whose nodes halt at different times, so "
             "that they cannot know when the next starts. Give it a budget, or "
             "let all nodes of a component wake in one step and halt then.";
    case Cause::kLoudRest:
      return "a Repeat body that returns false while the rest of the loop is "
             "not silent. Return false only once no node would send or change "
             "its output.";
    case Cause::kBudget:
      return "a budget computed from the nodes' state, or from net.size(). "
             "Budgets and message widths may depend only on net.knowledge() "
             "and the parameters.";
    case Cause::kLeak:
      return "a value that travelled outside the messages: through a capture "
             "in net.Local, a pointer in the program, or Collect() between "
             "phases.";
    case Cause::kRepeatedDraws:
      return "a loop without Iteration, or two phases of one name. Open "
             "net.Iteration(i) in each pass, so that it draws fresh numbers.";
    case Cause::kUntimedOutput:
      return "an output written without SetOutput, so that `rounds` does not "
             "wait for it. Write it with node.SetOutput.";
    case Cause::kUnrepeatable:
      return "something outside the run: a static variable, a clock, memory "
             "that was never set, or random numbers that are not from "
             "node.random().";
  }
  return "";
}

}  // namespace lockstep::audit
