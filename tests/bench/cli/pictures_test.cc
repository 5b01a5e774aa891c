// report, run --draw and run --replay.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>
#include <doctest/doctest.h>

#include "tests/bench/cli/browser.h"
#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

size_t Occurrences(const std::string& text, const std::string& part) {
  size_t count = 0;
  for (size_t at = 0; (at = text.find(part, at)) != std::string::npos; ++at) {
    ++count;
  }
  return count;
}

TEST_CASE("a study adds sections from the records of one file" *
          NeedsBrowser()) {
  const Shell shell;
  shell.Out("lockstep sweep --algorithm beep --graph path:9 -k 2,5 -o a.jsonl");
  shell.Out("lockstep sweep --algorithm beep --graph path:9 -k 7 -o b.jsonl");
  shell.Write("broken.js", "study.records('c');");
  shell.Write("typo.js", "\n\nnope();");
  shell.Write("s.js", R"(
    const all = study.records('a'), rounds = (r) => r.rounds_bound;
    const page = study.section('</script><img src=x>{{study}}');
    page.chart({title: 'T', x: 'k', y: 'rounds', lines: [
      study.line('beeps', all, (r) => r.parameters.k, rounds)]});
    page.table(['<i>'], [[{text: 0, mark: '!'}]]);
    page.conclude(study.range(all, rounds) + ' of ' + study.records().length);
    // The end.)");
  shell.Out(
      "lockstep report a.jsonl b.jsonl --study broken.js --study typo.js "
      "--study s.js -o r.html");
  CheckContains(
      Rendered(shell, ""),
      {"The study broken.js failed", "no results file is named c",
       "The study typo.js failed in line 3",
       "<h2>&lt;/script&gt;&lt;img src=x&gt;{{study}}</h2>", "T: beeps (2)",
       "<th>&lt;i&gt;</th>", "class=\"marked\">0 !<", "</b>2–5 of 3</p>"});
  shell.Fails("lockstep report a.jsonl --study none.js -o x", 2, "none.js");
  shell.Fails("lockstep report a.jsonl --study s.js -o s.js", 2, "s.js");
}

TEST_CASE("a study has an opening, and its charts hide nothing" *
          NeedsBrowser()) {
  const Shell shell;
  shell.Out(
      "lockstep sweep --algorithm beep --graph path:9 -k 2..5 -o a.jsonl");
  shell.Write("s.js", R"(
    const all = study.records('a'), k = (r) => r.parameters.k;
    study.section('First');
    const page = study.section('Second');
    study.open('<i>Title', 'Opening words');
    page.headline('Lead', study.select(all, {k: 3, subset: null}).length + ' run');
    page.chart({title: 'T', x: 'k', y: 'y', lines: [
      study.line('top', all, k, (r) => k(r) - 2),
      study.line('same', all, k, (r) => k(r) - 2),
      study.line('apart', all, k, (r) => 100 * k(r))]});
    const {data, scales} = Chart.getChart('study-1');
    const drawn = data.datasets.filter((set) => set.label);
    page.note('widths ' + drawn.map((set) => set.borderWidth));
    const [lowest] = scales.y.ticks;
    page.note([scales.y.type, lowest.label, drawn[0].data[0].y === lowest.value]);)");
  shell.Out("lockstep report a.jsonl --study s.js -o r.html");
  const std::string body = Rendered(shell, "");
  CheckContains(
      body, {"&lt;i&gt;Title</h1>", "#section-2\">Lead</a></b> 1 run",
             "#section-1\">First</a>", "widths 2,6,2", "logarithmic,0,true"});
  CHECK(body.find("Opening words") < body.find(">Lead<"));
  CHECK(body.find(">Lead<") < body.find("<h2>First"));
}

TEST_CASE("the paper's studies draw and conclude from the quick experiments" *
          NeedsBrowser()) {
  const Shell shell;
  shell.Out("paper='" LOCKSTEP_SOURCE R"(/data/paper'
    cp "$paper"/*.txt .
    for file in "$paper"/*.sweep; do
      sed '/^# --quick stops here/,$d' "$file" >quick
      lockstep sweep --file quick --seed 1 -o "$(basename "$file" .sweep).jsonl" || exit
    done
    for file in "$paper"/*.js; do studies+=(--study "$file"); done
    lockstep report *.jsonl "${studies[@]}" -o r.html)");
  const std::string body = Rendered(shell, "");
  const std::string studies = body.substr(0, body.find("<h2>Scaling"));
  CHECK(Occurrences(studies, "<b>Conclusion.") == 9);
  CHECK(Occurrences(studies, "class=\"headline\"") == 5);
  for (const char* fault : {"NaN", "undefined", "Infinity", "<li>"})
    CHECK(Occurrences(studies, fault) == 0);
  CheckContains(studies,
                {" †<", "Q-message (4), broadcast (4)",
                 "This is the quick build", "defeat every quick pass"});
}

TEST_CASE("the replay shows rounds, mail and outputs, with labels as text" *
          NeedsBrowser()) {
  const Shell shell;
  shell.Fails("lockstep run luby grid:71x71 --replay r.html", 3,
              "up to 5000 nodes");
  const auto counts = [&](const std::string& options) {
    const Record record = Record::parse(
        shell.Out("lockstep run det-ruling grid:6x6 -k 2 --json" + options));
    return record["rounds"].dump() + " " + record["bits"].dump();
  };
  CHECK(counts(" --replay r.html --messages m") == counts(" --messages n"));
  CHECK(shell.Read("m") == shell.Read("n"));

  shell.Write("g", "a \"</script><img>{{script}}\"\na b\nb c\n");
  shell.Out("lockstep run bfs g --source a --replay r.html");
  const std::string second = Rendered(shell, "frame=1&node=a");
  CheckContains(
      second, {"Round 1, phase bfs", "3 messages, 3 bits; 3 of 4 outputs final",
               "Output since round 0: parent a, depth 0."});
  CHECK(Occurrences(second, "<td>to") == 0);

  // This presses the page's own buttons.
  shell.Write("r.html", shell.Read("r.html") +
                            "<script>$('next').click(); $('next').click(); "
                            "$('next').click(); $('back').click();</script>");
  const std::string third = Rendered(shell, "node=a");
  CheckContains(third, {"Round 2, phase bfs", "4 of 4 outputs final",
                        "<td>from</td><td>b</td><td>1</td>",
                        "<td>&lt;/script&gt;&lt;img&gt;{{script}}</td>"});
  CHECK(Occurrences(third, "<img") == 0);
}

TEST_CASE("the report draws its charts and sorts its table in a browser" *
          NeedsBrowser()) {
  const Shell shell;
  shell.Out(
      "lockstep sweep --algorithm luby,beeping-mis --graph grid:4x4 "
      "--graph grid:8x8 --graph grid:9x9 -k 1,2 --seed 1,2 -o a");
  const std::string markup = "</script><img src=x><!--{{script}}";
  shell.Write("<b>.jsonl",
              Variations(Records(shell.Read("a"))[0],
                         {R"({"context":{"commit":"next","date":"2998"},
                              "rounds":10000000000000000})",
                          R"({"context":{"commit":"last","date":"2999"},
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

TEST_CASE("the report keeps graphs apart, and hides no failure" *
          NeedsBrowser()) {
  const Shell shell;
  shell.Out(
      "lockstep convert path:12 -o a.txt; lockstep convert star:12 -o b.txt; "
      "lockstep convert cycle:12 -o c.txt; lockstep sweep --algorithm luby "
      "--graph a.txt --graph b.txt --graph c.txt --graph grid:2x6 --graph "
      "grid:3x4 --graph ba:n=12,m=2 --graph ba:n=12,m=2,seed=2 -o r");
  const Record first = Records(shell.Read("r"))[0];
  shell.Write(
      "s", Variations(first, {R"({"rounds_bound":4321})",
                              R"({"seed":2,"fingerprints":{"graph":"0"}})"}));
  shell.Out("lockstep report r s -o r.html");
  CheckContains(
      Rendered(shell, "bounds=shown"),
      {"messages: luby (4); files, k = 1", "size of the set: luby (4)",
       "peak memory in MiB: luby (4)", "luby bound (1)", "rounds bound 4,321",
       "logarithmic by category"});
  // Only the seeds of one generator are merged.
  CheckContains(Rendered(shell, "family=all+graphs&x=n"),
                {"messages: luby (7)"});

  shell.Write(
      "t",
      Variations(
          first,
          {R"({"error":"boom","context":{"commit":"next","date":"2999"}})"}));
  shell.Out("lockstep report t r -o r.html");
  CheckContains(Rendered(shell, ""),
                {"messages: luby (2)", "fails in its newest commit: boom",
                 "Failed in next: boom", "rounds by commit: rounds (2)"});
}

TEST_CASE("a drawing gives each component room by its size") {
  const Shell shell;
  // A ring of 100 nodes, and 300 pairs.
  std::string edges;
  for (int i = 0; i < 100; ++i)
    absl::StrAppend(&edges, i, " ", (i + 1) % 100, "\n");
  for (int i = 100; i < 700; i += 2)
    absl::StrAppend(&edges, i, " ", i + 1, "\n");
  shell.Write("g", edges);
  const std::vector<std::string> lines =
      absl::StrSplit(shell.Out("lockstep run luby g --draw -"), '\n');
  using Dot = std::pair<double, double>;
  std::vector<Dot> ring;
  std::vector<Dot> pairs;
  for (const std::string& line : lines) {
    Dot dot;
    int label = 0;
    if (std::sscanf(line.c_str(),
                    R"(<circle cx="%lf" cy="%lf" r=".25"><title>%d)",
                    &dot.first, &dot.second, &label) == 3) {
      (label < 100 ? ring : pairs).push_back(dot);
    }
  }
  REQUIRE(pairs.size() == 300);
  double widest = 0;
  double closest = 99;
  for (const std::vector<Dot>* dots : {&ring, &pairs}) {
    for (const Dot& a : *dots) {
      for (const Dot& b : *dots) {
        const double apart = std::hypot(a.first - b.first, a.second - b.second);
        if (dots == &ring) widest = std::max(widest, apart);
        if (dots == &pairs && &a != &b) closest = std::min(closest, apart);
      }
    }
  }
  CHECK(widest > 15);
  CHECK(closest > 1);

  // Any other way to pack takes Graphviz minutes on a larger graph.
  shell.Write("sfdp", "#!/bin/bash\ncat >asked\n");
  shell.Run("chmod +x sfdp; PATH=$PWD:$PATH lockstep run luby g --draw -");
  CheckContains(shell.Read("asked"), {"packmode=array"});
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
