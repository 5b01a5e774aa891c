// Supervision::on_message.
#include <string>

#include <absl/strings/str_cat.h>
#include <doctest/doctest.h>

#include "tests/support/graphs.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {
namespace {

// The middle of a path of three broadcasts, and its ends answer by port.
struct Reading {
  struct Message {
    uint32_t count;
    int32_t change;
  };
  auto widths(const Knowledge& /*known*/) const { return Widths(8, 4); }
  void Step(auto& node) const {
    if (node.step() == 0 && node.id() == 1) node.Broadcast({0xab, -3});
    if (node.step() == 1) node.Send(0, {node.id(), 7});
  }
};

// Node 0 sends 70 bits, and node 2 only 3.
struct Uneven {
  using Message = Payload;
  uint64_t max_bits(const Knowledge& /*known*/) const { return 70; }
  void Step(auto& node) const {
    if (node.step() != 0 || node.id() == 1) return;
    BitWriter& writer = node.Compose();
    node.Broadcast(node.id() == 0 ? writer.Put(0x12, 64).Put(0x3f, 6)
                                  : writer.Put(5, 3));
  }
};

template <class Program>
std::string Transcribed(uint64_t bandwidth) {
  const Graph graph = Generated("path:3");
  std::string rows;
  Setup setup = {.bandwidth = bandwidth};
  setup.supervision.on_message = [&](const SentMessage& sent) {
    absl::StrAppend(&rows, sent.round, std::string(sent.phase), sent.from, ">",
                    sent.to, "/", sent.bits, "=", std::string(sent.value), ";");
  };
  TestNetwork test(graph, setup);
  test.net.Run(":", Program{}, {.budget = 2, .fragment = true});
  return rows;
}

TEST_CASE("each message is reported with its fields, or fragment by fragment") {
  CHECK(Transcribed<Reading>(32) ==
        "0:1>0/12=171 -3;0:1>2/12=171 -3;1:0>1/12=0 7;1:2>1/12=2 7;");
  CHECK(Transcribed<Reading>(8) ==
        "0:1>0/8=0xab;0:1>2/8=0xab;1:1>0/4=0x5;1:1>2/4=0x5;"
        "2:0>1/8=0x00;2:2>1/8=0x02;3:0>1/4=0xe;3:2>1/4=0xe;");
  CHECK(Transcribed<Uneven>(kUnlimited) ==
        "0:0>1/70=0x3f0000000000000012;0:2>1/3=0x5;");
  CHECK(Transcribed<Uneven>(32) ==
        "0:0>1/32=0x00000012;0:2>1/3=0x5;1:0>1/32=0x00000000;2:0>1/6=0x3f;");
}

}  // namespace
}  // namespace lockstep::testing
