# The one table of contents, with paths relative to nbs/. scripts/build_site.py reads the sidebar from here.
project:
  type: website

metadata-files: [nbdev.yml]

format:
  html:
    html-math-method: katex
    toc: true

website:
  search: true
  sidebar:
    style: floating
    contents:
      - index.ipynb
      - section: "Tutorials"
        contents:
          - guide/oaks.ipynb
          - guide/own_data.ipynb
          - guide/files.ipynb
          - guide/choosing.ipynb
          - guide/options.ipynb
          - guide/limits.ipynb
          - guide/bursts.ipynb
          - guide/referee.ipynb
          - guide/large.ipynb
      - section: "Theory"
        contents:
          - section: "Models and penalties"
            contents:
              - table/arrays.ipynb
              - model/likelihood.ipynb
              - model/loss.ipynb
              - model/centered.ipynb
              - model/weighted.ipynb
              - model/adaptive.ipynb
          - section: "Solvers"
            contents:
              - solve/proximal.ipynb
              - solve/problem.ipynb
              - solve/gap.ipynb
              - solve/spectral.ipynb
              - solve/anderson.ipynb
              - solve/solution.ipynb
              - solve/fast.ipynb
              - solve/path.ipynb
              - solve/project.ipynb
          - section: "Estimating the risk"
            contents:
              - risk/identities.ipynb
              - risk/scoring.ipynb
              - risk/exact.ipynb
              - risk/differences.ipynb
              - risk/taylor.ipynb
              - risk/thinning.ipynb
              - risk/crossval.ipynb
              - api/referee.ipynb
          - section: "Choosing the fit"
            contents:
              - tune/search.ipynb
              - tune/judges.ipynb
              - tune/recipe.ipynb
              - tune/stacking.ipynb
              - infer/ordination.ipynb
              - scale/subsample.ipynb
              - api/reblend.ipynb
      - section: "The paper"
        contents:
          - paper/index.ipynb
          - section: "Data and rivals"
            contents:
              - datasets/simulations.ipynb
              - datasets/tables.ipynb
              - datasets/gut.ipynb
              - datasets/reviews.ipynb
              - baselines/simple.ipynb
              - baselines/constrained.ipynb
          - section: "Experiments"
            contents:
              - paper/shrinkage.ipynb
              - paper/poisson.ipynb
              - paper/orders.ipynb
              - paper/steps.ipynb
              - paper/comparison.ipynb
              - paper/centring.ipynb
              - paper/combo.ipynb
              - paper/tripadvisor.ipynb
          - paper/departures.ipynb
      - section: "Benchmarks"
        contents:
          - benchmarks/accuracy.ipynb
          - benchmarks/speed.ipynb
      - section: "Reference"
        contents:
          - reference.md
          - section: "Source: the interface"
            contents:
              - tune/options.ipynb
              - tune/named.ipynb
              - table/census.ipynb
              - api/summary.ipynb
              - table/align.ipynb
              - infer/tables.ipynb
              - api/outlets.ipynb
              - api/annotate.ipynb
              - api/fit.ipynb
              - api/denoise.ipynb
              - api/saving.ipynb
              - api/transformer.ipynb
              - cli/flags.ipynb
              - cli/messages.ipynb
              - cli/outputs.ipynb
              - cli/job.ipynb
              - cli/command.ipynb
          - section: "Source: files"
            contents:
              - table/errors.ipynb
              - table/extras.ipynb
              - write/atomic.ipynb
              - table/check.ipynb
              - read/limits.ipynb
              - read/account.ipynb
              - read/text/encoding.ipynb
              - read/text/cells.ipynb
              - read/text/split.ipynb
              - read/text/names.ipynb
              - read/text/layout.ipynb
              - read/text/margins.ipynb
              - read/text/values.ipynb
              - read/text/long.ipynb
              - read/text/grid.ipynb
              - read/formats/excel.ipynb
              - read/formats/matrix_market.ipynb
              - read/formats/hdf5.ipynb
              - read/detect.ipynb
              - write/formats.ipynb
          - section: "Source: large tables"
            contents:
              - table/memory.ipynb
              - table/packed.ipynb
              - read/disk.ipynb
              - read/locate.ipynb
              - scale/source.ipynb
              - write/blocks.ipynb
              - write/labels.ipynb
              - write/archive.ipynb
          - section: "Source: pictures"
            contents:
              - view/style.ipynb
              - view/window.ipynb
              - view/heatmap.ipynb
              - view/curves.ipynb
              - view/biplot.ipynb
              - view/overview.ipynb
              - view/flipbook.ipynb
              - view/report.ipynb
              - view/dashboard.ipynb
              - view/explorer.ipynb
