project:
  output-dir: _docs

website:
  title: "ukla_nb"
  site-url: "/"
  description: "Strictly positive low-rank proportions from a table of counts, tuned by an estimate of their own KL risk"
  repo-branch: main
  repo-url: ""

format-links:
  - html
  - format: commonmark
    text: Markdown
