# Copy to .github/workflows/. Charts go to the branch gh-pages, which must exist:
#
#   git switch --orphan gh-pages && git commit --allow-empty -m Start && git push origin gh-pages
#
# A push to main adds to the history. A pull request is only compared with it.
name: Costs
on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: write

# Two runs that push to gh-pages at once would conflict, so those of one branch
# take turns.
concurrency:
  group: costs-${{ github.ref }}
  cancel-in-progress: false

jobs:
  costs:
    runs-on: ubuntu-24.04
    env:
      PUBLISH: ${{ github.event_name == 'push' }}
    steps:
      - uses: actions/checkout@v4

      # For a plugin of your own, build and name your program here.
      - name: Measure
        run: |
          scripts/run sweep --file examples/dashboards/tracked.sweep -o "$RUNNER_TEMP/runs.jsonl"
          for metrics in counts time instructions; do
            build/lockstep export "$RUNNER_TEMP/runs.jsonl" --to github-action \
              --metrics "$metrics" -o "$RUNNER_TEMP/$metrics.json"
          done

      # Shared runners differ in speed, so a time is charted and fails nothing.
      - name: Track the times
        uses: benchmark-action/github-action-benchmark@v1
        with:
          name: Times
          tool: customSmallerIsBetter
          output-file-path: ${{ runner.temp }}/time.json
          github-token: ${{ secrets.GITHUB_TOKEN }}
          auto-push: ${{ env.PUBLISH }}
          summary-always: true

      # Unlike a time, the number of instructions does not depend on the runner's
      # load, so a rise of over 2% fails. A new compiler may also cause one.
      - name: Track the instructions
        uses: benchmark-action/github-action-benchmark@v1
        with:
          name: Instructions
          tool: customSmallerIsBetter
          output-file-path: ${{ runner.temp }}/instructions.json
          github-token: ${{ secrets.GITHUB_TOKEN }}
          auto-push: ${{ env.PUBLISH }}
          skip-fetch-gh-pages: true  # The step above has fetched it.
          alert-threshold: 102%
          fail-on-alert: true
          summary-always: true

      # The threshold is a ratio of new to old. 100% fails on any rise; the
      # default, 200%, would let a count double.
      - name: Track the counts
        if: ${{ !cancelled() }}
        uses: benchmark-action/github-action-benchmark@v1
        with:
          name: Counts
          tool: customSmallerIsBetter
          output-file-path: ${{ runner.temp }}/counts.json
          github-token: ${{ secrets.GITHUB_TOKEN }}
          auto-push: ${{ env.PUBLISH }}
          skip-fetch-gh-pages: true
          alert-threshold: 100%
          fail-on-alert: true
          summary-always: true
