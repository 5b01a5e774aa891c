// --edge-load.
#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

TEST_CASE("--edge-load names the edge with the most bits in --messages") {
  const Shell shell;
  shell.Write("g", "a b\nb c\nc d\nb d\nd e\ne f\n");
  const std::string run = "lockstep run det-ruling g -k 2 --bandwidth 5";
  const Record record =
      Record::parse(shell.Out(run + " --edge-load --messages m --json"));
  REQUIRE(record["heaviest_edge"].size() == 2);
  const std::string low = record["heaviest_edge"][0];
  const std::string high = record["heaviest_edge"][1];
  CHECK(shell.Out("awk -F, 'NR > 1 { bits[$3 < $4 ? $3 $4 : $4 $3] += $5 } "
                  "END { for (e in bits) print bits[e], e }' m | "
                  "sort -k1,1nr -k2 | sed -n 1p") ==
        record["heaviest_edge_bits"].dump() + " " + low + high + "\n");
  CHECK(record["phases"][0].contains("heaviest_edge_bits"));
  CheckContains(
      shell.Out(run + " --edge-load"),
      {"on the heaviest edge, between '" + low + "' and '" + high + "'"});
  CHECK(shell.Out(run + " --json").find("heaviest") == std::string::npos);

  const Record silent =
      Record::parse(shell.Out("lockstep run luby path:1 --edge-load --json"));
  CHECK(silent["heaviest_edge_bits"] == 0);
  CHECK(silent["heaviest_edge"] == Record::array());
}

TEST_CASE("--edge-load is in a run's name and key only if it is on") {
  const Shell shell;
  const std::string sweep =
      "lockstep sweep --algorithm flood --graph path:2 --threads 1 -o r";
  shell.Out(sweep);
  CHECK(shell.Out("lockstep export r --to csv").find("heaviest") ==
        std::string::npos);
  shell.Out(sweep + " --edge-load=false,true");
  const auto records = Records(shell.Read("r"));
  REQUIRE(records.size() == 2);
  CHECK(!records[0].contains("edge_load"));
  CHECK(records[1]["heaviest_edge_bits"] == records[0]["bits"]);
  CheckContains(
      shell.Out("lockstep export r --to csv"),
      {"flood/path:2/threads:1/seed:1,",
       "flood/path:2/edge_load:true/threads:1/seed:1,", ",heaviest_edge_bits,",
       "," + records[0]["bits"].dump() + ",1,0\n"});
}

}  // namespace
}  // namespace lockstep::testing
