# Copy to .github/workflows/. In the repository's settings, set the variable
# BENCHER_PROJECT to your project's slug, and the secret BENCHER_API_KEY to a
# project API key. The project must use version 1 of Bencher's metric format, as
# new ones do; `bencher project update --bmf-version 1` moves an older one.
name: Costs on Bencher
on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read
  checks: write
  pull-requests: write

jobs:
  costs:
    # A pull request from a fork gets no secret.
    if: github.event_name == 'push' || github.event.pull_request.head.repo.full_name == github.repository
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: bencherdev/bencher@main

      # For a plugin of your own, build and name your program here.
      - name: Measure
        run: |
          scripts/run sweep --file examples/dashboards/tracked.sweep -o runs.jsonl
          build/lockstep export runs.jsonl --to bencher -o costs.json

      # Bencher alerts only on a measure that has a threshold. Each count gets
      # one of 0% over the mean of the last two results, the smallest sample
      # that it takes, so a rise that you accept alerts once more. The
      # instructions may rise by 2%. Time and memory are only charted.
      - name: Track
        env:
          BENCHER_PROJECT: ${{ vars.BENCHER_PROJECT }}
          BENCHER_API_KEY: ${{ secrets.BENCHER_API_KEY }}
          GITHUB_TOKEN: ${{ secrets.GITHUB_TOKEN }}
        run: |
          options=(--branch "${GITHUB_HEAD_REF:-$GITHUB_REF_NAME}")
          if [[ $GITHUB_EVENT_NAME == pull_request ]]; then
            options+=(--start-point "$GITHUB_BASE_REF" --start-point-reset)
          fi
          for measure in rounds active_rounds messages bits max_edge_bits instructions; do
            if [[ $measure == instructions ]]; then rise=0.02; else rise=0; fi
            options+=(--threshold-measure "$measure" --threshold-metric value
              --threshold-test percentage --threshold-max-sample-size 2
              --threshold-upper-boundary "$rise")
          done
          bencher run "${options[@]}" --thresholds-reset --testbed ubuntu-24.04 \
            --adapter json --file costs.json --err --github-actions "$GITHUB_TOKEN"
