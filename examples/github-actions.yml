# Copy this to .github/workflows/drives.yml. It plays scenarios/*.yaml, shared out over two runners.
# Set the repository's variable SERVOLOOM_URL to a git URL of servoloom.
name: Drives
on: [push, pull_request]

jobs:
  scenarios:
    runs-on: ubuntu-latest
    container: debian:12
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v4
      - name: Install servoloom
        env:
          SERVOLOOM_URL: ${{ vars.SERVOLOOM_URL }}
        run: |
          apt-get update && apt-get install -y --no-install-recommends ca-certificates git make
          git clone --depth 1 "$SERVOLOOM_URL" /tmp/servoloom
          make -C /tmp/servoloom install
      - name: Play the scenarios
        run: >
          servoloom run scenarios/*.yaml --jobs 0 --junit report.xml
          --shard ${{ matrix.shard }}/${{ strategy.job-total }}
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: report-${{ matrix.shard }}
          path: report.xml
