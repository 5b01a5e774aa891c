#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/runtime/network.h>

namespace lockstep {

void Network::Phase(std::string_view name, Rounds budget,
                    absl::FunctionRef<void()> body) {
  const Scope phase(ledger_, name);
  const uint64_t start = ledger_.now();
  const Rounds end = budget + start;
  body();
  if (ledger_.now() > end.count()) {
    FailModel(absl::StrCat("phase ", Quoted(ledger_.path()), ", round ",
                           ledger_.now(), ": took ", ledger_.now() - start,
                           " rounds, but its budget is ", budget.count()));
  }
  const Scope idle(ledger_, "idle");
  ledger_.WaitUntil(end);
}

}  // namespace lockstep
