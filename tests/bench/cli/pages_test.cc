// The report and the replay, used in a browser.
#include <doctest/doctest.h>

#include "tests/bench/cli/browser.h"
#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

// With this, `await saved(button)` is the text of the file that it saves.
const std::string kSaving = R"(
  let text;
  window.Blob = function(parts) { text = parts.join(''); };
  URL.createObjectURL = () => '#';
  HTMLAnchorElement.prototype.click = () => {};
  const saved = (button) => { button.click(); return text; };
  const chart = (id) => Chart.getChart(id);
  const names = (id) => seriesOf(chart(id)).map((set) => set.label).join();
)";

TEST_CASE("the report follows its address, its filter and its rows" *
          NeedsBrowser()) {
  const Shell shell;
  shell.Out(
      "lockstep convert path:9 -o USAir.txt; lockstep convert path:20 -o "
      "b.txt; export LOCKSTEP_COMMIT=abc123; "
      "lockstep sweep --algorithm luby,flood --graph grid:3x3,5x5 -o r; "
      "lockstep sweep --algorithm luby --graph USAir.txt --graph b.txt "
      "--family roads -o r; lockstep report r -o r.html");
  CHECK(Browse(shell, kSaving + R"(
    const seen = [names('scaling-messages')];
    $('#legend button').click();
    seen.push(location.hash.includes('hide=flood&hide=luby'));
    location.hash = '#family=roads';
    await settle();
    seen.push(names('scaling-messages'), $('#x').value);
    for (const words of ['usair', 'LUBY grid', 'abc12', 'nothing']) {
      type($('#filter'), words);
      seen.push(all('#rows tr').length);
    }
    seen.push($('#shown').textContent);
    type($('#filter'), 'flood 5x5');
    $('#rows tr').click();
    seen.push($('#run').value.slice(0, 14));
    all('#head button')[6].focus();
    document.activeElement.click();
    return [...seen, document.activeElement.textContent].join('|');)",
               "hide=flood") ==
        "luby|true|luby|n|1|2|6|0|No run has all of these "
        "words.|flood/grid:5x5|rounds");
}

TEST_CASE("charts and tables can be saved, with confidence intervals" *
          NeedsBrowser()) {
  const Shell shell;
  const Record record =
      Record::parse(shell.Out("lockstep run luby grid:3x3 --threads 1 --json"));
  shell.Write(
      "r",
      Variations(
          record,
          {R"({"algorithm":"=<b>","seed":1,"rounds":10,"rounds_bound":9000,"result":{"own":7}})",
           R"({"algorithm":"=<b>","seed":2,"rounds":20})",
           R"({"algorithm":"=<b>","seed":3,"rounds":60})"}));
  shell.Write("s.js", "study.section('S').table(['a'], [['1,234'], ['@x']]);");
  shell.Out("lockstep report r --study s.js -o r.html");
  CheckContains(Browse(shell, kSaving + R"(
    const [svg, csv] = $('#scaling-rounds').parentNode.querySelectorAll('button');
    const picture = new DOMParser().parseFromString(await saved(svg), 'image/svg+xml');
    const texts = [...picture.querySelectorAll('text')].map((text) => text.textContent);
    const seen = [`legend ${texts.at(-1)};`, await saved(csv), `alone ${names('scaling-rounds')};`];
    type($('#bounds'), 'shown');
    type($('#figure'), 'result.own');
    type($('#bands'), '95% confidence');
    seen.push(`both ${names('scaling-rounds')};`, `own ${seriesOf(chart('scaling-figure'))[0].data[0].y};`,
              `mean ${seriesOf(chart('scaling-rounds'))[0].data[0].y};`);
    for (const button of all('.save-table')) seen.push(await saved(button));
    return seen.join('\n');)"),
                {"legend =<b>;", "'=<b>,grid:3x3,10,20,60,30,-35.7",
                 "alone =<b>;", "both =<b>,=<b> bound;", "own 7;", "mean 30;",
                 "a\n1234\n'@x\n", "\n'=<b>,grid:3x3,9,1,1,1,10,9000,"});
}

TEST_CASE("the report shows speed-ups, small changes and many series" *
          NeedsBrowser()) {
  const Shell shell;
  const Record record =
      Record::parse(shell.Out("lockstep run luby grid:3x3 --threads 1 --json"));
  std::vector<std::string> changes = {
      R"({"rounds":121471,"context":{"commit":"a","date":"1"}})",
      R"({"rounds":121671,"seconds":{"run":6},"context":{"cores":4}})",
      R"({"threads":8,"seconds":{"run":2},"context":{"cores":4}})"};
  for (int i = 0; i < 47; ++i)
    changes.push_back(R"({"context":{"cores":4},"algorithm":"a)" +
                      std::to_string(i) + "\"}");
  shell.Write("r", Variations(record, changes));
  shell.Out("lockstep report r -o r.html");
  CHECK(Browse(shell, kSaving + R"(
    const speeds = seriesOf(chart('scaling-speed_up'));
    const styles = seriesOf(chart('scaling-rounds')).map((set) => set.borderColor + set.pointStyle);
    const [low, high] = chart('history').getDatasetMeta(2).data;
    const dataset = seriesOf(chart('history'))[0];
    return [...[speeds[0], speeds.at(-1)].map((set) => set.label + ' ' + set.data.map(({y}) => y)),
            new Set(styles).size, low.y - high.y > 50,
            bandTooltip.callbacks.label({dataset, raw: dataset.data[1]})].join('|');)") ==
        "luby 1,3|ideal on 4 cores 1,4,4|48|true|rounds: 121,671");

  shell.Write("r", Variations(record, {R"({"error":"boom"})"}));
  shell.Out("lockstep report r -o r.html");
  CHECK(Browse(shell, R"(
    const visible = (items) => items.filter((item) => item.offsetParent !== null);
    return [visible(all('select')).map(({id}) => id), visible(all('canvas, #nothing')).map(({id}) => id)];)") ==
        "run,nothing");
}

TEST_CASE("the replay finds a node, and follows its messages" *
          NeedsBrowser()) {
  const Shell shell;
  shell.Write("g",
              "Berlin Bern\nBern Rome\nRome Oslo\nOslo Berlin\nRome "
              "Berlin\nBern Oslo\n");
  shell.Out("coloring run coloring g --replay r.html --messages m");
  const std::string rome = shell.Out("grep -c Rome m | tr -d '\\n'");
  CHECK(Browse(shell, R"(
    type($('#node'), 'ber');
    const seen = [$('#output').textContent.slice(0, 27)];
    type($('#node'), 'OM');
    seen.push($('#mail tr').lastChild.textContent.split(' ')[0], $('#about').textContent.slice(0, 18));
    key('ArrowRight');
    seen.push(state.frame);
    key('p');
    seen.push(state.frame);
    $('#whole').click();
    seen.push(all('#mail tr').length, $('#key').textContent.includes('color 3'));
    const inView = (id) => $(id).getBoundingClientRect().bottom <= innerHeight;
    return [...seen, ['#next', '#picture', '#mail tr'].every(inView)].join('|');)",
               "", 500) ==
        "2 nodes match: Berlin, Bern|colour|Each node proposes|1|0|" + rome +
            "|true|true");

  shell.Out("lockstep run det-ruling grid:6x6 -k 2 --replay r.html --trace t");
  CHECK(Browse(shell, R"(
    const options = all('#phase option');
    type($('#phase'), options.at(-2).value);
    return options.length + '\n' + ($('#phase').selectedIndex === options.length - 2);)") ==
        shell.Out("cut -d, -f2 t | uniq | wc -l") + "true");
}

}  // namespace
}  // namespace lockstep::testing
