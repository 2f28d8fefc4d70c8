title: Queueing Theory, Derived and Simulated
author: The qtheory authors
copyright: "2026"
only_build_toc_files: true
# Naming these folders saves Sphinx from walking through them. ".*" covers .venv and .git.
exclude_patterns: [".*", README.md, benchmarks, dist, docs, node_modules, notebooks, tests]

execute:
  execute_notebooks: cache
  run_in_temp: true
  timeout: 300
  raise_on_error: true
  stderr_output: error

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents: {targetname: book.tex}

sphinx:
  extra_extensions:
    - qtheory.publishing.execution
    - qtheory.publishing.formulas
    - qtheory.publishing.pdf
    - qtheory.publishing.reference
    - qtheory.publishing.site
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
  config:
    autodoc_member_order: bysource
    autodoc_typehints: none
    language: en
    math_numfig: true
    myst_heading_anchors: 3
    napoleon_attr_annotations: false
    napoleon_use_ivar: true
    napoleon_use_param: false
    nb_merge_streams: true
