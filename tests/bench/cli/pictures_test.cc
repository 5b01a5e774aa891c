// report and run --draw.
#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

// The body of r.html after its scripts have run, without them. The browser's
// sandbox does not start as root or in many containers, and the page is ours.
std::string Rendered(const Shell& shell, const std::string& view) {
  const std::string page = shell.Out(
      "HOME=$PWD chromium --headless --no-sandbox --disable-gpu "
      "--disable-background-networking --disable-component-update "
      "--host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile "
      "--dump-dom \"file://$PWD/r.html#" +
      view + '"');
  return page.substr(0, page.find("<script"));
}

size_t Occurrences(const std::string& text, const std::string& part) {
  size_t count = 0;
  for (size_t at = 0; (at = text.find(part, at)) != std::string::npos; ++at) {
    ++count;
  }
  return count;
}

TEST_CASE("the report draws its charts and sorts its table in a browser") {
  const Shell shell;
  shell.Out(
      "lockstep sweep --algorithm luby,beeping-mis --graph grid:4x4 "
      "--graph grid:8x8 --graph grid:9x9 -k 1,2 --seed 1,2 -o a");
  const std::string markup = "</script><img src=x><!--{{script}}";
  shell.Write("<b>.jsonl",
              Variations(Records(shell.Read("a"))[0],
                         {R"({"context":{"commit":"next"},
                              "rounds":10000000000000000})",
                          R"({"context":{"commit":"last"},
                              "rounds":10000000000000001})",
                          R"({"graph":{"source":")" + markup + R"("}})",
                          R"({"seed":9,"error":"<i>boom"})"}));
  shell.Out("lockstep report a '<b>.jsonl' -o r.html");

  const std::string body = Rendered(shell, "sort=-rounds");
  CheckContains(body, {"28 runs from a, &lt;b&gt;.jsonl; 1 failed.",
                       "messages: luby (3), beeping-mis (3)",
                       "rounds by phase: rounds (2)",
                       "rounds by commit: rounds (3)", "&lt;i&gt;boom",
                       "&lt;/script&gt;&lt;img src=x&gt;&lt;!--{{script}}"});
  CHECK(Occurrences(body, "<tr") == 29);
  CHECK(body.find("000,001<") < body.find("000,000<"));
  CHECK(body.find("><img") == std::string::npos);

  const std::string other = Rendered(shell, "x=k&filter=beeping");
  CheckContains(other, {"seconds: luby (2), beeping-mis (2)"});
  CHECK(Occurrences(other, "<tr") == 13);
}

TEST_CASE("a drawing has a dot for each member, and keeps labels as text") {
  const Shell shell;
  shell.Write("g.csv", "source,target\n<a>&,b\nc,d\nb,c\nd,<e>&\n");
  for (const std::string graph : {"grid:9x14", "torus:3x4x5",
                                  "geometric:n=200,d=8", "tree:31", "g.csv"}) {
    CAPTURE(graph);
    shell.Out("lockstep run luby " + graph + " --draw p.svg -o set");
    CHECK(Occurrences(shell.Read("p.svg"), "<circle") ==
          Occurrences(shell.Read("set"), "\n"));
  }
  shell.Write("ends", "<a>&\n");
  CheckContains(shell.Out("lockstep run luby g.csv --subset ends --draw -"),
                {"<title>&lt;a&gt;&amp;</title>"});
  // Node 7 is in row 1 and column 2.
  shell.Write("seven", "7\n");
  CheckContains(shell.Out("lockstep run luby grid:3x5 --subset seven --draw -"),
                {R"(<circle cx="2" cy="1")"});
  shell.Fails("lockstep run luby path:1e5 --draw q.svg", 3, "--draw takes");
  shell.Fails(
      "PATH=$(dirname $(which lockstep)) lockstep run luby path:5 "
      "--draw q.svg",
      2, "graphviz");
  CHECK(shell.Files() == "ends g.csv p.svg set seven");
}

}  // namespace
}  // namespace lockstep::testing
